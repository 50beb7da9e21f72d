"""The solver layer for the loaded turbine and data."""

import math
from typing import Any

import pandas as pd

import umm
from dashboards import _solver as results
from dashboards._state.cache import derived
from dashboards._state.store import COMPARED, State
from umm import measurements, turbines


def turbine(state: State) -> turbines.Turbine:
    return state.turbine.turbine if state.turbine else turbines.idealised_turbine()


@derived
def turbine_frame(state: State, model: str = "unified") -> pd.DataFrame:
    """The slider's tilt is the rotor's whole tilt; loading a turbine sets it to the file's."""
    fixed = results.fixed(state, model)
    return turbines.misalign(turbine(state), yaw_deg=state.yaw_deg, model=model, **fixed)


@derived
def picked_row(state: State) -> Any:
    """The row of the curve that is the operating point, or None."""
    rows = turbine_frame(state)
    rows = rows[rows.wind_speed == state.speed]
    thrust = results.local_thrust(state)
    return next((r for r in rows.itertuples() if math.isclose(r.ct_prime, thrust)), None)


@derived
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


def measured(state: State) -> list[str]:
    """The quantities that the data can judge a model by."""
    return [q for q in COMPARED if any(q in points.measured for points in state.data.sets)]


def compared(state: State) -> str:
    """The chosen quantity, or the data's first where it lacks that one."""
    return state.compared if state.compared in measured(state) else measured(state)[0]


@derived
def predictions(state: State, model: str) -> tuple[umm.Solution, ...]:
    beta = results.beta(state, model)
    return tuple(measurements.predict(points, model=model, beta=beta) for points in state.data.sets)


@derived
def _errors(state: State, with_beta: bool) -> pd.DataFrame:
    models = [model for model in umm.MODELS if (model in results.USES_BETA) == with_beta]
    beta = results.beta(state, models[0])
    return pd.concat(
        measurements.compare(points, models=models, beta=beta).assign(data=points.name)
        for points in state.data.sets
    )


@derived
def errors(state: State) -> pd.DataFrame:
    """Every model's error in every quantity of every set. The a priori rows come last."""
    both = pd.concat([_errors(state, True), _errors(state, False)])
    both = both.drop_duplicates(["data", "model", "quantity"], keep="last")
    both.insert(0, "data", both.pop("data"))
    return both.sort_values("model", key=lambda names: ~names.isin(list(umm.MODELS)), kind="stable")


def error_table(state: State) -> tuple[list[tuple[str, str]], dict[str, list[Any]]]:
    """Columns of (set, quantity), and each model's errors in them: all of a lone set's quantities,
    or the compared one in each of several sets."""
    found = {(r.data, r.quantity, r.model): r for r in errors(state).itertuples()}
    columns = list(dict.fromkeys(key[:2] for key in found))
    if len(state.data.sets) > 1:
        columns = [column for column in columns if column[1] == compared(state)]
    models = dict.fromkeys(key[2] for key in found)
    rows = {model: [found.get((*column, model)) for column in columns] for model in models}
    return columns, {model: row for model, row in rows.items() if any(row)}


@derived
def reductions(state: State) -> dict[str, float]:
    less: dict[str, float] = state.data.les.error_reductions(beta=state.beta)
    return less
