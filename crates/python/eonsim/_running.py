"""Runs a study in the background, while the calling thread serves Python policies and Ctrl-C."""

import dataclasses
import json
import operator
import queue
import sys
import uuid
import warnings
from collections.abc import Callable, Mapping
from concurrent import futures
from functools import partial
from typing import Any, TypeVar

from . import _native
from ._caller import Caller
from ._code import Code
from ._fingerprint import Opaque
from ._reuse import ReuseCheck, ReuseDecision
from ._types import FilePath, KeyedPolicy, Task
from ._workers import POLL_SECONDS, Workers
from .errors import InputError, InputWarning, ReuseWarning

T = TypeVar("T")


class Run(Caller):
    """One call of `run` or `capacity`."""

    def __init__(
        self,
        code: Code,
        out: FilePath | None,
        jobs: int | None,
        verify: bool,
        shard: tuple[int, int] | None = None,
    ) -> None:
        super().__init__()
        self._code, self._native, self._shard = code, code.scenario._native, shard
        self._out, self._jobs, self._verify = out, jobs, verify
        self._tasks: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._workers: Workers | None = None
        # Each measure's key in each variant.
        self._measure_keys: dict[str, list[str]] = {}
        # What to say if stored replications are used, and of which policy. None means any.
        self._if_reused: list[tuple[str | None, str]] = []
        self._reused: set[str] = set()

    def study(self, processes: int) -> _native.Study:
        """Starts so many worker processes, and gives the policies and measures their keys."""
        # Processes are forked before there is another thread, and before a replay calls a policy.
        if processes and (self._code.policies() or self._code.measures):
            self._workers = Workers(self._code, processes)
        policies, measures, listings = self._with_keys()
        self._measure_keys = {name: self._native.measure_keys(name, key) for name, key in measures}
        code = policies, list(self._measure_keys.items()), listings
        return _native.Study(self._native, code, self, self._out, self._jobs, self._verify)

    def close(self) -> None:
        if self._workers:
            self._workers.close()
        self._code.close()

    def complete(
        self,
        work: Callable[[_native.Study], T],
        *,
        log: FilePath | None = None,
        any_load: bool = False,
    ) -> T:
        """Returns the result of `work`. An exception raised meanwhile stops the work first.

        With `any_load`, it may use replications at other loads than the scenario's.
        """
        try:
            if log is not None:
                self._write_log(log)
            study = self.study(self._jobs if self._jobs and self._jobs > 1 else 0)
            with futures.ThreadPoolExecutor(1, "eonsim") as background:
                try:
                    outcome = background.submit(work, study)
                    outcome.add_done_callback(lambda _: self._tasks.put(self.stop.set))
                    self._serve()
                finally:
                    self.stop.set()
        finally:
            self.close()
        self.issue_warnings(stacklevel=4)
        result = outcome.result()
        if not self._verify:
            self.tell_of_reuse(any_load)
        return result

    def _write_log(self, path: FilePath) -> None:
        policies = [policy for policy, _ in self._code.policies()]
        study = _native.Study(self._native, (policies, [], "[]"), self, None, None, False)
        study.write_log(path, self._out)

    def notify(self, text: str, category: type[Warning]) -> None:
        """Warns at the line outside this package that started the run."""
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(text, category, stacklevel=level)

    def tell_of_reuse(self, any_load: bool) -> None:
        for policy, notice in self._if_reused:
            if notice and (any_load or policy in self._reused or (not policy and self._reused)):
                self.notify(f"{self._out}: {notice}", ReuseWarning)

    def abandon(self) -> None:
        """The sweep has stopped, and no longer waits for its replications."""
        self.stop.set()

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
        task = Task(name, variant, load, number)
        if self._workers:
            try:
                return self._in_worker(task)
            except BaseException as error:
                self._tasks.put(partial(_raise, error))
                self.stop.wait()
                return None
        record: futures.Future[str] = futures.Future()
        arguments = task, self._keys_in(variant), self._verify
        self._tasks.put(lambda: record.set_result(self._code.replicate(*arguments)))
        while not futures.wait([record], POLL_SECONDS).done:
            if self.stop.is_set():
                return None
        return record.result()

    def _in_worker(self, task: Task) -> str | None:
        assert self._workers
        return self._workers.replicate(task, self._keys_in(task.variant), self._verify, self.stop)

    def _keys_in(self, variant: int) -> dict[str, str]:
        return {name: keys[variant] for name, keys in self._measure_keys.items()}

    def _with_keys(self) -> tuple[list[KeyedPolicy], list[tuple[str, str]], str]:
        """The policies and the measures' names with their keys, and the listings as JSON."""
        code, policies, measures = self._code, self._code.policies(), self._code.measures
        if self._out is None or not (policies or measures):
            return [policy for policy, _ in policies], [(name, "") for name in measures], "[]"
        # All fingerprints come before any replay, which may change what two policies share.
        checks = [self._check("policy", it.name, it.policy, values) for it, values in policies]
        measure_checks = {name: self._check("measure", name, it) for name, it in measures.items()}
        listings = json.dumps([dataclasses.asdict(listing) for listing in code.listings()])
        stored = _native.StoredReplications(self._native, self._out)

        def with_key(it: KeyedPolicy, check: ReuseCheck | None) -> KeyedPolicy:
            if check is None:
                return it._replace(key=uuid.uuid4().hex)
            decision = check.against(
                lambda key: stored.records(it.name, key, it.variants),
                lambda task, count: self._native.replay(task, it.policy, count),
            )
            return it._replace(key=self._accept(decision, it.name))

        keyed = [with_key(it, check) for (it, _), check in zip(policies, checks, strict=True)]

        def measure_key(name: str, check: ReuseCheck | None) -> str:
            if check is None:
                return uuid.uuid4().hex
            decision = check.against(
                lambda key: stored.watched(name, key, keyed),
                lambda task, count: self._native.replay_measure(
                    task, code.policy(task), measures[name], count
                ),
                [it.policy for it in keyed],
            )
            return self._accept(decision, None)

        return (
            keyed,
            [(name, measure_key(name, it)) for name, it in measure_checks.items()],
            listings,
        )

    def _accept(self, decision: ReuseDecision, policy: str | None) -> str:
        """Notes what to tell the user, and gives the key."""
        if decision.remark:
            self.notify(f"{self._out}: {decision.remark}", ReuseWarning)
        self._if_reused.append((policy, decision.if_reused))
        return decision.key

    def _check(self, role: str, name: str, code: object, values: str = "{}") -> ReuseCheck | None:
        """None if the code cannot be checked. It then gets a key that was never used."""
        try:
            return ReuseCheck(role, name, code, values, self._shard)
        except Opaque as cause:
            text = f"{role} {name!r} uses {cause}, so a change to it could go unnoticed"
        if self._shard:
            raise InputError(f"{text}, and shards could not be joined")
        self.notify(f"{text}; its stored replications are never reused", InputWarning)
        return None


def _raise(error: BaseException) -> None:
    raise error


def checked_policies(policies: Any) -> dict[str, Any]:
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


def checked_measures(measures: Any) -> dict[str, Any]:
    is_valid = isinstance(measures, Mapping | None) and all(
        isinstance(name, str) and callable(measure) for name, measure in (measures or {}).items()
    )
    if not is_valid:
        raise InputError("measures: give a dict of names and functions, as in {'live': count_live}")
    return dict(measures or {})


def checked_jobs(jobs: Any) -> int | None:
    if jobs is not None and not 1 <= operator.index(jobs) <= 1024:
        raise InputError(f"jobs: {jobs} is not from 1 to 1024")
    return None if jobs is None else operator.index(jobs)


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
