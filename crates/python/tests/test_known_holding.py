import pickle

import eonsim
import numpy as np
import pytest
from common import serve, small
from eonsim.envs import DeepRMSAEnv, RSAEnv

KNOWN = {"traffic.known_holding": True}
TRACE = "arrival,holding,source,target,slots\n10,7,1,2,2\n12,3,1,2,1\n13,1,1,2,1\n"


def replay(known):
    traffic = {"trace": TRACE, "known_holding": known}
    network = {"topology": "nsfnet", "slots": 4, "spectrum": "shared"}
    return eonsim.Scenario({"network": network, "traffic": traffic})


def test_a_request_has_its_holding_time_only_if_that_is_known():
    for known, expected in [(False, [None] * 3), (True, [7, 3, 1])]:
        simulation = replay(known).simulation(replay(known).loads[0])
        assert [request.holding for request in serve(simulation, 3)] == expected
        assert simulation.network.known_holding == known


def test_environments_show_known_holding_times_after_all_else():
    hidden, _ = DeepRMSAEnv(replay(False)).reset(seed=1)
    shown, _ = DeepRMSAEnv(replay(True)).reset(seed=1)
    assert list(shown) == [*hidden, 7]

    assert "holding" not in RSAEnv(replay(False)).reset(seed=1)[0]
    env = RSAEnv(replay(True))
    first, _ = env.reset(seed=1)
    second, *_ = pickle.loads(pickle.dumps(env)).step(1)
    assert second in env.observation_space
    assert (first["holding"], second["holding"]) == (7, 3)
    assert np.array_equal(second["time_left"], 5 * (1 - second["free"]))
    assert second["time_left"].sum() == 2 * 2 * 5


def test_an_agent_that_needs_holding_times_is_refused_without_them():
    agent = RSAEnv(small(KNOWN)).as_policy(lambda observation, mask: mask.argmax())
    ksp, _, ours, _ = sorted(small(KNOWN).run({"z": agent}).summary, key=lambda row: row["policy"])
    assert ours["blocked"] == ksp["blocked"]
    with pytest.raises(eonsim.InputError, match="known_holding"):
        small().run({"z": agent})
