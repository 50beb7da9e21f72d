"""The paper's a priori mode: Eqs. 1 to 4, with a measured pressure in place of Eq. 5."""

import numpy as np

from ..._types import Floats, Given
from ..roots import bracketed_root
from ..rotor import Rotor
from ..theory import Flow
from .bracketing import LEAST_T, state_at
from .reduced import State, induction, linear_suction, loading, near_wake_length

# Distances from t = ½ at which to look for a change of sign, so as to take the nearest root.
_OFFSETS = np.linspace(0, 0.5 - LEAST_T, 65)
_RESIDUAL_LIMIT = 1e-9


def _momentum(state: State, dp: Floats) -> tuple[Floats, Floats]:
    """The residual of Eq. 2 as printed, which picks the branch, and the term under its root."""
    w, _, t = state
    half = 0.5 - 0.25 * w
    radicand = half * half - dp
    return 1 - w * t - half - np.sqrt(np.maximum(radicand, 0)), radicand


def _state_at_ct(ct: Floats, dp: Floats, rotor: Rotor) -> State:
    drop = ct + rotor.skew * ct * ct + 2 * dp
    u4 = np.sqrt(1 - drop)  # Eqs. 1 and 3
    deficit = drop / (1 + u4)
    w = 2 * (deficit - np.where(dp == 0, 0.0, dp / u4))  # Eq. 2
    free = (ct == 0) & (dp == 0)
    return State(w, np.where(free, 1.0, ct / w), np.where(free, 0.5, deficit / w))


def _state_by_search(given: Given, value: Floats, dp: Floats, rotor: Rotor) -> State:
    def state(t: Floats, value: Floats, part: Rotor) -> State:
        if given == "an":
            return State(loading(value, t, part), 1 - value, t)
        return state_at(value * part.cos2, t, part)

    def residual(t: Floats, value: Floats, dp: Floats, *fields: Floats) -> Floats:
        return _momentum(state(t, value, Rotor(*fields)), dp)[0]

    args = [np.asarray(array)[..., None] for array in (value, dp, *rotor)]
    nodes = 0.5 + np.where(args[0] * args[1] > 0, _OFFSETS, -_OFFSETS)
    signs = np.sign(residual(nodes, *args))
    crossing = np.argmax(signs != signs[..., :1], axis=-1, keepdims=True)
    ends = (np.take_along_axis(nodes, np.maximum(crossing - i, 0), -1)[..., 0] for i in (0, 1))
    low, high = np.sort(list(ends), axis=0)
    t = bracketed_root(residual, low, high, value, dp, *rotor)
    # Without a pressure the root is t = ½ itself, until the wake would reverse.
    ambient = (dp == 0) & (state(np.float64(0.5), value, rotor).w <= 2)
    return state(np.where(ambient, 0.5, t), value, rotor)


def a_priori_flow(given: Given, value: Floats, dp: Floats, rotor: Rotor) -> Flow:
    """The flow under a given outlet pressure; NaN where no wake with 0 < t < 1 has it."""
    if given == "ct":
        state = _state_at_ct(value, dp, rotor)
    else:
        state = _state_by_search(given, value, dp, rotor)
    w, b, t = state
    residual, radicand = _momentum(state, dp)
    solved = (abs(residual) < _RESIDUAL_LIMIT) & (radicand >= 0) & (b > 0) & (t > 0) & (t < 1)
    ct, x0 = w * b, near_wake_length(b, w * t, rotor)
    an = np.where(solved, induction(state, rotor), np.nan)
    rest = dp + ct * linear_suction(x0)
    return Flow(w / (b * rotor.cos2), ct, an, 1 - w * t, 1.0, x0, dp, rest)
