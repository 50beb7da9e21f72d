"""Newton's method on the unified model's two equations, for each kind of thrust input."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ._equations import Linearised, State, linearise, loading
from ._rotor import Rotor, pick
from ._types import Floats, Given

# Convergence is quadratic, so the error left after a step this small is below 1e-13 or so.
_TOLERANCE = 3e-8
_MOST_STEPS = 16
# No step may shrink b or t by more than this share, which keeps both positive.
_MOST_SHRINK = -0.8


def _steps(
    balance: Linearised, momentum: Linearised, balance_x: Floats, momentum_x: Floats
) -> tuple[Floats, Floats]:
    """Newton's steps in t and in one other unknown x, given the slopes along x."""
    scale = 1 / (balance_x * momentum.t - balance.t * momentum_x)
    return (
        (balance.t * momentum.value - momentum.t * balance.value) * scale,
        (momentum_x * balance.value - balance_x * momentum.value) * scale,
    )


# The starts below are rough fits to this model's own answers. They change only the work done.


def _start_at_k(k: Floats, rotor: Rotor) -> State:
    heavy = np.fmax(k, 2.5)
    log = np.log(heavy)
    light = k <= 2.5
    b = np.where(light, 4 / (4 + k), np.sqrt(np.fmin(0.9 + 0.08 * log, 1.6) / heavy))[()]
    t = np.where(light, 0.5, (1 - 0.52 * np.exp(-0.6 * log)) / (heavy * b))[()]
    return State(k * b, b, t)


def _step_at_k(
    k: Floats, state: State, rotor: Rotor, balance: Linearised, momentum: Linearised
) -> tuple[State, Floats]:
    _, b, t = state
    db, dt = _steps(balance, momentum, balance.b + k * balance.w, momentum.b + k * momentum.w)
    moved = b + db
    # t moves so that u4 changes linearly: under a heavy load u4 is a small difference.
    return State(k * moved, moved, t + dt * b / moved), abs(db / b) + abs(dt / t)


def _start_at_ct(ct: Floats, rotor: Rotor) -> State:
    load = ct + rotor.skew * ct * ct
    u4 = np.sqrt(1 - 0.96 * np.fmin(load, 0.9)) * np.exp(-5 * np.fmax(load - 0.9, 0))
    deficit_per_ct = np.where(load > 0.9, (1 - u4) / ct, 0.96 * (1 + rotor.skew * ct) / (1 + u4))[
        ()
    ]
    b = u4 / (1 + ct * (rotor.skew - deficit_per_ct * deficit_per_ct))
    return State(ct / b, b, deficit_per_ct * b)


def _step_at_ct(
    ct: Floats, state: State, rotor: Rotor, balance: Linearised, momentum: Linearised
) -> tuple[State, Floats]:
    w, b, t = state
    k = w / b
    db, dt = _steps(balance, momentum, balance.b - k * balance.w, momentum.b - k * momentum.w)
    db, dt = db / b, dt / t
    share = _MOST_SHRINK / np.fmin(db, _MOST_SHRINK)
    growth = 1 + share * db
    b = b * growth
    return State(ct / b, b, t * growth * (1 + share * (dt - db))), abs(db) + abs(dt)


def _start_at_an(an: Floats, rotor: Rotor) -> State:
    b = 1 - an
    t = np.fmin(0.49, b * (0.65 + 0.3 * b))
    return State(loading(an, t, rotor), b, t)


def _step_at_an(
    an: Floats, state: State, rotor: Rotor, balance: Linearised, momentum: Linearised
) -> tuple[State, Floats]:
    _, b, t = state
    dt = _steps(balance, momentum, balance.w, momentum.w)[1] / t
    t = np.fmin(t * (1 + np.fmax(dt, _MOST_SHRINK)), 0.5)
    return State(loading(an, t, rotor), b, t), abs(dt)


class _Method(NamedTuple):
    start: Callable[[Floats, Rotor], State]
    step: Callable[[Floats, State, Rotor, Linearised, Linearised], tuple[State, Floats]]


_METHODS = {
    "ct_prime": _Method(_start_at_k, _step_at_k),
    "ct": _Method(_start_at_ct, _step_at_ct),
    "an": _Method(_start_at_an, _step_at_an),
}


def newton(
    given: Given, value: Floats, rotor: Rotor, nonlinear: bool, start: State | None = None
) -> State:
    """The state at each point of a scalar or flat `value`; NaN where the method does not settle.

    A point leaves the iteration as soon as it settles, so its neighbours cannot affect it.
    """
    method = _METHODS[given]
    if given == "ct_prime":
        value = value * rotor.cos2
    state = start or method.start(value, rotor)
    found = np.full((3, *value.shape), np.nan)
    places: Floats = np.arange(value.size)
    for _ in range(_MOST_STEPS):
        state, size = method.step(value, state, rotor, *linearise(state, rotor, nonlinear))
        settled = size < _TOLERANCE
        count = np.count_nonzero(settled)
        if count == found[0].size:
            return state
        if count:
            done, rest = settled.nonzero()[0], (~settled).nonzero()[0]
            for row, values in zip(found, state, strict=True):
                row[places[done]] = values[done]
            if not rest.size:
                break
            places, value, rotor = places[rest], value[rest], rotor.pick(rest)
            state = State(*(pick(values, rest) for values in state))
    return State(*found)
