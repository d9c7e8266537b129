"""Writes a function or class, with all of the user's that it refers to, as one Python file."""

import ast
import contextlib
import functools
import inspect
import linecache
import math
import symtable
import sys
import textwrap
from collections.abc import Iterator
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from ._fingerprint import is_library
from ._types import Listing

#: Larger data would swell the folder and the report.
_MOST_ITEMS = 10_000
_HEADER = "from __future__ import annotations\n"


class _Lacking(Exception):
    """Names something that cannot be written as source."""


def listing(role: str, name: str, item: Any) -> Listing:
    """What cannot be written is left out, and the listing names it."""
    writer = _Writer()
    entry = str(getattr(item, "__name__", ""))
    entry = entry if entry.isidentifier() else f"the_{role}"
    writer.bind(entry, item)
    text = "\n".join([_HEADER, *writer.statements]) if writer.statements else ""
    return Listing(role, name, entry=entry, text=text, lacks=", ".join(writer.lacking))


class _Writer:
    """Collects statements, each after those that it needs."""

    def __init__(self) -> None:
        self.statements: list[str] = []
        self.lacking: list[str] = []
        self._bound: dict[str, object] = {}

    def bind(self, name: str, item: Any) -> None:
        """Makes `name` mean `item` in the file."""
        if name in self._bound:
            if self._bound[name] is not item:
                self.lacking.append(f"one of two things that are called `{name}`")
            return
        self._bound[name] = item
        try:
            self.statements.append(self._statement(name, item) + "\n")
        except _Lacking as what:
            self.lacking.append(f"`{name}` ({what})")
        # The source of a notebook or a changed file can be anything, and must not stop a run.
        except Exception:
            self.lacking.append(f"the source of `{name}`")

    def _statement(self, name: str, item: Any) -> str:
        if isinstance(item, ModuleType):
            if not is_library(item.__name__):
                raise _Lacking("a module of your own")
            return f"import {item.__name__}" + (f" as {name}" if name != item.__name__ else "")
        if _is_own(item) and item.__name__ in (name, "<lambda>"):
            return self._definition(name, item)
        if _is_importable(item):
            alias = f" as {name}" if name != item.__name__ else ""
            return f"from {item.__module__} import {item.__name__}{alias}"
        return f"{name} = {self._expression(item)}"

    def _definition(self, name: str, item: Any) -> str:
        function = inspect.unwrap(item)
        is_lambda = item.__name__ == "<lambda>"
        text = f"{name} = {_lambda_source(function)}" if is_lambda else _source(function)
        if isinstance(function, FunctionType):
            text = self._with_defaults(text, function)
        if any(isinstance(node, ast.Nonlocal) for node in ast.walk(ast.parse(text))):
            self.lacking.append(f"the `nonlocal` state of `{name}`")
            return text
        scope = _scope(function)
        for used in dict.fromkeys(_global_names(symtable.symtable(_HEADER + text, name, "exec"))):
            if used in scope and not used.startswith("__"):
                self.bind(used, scope[used])
        attributes = vars(item).items() if isinstance(item, FunctionType) else ()
        lines = (
            f"{name}.{key} = {self._expression(it)}" for key, it in attributes if key[0] != "_"
        )
        return "\n".join([text, *lines])

    def _with_defaults(self, text: str, function: FunctionType) -> str:
        """A default such as `k=k` is replaced by the value that it had."""
        tree = ast.parse(text)
        arguments = next(node for node in ast.walk(tree) if isinstance(node, ast.arguments))
        if all(
            isinstance(it, ast.Constant | None) for it in arguments.defaults + arguments.kw_defaults
        ):
            return text

        def node(value: object) -> ast.expr:
            return ast.parse(self._expression(value), mode="eval").body

        named = function.__kwdefaults__ or {}
        arguments.defaults = [node(value) for value in function.__defaults__ or ()]
        arguments.kw_defaults = [
            node(named[it.arg]) if it.arg in named else None for it in arguments.kwonlyargs
        ]
        return ast.unparse(tree)

    def _expression(self, item: Any) -> str:
        kind, write = type(item), self._expression
        if kind is float and not math.isfinite(item):
            return f"float('{item}')"
        if kind in (type(None), bool, int, float, str, bytes, range):
            return repr(item)
        if kind in (list, tuple, set, frozenset, dict) and len(item) <= _MOST_ITEMS:
            if kind is dict:
                return (
                    "{" + ", ".join(f"{write(key)}: {write(it)}" for key, it in item.items()) + "}"
                )
            parts = sorted(map(write, item)) if kind in (set, frozenset) else map(write, item)
            return (
                f"[{', '.join(parts)}]"
                if kind is list
                else f"{kind.__name__}([{', '.join(parts)}])"
            )
        is_array = kind is np.ndarray or isinstance(item, np.generic)
        if is_array and item.size <= _MOST_ITEMS and item.dtype.kind in "biuf":
            self.bind("numpy", np)
            array = f"numpy.array({write(item.tolist())}, '{item.dtype}')"
            return array if kind is np.ndarray else f"{array}[()]"
        if kind is functools.partial and not vars(item):
            named = (f"{key}={write(it)}" for key, it in item.keywords.items())
            return f"{write(kind)}({', '.join([write(item.func), *map(write, item.args), *named])})"
        if _is_own(item) or _is_importable(item):
            name = item.__name__ if item.__name__.isidentifier() else f"function_{len(self._bound)}"
            self.bind(name, item)
            return str(name)
        if _is_own(kind):
            write(kind)  # Its code can still be read.
        raise _Lacking(f"an object of type {kind.__name__}")


