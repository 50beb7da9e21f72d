"""Load a turbine or data, correct how it was read, and pick a wind speed."""

from dataclasses import replace
from typing import Any

import numpy as np

from dashboards._state import settings as _settings
from dashboards._state import values
from dashboards._state.actions import Job, Outcome, action
from dashboards._state.store import DEFAULTS, Refusal, State
from dashboards._state.uploads import Upload
from dashboards._text import quoted
from dashboards._views.data import loaded as _loaded
from dashboards._views.data import results as files
from dashboards._views.reading import Reading


def _use(state: State, kind: str, loaded: Any, reading: Reading | None = None) -> None:
    """Replace the turbine or the data, leaving nothing of the earlier one behind."""
    before, tilt = files.turbine(state), state.home.tilt_deg
    state.param.update({kind: loaded, f"{kind}_upload": reading})
    if kind == "turbine" and state.diameter == before.diameter != DEFAULTS["diameter"]:
        state.param.update({key: DEFAULTS[key] for key in (*_settings.PHYSICAL, "units")})
    if state.home.tilt_deg != tilt:
        _settings.require(state, tilt_deg=state.home.tilt_deg)
        state.notify(f"The tilt is now {state.tilt_deg:g}°, that of this curve.", problem=False)


def _read(state: State, reading: Reading) -> Outcome:
    kind = reading.upload.kind

    def adopt(result: tuple[Reading, Any]) -> None:
        read, loaded = result
        if loaded is not None:
            _use(state, kind, loaded, read)
            return
        current = getattr(state, f"{kind}_upload")
        earlier = current.earlier if current and current.problem else current
        setattr(state, f"{kind}_upload", replace(read, earlier=earlier))

    return Job(f"Reading {quoted(reading.upload.name)}", reading.attempt, adopt)


@action
def open_turbine(state: State, upload: Upload) -> Outcome:
    return _read(state, Reading(upload))


@action
def open_data(state: State, upload: Upload) -> Outcome:
    return _read(state, Reading(upload))


@action
def correct(state: State, kind: str, option: str, value: str, of: str = "") -> Outcome:
    return _read(state, getattr(state, f"{kind}_upload").corrected(option, of, value))


@action
def give_up(state: State, kind: str) -> None:
    setattr(state, f"{kind}_upload", getattr(state, f"{kind}_upload").earlier)


@action
def choose_turbine(state: State, value: str) -> None:
    _use(state, "turbine", _loaded.reference_turbine(value) if value else None)


@action
def load_les(state: State) -> Outcome:
    return Job(
        "Loading the paper's LES",
        lambda: _loaded.les(download=True),
        lambda data: _use(state, "data", data),
    )


@action
def remove_data(state: State) -> None:
    state.allow_return("removing the data", ("data", "data_upload"))
    _use(state, "data", None)
    state.notify("The data is removed.", problem=False, undo=True)


@action
def pick_wind_speed(state: State, x: float, y: float = 0.0) -> None:
    """Make the row nearest to a wind speed the operating point."""
    rows, turbine = files.turbine_frame(state), files.turbine(state)
    row = rows.iloc[int(np.abs(rows.wind_speed - x).argmin())]
    if row.status != "ok" or row.wind_speed == 0:
        raise Refusal(f"There is no operating point at {row.wind_speed:g} m/s. {row.reason}")
    _settings.require(
        state,
        ct_prime=row.ct_prime,
        speed=row.wind_speed,
        diameter=turbine.diameter or DEFAULTS["diameter"],
        density=turbine.density or DEFAULTS["density"],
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
