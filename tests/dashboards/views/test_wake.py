import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import umm
from dashboards._page.screen import content
from dashboards._plotting.drawing import draw
from dashboards._plotting.marks import Area, Dots, Line, Text
from dashboards._sharing import export
from dashboards._state import link, study
from dashboards._state.store import Refusal
from dashboards._state.uploads import Upload
from dashboards._views import PLOTS, VIEWS
from dashboards._views.wake import colours, planes
from tests.dashboards.conftest import do, from_link
from tests.umm.fields import exact
from tests.umm.fields.test_read import npz


@pytest.fixture
def les(data_dir, monkeypatch):
    monkeypatch.setenv("UMM_LES_DIR", str(data_dir / "les"))


def marks(state, plot, kind):
    layers = draw(state, PLOTS[plot]).layers
    return [mark for layer in layers for mark in layer.marks if isinstance(mark, kind)]


def lines(state, plot):
    return {line.style.label: line for line in marks(state, plot, Line)}


def words(state):
    texts = " ".join(text.text for text in marks(state, "flow", Text))
    return f"{texts} {draw(state, PLOTS['flow']).frame.note}"


def uploaded(query="view=wake", **arrays):
    state = from_link(query)
    do(state, "open_plane", Upload("plane", "<b>run.npz", npz(**arrays)))
    return state


def test_the_picture_and_the_profiles_show_the_models_stations():
    state, s = from_link("ct_prime=3&yaw_deg=20"), umm.solve(ct_prime=3, yaw_deg=20)
    for shown in (f"u = {s.u4:.3f}", f"p = {s.dp:.3f}", f"x_0 = {s.x0:.2f}", "schematic"):
        assert shown in words(state)
    speed, pressure = (lines(state, plot) for plot in ("flow_speed", "flow_pressure"))
    assert (speed["Unified"].x[-1], speed["Unified"].y[-1]) == pytest.approx((s.x0, s.u4))
    front, back = pressure["Unified"].y[pressure["Unified"].x == 0]
    assert front - back == pytest.approx(s.ct / 2)
    assert marks(state, "flow_pressure", Dots)[-1].y == pytest.approx([back])
    assert pressure["Classical"].y[-1] == pytest.approx(0, abs=1e-3)
    assert {"Unified", "Classical", "Control volume"} <= lines(state, "flow").keys()
    table = VIEWS["wake"].tables["stations"](state)
    assert table.p.tolist() == pytest.approx([0, front, back, s.dp])


@pytest.mark.parametrize(("yaw", "side"), [(-35, -1), (0, -1), (35, 1)])
def test_the_control_volume_is_named_in_a_corner_that_no_station_covers(yaw, side):
    texts = marks(from_link(f"ct_prime=6&yaw_deg={yaw}"), "flow", Text)
    at = {text.text: text.y for text in texts}
    assert at["control volume"] == at["2  front" if side > 0 else "1  upstream"]


def test_the_suction_is_coloured_as_far_as_station_4_and_then_fades():
    state, s = from_link("ct_prime=4"), umm.solve(ct_prime=4)
    shade = colours.SCALE.colours[np.searchsorted(colours.SCALE.levels, s.dp) - 1]
    (area,) = (a for a in marks(state, "flow", Area) if a.style.colour == shade)
    assert s.x0 < area.polygons[0][0][:, 0].max() < s.x0 + 1
    exported = pd.read_csv(io.StringIO(export.csv(state, PLOTS["flow"]))).dropna(subset="p")
    assert s.x0 - 0.1 < exported.x.max() <= s.x0


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("ct_prime=0", "outlet at ∞"),
        ("ct_prime=-2&yaw_deg=-60", "still raised"),
        ("ct_prime=6&yaw_deg=35", "Classical: no streamtube"),
        ("ct_prime=200&yaw_deg=-40", "bubble of reversed flow"),
        ("ct_prime=1e6&yaw_deg=89&beta=1", "cleared the rotor"),
        ("tilt_deg=89&model=steiros,heck,madsen", "height of the tube's axis"),
    ],
)
def test_extreme_points_are_drawn_and_explained(query, said):
    state = from_link(f"view=wake&{query}")
    assert not state.notices
    assert "flow/motion" in content(state).sources
    assert said in words(state)