def _is_own(item: Any) -> bool:
    is_code = isinstance(item, FunctionType | type) or hasattr(type(item), "cache_info")
    return is_code and not is_library(item.__module__ or "__main__")


def _is_importable(item: Any) -> bool:
    module, name = getattr(item, "__module__", None), getattr(item, "__name__", None)
    if not isinstance(module, str) or not isinstance(name, str):
        return False
    return is_library(module) and getattr(sys.modules.get(module), name, None) is item


def _functions(item: Any) -> list[FunctionType]:
    """A function itself, or the methods that a class defines."""
    members = vars(item).values() if isinstance(item, type) else [item]
    plain = (getattr(it, "__func__", None) or getattr(it, "fget", it) for it in members)
    return [it for it in plain if isinstance(it, FunctionType)]


def _scope(item: Any) -> dict[str, Any]:
    """The global and enclosed variables that a function or class sees."""
    scope = dict(getattr(sys.modules.get(item.__module__), "__dict__", {}))
    for function in _functions(item):
        scope.update(function.__globals__)
    for function in _functions(item):
        for name, cell in zip(
            function.__code__.co_freevars, function.__closure__ or (), strict=True
        ):
            with contextlib.suppress(ValueError):
                scope[name] = cell.cell_contents
    return scope | {
        base.__name__: base for base in getattr(item, "__bases__", ()) if base is not object
    }


def _global_names(table: symtable.SymbolTable) -> Iterator[str]:
    # A function that is defined here is local to the top of the text, and already bound.
    for symbol in table.get_symbols():
        if symbol.is_global() and not symbol.is_local():
            yield symbol.get_name()
    for child in table.get_children():
        yield from _global_names(child)


def _source(item: Any) -> str:
    """`inspect` cannot find a class of a notebook, so that is looked up by one of its methods."""
    try:
        text = inspect.getsource(item)
    except (OSError, TypeError):
        text = _class_source(item)
    text = textwrap.dedent(text).rstrip()
    if [getattr(node, "name", None) for node in ast.parse(text).body] != [item.__name__]:
        raise OSError("the file has changed")
    return text


def _class_source(item: Any) -> str:
    for code in (function.__code__ for function in _functions(item)):
        lines = linecache.getlines(code.co_filename)
        for node in ast.walk(ast.parse("".join(lines))):
            if isinstance(node, ast.ClassDef) and node.name == item.__name__:
                first = min([node.lineno, *(it.lineno for it in node.decorator_list)])
                if first <= code.co_firstlineno <= (node.end_lineno or 0):
                    return "".join(lines[first - 1 : node.end_lineno])
    raise OSError("no source")


def _lambda_source(function: FunctionType) -> str:
    """One line may hold several. From Python 3.11 on, its instructions have columns."""
    code = function.__code__
    tree = ast.parse("".join(linecache.getlines(code.co_filename, function.__globals__)))
    lambdas = (node for node in ast.walk(tree) if isinstance(node, ast.Lambda))
    found = [node for node in lambdas if node.lineno == code.co_firstlineno]
    if len(found) > 1:
        spans: Any = getattr(code, "co_positions", tuple)()
        starts = {(line, column) for line, _, column, end in spans if column != end}
        found = [it for it in found if (it.body.lineno, it.body.col_offset) in starts]
    if len(found) != 1:
        raise OSError("no source")
    return ast.unparse(found[0])
