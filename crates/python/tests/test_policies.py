import csv
import multiprocessing
import os
import threading
import traceback
from pathlib import Path

import eonsim
import pytest
from common import first_fit, rows, small


@pytest.mark.parametrize("jobs", [None, 2])
def test_first_fit_is_ksp(jobs):
    results = small().run({"mine": first_fit}, jobs=jobs)
    assert rows(results, "mine") == rows(results, "ksp")
    assert all(row["blocked"] > 0 for row in results.summary)
    assert [row["difference"] for row in results.differences] == [0, 0]
    assert not multiprocessing.active_children()


def test_spawned_workers_agree_and_need_a_policy_that_pickles(monkeypatch):
    monkeypatch.setattr(eonsim._workers, "START_METHOD", "spawn")
    results = small().run({"mine": first_fit}, jobs=2)
    assert rows(results, "mine") == rows(results, "ksp")
    lock = threading.Lock()
    with pytest.raises(eonsim.InputError, match="must pickle"):
        small().run({"mine": lambda request, network: lock and None}, jobs=2)


@pytest.mark.parametrize(
    "keys",
    [
        {"cost": "priced"},
        {"fit": "random"},
        {"routing": "ff-ksp", "k": 3, "cost": "hops"},
        {"protection": "dedicated"},
    ],
)
def test_following_a_built_in_policy_is_that_policy(keys):
    def by_name(request, network):
        assert network.ask(request, "own") == network.ask(request, "own")
        return network.ask(request, "own")

    def by_pairs(request, network):
        choice = network.ask(request, **keys)
        return choice and choice.paths

    scenario = small({"policies": [{"name": "own", **keys}]})
    results = scenario.run({"name": by_name, "pairs": by_pairs})
    for name in ("name", "pairs"):
        for ours, theirs in zip(rows(results, name), rows(results, "own"), strict=True):
            assert {key: ours[key] for key in ours if "search" not in key}.items() <= theirs.items()


def test_a_class_starts_afresh_in_each_replication():
    class Counting:
        def __init__(self):
            self.served = 0

        def __call__(self, request, network):
            assert request.id == self.served
            self.served += 1
            return first_fit(request, network)

    results = small().run({"mine": Counting})
    assert rows(results, "mine") == rows(results, "ksp")


@pytest.mark.parametrize("jobs", [None, 2])
def test_an_exception_arrives_with_its_traceback(jobs):
    def faulty(request, network):
        return {}["the missing key"] if request.id == 7 else None

    with pytest.raises(KeyError, match="the missing key") as raised:
        small().run({"mine": faulty}, jobs=jobs)
    assert "in faulty" in "".join(traceback.format_exception(raised.value))
    if hasattr(raised.value, "add_note"):
        assert 'policy "mine" at load' in raised.value.__notes__[0]
        assert "request 7 " in raised.value.__notes__[0]


def test_an_illegal_choice_ends_the_run():
    with pytest.raises(eonsim.ChoiceError):
        small().run({"mine": lambda request, network: (network.paths(request)[0], 0)})


def test_the_death_of_a_worker_is_reported():
    with pytest.raises(eonsim.RunError, match="ended with status 3"):
        small().run({"mine": lambda request, network: os._exit(3)}, jobs=2)


def test_workers_are_other_processes():
    def signing(request, network):
        if request.id == 0:
            Path(f"{os.getpid()}.pid").touch()

    small().run({"mine": signing}, jobs=2)
    signed = {int(path.stem) for path in Path().glob("*.pid")}
    assert len(signed) == 2 and os.getpid() not in signed


def test_a_policy_that_looks_ahead_leaves_no_trace_and_sees_another_future():
    real, foreseen = set(), set()

    def looking(request, network):
        real.add(request.time)
        fork = network.fork(seed=request.id)
        assert fork.next_request() == request
        fork.apply(None)
        foreseen.add(fork.next_request().time)
        return first_fit(request, network)

    results = small().run({"mine": looking})
    assert rows(results, "mine") == rows(results, "ksp")
    assert not real & foreseen


def test_the_log_has_a_python_policy_as_it_has_a_built_in_one():
    small().run({"mine": first_fit}, log="logs/events.csv")
    with open("logs/events.csv") as log:
        events = list(csv.DictReader(log))
    ksp, mine = (
        [{**event, "policy": "", "cause": ""} for event in events if event["policy"] == name]
        for name in ("ksp", "mine")
    )
    assert len(mine) > 1000 and mine == ksp
    with pytest.raises(ZeroDivisionError):
        small().run({"mine": lambda request, network: 1 / 0}, log="logs/events.csv")
    Path("notes.csv").write_text("mine")
    with pytest.raises(eonsim.InputError, match="not a log"):
        small().run(log="notes.csv")
    assert Path("notes.csv").read_text() == "mine"


@pytest.mark.parametrize("core_change", [False, True])
def test_first_fit_is_ksp_on_bands_and_cores(core_change):
    bands = [{"name": "C", "slots": 7}, {"name": "L", "slots": 5}]
    network = {"topology": "nsfnet", "bands": bands, "cores": 2, "core_change": core_change}
    scenario = small({"network": network})
    results = scenario.run({"mine": first_fit})
    assert rows(results, "mine") == rows(results, "ksp")
    assert {row["band"] for row in results.table("bands")} == {"C", "L"}
    simulation = scenario.simulation()
    network = simulation.network
    assert network.lanes == [("C", 0, 0, 7), ("C", 1, 7, 7), ("L", 0, 14, 5), ("L", 1, 19, 5)]
    path = network.paths(simulation.next_request())[0]
    simulation.apply((path, 14))
    assert network.connections[0].lightpaths[0].lanes == [2] * len(path)
