"""Sliders, boxes and the buttons beside them."""

from typing import Any

from dashboards import _solver as results
from dashboards._state import settings as _settings
from dashboards._state import values
from dashboards._state.actions import action
from dashboards._state.store import INPUTS, POINT, Refusal, State


@action
def change(state: State, settings: dict[str, Any]) -> None:
    for problem in _settings.apply(state, settings.items()):
        state.notify(problem)


@action
def prefer(state: State, dark: bool) -> None:
    state.prefers_dark = bool(dark)


@action
def dismiss(state: State) -> None:
    state.notices = ()


@action
def choose_input(state: State, value: str) -> None:
    """Give the same point by another thrust input."""
    name = values.choice(INPUTS)(value)
    _settings.require(state, **{name: getattr(results.point(state), name)})


@action
def compare_with(state: State, model: str, value: bool) -> None:
    others = [name for name in state.model if name != model]
    _settings.require(state, model=[*others, model] if value else others)


@action
def pick_on_map(state: State, x: float, y: float) -> None:
    if results.YAWS[0] <= x <= results.YAWS[-1] and 0 <= y <= results.MAP_THRUSTS[-1]:
        _settings.require(state, yaw_deg=round(x), ct_prime=round(y, 1))


@action
def go_to_best(state: State) -> None:
    best = results.best(state)
    if not best.ok:
        raise Refusal(best.reason)
    _settings.require(state, **{state.input: getattr(best, state.input)})


@action
def reset(state: State) -> None:
    if state.point != state.home:
        state.allow_return("the reset", POINT)
        state.move_to(state.home)
        state.notify("The sliders are reset.", problem=False, undo=True)


@action
def undo(state: State) -> None:
    if not state.undo:
        raise Refusal("There is nothing to undo.")
    *earlier, last = state.undo
    last.revert(state)
    state.undo = tuple(earlier)
