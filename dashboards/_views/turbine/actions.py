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


def _use(state: State, loaded: Any) -> None:
    """Replace the turbine, leaving nothing of the earlier one behind."""
    before, tilt = files.turbine(state), state.home.tilt_deg
    state.take({"turbine": loaded, "turbine_upload": None})
    if state.diameter == before.diameter != default("diameter"):
        state.take({key: default(key) for key in (*_settings.PHYSICAL, "units")})
    if state.home.tilt_deg != tilt:
        _settings.require(state, tilt_deg=state.home.tilt_deg)
        state.notify(f"The tilt is now {state.tilt_deg:g}°, that of this curve.", problem=False)


def _read(upload: Upload, **options: Any) -> reading.Found:
    turbine = turbines.read_turbine(upload.content, upload.name, **options)
    return reading.Found(_loaded.LoadedTurbine(turbine), turbine.file_columns, turbine.curves)


@action
def open_turbine(state: State, upload: Upload) -> Outcome:
    return reading.Reading(upload, _read, _use).start(state)


@action
def choose_turbine(state: State, value: str) -> None:
    _use(state, _loaded.reference_turbine(value) if value else None)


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
