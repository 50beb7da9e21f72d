"""A farm at given set points."""

from numpy.typing import ArrayLike

import umm
from umm.farms._farm import DEFAULT_DIRECTION, DEFAULT_SPREADING, Farm
from umm.farms._solution import FarmSolution, at_own_maximum, evaluate


def solve(
    *,
    x: ArrayLike,
    y: ArrayLike,
    ct_prime: ArrayLike | None = None,
    yaw_deg: ArrayLike = 0.0,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = umm.DEFAULT_BETA,
    spreading: ArrayLike = DEFAULT_SPREADING,
    wind_direction_deg: ArrayLike = DEFAULT_DIRECTION,
    model: str = "unified",
) -> FarmSolution:
    """Each turbine's inflow and power. The arguments broadcast; their last axis is the turbine.

    Args:
        x, y: The towers' positions in rotor diameters, with x to the east and y to the north.
        ct_prime: C_T′. None puts each turbine at its own maximum of power, for its yaw and tilt.
        yaw_deg: From the wind, positive anticlockwise from above. Positive yaw sends the wake to
            the right, looking downwind.
        tilt_deg, beta, model: As for `umm.solve`.
        spreading: The growth rate of each turbine's far wake, 0 to 1.
        wind_direction_deg: Where the wind comes from, clockwise from north, as in weather reports
            and FLORIS. 270 blows along +x, and 180 along +y. A farm has one direction, so a flat
            list gives a farm for each, and any other array needs a last axis of length 1.

    Returns:
        A `FarmSolution`. A turbine without an answer is NaN, with a status and a reason, and so
        is every turbine downwind of it.

    Raises:
        TypeError, ValueError: The call is malformed.

    >>> farm = solve(x=[0, 8], y=[0, 0.5], yaw_deg=[20, 0])
    >>> farm.inflow.round(3).tolist(), round(farm.gain, 3)
    ([1.0, 0.917], 0.08)
    """
    farm = Farm.checked(
        x=x,
        y=y,
        ct_prime=0.0 if ct_prime is None else ct_prime,
        yaw_deg=yaw_deg,
        tilt_deg=tilt_deg,
        beta=beta,
        spreading=spreading,
        wind_direction_deg=wind_direction_deg,
    )
    return evaluate(at_own_maximum(farm, model) if ct_prime is None else farm, model)
