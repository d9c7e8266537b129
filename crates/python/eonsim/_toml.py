"""Python's values as TOML, which is what the engine reads."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from . import _frames
from .errors import InputError


def document(table: Mapping[str, Any]) -> str:
    """A line for each key, so that a message can quote the one at fault."""
    lines = []
    for section, content in table.items():
        if isinstance(content, Mapping):
            lines += [f"{_key(section)}.{_key(k)} = {value(v, k)}" for k, v in content.items()]
        else:
            lines.append(f"{_key(section)} = {value(content, section)}")
    return "\n".join(lines)


def value(item: Any, key: str = "value") -> str:
    """One value, on one line. `key` is for the message if it has no form in TOML."""
    if _frames.is_table(item):
        item = _frames.csv(item)
    elif hasattr(item, "tolist"):
        item = item.tolist()
    if isinstance(item, bool):
        return str(item).lower()
    if isinstance(item, Integral):
        return str(int(item))
    if isinstance(item, Real):
        return repr(float(item))
    if isinstance(item, str | os.PathLike):
        return json.dumps(os.fsdecode(item), ensure_ascii=False).replace("\x7f", "\\u007f")
    if hasattr(item, "is_multigraph"):
        return value(_node_link(item))
    if isinstance(item, Mapping):
        return "{" + ", ".join(f"{_key(k)} = {value(v, k)}" for k, v in item.items()) + "}"
    if isinstance(item, Iterable) and not isinstance(item, bytes | set | frozenset):
        return "[" + ", ".join(value(part, key) for part in item) + "]"
    raise InputError(
        f"{key}: {item!r} is no number, text, list, dict, data frame or networkx graph"
    )


def _key(key: object) -> str:
    """Dots stay, so that "traffic.loads" means what it does in a file."""
    return str(key) if re.fullmatch(r"[\w-]+(\.[\w-]+)*", str(key), re.ASCII) else value(str(key))


def _node_link(graph: Any) -> str:
    """A networkx graph as JSON, with every attribute, for the reader of network files."""

    def plain(item: Any) -> Any:
        return item.tolist() if hasattr(item, "tolist") else str(item)

    def named(attributes: Mapping[object, Any]) -> dict[str, Any]:
        return {str(name): item for name, item in attributes.items()}

    def unkeyed(attributes: Mapping[object, Any]) -> dict[str, Any]:
        """In a file, parallel links with the same `key` are one link."""
        return {name: item for name, item in named(attributes).items() if name != "key"}

    # An edge may spell a node in any way that is equal to it, such as 2.0 for 2.
    ids = {node: str(node) for node in graph}
    whole = {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "graph": named(graph.graph),
        "nodes": [{**named(data), "id": ids[node]} for node, data in graph.nodes(data=True)],
        "links": [
            {**unkeyed(data), "source": ids[source], "target": ids[target]}
            for source, target, data in graph.edges(data=True)
        ],
    }
    try:
        return json.dumps(
            whole, default=plain, skipkeys=True, ensure_ascii=False, indent=0
        ).replace("{\n", "{")
    except ValueError as error:
        raise InputError(f"topology: the graph's attributes cannot be read: {error}") from None
