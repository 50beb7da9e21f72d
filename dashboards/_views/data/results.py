"""The solver layer for the loaded data."""

from typing import Any

import pandas as pd

import umm
from dashboards import _solver as results
from dashboards._state.cache import cached
from dashboards._state.store import State
from umm import measurements

COMPARED = ("cp", "ct", "an", "u4", "v4", "w4", "x0", "dp", "ct_prime")
#: The groups of plots, of which the view shows one.
PLOTS = {
    "rotor": ("parity", "thrust", "power"),
    "wake": ("velocity", "pressure", "sideways"),
    "maps": ("map_classical", "map_unified", "map_data"),
}


def groups(state: State) -> list[str]:
    """The groups of plots in which the data appears."""
    has = {
        "rotor": True,
        "wake": not {"u4", "v4", "dp"}.isdisjoint(measured(state)),
        "maps": state.data.grid(state.mapped) is not None,
    }
    return [name for name in PLOTS if has[name]]


def group(state: State) -> str:
    return state.data_plots if state.data_plots in groups(state) else "rotor"


def shown(state: State) -> tuple[str, ...]:
    return PLOTS[group(state)] if state.data else ()


def measured(state: State) -> list[str]:
    """The quantities that the data can judge a model by."""
    return [q for q in COMPARED if any(q in points.measured for points in state.data.sets)]


def compared(state: State) -> str:
    """The chosen quantity, or the data's first where it lacks that one."""
    return state.compared if state.compared in measured(state) else measured(state)[0]


@cached
def predictions(state: State, model: str) -> tuple[umm.Solution, ...]:
    beta = results.beta(state, model)
    return tuple(measurements.predict(points, model=model, beta=beta) for points in state.data.sets)


@cached
def _errors(state: State, with_beta: bool) -> pd.DataFrame:
    models = [model for model in umm.MODELS if (model in results.USES_BETA) == with_beta]
    beta = results.beta(state, models[0])
    return pd.concat(
        measurements.compare(points, models=models, beta=beta).assign(data=points.name)
        for points in state.data.sets
    )


@cached
def errors(state: State) -> pd.DataFrame:
    """Every model's error in every quantity of every set. The a priori rows come last."""
    both = pd.concat([_errors(state, True), _errors(state, False)])
    both = both.drop_duplicates(["data", "model", "quantity"], keep="last")
    both.insert(0, "data", both.pop("data"))
    return both.sort_values("model", key=lambda names: ~names.isin(list(umm.MODELS)), kind="stable")


def headline(state: State) -> list[Any]:
    """The errors in the compared quantity of the models on show, for a lone set."""
    rows = errors(state).query("points > 0")
    found = {row.model: row for row in rows[rows.quantity == compared(state)].itertuples()}
    return [found[model] for model in ("unified", *state.model) if model in found]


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


@cached
def reductions(state: State) -> dict[str, float]:
    less: dict[str, float] = state.data.les.error_reductions(beta=state.beta)
    return less
