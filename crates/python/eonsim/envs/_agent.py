"""An agent as a policy, and the parts of the general observation."""

import inspect
import math
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from .. import _native
from .._types import Decision
from ..errors import InputError

_LARGEST = 2.0**30


class Parts:
    """Makes a dict of the general environment's flat observation, and adds the graph."""

    def __init__(self, network: _native.Network, k: int) -> None:
        nodes, edges = len(network.nodes), len(network.edges)
        # The shape and greatest value of each, in the order of the native observation.
        self._changing = {
            "size": ((1,), _LARGEST),
            "ends": ((nodes, 2), 1.0),
            "slots_needed": ((k,), _LARGEST),
            "paths": ((k, edges), 1.0),
            "free": ((edges, network.slots), 1.0),
        }
        if network.known_holding:
            self._changing["holding"] = (1,), _LARGEST
            self._changing["time_left"] = (edges, network.slots), _LARGEST
        if network.classes:
            self._changing["class"] = ((len(network.classes),), 1.0)
        self._fixed: dict[str, NDArray[Any]] = {
            "edge_index": np.ascontiguousarray(network.edges.T),
            "km": network.km.astype(np.float32),
        }
        self._nodes = nodes

    def space(self) -> spaces.Dict:
        boxes: dict[str, spaces.Space[Any]] = {
            name: spaces.Box(0, most, shape) for name, (shape, most) in self._changing.items()
        }
        edges = len(self._fixed["km"])
        boxes["edge_index"] = spaces.Box(0, self._nodes - 1, (2, edges), np.int64)
        boxes["km"] = spaces.Box(0, _LARGEST, (edges,))
        return spaces.Dict(boxes)

    def split(self, flat: NDArray[Any]) -> dict[str, NDArray[Any]]:
        parts, rows, start = {}, flat.shape[:-1], 0
        for name, (shape, _) in self._changing.items():
            end = start + math.prod(shape)
            parts[name], start = flat[..., start:end].reshape(rows + shape), end
        for name, fixed in self._fixed.items():
            parts[name] = np.empty(rows + fixed.shape, fixed.dtype)
            parts[name][...] = fixed
        return parts


def as_function(agent: Any) -> Any:
    """A function of `(observation, mask)`, from one such or from a model that has `predict`."""
    if hasattr(agent, "predict"):
        # The rest of a Stable-Baselines3 model is for training, and does not pickle.
        inner = getattr(agent, "policy", None)
        agent = _Predictor(inner if hasattr(inner, "predict") else agent)
    if not callable(agent):
        raise InputError(f"agent: {agent!r} has no `predict`, and cannot be called")
    return agent


class AgentPolicy:
    """A policy for `Scenario.run` that shows an agent what its environment would."""

    def __init__(
        self, agent: Any, layout: _native.Layout, parts: Parts | None, may_refuse: bool
    ) -> None:
        agent = as_function(agent)
        self._agent, self._layout, self._parts, self._may_refuse = agent, layout, parts, may_refuse

    def __call__(self, request: _native.Request, network: _native.Network) -> Decision:
        flat, mask = self._layout.look(network, self._may_refuse)
        action = self._agent(self._parts.split(flat) if self._parts else flat, mask)
        return self._layout.choice(network, action)


class _Predictor:
    """Makes a function of `(observation, mask)` from a model that has `predict`."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self._takes_masks = "action_masks" in inspect.signature(model.predict).parameters

    def __call__(self, observation: Any, mask: NDArray[np.bool_]) -> int:
        masks = {"action_masks": mask} if self._takes_masks else {}
        return int(self._model.predict(observation, deterministic=True, **masks)[0])
