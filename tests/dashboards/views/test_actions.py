import base64

import pytest

from dashboards._actions import ACTIONS
from dashboards._state.store import Refusal
from dashboards._state.uploads import Inbox, Upload


def do(state, action, *arguments, **named):
    outcome = ACTIONS[action](state, *arguments, **named)
    return outcome.then(outcome.work()) if hasattr(outcome, "work") else outcome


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


def test_a_lesson_gives_back_the_point_that_it_took(state):
    state.yaw_deg = 17.0
    do(state, "go_to_step", "betz")
    assert (state.yaw_deg, state.thrust) == (0, 0.5)
    do(state, "undo")
    assert (state.yaw_deg, state.thrust, state.lesson) == (17, 2, "")


def test_a_file_that_needs_correcting_leaves_the_loaded_one_in_place(state):
    do(state, "open_turbine", Upload("turbine", "good.csv", b"ws,ct\n4,0.8\n8,0.7\n"))
    good = state.turbine, state.turbine_upload
    do(state, "open_turbine", Upload("turbine", "odd.csv", b"ws,ct\n4,80\n8,70\n"))
    assert "percent" in state.turbine_upload.problem
    do(state, "give_up", "turbine")
    assert (state.turbine, state.turbine_upload) == good
    do(state, "open_turbine", Upload("turbine", "odd.csv", b"ws,ct\n4,80\n8,60\n"))
    do(state, "correct", "turbine", "units", "%", "ct")
    assert state.turbine.turbine.ct.tolist() == [0.8, 0.6]


def test_a_wind_speed_past_the_table_is_refused(state):
    with pytest.raises(Refusal, match="from 3 to 25"):
        do(state, "type_wind_speed", "30")


def test_an_upload_is_whole_or_refused():
    def add(inbox, at, piece):
        return inbox.add("data", "a.csv", 6, at, base64.b64encode(piece).decode())

    inbox = Inbox()
    assert add(inbox, 0, b"abc") is None
    assert add(inbox, 3, b"def").content == b"abcdef"
    for at, piece in ((3, b"def"), (0, b"more than it said")):
        with pytest.raises(Refusal, match="did not arrive whole"):
            add(inbox, at, piece)
