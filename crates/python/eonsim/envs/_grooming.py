"""The environment for routing and wavelength assignment with lightpath reuse."""

from collections.abc import Callable
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from .._native import GroomedLightpath, Network, Request, Segment, Simulation
from .._types import Decision, Rule
from ..errors import InputError
from ..scenario import Scenario, ScenarioLike
from ._agent import as_function
from ._setup import refuse_rendering

Observation = dict[str, NDArray[Any]]
_LARGEST = 2.0**30


class _Options:
    """The actions for one request: p * slots + s rides or sets up a lightpath on path p at s."""

    def __init__(self, request: Request, network: Network, k: int, cost: str, ties: str) -> None:
        self._request, self._network = request, network
        self._paths = network.paths(request, k, cost=cost, ties=ties)
        self._rides: dict[tuple[int, int], GroomedLightpath] = {}
        self._fits = np.zeros((k, network.slots), bool)
        self._capacity = np.zeros(k, np.float32)
        free = network.transponders
        may_set_up = min(free[request.source], free[request.target]) >= 1
        links = network.links
        with_room = [(it, it.lightpath) for it in network.lightpaths(request)]
        for number, path in enumerate(self._paths):
            starts = network.segment_starts(request, path, groomed=True)
            if may_set_up and len(starts):
                self._fits[number, starts] = True
                width = network.segment_width(request, Segment(path, starts[0], groomed=True))
                self._capacity[number] = width[1] if width else 0
            for groomed, lightpath in with_room:
                if set(links[lightpath.path.edges]) == set(links[path.edges]):
                    self._rides[number, lightpath.start] = groomed
                    self._fits[number, lightpath.start] = True

    def mask(self, may_refuse: bool) -> NDArray[np.bool_]:
        return np.append(self._fits, may_refuse or not self._fits.any())

    def observation(self) -> Observation:
        free = self._network.free
        ends = np.zeros((len(self._network.nodes), 2), np.float32)
        ends[[self._request.source, self._request.target], [0, 1]] = 1
        paths = np.zeros((len(self._fits), len(free)), np.float32)
        for number, path in enumerate(self._paths):
            paths[number, path.edges] = 1
        spare = np.zeros(self._fits.shape, np.float32)
        for place, groomed in self._rides.items():
            spare[place] = groomed.spare
        return {
            "size": np.array([self._request.size], np.float32),
            "ends": ends,
            "paths": paths,
            "capacity": self._capacity,
            "spare": spare,
            "free": free.astype(np.float32),
        }

    def decision(self, action: Any) -> Decision:
        """None if the action refuses the request, or does not fit."""
        if not 0 <= int(action) <= self._fits.size:
            raise InputError(f"action: {action} is not from 0 to {self._fits.size}")
        number, start = divmod(int(action), self._fits.shape[1])
        if number == len(self._fits) or not self._fits[number, start]:
            return None
        return self._rides.get((number, start)) or Segment(self._paths[number], start, groomed=True)


class _AgentPolicy:
    """A policy for `Scenario.run` that shows an agent what the environment would."""

    def __init__(self, agent: Any, paths: tuple[int, str, str], may_refuse: bool) -> None:
        self._agent: Callable[..., Any] = as_function(agent)
        self._paths, self._may_refuse = paths, may_refuse

    def __call__(self, request: Request, network: Network) -> Decision:
        options = _Options(request, network, *self._paths)
        return options.decision(self._agent(options.observation(), options.mask(self._may_refuse)))


class LightpathReuseEnv(gymnasium.Env[Observation, Any]):
    """`eonsim/LightpathReuse-v0`: action `p * slots + s` uses path p from slot s.

    It rides the lightpath there if that has room, and else sets up a new one. The last action
    refuses. An episode is one replication of the scenario.

    Args:
        scenario: A `Scenario` or whatever makes one. The default is the benchmark of Nevin et al.
        k: How many paths are offered. `cost` and `ties` order them, as for "ksp".
        load: By default the scenario's first.
        may_refuse: Without it, the mask allows refusing only if nothing fits.
    """

    def __init__(
        self,
        scenario: ScenarioLike = "reuse-nsfnet",
        *,
        k: int = 5,
        cost: str = "hops",
        ties: str = "networkx",
        load: float | None = None,
        may_refuse: bool = True,
        render_mode: None = None,
    ) -> None:
        refuse_rendering(render_mode)
        self.scenario = scenario if isinstance(scenario, Scenario) else Scenario(scenario)
        self._load = self.scenario.loads[0] if load is None else load
        self._paths, self._may_refuse = (k, cost, ties), may_refuse
        self._simulation: Simulation | None = None
        self._accepted = 0
        trial = self.scenario.simulation(self._load)
        request = trial.next_request()
        if request is None:
            raise InputError("scenario: it has no requests")
        self._options = _Options(request, trial.network, *self._paths)
        self.action_space = spaces.Discrete(k * trial.network.slots + 1)
        self.observation_space: spaces.Space[Any] = spaces.Dict(
            {
                name: spaces.Box(0, 1 if name in ("ends", "paths", "free") else _LARGEST, it.shape)
                for name, it in self._options.observation().items()
            }
        )

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Begins an episode on an empty network. A seed decides it, and all later episodes."""
        super().reset(seed=seed)
        # A run numbers its replications from 0, so it never has the requests of an episode.
        replication = int(self.np_random.integers(2**31, 2**32))
        self._simulation, self._accepted = self.scenario.simulation(self._load, replication), 0
        self._advance()
        return self._options.observation(), {}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Serves the request. The reward is 1, or -1 if the action refuses or does not fit."""
        if self._simulation is None:
            raise gymnasium.error.ResetNeeded("no episode is under way: call reset first")
        decision = self._options.decision(action)
        self._simulation.apply(decision)
        self._accepted += decision is not None
        self._advance()
        is_over = self._simulation is None
        info = {"accepted": self._accepted} if is_over else {}
        return self._options.observation(), -1.0 if decision is None else 1.0, is_over, False, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Marks the actions that fit, and the last, which refuses."""
        return self._options.mask(self._may_refuse)

    def as_policy(self, agent: Any) -> Rule:
        """An agent of this environment as a policy for `Scenario.run`.

        `agent` is a Stable-Baselines3 model, or a function from `(observation, mask)` to action.
        """
        return _AgentPolicy(agent, self._paths, self._may_refuse)

    def _advance(self) -> None:
        assert self._simulation
        request = self._simulation.next_request()
        if request is None:
            self._simulation = None
        else:
            self._options = _Options(request, self._simulation.network, *self._paths)
