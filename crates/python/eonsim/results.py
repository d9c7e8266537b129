"""What a run measured."""

import html
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._caller import Caller
from ._plot_options import PlotOptions
from ._types import FilePath, Row

if TYPE_CHECKING:
    import pandas


class Results:
    """The tables of a run. A row is a dict, in which None stands for an empty cell."""

    def __init__(self, native: _native.Results) -> None:
        self._native = native

    @property
    def summary(self) -> list[Row]:
        """A row for each policy and load, with the columns of `summary.csv`."""
        return self._native.table("summary")

    @property
    def differences(self) -> list[Row]:
        """Each policy against each earlier one on the same requests, as in `differences.csv`."""
        return self._native.table("differences")

    @property
    def sizes(self) -> list[Row]:
        """Blocking by demand size, as in `sizes.csv`."""
        return self._native.table("sizes")

    def table(self, name: str) -> list[Row]:
        """Any table of the study, by the name of its file less `.csv`, such as "pairs"."""
        return self._native.table(name)

    def to_pandas(self, table: str = "summary") -> "pandas.DataFrame":
        """A table as a data frame. It needs the extra `eonsim[pandas]`."""
        import pandas

        return pandas.DataFrame(self._native.table(table))

    def to_latex(self, columns: str | Sequence[str] = (), *, intervals: bool = True) -> str:
        """A booktabs table with the policies side by side, and the best of each row in bold.

        `columns` are measures of the summary, by default those that the scenario uses.
        ":min" or ":max" after a name says which value is the best.
        """
        return self._paper_table(columns, intervals)[0]

    def to_markdown(self, columns: str | Sequence[str] = (), *, intervals: bool = True) -> str:
        """The table of `to_latex`, in Markdown."""
        return self._paper_table(columns, intervals)[1]

    def _paper_table(self, columns: str | Sequence[str], intervals: bool) -> tuple[str, str]:
        names = [columns] if isinstance(columns, str) else list(columns)
        return self._native.paper_table(names, intervals)

    def plot(self, path: FilePath | None = None, **options: Any) -> _native.Figure:
        """Draws a figure, and saves it if there is a path that ends in .svg, .png or .pdf.

        The keywords are the options of `eonsim plot`: `x` and `y` name columns of the summary,
        `scale` is "log" or "linear", and `title` is the text above. `width` and `height` have a
        unit, as in "88mm", `font_size` is in points, and a range is a pair whose ends may be None.
        """
        figure = self._native.plot(PlotOptions(**options))
        if path is not None:
            figure.save(path)
        return figure

    def _tables(self) -> list[list[list[str]]]:
        return [table for table in self._native.readable() if len(table) > 1]

    def __repr__(self) -> str:
        def aligned(table: list[list[str]]) -> str:
            widths = [max(map(len, column)) for column in zip(*table, strict=True)]
            return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)

        return "\n\n".join(map(aligned, self._tables())) or "<Results with no replications>"

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(it)}</{tag}>" for it in cells) + "</tr>"

        return "".join(
            f"<table>{row('th', head)}{''.join(row('td', cells) for cells in body)}</table>"
            for head, *body in self._tables()
        )


def load(folder: FilePath) -> Results:
    """The results that a folder holds, finished or not."""
    caller = Caller()
    results = Results(_native.load(folder, caller))
    caller.issue_warnings()
    return results


def merge(folder: FilePath) -> Results:
    """Joins the shards of a folder and writes its tables, plot and report."""
    caller = Caller()
    results = Results(_native.merge(folder, caller))
    caller.issue_warnings()
    return results
