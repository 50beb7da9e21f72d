"""Finds the peaks of the unified model's power.

The pressure table is read bilinearly, so C_P has slight kinks. A peak may sit on one, and one may
split a peak in two. The search therefore uses no slopes: it samples a window of k = C_T′ cos²θ, and
puts a narrower window on every local maximum. Each window starts from the last one's states, so one
Newton step is enough to solve it.
"""

import numpy as np

from ._equations import State
from ._newton import advance
from ._rotor import Rotor
from ._types import Floats

# Over the whole domain the best k lies between 2 (no suction) and 3.45 (the shortest near wake).
_FIRST_CENTRE, _FIRST_SPACING = 2.72, 0.14
_OFFSETS = np.arange(-6.0, 7.0)[:, None]
# The first windows reach past the neighbouring samples, where a twin peak can hide.
_ZOOMS = (4, 4, 4, 6, 6, 6)


def _local_maxima(power: Floats) -> tuple[Floats, Floats]:
    """The sample and the window of each. A window's best counts even if it is at an end."""
    peak = np.zeros(power.shape, dtype=bool)
    peak[1:-1] = (power[1:-1] > power[:-2]) & (power[1:-1] >= power[2:])
    peak[power.argmax(axis=0).clip(1, len(power) - 2), np.arange(power.shape[1])] = True
    return peak.nonzero()  # type: ignore[return-value]


def power_peaks(rotor: Rotor, nonlinear: bool) -> tuple[Floats, Floats, State]:
    """For every peak of every point of a flat `rotor`: the point's index, k and a nearby state."""
    owner = np.arange(rotor.cos.size)
    spacing = _FIRST_SPACING
    k = np.full(owner.size, _FIRST_CENTRE) + spacing * _OFFSETS
    state = advance(k, rotor, nonlinear, advance(k, rotor, nonlinear))
    for zoom in _ZOOMS:
        sample, window = _local_maxima(state.w * state.b * state.b)
        owner, rotor, spacing = owner[window], rotor.pick(window), spacing / zoom
        k = k[sample, window] + spacing * _OFFSETS
        reach = _OFFSETS / (2 * zoom)
        b, t = (
            v[sample, window] + reach * (v[sample + 1, window] - v[sample - 1, window])
            for v in (state.b, state.t)
        )
        state = advance(k, rotor, nonlinear, State(k * b, b, t))

    power = state.w * state.b * state.b
    sample, window = _local_maxima(power)
    left, middle, right = (power[sample + i, window] for i in (-1, 0, 1))
    # The vertex of the parabola through the last three samples.
    shift = np.fmin(np.fmax(0.5 * (right - left) / (2 * middle - left - right), -1), 1)
    nearby = State(*(values[sample, window] for values in state))
    best = k[sample, window] + spacing * shift
    return owner[window], best, nearby._replace(w=best * nearby.b)
