"""Runs the Python code of a scenario or a result folder for the command line."""

import contextlib
import json
import sys
import tempfile
from typing import Any

from . import _native
from ._code import Code
from ._policy_files import write_modules
from ._running import Run
from ._types import FilePath, Listing, Task
from ._workers import WorkerTraceback
from .errors import RunError


class _Scenario:
    """A scenario as the command line reads it. Without `settings`, `path` is a result folder."""

    def __init__(self, path: str, settings: list[str] | None) -> None:
        self._arguments, listings = (path, settings), "[]"
        if settings is None:
            self._native, listings = _native.Scenario.stored(path)
        else:
            self._native = _native.Scenario.load(path, settings)
        self.listings = [Listing(**it) for it in json.loads(listings)]

    def __reduce__(self) -> tuple[Any, ...]:
        return _Scenario, self._arguments


class _CommandRun(Run):
    """The command has the calling thread, so all Python code runs in worker processes."""

    def notify(self, text: str, category: type[Warning]) -> None:
        print(f"warning: {text}", file=sys.stderr)

    def replicate(self, name: str, variant: int, load: float, number: int) -> str | None:
        try:
            return self._in_worker(Task(name, variant, load, number))
        except BaseException as error:
            if isinstance(error.__cause__, WorkerTraceback):
                raise RunError(f"the Python code failed:{error.__cause__}".rstrip()) from None
            raise


class Interpreter(contextlib.ExitStack):
    """Its exit ends the processes that it has started."""

    def study(
        self,
        path: str,
        settings: list[str] | None,
        out: FilePath | None,
        jobs: int,
        shard: tuple[int, int] | None,
        verify: bool,
    ) -> _native.Study:
        """With no `jobs`, only the plan of the study is needed."""
        scenario, kept = _Scenario(path, settings), None
        if settings is None:
            kept = scenario.listings, self.enter_context(tempfile.TemporaryDirectory())
            write_modules(*kept)
        run = _CommandRun(Code(scenario, {}, {}, kept), out, jobs or None, verify, shard)
        self.callback(run.close)
        study = run.study(processes=jobs)
        # What a shard finds stored is mostly the work of the other shards.
        if not verify and not shard:
            run.tell_of_reuse(any_load=True)
        return study
