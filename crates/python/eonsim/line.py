"""The GSNR of the channels on one amplified line."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from . import _native, _toml
from ._types import FilePath, Row
from .errors import InputError, InputWarning


class Line:
    """One line and its channels, as `eonsim snr` takes them: a TOML file, or a dict with its keys.

    Those are `spans_km`, `channels`, and the fibre's under `physical`.

    With `equipment`, which is GNPy's library, `source` is a network file. The line is then the
    `path` through its nodes, as a list or as "A > B > C", with the library's reference channels.
    """

    def __init__(
        self,
        source: FilePath | Mapping[str, Any],
        *,
        equipment: FilePath | None = None,
        path: str | Sequence[str] | None = None,
    ) -> None:
        if equipment is not None or path is not None:
            if equipment is None or path is None or not isinstance(source, str | os.PathLike):
                raise InputError("line: give a network file, `equipment` and `path` together")
            nodes = path if isinstance(path, str) else " > ".join(map(str, path))
            self._native = _native.Line.along_path(source, equipment, nodes)
        elif isinstance(source, Mapping):
            self._native = _native.Line.from_toml(_toml.document(source))
        elif isinstance(source, str | os.PathLike):
            self._native = _native.Line.load(source)
        else:
            raise InputError(f"line: {source!r} is no path or dict")
        for warning in self._native.warnings:
            warnings.warn(warning, InputWarning, stacklevel=2)

    def snr(self) -> list[Row]:
        """A row for each channel, in order, with its `snr_ase_db`, `snr_nli_db` and `snr_db`."""
        return self._native.channels()

    def best_launch(self) -> tuple[float, float]:
        """The change of all launch powers that maximizes the lowest GSNR, and that GSNR, in dB."""
        return self._native.best_launch()

    def plot(self, path: FilePath | None = None) -> _native.Figure:
        """Draws the GSNR against frequency, and saves the figure if there is a path."""
        figure = self._native.plot()
        if path is not None:
            figure.save(path)
        return figure
