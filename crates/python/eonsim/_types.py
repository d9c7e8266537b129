"""Names for the types that the interface takes."""

import os
from collections.abc import Callable, Sequence
from typing import Any, Protocol, SupportsIndex, TypeAlias

from ._native import Choice, Network, Path, Request, Scenario

FilePath: TypeAlias = str | os.PathLike[str]
Row: TypeAlias = dict[str, Any]
PathAndStart: TypeAlias = tuple[Path | Sequence[int], SupportsIndex]
Decision: TypeAlias = PathAndStart | Sequence[PathAndStart] | Choice | None
Rule: TypeAlias = Callable[[Request, Network], Decision]
Policy: TypeAlias = Rule | type[Rule]


class PicklableScenario(Protocol):
    """An `eonsim.Scenario`, as the modules below it know it. The native one does not pickle."""

    _native: Scenario
