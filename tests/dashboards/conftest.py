from urllib.parse import parse_qsl

import pytest

from dashboards._state import link as _link
from dashboards._state.store import State
from dashboards._views.learn.lessons import catalogue


def from_link(query=""):
    state = State(lessons=catalogue())
    _link.restore(state, parse_qsl(query, keep_blank_values=True))
    return state


@pytest.fixture
def state():
    return from_link()
