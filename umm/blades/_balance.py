"""Balances the blades' loads against the momentum model, on each ring or over the rotor.

At an inflow angle, a ring's loads give its C_T′ and its λ μ / Vx, and the closure turns that C_T′
into Vx. So each angle belongs to one λ, without iteration. We scan the angles from 90° down, once
for all points that differ only in λ, and close the first bracket. Of several roots, that is the
one of largest inflow angle: the least induction, and in stall the stalled one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ._brackets import bracket, close, first_crossing
from ._closure import HIGHEST, Closure, lowest
from ._elements import Elements, Loads
from ._polar import Array

_PHI_DEG = np.r_[90:40:-5.0, 40:10:-1.5, np.geomspace(10, 0.5, 20)]
#: cot φ. The ends stand for 180° and 0°, where λ runs to −∞ and +∞, so a root lies between.
_RING_NODES = np.r_[
    -1e4, -3, -1, 1 / np.tan(np.radians(_PHI_DEG)), 200, 400, 1e3, 3e3, 1e4, 1e5, 1e10
]
#: λ / Vx, the unknown when the whole rotor has one Vx.
_ROTOR_NODES = np.r_[0, np.geomspace(1, 100, 28), 200, 400, 1e3, 3e3, 1e4, 1e5, 1e9]
_ZOOM = np.linspace(0, 1, 33)


class Settings(NamedTuple):
    """The distinct settings among some points, which are all aligned or all misaligned."""

    pitch_deg: Array
    theta_deg: Array
    beta: Array


class State(NamedTuple):
    """A row for each point, and a column for each ring."""

    s: Array
    #: 1 − a_n.
    speed: Array
    #: 1 where the blades load a ring above the closure's range, −1 below it, and otherwise 0.
    excess: Array
    thrust: Array
    torque: Array


class _Sections:
    """Each ring at each setting, numbered setting by setting."""

    def __init__(self, blade: Elements, settings: Settings) -> None:
        self.rings = rings = blade.mu.size
        self.count = rings * settings.pitch_deg.size
        self._blade, self._ring = blade, np.arange(self.count) % rings
        self._pitch = settings.pitch_deg.repeat(rings)
        tan = np.tan(np.radians(settings.theta_deg))
        self._tan = tan.repeat(rings) if tan.any() else None

    def of(self, setting: Array) -> Array:
        return np.ravel(setting[:, None] * self.rings + np.arange(self.rings))

    def loads(self, s: Array, row: Array) -> Loads:
        tan = None if self._tan is None else self._tan[row]
        return self._blade.loads(s, self._ring[row], self._pitch[row], tan)

    def demand(self, s: Array, row: Array) -> tuple[Array, Array]:
        return self.loads(s, row)[:2]


def by_annulus(blade: Elements, model: str, settings: Settings, which: Array, tsr: Array) -> State:
    """The closure holds on each ring. `which` gives each point's setting."""
    sections = _Sections(blade, settings)
    closure = Closure(model, *(values.repeat(sections.rings) for values in settings[1:]))
    row = sections.of(which)
    target = np.outer(tsr / np.cos(np.radians(settings.theta_deg[which])), blade.mu).ravel()
    s, held = _balance(sections.demand, closure, _RING_NODES, row, target)
    loads = sections.loads(s, row)
    state = s, *_outcome(closure, loads.ct_prime, row, held), loads.thrust, loads.torque
    return State(*(values.reshape(tsr.size, -1) for values in state))


