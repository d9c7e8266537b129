"""Runs a study in the background, while the calling thread serves Python policies and Ctrl-C."""

import operator
import queue
import uuid
import warnings
from collections.abc import Callable, Mapping
from concurrent import futures
from functools import partial
from typing import Any, TypeVar

from . import _native
from ._caller import Caller
from ._fingerprint import Opaque
from ._reuse import ReuseCheck, ReuseDecision
from ._types import FilePath, PicklableScenario, Policy
from ._workers import POLL_SECONDS, Workers
from .errors import InputError, ReuseWarning

T = TypeVar("T")


class Run(Caller):
    """One call of `run` or `capacity`."""

    def __init__(
        self,
        scenario: PicklableScenario,
        policies: dict[str, Policy],
        out: FilePath | None,
        jobs: int | None,
        verify: bool,
        shard: tuple[int, int] | None = None,
    ) -> None:
        super().__init__()
        if jobs is not None and not 1 <= operator.index(jobs) <= 1024:
            raise InputError(f"jobs: {jobs} is not from 1 to 1024")
        self._scenario, self._policies, self._shard = scenario, policies, shard
        self._out, self._jobs, self._verify = out, jobs, verify
        self._tasks: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._workers: Workers | None = None
        # For each policy with stored replications, what to say if they are used.
        self._if_reused: dict[str, str] = {}
        self._reused: set[str] = set()

    def complete(self, work: Callable[[_native.Study], T], *, any_load: bool = False) -> T:
        """Returns the result of `work`. An exception raised meanwhile stops the work first.

        With `any_load`, it may use replications at other loads than the scenario's.
        """
        # Processes are forked before there is another thread, and before a replay calls a policy.
        if self._policies and (self._jobs or 1) > 1:
            self._workers = Workers(self._scenario, self._policies, self._jobs or 1)
        try:
            keys = self._keys()
            study = _native.Study(
                self._scenario._native, keys, self, self._out, self._jobs, self._verify
            )
            with futures.ThreadPoolExecutor(1, "eonsim") as background:
                try:
                    outcome = background.submit(work, study)
                    outcome.add_done_callback(lambda _: self._tasks.put(self.stop.set))
                    self._serve()
                finally:
                    self.stop.set()
        finally:
            if self._workers:
                self._workers.close()
        self.issue_warnings(stacklevel=4)
        result = outcome.result()
        for name, notice in self._if_reused.items():
            if notice and not self._verify and (any_load or name in self._reused):
                warnings.warn(f"{self._out}: {notice}", ReuseWarning, stacklevel=3)
        return result

    def reuses(self, policies: list[str]) -> None:
        """Notes which policies have stored replications at the scenario's loads."""
        self._reused.update(policies)

    def _serve(self) -> None:
        while not self.stop.is_set():
            self.issue_warnings(stacklevel=5)
            try:
                task = self._tasks.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            task()

    def replicate(self, name: str, variant: int, load: float, number: int) -> str | None:
        """The record of one replication, or None after a stop. The sweep's threads call it."""
        if self._workers:
            try:
                return self._workers.replicate(name, variant, load, number, self.stop)
            except BaseException as error:
                self._tasks.put(partial(_raise, error))
                self.stop.wait()
                return None
        record: futures.Future[str] = futures.Future()
        native, policy = self._scenario._native, self._policies[name]
        task = partial(native.replicate, name, policy, variant, load, number)
        self._tasks.put(lambda: record.set_result(task()))
        while not futures.wait([record], POLL_SECONDS).done:
            if self.stop.is_set():
                return None
        return record.result()

    def _keys(self) -> list[tuple[str, str]]:
        """Each policy's name, and its key in the folder."""
        if self._out is None or not self._policies:
            return [(name, "") for name in self._policies]
        # All fingerprints come before any replay, which may change what two policies share.
        checks = {name: self._check(name) for name in self._policies}
        stored, keys = _native.StoredReplications(self._scenario._native, self._out), []
        for name, check in checks.items():
            decision = check.against(stored) if check else ReuseDecision(uuid.uuid4().hex)
            if decision.remark:
                warnings.warn(f"{self._out}: {decision.remark}", ReuseWarning, stacklevel=4)
            self._if_reused[name] = decision.if_reused
            keys.append((name, decision.key))
        return keys

    def _check(self, name: str) -> ReuseCheck | None:
        try:
            return ReuseCheck(self._scenario._native, name, self._policies[name], self._shard)
        except Opaque as cause:
            text = f"policy {name!r} uses {cause}, so a change to it could go unnoticed"
        if self._shard:
            raise InputError(f"{text}, and shards could not be joined")
        self.warn(f"{text}; its stored replications are never reused")
        return None


def _raise(error: BaseException) -> None:
    raise error


def checked_policies(policies: Any) -> dict[str, Policy]:
    if not isinstance(policies, Mapping | None):
        raise InputError("policies: give a dict of names and functions, as in {'mine': first_fit}")
    for name, policy in (policies or {}).items():
        if not isinstance(name, str) or not 1 <= len(name.strip()) <= 200:
            raise InputError(f"policies: the name {name!r} is no text of 1 to 200 characters")
        if not callable(policy):
            raise InputError(
                f"policies: {name!r} is {policy!r}, which cannot be called; "
                "built-in policies go in the scenario, as with set={'policies': [...]}"
            )
    return dict(policies or {})


def checked_shard(shard: Any, out: FilePath | None) -> tuple[int, int] | None:
    if shard is None:
        return None
    try:
        index, count = map(operator.index, shard)
    except (TypeError, ValueError):
        index = count = 0
    if not 0 <= index < count < 2**32:
        raise InputError(f"shard: {shard!r} is not (i, n), with i from 0 to n - 1")
    if out is None:
        raise InputError("shard: shards need a common result folder, so give `out`")
    return index, count
