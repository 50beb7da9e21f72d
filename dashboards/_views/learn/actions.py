"""Move through a lesson."""

from dashboards._sharing import polls
from dashboards._state import settings as _settings
from dashboards._state.actions import action
from dashboards._state.store import State
from dashboards._views.learn import lessons as _lessons

__all__ = ["polls"]


@action
def go_to_step(state: State, lesson: str, step: str = "1") -> None:
    if not state.lesson:
        state.allow_return("opening the lesson", (*_lessons.controls(), "lesson", "step", "guess"))
    _settings.require(state, lesson=lesson, step=step)
    state.lessons.set_controls(state)


@action
def predict(state: State, choice: str) -> None:
    _settings.require(state, guess=choice)
    state.lessons.set_controls(state)


@action
def cover_tally(state: State) -> None:
    state.tally_covered = not state.tally_covered