def by_rotor(blade: Elements, model: str, settings: Settings, which: Array, tsr: Array) -> State:
    """One a_n meets the rotor's whole load. Each ring still has its own swirl."""
    sections = _Sections(blade, settings)
    scanned = _scan(sections.demand, _RING_NODES, np.arange(sections.count))[1]

    def rings_at(ratio: Array, setting: Array) -> tuple[Array, Loads, Array]:
        row, target = sections.of(setting), np.outer(ratio, blade.mu).ravel()
        brackets = bracket(_RING_NODES, scanned, row, target)
        s = close(lambda s, i: sections.loads(s, row[i]).speed_ratio, brackets, target)
        loads = sections.loads(s, row)
        return s, loads, (loads.ct_prime.reshape(ratio.size, -1) * blade.area).sum(axis=1)

    closure = Closure(model, *settings[1:])
    target = tsr / np.cos(np.radians(settings.theta_deg[which]))
    ratio, held = _balance(
        lambda x, i: (rings_at(x, i)[2], x), closure, _ROTOR_NODES, which, target
    )
    s, loads, ct_prime = rings_at(ratio, which)
    shared = (values.repeat(sections.rings) for values in _outcome(closure, ct_prime, which, held))
    return State(*(v.reshape(tsr.size, -1) for v in (s, *shared, loads.thrust, loads.torque)))


#: (unknown, row) -> C_T′ and the speed ratio, for flat arrays.
_Demand = Callable[[Array, Array], tuple[Array, Array]]


def _scan(demand: _Demand, nodes: Array, row: Array) -> tuple[Array, Array]:
    nodes, rows = np.broadcast_arrays(nodes, row[:, None])
    ct_prime, ratio = demand(nodes.ravel(), rows.ravel())
    return ct_prime.reshape(nodes.shape), ratio.reshape(nodes.shape)


def _balance(
    demand: _Demand, closure: Closure, nodes: Array, row: Array, target: Array
) -> tuple[Array, Array]:
    """The unknown at which (1 − a_n) × the speed ratio meets each target.

    Also 1 − a_n where a problem is held at the closure's peak for want of a root, else NaN.
    """
    rows = np.arange(closure.beta.size)
    ct_prime, ratio = _scan(demand, nodes, rows)
    reach = closure.speed(ct_prime, rows[:, None]) * ratio
    brackets = bracket(nodes, reach, row, target)

    held = np.full(row.size, np.nan)
    beyond = np.flatnonzero(ct_prime[row, first_crossing(reach, row, target)] > HIGHEST)
    if beyond.size:
        held[beyond] = closure.speed_at_peak(row[beyond])
    if (lost := np.flatnonzero(held > 0)).size:
        # Just before a ring loses its solution, two roots share one cell of the scan.
        own, back = np.unique(row[lost], return_inverse=True)
        top = np.where(ct_prime[own] > HIGHEST, -np.inf, reach[own])[:, 1:-1].argmax(axis=1)
        fine = nodes[top, None] + (nodes[top + 2] - nodes[top])[:, None] * _ZOOM
        fine_ct_prime, fine_ratio = _scan(demand, fine, own)
        fine_reach = closure.speed(fine_ct_prime, own[:, None]) * fine_ratio
        twin = bracket(fine, np.where(fine_ct_prime > HIGHEST, 0, fine_reach), back, target[lost])
        at_peak = bracket(
            nodes, held[lost, None] * ratio[row[lost]], np.arange(lost.size), target[lost]
        )
        found = twin.above >= 0
        for part, *choices in zip(brackets, twin, at_peak, strict=True):
            part[lost] = np.where(found, *choices)
        held[lost[found]] = np.nan

    def reached(x: Array, problem: Array) -> Array:
        ct_prime, ratio = demand(x, row[problem])
        return _speed(closure, ct_prime, row[problem], held[problem]) * ratio

    return close(reached, brackets, target), held


def _speed(closure: Closure, ct_prime: Array, row: Array, held: Array) -> Array:
    return np.where(held > 0, held, closure.speed(ct_prime, row))


def _outcome(closure: Closure, ct_prime: Array, row: Array, held: Array) -> tuple[Array, Array]:
    above, below = (held > 0) | (ct_prime > HIGHEST), ct_prime < lowest(closure.model)
    return _speed(closure, ct_prime, row, held), above.astype(np.int8) - below
