"""One time-averaged flow on a rectilinear grid, in the rotor's units."""

import math
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

import umm

Array: TypeAlias = NDArray[Any]

#: Solvers mark a cell without data by a huge number, such as NetCDF's 9.97e36.
_FILL = 1e20
#: The widest cell, in diameters, that resolves the rotor: along the wind, and across it.
_WIDEST = {"x": 1 / 4, "y": 1 / 8, "z": 1 / 8}
UNITS_HINT = "Check the rotor's centre and diameter."


class Refusal(Exception):
    """A field has no answer: a status, and the reason for it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Field:
    """A flow round a rotor whose centre is the origin, with the wind along +x and z up.

    Lengths are in diameters, speeds in u∞ and pressures in ρu∞². The arrays are not copied.

    Attributes:
        name: What to call the case.
        x, y, z: Rising coordinates. Without `z` it is the plane through the rotor's axis.
        u, v, w, p: Arrays over (x, y, z), or over (x, y) and without `w`. `p` may be None.
        yaw_deg, tilt_deg: How the rotor stands.
        ct_prime, ct: The thrust that was simulated; NaN if unknown.
        notes: What was taken or assumed in reading it.
    """

    name: str = "field"
    x: Array = field(repr=False)
    y: Array = field(repr=False)
    z: Array | None = field(default=None, repr=False)
    u: Array = field(repr=False)
    v: Array = field(repr=False)
    w: Array | None = field(default=None, repr=False)
    p: Array | None = field(default=None, repr=False)
    yaw_deg: float = 0.0
    tilt_deg: float = 0.0
    ct_prime: float = math.nan
    ct: float = math.nan
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if (self.z is None) != (self.w is None):
            raise ValueError("A 3-D field needs both z and w, and a plane neither.")
        for name in "xyzuvwp":
            if (values := getattr(self, name)) is not None:
                values = floats(values).view()
                values.flags.writeable = False
                object.__setattr__(self, name, values)
        for name, axis in self._axes.items():
            if axis.ndim != 1 or axis.size < 2 or not np.isfinite(axis).all():
                raise ValueError(f"{name} must be a list of two or more finite numbers.")
            if (np.diff(axis) <= 0).any():
                raise ValueError(f"{name} must rise from each point to the next.")
        shape = tuple(axis.size for axis in self._axes.values())
        for name in "uvwp":
            if (values := getattr(self, name)) is not None and values.shape != shape:
                raise ValueError(f"{name} has the shape {values.shape}, but the grid {shape}.")
        limit = umm.DOMAIN.misalignment_deg
        if not (abs(self.yaw_deg) <= limit and abs(self.tilt_deg) <= limit):
            raise ValueError(f"The yaw and the tilt must be within ±{limit:g}°.")
        if math.isinf(self.ct) or math.isinf(self.ct_prime):
            raise ValueError("The thrust must be finite.")

    def at(self, x: ArrayLike, y: ArrayLike, z: ArrayLike = 0.0) -> tuple[Array, ...]:
        """u, v, w and p at points, linearly interpolated; NaN outside the grid.

        A plane is turned about the axis, each of its halves through a half turn.
        """
        from scipy.ndimage import map_coordinates

        x, y, z = np.broadcast_arrays(*(np.asarray(c, float) for c in (x, y, z)))
        out = np.copysign(np.hypot(y, z), y)
        points = (x, out) if self.z is None else (x, y, z)
        index = np.array(
            [
                np.interp(point.ravel(), axis, np.arange(axis.size), np.nan, np.nan)
                for point, axis in zip(points, self._axes.values(), strict=True)
            ]
        )
        outside = np.isnan(index).any(axis=0)
        index[:, outside] = 0

        def read(values: Array | None) -> Array:
            if values is None:
                return np.full(x.shape, np.nan)
            found = map_coordinates(values, index, float, order=1, mode="nearest")
            return np.where(outside, np.nan, known(found)).reshape(x.shape)

        u, v, p = read(self.u), read(self.v), read(self.p)
        if self.z is not None:
            return u, v, read(self.w), p
        angle = np.arctan2(z * np.copysign(1, y), abs(y))
        return u, v * np.cos(angle), v * np.sin(angle), p

    @property
    def _axes(self) -> dict[str, Array]:
        return {name: axis for name in "xyz" if (axis := getattr(self, name)) is not None}


def floats(values: ArrayLike) -> Array:
    """Single or double precision in this machine's byte order, copied only if need be."""
    array = np.asanyarray(values)
    if array.dtype.kind not in "fiu":
        raise ValueError(f"A field holds real numbers, not {array.dtype}.")
    array = array.astype(np.float32 if array.dtype.itemsize <= 4 else np.float64, copy=False)
    return np.asarray(np.ma.filled(array, np.nan))


def known(values: Array) -> Array:
    """NaN for infinities and fill values too."""
    return np.where(abs(values) < _FILL, values, np.nan)


def normal(yaw_deg: float, tilt_deg: float) -> tuple[Array, Array, Array]:
    """The rotor's unit normal, and two unit vectors in its plane."""
    yaw, tilt = math.radians(yaw_deg), math.radians(tilt_deg)
    level, up = np.array([math.cos(tilt), 0, -math.sin(tilt)]), np.array([0.0, 1.0, 0.0])
    facing = math.cos(yaw) * level + math.sin(yaw) * up
    side = math.cos(yaw) * up - math.sin(yaw) * level
    return facing, side, np.cross(facing, side)


def require_grid(flow: Field, first_x: float, last_x: float) -> None:
    """Refuse a grid that cannot show the rotor's flow between these x."""
    if not isinstance(flow, Field):
        raise TypeError(f"Expected a Field from read_fields, not {type(flow).__name__}.")
    if flow.z is None and (flow.yaw_deg or flow.tilt_deg):
        reason = "A yawed or tilted rotor's flow is not axisymmetric, so it needs a 3-D field."
        raise Refusal("not_axisymmetric", reason)
    for name, axis in flow._axes.items():
        low, high = (first_x, last_x) if name == "x" else (-0.35, 0.35)
        if axis[0] > low + 1e-6 or axis[-1] < high - 1e-6:
            raise Refusal(
                "short_grid",
                f"The grid's {name} runs from {axis[0]:.3g} to {axis[-1]:.3g} diameters, and must "
                f"cover {low:.3g} to {high:.3g}. {UNITS_HINT}",
            )
        widest = np.diff(axis)[(axis[1:] > low) & (axis[:-1] < high)].max()
        if widest > _WIDEST[name] * (1 + 1e-4):
            raise Refusal(
                "coarse_grid",
                f"Near the rotor the grid's step in {name} is {widest:.3g} diameters, and must be "
                f"at most {_WIDEST[name]:g}. {UNITS_HINT}",
            )
