import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import umm
from dashboards._plotting.labels import Room
from dashboards._plotting.marks import Dots, Field, Line, Text
from dashboards._views import PLOTS, VIEWS
from tests.dashboards.conftest import do, from_link
from tests.dashboards.views.test_overview import marks, named


def test_maps_open_on_the_papers_range_and_their_switch_goes_both_ways(state):
    for expected in ((0, 60, 0, 4), (-60, 60, 0, 12), (0, 60, 0, 4)):
        frame = PLOTS["map"].frame(state)
        assert (frame.x.start, frame.x.end, frame.y.start, frame.y.end) == expected
        do(state, "change", {frame.switch.key: frame.switch.value})


@pytest.mark.parametrize("query", ["", "map_range=wide", "mapped=an&ct_max=0.7"])
@pytest.mark.parametrize("plot", ["map", "map_classical", "map_difference"])
def test_contour_labels_keep_off_the_set_points(plot, query):
    state = from_link(query)
    frame = PLOTS[plot].frame(state)
    room = Room(frame.x, frame.y, [m for m in marks(state, plot, Line) if m.style.label])
    texts = marks(state, plot, Text)
    assert texts
    assert all(map(room.is_clear, texts))


@pytest.mark.parametrize(
    ("plot", "x"), [("ratio_fixed", 25), ("ratio_best", -40), ("exponent", 5), ("exponent", 0.1)]
)
def test_a_drag_runs_along_the_curve(plot, x):
    state = from_link("ct=0.7&yaw_deg=10")
    do(state, "drag", plot, x, 0.5, 0)
    point, curve = named(state, plot, Dots, "Operating"), named(state, plot, Line, "Unified")
    assert point.x == approx([x])
    assert point.y == approx(np.interp(point.x, curve.x, curve.y), abs=1e-3)


def test_each_model_shows_its_own_point():
    state = from_link("ct=0.6&yaw_deg=30")
    classical = umm.solve(ct=0.6, yaw_deg=30, model="classical")
    assert named(state, "map", Dots, "Classical").y == [classical.ct_prime]
    assert named(state, "ratio_fixed", Dots, "Classical").y == approx([0.75**1.5])
    assert named(state, "ratio_best", Dots, "Classical").y == approx([classical.cp * 27 / 16])
    exponent = named(state, "exponent", Dots, "Classical")
    assert (*exponent.x, *exponent.y) == approx((classical.ct_prime, 3))


def test_data_on_a_grid_brings_its_map_and_the_models_error(data_dir, monkeypatch):
    monkeypatch.setenv("UMM_LES_DIR", str(data_dir / "les"))
    state = from_link("view=yaw&data=les")
    assert len(VIEWS["yaw"].shows(state)) == 8
    (error,) = marks(state, "map_error", Field)
    assert abs(error.z).mean() == approx(0.00985, abs=5e-6)
    assert error.z.max() == approx(0.050, abs=5e-4)
