"""The solver layer for the loaded turbine."""

import math
from typing import Any

import pandas as pd

from dashboards import _solver as results
from dashboards._state.cache import cached
from dashboards._state.store import Refusal, State
from umm import turbines

#: The settings that overrule the turbine's own facts, with their names in `turbines.adjust`.
FACTS = {"rated_speed": "rated_speed", "ref_tilt_deg": "ref_tilt_deg", "site_density": "density"}


def as_loaded(state: State) -> turbines.Turbine:
    return state.turbine.turbine if state.turbine else turbines.idealised_turbine()


@cached
def turbine(state: State) -> turbines.Turbine:
    """The turbine with the visitor's rated speed, reference tilt and air density."""
    facts = {name: getattr(state, key) for key, name in FACTS.items()}
    return turbines.adjust(as_loaded(state), **facts)


def rated_origin(state: State) -> str:
    if state.rated_speed is not None:
        return "as set"
    if turbine(state).rated_speed is None:
        return "found from the curve"
    corrected = any("were corrected" in note for note in turbine(state).notes)
    return "its source's at this density" if corrected else "as its source states"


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


def energy_frame(state: State) -> pd.DataFrame:
    """Each controller's loss, with all that it rests on."""
    used = turbine(state)
    if not energy(state):
        raise Refusal("The turbine has no power curve, which yearly energy needs.")
    given = {
        "turbine": used.name,
        "yaw_deg": state.yaw_deg,
        **results.fixed(state),
        "ref_tilt_deg": used.ref_tilt_deg,
        "density": used.density,
        "rated_speed": used.above_rated and used.above_rated[0],
        "mean_speed": state.mean_speed,
        "weibull_shape": state.weibull_k,
    }
    return pd.DataFrame(
        given | {"controller": name, **vars(cost), "notes": " ".join((*used.notes, *cost.notes))}
        for name, cost in energy(state).items()
    )
