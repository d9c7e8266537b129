import copy
import csv
import itertools
import pickle
from bisect import bisect
from pathlib import Path

import eonsim
import gymnasium
import numpy as np
import pytest
from common import ACTUAL_LOADING, FAILURES, FULL_LOADING, SMALL, lanes, rows, shared, small
from eonsim.envs import OPTICAL_RL_GYM
from gymnasium.utils.env_checker import check_env, data_equivalence

DEEP, GENERAL = "eonsim/DeepRMSA-v0", "eonsim/RSA-v0"
both = pytest.mark.parametrize("name", [DEEP, GENERAL])


def first_allowed(observation, mask):
    return mask.argmax()


def on_trace(lines):
    Path("trace.csv").write_text("\n".join(lines))
    return {**OPTICAL_RL_GYM, "traffic": {"trace": "trace.csv"}}


@both
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("options", [{}, {"warmup": 200, "carry_on": True, "k": 2}])
def test_gymnasium_accepts_it(name, options):
    check_env(gymnasium.make(name, **options).unwrapped)


def test_shared_episode_of_optical_rl_gym_replays():
    lines = shared("reference/deeprmsa-episode.csv").read_text().splitlines()
    env = gymnasium.make(DEEP, scenario=on_trace(",".join(it.split(",")[:5]) for it in lines), j=2)
    observation, _ = env.reset()
    for row in csv.DictReader(lines):
        assert [float(f"{it:.4g}") for it in observation] == [
            *map(float, row["observation"].split())
        ]
        observation, reward, terminated, _, _ = env.step(int(row["action"]))
        assert reward == int(row["reward"])
    assert terminated


def runs_of(slots, network):
    """The stretches of consecutive slots within one lane."""
    firsts = [first for _, _, first, _ in network.lanes]
    groups = itertools.groupby(enumerate(slots), lambda it: (it[1] - it[0], bisect(firsts, it[1])))
    return [[slot for _, slot in run] for _, run in groups]


def plain_deep_rmsa(request, network, k, j):
    """The observation and the meaning of each action, from the manual's words."""
    ends = np.zeros((2, len(network.nodes)))
    ends[[0, 1], sorted([request.source, request.target])] = 1
    table, starts, slots = np.full((k, 2 * j + 3), -1.0), {}, network.slots
    for at, path in enumerate(network.paths(request, k, ties="networkx")):
        free, needed = network.free[path].all(axis=0), network.slots_needed(request, path)
        runs = runs_of(np.flatnonzero(free), network)
        for b, run in enumerate([run for run in runs if needed and len(run) >= needed][:j]):
            table[at, 2 * b : 2 * b + 2] = 2 * run[0] / slots - 1, (len(run) - 8) / 8
            starts[at * j + b] = path, run[0]
        table[at, -3:-1] = (needed - 5.5) / 3.5 if needed else -1, 2 * free.sum() / slots - 1
        if runs:
            table[at, -1] = (np.mean([len(run) for run in runs]) - 4) / 4
    return np.concatenate([[request.size / 100], ends.ravel(), table.ravel()]), starts


def follow(env, restate):
    """Takes random actions, and compares each step with `restate`."""
    rng, rewards = np.random.default_rng(1), set()
    observation, _ = env.reset(seed=1)
    for _ in range(150):
        before = env.fork(0)
        request = before.next_request()
        meanings = restate(observation, request, before.network)
        allowed = np.flatnonzero(env.action_masks())
        assert allowed.tolist() == [*meanings, env.action_space.n - 1]
        action = rng.choice(allowed) if rng.random() < 0.8 else rng.integers(env.action_space.n)
        observation, reward, *_ = env.step(action)
        assert reward == (1 if action in meanings else -1)
        for connection in env.fork(0).network.connections[-1:]:
            if connection.id == request.id:
                (held,) = connection.lightpaths
                path, start = meanings[action]
                _, core, _, slots = before.network.lanes[held.lanes[0]]
                changes_cores = "core_change = true" in env.scenario.resolved
                assert (held.path, held.start) == (path, start + core * slots * changes_cores)
        rewards.add(reward)
    assert rewards == {1, -1}


