"""The streamtube through a simulated rotor, and the paper's u4, v4 and dp."""

import math
from dataclasses import dataclass, field

import numpy as np

from umm.fields._field import Array, Field, Refusal, normal, require_grid

#: The paper seeds at 0.7 R, inside the rim where a filtered disk's thrust falls away.
_SEED_RADIUS = 0.35
#: Where the paper looks for the outlet.
_OUTLET = (1.0, 2.0)
#: The grid must start at least this far ahead; from `_FAR_AHEAD` on, a note is not worth making.
_AHEAD, _FAR_AHEAD = -1.0, -3.0
_SEEDS, _RINGS = 192, 12
_LEAKY = 0.03
_LOPSIDED = 0.02


def _nothing() -> Array:
    return np.empty(0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Tube:
    """A streamtube's means along x, and its outlet. Without a tube they are empty and NaN.

    Attributes:
        x, y, z: Each section, and its centroid.
        u, v, w, p: Means over each section; `p` is above that at the upstream end.
        area: Each section's, over the disk's.
        u4: The least `u` on 1 ≤ x ≤ 2, or the greatest under negative thrust.
        x4, dp: The x and the `p` there.
        v4, w4: The `v` and the `w` of largest size.
        mass_error: How far the mass flux strays from that at the disk, as a share, up to x = 2.
        status: "ok", "reversed_flow", "leaves_grid", "short_grid", "coarse_grid",
            "missing_values" or "not_axisymmetric".
        reason: Why there is no tube; empty if there is one.
        notes: Sentences on how far to trust it.
    """

    x: Array = field(default_factory=_nothing, repr=False)
    y: Array = field(default_factory=_nothing, repr=False)
    z: Array = field(default_factory=_nothing, repr=False)
    u: Array = field(default_factory=_nothing, repr=False)
    v: Array = field(default_factory=_nothing, repr=False)
    w: Array = field(default_factory=_nothing, repr=False)
    p: Array = field(default_factory=_nothing, repr=False)
    area: Array = field(default_factory=_nothing, repr=False)
    u4: float = math.nan
    v4: float = math.nan
    w4: float = math.nan
    dp: float = math.nan
    x4: float = math.nan
    mass_error: float = math.nan
    status: str = "ok"
    reason: str = ""
    notes: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether there is a tube."""
        return self.status == "ok"


def streamtube(flow: Field) -> Tube:
    """Follow streamlines both ways from 0.7 R on the disk, and average over what they enclose."""
    try:
        require_grid(flow, _AHEAD, _OUTLET[1])
        sections, notes = _follow(flow)
    except Refusal as refusal:
        return Tube(status=refusal.args[0], reason=refusal.args[1])
    x, area, y, z, u, v, w, p = sections.T
    if flow.z is None:
        if abs(y[x <= _OUTLET[1]]).max() > _LOPSIDED:
            notes.append("The plane's two halves differ, so the flow may not be axisymmetric.")
        y = z = v = w = np.zeros_like(x)
    p = p - p[0]
    window = np.flatnonzero((x > _OUTLET[0] - 1e-5) & (x < _OUTLET[1] + 1e-5))
    # The wake is slower than the inflow under positive thrust, and faster under negative.
    outlet = window[np.argmax(u[window] * np.sign(u[window].mean() - u[0]))]
    flux, disk = (area * u)[: window[-1] + 1], np.argmin(abs(x))
    mass_error = float(abs(flux / flux[disk] - 1).max())
    if mass_error > _LEAKY:
        notes.append(
            f"The tube's mass flux varies by {100 * mass_error:.0f} %. The grid may be too coarse, "
            "the average too short, or the axes mixed up."
        )
    if flow.p is None:
        notes.append("There is no pressure, so there is no dp.")
    elif x[0] > _FAR_AHEAD + 1e-5:
        felt = (1 - u[disk] ** 2) / 2 * (1 + x[0] / math.hypot(x[0], 0.5))
        notes.append(
            f"The grid starts only {-x[0]:.3g} diameters ahead, where the rotor's own pressure is "
            f"about {felt:.3f}. dp is measured from there."
        )
    return Tube(
        **dict(zip("xyzuvwp", (x, y, z, u, v, w, p), strict=True)),
        area=area / (np.pi / 4),
        u4=float(u[outlet]),
        v4=float(v[np.argmax(abs(v))]),
        w4=float(w[np.argmax(abs(w))]),
        dp=float(p[outlet]),
        x4=float(x[outlet]),
        mass_error=mass_error,
        notes=tuple(notes),
    )


def _follow(flow: Field) -> tuple[Array, list[str]]:
    """A row of `_section` for each x. Trouble past the outlet only ends the tube."""
    _, side, up = normal(flow.yaw_deg, flow.tilt_deg)
    angle = (np.arange(_SEEDS) + 0.5) * (2 * np.pi / _SEEDS)
    seeds = _SEED_RADIUS * (np.outer(side, np.cos(angle)) + np.outer(up, np.sin(angle)))
    # On a yawed disk each seed has its own x, so bring them all to x = 0 first.
    start, steps = seeds[1:], 16
    for step in range(steps, 0, -1):
        start = _step(flow, seeds[0] * step / steps, seeds[0] * (step - 1) / steps, start)
    marks = np.clip([0.0, *_OUTLET], flow.x[0], flow.x[-1])
    nodes = np.union1d(flow.x[abs(flow.x[:, None] - marks).min(axis=1) > 1e-5], marks)
    rows, notes = [_section(flow, 0.0, start)], []
    for way in (nodes[nodes < 0][::-1], nodes[nodes > 0]):
        ring, here = start, 0.0
        for there in way:
            try:
                ring = _step(flow, here, there, ring)
                rows.append(_section(flow, there, ring))
            except Refusal as refusal:
                if here < marks[-1]:
                    raise
                notes.append(f"{refusal.args[1]} The tube ends there, past the outlet.")
                break
            here = there
    return np.array(sorted(rows)), notes


def _step(flow: Field, here: Array | float, there: Array | float, ring: Array) -> Array:
    """One Runge–Kutta step of d(y, z)/dx = (v, w)/u."""

    def slope(x: Array | float, points: Array) -> Array:
        u, v, w, _ = _sample(flow, x, points)
        return np.array([v / u, w / u])

    step, middle = there - here, (here + there) / 2
    k1 = slope(here, ring)
    k2 = slope(middle, ring + step / 2 * k1)
    k3 = slope(middle, ring + step / 2 * k2)
    k4 = slope(there, ring + step * k3)
    return np.asarray(ring + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4))


_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(_RINGS)
_OUTWARD = (_POINTS + 1) / 2


def _section(flow: Field, x: float, ring: Array) -> list[float]:
    """x, the area, and the means of y, z, u, v, w and p inside a ring of points.

    The ring is cut into triangles about its middle. Their areas are signed, so a wake that has
    curled into a kidney comes out right too.
    """
    middle = ring.mean(axis=1, keepdims=True)
    a, b = ring - middle, np.roll(ring, -1, axis=1) - middle
    weights = np.outer((a[0] * b[1] - a[1] * b[0]) / 2, _WEIGHTS * _OUTWARD)
    points = middle[..., None] + (a + b)[..., None] / 2 * _OUTWARD
    area = weights.sum()
    means = [(weights * each).sum() / area for each in (*points, *_sample(flow, x, points))]
    return [x, area, *means]


def _sample(flow: Field, x: Array | float, points: Array) -> tuple[Array, ...]:
    y, z = points
    u, v, w, p = flow.at(x, y, z)
    missing = np.isnan(u + v + w + (0 if flow.p is None else p))
    if not missing.any() and (u > 0).all():
        return u, v, w, p
    where = f"x = {np.mean(x) + 0.0:.2f}"
    if (u <= 0).any():
        raise Refusal("reversed_flow", f"The flow stops or reverses in the streamtube at {where}.")
    if flow.z is None:
        spans = [(np.copysign(np.hypot(y, z), y), flow.y)]
    else:
        spans = [(y, flow.y), (z, flow.z)]
    if any(values.min() < axis[0] or values.max() > axis[-1] for values, axis in spans):
        raise Refusal("leaves_grid", f"The streamtube leaves the side of the grid at {where}.")
    raise Refusal("missing_values", f"The streamtube meets NaN or missing values at {where}.")
