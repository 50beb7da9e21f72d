"""Move, add and remove turbines, load a layout, and optimise."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

import umm
from dashboards._state import values
from dashboards._state.actions import Job, Outcome, action
from dashboards._state.store import Refusal, State
from dashboards._state.uploads import Upload
from dashboards._text import SYMBOLS, exact, fixed, quoted
from dashboards._views.farm import layout, plans, results, wakes
from dashboards._views.farm.layout import Turbine, selected
from umm import farms
from umm.tables import FileError

VARIED = {"yaw": "Yaw", "thrust": "Thrust", "both": "Both"}
#: In diameters: a new turbine's distance from the last, and how near a click must be to select.
_SPACING, _NEAR = 6.0, 2.0


def _lay_out(state: State, turbines: Iterable[Any], refused: str) -> None:
    try:
        state.farm = layout.read(list(turbines))
    except Refusal as reason:
        raise Refusal(f"{refused}: {reason}.") from None


def _change(state: State, index: int, **changes: float) -> None:
    turbines = list(state.farm)
    turbines[index] = turbines[index]._replace(**changes)
    what = f"{'moving' if changes.keys() & {'x', 'y'} else 'setting'} turbine {index + 1}"
    if not state.undo or state.undo[-1].what != what:  # a drag is one step, not one for each place
        _undoable(state, what)
    _lay_out(state, turbines, f"Turbine {index + 1} stays as it was")


def _undoable(state: State, what: str, *more: str) -> None:
    state.allow_return(what, ("farm", "selected_turbine", "vary", *more))


@action
def farm_set(state: State, settings: dict[str, Any]) -> None:
    """Change the selected turbine."""
    for key, raw in settings.items():
        try:
            value = layout.READERS[values.choice(layout.READERS)(key)](raw)
        except Refusal as reason:
            name = SYMBOLS.get(key, key)
            raise Refusal(f"{name} = {quoted(raw)} was not used: {reason}.") from None
        _change(state, selected(state), **{key: value})


@action
def farm_type(state: State, axis: str, value: str) -> None:
    farm_set(state, {axis: value})


def move(state: State, x: float, y: float, handle: int) -> None:
    if not 0 <= handle < len(state.farm):
        return  # It was removed while the request was on its way.
    box = wakes.box(state)
    state.selected_turbine = handle + 1
    _change(state, handle, x=round(20 * x) / 20, y=round(20 * y) / 20)
    wakes.hold(state, box)


def select(state: State, x: float, y: float) -> None:
    distances = [math.dist((x, y), turbine[:2]) for turbine in state.farm]
    if min(distances) < _NEAR:
        state.selected_turbine = int(np.argmin(distances)) + 1


def set_point(state: State, x: float, y: float, handle: int = 0) -> None:
    """From a place on the map."""
    _change(state, selected(state), yaw_deg=round(x), ct_prime=max(round(20 * y) / 20, 0))


@action
def farm_add(state: State) -> None:
    """Behind the turbine that is furthest downwind, or else at the first free place beside it."""
    if len(state.farm) >= layout.MOST_TURBINES:
        raise Refusal(f"There is room for {layout.MOST_TURBINES} turbines. For more, use umm farm.")
    downwind = wakes.downwind(state.wind_direction_deg)
    places = [complex(*turbine[:2]) for turbine in state.farm]
    last = max(places, key=lambda place: (place / downwind).real)
    tries = (
        last + _SPACING * n * downwind * side for n in range(1, 14) for side in (1, 1j, -1j, -1)
    )
    new = next(
        place
        for place in tries
        if max(abs(place.real), abs(place.imag)) <= layout.REACH
        and min(abs(place - other) for other in places) > _NEAR
    )
    _undoable(state, "adding a turbine")
    _lay_out(state, [*state.farm, (round(new.real, 1), round(new.imag, 1))], "None was added")
    state.selected_turbine = len(state.farm)


@action
def farm_remove(state: State) -> None:
    if len(state.farm) == 1:
        raise Refusal("A farm needs at least one turbine.")
    index = selected(state)
    _undoable(state, f"removing turbine {index + 1}")
    state.farm = state.farm[:index] + state.farm[index + 1 :]
    state.selected_turbine = selected(state) + 1


@action
def farm_release(state: State) -> None:
    """No control."""
    if (turbines := tuple(Turbine(each.x, each.y) for each in state.farm)) != state.farm:
        _undoable(state, "going back to no control")
        state.farm = turbines


@action
def farm_optimise(state: State, value: str, rule: str = "") -> Outcome:
    """Choose these controls, with the other one as it is without control."""
    question = plans.ask(state, values.choice(VARIED)(value), cosine_rule=bool(rule))

    def adopt(plan: plans.Plan) -> None:
        if layout.site(state) != question.site:
            raise Refusal("The farm changed during the search, so its answer was not used.")
        if math.isnan(plan.gain):
            farm = results.solution(state).baseline
            raise Refusal(f"Without control this farm has no answer. {farms.caveats(farm)[0]}")
        _undoable(state, "the optimisation")
        plans.keep(state, question, plan)
        state.take({"farm": plan.turbines, "vary": value})
        chooser = "The cos³ rule's set points gain" if rule else "The best set points gain"
        state.notify(f"{chooser} {fixed(100 * plan.gain, 2)} %.", problem=False, undo=True)

    if known := state.farm_plans.found.get(question):
        adopt(known)
        return None
    return Job("Optimising", lambda tell: plans.search(question, tell), adopt, True)


@action
def farm_python(state: State) -> Outcome:
    place = layout.site(state)
    given = place._asdict() | results.set_points(state.farm, place)
    texts = {
        key: f"[{', '.join(map(exact, value))}]" if np.ndim(value) else exact(value)
        for key, value in given.items()
    }
    arguments = "".join(f"    {key}={text},\n" for key, text in texts.items())
    code = (
        f"import umm\n\nfarm = umm.farms.solve(\n{arguments})\nprint(farm.to_frame(), farm.gain)\n"
    )
    return {"copy": {"title": "Python for this farm", "text": code}}


def _read(upload: Upload, diameter: float | None) -> farms.Layout:
    """The visitor's diameter is used only where the file needs one."""
    try:
        try:
            return farms.read_layout(upload.content, upload.name)
        except FileError as error:
            if error.option != "diameter" or diameter is None:
                raise
            return farms.read_layout(upload.content, upload.name, diameter=diameter)
    except FileError as error:
        advice = " Type it under Rotor diameter, and load the file again."
        advice *= error.option == "diameter"
        raise Refusal(f"{quoted(upload.name)} was not loaded. {error}{advice}") from None


