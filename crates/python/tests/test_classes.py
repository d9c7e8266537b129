import pickle
from pathlib import Path

import eonsim
import gymnasium
import pytest


@pytest.fixture
def scenario():
    Path("link.csv").write_text("source,target,km\na,b,100\n")
    classes = [
        {"name": "bronze", "slots": 1},
        {"name": "gold", "slots": 1, "share": 0.3, "priority": 2, "max_km": 500},
    ]
    profile = {"period": 4, "levels": [1, 3]}
    return eonsim.Scenario(
        {
            "network": {"topology": "link.csv", "slots": 4},
            "traffic": {"loads": [5], "classes": classes, "profile": profile},
            "policies": [{"name": "built-in", "preemption": True}],
            "run": {"replications": 2, "measure": {"requests": 500}},
        }
    )


def preempt_the_lowest(request, network):
    if place := network.search(request):
        return place
    lower = [live for live in network.connections if live.request.priority < request.priority]
    if not lower:
        return None
    start, victim = min((live.lightpaths[0].start, live.id) for live in lower)
    return network.choice((network.paths(request)[0], start), preempt=[victim])


def test_a_python_policy_preempts_as_the_built_in_one_does(scenario):
    def ask(request, network):
        return network.ask(request, "built-in")

    results = scenario.run({"mine": preempt_the_lowest, "ask": ask})
    rows = [(row["class"], row["blocked"], row["preempted"]) for row in results.table("classes")]
    assert rows[:2] == rows[2:4] == rows[4:]
    assert rows[0][2] > 0 and rows[1][2] == 0
    assert "bronze" in str(results)
    results.plot("day.svg", x="time", series="class")
    assert "mine, gold" in Path("day.svg").read_text("utf-8")


def test_a_request_shows_its_class_and_may_not_preempt_its_equal(scenario):
    simulation = scenario.simulation()
    first = simulation.next_request()
    simulation.apply(simulation.network.search(first))
    seen = set()
    while len(seen) < 2:
        request = simulation.next_request()
        seen.add((request.traffic_class, request.priority, request.max_km, request.protection))
        simulation.apply(None)
    assert seen == {("bronze", 0, None, None), ("gold", 2, 500, None)}
    network = simulation.network
    while True:
        request = simulation.next_request()
        if request.priority == 0 and network.connections:
            break
        simulation.apply(network.search(request))
    with pytest.raises(eonsim.ChoiceError, match="priority is not lower"):
        network.choice(network.search(request), preempt=[network.connections[0].id])


def test_the_environments_show_the_class(scenario):
    general, deep = (
        gymnasium.make(f"eonsim/{name}-v0", scenario=scenario) for name in ("RSA", "DeepRMSA")
    )
    general.reset(seed=1)
    deep.reset(seed=1)
    general, gold = pickle.loads(pickle.dumps(general)), 0
    for _ in range(900):
        parts, flat = general.step(0)[0], deep.step(0)[0]
        assert general.observation_space.contains(parts)
        assert list(parts["class"]) == list(flat[-2:]) and sum(flat[-2:]) == 1
        gold += flat[-1]
    assert 210 < gold < 330
