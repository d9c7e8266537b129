"""Data frames as lines of CSV, which a scenario takes in place of a file's name."""

import re
from numbers import Integral
from typing import Any


def is_table(item: Any) -> bool:
    """A frame of pandas or Polars, or a series with several keys, as `groupby` makes of pairs."""
    has_keys = getattr(getattr(item, "index", None), "nlevels", 1) > 1
    is_pandas = hasattr(item, "to_csv") and (hasattr(item, "columns") or has_keys)
    return is_pandas or hasattr(item, "write_csv")


def csv(table: Any) -> str:
    if hasattr(table, "write_csv"):
        return str(table.write_csv())
    frame = table.copy() if hasattr(table, "columns") else table.to_frame("weight")
    if any(kind.kind == "m" for kind in frame.dtypes):
        frame.columns = list(map(_heading, frame.columns, frame.dtypes))
    for at, kind in enumerate(frame.dtypes):
        frame.isetitem(at, _plain(frame.iloc[:, at], kind))
    if frame.index.nlevels == 1:
        index, kind = frame.index, frame.index.dtype
        frame.index = _plain(index, kind).rename(index.name and _heading(index.name, kind))
    # What pandas numbers by itself names nothing, as in a frame that is made of an array.
    header = not (_counts_from_0(frame.columns) and _counts_from_0(frame.index))
    has_index = header and _index_is_data(frame)
    return str(frame.to_csv(header=header, index=has_index, lineterminator="\n"))


def _heading(name: Any, kind: Any) -> Any:
    """That of a column of durations states their unit, in place of any other."""
    return re.sub(r"\s*[(\[].*", "", str(name)) + " (s)" if kind.kind == "m" else name


def _plain(column: Any, kind: Any) -> Any:
    """Durations become seconds. Whole numbers lose the ".0" that would spoil a node's name."""
    if kind.kind == "m":
        return getattr(column, "dt", column).total_seconds()
    if kind.kind == "f" and ((column % 1 == 0) & (abs(column) < 2**53) | column.isna()).all():
        return column.astype("Int64")
    return column


def _counts_from_0(labels: Any) -> bool:
    return type(labels).__name__ == "RangeIndex" and labels.start == 0 and labels.name is None


def _index_is_data(frame: Any) -> bool:
    """Whether the index is a column or the sources of a square, and not just numbers of rows."""
    names = [name for name in frame.index.names if name is not None]
    if names:
        return not all(name in frame.columns for name in names)
    if not all(isinstance(label, Integral) for label in frame.index):
        return True
    rows, columns = list(map(str, frame.index)), list(map(str, frame.columns))
    if rows == list(map(str, range(len(rows)))):
        return set(rows) == set(columns)
    return all(column.lstrip("-").isdigit() for column in columns)
