"""A Python policy's blocks and backups are judged as a built-in policy's are."""

import eonsim
import gymnasium
import numpy as np
import pytest
from common import ACTUAL_LOADING, FAILURES, FULL_LOADING, SMALL, first_fit, lanes, small


def causes(results, policy):
    found = [row for row in results.summary if row["policy"] == policy]
    return [{key: row[key] for key in row if key.startswith("blocked")} for row in found]


def by_free_slots(request, network):
    for path in network.paths(request, k=5):
        free, width = network.free[path].all(axis=0), int(request.size)
        if len(starts := np.flatnonzero(np.convolve(free, np.ones(width), "valid") == width)):
            return path, starts[0]
    return None


@pytest.mark.filterwarnings("ignore::eonsim.InputWarning")
@pytest.mark.parametrize(
    "settings",
    [
        {},
        FAILURES,
        {**lanes(), "traffic.loads": [120]},
        {**lanes(core_change=True), **FAILURES, "traffic.loads": [120]},
        {**FULL_LOADING, **FAILURES},
        {
            "traffic": {"loads": [30], "gbps": [50]},
            "modulation": {"model": "table", "formats": [{"bits": 2, "reach_km": 3000}]},
        },
    ],
)
def test_first_fit_has_the_causes_of_ksp(settings):
    results = small(settings).run({"mine": first_fit})
    assert causes(results, "mine") == causes(results, "ksp")
    assert all(row["blocked"] > 0 for row in results.summary)


@pytest.mark.filterwarnings("ignore::eonsim.InputWarning")
@pytest.mark.parametrize("settings", [ACTUAL_LOADING, {**ACTUAL_LOADING, **FAILURES}])
def test_under_actual_loading_each_block_has_the_cause_that_ksp_would_give(settings):
    simulation, seen = small(settings).simulation(), set()
    simulation.watch()
    while request := simulation.next_request():
        twin, choice = simulation.copy(), first_fit(request, simulation.network)
        simulation.apply(choice)
        last = simulation.entries()[-1]
        if choice is None:
            twin.apply(twin.network.ask(request, "ksp"))
            assert last.cause == twin.entries()[-1].cause
            seen.add(last.cause)
    assert seen & {"noise", "harm"}


def test_so_have_an_agent_and_a_policy_that_reads_the_free_slots():
    env = gymnasium.make("eonsim/RSA-v0", scenario=SMALL).unwrapped
    results = small().run(
        {"agent": env.as_policy(lambda _, mask: mask.argmax()), "free": by_free_slots}
    )
    assert causes(results, "agent") == causes(results, "free") == causes(results, "ksp")


def test_a_block_is_refused_where_the_policy_saw_room():
    turned_down = []

    def choosy(request, network):
        place = first_fit(request, network)
        if place and request.size == 4:
            turned_down.append(request.measured)
            return None
        return place

    _, row = small({"traffic.loads": [50]}).run({"mine": choosy}).summary
    assert 0 < row["blocked_refused"] == sum(turned_down) < row["blocked"]


def doubled(request, network):
    path = network.paths(request)[0]
    starts = network.starts(request, path)
    if len(starts) and starts[-1] - starts[0] >= request.size:
        return [(path, starts[0]), (path, starts[-1])]
    return None


@pytest.mark.parametrize("options", [{}, {"jobs": 2}, {"out": "out"}])
def test_a_backup_on_the_working_path_is_named(options):
    with pytest.warns(eonsim.InputWarning, match='policy "split": a backup shares a link'):
        small().run({"split": doubled}, **options)


def test_so_it_is_in_a_stepped_simulation_but_only_once():
    simulation = small().simulation()
    with pytest.warns(eonsim.InputWarning, match="a backup shares a link"):
        simulation.apply(doubled(simulation.next_request(), simulation.network))
    simulation.apply(doubled(simulation.next_request(), simulation.network))
    assert len(simulation.network.connections) == 2
