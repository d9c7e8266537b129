"""Gymnasium environments. Importing `eonsim` registers them."""

import gymnasium

from ._agent import AgentPolicy
from ._grooming import LightpathReuseEnv
from ._setup import OPTICAL_RL_GYM
from ._single import DeepRMSAEnv, RSAEnv
from ._vector import DeepRMSAVectorEnv, RSAVectorEnv

__all__ = [
    "OPTICAL_RL_GYM",
    "AgentPolicy",
    "DeepRMSAEnv",
    "DeepRMSAVectorEnv",
    "LightpathReuseEnv",
    "RSAEnv",
    "RSAVectorEnv",
]

for _name in ("DeepRMSA", "RSA"):
    # The environments check the order of calls themselves, and a wrapper would slow each step.
    gymnasium.register(
        f"eonsim/{_name}-v0",
        entry_point=f"{__name__}:{_name}Env",
        vector_entry_point=f"{__name__}:{_name}VectorEnv",
        order_enforce=False,
        disable_env_checker=True,
    )
gymnasium.register(
    "eonsim/LightpathReuse-v0",
    entry_point=f"{__name__}:LightpathReuseEnv",
    order_enforce=False,
    disable_env_checker=True,
)
