"""Eqs. 1 to 6 of Liew, Heck & Howland (2024), as the paper prints them.

Each function is one right-hand side. Nothing is solved here: `unified` does that in a tuned form,
and the tests put its answers back into these.
"""

import functools
from collections.abc import Callable
from typing import ParamSpec

import numpy as np
from numpy import arctan, cos, pi, radians, sin, sqrt

from .._arguments import broadcast, names_its_keywords, result
from .._types import Floats
from .domain import DEFAULT_BETA
from .pressure.centreline import nonlinear_pressure

# The library's units: speeds in u∞, lengths in D and pressures in ρu∞².
U_INF = D = RHO = 1.0

_P = ParamSpec("_P")


def _equation(side: Callable[_P, Floats]) -> Callable[_P, Floats]:
    """Take numbers as `solve` does, and give NaN or infinity, unwarned, where the formula does."""

    formula: Callable[..., Floats] = side

    @functools.wraps(side)
    def evaluate(*_: _P.args, **terms: _P.kwargs) -> Floats:
        arrays, _shape = broadcast(**terms)
        with np.errstate(all="ignore"):
            return result(formula(**dict(zip(terms, arrays, strict=True))))

    return names_its_keywords(evaluate)


@_equation
def induction(*, ct_prime: Floats, yaw_deg: Floats, u4: Floats, v4: Floats, dp: Floats) -> Floats:
    """Eq. 1, from energy: a_n. It is 0/0 at zero thrust, where the limit is 0.

    >>> round(induction(ct_prime=2, yaw_deg=0, u4=1 / 3, v4=0, dp=0), 4)
    0.3333
    """
    gamma = radians(yaw_deg)
    return 1 - sqrt(
        (U_INF**2 - u4**2 - v4**2) / (ct_prime * cos(gamma) ** 2 * U_INF**2)
        - dp / (1 / 2 * RHO * ct_prime * cos(gamma) ** 2 * U_INF**2)
    )


@_equation
def streamwise_velocity(*, ct_prime: Floats, yaw_deg: Floats, an: Floats, dp: Floats) -> Floats:
    """Eq. 2, from mass and streamwise momentum: u_4."""
    gamma = radians(yaw_deg)
    root = sqrt((1 / 2 * ct_prime * (1 - an) * cos(gamma) ** 2 * U_INF - U_INF) ** 2 - 4 * dp / RHO)
    return -1 / 4 * ct_prime * (1 - an) * cos(gamma) ** 2 * U_INF + U_INF / 2 + 1 / 2 * root


@_equation
def lateral_velocity(*, ct_prime: Floats, yaw_deg: Floats, an: Floats) -> Floats:
    """Eq. 3, from the disk as a lifting line: v_4."""
    gamma = radians(yaw_deg)
    return -1 / 4 * ct_prime * (1 - an) ** 2 * sin(gamma) * cos(gamma) ** 2 * U_INF


@_equation
def near_wake_length(
    *, yaw_deg: Floats, an: Floats, u4: Floats, beta: Floats = DEFAULT_BETA
) -> Floats:
    """Eq. 4, from the growth of the shear layer: x_0 / D."""
    gamma = radians(yaw_deg)
    root = sqrt((1 - an) * cos(gamma) * U_INF / (U_INF + u4))
    return cos(gamma) / (2 * beta) * (U_INF + u4) / abs(U_INF - u4) * root


@_equation
def outlet_pressure(*, ct_prime: Floats, yaw_deg: Floats, an: Floats, x0: Floats) -> Floats:
    """Eq. 5, from the Euler equations: p_4 − p_1."""
    gamma = radians(yaw_deg)
    ct = ct_prime * (1 - an) ** 2 * cos(gamma) ** 2
    p_nl = nonlinear_pressure(ct=ct, x=x0)
    return -1 / (2 * pi) * RHO * ct * U_INF**2 * arctan(1 / 2 * D / x0) + p_nl


@_equation
def local_thrust(*, ct: Floats, yaw_deg: Floats, an: Floats) -> Floats:
    """Eq. 6, from the definitions of the two thrust coefficients: C_T′."""
    gamma = radians(yaw_deg)
    return ct / ((1 - an) ** 2 * cos(gamma) ** 2)