@pytest.mark.filterwarnings("ignore::eonsim.InputWarning")
@pytest.mark.parametrize(
    "settings",
    [
        *({"network.slots": slots} for slots in (40, 100, 127, 128)),
        {"network.slots": 127, "traffic.gbps": [25, 250, 800, 1000, 1600]},
        {"network.slots": 150, "modulation.formats": [{"bits": 1, "reach_km": 4000}]},
        {**lanes(), "traffic.loads": [40]},
        FAILURES,
    ],
)
def test_deep_rmsa_is_as_the_manual_says(settings):
    def restate(observation, request, network):
        expected, meanings = plain_deep_rmsa(request, network, k=4, j=3)
        np.testing.assert_allclose(observation, expected, atol=1e-12)
        return meanings

    scenario = eonsim.Scenario(OPTICAL_RL_GYM, set=settings)
    follow(gymnasium.make(DEEP, scenario=scenario, k=4, j=3, warmup=500).unwrapped, restate)


FEATURES = [
    lanes(),
    lanes(core_change=True),
    {**FULL_LOADING, **lanes(), **FAILURES},
    ACTUAL_LOADING,
    {**ACTUAL_LOADING, **lanes(core_change=True), **FAILURES},
]


@pytest.mark.parametrize("settings", FEATURES)
def test_deep_rmsa_offers_the_runs_of_starts_within_each_lane(settings):
    def restate(observation, request, network):
        meanings, by_path = {}, observation[-3 * 11 :].reshape(3, 11)
        for at, path in enumerate(network.paths(request, 3, ties="networkx")):
            for b, run in enumerate(runs_of(network.starts(request, path), network)[:4]):
                assert by_path[at, 2 * b] == pytest.approx(2 * run[0] / network.slots - 1)
                meanings[at * 4 + b] = path, run[0]
        return meanings

    follow(gymnasium.make(DEEP, scenario=small(settings), k=3, j=4, warmup=100).unwrapped, restate)


def test_each_band_has_its_own_width_in_runs_and_prices():
    formats = [{"bits": 1, "reach_km": 1e5}, {"bits": 4, "reach_km": {"C": 1e5, "L": 1}}]
    settings = {**lanes(), "traffic.gbps": [100], "modulation.formats": formats}
    scenario = eonsim.Scenario(OPTICAL_RL_GYM, set=settings)
    env = gymnasium.make(DEEP, scenario=scenario, k=1, j=4, slot_price=1).unwrapped
    observation, _ = env.reset(seed=1)
    assert (observation[-10:-3:2] * 8 + 8).tolist() == [14, 14, 10, 10]
    assert observation[-3] == (2 - 5.5) / 3.5 and observation[-1] == (12 - 4) / 4
    before = env.fork(0)
    (path,) = before.network.paths(before.next_request(), 1, ties="networkx")
    assert env.step(2)[1] == 1 - 8 * len(path)


@pytest.mark.parametrize("settings", [None, *FEATURES])
def test_the_general_environment_shows_the_network(settings):
    def restate(observation, request, network):
        paths = network.paths(request, 3, cost="hops")
        assert (observation["free"] == network.free).all()
        assert (network.edges == observation["edge_index"].T).all()
        assert (observation["km"] == network.km).all()
        assert np.argwhere(observation["ends"].T).tolist() == [
            [0, request.source],
            [1, request.target],
        ]
        assert observation["size"] == request.size
        for path, marks, needed in zip(
            paths, observation["paths"], observation["slots_needed"], strict=True
        ):
            assert np.flatnonzero(marks).tolist() == sorted(path)
            assert needed == (network.slots_needed(request, path) or 0)
        return {
            at * network.slots + start: (path, start)
            for at, path in enumerate(paths)
            for start in network.starts(request, path)
        }

    options = {"scenario": settings and small(settings), "k": 3, "cost": "hops", "warmup": 300}
    follow(gymnasium.make(GENERAL, **options).unwrapped, restate)


def cuts(scenario, seed):
    """The links that are down at each step of an episode."""
    env, down = gymnasium.make(DEEP, scenario=scenario).unwrapped, []
    env.reset(seed=seed)
    for _ in range(30):
        network = env.fork(0).network
        down.append(frozenset(network.links[network.down].tolist()))
        env.step(env.action_masks().argmax())
    return down


