"""Imports the Python files that a scenario names, and the source that a result folder keeps."""

import contextlib
import importlib
import linecache
import os
import pathlib
import re
import sys
import tokenize
import traceback
from typing import Any, NamedTuple

from ._types import Listing
from .errors import InputError

#: The texts that are being imported. One that runs its own scenario would never end.
_importing: set[str] = set()


class FilePolicy(NamedTuple):
    """A policy with the key `python`, in one variant."""

    name: str
    #: The folder that its file lies in.
    folder: str
    #: The file, as the scenario names it.
    file: str
    entry: str
    text: str
    #: A JSON object.
    parameters: str


class Importer:
    """Runs each text once, and lets it import the modules beside it until `close`."""

    def __init__(self) -> None:
        self._scopes: dict[tuple[str, str], dict[str, Any]] = {}
        self._folders: list[str] = []
        self._earlier_modules = set(sys.modules)

    def load(self, path: str, text: str, entry: str) -> Any:
        """The function or class `entry` of `text`, which stands for the file at `path`."""
        path = os.path.abspath(path)
        folder, file = os.path.split(path)
        if folder not in self._folders:
            self._folders.append(folder)
            sys.path.insert(0, folder)
            importlib.invalidate_caches()
        if (path, text) not in self._scopes:
            self._scopes[path, text] = _run(path, text)
        found = self._scopes[path, text].get(entry)
        if not callable(found):
            raise InputError(f"{file} has no function or class {entry!r}")
        return found

    def modules(self) -> list[Listing]:
        """The modules beside the files that these name, directly or through one another."""
        listings, others = [], sorted(self._neighbours().items())
        texts = [text for _, text in self._scopes]
        for text in texts:
            words = set(re.findall(r"\w+", text))
            for name, (path, file) in [it for it in others if it[0].partition(".")[0] in words]:
                others.remove((name, (path, file)))
                with tokenize.open(path) as source:
                    texts.append(source.read())
                listings.append(Listing("module", name, file, text=texts[-1]))
        return listings

    def close(self) -> None:
        """Forgets those modules, since another study may have its own of the same names."""
        for name in self._neighbours().keys() - self._earlier_modules:
            del sys.modules[name]
        for folder in self._folders:
            with contextlib.suppress(ValueError):
                sys.path.remove(folder)
        self._folders.clear()

    def _neighbours(self) -> dict[str, tuple[str, str]]:
        """Each such module's path, and its file from the folder."""
        found = {}
        for name, module in list(sys.modules.items()) if self._folders else ():
            path, stem = getattr(module, "__dict__", {}).get("__file__"), name.replace(".", "/")
            for file in (f"{stem}.py", f"{stem}/__init__.py"):
                paths = [os.path.join(folder, *file.split("/")) for folder in self._folders]
                if path in paths and name.partition(".")[0] not in ("eonsim", "__main__"):
                    found[name] = (str(path), file)
        return found


def _run(path: str, text: str) -> dict[str, Any]:
    file = os.path.basename(path)
    if text in _importing:
        raise InputError(f'{file} runs a study: put that under `if __name__ == "__main__":`')
    # The name is the same on every machine, and hides no module that could be imported.
    module = type(sys)(f"<{pathlib.Path(path).stem.replace('.', '_')}>")
    module.__file__ = path
    sys.modules[module.__name__] = module
    linecache.cache[path] = (len(text), None, text.splitlines(keepends=True), path)
    _importing.add(text)
    try:
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        frames = error.__traceback__ and error.__traceback__.tb_next
        shown = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
        raise InputError(f"{file} cannot be imported:\n{shown}") from error
    finally:
        _importing.discard(text)
    return vars(module)


def write_modules(listings: list[Listing], folder: str) -> None:
    """Lays out the modules among `listings`, so that they can be imported from `folder`."""
    for listing in (it for it in listings if it.role == "module"):
        parts = listing.file.removesuffix(".py").split("/")
        if not all(map(str.isidentifier, parts)):
            raise InputError(f"{listing.file!r} is not the file of a module")
        path = pathlib.Path(folder, *parts).with_suffix(".py")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(listing.text, "utf-8")
