"""Workers, and what an interruption leaves."""

import subprocess
import sys
from pathlib import Path

import eonsim
import pytest
from common import SMALL, small

NOTEBOOK = f"""
import functools, eonsim
eonsim._workers.START_METHOD = "spawn"

class Mistake(Exception):
    pass

@functools.cache
def paths(depth):
    return paths(depth - 1) + 1 if depth else 0

class Mine:
    def __call__(self, request, network):
        for path in network.paths(request, k=paths(5)):
            if len(starts := network.starts(request, path)):
                return path, starts[0]

def faulty(request, network):
    raise Mistake

scenario = eonsim.Scenario({SMALL!r})
results = scenario.run({{"mine": Mine, "other": lambda *given: Mine()(*given)}}, jobs=2)
print({{row["difference"] for row in results.differences}})
try:
    scenario.run({{"mine": faulty}}, jobs=2)
except Mistake:
    print("caught")
"""


@pytest.mark.parametrize(
    "arguments",
    [["-c", NOTEBOOK], ["-"], ["bare.py"], ["guarded.py"]],
    ids=["command", "input", "bare", "guarded"],
)
def test_spawned_workers_run_what_the_main_module_defines(arguments):
    Path("bare.py").write_text(NOTEBOOK)
    Path("guarded.py").write_text('if __name__ == "__main__":' + NOTEBOOK.replace("\n", "\n    "))
    command = [sys.executable, *arguments]
    ran = subprocess.run(command, input=NOTEBOOK, capture_output=True, text=True, timeout=120)
    assert ran.stdout == "{0.0}\ncaught\n", ran.stderr


@pytest.mark.parametrize("method", ["fork", "spawn"] if sys.platform == "linux" else ["spawn"])
def test_busy_workers_end_with_a_killed_parent(method):
    script = f"""
import os, time, eonsim
eonsim._workers.START_METHOD = {method!r}
def stuck(request, network):
    os.write(1, b"running\\n")
    began = time.monotonic()
    while time.monotonic() < began + 100:
        pass
    os.write(1, b"outlived\\n")
    os._exit(1)
eonsim.Scenario({SMALL!r}).run({{"ksp": stuck}}, jobs=2)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        assert [parent.stdout.readline() for _ in range(2)] == [b"running\n"] * 2
        parent.kill()
        # The pipe closes only once every worker has gone.
        assert parent.stdout.read() == b""


@pytest.mark.parametrize("exception", [KeyboardInterrupt, ZeroDivisionError])
def test_the_earlier_log_survives(exception):
    def interrupted(request, network):
        raise exception

    small().run(log="log.csv")
    earlier = Path("log.csv").read_bytes()
    with pytest.raises(exception):
        small({"run.seed": 2}).run({"mine": interrupted}, log="log.csv")
    assert [path.read_bytes() for path in Path().iterdir()] == [earlier]


def test_the_log_takes_no_name_of_the_folders():
    with pytest.raises(eonsim.InputError, match="belongs to a result folder"):
        small().run(out="out", log="out/summary.csv")
