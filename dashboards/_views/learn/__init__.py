"""Lessons, the live equations and the model's limits."""

from dashboards._state import values
from dashboards._state.settings import setting
from dashboards._state.store import State
from dashboards._views.learn import actions, equations, lessons
from dashboards._views.view import Controls, View, owner, register

__all__ = ["actions"]

TOPICS = {"lessons": "Lessons", "equations": "Equations", "limits": "Limits"}


def _shown(state: State) -> tuple[str, ...]:
    if state.topic != "lessons" or not state.lesson:
        return ()
    step = lessons.current_step(state)
    return step.reveal_plots if state.guess else step.plots


def _controls(state: State) -> Controls:
    """A step is driven by the controls of the view that its first plot comes from."""
    return owner(plots[0]).controls(state) if (plots := _shown(state)) else Controls()


setting("topic", "lessons", values.choice(TOPICS))
# A lesson belongs to its server, so no study holds a place in one.
setting("lesson", "", values.text(255), check=lessons.check_lesson, in_study=False)
setting("step", 1, values.whole(1, 999), check=lessons.check_place, in_study=False)
setting("guess", 0, values.whole(0, 999), check=lessons.check_place, in_study=False)
register(
    View(
        "learn",
        "Learn",
        ("Learn", 1),
        (),
        _shown,
        lead="learn/view.html",
        picks_models=False,
        controls=_controls,
        context={"TOPICS": TOPICS, "equations": equations},
        refine=lambda state: owner(p[0]).refine(state) if (p := _shown(state)) else None,
    )
)
