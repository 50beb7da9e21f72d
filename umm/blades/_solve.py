"""A rotor's thrust and power at a pitch and a tip-speed ratio."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import umm

from ._balance import Settings, by_annulus, by_rotor
from ._elements import elements
from ._polar import Array
from ._rotor import Rotor
from ._solution import (
    MAX_OVERLOADED,
    MAX_TSR,
    SETTINGS,
    TOTALS,
    Cause,
    Solution,
    Working,
    free_stream,
    frozen,
)

_BALANCES = {"annulus": by_annulus, "rotor": by_rotor}
AVERAGINGS = tuple(_BALANCES)
#: Points solved together.
_BLOCK = 256


def solve(
    rotor: Rotor,
    *,
    tsr: ArrayLike,
    pitch_deg: ArrayLike = 0.0,
    yaw_deg: ArrayLike = 0.0,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = umm.DEFAULT_BETA,
    model: str = "unified",
    averaging: str = "annulus",
    tip_loss: bool = True,
) -> Solution:
    """Solve blade-element momentum theory. The numbers broadcast.

    Args:
        rotor: From `read_rotor`, `design_rotor` or `reference_rotor`.
        tsr: The tip-speed ratio λ on the free stream, above 0 and up to 50.
        pitch_deg: Positive towards feather, −180° to 180°.
        yaw_deg, tilt_deg, beta: As in `umm.solve`.
        model: The closure, a name in `umm.MODELS`.
        averaging: "annulus" balances each ring; "rotor" gives the whole rotor one a_n.
        tip_loss: False leaves out Prandtl's factor, at the tip and the hub.

    Returns:
        A `Solution`. A point that is out of range or has no solution is NaN, with a status.

    Raises:
        TypeError, ValueError: The call is malformed.

    >>> from umm import blades
    >>> point = blades.solve(blades.design_rotor(tsr=7), tsr=7, yaw_deg=20)
    >>> round(point.ct, 3), round(point.cp, 3), point.ok
    (0.826, 0.459, True)
    """
    check_choices(rotor, model, averaging)
    given = broadcast(tsr=tsr, pitch_deg=pitch_deg, yaw_deg=yaw_deg, tilt_deg=tilt_deg, beta=beta)
    shape = given[0].shape
    ratio, pitch, yaw, tilt, growth = (values.ravel() for values in given)
    cause = np.select(
        [
            ~np.isfinite(ratio),
            ~np.isfinite(pitch),
            (ratio <= 0) | (ratio > MAX_TSR),
            abs(pitch) > 180,
            ~np.ravel(free_stream(*given[2:]).ok),
        ],
        [Cause.TSR_NOT_FINITE, Cause.PITCH_NOT_FINITE, Cause.TSR, Cause.PITCH, Cause.INFLOW],
        Cause.SOLVED,
    )
    valid = cause == Cause.SOLVED
    cos = np.cos(np.radians(np.where(valid, yaw, 0))) * np.cos(np.radians(np.where(valid, tilt, 0)))
    theta = np.minimum(np.degrees(np.arccos(cos)), umm.DOMAIN.misalignment_deg)

    blade = elements(rotor, bool(tip_loss))
    s, speed, thrust, torque = np.full((4, ratio.size, blade.mu.size), np.nan)
    excess = np.zeros(s.shape, dtype=np.int8)
    order = np.lexsort((pitch, theta, growth))
    for kind in (theta == 0, theta > 0):
        points = order[(valid & kind)[order]]
        for start in range(0, points.size, _BLOCK):
            i = points[start : start + _BLOCK]
            rows = np.array([pitch[i], theta[i], growth[i]])
            fresh = np.r_[True, (rows[:, 1:] != rows[:, :-1]).any(axis=0)]
            s[i], speed[i], excess[i], thrust[i], torque[i] = _BALANCES[averaging](
                blade, model, Settings(*rows[:, fresh]), fresh.cumsum() - 1, ratio[i]
            )

    pressure = (speed * cos[:, None]) ** 2
    ring_ct, ring_cp = pressure * thrust, pressure * torque * ratio[:, None] * blade.mu
    swept = blade.area.sum()
    above, below = (((excess == sign) * blade.area).sum(axis=1) / swept for sign in (1, -1))
    lost = above + below > MAX_OVERLOADED
    cause[lost] = np.where(above >= below, Cause.OVERLOADED, Cause.PROPELLER)[lost]
    ct, cp, through = (
        np.where(lost, np.nan, (values * blade.area).sum(axis=1))
        for values in (ring_ct, ring_cp, speed / swept)
    )
    totals = ct, cp, 1 - through, ct / (through * cos) ** 2, np.where(valid, above + below, np.nan)
    rings = (
        values.reshape(*shape, blade.mu.size) for values in (s, speed, excess, ring_ct, ring_cp)
    )
    numbers = zip((*TOTALS, *SETTINGS), (*totals, *given), strict=True)
    return Solution(
        **{name: frozen(values.reshape(shape)) for name, values in numbers},
        model=model,
        averaging=averaging,
        rotor=rotor,
        _cause=cause.reshape(shape),
        _working=Working(blade, cos.reshape(shape), *rings),
    )


def check_choices(rotor: object, model: str, averaging: str) -> None:
    if not isinstance(rotor, Rotor):
        kind = type(rotor).__name__
        raise TypeError(f"Expected a Rotor, from read_rotor or design_rotor, not {kind}.")
    if not isinstance(model, str) or model not in umm.MODELS:
        umm.solve(an=0, model=model)  # raises, and names the models
    if averaging not in AVERAGINGS:
        raise ValueError(f"There is no averaging {averaging!r}. Choose from: annulus, rotor.")


def broadcast(**arguments: Any) -> tuple[Array, ...]:
    """Copies of the arguments as floats of one shape. A masked value becomes NaN."""
    arrays = {}
    for name, value in arguments.items():
        array = np.asanyarray(value)
        if array.dtype.kind not in "fiu":
            raise TypeError(f"{name} must hold real numbers, not {value!r:.60}.")
        arrays[name] = np.ma.filled(array.astype(np.float64), np.nan)
    try:
        return np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in arrays.items() if a.ndim)
        raise ValueError(f"These shapes do not broadcast together: {shapes}.") from None
