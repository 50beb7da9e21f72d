"""Load a rotor, find its best set point, and take its results elsewhere."""

from typing import Any, NamedTuple

import numpy as np

from dashboards._state import settings, values
from dashboards._state.actions import Job, Outcome, action, download
from dashboards._state.store import Refusal, State, default
from dashboards._state.uploads import Upload
from dashboards._text import exact, fixed
from dashboards._views.blades import results
from dashboards._views.blades.loaded import LoadedRotor, reference_rotor
from umm import blades
from umm.tables import FileError

_SLIDERS = ("pitch_deg", "tsr", "yaw_deg", "tilt_deg", "beta")
#: The grid of ROSCO's own table for the IEA 15 MW turbine.
_ROSCO_TSR, _ROSCO_PITCH_DEG = np.arange(2, 15, 0.5), np.arange(-5.0, 31)


class Several(NamedTuple):
    """An upload that holds more than one rotor, kept while the visitor chooses."""

    upload: Upload
    names: tuple[str, ...]


def _use(state: State, loaded: LoadedRotor | None, several: Several | None = None) -> None:
    if state.rotor and not state.rotor.reference:
        state.allow_return("the change of rotor", ("rotor", "rotor_upload"))
    state.take({"rotor": loaded, "rotor_upload": several})


def _read(state: State, upload: Upload, main: str | None, several: Several | None) -> Job:
    def work() -> LoadedRotor | Several:
        files = {file.name: file.content for file in (upload, *upload.others)}
        try:
            return LoadedRotor(blades.read_rotor(files, main=main))
        except FileError as error:
            if not error.curves:
                raise Refusal(str(error)) from None
            return Several(upload, error.curves)

    def then(found: LoadedRotor | Several) -> None:
        if isinstance(found, LoadedRotor):
            _use(state, found, several)
        else:
            state.rotor_upload = found
            state.notify("These files hold several rotors. Choose one of them.", problem=False)

    return Job("Reading the rotor", work, then)


@action
def open_rotor(state: State, upload: Upload) -> Outcome:
    return _read(state, upload, None, None)


@action
def choose_rotor_file(state: State, value: str) -> Outcome:
    if (several := state.rotor_upload) is None:
        raise Refusal("Load the files again.")
    return _read(state, several.upload, values.choice(several.names)(value), several)


@action
def choose_rotor(state: State, value: str) -> None:
    _use(state, reference_rotor(value) if value else None)


@action
def blades_best(state: State) -> Outcome:
    rotor = results.rotor(state)
    arguments: dict[str, Any] = results.fixed(state) | {
        "yaw_deg": state.yaw_deg,
        "ct_max": state.ct_max,
    }

    def go_there(best: blades.Solution) -> None:
        if not best.ok:
            raise Refusal(best.reason)
        settings.require(state, tsr=round(best.tsr, 4), pitch_deg=round(best.pitch_deg, 4))

    return Job("Finding the best set point", lambda: blades.max_power(rotor, **arguments), go_there)


@action
def blades_reset(state: State) -> None:
    home = {key: default(key) for key in _SLIDERS} | {"tilt_deg": state.home.tilt_deg}
    if any(getattr(state, key) != value for key, value in home.items()):
        state.allow_return("the reset", _SLIDERS)
        settings.require(state, **home)
        state.notify("The sliders are reset.", problem=False, undo=True)


@action
def blades_to_overview(state: State) -> None:
    point = results.point(state)
    if not point.ok:
        raise Refusal(point.reason)
    state.allow_return("the move to the Overview", ("input", "thrust", "view"))
    settings.require(state, ct_prime=point.ct_prime, view="overview", enlarge="")
    state.notify(
        "This is a uniform disk at the rotor's C_T′. With tip loss, swirl and drag, "
        f"the blades give C_T = {fixed(point.ct)} and C_P = {fixed(point.cp)}.",
        problem=False,
        undo=True,
    )


@action
def blades_python(state: State) -> Outcome:
    if not state.rotor:
        made = f"design_rotor(tsr={exact(state.design_tsr)}, blades={state.blades})"
    elif state.rotor.reference:
        made = f"reference_rotor({state.rotor.reference!r})"
    else:
        made = f"read_rotor({state.rotor.rotor.file!r})"
    point = ", ".join(f"{key}={exact(getattr(state, key))}" for key in _SLIDERS)
    text = (
        f"from umm import blades\n\nrotor = blades.{made}\n"
        f"s = blades.solve(rotor, {point}, averaging={state.averaging!r})\nprint(s.to_frame().T)\n"
    )
    return {"copy": {"title": "Python for this point", "text": text}}


@action
def export_rosco(state: State) -> Outcome:
    rotor, arguments = results.rotor(state), results.fixed(state)
    arguments |= {
        "yaw_deg": state.yaw_deg,
        "tsr": _ROSCO_TSR[:, None],
        "pitch_deg": _ROSCO_PITCH_DEG,
    }

    def save(surface: blades.Solution) -> Outcome:
        if lost := np.count_nonzero(~surface.ok):
            state.notify(
                f"{lost} of the table's {surface.ok.size} points have no answer. They are written "
                "as nan, which ROSCO cannot interpolate."
            )
        return download("Cp_Ct_Cq.txt", blades.to_rosco(surface))

    return Job("Making the table", lambda: blades.solve(rotor, **arguments), save)
