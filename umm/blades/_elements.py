"""The blade cut into rings, and the loads on each.

Speeds here are over the axial speed at the disk, Vx = (1 − a_n) cos θ. A section then meets

    Vt / Vx = s + tan θ cos ψ,        where s = (1 + a′) λ μ / Vx,

so its angles and loads depend on the one number s, the cotangent of its mean inflow angle, and not
on a_n, a′ and λ apart. That is Ning's (2014) reduction to one unknown, carried over to yaw.
"""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ._polar import Array, blend
from ._rotor import Rotor

RINGS = 40
#: Midpoints of half a turn; the other half mirrors it.
AZIMUTHS = 8
#: Sections evaluated together: few enough to stay in the cache.
_CHUNK = 8192
#: The rings' polars lie end to end on one axis, this many degrees apart, for one look-up.
_STRIDE = 512.0


class Loads(NamedTuple):
    """Means over the azimuth. The forces are over ½ρVx² and the ring's area."""

    ct_prime: Array  # ⟨Cx / F⟩, the C_T′ that the momentum model must meet
    speed_ratio: Array  # λ μ / Vx = s − ⟨Cq / F⟩ / 4, from angular momentum
    thrust: Array  # ⟨Cx⟩
    torque: Array  # ⟨Cq⟩


class Elements:
    """Rings that crowd towards the root and the tip, each taken at its middle, where F > 0."""

    def __init__(self, rotor: Rotor, tip_loss: bool, rings: int, azimuths: int) -> None:
        hub = rotor.hub_radius / rotor.radius
        # Middles in the cosine's angle, which integrate the 1/√ of 1/F at both ends well.
        marks = hub + (1 - hub) * (1 - np.cos(np.linspace(0, np.pi, 2 * rings + 1))) / 2
        edges, mu = marks[::2], marks[1::2]
        self.mu = mu
        #: Each ring's share of the whole disk, 2 μ dμ.
        self.area = np.diff(edges**2)
        r = mu * rotor.radius
        self.chord = np.interp(r, rotor.r, rotor.chord) / rotor.radius
        self.twist_deg = np.interp(r, rotor.r, rotor.twist_deg)
        self._solidity = rotor.blades * self.chord / (2 * np.pi * mu)
        never = np.full(rings, -np.inf)
        self._tip = -rotor.blades * (1 - mu) / (2 * mu) if tip_loss else never
        self._hub = -rotor.blades * (mu - hub) / (2 * hub) if tip_loss and hub else never
        self._cos_psi = np.cos((np.arange(azimuths) + 0.5) * np.pi / azimuths)

        tables = []
        for ring, place in enumerate(np.interp(r, rotor.polar_r, np.arange(rotor.polar_r.size))):
            pair = [rotor.polars[rotor.polar_index[int(i)]] for i in (place, np.ceil(place))]
            alpha, cl, cd = blend(pair, [1 - place % 1, place % 1])
            tables.append((alpha + ring * _STRIDE, cl + 1j * cd))
        self._angles, self._forces = map(np.concatenate, zip(*tables, strict=True))

    def polar(self, alpha_deg: Array, ring: Array) -> tuple[Array, Array]:
        """C_l and C_d, at any angle."""
        place = alpha_deg - 360 * np.rint(alpha_deg / 360) + ring * _STRIDE
        forces = np.interp(place, self._angles, self._forces)
        return forces.real, forces.imag

    def loss(self, w: Array, ring: Array) -> Array:
        """Prandtl's factor F for the tip and the hub, where w = 1 / sin φ."""
        tip, hub = (np.arccos(np.exp(rate[ring] * w)) for rate in (self._tip, self._hub))
        return tip * hub * (2 / np.pi) ** 2  # type: ignore[no-any-return]

    def loads(self, s: Array, ring: Array, pitch_deg: Array, tan: Array | None) -> Loads:
        """The loads at flat arrays of one length. `tan` is tan θ, or None for an aligned rotor."""
        step = _CHUNK if tan is None else _CHUNK // self._cos_psi.size
        if s.size > step:
            parts = [
                self.loads(s[cut], ring[cut], pitch_deg[cut], tan if tan is None else tan[cut])
                for cut in (slice(start, start + step) for start in range(0, s.size, step))
            ]
            return Loads(*np.concatenate(parts, axis=1))
        vt = s if tan is None else s + self._cos_psi[:, None] * tan
        w = np.sqrt(1 + vt * vt)
        cl, cd = self.polar(inflow_deg(vt) - (self.twist_deg[ring] + pitch_deg), ring)
        # σ W² (C_l cos φ + C_d sin φ) and σ W² (C_l sin φ − C_d cos φ), with sin φ = 1 / w.
        scale = self._solidity[ring] * w
        cx, cq = scale * (cl * vt + cd), scale * (cl - cd * vt)
        loss = self.loss(w, ring)
        means: Any = cx / loss, cq / loss, cx, cq
        # Python's sum adds in one order whatever the length, so a point ignores its neighbours.
        if tan is not None:
            means = sum(np.stack(means, axis=1)) / len(vt)
        k, swirl, cx, cq = means
        return Loads(k, s - swirl / 4, cx, cq)


def inflow_deg(s: Array) -> Array:
    """φ, from its cotangent."""
    return 90 - np.degrees(np.arctan(s))


#: Kept only as long as the rotor, which may be somebody's upload.
_CUT: WeakKeyDictionary[Rotor, dict[bool, Elements]] = WeakKeyDictionary()


def elements(rotor: Rotor, tip_loss: bool) -> Elements:
    cut = _CUT.setdefault(rotor, {})
    if tip_loss not in cut:
        cut[tip_loss] = Elements(rotor, tip_loss, RINGS, AZIMUTHS)
    return cut[tip_loss]
