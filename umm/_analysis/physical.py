"""A solution in SI units."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import broadcast, names_its_keywords, result
from .._momentum.rotor import orientation
from .._momentum.solution import Solution, require_solution
from .._types import Floats


@dataclass(frozen=True, eq=False)
class Physical:
    """Floats or read-only arrays of one shape. Each name ends in its unit.

    `disk_speed_m_s` is the flow's speed normal to the disk, so power is thrust times that speed.
    """

    thrust_n: Floats
    power_w: Floats
    disk_speed_m_s: Floats
    u4_m_s: Floats
    v4_m_s: Floats
    w4_m_s: Floats
    x0_m: Floats
    dp_pa: Floats


def _require(name: str, values: Floats, zero_allowed: bool = False) -> None:
    wrong = np.isinf(values) | (values < 0 if zero_allowed else values <= 0)
    if wrong.any():
        kind = "zero or more" if zero_allowed else "more than zero"
        raise ValueError(f"{name} must be finite and {kind}, not {values[wrong].flat[0]:g}.")


@names_its_keywords
def physical(
    solution: Solution, *, diameter: ArrayLike, speed: ArrayLike, density: ArrayLike
) -> Physical:
    """Scale a solution by the rotor's diameter (m), the flow's speed (m/s) and density (kg/m³).

    The three broadcast with the solution. A missing value (NaN) gives NaN.

    Raises:
        ValueError: A value is negative or infinite, or the diameter or density is zero.

    >>> import umm
    >>> rotor = physical(umm.max_power(), diameter=126, speed=8, density=1.225)
    >>> round(rotor.power_w / 1e6, 2)
    2.34
    """
    s = require_solution(solution)
    arrays, _ = broadcast(solution=s.an, diameter=diameter, speed=speed, density=density)
    an, d, u, rho = np.broadcast_arrays(*arrays)
    _require("diameter", arrays[1])
    _require("speed", arrays[2], zero_allowed=True)
    _require("density", arrays[3])
    with np.errstate(all="ignore"):
        force = 0.5 * rho * u**2 * np.pi * d**2 / 4
        return Physical(
            thrust_n=result(s.ct * force),
            power_w=result(s.cp * force * u),
            disk_speed_m_s=result((1 - an) * orientation(s.yaw_deg, s.tilt_deg)[0] * u),
            u4_m_s=result(s.u4 * u),
            v4_m_s=result(s.v4 * u),
            w4_m_s=result(s.w4 * u),
            x0_m=result(s.x0 * d),
            dp_pa=result(s.dp * rho * u**2),
        )
