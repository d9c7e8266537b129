"""A folder reuses a policy's replications exactly when the policy is unchanged."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import eonsim
import pytest
from common import first_fit, small
from eonsim._fingerprint import Opaque, fingerprint

SOURCE = """
import dataclasses, enum, functools, os, re
import numpy as np
import eonsim

LIMIT = 11
TABLE = {"weights": np.array([12.0]), "names": {"a", "b", "13"}, "pattern": re.compile("14")}
SCENARIO = eonsim.Scenario("euro28", set={"run.seed": 15})
UNUSED = 98

class Kind(enum.Enum):
    ONE = 16

@dataclasses.dataclass
class Base:
    bias: int
    @property
    def scale(self):
        return 17

class Scorer(Base):
    def score(self):
        return 18

@functools.lru_cache
def helper(depth):
    return helper(depth - 1) if depth else 19

scorer = Scorer(20)

def make(kept):
    def policy(request, network, default=21, *, keyword=22, bound=None):
        import elsewhere
        inner = [LIMIT + 23 for _ in TABLE]
        return inner, helper(1), scorer.score(), kept, Kind.ONE, SCENARIO, np.sqrt(elsewhere.k())
    return policy

policy = functools.partial(make(24), bound=25)
"""


def fingerprint_of(source, elsewhere="def k(): return 1"):
    Path("elsewhere.py").write_text(elsewhere)
    sys.modules.pop("elsewhere", None)
    scope = {"__name__": "__main__"}
    exec(source, scope)
    return fingerprint(scope["policy"])


@pytest.fixture(autouse=True)
def importable(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)


def test_every_edit_counts_but_comments_and_what_is_unused():
    original = fingerprint_of(SOURCE)
    for number in range(11, 26):
        assert SOURCE.count(str(number)) == 1
        assert fingerprint_of(SOURCE.replace(str(number), "99")) != original, number
    assert fingerprint_of(SOURCE.replace("LIMIT + ", "LIMIT - ")) != original
    assert fingerprint_of(SOURCE.replace("np.sqrt", "np.exp")) != original
    assert fingerprint_of(SOURCE, "def k(): return 2") != original
    assert fingerprint_of("# A comment.\n\n" + SOURCE.replace("98", "99")) == original


def test_processes_agree():
    Path("elsewhere.py").write_text("def k(): return 1")
    Path("job.py").write_text(SOURCE + "print(eonsim._fingerprint.fingerprint(policy))")
    printed = {
        subprocess.check_output(
            [sys.executable, "job.py"], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(printed) == 1


def test_the_environment_counts_where_it_is_read(monkeypatch):
    source = "import os\ndef policy(request, network): return os.environ['K']"
    before = fingerprint_of(source)
    monkeypatch.setenv("K", "3")
    assert fingerprint_of(source) != before
    with pytest.raises(Opaque, match="open"):
        fingerprint_of("def policy(request, network): return open('k').read()")


def test_a_folder_reuses_only_an_unchanged_function(capsys):
    def up_to(limit):
        def policy(request, network):
            if request.id == 0:
                print("computed")
            return first_fit(request, network) if request.size <= limit else None

        return policy

    def run(limit):
        summary = small().run({"mine": up_to(limit)}, out="out").summary
        return summary, capsys.readouterr().out.count("computed")

    first, computed = run(4)
    assert (computed, run(4)) == (6, (first, 0))
    edited, computed = run(2)
    assert computed == 6 and edited != first
    assert eonsim.load("out").summary == edited


def test_shares_of_an_edited_function_are_not_joined():
    small().run({"mine": first_fit}, out="out", shard=(0, 2))
    with pytest.warns(eonsim.InputWarning, match="earlier shards"):
        small().run({"mine": lambda request, network: None}, out="out", shard=(1, 2))
    with pytest.raises(eonsim.InputError, match="unfinished shards: 0/2"):
        eonsim.merge("out")


def test_what_cannot_be_seen_into_is_never_reused():
    lock, calls = threading.Lock(), []

    def policy(request, network):
        with lock:
            calls.append(request.id)

    for _ in range(2):
        calls.clear()
        with pytest.warns(eonsim.InputWarning, match="never reused"):
            small().run({"mine": policy}, out="out")
        assert calls.count(0) == 6
    with pytest.raises(eonsim.InputError, match="shards"):
        small().run({"mine": policy}, out="shared", shard=(0, 2))
