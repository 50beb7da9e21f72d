"""The solver layer for the loaded turbine."""

import math
from typing import Any

import pandas as pd

from dashboards import _solver as results
from dashboards._state.cache import cached
from dashboards._state.store import State
from umm import turbines


def turbine(state: State) -> turbines.Turbine:
    return state.turbine.turbine if state.turbine else turbines.idealised_turbine()


@cached
def turbine_frame(state: State, model: str = "unified") -> pd.DataFrame:
    """The slider's tilt is the rotor's whole tilt; loading a turbine sets it to the file's."""
    fixed = results.fixed(state, model)
    return turbines.misalign(turbine(state), yaw_deg=state.yaw_deg, model=model, **fixed)


@cached
def picked_row(state: State) -> Any:
    """The row of the curve that is the operating point, or None."""
    rows = turbine_frame(state)
    rows = rows[rows.wind_speed == state.speed]
    thrust = results.local_thrust(state)
    return next((r for r in rows.itertuples() if math.isclose(r.ct_prime, thrust)), None)


@cached
def energy(state: State) -> dict[str, turbines.Energy]:
    """The yearly cost of the misalignment under each assumption about the controller."""
    if turbine(state).power_kw is None:
        return {}
    return {
        controller: turbines.yearly_energy(
            turbine(state),
            yaw_deg=state.yaw_deg,
            mean_speed=state.mean_speed,
            weibull_shape=state.weibull_k,
            controller=controller,
            **results.fixed(state),
        )
        for controller in turbines.CONTROLLERS
    }
