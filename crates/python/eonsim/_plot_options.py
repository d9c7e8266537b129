"""The options of a plot, which native code reads by name."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class PlotOptions:
    """The keywords of `plot` and `Results.plot`, which are the options of `eonsim plot`."""

    x: str | None = None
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
