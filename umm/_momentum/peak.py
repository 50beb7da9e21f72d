"""The peak of a smooth power curve over the induction."""

from collections.abc import Callable

import numpy as np

from .._types import Floats

_INDUCTIONS = np.linspace(0.001, 0.999, 41)[None, :]
# The cube root of the rounding error, at which a central difference is most accurate.
_SPACING = 5e-6
_STENCIL = np.array([[-_SPACING, 0.0, _SPACING]])
_ROUNDS = 4


def smooth_peak(power: Callable[[Floats], Floats]) -> Floats:
    """The a_n at which each row of `power` peaks, or NaN where it is highest at an end.

    `power` maps a 2-D array of a_n to a row of values for each point.
    """
    best = np.argmax(np.nan_to_num(power(_INDUCTIONS), nan=-np.inf), axis=1)
    last = _INDUCTIONS.size - 1
    low, an, high = (_INDUCTIONS[0, np.clip(best + i, 0, last)] for i in (-1, 0, 1))
    for _ in range(_ROUNDS):
        left, middle, right = power(an[:, None] + _STENCIL).T
        step = 0.5 * _SPACING * (right - left) / (2 * middle - left - right)
        an = np.minimum(np.maximum(an + step, low), high)
    return np.where((best > 0) & (best < last), an, np.nan)
