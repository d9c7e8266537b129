"""A digest of the code and data that a policy depends on, the same in every process.

In doubt it assumes a change: an object that it cannot inspect raises `Opaque`.
"""

import copyreg
import dis
import functools
import hashlib
import importlib
import itertools
import os
import pathlib
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any

_SCALARS = (type(None), type(...), bool, int, float, complex, str)
# These can read code or data that the policy's own code does not name.
_OPAQUE_BUILTINS = {"__import__", "eval", "exec", "globals", "input", "open"}
# What Python itself keeps in a class or module, and where its source lies.
_IGNORED_ATTRIBUTES = {
    *("__annotate__", "__annotate_func__", "__annotations__", "__annotations_cache__"),
    *("__builtins__", "__cached__", "__dataclass_fields__", "__dataclass_params__", "__dict__"),
    *("__doc__", "__file__", "__firstlineno__", "__loader__", "__module__", "__orig_bases__"),
    *("__parameters__", "__path__", "__slotnames__", "__spec__", "__warningregistry__"),
    *("__weakref__", "_abc_impl"),
}


class Opaque(Exception):
    """Names something whose changes cannot be seen."""


def fingerprint(policy: object) -> str:
    return _digest_of(policy).hash.hexdigest()


def reachable(policy: object) -> list[object]:
    """The objects that the fingerprint covers, less numbers, texts and tuples."""
    return [item for _, item in _digest_of(policy).seen.values()]


def _digest_of(policy: object) -> "_Digest":
    digest = _Digest()
    try:
        digest.add(policy)
    except RecursionError:
        raise Opaque("data that is nested too deeply") from None
    return digest


class _Digest:
    """Hashes an object and all that it refers to, visiting each object once."""

    def __init__(self) -> None:
        self.hash = hashlib.sha256(str(sys.implementation.cache_tag).encode())
        # The objects are kept, so that no id is used twice.
        self.seen: dict[int, tuple[int, object]] = {}

    def add(self, *items: Any) -> None:
        for item in items:
            kind = type(item)
            if kind in _SCALARS:
                self._write(kind.__name__, hex(item) if kind is int else ascii(item))
            elif kind in (bytes, bytearray):
                self._write("bytes", hashlib.sha256(item).hexdigest())
            elif kind is tuple:
                self._write("tuple", len(item))
                self.add(*item)
            elif id(item) in self.seen:
                self._write("again", self.seen[id(item)][0])
            else:
                self.seen[id(item)] = len(self.seen), item
                self._write("a", kind.__name__)
                self.add(tuple(_parts(item)))

    def _write(self, tag: str, text: object) -> None:
        self.hash.update(f"{tag} {text}\n".encode())


def _parts(item: Any) -> Iterator[object]:
    """What an object is made of."""
    kind = type(item)
    if kind is list:
        yield from item
    elif kind in (dict, MappingProxyType):
        yield from item.items()
    elif kind in (set, frozenset):
        yield from sorted(map(fingerprint, item))
    elif isinstance(item, CodeType):
        yield from (item.co_code, item.co_consts, item.co_names, item.co_varnames, item.co_flags)
        yield from (item.co_argcount, item.co_kwonlyargcount, item.co_freevars)
        yield getattr(item, "co_exceptiontable", None)
    elif isinstance(item, FunctionType):
        yield from _function(item)
    elif isinstance(item, MethodType):
        yield from (item.__func__, item.__self__)
    elif isinstance(item, ModuleType):
        yield item.__name__
        yield _library(item.__name__) or _members(item)
    elif isinstance(item, type):
        yield item.__qualname__
        yield _library(item.__module__) or (item.__bases__, _members(item))
    elif isinstance(item, property):
        yield from (item.fget, item.fset)
    elif isinstance(item, functools.cached_property):
        yield item.func
    elif isinstance(item, staticmethod | classmethod):
        yield item.__func__
    elif hasattr(kind, "cache_info") and hasattr(item, "__wrapped__"):
        yield item.__wrapped__
    elif kind.__module__.startswith("torch") and hasattr(item, "detach"):
        yield item.detach().cpu().tolist()  # A tensor's pickle holds its address.
    elif kind.__module__ == "eonsim.scenario":
        yield from (item._native.digest, item.resolved)
    else:
        yield from _pickled(item)


