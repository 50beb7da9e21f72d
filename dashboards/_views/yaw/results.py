"""The solver layer for the cosine law and the table of set points."""

from typing import Any

import numpy as np
import pandas as pd

import umm
from dashboards._solver import YAWS, fixed, local_thrust, point, set_points
from dashboards._state.cache import cached
from dashboards._state.store import State

EXPONENT_THRUSTS = np.linspace(0.1, 12, 60)
EXPONENT_FIT_DEG = 30


@cached
def yaw_sweep(state: State, model: str) -> umm.Solution:
    """A model over the map's yaw angles, holding the present C_T′."""
    return umm.solve(ct_prime=local_thrust(state), yaw_deg=YAWS, model=model, **fixed(state, model))


def power_ratio(cp: Any, sweep: umm.Solution) -> Any:
    """Power over that of the sweep's unyawed rotor; NaN where that rotor gives none."""
    unyawed = sweep.cp[len(YAWS) // 2]
    return cp / unyawed if unyawed else cp * np.nan


@cached
def exponent(state: State, model: str) -> float:
    """The p of the cos^p law that best fits a model's C_T′ at the present input."""
    ct_prime = state.thrust if state.input == "ct_prime" else point(state, model).ct_prime
    return float(_exponent(state, ct_prime, model))


@cached
def exponents(state: State, model: str) -> Any:
    return _exponent(state, EXPONENT_THRUSTS, model)


def _exponent(state: State, ct_prime: Any, model: str) -> Any:
    return umm.cosine_exponent(
        ct_prime=ct_prime, max_yaw_deg=EXPONENT_FIT_DEG, model=model, **fixed(state, model)
    )


def set_point_table(state: State) -> pd.DataFrame:
    frame = set_points(state, "unified").to_frame()
    frame.insert(0, "yaw_deg", frame.pop("yaw_deg"))
    classical = set_points(state, "classical")
    return frame.assign(
        ct_max=state.ct_max, ct_prime_classical=classical.ct_prime, cp_classical=classical.cp
    )
