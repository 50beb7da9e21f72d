import pytest

from dashboards._state.store import Refusal
from dashboards._state.uploads import Upload
from tests.dashboards.conftest import do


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
