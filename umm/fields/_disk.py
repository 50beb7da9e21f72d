"""The filtered actuator disk of Shapiro, Gayme & Meneveau (2019), Wind Energy 22, 1414."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from umm.fields._field import Array, Field, Refusal, known, normal, require_grid

#: The disk's thickness, in cells along x.
_THICKNESS = 1.5
#: This many filter widths out, the filter has fallen to 1e-6.
_REACH = 1.5
#: How far from 1 the indicator's sum over the grid may be.
_UNRESOLVED = 0.02


@dataclass(frozen=True, kw_only=True)
class Disk:
    """What a filtered disk feels; NaN where `status` and `reason`, as a `Tube`'s, say why not.

    Attributes:
        speed: u_d·n over u∞, with Shapiro's factor.
        an, ct, cp: What follows from it and C_T′ by definition.
    """

    speed: float = math.nan
    an: float = math.nan
    ct: float = math.nan
    cp: float = math.nan
    status: str = "ok"
    reason: str = ""

    @property
    def ok(self) -> bool:
        """Whether there is an answer."""
        return self.status == "ok"


def indicator(
    *,
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    filter_width: float,
    thickness: float,
    yaw_deg: float = 0.0,
    tilt_deg: float = 0.0,
) -> Array:
    """R₁R₂: a disk at the origin under a Gaussian filter, in diameters. Its integral is 1.

    The paper takes 1.5 times a cell's diagonal as the filter's width, and 1.5 Δx as the thickness.

    >>> round(float(indicator(x=0, y=0, z=0, filter_width=0.01, thickness=0.1)), 3)  # 1 / volume
    12.732
    """
    from scipy.special import chndtr, erf

    _require_positive(filter_width=filter_width, thickness=thickness)
    x, y, z = (np.asarray(values, float) for values in (x, y, z))
    nx, ny, nz = normal(yaw_deg, tilt_deg)[0]
    depth = x * nx + y * ny + z * nz
    radius2 = np.maximum(x * x + y * y + z * z - depth * depth, 0)
    sharp, half = math.sqrt(6) / filter_width, thickness / 2
    along = (erf(sharp * (depth + half)) - erf(sharp * (depth - half))) / (2 * thickness)
    # The share of a round Gaussian that lies within a circle is a noncentral χ² distribution.
    variance = filter_width**2 / 12
    return np.asarray(along * 4 / np.pi * chndtr(0.25 / variance, 2, radius2 / variance))


def shapiro_factor(*, ct_prime: ArrayLike, filter_width: ArrayLike) -> Array:
    """M = 1 / (1 + C_T′ Δ / (2 √(3π))), which corrects a filtered disk's velocity. Δ is over D.

    >>> round(float(shapiro_factor(ct_prime=2, filter_width=0.17)), 4)
    0.9475
    """
    _require_positive(filter_width=filter_width)
    return 1 / (1 + np.multiply(ct_prime, filter_width) / (2 * math.sqrt(3 * math.pi)))


def filtered_disk(flow: Field, *, filter_width: float, ct_prime: float | None = None) -> Disk:
    """The disk's velocity and induction. Δ is in diameters, and C_T′ by default the field's."""
    _require_positive(filter_width=filter_width)
    try:
        require_grid(flow, -0.25, 0.25)
        thrust = flow.ct_prime if ct_prime is None else ct_prime
        if not math.isfinite(thrust):
            raise ValueError("A filtered disk needs ct_prime, for Shapiro's factor.")
        filtered = _filtered_speed(flow, filter_width)
    except Refusal as refusal:
        return Disk(status=refusal.args[0], reason=refusal.args[1])
    speed = filtered * float(shapiro_factor(ct_prime=thrust, filter_width=filter_width))
    if not speed > 0:
        return Disk(status="reversed_flow", reason="The flow through the disk stops or reverses.")
    cos = float(normal(flow.yaw_deg, flow.tilt_deg)[0][0])
    return Disk(speed=speed, an=1 - speed / cos, ct=thrust * speed**2, cp=thrust * speed**3)


def _require_positive(**lengths: ArrayLike) -> None:
    for name, length in lengths.items():
        if not (np.isfinite(length) & np.greater(length, 0)).all():
            raise ValueError(f"{name} must be a positive number of diameters, not {length!r}.")


def _filtered_speed(flow: Field, width: float) -> float:
    """Σ R u·n over the cells, as the simulation itself sums it, a slab at a time."""
    facing = normal(flow.yaw_deg, flow.tilt_deg)[0]
    dx, dy = np.gradient(flow.x), np.gradient(flow.y)
    thickness = _THICKNESS * float(np.interp(0, flow.x, dx))
    reach = 0.5 * np.sqrt(1 - facing**2) + thickness / 2 * abs(facing) + _REACH * width
    y = abs(flow.y) <= reach[1]
    if flow.z is None:
        near, z, cells = y, np.zeros(1), (np.pi * abs(flow.y) * dy)[y, None]
    else:
        rows = abs(flow.z) <= reach[2]
        near, z, cells = np.outer(y, rows), flow.z[rows], np.outer(dy[y], np.gradient(flow.z)[rows])
    parts = [(n, part) for n, part in zip(facing, (flow.u, flow.v, flow.w), strict=True) if n]
    angles = {"yaw_deg": flow.yaw_deg, "tilt_deg": flow.tilt_deg}
    total = weighted = 0.0
    for i in np.flatnonzero(abs(flow.x) <= reach[0]):
        shape = indicator(
            x=flow.x[i], y=flow.y[y, None], z=z, filter_width=width, thickness=thickness, **angles
        )
        weights = (shape * cells * dx[i]).ravel()
        total += weights.sum()
        weighted += sum(n * weights @ known(part[i][near]) for n, part in parts if part is not None)
    if math.isnan(weighted):
        raise Refusal("missing_values", "The filtered disk meets NaN or missing values.")
    if abs(total - 1) > _UNRESOLVED:
        spans = zip(flow._axes.values(), reach, strict=False)
        cut = any(axis[0] > -far or axis[-1] < far for axis, far in spans)
        status, cause = ("short_grid", "hold") if cut else ("coarse_grid", "resolve")
        raise Refusal(
            status,
            f"The grid does not {cause} a disk filtered over {width:g} diameters: its indicator "
            f"sums to {total:.3f}, not 1.",
        )
    return float(weighted / total)
