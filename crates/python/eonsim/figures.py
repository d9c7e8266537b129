"""Plots of result folders."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._running import Caller
from ._types import FilePath


@dataclass(frozen=True, kw_only=True)
class PlotOptions:
    """The keywords of `plot` and `Results.plot`, which are the options of `eonsim plot`."""

    x: str = "load"
    y: str = "blocking"
    scale: str | None = None
    title: str | None = None
    labels: Sequence[str] = ()
    series: str | Sequence[str] = ()
    panels: str | Sequence[str] = ()
    only: str | Sequence[str] = ()
    x_label: str | None = None
    y_label: str | None = None
    x_range: Sequence[float | None] = (None, None)
    y_range: Sequence[float | None] = (None, None)
    width: str | None = None
    height: str | None = None
    font_size: float | None = None
    font: str = "sans"

    def __post_init__(self) -> None:
        for option in ["only", "series", "panels"]:
            if isinstance(lone := getattr(self, option), str):
                object.__setattr__(self, option, [lone])


def plot(
    folders: FilePath | Sequence[FilePath], path: FilePath | None = None, **options: Any
) -> _native.Figure:
    """Draws one or several result folders, as `Results.plot` does. `labels` names each."""
    several = [folders] if isinstance(folders, str | os.PathLike) else folders
    caller = Caller()
    figure = _native.plot(several, PlotOptions(**options), caller)
    caller.issue_warnings()
    if path is not None:
        figure.save(path)
    return figure
