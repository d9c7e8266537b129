"""A policy is never given results that are not its own."""

import json
import os
import random
import sys
import zlib
from pathlib import Path

import eonsim
import numpy as np
import pytest
from common import SMALL, first_fit, rows, small
from test_stored_policies import fingerprint_of

pytestmark = pytest.mark.filterwarnings("ignore::eonsim.ReuseWarning")


def asking(request, network):
    return network.ask(request, "ksp")


def asking_late_in_a_fork(request, network):
    if not request.measured or request.id % 2:
        return first_fit(request, network)
    return network.fork(0).network.ask(request, "ksp")


def fit(request, network, k):
    for path in network.paths(request, k=k):
        if len(starts := network.starts(request, path)):
            return path, starts[0]
    return None


def by_environment(request, network):
    return fit(request, network, int(os.getenv("k".upper())))


def by_numpy(request, network):
    return fit(request, network, int(np.random.randint(1, 4)))


def by_random(request, network):
    return fit(request, network, random.randint(1, 3))


@pytest.mark.parametrize("out", [None, "out"])
@pytest.mark.parametrize("jobs", [None, 2])
@pytest.mark.parametrize("name", ["mine", "ksp"])
def test_each_variant_asks_its_own_policy(out, jobs, name):
    scenario = eonsim.Scenario({**SMALL, "vary": {"policies.ksp.k": [1, 5]}})
    expected = rows(scenario.run(), "ksp")
    assert expected[0]["blocked"] != expected[2]["blocked"]
    for _ in range(2):
        assert rows(scenario.run({name: asking}, out=out, jobs=jobs), name) == expected


@pytest.mark.parametrize("policy", [asking, asking_late_in_a_fork])
def test_a_change_to_the_asked_policy_counts(policy):
    for k in (1, 5, 4, 1):
        scenario = small({"policies.ksp.k": k})
        fresh = scenario.run({"mine": policy}).summary
        assert scenario.run({"mine": policy}, out="out").summary == fresh
        assert eonsim.load("out").summary == fresh


def test_variants_that_differ_only_in_names_are_told_apart():
    def from_a(request, network):
        return first_fit(request, network) if "a" in network.nodes else None

    links = [f"source,target,km\n{name},z,10\n" for name in "ab"]
    for name, text in zip("ab", links, strict=True):
        Path(f"{name}.csv").write_text(text)
    scenario = eonsim.Scenario({**SMALL, "vary": {"network.topology": ["a.csv", "b.csv"]}})
    found = rows(scenario.run({"mine": from_a}), "mine")
    assert [row["blocking"] == 1 for row in found] == [False, False, True, True]


def test_a_policy_that_was_not_asked_may_change():
    small().run({"mine": asking}, out="out")
    more = small({"policies": [*SMALL["policies"], {"cost": "hops"}]})
    with pytest.warns(eonsim.ReuseWarning, match="'mine' was not run in full"):
        more.run({"mine": asking}, out="out")


@pytest.mark.parametrize("policy", [by_environment, by_numpy, by_random])
def test_what_the_fingerprint_misses_is_found_by_replay(policy, monkeypatch):
    def run(k, out):
        monkeypatch.setenv("K", str(k))
        np.random.seed(k)
        random.seed(k)
        return small().run({"mine": policy}, out=out, jobs=1).summary

    first = run(1, "out")
    with pytest.warns(eonsim.ReuseWarning, match="computed again"):
        assert run(5, "out") == run(5, None) == eonsim.load("out").summary != first
    assert run(1, "out") == first


def test_a_generator_of_the_policy_is_set_back_after_a_replay():
    def drawing():
        generator = np.random.default_rng(1)
        return lambda request, network: fit(request, network, generator.integers(1, 4))

    first, again = (small().run({"mine": drawing()}, out="out", jobs=1).summary for _ in range(2))
    assert first == again


def test_a_name_in_text_is_followed(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    source = "import importlib, os\ndef policy(request, network): return os.getenv('K'), "
    source += "importlib.import_module('elsewhere').K"
    before = fingerprint_of(source, "K = 1")
    assert fingerprint_of(source, "K = 1") == before != fingerprint_of(source, "K = 22")
    monkeypatch.setenv("K", "3")
    assert fingerprint_of(source, "K = 1") != before


def test_reuse_is_said_and_costs_a_small_part(recwarn):
    calls = []

    def counted(request, network):
        calls.append(request.id)
        return first_fit(request, network)

    def run(**options):
        calls.clear()
        small({"run.measure.requests": 5000}).run({"mine": counted}, out="out", **options)
        return len(calls)

    in_full = run()
    assert not recwarn
    with pytest.warns(eonsim.ReuseWarning, match="not run in full"):
        assert 0 < run() < in_full / 4


@pytest.mark.filterwarnings("ignore:the capacity of")
def test_a_search_is_checked_too(monkeypatch):
    scenario = small({"run.precision": 1, "run.max_replications": 4})
    for k in "15":
        monkeypatch.setenv("K", k)
        fresh = scenario.capacity(0.2, {"mine": by_environment})
        assert scenario.capacity(0.2, {"mine": by_environment}, out="out") == fresh


def test_shares_that_decide_otherwise_are_not_joined(monkeypatch):
    monkeypatch.setenv("K", "1")
    small().run({"mine": by_environment}, out="out", shard=(0, 2))
    monkeypatch.setenv("K", "5")
    with pytest.warns(eonsim.InputWarning, match="earlier shards"):
        small().run({"mine": by_environment}, out="out", shard=(1, 2))
    with pytest.raises(eonsim.InputError, match="unfinished shards: 0/2"):
        eonsim.merge("out")
    small().run({"mine": by_environment}, out="out", shard=(0, 2))
    merged = eonsim.merge("out")
    assert rows(merged, "mine") == rows(merged, "ksp")


def test_shares_of_a_policy_that_never_repeats_are_joined():
    for index in range(2):
        small().run({"mine": by_random}, out="out", shard=(index, 2))
    assert [row["replications"] for row in rows(eonsim.merge("out"), "mine")] == [3, 3]


def as_stored_without_decisions(folder):
    for study in Path(folder).rglob("study.json"):
        study.write_text(study.read_text().replace('"python-', '"'))
    for journal in Path(folder).rglob("*.jsonl"):
        lines = []
        for line in journal.read_text().replace('"python-', '"').splitlines():
            record = json.loads(line)["replication"]
            record.pop("decisions", None)
            rest = f'","program":"0.1.0","replication":{json.dumps(record)}}}'
            lines.append(f'{{"crc32":"{zlib.crc32(rest.encode()):08x}{rest}\n')
        journal.write_text("".join(lines))


@pytest.mark.parametrize("name", ["mine", "ksp"])
def test_results_with_no_decisions_open_but_are_not_reused(name, recwarn):
    summary = small().run({name: first_fit}, out="out").summary
    as_stored_without_decisions("out")
    with pytest.warns(eonsim.InputWarning, match=f'"{name}" come from an earlier release'):
        assert eonsim.load("out").summary == summary
    assert small().run({name: first_fit}, out="out").summary == summary
    assert not any("not run in full" in str(warning.message) for warning in recwarn)


@pytest.mark.parametrize("name", ["mine", "ksp"])
def test_a_run_without_the_policy_says_that_it_leaves_the_tables(name):
    summary = small().run({name: first_fit}, out="out").summary
    with pytest.warns(eonsim.InputWarning, match=f'your own policy "{name}", which this run'):
        small().run(out="out")
    with pytest.warns(eonsim.ReuseWarning, match="not run in full"):
        assert small().run({name: first_fit}, out="out").summary == summary
