"""Tabs, sliders, boxes, the buttons beside them, and gestures on plots."""

from typing import Any

from dashboards import _solver as results
from dashboards._state import settings as _settings
from dashboards._state import values
from dashboards._state.actions import action
from dashboards._state.store import INPUTS, POINT, Refusal, State
from dashboards._views import PLOTS, VIEWS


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
def open_view(state: State, value: str) -> None:
    state.seen |= {state.view}
    _settings.require(state, view=value, enlarge="")
    if value not in state.seen:
        state.seen |= {value}
        VIEWS[value].opened(state)


@action
def go_back(state: State, place: dict[str, Any]) -> None:
    """Return to a view or a step of the browser's history. The work done since then stays."""
    step = state.lesson, state.step
    _settings.require(state, **place, enlarge="")
    if state.lesson and (state.lesson, state.step) != step:
        state.lessons.set_controls(state)


@action
def click(state: State, plot: str, x: float, y: float) -> None:
    if act := PLOTS[plot].click:
        act(state, float(x), float(y))


@action
def drag(state: State, plot: str, x: float, y: float, handle: int) -> None:
    if act := PLOTS[plot].drag:
        act(state, float(x), float(y), int(handle))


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
