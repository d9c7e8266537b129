"""Plots of result folders."""

import os
from collections.abc import Sequence
from typing import Any

from . import _native
from ._caller import Caller
from ._plot_options import PlotOptions as PlotOptions
from ._types import FilePath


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
