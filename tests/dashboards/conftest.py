from urllib.parse import parse_qsl

import pytest

from dashboards import _link
from dashboards._lessons import catalogue
from dashboards._state import State


def from_link(query=""):
    state = State(lessons=catalogue())
    _link.restore(state, parse_qsl(query, keep_blank_values=True))
    return state


@pytest.fixture
def state():
    return from_link()
