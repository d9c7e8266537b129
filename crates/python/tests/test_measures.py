"""The user's own measures: `network.record`, and functions that watch any policy."""

import json
import math
import os
from pathlib import Path

import eonsim
import numpy as np
import pytest
from common import FAILURES, first_fit, small

pytestmark = pytest.mark.filterwarnings("ignore::eonsim.ReuseWarning")
POLICIES = [
    {"name": "ksp", "routing": "ksp", "k": 5},
    {"name": "random", "fit": "random", "restoration": True},
    {"cost": "priced"},
]


def live(request, network):
    return len(network.connections)


def size(request, network):
    return request.size


def records(folder):
    files = Path(folder).rglob("*.jsonl")
    return [json.loads(it)["replication"] for path in files for it in path.read_text().splitlines()]


def column(results, name):
    return [row[name] for row in results.summary]


def test_both_kinds_give_the_mean_over_the_measured_requests():
    def recording(request, network):
        network.record("recorded", live(request, network))
        network.record("never", None)
        return first_fit(request, network)

    scenario, values = small({"traffic.loads": [30]}), []
    for number in range(3):
        simulation, own = scenario.simulation(30, number), []
        while request := simulation.next_request():
            own += [live(request, simulation.network)] * request.measured
            simulation.apply(recording(request, simulation.network))
        assert simulation.summary()["recorded"] == pytest.approx(np.mean(own))
        values += own
    ksp, mine = scenario.run({"mine": recording}, measures={"live": live}).summary
    assert len(values) == mine["requests"] and ksp["recorded"] is None and not mine.get("never")
    assert ksp["live"] == mine["live"] == mine["recorded"] == pytest.approx(np.mean(values))
    assert mine["live_low"] < mine["live"] < mine["live_high"]


@pytest.mark.filterwarnings("ignore:.*too few to estimate")
def test_a_measure_changes_no_count_and_no_key():
    def prying(request, network):
        network.search(request)
        network.ask(request, cost="priced")
        fork = network.fork(1)
        fork.apply(None)
        network.free[:] = False
        return None if request.id % 2 else math.nan

    scenario = small({**FAILURES, "policies": POLICIES, "traffic.loads": [50]})
    plain = scenario.run({"mine": first_fit}, out="plain")
    watched = scenario.run({"mine": first_fit}, measures={"prying": prying}, out="watched")
    for ours, theirs in zip(watched.summary, plain.summary, strict=True):
        assert ours["prying"] is None and {key: ours[key] for key in theirs} == theirs
    assert {it["policy"] for it in records("plain")} == {it["policy"] for it in records("watched")}


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_and_shards_agree_under_vary_and_average(method, monkeypatch):
    if method == "fork" and not hasattr(os, "fork"):
        pytest.skip("this system cannot fork")
    monkeypatch.setattr(eonsim._workers, "START_METHOD", method)
    settings = {"vary": {"policies.ksp.k": [1, 3]}, "average": {"run.seed": [1, 2]}}
    scenario = small({**settings, "traffic.loads": [30], "run.replications": 2})
    policies, measures = {"mine": first_fit}, {"live": live}
    whole = scenario.run(policies, measures=measures)
    assert len(set(column(whole, "live"))) == 3
    for index in range(2):
        scenario.run(policies, measures=measures, out="out", shard=(index, 2), jobs=2)
    assert eonsim.merge("out").summary == whole.summary


def test_adding_a_measure_loses_nothing():
    scenario, both = small(), {"live": live, "size": size}
    scenario.run(measures={"live": live}, out="out")
    scenario.run(measures={"size": size}, out="out")
    assert len(records("out")) == 12
    with pytest.warns(eonsim.ReuseWarning, match="measure '(live|size)' was not run in full"):
        assert scenario.run(measures=both, out="out").summary == scenario.run(measures=both).summary
    assert scenario.run(out="out").summary == scenario.run().summary
    assert len(records("out")) == 12


def test_a_changed_measure_is_never_given_stale_values(monkeypatch):
    scenario, name = small(), "EONSIM_TEST_VALUE"
    for value in (1, 2):
        results = scenario.run(measures={"m": lambda r, n, value=value: value}, out="out")
        assert set(column(results, "m")) == {value}
    # The fingerprint cannot see what a computed name gives.
    hidden = {"m": lambda request, network: float(os.getenv(name))}
    for value in (3, 4, 3):
        monkeypatch.setenv(name, str(value))
        assert set(column(scenario.run(measures=hidden, out="out"), "m")) == {value}
    assert len(records("out")) == 4 * 6


def test_a_class_starts_afresh_in_each_replication():
    class Counter:
        count = 0

        def __call__(self, request, network):
            self.count += 1
            return self.count

    assert set(column(small().run(measures={"n": Counter}), "n")) == {250.5}


@pytest.mark.parametrize(
    ("measures", "message"),
    [
        ({"blocking": live}, "already have a column"),
        ({"m": 3}, "give a dict of names and functions"),
        ({"m": lambda request, network: "many"}, "which is no number"),
        ({"m": lambda request, network: math.inf}, "not from -1e100"),
        ({"m": lambda request, network: network.record("x", 1)}, "only a policy records"),
        ({"m": lambda request, network: network.ask(request, "ksp")}, "a measure gives keys"),
    ],
)
def test_bad_measures_are_refused(measures, message):
    with pytest.raises(eonsim.InputError, match=message):
        small().run(measures=measures)


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_exception_of_a_measure_reaches_the_caller(jobs):
    with pytest.raises(ZeroDivisionError):
        small().run(measures={"m": lambda request, network: 1 / 0}, jobs=jobs)


def test_capacity_of_an_own_measure_obeys_littles_law():
    scenario = small({"network.slots": 64, "traffic.loads": [8], "traffic.slots": 1})
    (row,) = scenario.capacity(10, of="live", measures={"live": live}, out="out")
    # Nothing is blocked, so the mean number of connections is the load.
    assert row["load"] == pytest.approx(10, rel=0.03)


def test_results_have_the_tables_that_were_asked_for():
    results = small({"run.tables": ["pairs", "links", "replications"]}).run(measures={"size": size})
    assert sum(row["blocked"] for row in results.table("pairs")) == sum(column(results, "blocked"))
    assert {"link", "utilization"} <= results.table("links")[0].keys()
    assert [1 < row["size"] < 4 for row in results.table("replications")] == [True] * 6


def test_requests_and_paths_print_the_same_names():
    simulation = small({"network.topology": "euro28"}).simulation()
    request = simulation.next_request()
    source, target = (simulation.network.nodes[it] for it in (request.source, request.target))
    path = repr(simulation.network.paths(request)[0])
    assert f'source="{source}", target="{target}"' in repr(request)
    assert path.startswith(f"<Path {source} >") and f"> {target}," in path
