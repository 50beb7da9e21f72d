"""A schematic of the flow that passes through the model's four stations exactly.

The stations are the model's. All that lies between and around them is drawn by the rules here,
which docs/fields.md states in full.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import as_floats, broadcast, result
from .._momentum.models import MODELS
from .._momentum.rotor import orientation
from .._momentum.solution import Solution, require_solution
from .._types import Flags, Floats

#: Above this induction the paper's simulations hold reversed flow behind the disk.
_BUBBLE_AN = 0.7
#: The length over which the picture fades out past station 4.
_FADE_LENGTH = 1.0
#: The axis is tabulated at this many nodes, out to this distance.
_NODES = 257
_FAR = 1e4
#: Bulirsch's iteration doubles its digits in each round; this many serve to 1e-6 D from the rim.
_ROUNDS = 7
_RIM = 1e-6


class Profile(NamedTuple):
    """The streamtube at some x: its axis, its flow, and its area over the disk's."""

    x: Floats
    y: Floats
    z: Floats
    u: Floats
    v: Floats
    w: Floats
    p: Floats
    area: Floats


class Sample(NamedTuple):
    """The flow at some points. `weight` is 1 up to station 4, and falls to 0 one diameter on."""

    u: Floats
    v: Floats
    w: Floats
    p: Floats
    inside: Flags
    weight: Floats


class Edges(NamedTuple):
    """The two ends of sections across the streamtube, seen from above. Left is towards +y."""

    x_left: Floats
    y_left: Floats
    x_right: Floats
    y_right: Floats


