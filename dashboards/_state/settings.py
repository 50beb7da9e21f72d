"""The one way in for settings, whether typed, linked or saved: each key is checked by itself."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import umm
from dashboards._state import values
from dashboards._state.store import INPUTS, MAX_SCENARIOS, Point, Refusal, Scenario, State, declare
from dashboards._text import SYMBOLS, exact, quoted

MAX_NAME = 60
MAX_TITLE = 200
MAX_NOTES = 20_000

_ANGLE = values.number(-umm.DOMAIN.misalignment_deg, umm.DOMAIN.misalignment_deg)
_POINT: dict[str, values.Reader] = {
    "yaw_deg": _ANGLE,
    "tilt_deg": _ANGLE,
    "beta": values.number(*umm.DOMAIN.beta),
    "ct_prime": values.number(*umm.DOMAIN.ct_prime),
    "ct": values.number(),
    "an": values.number(),
}
PHYSICAL = ("diameter", "speed", "density")

#: Refuses a value that does not fit the others. It is given the changes so far, and the state.
Check = Callable[[Mapping[str, Any], State], object]


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    if value is None:
        return ""
    return exact(value) if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Setting:
    read: values.Reader
    text: Callable[[Any], str] | None
    check: Check | None
    in_study: bool
    in_lesson: bool | str


#: Every setting but the point's. Each key is also the name of its parameter in the state.
SETTINGS: dict[str, Setting] = {}


def setting(
    key: str,
    default: Any,
    read: values.Reader,
    *,
    text: Callable[[Any], str] | None = None,
    check: Check | None = None,
    in_study: bool = True,
    in_room: bool = True,
    in_lesson: bool | str = False,
) -> None:
    """Add a key to links, studies, rooms, `Dashboard` and the state.

    A value that is not plain JSON needs `text`, which writes what `read` reads. Settings are
    checked in the order in which they are declared. A view's name as `in_lesson` leaves the key
    alone in the steps that show none of that view's plots.
    """
    declare(key, default, shared=in_room)
    SETTINGS[key] = Setting(read, text, check, in_study, in_lesson)


def _check_baseline(changes: Mapping[str, Any], state: State) -> None:
    if changes["baseline"] and all(s.name != changes["baseline"] for s in state.scenarios):
        raise Refusal("no scenario has that name")


setting("model", ("classical", "glauert"), values.models, in_lesson=True)
setting("diameter", 126.0, values.number(1e-3, 1e4))
setting("speed", 10.0, values.number(1e-3, 1e3))
setting("density", 1.225, values.number(1e-3, 1e5))
setting("units", False, values.switch)
setting("baseline", "", values.text(MAX_NAME), check=_check_baseline)
setting("title", "", values.text(MAX_TITLE))
setting("notes", "", values.text(MAX_NOTES, lines=True))
# How a page looks is up to its reader.
setting("theme", "auto", values.choice(("auto", "light", "dark")), in_study=False, in_room=False)
setting("projector", False, values.switch, in_study=False, in_room=False)

Given = Iterable[tuple[str, object]]


def apply(state: State, given: Given) -> list[str]:
    """Apply every good setting, and return a message for each of the others."""
    raw: dict[str, object] = {}
    problems = []
    for key, value in given:
        if key not in _POINT and key not in SETTINGS:
            problems.append(f"{quoted(key)} is not a setting, so it was not used.")
        elif key in raw:
            problems.append(_problem(key, value, "that key was already given"))
        else:
            raw[key] = value
    point, refused = _move(state.point, {k: v for k, v in raw.items() if k in _POINT})
    problems += refused
    changes: dict[str, Any] = dict(vars(point))
    for key in (key for key in SETTINGS if key in raw):
        try:
            changes[key] = SETTINGS[key].read(raw[key])
            if check := SETTINGS[key].check:
                check(changes, state)
        except Refusal as reason:
            changes.pop(key, None)
            problems.append(_problem(key, raw[key], reason))
    if any(key in changes for key in PHYSICAL):
        changes.setdefault("units", True)
    if changes.get("lesson", state.lesson) != state.lesson:
        changes.setdefault("step", 1)
    if "step" in changes:
        changes.setdefault("guess", 0)
    state.take(changes)
    return problems


def require(state: State, **given: object) -> None:
    """Apply settings on behalf of a button or a click."""
    if problems := apply(state, given.items()):
        raise Refusal(" ".join(problems))


def read_point(raw: Mapping[str, object]) -> Point:
    """A whole point from its keys; what is left out takes its default."""
    if unknown := [key for key in raw if key not in _POINT]:
        raise Refusal(f"{quoted(unknown[0])} is not one of {', '.join(_POINT)}.")
    point, problems = _move(Point(), raw)
    if problems:
        raise Refusal(" ".join(problems))
    return point


def scenario_name(raw: object, others: Iterable[Scenario]) -> str:
    try:
        name = values.text(MAX_NAME)(raw).strip()
        if not name:
            raise Refusal("it is empty")
        if any(other.name == name for other in others):
            raise Refusal("another scenario has it")
    except Refusal as reason:
        raise Refusal(f"{quoted(raw)} cannot name a scenario: {reason}.") from None
    return name


def add_scenario(state: State, name: object, point: Point, at: int = MAX_SCENARIOS) -> None:
    pinned = state.scenarios
    if len(pinned) >= MAX_SCENARIOS:
        raise Refusal(f"There is room for {MAX_SCENARIOS} scenarios. Delete one first.")
    state.scenarios = (*pinned[:at], Scenario(scenario_name(name, pinned), point), *pinned[at:])


def _problem(key: str, raw: object, reason: object) -> str:
    name = f"{SYMBOLS[key]} ({key})" if key in SYMBOLS else key
    return f"{name} = {quoted(raw)} was not used: {str(reason).rstrip('.')}."


def _with(point: Point, key: str, value: Any) -> Point:
    changes: dict[str, Any] = {"input": key, "thrust": value} if key in INPUTS else {key: value}
    return replace(point, **changes)


def _move(point: Point, raw: Mapping[str, object]) -> tuple[Point, list[str]]:
    """The point after the changes that leave the unified model with an answer."""
    good: dict[str, object] = {}
    problems = []
    for key in (key for key in _POINT if key in raw):
        try:
            if key in INPUTS and any(other in good for other in INPUTS):
                raise Refusal(f"give only one of {', '.join(INPUTS)}")
            good[key] = _POINT[key](raw[key])
        except Refusal as reason:
            problems.append(_problem(key, raw[key], reason))
    moved = point
    for key, value in good.items():
        moved = _with(moved, key, value)
    if moved.solve().ok:
        return moved, problems
    for key, value in good.items():
        moved = _with(point, key, value)
        if moved.solve().ok:
            point = moved
        else:
            problems.append(_problem(key, raw[key], moved.solve().reason))
    return point, problems
