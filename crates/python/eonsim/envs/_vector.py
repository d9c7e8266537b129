"""Many environments that step in one native call."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from ..errors import ChoiceError, InputError
from ..scenario import ScenarioLike
from ._agent import AgentPolicy
from ._setup import Setup


class NativeVectorEnv(VectorEnv[Any, Any, Any]):
    """The methods that both vector environments have."""

    def __init__(self, count: int, setup: Setup) -> None:
        self.num_envs, self._setup, self.scenario = count, setup, setup.scenario
        self.metadata = {"render_modes": [], "autoreset_mode": AutoresetMode.NEXT_STEP}
        self.single_observation_space = setup.observation_space
        self.single_action_space = setup.action_space
        self.observation_space = batch_space(setup.observation_space, count)
        self.action_space = batch_space(setup.action_space, count)

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[Any, dict[str, Any]]:
        """Environment i takes `seed + i`. The option `reset_mask` resets only some."""
        if seed is None or isinstance(seed, int | np.integer):
            seed = [None if seed is None else int(seed) + at for at in range(self.num_envs)]
        chosen = (options or {}).get("reset_mask", [True] * self.num_envs)
        if not len(seed) == len(chosen) == self.num_envs:
            raise InputError(f"reset: seeds and masks need {self.num_envs} entries")
        super().reset(seed=seed[0])
        self._setup.use(self.np_random, from_seed=seed[0] is not None)
        for index in np.flatnonzero(chosen).tolist():
            self._setup.reset(index, seed[index])
        return self._setup.observe(), {}

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        """An environment whose episode has just ended is reset instead, with a reward of 0."""
        actions, setup = np.asarray(actions), self._setup
        if actions.dtype.kind not in "iu" or actions.ndim != 1:
            raise ChoiceError(f"actions: give {self.num_envs} whole numbers, not {actions!r}")
        flat, rewards, terminated, truncated, any_ended = setup.episodes.step_all(
            actions.astype(np.int64, copy=False)
        )
        info = {}
        if any_ended:
            info = {"blocking": setup.episodes.blocking(), "_blocking": terminated | truncated}
        return (
            setup.parts.split(flat) if setup.parts else flat,
            rewards,
            terminated,
            truncated,
            info,
        )

    def action_masks(self) -> NDArray[np.bool_]:
        """A row for each environment, which marks the actions that fit and the one that refuses."""
        return self._setup.episodes.masks(self._setup.may_refuse)

    def as_policy(self, agent: Any) -> AgentPolicy:
        """An agent as a policy for `Scenario.run`. It sees one observation at a time."""
        return self._setup.policy(agent)


class DeepRMSAVectorEnv(NativeVectorEnv):
    """`num_envs` of `DeepRMSAEnv`."""

    def __init__(
        self, num_envs: int, scenario: ScenarioLike | None = None, *, j: int = 1, **options: Any
    ) -> None:
        super().__init__(num_envs, Setup(num_envs, j, scenario, **options))


class RSAVectorEnv(NativeVectorEnv):
    """`num_envs` of `RSAEnv`."""

    def __init__(self, num_envs: int, scenario: ScenarioLike | None = None, **options: Any) -> None:
        super().__init__(num_envs, Setup(num_envs, None, scenario, **options))
