import numpy as np
import pytest

from dashboards._assets import render
from dashboards._page.regions import CONTEXT
from dashboards._page.screen import content
from dashboards._page.visit import ACTIONS
from dashboards._plotting.drawing import draw
from dashboards._state import link, study
from dashboards._state.store import Refusal
from dashboards._state.uploads import Upload
from dashboards._views import PLOTS, VIEWS
from dashboards._views.farm import layout, plans, results, wakes
from dashboards._views.learn.lessons import catalogue
from tests.dashboards.conftest import do, from_link
from umm import farms

ROW = "view=farm&farm=0:0:20,6:0.3:-5:1.5,12:-0.2&selected_turbine=2&wind_direction_deg=272"


def live(query):
    state = from_link(query)
    state.live = True
    return state


def finish_background(state):
    while job := VIEWS["farm"].refine(state):
        job.then(None if job.label == "Waiting" else job.work())


def test_a_farm_survives_its_link_and_its_study_and_shows_the_librarys_numbers():
    state = live(ROW)
    assert link.query(state) == ROW
    assert study.read(study.write(state).encode(), "s.json")["farm"] == state.farm
    own = results.own_thrust(0, state.beta)
    expected = farms.solve(
        x=[0, 6, 12],
        y=[0, 0.3, -0.2],
        yaw_deg=[20, -5, 0],
        ct_prime=[own, 1.5, own],
        wind_direction_deg=272,
    )
    assert f'"total_cp">{expected.total_cp:.4f}<' in content(state).regions["readout"]
    names = {}
    exec(do(state, "farm_python")["copy"]["text"], names)
    assert names["farm"].gain == expected.gain
    assert layout.read(np.array([[0, 0], [5, 1]])) == layout.read("0:0,5:1")


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("farm=0:0,0.5:0.5", "turbines 1 and 2 would overlap"),
        ("farm=0:0,5", "write turbine 2 as x:y"),
        ("farm=0:0:nan", "the yaw_deg of turbine 1"),
        ("farm=" + ",".join(f"{n}:0" for n in range(13)), "from 1 to 12"),
        ("selected_turbine=3", "no such turbine"),
    ],
)
def test_a_bad_farm_is_refused_with_its_cause(query, said):
    state = from_link(query)
    assert said in state.notices[0].text
    assert link.query(state) == ""


def test_the_buttons_give_the_published_gains_and_can_be_undone():
    state = live("view=farm")
    before = state.farm
    for vary, gain in (("both", 8.25), ("thrust", 1.96), ("yaw", 8.09)):
        do(state, "farm_optimise", vary)
        assert 100 * results.solution(state).gain == pytest.approx(gain, abs=0.005)
    do(state, "farm_optimise", "yaw", rule="cosine")
    assert state.farm[0].yaw_deg == pytest.approx(12.05, abs=0.02)
    do(state, "farm_release")
    assert results.solution(state).gain == 0
    for _ in range(5):
        do(state, "undo")
    assert state.farm == before


def test_a_search_does_not_overwrite_a_farm_that_moved_meanwhile():
    state = live("view=farm")
    job = ACTIONS["farm_optimise"](state, "yaw")
    do(state, "drag", "farm_wakes", 7, 1, 1)
    with pytest.raises(Refusal, match="changed during"):
        job.then(job.work(lambda share: None))
    VIEWS["farm"].refine(state).then(None)
    background = VIEWS["farm"].refine(state)
    do(state, "drag", "farm_wakes", 7, 2, 1)
    assert (background.label, background.work()) == ("Optimising", None)


def test_the_axes_hold_still_under_a_drag_and_then_take_in_a_new_turbine():
    state = live("view=farm")
    axes = wakes.box(state)
    do(state, "drag", "farm_wakes", 12.49, -1.9, 1)
    assert (state.farm[1][:2], state.selected_turbine, wakes.box(state)) == ((12.5, -1.9), 2, axes)
    with pytest.raises(Refusal, match="overlap"):
        do(state, "drag", "farm_wakes", 0.5, 0, 1)
    for _ in range(10):
        do(state, "farm_add")
    assert wakes.box(state).east > state.farm[-1].x > axes.east
    with pytest.raises(Refusal, match="room for 12"):
        do(state, "farm_add")
    for _ in range(11):
        do(state, "farm_remove")
    with pytest.raises(Refusal, match="at least one"):
        do(state, "farm_remove")


