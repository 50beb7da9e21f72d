"""Load a turbine, and pick a wind speed."""

from typing import Any

import numpy as np

from dashboards._state import settings as _settings
from dashboards._state import values
from dashboards._state.actions import Outcome, action
from dashboards._state.store import Refusal, State, default
from dashboards._state.uploads import Upload
from dashboards._text import quoted
from dashboards._views import reading
from dashboards._views.turbine import loaded as _loaded
from dashboards._views.turbine import results as files
from umm import turbines

_FIRST = "NREL_Reference_5MW_126"
#: The settings that only this view uses.
_OWN = (*files.FACTS, "mean_speed", "weibull_k")


def _use(state: State, loaded: Any) -> None:
    """Replace the turbine. Only another reading of the same file keeps the visitor's facts."""
    before = files.turbine(state)
    if loaded.reference or loaded.turbine.file != before.file:
        state.take(dict.fromkeys(files.FACTS))
    state.take({"turbine": loaded, "turbine_upload": None})
    if state.diameter == before.diameter != default("diameter"):
        state.take({key: default(key) for key in (*_settings.PHYSICAL, "units")})
    if files.turbine(state).ref_tilt_deg != before.ref_tilt_deg:
        _follow_tilt(state)


def _follow_tilt(state: State) -> None:
    if state.tilt_deg != (tilt := files.turbine(state).ref_tilt_deg):
        _settings.require(state, tilt_deg=tilt)
        state.notify(f"The tilt is now {state.tilt_deg:g}°, that of this curve.", problem=False)


def start_on_a_real_turbine(state: State) -> None:
    """Unless there is work on the idealised one already."""
    untouched = all(getattr(state, key) == default(key) for key in _OWN)
    if state.turbine is None and untouched and _FIRST in turbines.reference_turbines():
        state.turbine = _loaded.reference_turbine(_FIRST)


def _read(upload: Upload, **options: Any) -> reading.Found:
    turbine = turbines.read_turbine(upload.content, upload.name, **options)
    return reading.Found(_loaded.LoadedTurbine(turbine), turbine.file_columns, turbine.curves)


@action
def open_turbine(state: State, upload: Upload) -> Outcome:
    return reading.Reading(upload, _read, _use).start(state)


@action
def choose_turbine(state: State, value: str) -> None:
    _use(state, _loaded.reference_turbine(value or _loaded.IDEALISED))


@action
def type_reference_tilt(state: State, value: str) -> None:
    """A rotor that stood at its curve's tilt goes on doing so."""
    together = state.tilt_deg == files.turbine(state).ref_tilt_deg
    _settings.require(state, ref_tilt_deg=value)
    if together:
        _follow_tilt(state)


@action
def type_site_density(state: State, value: str) -> Outcome:
    """A file that is still at hand is read again, for it may have a table for this density."""
    _settings.require(state, site_density=value)
    if state.turbine_upload is None or state.turbine_upload.problem:
        return None
    state.site_density = None
    again: reading.Reading = state.turbine_upload.corrected("density", "", value)
    return again.start(state)


def pick_wind_speed(state: State, x: float, y: float = 0.0, handle: int = 0) -> None:
    """Make the row nearest to a wind speed the operating point."""
    rows, turbine = files.turbine_frame(state), files.turbine(state)
    row = rows.iloc[int(np.abs(rows.wind_speed - x).argmin())]
    if row.status != "ok" or row.wind_speed == 0:
        raise Refusal(f"There is no operating point at {row.wind_speed:g} m/s. {row.reason}")
    _settings.require(
        state,
        ct_prime=row.ct_prime,
        speed=row.wind_speed,
        diameter=turbine.diameter or default("diameter"),
        density=turbine.density or default("density"),
        units=turbine.diameter is not None,
    )


@action
def type_wind_speed(state: State, value: str) -> None:
    speeds = files.turbine(state).wind_speed
    try:
        speed = values.number(speeds[0], speeds[-1])(value)
    except Refusal as reason:
        raise Refusal(f"The wind speed {quoted(value)} was not used: {reason}.") from None
    pick_wind_speed(state, speed)
    if state.speed != speed:
        state.notify(f"The nearest row of the curve is at {state.speed:g} m/s.", problem=False)
