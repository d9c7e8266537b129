"""Decides which of a folder's replications are a Python policy's own, or hold a measure's values.

No reading of code sees all that a policy depends on, so its first decisions are replayed too. A
policy that has the same fingerprint but decides otherwise gets a new *revision* number. That is
part of its key in the folder, so the replications of two revisions never meet in a table.
A measure is checked in the same way, by its first values.
"""

import contextlib
import io
import itertools
import random
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ._fingerprint import Opaque, fingerprint, reachable
from ._types import Task

#: This many of the latest revisions are tried. A policy that never repeats adds one with each run.
_REVISIONS_TRIED = 4
#: The longest replay of each variant has at least this many decisions.
_LONGEST_REPLAY = 1000


class StoredReplication(NamedTuple):
    """A stored replication."""

    policy: str
    variant: int
    load: float
    number: int
    blocked: int
    #: Whether the scenario's policies that it asked by name are as they were.
    asks_the_same: bool
    #: Rising numbers of first decisions, each with their digest.
    digests: list[tuple[int, int]]

    @property
    def task(self) -> Task:
        return Task(self.policy, self.variant, self.load, self.number)


class ReuseDecision(NamedTuple):
    """Under which key a policy's replications are stored, and what to tell the user."""

    #: The policy's key in the folder, besides its name.
    key: str
    #: What to say if stored replications are used. Nothing, if there are none under that key.
    if_reused: str = ""
    #: What to say in any case.
    remark: str = ""


class ReuseCheck:
    """Checks whether what one policy or measure has stored may be reused.

    With a `shard`, it does only that shard's part of the replays.
    """

    def __init__(
        self, role: str, name: str, code: object, parameters: str, shard: tuple[int, int] | None
    ) -> None:
        self._role, self._name, self._code, self._shard = role, name, code, shard
        self._fingerprint = fingerprint(code)
        self._parameters = "" if parameters == "{}" else f" {parameters}"

    def against(
        self,
        stored: Callable[[str], list[Any]],
        replay: Callable[[Task, int], int],
        others: object = None,
    ) -> ReuseDecision:
        """`stored` gives the replications under a key, and `replay` the digest of the start of one.

        A replay may also call the policies in `others`.
        """
        self._replay_start = replay
        found = (stored(self._key(it)) for it in itertools.count())
        revisions = [
            sorted(map(StoredReplication._make, it)) for it in itertools.takewhile(bool, found)
        ]
        new, subject = self._key(len(revisions)), f"{self._role} {self._name!r}{self._parameters}"
        acts, outputs = (
            ("decides", "decisions") if self._role == "policy" else ("measures", "values")
        )
        eligible = [
            (self._key(revision), records)
            for revision, records in enumerate(revisions)
            if all(record.asks_the_same and record.digests for record in records)
        ]
        if not eligible:
            return ReuseDecision(new)
        used = f"{subject} was not run in full: stored results were used"
        for key, records in reversed(eligible[-_REVISIONS_TRIED:]):
            with _without_side_effects(self._code, others):
                differing = self._first_difference(records)
                if differing is None:
                    return ReuseDecision(
                        key, f"{used}, after a replay of their first {outputs} agreed"
                    )
                # Each shard would begin a revision of its own, and no two could be joined.
                if self._shard and not self._repeats(*differing):
                    return ReuseDecision(
                        key, f"{used} unchecked, since its {outputs} do not repeat"
                    )
        remark = (
            f"{subject} {acts} differently than when its results were stored, so they are computed "
            "again. If you changed nothing, make it repeat: seed its random draws by "
            "`network.replication`, and keep its state in a class"
        )
        if self._has_changed():
            remark += ". It keeps state between replications, which this check has advanced"
        return ReuseDecision(new, remark=remark)

    def _key(self, revision: int) -> str:
        return f"{self._fingerprint}{self._parameters} {revision}"

    def _first_difference(
        self, records: list[StoredReplication]
    ) -> tuple[StoredReplication, int] | None:
        """Replays a twentieth of each replication, and more of one in each variant.

        Many changes show only in a full network, so that is the one that blocked most.
        """
        index, count = self._shard or (0, 1)
        by_variant = defaultdict(list)
        for record in records[index % len(records) :: count]:
            by_variant[record.policy, record.variant].append(record)
        for group in by_variant.values():
            fullest = max(group, key=lambda record: record.blocked)
            longest = max(_LONGEST_REPLAY, sum(record.digests[-1][0] for record in group) // 10)
            for record in group:
                least = longest if record is fullest else record.digests[-1][0] // 20
                enough = (entry for entry in record.digests if entry[0] >= least)
                decisions, digest = next(enough, record.digests[-1])
                if self._replay(record, decisions) != digest:
                    return record, decisions
        return None

    def _replay(self, record: StoredReplication, decisions: int) -> int | None:
        try:
            return self._replay_start(record.task, decisions)
        except Exception:
            return None  # It raised nothing before. If it is at fault, the run will show that.

    def _repeats(self, record: StoredReplication, decisions: int) -> bool:
        return self._replay(record, decisions) == self._replay(record, decisions)

    def _has_changed(self) -> bool:
        try:
            return fingerprint(self._code) != self._fingerprint
        except Opaque:
            return True


@contextlib.contextmanager
def _without_side_effects(*codes: object) -> Iterator[None]:
    """Hides what the code prints, and afterwards sets its random generators back."""
    objects: list[Any] = [random, np.random]
    for code in codes:
        with contextlib.suppress(Opaque):
            objects += reachable(code)
    undo = contextlib.ExitStack()
    for item in objects:
        if isinstance(item, np.random.BitGenerator):
            undo.callback(setattr, item, "state", item.state)
        elif isinstance(item, np.random.Generator):
            undo.callback(setattr, item.bit_generator, "state", item.bit_generator.state)
        elif item is np.random or isinstance(item, np.random.RandomState):
            undo.callback(item.set_state, item.get_state(legacy=False))
        elif item is random or isinstance(item, random.Random):
            undo.callback(item.setstate, item.getstate())
    if torch := sys.modules.get("torch"):
        undo.callback(torch.set_rng_state, torch.get_rng_state())
    with undo, contextlib.redirect_stdout(io.StringIO()):
        yield
