"""Gets policies into processes that are spawned, as on Windows and macOS, and so start empty."""

import contextlib
import functools
import io
import pathlib
import pickle
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import cloudpickle

from .errors import InputError


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, item: Any) -> Any:
        # A cached function pickles by its name, which a new process may not know.
        if hasattr(type(item), "cache_info") and item.__module__ == "__main__":
            return _cached, (item.__wrapped__, item.cache_parameters())
        return super().reducer_override(item)


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def by_value(item: object) -> bytes:
    """A pickle that holds the code of what a notebook, a script or a function has defined."""
    file = io.BytesIO()
    _Pickler(file).dump(item)
    return file.getvalue()


def pickled(policies: object) -> bytes:
    try:
        return by_value(policies)
    except Exception as error:
        if _main_can_be_imported():
            # The script then makes its own locks, open files and the like in each process.
            with contextlib.suppress(Exception):
                return pickle.dumps(policies)
        raise InputError(f"policies: with `jobs` they must pickle: {error}") from None


@contextlib.contextmanager
def main_module_if_importable() -> Iterator[None]:
    """A spawned process imports the main module. This hides one that would fail or run a study."""
    main = sys.modules["__main__"]
    if not _main_can_be_imported():
        sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _main_can_be_imported() -> bool:
    """Whether it is a file with a test such as `if __name__ == "__main__"`."""
    try:
        source = pathlib.Path(getattr(sys.modules["__main__"], "__file__", None) or "").read_bytes()
        code = compile(source, "main", "exec")
    except (OSError, SyntaxError, ValueError):
        return False
    return "__name__" in code.co_names and "__main__" in code.co_consts