@dataclass(frozen=True, eq=False)
class FlowField:
    """The picture of one operating point, from `flow_field`.

    The disk's centre is the origin, x runs with the wind and z is up. Lengths are in diameters,
    speeds in u∞, and pressures in ρu∞² above ambient. Where there is no picture all is NaN.

    Attributes:
        solution: The operating point.
        reason: Why there is no picture; empty if there is one.
        notes: Sentences on where this picture is less than it seems.
    """

    solution: Solution
    reason: str
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether there is a picture."""
        return not self.reason

    @cached_property
    def stations(self) -> Profile:
        """Stations 1 to 4: far upstream, the disk's two faces, and the near wake's outlet.

        Station 1 is at x = −∞, and station 4 at +∞ in a model that has no `x0`.
        """
        return self.profile([-np.inf, -0.0, 0.0, self._x0])

    def profile(self, x: ArrayLike) -> Profile:
        """The streamtube at each x. The upstream face is x = −0.0, and the downstream one 0.0.

        Past station 4 the model says nothing, and its values there are held.
        """
        x = as_floats("x", x)
        with np.errstate(all="ignore"):
            u, lateral, p, offset = self._along(x)
            (ey, ez), area = self._across, self._b * self._cos / u
            y, z = (offset * e if e else 0 * u for e in (ey, ez))
            values = (y, z, u, lateral * ey, lateral * ez, p, area)
            return Profile(result(x.copy()), *(result(value + 0.0) for value in values))

    def edges(self, x: ArrayLike) -> Edges:
        """The streamtube's outline seen from above, as the ends of its section at each x.

        Near a yawed disk the sections lean with it, so that the outline meets its rim.
        """
        x = as_floats("x", x)
        with np.errstate(all="ignore"):
            tube, (ey, ez) = self.profile(x), self._across
            half = 0.5 * np.sqrt(self._b / tube.u) / math.hypot(ey / self._cos, ez)
            left, right = tube.y + half, tube.y - half
            lean = self._lean(x)[0]
            ends = (x + lean * self._disk_x(left * ey), left, x + lean * self._disk_x(right * ey))
            return Edges(*(result(value) for value in (*ends, right)))

    def at(self, x: ArrayLike, y: ArrayLike, z: ArrayLike | None = None) -> Sample:
        """The velocity and pressure at points, which broadcast together.

        Without `z` they are seen from above, at the height of the streamtube's axis, which under
        tilt leaves the hub's.
        """
        (x, y, height), _ = broadcast(x=x, y=y, z=0.0 if z is None else z)
        (ey, ez), b = self._across, self._b
        rise = 0.0 if z is None else ez
        with np.errstate(all="ignore"):
            # `side` lies along the misalignment, and `over` square to it.
            side = y * ey + height * ez
            t, stretch = self._section(x, side)
            tube_u, lateral, _, offset = self._along(t)
            dy, dz = y - offset * ey, height - offset * rise
            radius = 0.5 * np.sqrt(b / tube_u)
            q2 = (((dy * ey + dz * ez) / self._cos) ** 2 + (dz * ey - dy * ez) ** 2) / radius**2
            inside, behind = q2 <= 1, ~np.signbit(t)

            nodes, beyond, widening = self._corrections(rise) if rise else self._level_corrections
            p = self._disk_pressure(x, y, height) + np.interp(t, nodes, beyond) * np.exp(-q2)
            # Bernoulli's equation; a propeller's overpressure, which would stop the air outside
            # its wake, takes a form that agrees to first order.
            free = np.sqrt(np.maximum(1 - 2 * p, min(b, 1) ** 2))
            free = np.where(behind & (p > 0), 1 / np.sqrt(1 + 2 * p), free)
            u = np.where(inside & behind, tube_u, free)

            # Streamlines keep their place within the tube, and make room for it outside.
            reach = 1 / np.maximum(q2, 1)
            spread, turn = np.interp(t, nodes, widening), lateral / tube_u
            slope_y = (turn * ey + spread * dy) * reach
            slope_z = (turn * ez + spread * dz) * reach
            shadow = self._lean(t)[0] * self._tan * (abs(side) < self._cos / 2)
            run = np.maximum(stretch - shadow * (slope_y * ey + slope_z * rise), 0.25)
            weight = 1 - _smooth_step((t - self._x0) / _FADE_LENGTH) + 0 * u
            values = (u, u * slope_y / run, u * slope_z / run, p)
        flags = inside if np.ndim(inside) else bool(inside)
        u, v, w, p = (result(value + 0.0) for value in values)
        return Sample(u, v, w, p, flags, result(weight))

    @cached_property
    def _b(self) -> float:
        return float(1 - self.solution.an) if self.ok else math.nan

    @cached_property
    def _x0(self) -> float:
        return float(self.solution.x0) if self.solution.x0 > 0 else math.inf

    @cached_property
    def _normal(self) -> tuple[float, float, float]:
        s = self.solution
        cos, v, w = orientation(s.yaw_deg, s.tilt_deg) if self.ok else (1.0, 0.0, 0.0)
        return float(cos), -4 * float(v), -4 * float(w)

    @property
    def _cos(self) -> float:
        return self._normal[0]

    @property
    def _tan(self) -> float:
        return math.hypot(*self._normal[1:]) / self._cos

    @cached_property
    def _across(self) -> tuple[float, float]:
        """The direction (y, z) in which the disk's normal leaves the wind's."""
        _, y, z = self._normal
        size = math.hypot(y, z)
        return (y / size, z / size) if size else (1.0, 0.0)

    @cached_property
    def _faces(self) -> tuple[float, float]:
        """p2 and p3. A model that knows no yaw has the aligned rotor's jump, as it has its wake."""
        s, p2 = self.solution, (1 - self._b**2) / 2
        jump = s.ct if MODELS[s.model]._theory.knows_yaw else s.ct / self._cos**2
        return p2, p2 - jump / 2

    def _wake(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """u, the lateral speed and p behind the disk."""
        s, (ey, ez), outlet = self.solution, self._across, _on_axis(self._x0)
        g = np.maximum(_on_axis(x) - outlet, 0) / (1 - outlet)
        lateral = s.v4 * ey + s.w4 * ez + 0 * self._b
        # Bernoulli's u² = 1 − C_T − 2p − v², in a form that cannot round below zero, and that
        # also meets the outlet of a model that does not conserve energy.
        u = np.sqrt(self._b**2 * g + (s.u4**2 + lateral**2 * g) * (1 - g))
        return u, lateral * (1 - g), s.dp + (self._faces[1] - s.dp) * g

    @cached_property
    def _axis(self) -> tuple[Floats, Floats]:
        """Nodes from the disk to station 4, and the axis's offset there, from dy/dx = v/u."""
        x = _nodes(min(self._x0, _FAR))
        u, lateral, _ = self._wake((x[1:] + x[:-1]) / 2)
        return x, np.append(0.0, np.cumsum(lateral / u * np.diff(x)))

    def _along(self, x: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """u, the lateral speed, p and the axis's offset."""
        ahead, (nodes, offsets) = np.signbit(x), self._axis
        u, lateral, p = self._wake(x)
        rising = self._faces[0] * _on_axis(x)
        onward = np.where((x > nodes[-1]) & (lateral != 0), lateral / u * (x - nodes[-1]), 0.0)
        return (
            np.where(ahead, np.sqrt(1 - 2 * rising), u),
            np.where(ahead, 0 * u, lateral),
            np.where(ahead, rising, p),
            np.interp(x, nodes, offsets) + onward,
        )

    def _disk_x(self, side: Floats) -> Floats:
        """The x of the disk at this distance along the misalignment; its rim's, further out."""
        return -self._tan * np.clip(side, -self._cos / 2, self._cos / 2)

    def _lean(self, t: Floats) -> tuple[Floats, Floats]:
        """How much of the disk's lean the section at t keeps, and the derivative of that.

        It is gone by station 4, but not within a diameter, or sections would cross.
        """
        length = min(max(self._x0, 1.0), 2.0)
        part = np.clip(t / length, -1, 1)
        rest = 1 - part * part
        return rest * rest, -4 / length * part * rest

    def _section(self, x: Floats, side: Floats) -> tuple[Floats, Floats]:
        """The section t through each point, from x = t + lean(t) · disk_x, and dx/dt."""
        if not self._tan:
            return x, 1.0
        shift = self._disk_x(side)
        t = x - shift
        for _ in range(5):
            lean, slope = self._lean(t)
            stretch = 1 + slope * shift
            t = t - np.clip((t + lean * shift - x) / stretch, -0.3, 0.3)
        return t, stretch

    def _disk_pressure(self, x: Floats, y: Floats, z: Floats) -> Floats:
        """A face's pressure times the solid angle that it fills, seen from each point."""
        nx, ny, nz = self._normal
        depth = x * nx + y * ny + z * nz if self._tan else x
        radius = np.sqrt(np.maximum(x * x + y * y + z * z - depth * depth, 0))
        return np.where(np.signbit(depth), *self._faces) * solid_angle(abs(depth), radius)

    @cached_property
    def _level_corrections(self) -> tuple[Floats, Floats, Floats]:
        return self._corrections(0.0)

    def _corrections(self, rise: float) -> tuple[Floats, Floats, Floats]:
        """Sections, what the axis's pressure has beyond the disk's own there, and R′/R."""
        behind = _nodes(min(self._x0, _FAR))
        behind = np.append(behind, behind[-1] + np.geomspace(1e-3, _FAR, _NODES))
        parts = []
        for t in (-_nodes(_FAR)[::-1], behind):
            u, _, p, offset = self._along(t)
            y, z = offset * self._across[0], offset * rise
            x = t + self._lean(t)[0] * self._disk_x(y * self._across[0] + z * rise)
            beyond = np.where(t == 0, 0.0, p - self._disk_pressure(x, y, z))
            parts.append((t, beyond, -0.5 * np.gradient(np.log(u), t)))
        t, beyond, widening = (np.concatenate(pair) for pair in zip(*parts, strict=True))
        return t, beyond, widening


def _on_axis(x: Floats) -> Floats:
    """s(x) = 1 − |x| / √(x² + ¼), the disk's solid angle over 2π, in a form that holds at ∞."""
    root = np.sqrt(x * x + 0.25)
    return 0.25 / (root * (root + abs(x)))


def _nodes(end: float) -> Floats:
    """From 0 to `end`: evenly spaced near the disk, and in proportion far from it."""
    nodes = 0.1 * np.sinh(np.linspace(0, math.asinh(end / 0.1), _NODES))
    nodes[-1] = end
    return nodes


def _smooth_step(part: Floats) -> Floats:
    part = np.clip(part, 0, 1)
    return part * part * (3 - 2 * part)


def solid_angle(depth: Floats, radius: Floats) -> Floats:
    """The solid angle over 2π of a disk of unit diameter, from `depth` ≥ 0 off its plane.

    It is a complete elliptic integral (Paxton 1959), here by the iteration of Bulirsch (1969),
    which is several times faster than SciPy's general `elliprj`.
    """
    gap = np.where(abs(0.5 - radius) < _RIM, _RIM, 0.5 - radius)
    far = np.sqrt(depth * depth + (0.5 + radius) ** 2)
    k = np.sqrt(depth * depth + gap * gap) / far
    p, a, b, mean, product = abs(gap) / (0.5 + radius), 1.0, np.sign(gap), 1.0, k
    for _ in range(_ROUNDS):
        ratio = product / p
        a, b, p, mean = a + b / p, 2 * (b + a * ratio), p + ratio, mean + k
        k = 2 * np.sqrt(product)
        product = k * mean
    integral = (b + a * mean) / (2 * mean * (mean + p))
    return (gap > 0) - depth / (far * (0.5 + radius)) * integral


def flow_field(solution: Solution) -> FlowField:
    """A schematic of the flow round one operating point, in any model that has a wake.

    >>> import umm
    >>> flow = flow_field(umm.solve(ct_prime=2, model="classical"))
    >>> flow.stations.u.round(3).tolist(), flow.stations.area.round(3).tolist()
    ([1.0, 0.667, 0.667, 0.333], [0.667, 1.0, 1.0, 2.0])
    >>> round(flow.at(x=-0.5, y=0.25).p, 3)
    0.072
    >>> flow_field(umm.solve(ct_prime=6, model="classical")).reason
    'The Classical model stops or reverses the wake here, so it has no streamtube.'
    """
    s = require_solution(solution)
    if np.ndim(s.an):
        raise ValueError(f"flow_field takes one point, not a solution of shape {s.an.shape}.")
    model = MODELS[s.model]
    if not s.ok:
        return FlowField(s, s.reason, ())
    if model.wake == "none":
        return FlowField(s, f"The {model.label} model predicts no wake.", ())
    if not s.u4 > 0:
        stops = "stops or reverses the wake here, so it has no streamtube"
        return FlowField(s, f"The {model.label} model {stops}.", ())
    cos = orientation(s.yaw_deg, s.tilt_deg)[0]
    notes = (
        (
            s.an > _BUBBLE_AN,
            f"Above a_n = {_BUBBLE_AN} simulations show a bubble of reversed flow behind the "
            "rotor, which no streamtube can show.",
        ),
        (
            s.x0 < math.sqrt(1 - cos * cos) / 2,
            "The near wake ends before it has cleared the rotor, so its shape means little.",
        ),
        (model.wake == "implied", "This wake is implied by conservation, not predicted."),
        (
            cos < 1 and not model._theory.knows_yaw,
            f"The {model.label} model knows no yaw or tilt: this is the aligned rotor's wake.",
        ),
    )
    return FlowField(s, "", tuple(note for applies, note in notes if applies))