def test_each_episode_has_the_listed_failures_or_random_ones_of_its_own():
    Path("cuts.csv").write_text("time,event,link\n0.3,fail,4\n0.6,repair,4\n")
    listed = small({"failures.events": "cuts.csv"})
    for seed in (1, 2):
        assert [down for down, _ in itertools.groupby(cuts(listed, seed))] == [set(), {4}, set()]
    trace = on_trace(["arrival,holding,source,target,gbps", *(f"{i},9,1,2,50" for i in range(40))])
    random = eonsim.Scenario(trace, set=FAILURES)
    assert cuts(random, 1) == cuts(random, 1) != cuts(random, 2)


@both
@pytest.mark.parametrize("carry_on", [False, True])
def test_the_vector_form_is_so_many_single_ones(name, carry_on):
    options = {"scenario": SMALL, "episode_length": 7, "warmup": 60, "carry_on": carry_on}
    native = gymnasium.make_vec(name, 3, **options)
    plain = gymnasium.make_vec(name, 3, vectorization_mode="sync", **options)
    assert type(native).__module__.startswith("eonsim")
    assert data_equivalence(native.reset(seed=5), plain.reset(seed=5), exact=True)
    native.action_space.seed(1)
    for _ in range(30):
        assert (native.action_masks() == plain.call("action_masks")).all()
        actions = native.action_space.sample()
        (*ours, info), (*theirs, their_info) = native.step(actions), plain.step(actions)
        assert data_equivalence(ours, theirs, exact=True) and data_equivalence(info, their_info)
        assert ours[0] in native.observation_space


def test_episodes_start_empty_warm_or_where_the_last_ended():
    def states(**options):
        env = gymnasium.make(GENERAL, episode_length=50, **options).unwrapped
        start, _ = env.reset(seed=1)
        steps = [env.step(env.action_masks().argmax()) for _ in range(50)]
        assert [step[3] for step in steps] == [False] * 49 + [True]
        assert steps[-1][4] == {"blocking": sum(step[1] < 0 for step in steps) / 50}
        return start["free"], steps[-1][0]["free"], env.reset()[0]["free"]

    start, end, again = states()
    assert start.all() and not end.all() and again.all()
    assert (states(warmup=50)[0] == end).all()
    assert (states(carry_on=True)[2] == end).all()


def test_episodes_take_several_warm_ups_in_turn():
    env = gymnasium.make(GENERAL, warmup=[0, 30, 7]).unwrapped
    firsts = []
    for seed in [1, *[None] * 5]:
        env.reset(seed=seed)
        firsts.append(env.fork(0).next_request().id)
    assert firsts[:3] == firsts[3:] and sorted(firsts[:3]) == [0, 7, 30]
    with pytest.raises(eonsim.InputError, match="warmup"):
        gymnasium.make(GENERAL, warmup=[])


def test_no_episode_has_the_requests_of_a_run():
    env = gymnasium.make(DEEP, scenario=SMALL).unwrapped
    times = {small().simulation(replication=number).next_request().time for number in range(20)}
    for seed in [*range(10), *[None] * 10]:
        env.reset(seed=seed)
        times.add(env.fork(0).next_request().time)
    assert len(times) == 40


@both
def test_an_agent_is_a_policy(name):
    policy = gymnasium.make(name, scenario=SMALL, ties="sorted").unwrapped.as_policy(first_allowed)
    results = small().run({"agent": pickle.loads(pickle.dumps(policy))}, out="out")
    assert rows(results, "agent") == rows(results, "ksp")
    with pytest.raises(eonsim.InputError, match="nodes, edges and slots"):
        small({"network.slots": 25}).run({"agent": policy})


def test_refusing_can_be_kept_for_when_nothing_fits():
    env = gymnasium.make_vec(DEEP, 64, warmup=600, may_refuse=False)
    env.reset(seed=1)
    masks = env.action_masks()
    assert (masks[:, -1] != masks[:, :-1].any(axis=1)).all() and 0 < masks[:, -1].sum() < 64


