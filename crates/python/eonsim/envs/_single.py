"""One environment at a time."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from .. import _native
from ..scenario import ScenarioLike
from ._agent import AgentPolicy
from ._setup import Setup

Step = tuple[Any, float, bool, bool, dict[str, Any]]


class _Env(gymnasium.Env[Any, Any]):
    """The methods that both single environments have."""

    def __init__(self, setup: Setup) -> None:
        self._setup, self.scenario = setup, setup.scenario
        self.observation_space, self.action_space = setup.observation_space, setup.action_space

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Begins an episode. A seed decides its requests, and those of all later episodes."""
        super().reset(seed=seed)
        self._setup.use(self.np_random, from_seed=seed is not None)
        self._setup.reset(0, seed)
        return self._setup.observe(), {}

    def step(self, action: Any) -> Step:
        """Serves the request. The reward is 1, or -1 if the action refuses or does not fit."""
        return self._setup.episodes.step(action)

    def action_masks(self) -> NDArray[np.bool_]:
        """Marks the actions that fit, and the last, which refuses."""
        return self._setup.episodes.masks(self._setup.may_refuse)

    def as_policy(self, agent: Any) -> AgentPolicy:
        """An agent of this environment as a policy for `Scenario.run`.

        `agent` is a Stable-Baselines3 model, or a function from `(observation, mask)` to action.
        """
        return self._setup.policy(agent)

    def fork(self, seed: int) -> _native.Simulation:
        """A simulation with this state and another future, to look at or to look ahead in."""
        return self._setup.episodes.fork(seed)


class DeepRMSAEnv(_Env):
    """`eonsim/DeepRMSA-v0`: action `p * j + b` takes the lowest slots of free block b on path p.

    Args:
        scenario: A `Scenario` or whatever makes one. The default is `OPTICAL_RL_GYM`.
        j: How many blocks of free slots are offered on each path.
        **options: `k`, `cost` and `ties` choose the paths, as for "ksp". `load` defaults
            to the scenario's first, and `episode_length` to 1,000. First fit serves `warmup`
            requests before an episode; of a list, episodes take each in turn. With `carry_on`, a
            reset without a seed keeps the network as it is. Without `may_refuse`, the mask allows
            refusing only if nothing fits.
            `slot_price` comes off the reward for each slot that is taken on each edge.
    """

    def __init__(self, scenario: ScenarioLike | None = None, *, j: int = 1, **options: Any) -> None:
        super().__init__(Setup(None, j, scenario, **options))


class RSAEnv(_Env):
    """`eonsim/RSA-v0`: it shows the graph and every free slot, and action `p * slots + s` takes
    path p from slot s. The arguments are those of `DeepRMSAEnv`, without `j`.
    """

    def __init__(self, scenario: ScenarioLike | None = None, **options: Any) -> None:
        super().__init__(Setup(None, None, scenario, **options))

    def step(self, action: Any) -> Step:
        """Serves the request. The reward is 1, or -1 if the action refuses or does not fit."""
        flat, reward, terminated, truncated, info = self._setup.episodes.step(action)
        assert self._setup.parts
        return self._setup.parts.split(flat), reward, terminated, truncated, info
