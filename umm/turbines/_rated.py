"""Where a curve reaches rated power, found from its whole shape and not from a threshold."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]
# Below rated, power grows as u³, and a plateau that creeps grows far slower than √u.
_KNEE_EXPONENT = 0.5
_PLATEAU = 1.25  # The plateau's level is its median up to this multiple of the knee's speed.
_RIPPLE = 0.01  # of published plateaus
# At rated speed C_T is above this share of its highest, and at standstill far below it.
_LOADED = 0.4


class Knee(NamedTuple):
    """A curve's rated speed, the range in which its rows allow that to lie, and its rated kW."""

    speed: float
    earliest: float
    latest: float
    power_kw: float | None = None


def operating(speed: _Array, ct: _Array, power: _Array | None) -> NDArray[np.bool_]:
    """The rows at which the rotor runs. A parked one still has some thrust."""
    if power is not None and ((power > 0) & (speed > 0)).any():
        return (power > 0) & (speed > 0)
    running = (ct > 0) & (speed > 0)
    if not running.any():
        return running
    loaded = np.flatnonzero(running & (ct >= _LOADED * min(1, ct[running].max())))
    parked = ct[: loaded[0]][running[: loaded[0]]]
    running[: loaded[0]] = False
    tail = loaded[-1] + 1 + np.flatnonzero(running[loaded[-1] + 1 :])
    # Past cut-out C_T is back at its value before cut-in, or jumps up, or stays as it is.
    while tail.size and parked.size and ct[tail[-1]] == parked[0]:
        running[tail[-1]], tail = False, tail[:-1]
    if tail.size and ct[tail[-1]] > 1.2 * ct[tail].min():
        running[tail[len(tail) - np.argmin(ct[tail][::-1]) :]] = False
    return running


def knee(speed: _Array, ct: _Array, power: _Array | None) -> Knee | None:
    """Where power over √u peaks, or without power, where thrust does. None at the curve's end."""
    running = operating(speed, ct, power)
    if not running.any():
        return None
    speed, ct = speed[running], ct[running]
    if power is None or not (power[running] > 0).all():
        loaded = ct >= _LOADED * min(1, ct.max())
        rated = float(speed[np.argmax(np.where(loaded, np.sqrt(ct) * speed, 0))])
        return Knee(rated, rated, rated) if rated < speed[-1] else None
    power = power[running]
    peak = speed[np.argmax(np.log(power) - _KNEE_EXPONENT * np.log(speed))]
    if peak == speed[-1]:
        return None
    plateau = np.linspace(peak, min(_PLATEAU * peak, speed[-1]), 101)
    level = float(np.quantile(np.interp(plateau, speed, power), 0.5, method="lower"))
    rated = min(peak, speed[np.argmax(power >= (1 - _RIPPLE) * level)])
    # Even at its best C_P the rotor could not reach that level any sooner.
    rising = (speed <= rated) & (power >= 0.2 * level)
    earliest = np.min(speed[rising] * np.cbrt(level / power[rising]), initial=rated)
    latest = max(rated, speed[np.argmax(power >= (1 - 1e-9) * level)])
    return Knee(float(rated), float(earliest), float(latest), level)