def test_slots_can_have_a_price():
    env = gymnasium.make(GENERAL, slot_price=0.25)
    seen, _ = env.reset(seed=1)
    assert env.step(200)[1] == 1 - 0.25 * seen["slots_needed"][2] * seen["paths"][2].sum()
    assert env.step(500)[1] == -1


def test_a_trace_ends_and_starts_again():
    scenario = on_trace(["arrival,holding,source,target,gbps", "0,9,1,2,50", "1,9,2,5,70"])
    env = gymnasium.make(DEEP, scenario=scenario)
    for _ in range(2):
        assert env.reset()[0][0] == 0.5
        assert [env.step(0)[2] for _ in range(2)] == [False, True]
        with pytest.raises(eonsim.ChoiceError, match="reset"):
            env.step(0)
    with pytest.raises(eonsim.InputError, match="warmup"):
        gymnasium.make(DEEP, scenario=scenario, warmup=2).reset()


def test_bad_input_is_refused_and_changes_nothing():
    for options in [{"k": 0}, {"j": 0}, {"j": 10**9}, {"load": 0}, {"episode_length": 0}]:
        with pytest.raises(eonsim.InputError, match=next(iter(options))):
            gymnasium.make(DEEP, **options)
    with pytest.raises(eonsim.InputError, match="num_envs"):
        gymnasium.make_vec(DEEP, 10**9)
    env = gymnasium.make_vec(DEEP, 2)
    with pytest.raises(eonsim.ChoiceError, match="reset"):
        env.step([0, 0])
    env.reset(seed=1)
    twin = copy.deepcopy(env)
    for actions in ([0, 6], [0, -1], [0], [0.5, 0], [[0, 0]]):
        with pytest.raises(eonsim.ChoiceError):
            env.step(actions)
    assert data_equivalence(env.step([0, 0]), twin.step([0, 0]), exact=True)


@both
@pytest.mark.parametrize("carry_on", [False, True])
@pytest.mark.parametrize("steps", [0, 3, 7, 19])
def test_a_pickled_environment_goes_on_as_the_original_does(name, carry_on, steps):
    def play(env, count):
        seen = []
        for _ in range(count):
            seen.append(env.step(env.unwrapped.action_masks().argmax(axis=-1)))
            if seen[-1][3] is True:
                seen.append(env.reset())
        return seen

    options = {"episode_length": 7, "warmup": [60, 90], "carry_on": carry_on}
    options["scenario"] = small(FAILURES)
    for env in (gymnasium.make(name, **options), gymnasium.make_vec(name, 2, **options)):
        env = pickle.loads(pickle.dumps(env))
        env.reset(seed=1)
        play(env, steps)
        twins = [pickle.loads(pickle.dumps(env)), copy.deepcopy(env)]
        expected = play(env, 20)
        assert all(data_equivalence(play(twin, 20), expected, exact=True) for twin in twins)


@pytest.mark.parametrize("make", [gymnasium.make, gymnasium.make_vec])
@pytest.mark.parametrize("earlier", [None, 1])
def test_an_assigned_generator_decides_the_episodes(make, earlier):
    def starts(seed):
        env = make(DEEP, warmup=20)
        env.reset(seed=earlier)
        env.np_random = np.random.default_rng(seed)
        return [env.reset()[0].tolist() for _ in range(2)]

    first, second = starts(3)
    assert starts(3) == [first, second] != starts(4) and first != second


@pytest.mark.parametrize(("limit", "length"), [(4, 4), (9, 6), (-1, 6), (None, 6)])
@pytest.mark.parametrize("mode", [None, "sync"])
def test_the_vector_form_takes_a_limit_on_steps(limit, length, mode):
    env = gymnasium.make_vec(DEEP, 2, mode, episode_length=6, max_episode_steps=limit)
    env.reset(seed=1)
    assert [env.step([0, 0])[3].all() for _ in range(length)] == [False] * (length - 1) + [True]


@pytest.mark.filterwarnings("ignore:.*render_mode")
def test_a_render_mode_is_refused_as_libraries_expect():
    with pytest.raises(TypeError, match="nothing is rendered") as raised:
        gymnasium.make(DEEP, render_mode="rgb_array")
    assert isinstance(raised.value, eonsim.InputError)
