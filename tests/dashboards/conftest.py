from urllib.parse import parse_qsl

import pytest

from dashboards._page.visit import ACTIONS
from dashboards._state import link
from dashboards._state.actions import Job
from dashboards._state.store import State
from dashboards._views.learn.lessons import catalogue


def from_link(query=""):
    state = State(lessons=catalogue())
    link.restore(state, parse_qsl(query, keep_blank_values=True))
    return state


def do(state, action, *arguments, **named):
    """Carry out an action, and its job if it has one."""
    outcome = ACTIONS[action](state, *arguments, **named)
    if isinstance(outcome, Job):
        return outcome.then(outcome.work(*[lambda share: None] * outcome.reports_progress))
    return outcome


@pytest.fixture
def state():
    return from_link()
