"""Choose, upload and correct a simulated plane."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from dashboards._state import settings, values
from dashboards._state.actions import Job, Outcome, action
from dashboards._state.store import POINT, Refusal, State
from dashboards._state.uploads import Upload
from dashboards._text import quoted
from dashboards._views.wake import planes
from umm import fields
from umm.tables import FileError

MAX_UPLOAD = 20_000_000
#: What a compressed upload may grow to.
_MAX_UNPACKED = 100_000_000
#: What a user can say about an upload: each field's label, and what it is if left empty.
FIELDS = {
    "centre": ("Rotor at x y z", "0 0 0"),
    "diameter": ("Diameter", "1"),
    "speed": ("Wind speed", "1"),
    "density": ("Density", ""),
    "ct_prime": ("C_T′", ""),
    "ct": ("C_T", ""),
    "yaw_deg": ("Yaw (°)", "0"),
    "tilt_deg": ("Tilt (°)", "0"),
    "case": ("Case", "1"),
    "axes": ("Order of axes", "xy"),
    "variables": ("Variables", "u=Ux p=none"),
}
_HELD = ("plane", "plane_upload", "whole_plane")


@dataclass(frozen=True, eq=False)
class Attempt:
    """An upload, what was typed about it, and why it could not be read."""

    upload: Upload
    typed: Mapping[str, str] = field(default_factory=dict)
    problem: str = ""


def _option(key: str, text: str) -> Any:
    try:
        if key == "variables":
            pairs = (word.partition("=") for word in text.replace(",", " ").split())
            return {quantity: None if name == "none" else name for quantity, _, name in pairs}
        if key == "centre":
            return tuple(values.number()(word.rstrip(",")) for word in text.split())
        return {"axes": str, "case": values.whole(1, 1000)}.get(key, values.number())(text)
    except Refusal as reason:
        raise Refusal(f"{FIELDS[key][0]} = {quoted(text)} was not used: {reason}.") from None


def _read(attempt: Attempt) -> planes.Plane:
    options = {key: _option(key, text) for key, text in attempt.typed.items() if text.strip()}
    case, upload = options.pop("case", 1), attempt.upload
    cases = fields.read_fields(upload.content, upload.name, max_bytes=_MAX_UNPACKED, **options)
    if case > len(cases):
        raise Refusal(f"There is no case {case}: it has {len(cases)}.")
    chosen = cases[case - 1]
    if len(cases) > 1:
        chosen = replace(chosen, notes=(f"Case {case} of {len(cases)}.", *chosen.notes))
    return planes.Plane.of(chosen)


def _show(state: State, plane: planes.Plane, attempt: Attempt | None = None) -> None:
    """Show a plane, and put the model at its settings."""
    state.allow_return("showing the simulation", (*_HELD, *POINT))
    # Half of a misaligned flow would not stand for the rest.
    whole = bool(plane.flow.yaw_deg or plane.flow.tilt_deg)
    state.take({"plane": plane, "plane_upload": attempt, "whole_plane": whole})
    for problem in settings.apply(state, plane.point.items()):
        state.notify(problem)


def _start(state: State, attempt: Attempt) -> Job:
    def work() -> planes.Plane | str:
        try:
            return _read(attempt)
        except (FileError, Refusal) as error:
            return f"{quoted(attempt.upload.name)} was not loaded. {error}"

    def then(found: planes.Plane | str) -> None:
        if isinstance(found, str):
            state.plane_upload = replace(attempt, problem=found)
        else:
            _show(state, found, attempt)

    return Job(f"Reading {quoted(attempt.upload.name)}", work, then)


@action
def open_plane(state: State, upload: Upload) -> Outcome:
    return _start(state, Attempt(upload))


@action
def plane_correct(state: State, **typed: str) -> Outcome:
    if state.plane_upload is None:
        raise Refusal("Upload a plane first.")
    texts = {key: values.text(500)(typed.get(key, "")) for key in FIELDS}
    return _start(state, Attempt(state.plane_upload.upload, texts))


@action
def plane_give_up(state: State) -> None:
    state.plane_upload = None


@action
def plane_choose(state: State, value: str) -> Outcome:
    """One of the paper's planes, or none."""
    if value:
        return Job(
            "Loading the paper's LES",
            lambda: planes.published(value, download=True),
            lambda plane: _show(state, plane),
        )
    if state.plane is not None and not state.plane.link:
        state.allow_return("removing the plane", _HELD)
        state.notify("The plane is removed.", problem=False, undo=True)
    state.take({"plane": None, "plane_upload": None, "whole_plane": False})
    return None


@action
def plane_match(state: State) -> None:
    if state.plane is not None:
        settings.require(state, **state.plane.point)


def offer_plane(state: State) -> None:
    """With the paper's simulations loaded, the view first opens on their nearest plane."""
    if state.plane is None and state.data and state.data.is_les:
        ct = state.point.solve().ct
        nearest = min(planes.PUBLISHED, key=lambda link: abs(planes.PUBLISHED[link] - ct))
        # If the planes are not there, choosing one says so.
        with suppress(Refusal):
            state.plane = planes.published(nearest)
