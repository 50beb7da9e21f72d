"""The unified model's equations in the form that is solved, for floats and arrays alike.

Eqs. 1 to 6, which `..equations` gives as printed, reduce to two in three variables, of which the
input fixes one:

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

from ..._types import Floats
from ..pressure import table
from ..rotor import Rotor

#: Keeps 0/0 away at zero thrust, even in single precision, and changes no other sum. Its
#: digits are such that no round input cancels it.
TINY = np.pi * 1e-31


class State(NamedTuple):
    w: Floats
    b: Floats
    t: Floats


class Linearised(NamedTuple):
    """A residual, and its partial derivatives by ln w, by ln b and by t."""

    value: Floats
    w: Floats
    b: Floats
    t: Floats


def near_wake_length(b: Floats, deficit: Floats, rotor: Rotor) -> Floats:
    """Eq. 4, with deficit = 1 − u4."""
    x0 = 2 - deficit
    x0 *= b
    x0 = np.sqrt(x0)
    x0 *= rotor.length
    x0 /= abs(deficit)
    return x0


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
    """The balance and the momentum equation at a state.

    Nearly all of a solve is spent here, so sums are built up in place.
    """
    w, b, t = state
    w = w + TINY
    ct, deficit, excess = w * b, w * t, t - 0.5
    w_excess = w * excess

    lateral = rotor.skew * ct
    lateral *= b
    an = 1 - t
    an *= deficit
    an += lateral
    imbalance = an + b
    imbalance -= 1
    lateral *= 2
    lateral += b
    balance = Linearised(imbalance, an, lateral, -2 * w_excess)

    # `suction` is −dp / w; by_w, by_b and by_x are its derivatives by ln w, ln b and ln x0.
    x0 = near_wake_length(b, deficit, rotor)
    suction = linear_suction(x0)
    suction *= b
    by_x = (-4 * np.pi) * x0
    by_x -= np.pi / x0
    by_x = b / by_x
    if nonlinear:
        by_w, ct_slope, x_slope = table.lookup(ct, x0)
        by_w /= w
        x_slope /= w
        ct_slope *= b
        by_b = suction - ct_slope
        suction -= by_w
        by_w -= ct_slope
        by_x -= x_slope
    else:
        by_w, by_b = 0.0, +suction

    # x0 goes as √b, and d ln x0 / d ln deficit = 1 / (deficit − 2) − ½.
    by_deficit = by_x / (deficit - 2)
    by_x *= 0.5
    by_deficit -= by_x
    by_b += by_x
    by_w += by_deficit
    by_w -= deficit * excess
    u4 = 1 - deficit
    by_deficit /= t
    by_deficit += u4
    by_deficit -= w_excess
    u4 *= excess
    suction += u4
    return balance, Linearised(suction, by_w, by_b, by_deficit)
