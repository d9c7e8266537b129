"""What the single and the vector form of an environment have in common."""

import copy
from collections.abc import Iterable
from typing import Any

import numpy as np
from gymnasium import spaces

from .. import _native
from ..errors import InputError
from ..scenario import Scenario, ScenarioLike
from ._agent import AgentPolicy, Parts

#: The default setting of optical-rl-gym's DeepRMSA-v0, and so of these environments.
OPTICAL_RL_GYM: dict[str, Any] = {
    "title": "optical-rl-gym's model on NSFNET",
    "network": {"topology": "nsfnet", "slots": 100, "spectrum": "shared", "guard_slots": 1},
    "traffic": {"loads": [250], "holding_time": 25, "gbps": {"min": 25, "max": 100}},
    "modulation": {
        "model": "table",
        "formats": [
            {"bits": bits, "reach_km": km}
            for bits, km in enumerate([100_000, 2000, 1000, 500, 250, 125], start=1)
        ],
    },
    "policies": [{"name": "ksp-5", "routing": "ksp", "k": 5, "ties": "networkx"}],
}


class _NoRendering(InputError, TypeError):
    """Stable-Baselines3 asks for a `render_mode`, and does without only after a TypeError."""


def refuse_rendering(render_mode: object) -> None:
    if render_mode is not None:
        raise _NoRendering(f"render_mode: {render_mode!r} is not None, and nothing is rendered")


class Setup:
    """An environment's checked keywords, spaces and native state.

    `count` is the number of environments in a vector, or None for a single one.
    """

    def __init__(
        self,
        count: int | None,
        j: int | None,
        scenario: ScenarioLike | None,
        *,
        k: int = 5,
        cost: str = "length",
        ties: str | None = None,
        load: float | None = None,
        episode_length: int = 1000,
        max_episode_steps: int | None = None,
        warmup: int | Iterable[int] = 0,
        carry_on: bool = False,
        may_refuse: bool = True,
        slot_price: float = 0.0,
        render_mode: None = None,
    ) -> None:
        refuse_rendering(render_mode)
        if not isinstance(scenario, Scenario):
            scenario = Scenario(OPTICAL_RL_GYM if scenario is None else scenario)
        load = scenario.loads[0] if load is None else load
        network = scenario.simulation(load).network
        shape = len(network.nodes), len(network.edges), network.slots
        ties = ("sorted" if j is None else "networkx") if ties is None else ties
        self.scenario, self.may_refuse = scenario, may_refuse
        shows_holding = network.known_holding
        self.layout = _native.Layout(shape, k, j, cost, ties, shows_holding, len(network.classes))
        # `make` meets this keyword with a wrapper, and `make_vec` hands it on. -1 means no limit.
        if max_episode_steps is not None and max_episode_steps != -1:
            if max_episode_steps < 1:
                raise InputError(f"max_episode_steps: {max_episode_steps} is not 1 or more")
            episode_length = min(episode_length, max_episode_steps)
        lengths = episode_length, list(warmup) if isinstance(warmup, Iterable) else [warmup]
        self._settings = count, load, lengths, carry_on, slot_price
        self.episodes = _native.Episodes(scenario._native, self.layout, *self._settings)
        self.parts = Parts(network, k) if j is None else None
        self.action_space = spaces.Discrete(self.layout.actions)
        self.observation_space: spaces.Space[Any] = (
            self.parts.space()
            if self.parts
            else spaces.Box(-(2**30), 2**30, (self.layout.width,), np.float64)
        )
        self._is_seeded = [False] * (count or 1)
        self._generator: np.random.Generator | None = None

    def use(self, generator: np.random.Generator, *, from_seed: bool) -> None:
        """Takes the environment's `np_random`. One that the user has assigned seeds all anew."""
        if generator is not self._generator and not from_seed:
            self._is_seeded = [False] * len(self._is_seeded)
        self._generator = generator

    def reset(self, index: int, seed: int | None) -> None:
        """An environment that has no seed yet draws one from `np_random`."""
        start = None
        if seed is not None:
            start = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])
        elif not self._is_seeded[index]:
            assert self._generator
            start = int(self._generator.integers(2**64, dtype=np.uint64))
        self.episodes.reset(index, start)
        self._is_seeded[index] = True

    def observe(self) -> Any:
        flat = self.episodes.observe()
        return self.parts.split(flat) if self.parts else flat

    def policy(self, agent: Any) -> AgentPolicy:
        return AgentPolicy(agent, self.layout, self.parts, self.may_refuse)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "episodes": self.episodes.histories()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.episodes = _native.Episodes(self.scenario._native, self.layout, *self._settings)
        self.episodes.restore(state["episodes"])

    def __deepcopy__(self, memo: dict[int, Any]) -> "Setup":
        # Unlike a pickle, a copy need not take the actions again.
        twin = object.__new__(Setup)
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin
