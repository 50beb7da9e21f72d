import pytest

from dashboards._state.store import Refusal
from tests.dashboards.conftest import do


def names(state):
    return [scenario.name for scenario in state.scenarios]


def test_undoing_a_delete_keeps_what_came_after(state):
    for name in "AB":
        do(state, "pin", name)
    state.baseline = "A"
    do(state, "delete", "A")
    do(state, "pin", "A")
    do(state, "undo")
    assert (names(state), state.baseline) == (["A 2", "B", "A"], "A 2")


def test_an_undo_that_has_no_room_is_kept_for_later(state):
    for _ in range(8):
        do(state, "pin")
    do(state, "delete", "Scenario 1")
    do(state, "pin")
    with pytest.raises(Refusal, match="room for 8"):
        do(state, "undo")
    assert len(state.undo) == 1
