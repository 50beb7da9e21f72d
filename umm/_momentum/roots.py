"""Bracketed root finding, point by point."""

from collections.abc import Callable

import numpy as np

from .._types import Floats

_TOLERANCE = 1e-14
_MOST_ROUNDS = 100


def rising_root(
    function: Callable[[Floats], tuple[Floats, Floats]], start: Floats, low: Floats, high: Floats
) -> Floats:
    """Where a function of order one rises through zero; NaN if it does not between the limits.

    `function` gives its value and slope. This is Newton's method, bisecting whenever a step leaves
    the bracket. SciPy's solver costs milliseconds a call, too much for a curve that follows a drag.
    """
    done = ~((function(low)[0] <= 0) & (function(high)[0] >= 0))
    x = np.where(done, np.nan, np.fmin(np.fmax(start, low), high))
    for _ in range(_MOST_ROUNDS):
        value, slope = function(x)
        low, high = np.where(value <= 0, x, low), np.where(value >= 0, x, high)
        newton = x - value / slope
        trusted = (newton > low) & (newton < high) | (newton == x)
        moved = np.where(trusted, newton, 0.5 * (low + high))
        settled = abs(moved - x) <= _TOLERANCE
        x = np.where(done, x, moved)
        done = done | settled
        if done.all():
            break
    return np.where(done, x, np.nan)


def bracketed_root(
    function: Callable[..., Floats], low: Floats, high: Floats, *args: Floats
) -> Floats:
    """A root of `function(x, *args)` by SciPy, which needs no slope; NaN without a sign change."""
    from scipy.optimize.elementwise import find_root

    found = find_root(function, (low, high), args=args)
    return np.where(found.success, found.x, np.nan)
