"""The published algorithm: a relaxed fixed-point iteration of the paper's equations as printed.

It is the yardstick for `benchmarks/solver.py` and an independent check in the tests. It shares only
the values of the pressure table with `umm`.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import RegularGridInterpolator

import umm

#: The step and the tolerance of the authors' iteration.
STEP, TOLERANCE = 0.75, 1e-5
MOST_ROUNDS = 10_000

_CT, _X = np.linspace(0, 2, 11), np.linspace(0.05, 9.95, 100)
_TABLE = RegularGridInterpolator(
    (_CT, _X), umm.nonlinear_pressure(ct=_CT[:, None], x=_X), bounds_error=False, fill_value=0.0
)


class Answer(NamedTuple):
    an: Any
    u4: Any
    v4: Any
    x0: Any
    dp: Any
    ct_prime: Any
    rounds: int


def nonlinear_pressure(ct: Any, x: Any) -> Any:
    """The table, continued as 1/x past its end."""
    inside = np.minimum(x, _X[-1])
    return _TABLE((ct, inside)) * inside / x


def right_hand_sides(unknowns: Any, ct_prime: Any, cos: Any, sin: Any, beta: Any) -> list[Any]:
    """Eqs. 1 to 5: what each says that a_n, u4, v4, x0 and dp should be."""
    an, u4, v4, x0, dp = unknowns
    k, b = ct_prime * cos**2, 1 - an
    ct = k * b**2
    return [
        1 - np.sqrt((1 - u4**2 - v4**2) / k - dp / (0.5 * k)),
        -0.25 * k * b + 0.5 + 0.5 * np.sqrt((0.5 * k * b - 1) ** 2 - 4 * dp),
        -0.25 * ct * sin,
        cos / (2 * beta) * (1 + u4) / np.abs(1 - u4) * np.sqrt(b * cos / (1 + u4)),
        -ct / (2 * np.pi) * np.arctan(0.5 / x0) + nonlinear_pressure(ct, x0),
    ]


def solve(
    *,
    ct_prime: Any = None,
    ct: Any = None,
    yaw_deg: Any = 0.0,
    beta: Any = umm.DEFAULT_BETA,
    tolerance: float = TOLERANCE,
) -> Answer:
    """Iterate every point until all have settled. With C_T given, Eq. 6 is a sixth equation."""
    given, yaw = np.broadcast_arrays(ct_prime if ct is None else ct, np.radians(yaw_deg))
    cos, sin = np.cos(yaw), np.sin(yaw)
    # The start is classical theory: at the given C_T′, or else at the Betz point.
    local = given if ct is None else 2 * np.sign(given) / cos**2
    k = local * cos**2
    an = k / (4 + k)
    start = [an, 1 - 2 * an, -an * (1 - an) * sin, np.full_like(an, 5.0), np.zeros_like(an)]
    unknowns = np.array(start if ct is None else [*start, local])

    for rounds in range(1, MOST_ROUNDS + 1):
        if ct is None:
            targets = right_hand_sides(unknowns, local, cos, sin, beta)
        else:
            local = unknowns[5]
            targets = right_hand_sides(unknowns[:5], local, cos, sin, beta)
            targets.append(given / ((1 - unknowns[0]) * cos) ** 2)
        residual = np.array(targets) - unknowns
        unknowns += STEP * residual
        if np.abs(residual).max() < tolerance:
            an, u4, v4, x0, dp = unknowns[:5]
            return Answer(an, u4, v4, x0, dp, local, rounds)
    raise RuntimeError(f"The fixed-point iteration did not settle in {MOST_ROUNDS} rounds.")
