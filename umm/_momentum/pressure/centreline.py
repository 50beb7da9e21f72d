"""Pressures, over ρu∞², that follow from a thrust without solving for an operating point."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arguments import broadcast, names_its_keywords, result
from ..._types import Floats
from ..unified.reduced import TINY, linear_suction
from . import table


def _nonlinear(ct: Floats, x: Floats) -> Floats:
    ct, x = np.broadcast_arrays(ct, x)
    known = (ct > -np.inf) & (ct <= table.CT_NODES[-1]) & ~np.isnan(x)
    return np.where(known, table.lookup(ct, np.fmax(x, TINY))[0] + 0.0, np.nan)


@names_its_keywords
def nonlinear_pressure(*, ct: ArrayLike, x: ArrayLike) -> Floats:
    """p^NL of Eq. 5 on the centreline, x diameters behind the disk.

    It is read bilinearly from our solution of the Euler equations. It is zero for C_T ≤ 0 and for
    x < 0.05, decays as 1/x past 9.95, and is NaN above C_T = 2, where the table ends.

    >>> round(nonlinear_pressure(ct=1.0, x=2.05), 4)
    -0.0347
    """
    (thrust, distance), _ = broadcast(ct=ct, x=x)
    with np.errstate(all="ignore"):
        return result(_nonlinear(thrust, distance))


@names_its_keywords
def centreline_pressure(*, ct: ArrayLike, x: ArrayLike) -> Floats:
    """The pressure on the axis, x diameters behind the disk (ahead of it for x < 0).

    It is Eq. 5 with x for x0, and the opposite of its linear term upstream. It drops by C_T / 2
    across the disk, and x = 0 is the downstream face. It is NaN above C_T = 2.

    >>> centreline_pressure(ct=1.0, x=[-0.5, 0]).tolist()
    [0.125, -0.25]
    """
    (thrust, distance), _ = broadcast(ct=ct, x=x)
    with np.errstate(all="ignore"):
        linear = thrust * linear_suction(abs(distance))
        return result(np.where(distance < 0, linear, -linear) + _nonlinear(thrust, distance))


@names_its_keywords
def implied_pressure(
    *, ct: ArrayLike, u4: ArrayLike, v4: ArrayLike = 0.0, w4: ArrayLike = 0.0
) -> Floats:
    """The outlet pressure that conserves energy (Eq. 1): ½(1 − u4² − v4² − w4² − C_T).

    >>> implied_pressure(ct=1.0, u4=0.25)
    -0.03125
    """
    (thrust, u, v, w), _ = broadcast(ct=ct, u4=u4, v4=v4, w4=w4)
    with np.errstate(all="ignore"):
        return result(0.5 * (1 - u * u - v * v - w * w - thrust))
