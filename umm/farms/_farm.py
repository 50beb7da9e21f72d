"""A farm's arguments, checked for form, and the inflow of each of its turbines."""

from decimal import Decimal
from enum import IntEnum, auto
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

import umm
from umm.farms._wake import ABREAST, Floats, Outlet, Path, into_wind

#: The growth rate of the far wake in Heck, Johlas & Howland (2023).
DEFAULT_SPREADING = 0.07
#: A wind from the west, which blows along +x.
DEFAULT_DIRECTION = 270.0
#: In diameters. Any place on Earth is nearer, and squares of distances cannot overflow.
_FARTHEST = 1e9


class Cause(IntEnum):
    """Why a turbine has no answer."""

    SOLVED = 0
    ROTOR = auto()
    NO_WAKE = auto()
    POSITION = auto()
    DIRECTION = auto()
    SPREADING = auto()
    OVERLAP = auto()
    STOPPED = auto()
    UPSTREAM = auto()


#: The status and reason of each cause. A rotor without an answer gives its own.
OUTCOMES = {
    Cause.SOLVED: (umm.Status.ok, "Solved."),
    Cause.ROTOR: (umm.Status.no_solution, ""),
    Cause.NO_WAKE: (
        umm.Status.no_solution,
        "The {label} model predicts no wake, so it cannot give a farm's inflow.",
    ),
    Cause.POSITION: (
        umm.Status.invalid_input,
        "A position in this farm is missing, or not a finite number within 10⁹ diameters.",
    ),
    Cause.DIRECTION: (
        umm.Status.invalid_input,
        "The wind direction is missing or not a finite number.",
    ),
    Cause.SPREADING: (umm.Status.out_of_range, "The wake's spreading must be between 0 and 1."),
    Cause.OVERLAP: (
        umm.Status.out_of_range,
        "This rotor overlaps another: their towers are less than one diameter apart.",
    ),
    Cause.STOPPED: (
        umm.Status.no_solution,
        "The wakes that reach this turbine add up to more than the wind.",
    ),
    Cause.UPSTREAM: (
        umm.Status.no_solution,
        "A turbine upstream has no answer, so this one's inflow is unknown.",
    ),
}


