"""The solver layer for the bladed rotor's one operating point."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from dashboards import _solver
from dashboards._state.cache import cached
from dashboards._state.store import Refusal, State, default
from umm import blades

_TOTALS = ("tsr", "pitch_deg", "ct", "cp", "an", "ct_prime", "overloaded_share")


@lru_cache(maxsize=16)
def _designed(tsr: float, count: int) -> blades.Rotor:
    return blades.design_rotor(tsr=tsr, blades=count)


def rotor(state: State) -> blades.Rotor:
    """A lesson's text quotes the designed rotor, so its plots show that one too."""
    if state.rotor and state.view != "learn":
        loaded: blades.Rotor = state.rotor.rotor
        return loaded
    return _designed(state.design_tsr, state.blades)


def fixed(state: State, model: str = "unified") -> dict[str, Any]:
    """The solver's arguments, but for the yaw and the set point."""
    return _solver.fixed(state, model) | {"model": model, "averaging": state.averaging}


def point(state: State, model: str = "unified") -> blades.Solution:
    return _point(state, model)  # one cache entry, whether or not the caller names the model


@cached
def _point(state: State, model: str) -> blades.Solution:
    place = {"tsr": state.tsr, "pitch_deg": state.pitch_deg, "yaw_deg": state.yaw_deg}
    return blades.solve(rotor(state), **place, **fixed(state, model))


def ring(state: State) -> int:
    """The ring that is nearest to the chosen section."""
    return int(np.abs(point(state).rings.mu - state.section).argmin())


def ring_table(state: State) -> pd.DataFrame:
    models = reversed(_solver.models(state))
    return pd.concat([point(state, model).to_frame(rings=True) for model in models])


def lesson_point(given: dict[str, Any]) -> dict[str, float]:
    """The designed rotor's totals. They may be NaN, since a lesson may be about just that."""
    design = [given.pop(key, default(key)) for key in ("design_tsr", "blades")]
    solver = blades.max_power if given.pop("max_power", False) else blades.solve
    solution = solver(_designed(*design), **given)
    if np.isnan(solution.overloaded_share):
        raise Refusal(solution.reason)
    numbers = {name: float(getattr(solution, name)) for name in _TOTALS}
    return {name: value for name, value in numbers.items() if np.isfinite(value)}
