"""The one way in for settings, whether typed, linked or saved: each key is checked by itself."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import umm
from dashboards._state import values
from dashboards._state.store import (
    COMPARED,
    INPUTS,
    MAPPED,
    MAX_SCENARIOS,
    TOPICS,
    VIEWS,
    Point,
    Refusal,
    Scenario,
    State,
)
from dashboards._text import SYMBOLS, quoted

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
#: Every other setting. Each key is also the name of its value in the state.
OPTIONS: dict[str, values.Reader] = {
    "view": values.choice(VIEWS),
    "model": values.models,
    "x_axis": values.choice(("an", "ct_prime")),
    "mapped": values.choice(MAPPED),
    "compared": values.choice(COMPARED),
    "ct_max": values.optional(values.number(0.01, 2)),
    "diameter": values.number(1e-3, 1e4),
    "speed": values.number(1e-3, 1e3),
    "density": values.number(1e-3, 1e5),
    "units": values.switch,
    "baseline": values.text(MAX_NAME),
    "title": values.text(MAX_TITLE),
    "notes": values.text(MAX_NOTES, lines=True),
    "topic": values.choice(TOPICS),
    "lesson": values.text(255),
    "step": values.whole(1, 999),
    "guess": values.whole(0, 999),
    "mean_speed": values.number(1, 30),
    "weibull_k": values.number(1, 10),
    "theme": values.choice(("auto", "light", "dark")),
}
PHYSICAL = ("diameter", "speed", "density")

Given = Iterable[tuple[str, object]]


def apply(state: State, given: Given) -> list[str]:
    """Apply every good setting, and return a message for each of the others."""
    raw: dict[str, object] = {}
    problems = []
    for key, value in given:
        if key not in _POINT and key not in OPTIONS:
            problems.append(f"{quoted(key)} is not a setting, so it was not used.")
        elif key in raw:
            problems.append(_problem(key, value, "that key was already given"))
        else:
            raw[key] = value
    point, refused = _move(state.point, {k: v for k, v in raw.items() if k in _POINT})
    problems += refused
    changes: dict[str, Any] = dict(vars(point))
    for key in (key for key in OPTIONS if key in raw):
        try:
            changes[key] = OPTIONS[key](raw[key])
            _check_reference(key, changes, state)
        except Refusal as reason:
            changes.pop(key, None)
            problems.append(_problem(key, raw[key], reason))
    if any(key in changes for key in PHYSICAL):
        changes.setdefault("units", True)
    if changes.get("lesson", state.lesson) != state.lesson:
        changes.setdefault("step", 1)
    if "step" in changes:
        changes.setdefault("guess", 0)
    state.param.update(changes)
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


def _check_reference(key: str, changes: Mapping[str, Any], state: State) -> None:
    """Refuse a scenario, lesson, step or choice that does not exist."""
    value = changes[key]
    if key == "baseline" and value and all(s.name != value for s in state.scenarios):
        raise Refusal("no scenario has that name")
    if key == "lesson" and value:
        values.choice(state.lessons)(value)
    if key in ("step", "guess"):
        name = changes.get("lesson", state.lesson)
        steps = state.lessons[name].steps if name else ()
        step = changes.get("step", state.step if name == state.lesson else 1)
        if step > max(len(steps), 1):
            raise Refusal("the lesson has no such step" if name else "no lesson is open")
        if key == "guess" and value > (len(steps[step - 1].choices) if steps else 0):
            raise Refusal("the step has no such choice")