def as_floats(name: str, value: object) -> Floats:
    """A copy of real numbers as a float array. Text, None and booleans are refused."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be a rectangular array, but its rows differ.") from None
    if array.dtype.kind not in "fiu":
        for item in array.ravel().tolist():
            if isinstance(item, bool) or not isinstance(item, Real | Decimal):
                raise TypeError(f"{name} must hold real numbers, not {item!r}.")
    array = array.astype(np.float64)
    return np.where(value.mask, np.nan, array) if isinstance(value, np.ma.MaskedArray) else array


def shared_shape(**arrays: Floats) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in arrays.items() if a.ndim)
        raise ValueError(f"These shapes do not broadcast together: {shapes}.") from None


class Farm(NamedTuple):
    """Arrays that broadcast together, each in its own shape. The last axis is the turbine."""

    x: Floats
    y: Floats
    ct_prime: Floats
    yaw_deg: Floats
    tilt_deg: Floats
    beta: Floats
    spreading: Floats
    wind_direction_deg: Floats

    @classmethod
    def checked(cls, **arguments: object) -> "Farm":
        arrays = {name: as_floats(name, value) for name, value in arguments.items()}
        direction = arrays["wind_direction_deg"]
        if direction.ndim == 1:
            arrays["wind_direction_deg"] = direction[:, None]
        elif direction.ndim and direction.shape[-1] != 1:
            raise ValueError(
                "A farm has one wind direction, so the last axis of wind_direction_deg must have "
                f"length 1, not {direction.shape[-1]}. Add one with [..., None]."
            )
        shared_shape(**arrays)
        arrays["x"], arrays["y"] = np.broadcast_arrays(*np.atleast_1d(arrays["x"], arrays["y"]))
        farm = cls(**arrays)
        if farm.shape[-1] != farm.x.shape[-1]:
            raise ValueError(f"x and y place one turbine, but {farm.shape[-1]} have set points.")
        if not farm.shape[-1]:
            raise ValueError("A farm needs at least one turbine.")
        return farm

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(*map(np.shape, self))

    def rotors(self, model: str) -> umm.Solution:
        return umm.solve(
            ct_prime=np.atleast_1d(self.ct_prime),
            yaw_deg=self.yaw_deg,
            tilt_deg=self.tilt_deg,
            beta=self.beta,
            model=model,
        )

    def in_wind(self) -> tuple[Floats, Floats]:
        with np.errstate(invalid="ignore", over="ignore"):
            return into_wind(self.x, self.y, self.wind_direction_deg)


def outlet_of(rotor: umm.Solution) -> Outlet:
    return Outlet(1 - rotor.u4, rotor.v4, rotor.w4)


def inflows(farm: Farm, rotor: umm.Solution) -> tuple[Floats, Any]:
    """Each turbine's inflow, NaN where it has none, and its `Cause`."""
    shape = farm.shape
    placed = ((abs(farm.x) <= _FARTHEST) & (abs(farm.y) <= _FARTHEST)).all(-1, keepdims=True)
    directed = np.isfinite(farm.wind_direction_deg)
    spreads = (farm.spreading >= 0) & (farm.spreading <= 1)
    cause = np.select(
        [umm.MODELS[rotor.model].wake == "none", ~placed, ~directed, ~rotor.ok, ~spreads],
        [Cause.NO_WAKE, Cause.POSITION, Cause.DIRECTION, Cause.ROTOR, Cause.SPREADING],
    )
    # Whatever is refused is given a harmless value here, and blanked at the end.
    along, across = (np.where(placed & directed, values, 0.0) for values in farm.in_wind())
    order = np.lexsort((across, along))

    def upstream_first(values: Floats) -> Floats:
        own = np.broadcast_to(values, np.broadcast_shapes(np.shape(values), order.shape))
        if order.ndim == 1:
            return own[..., order]
        return np.take_along_axis(own, np.broadcast_to(order, own.shape), -1)

    along, across = upstream_first(along), upstream_first(across)
    spreading = np.where(spreads, farm.spreading, DEFAULT_SPREADING)
    spreading = upstream_first(spreading) if spreading.ndim else np.full(shape[-1], spreading)
    outlet = [
        upstream_first(np.where(np.isfinite(values), values, 0.0)) for values in outlet_of(rotor)
    ]
    inflow, overlaps = np.ones(shape), np.zeros(order.shape, dtype=bool)
    for i in range(shape[-1] - 1 if inflow.size else 0):
        this, rest = np.s_[..., i : i + 1], np.s_[..., i + 1 :]
        behind, aside = along[rest] - along[this], across[rest] - across[this]
        touches = behind * behind + aside * aside < 1 - ABREAST
        overlaps[rest] |= touches
        overlaps[this] |= touches.any(-1, keepdims=True)
        inflow[rest] -= Path.to(behind, aside, spreading[this]).disk_deficit(
            np.maximum(inflow[this], 0), Outlet(*(values[this] for values in outlet))
        )

    cause = upstream_first(np.broadcast_to(cause, shape))
    cause = np.where((cause == Cause.SOLVED) & overlaps, Cause.OVERLAP, cause)
    failed = (cause != Cause.SOLVED) | (inflow <= 0)
    first = np.where(failed, along, np.inf).min(-1, keepdims=True)
    cause = np.select(
        [cause != Cause.SOLVED, along > first + ABREAST, failed],
        [cause, Cause.UPSTREAM, Cause.STOPPED],
    )
    inflow[cause != Cause.SOLVED] = np.nan
    back = np.broadcast_to(np.argsort(order), shape)
    return np.take_along_axis(inflow, back, -1), np.take_along_axis(cause, back, -1)
