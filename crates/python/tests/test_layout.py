"""The package's modules import one another in one direction only."""

import ast
import re
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

import eonsim

# A module may import only those before it, even inside a function or under TYPE_CHECKING.
ORDER = [
    "errors",
    "_frames",
    "_toml",
    "_plot_options",
    "_native",
    "_types",
    "_caller",
    "_fingerprint",
    "_source",
    "_policy_files",
    "_code",
    "_spawning",
    "_reuse",
    "_workers",
    "_running",
    "_command",
    "figures",
    "line",
    "results",
    "scenario",
    "envs._agent",
    "envs._setup",
    "envs._grooming",
    "envs._single",
    "envs._vector",
    "envs",
    "sb3",
    "",  # The package itself.
    "__main__",
]
RANK = {f"eonsim.{name}".rstrip("."): rank for rank, name in enumerate(ORDER)}
PACKAGE = Path(eonsim.__file__).parent
BINDINGS = Path(__file__).parents[1] / "src"


def sources() -> dict[str, Path]:
    def name(path: Path) -> str:
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        return ".".join(parts).removesuffix(".__init__")

    return {name(path): path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".pyi")}


def imported_by(path: Path) -> Iterator[str]:
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{base}.{alias.name}" for alias in node.names)
            yield from (name if name in RANK else base for name in names)


def test_every_module_has_a_place_in_the_order() -> None:
    assert set(sources()) == set(RANK)


def test_modules_import_only_earlier_ones() -> None:
    imports = {(name, other) for name, path in sources().items() for other in imported_by(path)}
    assert ("eonsim.envs._setup", "eonsim._native") in imports
    assert not {(name, other) for name, other in imports if RANK.get(other, -1) >= RANK[name]}


def test_the_bindings_import_only_earlier_modules() -> None:
    code = "".join(path.read_text(encoding="utf-8") for path in BINDINGS.rglob("*.rs"))
    imported = set(re.findall(r'import(?:_exception!)?\("?(eonsim[\w.]*)', code))
    assert "eonsim.errors" in imported
    assert not {name for name in imported if RANK[name] >= RANK["eonsim._native"]}
