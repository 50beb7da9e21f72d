"""The right-hand sides of Eqs. 1 to 6 of Liew, Heck & Howland (2024), as printed."""

from ._momentum.equations import (
    induction,
    lateral_velocity,
    local_thrust,
    near_wake_length,
    outlet_pressure,
    streamwise_velocity,
)

__all__ = [
    "induction",
    "lateral_velocity",
    "local_thrust",
    "near_wake_length",
    "outlet_pressure",
    "streamwise_velocity",
]
