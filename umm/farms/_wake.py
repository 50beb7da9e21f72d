"""The far wake of Shapiro, Gayme & Meneveau (2018), as in Heck, Johlas & Howland (2023, app. C).

Lengths are in rotor diameters. X is the distance behind a rotor, and k is the `spreading`.
"""

import functools
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import special

#: A float or an array of floats, which NumPy's stubs cannot say.
Floats: TypeAlias = Any

#: The wake's standard deviation over its diameter, as those papers have it.
SIGMA = 0.25
#: Nearer than this to its rotor, the wake is not yet a far wake: its centre can flow backwards.
FAR = 3.0
#: Turbines this nearly level are abreast, and neither is in the other's wake. Turning the farm
#: into the wind rounds far less than this.
ABREAST = 1e-9
#: This many standard deviations from its centre, a wake is below the rounding of the free stream.
_REACH = 8.5
#: And this many away it is below 1e-8, which no search for set points need heed.
_FELT = 6.0
#: Past the last node the onset is over and the diameter grows linearly, to within 1e-10.
_NODES = np.linspace(0, 12, 12 * 512 + 1)


def diameter(distance: Floats, spreading: Floats) -> Floats:
    """d(X) = 1 + k ln(1 + exp(2 (X − 1)))."""
    # This is np.logaddexp(0, x), at a third of its cost.
    x = 2 * (distance - 1)
    return 1 + spreading * (np.maximum(x, 0) + np.log1p(np.exp(-np.minimum(abs(x), 50))))


def onset(distance: Floats) -> Floats:
    """½ (1 + erf(√2 X)), which is d² G."""
    return special.ndtr(2 * distance)


@functools.lru_cache(maxsize=16)
def _drift_table(spreading: float) -> Floats:
    """∫₀^X G at the nodes, by Simpson's rule on each interval."""
    x = np.linspace(0, _NODES[-1], 2 * _NODES.size - 1)
    g = onset(x) / diameter(x, spreading) ** 2
    return np.append(0, np.cumsum(g[:-1:2] + 4 * g[1::2] + g[2::2]) * _NODES[1] / 6)


def drift(distance: Floats, spreading: Floats) -> Floats:
    """∫₀^X G: how far a unit of lateral speed at the outlet has moved the wake's centre."""
    kinds = sorted(set(np.ravel(spreading).tolist()))
    near = np.interp(distance, _NODES, _drift_table(kinds[0]))
    for k in kinds[1:]:
        near = np.where(spreading == k, np.interp(distance, _NODES, _drift_table(k)), near)
    beyond, last = np.maximum(distance - _NODES[-1], 0), diameter(_NODES[-1], spreading)
    return near + beyond / (last * (last + 2 * spreading * beyond))


def into_wind(x: Floats, y: Floats, wind_direction_deg: Floats) -> tuple[Floats, Floats]:
    """Positions along the wind and to its left. Exact where the wind lies along an axis."""
    turn = np.remainder(wind_direction_deg, 360) - 270
    cos, sin = special.cosdg(turn), special.sindg(turn)
    return x * cos - y * sin, x * sin + y * cos


class Outlet(NamedTuple):
    """What a rotor hands to its far wake, over its own inflow."""

    #: 1 − u4
    deficit: Floats
    v4: Floats
    w4: Floats


class Path(NamedTuple):
    """From one rotor to some places: all that does not depend on how the rotor is run."""

    across: Floats
    #: d² G, and zero for a place that is not behind the rotor.
    onset: Floats
    #: 1 / (σ d)²
    sharpness: Floats
    drift: Floats

    @classmethod
    def to(cls, along: Floats, across: Floats, spreading: Floats) -> "Path":
        return cls(
            across,
            onset(along) * (along > ABREAST),
            1 / (SIGMA * diameter(along, spreading)) ** 2,
            drift(along, spreading),
        )

    def _off_centre(self, inflow: Floats, outlet: Outlet, z: Floats = 0.0) -> Floats:
        """(ρ / σ d)²"""
        moved = inflow * self.drift
        aside, above = self.across - moved * outlet.v4, z - moved * outlet.w4
        return (aside * aside + above * above) * self.sharpness

    def deficit(self, inflow: Floats, outlet: Outlet, z: Floats = 0.0) -> Floats:
        """U (1 − u4) G / (8 σ²) · exp(−ρ² / (2 σ² d²)), at points."""
        peak = inflow * outlet.deficit * self.onset * self.sharpness / 8
        return peak * np.exp(-0.5 * np.minimum(self._off_centre(inflow, outlet, z), 200))

    def disk_deficit(self, inflow: Floats, outlet: Outlet) -> Floats:
        """The mean of `deficit` over rotors: a noncentral χ² distribution function."""
        off_centre = self._off_centre(inflow, outlet)
        # A rotor's radius is at most two standard deviations.
        near = off_centre < (_REACH + 0.5 / SIGMA) ** 2
        share = np.zeros(off_centre.shape)
        edge = np.broadcast_to(0.25 * self.sharpness, share.shape)
        share[near] = special.chndtr(edge[near], 2, off_centre[near])
        return inflow * outlet.deficit * self.onset * share

    def within_reach(self, most_lateral: float) -> Floats:
        """Where the wake can be felt, if its lateral speed is at most this."""
        gap = abs(self.across) - most_lateral * self.drift - 0.5
        return (self.onset > 0) & (gap * np.sqrt(self.sharpness) < _FELT)
