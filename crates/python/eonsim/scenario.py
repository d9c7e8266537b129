"""A study, and the ways to compute it."""

import os
import warnings
from collections.abc import Mapping
from typing import Any, TypeAlias

from . import _native, _running, _toml
from ._code import Code
from ._types import FilePath, Measure, Policy, Row
from .errors import InputError, InputWarning
from .results import Results


class Scenario:
    """A network, its traffic, the policies to compare and the loads to sweep. It never changes.

    `source` is a TOML file, a built-in name, a dict with a file's keys, or another scenario. `set`
    overrides keys, as in `{"traffic.loads": [200, 250]}`. A topology may be a networkx graph,
    and a trace, a matrix or any other table may be a data frame.
    """

    def __init__(self, source: "ScenarioLike", set: Mapping[str, Any] | None = None) -> None:
        if not isinstance(set, Mapping | None):
            raise InputError(f"set: {set!r} is no dict, such as {{'run.seed': 2}}")
        settings = [f"{key}={_toml.value(item, key)}" for key, item in (set or {}).items()]
        if isinstance(source, Scenario):
            self._read(source._path, source._text, source._settings + settings)
        elif isinstance(source, Mapping):
            self._read(None, _toml.document(source), settings)
        elif isinstance(source, str | os.PathLike):
            self._read(os.fspath(source), "", settings)
        else:
            raise InputError(f"scenario: {source!r} is no path, built-in name or dict")
        for warning in self._native.warnings:
            warnings.warn(warning, InputWarning, stacklevel=2)

    def _read(self, path: str | None, text: str, settings: list[str]) -> None:
        self._native: _native.Scenario = (
            _native.Scenario.from_toml(text, settings)
            if path is None
            else _native.Scenario.load(path, settings)
        )
        self._path: str | None = os.path.abspath(path) if path and os.path.isfile(path) else path
        self._text: str = text
        self._settings: list[str] = settings

    @staticmethod
    def builtins() -> dict[str, str]:
        """The name of each built-in scenario, with a line on what it is."""
        return dict(_native.Scenario.builtins())

    @property
    def name(self) -> str:
        """The file's name without its extension."""
        return self._native.name

    @property
    def loads(self) -> list[float]:
        """The loads to sweep, in the scenario's unit."""
        return self._native.loads

    @property
    def policies(self) -> list[str]:
        """The names of its own policies."""
        return self._native.policies

    @property
    def resolved(self) -> str:
        """The scenario as TOML, with includes, settings and defaults filled in."""
        return self._native.resolved

    def simulation(
        self, load: float | None = None, replication: int = 0, *, restoration: bool = False
    ) -> _native.Simulation:
        """One replication to step yourself, with the requests that `run` gives it.

        `load` defaults to the scenario's first. Under `[vary]` or `[average]`, first choose one
        variant, as with `Scenario(scenario, set={"network.slots": 80})`.

        With `restoration`, a connection that a link failure hits comes back as a request that is
        `restoring`, unless it has a usable backup. Without, it is dropped.
        """
        load = self.loads[0] if load is None else load
        return self._native.simulation(load, replication, restoration)

    def run(
        self,
        policies: Mapping[str, Policy] | None = None,
        *,
        measures: Mapping[str, Measure] | None = None,
        out: FilePath | None = None,
        jobs: int | None = None,
        shard: tuple[int, int] | None = None,
        verify: bool = False,
        log: FilePath | None = None,
    ) -> Results:
        """Runs every policy at every load, on the same requests.

        It imports and runs the Python files that the scenario's policies name.

        Args:
            policies: Your own by name, beside the scenario's: functions `(request, network)` that
                give a choice, or classes whose instances do, one for each replication. One
                with the attribute `restoration = True` is asked again when a failure cuts a path.
            measures: Your own by name: functions `(request, network)` that give a number or None,
                or classes. Each is called before each measured request is decided, under every
                policy. The summary gains the mean of its values, with an interval.
            out: A result folder. What it holds is not computed again, unless a policy has changed.
                Your policies' first decisions are replayed to check that.
            jobs: How many cores to use. By default built-in policies use all, and yours run in
                this thread. With more than one, yours run in so many processes.
            shard: `(i, n)` runs only shard i, from 0, of n. `merge` joins the shards.
            verify: Checks every request of the exact policies against an oracle.
            log: A CSV file for every event in the first replication of each policy and load.
        """
        shard = _running.checked_shard(shard, out)
        run = self._run(policies, measures, out, jobs, verify, shard)
        return Results(run.complete(lambda study: study.run(shard), log=log))

    def capacity(
        self,
        blocking: float,
        policies: Mapping[str, Policy] | None = None,
        *,
        of: str = "blocking",
        measures: Mapping[str, Measure] | None = None,
        out: FilePath | None = None,
        jobs: int | None = None,
        verify: bool = False,
    ) -> list[Row]:
        """The load at which each policy has this blocking probability, as in `capacity.csv`.

        With `of`, it is the load at which that mean or share of the summary has this value, such as
        "bandwidth_blocking" or one of `measures`. The other arguments are those of `run`.
        """
        run = self._run(policies, measures, out, jobs, verify)
        return run.complete(lambda study: study.capacity(of, blocking), any_load=True)

    def _run(
        self,
        policies: Mapping[str, Policy] | None,
        measures: Mapping[str, Measure] | None,
        out: FilePath | None,
        jobs: int | None,
        verify: bool,
        shard: tuple[int, int] | None = None,
    ) -> _running.Run:
        jobs = _running.checked_jobs(jobs)
        code = Code(self, _running.checked_policies(policies), _running.checked_measures(measures))
        return _running.Run(code, out, jobs, verify, shard)

    def bound(self, blocking: float) -> list[Row]:
        """The cut-set bound on the load at this blocking probability, as in `eonsim bound`."""
        return self._native.bound(blocking)

    def __getstate__(self) -> tuple[str | None, str, list[str], str, str]:
        return self._path, self._text, self._settings, self._native.digest, self.resolved

    def __setstate__(self, state: tuple[str | None, str, list[str], str, str]) -> None:
        self._read(*state[:3])
        if (self._native.digest, self.resolved) != state[3:]:
            raise InputError(f"{self.name}: its files have changed since it was pickled")

    def __deepcopy__(self, memo: object) -> "Scenario":
        return self

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {self.policies} at {self.loads}>"


ScenarioLike: TypeAlias = Scenario | FilePath | Mapping[str, Any]