def _members(owner: object) -> tuple[object, ...]:
    return tuple(entry for entry in vars(owner).items() if entry[0] not in _IGNORED_ATTRIBUTES)


def _pickled(item: Any) -> Iterator[object]:
    """The parts that pickle would take. They hold its class, whose code then counts too."""
    try:
        reduce = copyreg.dispatch_table.get(type(item))
        parts: Any = reduce(item) if reduce else item.__reduce_ex__(4)
    except Exception:
        raise Opaque(f"an object of type {type(item).__name__}") from None
    if isinstance(parts, str):
        # It is known by its name alone, which is enough only in a library.
        module = getattr(item, "__module__", None) or type(item).__module__
        if not (library := _library(module)):
            raise Opaque(f"{module}.{parts}")
        yield from (module, parts, library)
    else:
        yield type(item)
        yield from (tuple(part) if isinstance(part, Iterator) else part for part in parts)


def _function(function: FunctionType) -> Iterator[object]:
    yield from (function.__code__, function.__defaults__, function.__kwdefaults__, vars(function))
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:
            yield "unbound"
    if library := _library(function.__globals__.get("__name__", "")):
        yield library
        return
    steps = list(_instructions(function.__code__))
    attributes = sorted({s.argval for s in steps if s.opname in ("LOAD_ATTR", "LOAD_METHOD")})
    yield from _named_in_text(steps, function.__globals__)
    for at, step in enumerate(steps):
        if step.opname == "IMPORT_NAME":
            level, names = steps[at - 2].argval, steps[at - 1].argval
            used = _imported(step.argval, function.__globals__, names, level)
        elif step.opname not in ("LOAD_GLOBAL", "LOAD_NAME"):
            continue
        elif step.argval in function.__globals__:
            used = function.__globals__[step.argval]
        elif step.argval in _OPAQUE_BUILTINS:
            raise Opaque(f"{step.argval}()")
        else:
            continue
        yield used
        if isinstance(used, ModuleType):
            # A library's code is fixed, but not its data, such as os.environ and sys.argv.
            data = (vars(used).get(name) for name in attributes)
            yield from (dict(it) if isinstance(it, Mapping) else it for it in data if _is_data(it))


def _named_in_text(steps: list[dis.Instruction], scope: dict[str, Any]) -> Iterator[object]:
    """What `getenv("NAME")` and `import_module("name")` give."""
    steps = [step for step in steps if step.opname != "PUSH_NULL"]
    for callee, argument in itertools.pairwise(steps):
        name = argument.argval
        if "CONST" in callee.opname or argument.opname != "LOAD_CONST" or not isinstance(name, str):
            continue
        if callee.argval == "getenv":
            yield os.environ.get(name)
        elif callee.argval == "import_module" and not name.startswith("."):
            yield _imported(name, scope, ["__name__"], 0)


def _is_data(item: object) -> bool:
    return isinstance(item, Mapping | list | str | int | float)


def _imported(name: str, scope: dict[str, Any], names: Any, level: Any) -> ModuleType:
    try:
        return importlib.__import__(name, scope, None, names or (), level)
    except Exception:
        raise Opaque(f"the module {name}") from None


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from (step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def is_library(module: str) -> bool:
    """Whether the module is Python's or an installed package's, and not the user's own."""
    return _library(module) is not None


@functools.cache
def _library(module: str) -> str | None:
    """What stands for the code of an installed package, or None if the module is the user's own."""
    top = module.partition(".")[0]
    if top == "__main__":
        return None
    file = getattr(sys.modules.get(top) or sys.modules.get(module), "__file__", None)
    path = pathlib.Path(file or getattr(sys.modules.get(module), "__file__", None) or "")
    if top == "eonsim" or {"site-packages", "dist-packages"} & set(path.parts):
        digest = hashlib.sha256()
        files = path.parent.rglob("*.py") if path.stem == "__init__" else [path]
        for source in sorted(files):
            digest.update(source.read_bytes())
        return f"{top} {getattr(sys.modules.get(top), '__version__', '')} {digest.hexdigest()}"
    is_standard = not file or path.is_relative_to(sysconfig.get_path("stdlib"))
    return top if top in sys.stdlib_module_names and is_standard else None
