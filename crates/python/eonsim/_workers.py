"""Processes that run whole replications of Python policies, or with Python measures."""

import contextlib
import multiprocessing
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Sequence
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from . import _spawning
from ._code import Code
from ._types import Task
from .errors import RunError

POLL_SECONDS = 0.05
# A forked process has the policy already, even one from a notebook. Only Linux forks safely.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


class WorkerTraceback(Exception):
    """Where in its process a policy's exception arose."""


class Workers:
    """A pool of processes, each of which runs one replication at a time."""

    def __init__(self, code: Code, count: int) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        self._all: list[tuple[BaseProcess, Connection]] = []
        self._idle: queue.SimpleQueue[tuple[BaseProcess, Connection]] = queue.SimpleQueue()
        forks = START_METHOD == "fork"
        work = code if forks else _spawning.pickled(code)
        try:
            for _ in range(count):
                ours, theirs = context.Pipe()
                inherited = [ours, *(pipe for _, pipe in self._all)] * forks
                arguments = (theirs, inherited, work)
                process = context.Process(target=_serve, args=arguments, daemon=True)
                with contextlib.nullcontext() if forks else _spawning.main_module_if_importable():
                    process.start()
                theirs.close()
                self._all.append((process, ours))
                self._idle.put((process, ours))
        except BaseException:
            self.close()
            raise

    def replicate(
        self, task: Task, measure_keys: dict[str, str], verify: bool, stop: threading.Event
    ) -> str | None:
        """The record of one replication, or None once `stop` is set."""
        process, pipe = worker = self._idle.get()
        try:
            pipe.send((task, measure_keys, verify))
            while not pipe.poll(POLL_SECONDS):
                if stop.is_set():
                    return None
            answer = pipe.recv()
        except (EOFError, OSError):
            process.join(1)
            raise RunError(
                f"policy {task.policy!r} at load {task.load:g}, replication {task.number}: "
                f"its process ended with status {process.exitcode}"
            ) from None
        finally:
            self._idle.put(worker)
        if isinstance(answer, str):
            return answer
        error, text = answer
        raise pickle.loads(error) from WorkerTraceback(f"\n{text}")

    def close(self) -> None:
        for _, pipe in self._all:
            pipe.close()
        for process, _ in self._all:
            # An idle one ends by itself, and flushes what its policy printed.
            process.join(POLL_SECONDS)
            process.kill()
            process.join()


def _serve(
    pipe: Connection,
    inherited: Sequence[Connection],
    work: Code | bytes,
) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The parent handles Ctrl-C, and closes the pipes.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for other in inherited:
        other.close()
    if torch := sys.modules.get("torch"):
        torch.set_num_threads(1)  # Its pool of threads does not survive a fork.
    try:
        while True:
            arguments = pipe.recv()
            answer: object
            try:
                code = work = pickle.loads(work) if isinstance(work, bytes) else work
                answer = code.replicate(*arguments)
            except BaseException as error:
                answer = _portable(error), traceback.format_exc()
            sys.stdout.flush()
            pipe.send(answer)
    except (EOFError, OSError):
        return


def _end_with_parent() -> None:
    """A parent that is killed cannot end its workers, and a busy one does not look at its pipe."""
    parent, parent_id = multiprocessing.parent_process(), os.getppid()
    assert parent
    # Another child of the parent can keep it seeming alive, but then this one is adopted.
    while parent.is_alive() and os.getppid() == parent_id:
        parent.join(0.2)
    os._exit(1)


def _portable(error: BaseException) -> bytes:
    """The exception's pickle. The parent may know its class by name, or have sent it by value."""
    for dump in (pickle.dumps, _spawning.by_value):
        with contextlib.suppress(Exception):
            pickle.loads(data := dump(error))
            return data
    return pickle.dumps(RunError(f"{type(error).__name__}: {error}"))
