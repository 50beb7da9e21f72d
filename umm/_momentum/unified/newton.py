"""Newton's method on the unified model's two equations, for each kind of thrust input."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._types import Floats, Given
from ..rotor import Rotor
from .reduced import Linearised, State, linearise, loading

# Convergence is quadratic, so a step this small leaves an error near 1e-12, unless it crosses a
# kink of the pressure table. The caller checks for that.
_TOLERANCE = 1e-6
_MOST_STEPS = 20
# A step keeps at least this share of b, t and u4, so that they stay positive.
_KEPT = 0.2

# Fits to this model's own answers. They change the work done, never the answer.
_START_FLOOR, _START_HEAVY, _START_LIGHT = 2.24, 1.01, 4.84
_START_ENERGY_SHARE, _START_KNEE = 0.94, 0.85
_START_DECAY, _START_LENGTH = 6.0, 2.0
_START_T_PER_B = 0.65, 0.3


#: The new state, and Newton's full steps in ln b and in t.
_Step = tuple[State, Floats, Floats]


def _steps(
    balance: Linearised, momentum: Linearised, balance_x: Floats, momentum_x: Floats
) -> tuple[Floats, Floats]:
    """Newton's steps in an unknown x and in t, given the slopes along x."""
    determinant = balance_x * momentum.t
    determinant -= balance.t * momentum_x
    dx = balance.t * momentum.value
    dx -= momentum.t * balance.value
    dx /= determinant
    dt = momentum_x * balance.value
    dt -= balance_x * momentum.value
    dt /= determinant
    return dx, dt


def _guess_at_k(k: Floats, rotor: Rotor) -> State:
    # t is near the lesser of ½ (ambient pressure) and 1/√k (a wake at rest); suction rounds the
    # corner between them, the more so the shorter the near wake.
    still2 = (1 + rotor.skew) / np.maximum(k, 0.01)
    still = np.sqrt(still2)
    wake = rotor.length * (_START_HEAVY * np.sqrt(still) + _START_LIGHT * still2)
    corner = still / (_START_FLOOR + wake)
    gap = still - 0.5
    t = (still - 0.5 * corner) / (still + 0.5 + np.sqrt(gap * gap + corner))
    aligned = 1 + k * t * (1 - t)
    b = 1 / (aligned + k * rotor.skew / (aligned * aligned))
    return State(k * b, b, t)


def _step_at_k(
    k: Floats, state: State, rotor: Rotor, balance: Linearised, momentum: Linearised
) -> _Step:
    db, dt = _steps(balance, momentum, balance.b + balance.w, momentum.b + momentum.w)
    growth = 1 + db
    b = state.b * growth
    # t moves so that u4 changes linearly: under a heavy load u4 is a small difference.
    t = dt / growth
    t += state.t
    return State(k * b, b, t), db, dt


def rough_state(k: Floats, rotor: Rotor, nonlinear: bool) -> State:
    """Two steps from the guess reach the limit of single precision, which is twice as fast."""
    single, coarse = k.astype(np.float32), Rotor(*(field.astype(np.float32) for field in rotor))
    state = _guess_at_k(single, coarse)
    for _ in range(2):
        state = advance(single, coarse, nonlinear, state)
    b, t = state.b.astype(np.float64), state.t.astype(np.float64)
    return State(k * b, b, t)


def _start_at_ct(ct: Floats, rotor: Rotor, nonlinear: bool) -> State:
    # u4 follows Eq. 1 with a fixed share of suction up to a knee, and decays from there.
    stretch = 1 + rotor.skew * ct
    load = ct * stretch
    light = np.minimum(load, _START_KNEE)
    decay = _START_DECAY * rotor.length / (rotor.length + _START_LENGTH)
    u4 = np.sqrt(1 - _START_ENERGY_SHARE * light) * np.exp(decay * (light - load))
    per_ct = np.where(load > light, (1 - u4) / ct, _START_ENERGY_SHARE * stretch / (1 + u4))[()]
    b = u4 / (stretch - ct * per_ct * per_ct)
    return State(ct / b, b, per_ct * b)


def _step_at_ct(
    ct: Floats, state: State, rotor: Rotor, balance: Linearised, momentum: Linearised
) -> _Step:
    w, b, t = state
    db, dt = _steps(balance, momentum, balance.b - balance.w, momentum.b - momentum.w)
    # As above, u4 changes linearly. The step is cut where b or u4 would change manyfold.
    deficit = w * t
    fall = db - dt / t
    du = fall * deficit / (1 - deficit)
    largest = np.maximum(np.maximum(-db, -du), _KEPT * db)
    share = (1 - _KEPT) / np.maximum(largest, 1 - _KEPT)
    growth = 1 + share * db
    b = b * growth
    return State(ct / b, b, t * growth * (1 - share * fall)), db, dt


def _start_at_an(an: Floats, rotor: Rotor, nonlinear: bool) -> State:
    b = 1 - an
    t = np.minimum(b * (_START_T_PER_B[0] + _START_T_PER_B[1] * b), 0.5)
    return State(loading(an, t, rotor), b, t)


def _step_at_an(
    an: Floats, state: State, rotor: Rotor, balance: Linearised, momentum: Linearised
) -> _Step:
    _, b, t = state
    dt = _steps(balance, momentum, balance.w, momentum.w)[1]
    t = np.minimum(np.maximum(t + dt, _KEPT * t), 0.5)
    return State(loading(an, t, rotor), b, t), 0.0, dt


class _Method(NamedTuple):
    start: Callable[[Floats, Rotor, bool], State]
    step: Callable[[Floats, State, Rotor, Linearised, Linearised], _Step]


_METHODS = {
    "ct_prime": _Method(rough_state, _step_at_k),
    "ct": _Method(_start_at_ct, _step_at_ct),
    "an": _Method(_start_at_an, _step_at_an),
}


def advance(k: Floats, rotor: Rotor, nonlinear: bool, state: State) -> State:
    """One step at k = C_T′ cos²θ."""
    return _step_at_k(k, state, rotor, *linearise(state, rotor, nonlinear))[0]


def newton(
    given: Given, value: Floats, rotor: Rotor, nonlinear: bool, start: State | None = None
) -> State:
    """The state at each point of a scalar or flat `value`; NaN where the method does not settle.

    A point leaves the iteration as soon as it settles, so its neighbours cannot affect it.
    """
    method = _METHODS[given]
    if given == "ct_prime":
        value = value * rotor.cos2
    found = state = start or method.start(value, rotor, nonlinear)
    places: Floats = None
    for _ in range(_MOST_STEPS):
        state, db, dt = method.step(value, state, rotor, *linearise(state, rotor, nonlinear))
        if places is None:
            found = state
        else:
            for everywhere, here in zip(found, state, strict=True):
                everywhere[places] = here
        # A step of NaN counts as settled: the state is NaN too, and will stay so.
        moving = abs(db) + abs(dt / state.t) >= _TOLERANCE
        count = np.count_nonzero(moving)
        if not count:
            return found
        if count < moving.size:
            rest = moving.nonzero()[0]
            places = rest if places is None else places[rest]
            value, rotor = value[rest], rotor.pick(rest)
            state = State(*(values[rest] for values in state))
    if places is None:
        return State(*(values * np.nan for values in found))
    found.t[places] = np.nan
    return found
