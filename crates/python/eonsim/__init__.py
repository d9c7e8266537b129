"""A simulator of dynamic routing and spectrum assignment (RSA, RMSA) in elastic optical networks.

Start with `Scenario`, whose `run` compares built-in policies and your own, and returns `Results`.
A policy is a function of a `Request` and a `Network`. `eonsim.envs` has Gymnasium environments.
"""

from importlib.util import find_spec as _find_spec
from warnings import warn as _warn

from . import _native
from ._native import (
    Choice,
    Connection,
    Entry,
    Figure,
    GroomedLightpath,
    Lightpath,
    Network,
    Part,
    Path,
    Request,
    Segment,
    Simulation,
)
from ._types import Decision, Measure, Policy
from .errors import (
    ChoiceError,
    Error,
    HarmError,
    InputError,
    InputWarning,
    NoiseError,
    ReuseWarning,
    RunError,
    SharingError,
)
from .figures import plot
from .line import Line
from .results import Results, load, merge
from .scenario import Scenario

__version__: str = _native.VERSION
__all__ = [
    "Choice",
    "ChoiceError",
    "Connection",
    "Decision",
    "Entry",
    "Error",
    "Figure",
    "GroomedLightpath",
    "HarmError",
    "InputError",
    "InputWarning",
    "Lightpath",
    "Line",
    "Measure",
    "Network",
    "NoiseError",
    "Part",
    "Path",
    "Policy",
    "Request",
    "Results",
    "ReuseWarning",
    "RunError",
    "Scenario",
    "Segment",
    "SharingError",
    "Simulation",
    "load",
    "merge",
    "plot",
]

if _find_spec("gymnasium"):
    try:
        from . import envs as envs  # It registers the environments.
    except ImportError as _error:
        _warn(f"eonsim's environments need Gymnasium 1.1 or later: {_error}", stacklevel=2)
