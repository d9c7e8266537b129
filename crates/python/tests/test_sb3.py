"""These run only where Stable-Baselines3 is installed, since PyTorch is large."""

import gymnasium
import numpy as np
import pytest
from common import SMALL, rows, small
from gymnasium.utils.env_checker import data_equivalence

sb3_contrib = pytest.importorskip("sb3_contrib")
VecEnv = pytest.importorskip("eonsim.sb3").VecEnv
DummyVecEnv = pytest.importorskip("stable_baselines3.common.vec_env").DummyVecEnv

MODELS = {"eonsim/DeepRMSA-v0": "MlpPolicy", "eonsim/RSA-v0": "MultiInputPolicy"}


@pytest.mark.parametrize("name", MODELS)
def test_the_adapter_steps_as_the_librarys_own(name):
    options = {"scenario": SMALL, "episode_length": 5, "warmup": 50}
    ours = VecEnv(name, 3, **options)
    theirs = DummyVecEnv([lambda: gymnasium.make(name, **options)] * 3)

    def plain(observation):
        return dict(observation) if isinstance(observation, dict) else observation

    assert ours.seed(4) == theirs.seed(4)
    assert data_equivalence(plain(ours.reset()), plain(theirs.reset()))
    for _ in range(12):
        masks = np.stack(ours.env_method("action_masks"))
        assert (masks == theirs.env_method("action_masks")).all()
        (seen, *rest, infos), (expected, *their_rest, their_infos) = (
            env.step(masks.argmax(axis=1)) for env in (ours, theirs)
        )
        assert data_equivalence([plain(seen), rest], [plain(expected), their_rest])
        for info, their_info, ended in zip(infos, their_infos, rest[1], strict=True):
            assert data_equivalence(info, their_info if ended else {})


@pytest.mark.parametrize("name", MODELS)
def test_a_trained_model_is_a_policy_whose_weights_count(name):
    from eonsim._fingerprint import fingerprint

    env = VecEnv(name, 2, scenario=SMALL, episode_length=20)
    model = sb3_contrib.MaskablePPO(MODELS[name], env, n_steps=32, n_epochs=1, seed=1)
    untrained = fingerprint(env.as_policy(model))
    policy = env.as_policy(model.learn(64))
    assert fingerprint(policy) != untrained
    scenario = small({"run.replications": 2, "traffic.loads": 9})
    here, there = (scenario.run({"agent": policy}, jobs=jobs) for jobs in (1, 2))
    assert rows(here, "agent") == rows(there, "agent")


@pytest.mark.filterwarnings("ignore:.*render_mode")
@pytest.mark.parametrize("name", MODELS)
def test_the_library_makes_an_environment_from_its_id(name):
    from stable_baselines3 import PPO
    from stable_baselines3.common.env_util import make_vec_env

    for env in (name, make_vec_env(name, 2, env_kwargs={"scenario": SMALL})):
        assert PPO(MODELS[name], env, n_steps=64, n_epochs=1).learn(128).num_timesteps == 128