@action
def open_layout(state: State, upload: Upload) -> Outcome:
    diameter = state.diameter if state.units else None

    def adopt(found: farms.Layout) -> None:
        points, notes = dict(found.set_points), list(found.notes)
        yaws = points.get("yaw_deg", 0.0 * found.x)
        thrusts = points.get("ct_prime", [None] * found.x.size)
        if "ct" in points:
            angles = {"yaw_deg": yaws, "tilt_deg": state.tilt_deg}
            thrusts = umm.solve(ct=points["ct"], beta=state.beta, **angles).ct_prime
        if points.keys() & {"tilt_deg", "beta"}:
            notes.append("The page's tilt and β are in use, not the file's.")
        x, y = found.x, found.y
        if max(abs(x).max(), abs(y).max()) > layout.REACH:
            x, y = x - x[0], y - y[0]
            notes.append("The origin is now at turbine 1.")
        _undoable(state, "loading the layout", "wind_direction_deg")
        rows = zip(x.round(4), y.round(4), yaws, thrusts, strict=True)
        _lay_out(state, rows, f"{quoted(upload.name)} was not loaded")
        state.selected_turbine = 1
        if found.wind_direction_deg is not None:
            state.wind_direction_deg = found.wind_direction_deg % 360
        size = f", for a rotor of {found.diameter:g} m" if found.diameter else ""
        state.notify(f"{quoted(upload.name)} is loaded{size}.", problem=False, undo=True)
        for note in notes:
            state.notify(note, problem=False)

    return Job("Reading the layout", lambda: _read(upload, diameter), adopt)
