"""Names for the types that the interface takes."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, SupportsFloat, SupportsIndex, TypeAlias

from ._native import Choice, GroomedLightpath, Network, Part, Path, Request, Scenario, Segment

FilePath: TypeAlias = str | os.PathLike[str]
Row: TypeAlias = dict[str, Any]
PathAndStart: TypeAlias = tuple[Path | Sequence[int], SupportsIndex]
Decision: TypeAlias = (
    PathAndStart | Sequence[PathAndStart | Part] | Part | Segment | GroomedLightpath | Choice | None
)
Rule: TypeAlias = Callable[[Request, Network], Decision]
Policy: TypeAlias = Rule | type[Rule]
Observation: TypeAlias = Callable[[Request, Network], SupportsFloat | None]
Measure: TypeAlias = Observation | type[Observation]


class Task(NamedTuple):
    """One replication."""

    policy: str
    variant: int
    load: float
    number: int


class PicklableScenario(Protocol):
    """An `eonsim.Scenario`, as the modules below it know it. The native one does not pickle."""

    _native: Scenario


class KeyedPolicy(NamedTuple):
    """A Python policy, in the variants where it has the same code and parameters."""

    name: str
    variants: list[int]
    #: Its key in the folder, besides its name.
    key: str
    policy: Policy


@dataclass
class Listing:
    """The source of a policy, measure or module, as a result folder keeps it."""

    role: str
    name: str
    #: The file, as the scenario names it. It is empty for a function that a program gave.
    file: str = ""
    #: The name of the function or class in `text`.
    entry: str = ""
    text: str = ""
    #: A policy's parameters in the variants, each as JSON.
    parameters: list[str] = field(default_factory=list)
    #: What `text` lacks to run by itself, if it lacks anything.
    lacks: str = ""
