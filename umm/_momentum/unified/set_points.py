"""Finds the peaks of the unified model's power.

The pressure table is read bilinearly, so C_P has slight kinks. A peak may sit on one, and one may
split a peak in two. The search therefore uses no slopes: it samples a window of k = C_T′ cos²θ, and
puts a narrower window on every local maximum. Each window starts from the last one's states, so one
Newton step is enough to solve it.
"""

from typing import NamedTuple

import numpy as np

from ..._types import Floats
from ..rotor import Rotor
from .newton import advance, rough_state
from .reduced import State

# Over the whole domain the best k lies between 2 (no suction) and 3.45 (the shortest near wake).
_FIRST_CENTRE, _FIRST_SPACING = 2.72, 0.14
_OFFSETS = np.arange(-6.0, 7.0)[:, None]
_NEIGHBOURS = np.array([[-1], [0], [1]])
# The first windows reach past the neighbouring samples, where a twin peak can hide.
_ZOOMS = (4, 4, 4, 6, 6, 6)


def _local_maxima(power: Floats) -> tuple[Floats, Floats]:
    """The flat index and the window of each. Every window has at least one.

    A maximum at a window's end is moved one sample in, so that it has two neighbours.
    """
    rises = power[1:] > power[:-1]
    peak = rises[:-1] & ~rises[1:]
    peak[0] |= ~rises[0]
    peak[-1] |= rises[-1]
    windows = power.shape[1]
    index = peak.ravel().nonzero()[0]
    return index + windows, index % windows


def _around(values: Floats, index: Floats) -> Floats:
    """The samples before, at and after each flat index."""
    return values.take(index + values.shape[1] * _NEIGHBOURS)


def _nearby(state: State, index: Floats, samples: Floats, k: Floats) -> State:
    """An estimate of the state at k, which lies so many samples from each flat index."""
    b, t = (v[1] + samples * (0.5 * (v[2] - v[0])) for v in (_around(v, index) for v in state[1:]))
    return State(k * b, b, t)


class Peaks(NamedTuple):
    """Every peak of every point."""

    #: For each peak: the index of its point, its k, and a state close to it.
    owner: Floats
    k: Floats
    start: State
    #: The indices of the points whose cap is low enough to matter.
    capped: Floats


def power_peaks(rotor: Rotor, ct_max: Floats, nonlinear: bool) -> Peaks:
    """The peaks at each point of a flat `rotor`. A cap cuts the curve off, which leaves a peak."""
    owner = np.arange(ct_max.size)
    spacing = _FIRST_SPACING
    k = np.full(owner.size, _FIRST_CENTRE) + spacing * _OFFSETS
    # Single precision is ample for telling such distant samples apart.
    state = rough_state(k, rotor, nonlinear)
    capped = np.flatnonzero(state.w[-1] * state.b[-1] > ct_max)

    def power_of(state: State, owner: Floats) -> Floats:
        ct = state.w * state.b
        return ct * state.b * (ct <= ct_max[owner]) if capped.size else ct * state.b

    for zoom in _ZOOMS:
        index, window = _local_maxima(power_of(state, owner))
        owner, rotor, spacing = owner[window], rotor.pick(window), spacing / zoom
        k = k.take(index) + spacing * _OFFSETS
        state = advance(k, rotor, nonlinear, _nearby(state, index, _OFFSETS / zoom, k))

    power = power_of(state, owner)
    index, window = _local_maxima(power)
    left, middle, right = _around(power, index)
    # The vertex of the parabola through the last three samples.
    shift = np.fmin(np.fmax(0.5 * (right - left) / (2 * middle - left - right), -1), 1)
    best = k.take(index) + spacing * shift
    return Peaks(owner[window], best, _nearby(state, index, shift, best), capped)
