"""The unified model by bracketing: slow but certain, for points where Newton's method fails."""

import numpy as np

from ..._types import Floats
from ..roots import bracketed_root
from ..rotor import Rotor
from .reduced import State, disk_speed, linearise

#: Below every t of the domain, whose least is about 6e-4.
LEAST_T = 1e-6


def state_at(k: Floats, t: Floats, rotor: Rotor) -> State:
    """The state that satisfies the balance at k = C_T′ cos²θ."""
    b = disk_speed(k, t, rotor)
    return State(k * b, b, t)


def bracket(ct_prime: Floats, rotor: Rotor, nonlinear: bool) -> State:
    """The state at C_T′. The momentum residual is negative near t = 0 and not negative at ½."""

    def residual(t: Floats, k: Floats, *fields: Floats) -> Floats:
        part = Rotor(*fields)
        return linearise(state_at(k, t, part), part, nonlinear)[1].value

    k = ct_prime * rotor.cos2
    return state_at(k, bracketed_root(residual, np.full_like(k, LEAST_T), 0.5, k, *rotor), rotor)
