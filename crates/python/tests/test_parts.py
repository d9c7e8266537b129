"""Python policies that regenerate, split and groom decide exactly as the built-in ones do."""

import math

import eonsim
import gymnasium
import numpy as np
import pytest
from common import first_fit, rows, small
from eonsim import Part, Segment
from gymnasium.utils.env_checker import check_env

RATES = {
    "include": ["four-formats"],
    "network.guard_slots": 1,
    "traffic": {"loads": [30], "gbps": [40, 100]},
}


def beside_built_in(policy, keys, equipment):
    built_in = [{"name": "built-in", "routing": "ksp", "k": 5, **keys}]
    scenario = small({**RATES, "equipment": equipment, "policies": built_in})
    results = scenario.run({"mine": policy})
    assert rows(results, "mine") == rows(results, "built-in")
    assert results.summary[0]["blocked"] > 0
    return results.summary[0]


def longest_reach(request, network):
    def farthest(path, first):
        for end in range(len(path), first, -1):
            if end == len(path) or network.regenerators[path.nodes[end]] > 0:
                starts = network.segment_starts(request, path[first:end])
                if len(starts):
                    return Segment(path[first:end], starts[0]), end
        return None, None

    for path in network.paths(request, k=5):
        segments, first = [], 0
        while first is not None and first < len(path):
            segment, first = farthest(path, first)
            segments.append(segment)
        if first is not None:
            return Part(segments)
    return None


def reuse(request, network):
    for lightpath in network.lightpaths(request):
        return lightpath
    if min(network.transponders[[request.source, request.target]]) >= 1:
        for path in network.paths(request, k=5):
            starts = network.segment_starts(request, path, groomed=True)
            if len(starts):
                return Segment(path, starts[0], groomed=True)
    return None


def test_a_policy_regenerates_as_flr_does():
    row = beside_built_in(longest_reach, {"regeneration": "longest-reach"}, {"regenerators": 2})
    assert row["regenerators_per_connection"] > 0.05


def test_a_policy_rides_lightpaths_as_single_hop_grooming_does():
    equipment = {"lightpath_gbps": 100, "transponders": 4}
    row = beside_built_in(reuse, {"grooming": "single-hop"}, equipment)
    assert row["blocked_transponder"] > 0


def test_a_plain_policy_is_offered_no_slots_without_a_transponder():
    assert beside_built_in(first_fit, {}, {"transponders": 3})["blocked_transponder"] > 0


@pytest.mark.parametrize(
    "keys", [{"split": 3}, {"grooming": "multi-hop"}, {"regeneration": "narrowest"}]
)
def test_the_choice_of_a_built_in_policy_can_be_returned(keys):
    equipment = {"regenerators": 2, "lightpath_gbps": 100}
    row = beside_built_in(
        lambda request, network: network.ask(request, "built-in"), keys, equipment
    )
    assert row["lightpaths_per_connection"] > 1


@pytest.fixture
def line():
    """A request for 100 Gb/s from a to c, over the edges 0 and 2."""
    keys = {
        "include": ["four-formats"],
        "network": {"topology": "source,target,km\na,b,500\nb,c,500\n", "slots": 12},
        "traffic": {"trace": "arrival,holding,source,target,gbps\n0,9,a,c,100\n1,9,c,a,100\n"},
        "equipment": {"conversion": ["b"], "transponders": {"a": 3}},
    }
    simulation = eonsim.Scenario(keys).simulation()
    return simulation, simulation.next_request()


def test_parts_have_their_own_sizes_formats_and_slots(line):
    simulation, request = line
    network = simulation.network
    assert list(network.converters) == [False, True, False]
    assert list(network.transponders) == [3, math.inf, math.inf]
    assert network.segment_width(request, Segment([0, 2], 0, format="QPSK"), size=30) == (2, 50)
    assert network.segment_width(request, Segment([0, 2], 0, format="16QAM")) is None
    converted = Part([Segment([0], 0), Segment([2], 5, converted=True)], size=70)
    choice = network.choice([converted, Part([Segment([0, 2], 8, slots=4)], size=30)])
    with pytest.raises(eonsim.ChoiceError, match="parts or segments"):
        _path, _start = choice
    simulation.apply(choice)
    held = network.connections[0].lightpaths
    assert [(it.part, it.size, it.start, it.slots, it.format, it.starts_at) for it in held] == [
        (0, 70, 0, 2, "8QAM", "transponder"),
        (0, 70, 5, 2, "8QAM", "converter"),
        (1, 30, 8, 4, "8QAM", "transponder"),
    ]
    assert network.transponders[0] == 1


def test_a_chain_of_groomed_lightpaths_is_ridden_backwards(line):
    simulation, _ = line
    simulation.apply(Part([Segment([edge], 0, slots=4, groomed=True) for edge in (0, 2)]))
    request, network = simulation.next_request(), simulation.network
    first, second = network.lightpaths()
    assert (first.capacity, first.spare, first.two_way) == (200, 100, True)
    assert network.lightpaths(request) == []
    simulation.apply(Part([second, first]))
    assert [it.path.edges for it in network.connections[1].lightpaths] == [[3], [1]]
    assert [it.spare for it in network.lightpaths()] == [0, 0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Part([Segment([0], 0), Segment([2], 0)]), "no free regenerator"),
        (lambda: Part([Segment([0, 2], 0)], size=60), "add up"),
        (lambda: Part([]), "one or more"),
        (lambda: Part([([0, 2], 0)]), "one or more"),
        (lambda: Segment([0, 99], 0), "no path"),
        (lambda: Segment([0, 2], -1), "outside the band"),
        (lambda: Segment([0, 2], 0, format="64QAM"), "none of the formats"),
        (lambda: Segment([0, 2], 0, slots=1), "wide enough"),
    ],
)
def test_an_illegal_part_changes_nothing(line, make, message):
    simulation, _ = line
    with pytest.raises(eonsim.ChoiceError, match=message):
        simulation.apply(make())
    assert simulation.network.free.all() and simulation.network.transponders[0] == 3


def crowded_reuse():
    settings = {"network.slots": 4, "traffic.loads": [500], "run.replications": 2}
    return eonsim.Scenario("reuse-nsfnet", set=settings)


def test_the_reuse_environment_follows_gymnasium_and_counts_what_it_accepts():
    env = gymnasium.make("eonsim/LightpathReuse-v0", scenario=crowded_reuse()).unwrapped
    check_env(env, skip_render_check=True)
    observation, _ = env.reset(seed=1)
    rewards, rides, is_over = [], 0, False
    while not is_over:
        action = env.action_masks().argmax()
        rides += np.append(observation["spare"], 0)[action] > 0
        observation, reward, is_over, _, info = env.step(action)
        rewards.append(reward)
    assert len(rewards) == 500 and 0 < rides < info["accepted"] == rewards.count(1) < 500
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)


def test_the_first_action_that_fits_is_the_benchmarks_ksp_ff():
    env = eonsim.envs.LightpathReuseEnv(crowded_reuse())
    results = crowded_reuse().run({"agent": env.as_policy(lambda _, mask: mask.argmax())})
    assert rows(results, "agent") == rows(results, "KSP-FF by hops")
