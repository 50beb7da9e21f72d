"""An aerofoil's lift and drag over the whole circle of angles of attack."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

MAX_VALUES = 5000
#: Drag of a plate across the flow: Viterna & Corrigan's (1982) 1.11 + 0.018 × aspect ratio, at 17.
PLATE_DRAG = 1.42
#: Past the end of a table, lift and drag pass into the plate's over this many degrees.
BLEND_DEG = 15.0
_PLATE_DEG = np.arange(-180.0, 181.0, 2.5)
_LARGEST_COEFFICIENT = 20.0


def column(values: ArrayLike, what: str, *, like: Array | None = None) -> Array:
    """A list of finite numbers, as a copy that cannot be made writable again."""
    array = np.asarray(values, dtype=np.float64)
    if array.ndim != 1 or not 1 <= array.size <= MAX_VALUES:
        raise ValueError(f"{what} must be a list of 1 to {MAX_VALUES:,} numbers.")
    if like is not None and array.size != like.size:
        raise ValueError(f"{what} has {array.size:,} values where {like.size:,} are needed.")
    if not np.isfinite(array).all():
        raise ValueError(f"{what} holds a value that is not a finite number.")
    return np.frombuffer(array.tobytes())


def axis(values: ArrayLike, what: str) -> Array:
    """A column that never falls."""
    array = column(values, what)
    for i in np.flatnonzero(np.diff(array) < 0):
        raise ValueError(f"{what} must rise, but {array[i + 1]:g} follows {array[i]:g}.")
    return array


@dataclass(frozen=True, eq=False)
class Polar:
    """Lift and drag coefficients against the angle of attack, read linearly.

    The table must reach from −180° to 180°, to within a degree. `extended` completes a shorter one.
    """

    name: str
    alpha_deg: Array
    cl: Array
    cd: Array

    def __post_init__(self) -> None:
        for name, values in zip(("alpha_deg", "cl", "cd"), _checked(**vars(self)), strict=True):
            object.__setattr__(self, name, values)
        if not covers_circle(self.alpha_deg):
            raise ValueError(f"The polar {self.name!r} must reach from −180° to 180°.")

    @classmethod
    def extended(cls, name: str, alpha_deg: ArrayLike, cl: ArrayLike, cd: ArrayLike) -> "Polar":
        """A table of any range, passing into a flat plate's over the 15° beyond each short end."""
        alpha, lift, drag = _checked(name, alpha_deg, cl, cd)
        if covers_circle(alpha):
            return cls(name, alpha, lift, drag)
        before, after = _PLATE_DEG[alpha[0] > _PLATE_DEG], _PLATE_DEG[alpha[-1] < _PLATE_DEG]
        whole = np.concatenate([before, alpha, after])
        share = np.clip(np.maximum(alpha[0] - whole, whole - alpha[-1]) / BLEND_DEG, 0, 1)
        sin, cos = np.sin(np.radians(whole)), np.cos(np.radians(whole))
        plate = PLATE_DRAG * sin * cos, PLATE_DRAG * sin * sin + drag.min() * cos * cos
        lift, drag = (
            (1 - share) * np.pad(own, (before.size, after.size), "edge") + share * far
            for own, far in zip((lift, drag), plate, strict=True)
        )
        return cls(name, whole, lift, drag)


def covers_circle(alpha_deg: Array) -> bool:
    # Files in radians often end at 3.14.
    return bool(alpha_deg[0] <= -179 and alpha_deg[-1] >= 179)


def blend(polars: Sequence[Polar], weights: ArrayLike) -> tuple[Array, Array, Array]:
    """The weighted sum of polars from −180° to 180°, on every angle that any of them lists."""
    alpha = np.unique(
        np.clip(np.concatenate([[-180, 180], *(p.alpha_deg for p in polars)]), -180, 180)
    )
    cl = np.dot(weights, [np.interp(alpha, p.alpha_deg, p.cl) for p in polars])
    cd = np.dot(weights, [np.interp(alpha, p.alpha_deg, p.cd) for p in polars])
    return alpha, cl, cd


def _checked(name: str, alpha_deg: ArrayLike, cl: ArrayLike, cd: ArrayLike) -> list[Array]:
    alpha = axis(alpha_deg, f"The angle of attack of {name!r}")
    lift = column(cl, f"The lift of {name!r}", like=alpha)
    drag = column(cd, f"The drag of {name!r}", like=alpha)
    if abs(alpha).max() > 181:
        raise ValueError(f"The angles of attack of {name!r} must lie between −180° and 180°.")
    if drag.min() < 0:
        raise ValueError(f"The drag of {name!r} is negative at {alpha[drag.argmin()]:g}°.")
    if (largest := max(abs(lift).max(), drag.max())) > _LARGEST_COEFFICIENT:
        raise ValueError(f"The polar {name!r} has a coefficient of {largest:g}: no aerofoil has.")
    return [alpha, lift, drag]
