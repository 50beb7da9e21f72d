"""The streamtube through a solved rotor: its areas, and where its power comes from."""

from typing import NamedTuple

import numpy as np

from .._arguments import result
from .._momentum.models import MODELS
from .._momentum.rotor import orientation
from .._momentum.solution import Solution, require_solution
from .._types import Floats


class Streamtube(NamedTuple):
    """Areas over the disk's, and the wake's direction seen from above."""

    upstream_area: Floats
    outlet_area: Floats
    skew_deg: Floats


class PowerBudget(NamedTuple):
    """The parts of C_P taken from the flow's kinetic energy and from its pressure."""

    kinetic: Floats
    pressure: Floats


def streamtube(solution: Solution) -> Streamtube:
    """The areas (1 − a_n) cos θ and (1 − a_n) cos θ / u4, and the angle arctan(v4 / u4).

    The outlet's area and angle are NaN where the model has no wake or u4 ≤ 0, since no
    streamtube then leaves the rotor.

    >>> import umm
    >>> [round(value, 3) for value in streamtube(umm.solve(ct_prime=2, model="classical"))]
    [0.667, 2.0, 0.0]
    """
    s = require_solution(solution)
    with np.errstate(all="ignore"):
        flux = (1 - s.an) * orientation(s.yaw_deg, s.tilt_deg)[0]
        u4 = np.where(s.u4 > 0, s.u4, np.nan)
        return Streamtube(result(flux), result(flux / u4), result(np.degrees(np.arctan(s.v4 / u4))))


def power_budget(solution: Solution) -> PowerBudget:
    """C_P split as (1 − a_n) cos θ · [(1 − u4² − v4² − w4²) + (−2 dp)].

    A model that knows no yaw has both parts scaled by cos²θ, as its thrust is. The parts add up to
    C_P in every model with a wake but `steiros`, whose wake does not satisfy Eq. 1.

    >>> import umm
    >>> [round(part, 4) for part in power_budget(umm.max_power())]
    [0.5632, 0.0352]
    """
    s = require_solution(solution)
    with np.errstate(all="ignore"):
        cos = orientation(s.yaw_deg, s.tilt_deg)[0]
        flux = (1 - s.an) * (cos if MODELS[s.model]._theory.knows_yaw else cos**3)
        kinetic = flux * (1 - s.u4**2 - s.v4**2 - s.w4**2)
        return PowerBudget(result(kinetic), result(0.0 - 2 * flux * s.dp))
