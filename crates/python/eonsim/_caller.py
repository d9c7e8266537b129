"""The object through which native code warns the user, and learns that it should stop."""

import threading
import warnings

from .errors import InputWarning


class Caller:
    """Collects the warnings of native code, to issue them on the calling thread."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self._warnings: list[str] = []

    def warn(self, warning: str) -> None:
        self._warnings.append(warning)

    def wants_to_stop(self) -> bool:
        return self.stop.is_set()

    def issue_warnings(self, stacklevel: int = 3) -> None:
        while self._warnings:
            warnings.warn(self._warnings.pop(0), InputWarning, stacklevel=stacklevel)
