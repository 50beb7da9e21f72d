"""The unified model's equations, written once for floats and arrays alike.

Numbers are those of Liew, Heck & Howland (2024). Eqs. 1 to 6 reduce to two in three variables, of
which the input fixes one:

    b = 1 − a_n        the speed through the disk
    w = C_T / b        the loading, which equals C_T′ cos²θ · b (Eq. 6)
    t = (1 − u4) / w   the wake's deficit for each unit of loading

    balance    b + w t (1 − t) + w b² sin²θ / 16 − 1 = 0     Eqs. 1 to 3, without the pressure
    momentum   u4 (t − ½) − dp / w = 0                       Eq. 2, with dp from Eqs. 4 and 5

All three stay finite at zero thrust. t = ½ is a wake at ambient pressure, and suction puts t
between 0 and ½, which is a bracket for every operating point.
"""

from typing import NamedTuple

import numpy as np

from . import _table
from ._rotor import Rotor
from ._types import Floats

#: Keeps 0/0 away at zero thrust, and is too small to change any other sum.
TINY = 1e-200


class State(NamedTuple):
    w: Floats
    b: Floats
    t: Floats


class Linearised(NamedTuple):
    """A residual and its partial derivatives."""

    value: Floats
    w: Floats
    b: Floats
    t: Floats


def near_wake_length(b: Floats, deficit: Floats, rotor: Rotor) -> Floats:
    """Eq. 4, with deficit = 1 − u4."""
    return rotor.length * np.sqrt(b * (2 - deficit)) / abs(deficit)


def linear_suction(x: Floats) -> Floats:
    """The linear term of Eq. 5, over −C_T."""
    return np.arctan(0.5 / x) * (0.5 / np.pi)


def loading(an: Floats, t: Floats, rotor: Rotor) -> Floats:
    """The balance, solved for w."""
    b = 1 - an
    return an / (t * (1 - t) + rotor.skew * b * b)


def induction(state: State, rotor: Rotor) -> Floats:
    """The balance, solved for a_n: unlike 1 − b, it keeps its digits under a light load."""
    w, b, t = state
    return w * (t * (1 - t) + rotor.skew * b * b)


def disk_speed(k: Floats, t: Floats, rotor: Rotor) -> Floats:
    """The balance, solved for b at k = C_T′ cos²θ: the cubic's root that is 1 at zero thrust."""
    linear = 1 + k * t * (1 - t)
    r = np.sqrt(6.75 * abs(k) * rotor.skew / (linear * linear * linear)) + TINY
    third = np.where(k < 0, np.sin(np.arcsin(np.fmin(r, 1)) / 3), np.sinh(np.arcsinh(r) / 3))
    return 3 * third / (r * linear)


def linearise(state: State, rotor: Rotor, nonlinear: bool) -> tuple[Linearised, Linearised]:
    """The balance and the momentum equation at a state."""
    w, b, t = state
    ct = w * b
    spread = t * (1 - t) + rotor.skew * b * b
    excess = t - 0.5
    w_excess = w * excess
    balance = Linearised(b + w * spread - 1, spread, 1 + 2 * rotor.skew * ct, -2 * w_excess)

    deficit = w * t
    u4 = 1 - deficit
    x0 = near_wake_length(b, deficit + TINY, rotor)
    # `suction` is −dp / w, and the three slopes are its derivatives by ln b, ln w and ln x0.
    suction = by_b = b * linear_suction(x0)
    by_x = b / (-4 * np.pi * x0 - np.pi / x0)
    by_w = 0.0
    per_w = 1 / (w + TINY)
    if nonlinear:
        pressure, ct_slope, x_slope = _table.lookup(ct, x0)
        pressure, ct_slope = pressure * per_w, ct_slope * b
        suction, by_b, by_w = suction - pressure, by_b - ct_slope, pressure - ct_slope
        by_x = by_x - x_slope * per_w
    by_deficit = by_x * (0.5 * deficit / (deficit - 2) - 1)
    momentum = Linearised(
        u4 * excess + suction,
        (by_w + by_deficit) * per_w - t * excess,
        (by_b + 0.5 * by_x) / b,
        u4 - w_excess + by_deficit / t,
    )
    return balance, momentum