def test_the_maps_best_point_is_the_optimum_of_that_turbine():
    found = results.gain_map(*results.map_key(from_link()))
    assert (found.yaw_deg, found.ct_prime, found.gain) == pytest.approx((23.6, 2.45, 8.25), 0.01)


def test_the_picture_follows_the_wind():
    state = live("farm=0:0&wind_direction_deg=30")
    slowest = draw(state, PLOTS["farm_wakes"]).layers[1].marks[-1].polygons[0][0]
    x, y = slowest.mean(axis=0)
    assert np.degrees(np.arctan2(x, y)) == pytest.approx(30 - 180, abs=1)


def test_a_page_fills_in_later_what_a_report_finds_at_once(monkeypatch):
    monkeypatch.setattr(plans, "OFFSETS", np.array([-2.0, 2.0]))
    state = live("view=farm&each_direction=on")
    assert plans.comparison(state) == [None, None]
    assert "Optimising… 0 %" in content(state).regions["frame-farm_direction"]
    finish_background(state)
    assert plans.comparison(state) == plans.comparison(from_link("view=farm"))
    offsets, best, unsure = plans.each_direction(state)
    held = np.interp(offsets, results.OFFSETS, results.against_direction(state)[0])
    assert (best >= held).all()
    assert unsure.max() < best.max()
    do(state, "farm_set", {"yaw_deg": 3})
    assert VIEWS["farm"].refine(state) is None
    (template,) = VIEWS["farm"].report(alone := from_link("farm=0:0,8:0.5")).templates
    assert "+3.81 %" in render(template, state=alone, **CONTEXT)
    assert VIEWS["farm"].report(from_link()) is None


@pytest.mark.parametrize(
    "query",
    [
        "farm=0:0",
        "farm=-200:-200:80:0,200:200:-80:100&direction_error_deg=0&yaw_limit_deg=1",
        "farm=0:0:0:100,1:0:0:100,2:0,3:0,4:0&spreading=0&selected_turbine=5",
        "farm=0:0,1:0,2:0,3:0,4:0,5:0&spreading=0&beta=1",
        "farm=0:0:80,5:0&tilt_deg=88&diameter=100",
    ],
)
def test_extreme_farms_are_drawn(query):
    state = live(f"view=farm&{query}")
    assert not state.notices
    finish_background(state)
    shown = " ".join(content(state).regions.values())
    assert "Gain over no control" in shown
    assert "nan" not in shown


def test_a_layout_file_asks_for_its_diameter_and_keeps_its_set_points():
    state = live("view=farm")
    upload = Upload("layout", "a.csv", b"east,north,yaw,ct\n5e5,6e6,10,0.8\n500700,6000050,0,0.9")
    with pytest.raises(Refusal, match="Rotor diameter"):
        do(state, "open_layout", upload)
    do(state, "change", {"diameter": 100})
    do(state, "open_layout", upload)
    assert [turbine[:3] for turbine in state.farm] == [(0, 0, 10), (7, 0.5, 0)]
    assert results.solution(state).rotor.ct == pytest.approx([0.8, 0.9])
    assert layout.read(layout.as_text(state.farm)) == state.farm


def test_the_lessons_answers_are_the_models():
    steer, rule, wind, line = (step.answer for step in catalogue()["steering"].steps)
    assert "rises by 8.1 %" in steer
    assert "gains 6.2 % where\n8.1 %" in rule
    assert "loses 4.4 %" in wind
    assert "gains 4.5 %, and the best yaw\nonly 1.5 %" in line


def test_a_drag_is_one_step_to_undo():
    state = from_link("view=farm")
    do(state, "farm_add")
    added = state.farm
    for x in (7, 6):
        do(state, "drag", "farm_wakes", x, -1, 1)
    state.wind_direction_deg = 250.0
    do(state, "undo")
    assert (state.farm, state.wind_direction_deg) == (added, 250)