def test_the_outlets_curves_are_a_click_or_a_link_away():
    assert len(content(from_link("view=wake&wake_plots=outlet")).page["plots"]) == 6
    assert content(from_link("view=wake&enlarge=budget")).page["plots"] == ["budget"]


def test_dragging_the_tip_yaws_the_rotor(state):
    PLOTS["flow"].drag(state, -0.5, 0.866, 0)
    tip = marks(state, "flow", Dots)[-1]
    assert (state.yaw_deg, *tip.x, *tip.y) == pytest.approx((30, -0.25, 0.433), abs=1e-3)


def test_a_plane_of_the_paper_sets_the_model_and_travels_by_link(les):
    state = from_link("view=wake&yaw_deg=10")
    do(state, "plane_choose", "les:1")
    assert link.query(state) == "ct=1&view=wake&plane=les:1"
    state = from_link(link.query(state))
    tube = lines(state, "flow_speed")["Simulated tube"]
    assert np.interp(2, tube.x, tube.y) == pytest.approx(0.301, abs=1e-3)
    drawn = lines(state, "flow")
    assert np.nanmax(drawn["Simulated streamlines"].y) <= 0 <= np.nanmin(drawn["Unified"].y)
    state.take({"thrust": 0.5, "whole_plane": True})
    assert np.nanmax(lines(state, "flow")["Simulated streamlines"].y) > 1
    assert "The simulation is at C_T = 1," in words(state)
    do(state, "plane_match")
    assert state.thrust == 1


def test_a_plane_without_a_tube_shows_its_axis_and_says_why(les):
    state = from_link("view=wake&plane=les:1.5")
    assert lines(state, "flow_speed")["Simulated axis"].y.min() < 0
    assert "stops or reverses" in content(state).regions["lead"]
    assert "les:-2" in from_link("plane=les:7").notices[0].text


def test_the_planes_come_with_the_papers_data_until_declined(les):
    state = from_link("data=les")
    do(state, "open_view", "wake")
    assert (state.plane.link, state.thrust) == ("les:1", 2)
    do(state, "plane_choose", "")
    for view in ("yaw", "wake"):
        do(state, "open_view", view)
    assert state.plane is None


def test_an_upload_is_corrected_and_kept_in_a_study():
    arrays = exact.arrays(v4=-0.1)
    state = uploaded(**arrays | {key: 8 * arrays[key] for key in "uvw"})
    assert state.plane is None
    assert "Give the wind speed" in content(state).regions["lead"]
    do(state, "plane_correct", speed="fast")
    assert "must be a number" in state.plane_upload.problem
    do(state, "plane_correct", speed="8", variables="p=none", yaw_deg="20", ct_prime="3")
    assert (state.thrust, state.yaw_deg, state.whole_plane) == (3, 20, True)
    assert lines(state, "flow_speed")["Simulated tube"].y.min() == pytest.approx(0.4)
    assert "&lt;b&gt;run" in content(state).regions["lead"]
    assert "omits=plane" in link.query(state)
    assert state.copy().plane is state.plane
    opened = study.read(study.write(state).encode(), "study.json")["plane"]
    assert opened.to_dict() == state.plane.to_dict()
    do(state, "plane_choose", "")
    state.undo[-1].revert(state)
    assert state.plane.flow.yaw_deg == 20


def test_a_fine_plane_is_thinned_with_a_note_and_a_far_one_refused():
    plane = planes.Plane.of(fine := exact.field((401, 25)))
    assert "keeps 134 × 25" in " ".join(plane.flow.notes)
    assert planes.Plane.from_dict(json.loads(json.dumps(plane.to_dict()))).flow.u.shape == (134, 25)
    with pytest.raises(umm.tables.FileError, match="near the rotor"):
        planes.Plane.of(replace(fine, x=fine.x + 500))


@pytest.mark.parametrize(
    "damage", [{"u": [[1]]}, {"x": None}, {"profile": [1]}, {"link": "x"}, {"name": 3}, {"more": 1}]
)
def test_a_damaged_plane_is_refused(damage):
    saved = planes.Plane.of(exact.field((31, 25))).to_dict()
    with pytest.raises(Refusal, match="damaged"):
        planes.Plane.from_dict(saved | damage)
