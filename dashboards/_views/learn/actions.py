"""Move through a lesson."""

from dashboards._sharing import polls
from dashboards._state import settings as _settings
from dashboards._state.actions import action
from dashboards._state.store import State, default
from dashboards._views.learn import lessons as _lessons
from dashboards._views.view import VIEWS

__all__ = ["polls"]


@action
def go_to_step(state: State, lesson: str, step: str = "1") -> None:
    if opening := not state.lesson:
        state.allow_return("opening the lesson", (*_lessons.controls(), "lesson", "step", "guess"))
    _settings.require(state, lesson=lesson, step=step)
    if opening and state.lesson and (views := _overwritten(state)):
        state.notify(f"The lesson replaces your settings in {views}.", problem=False, undo=True)
    state.lessons.set_controls(state)


def _overwritten(state: State) -> str:
    """The views in which the lesson will replace the visitor's own settings."""
    keys = {key for step in state.lessons[state.lesson].steps for key in step.start}
    return " and ".join(
        view.label
        for view in VIEWS.values()
        if any(
            setting.in_lesson == view.name and key in keys and getattr(state, key) != default(key)
            for key, setting in _settings.SETTINGS.items()
        )
    )


@action
def predict(state: State, choice: str) -> None:
    _settings.require(state, guess=choice)
    state.lessons.set_controls(state)


@action
def cover_tally(state: State) -> None:
    state.tally_covered = not state.tally_covered
