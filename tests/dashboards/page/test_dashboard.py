"""The Viewer's parameters, with no page open."""

import re

import numpy as np
import panel as pn
import pytest

import dashboards
import umm
from dashboards import Dashboard
from tests.conftest import ROOT

NAMES = ["ct_prime", "ct", "an", "yaw_deg", "tilt_deg", "beta", "view", "solution"]
EXAMPLES = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/notebooks.md").read_text(encoding="utf-8"), re.DOTALL
)


def watched(dashboard, names):
    events = []
    dashboard.param.watch(lambda *new: events.append(new), names)
    return events


def test_it_is_a_viewer_with_documented_parameters():
    assert issubclass(Dashboard, pn.viewable.Viewer)
    assert set(Dashboard.param) == {"name", *NAMES}
    assert all(Dashboard.param[name].doc for name in NAMES)
    assert set(dashboards.__all__) <= set(dir(dashboards))


def test_the_thrust_that_is_set_is_held_and_the_others_follow():
    d = Dashboard(ct=0.8)
    d.yaw_deg = np.int64(30)
    expected = umm.solve(ct=0.8, yaw_deg=30)
    assert (d.ct, d.an, d.ct_prime, d.solution.cp) == (
        0.8,
        expected.an,
        expected.ct_prime,
        expected.cp,
    )
    d.an = d.an
    d.yaw_deg = "−10°"
    assert (d.an, d.yaw_deg) == (expected.an, -10)
    assert d.ct == umm.solve(an=expected.an, yaw_deg=-10).ct


def test_a_change_or_a_batch_gives_one_solution():
    d = Dashboard()
    events = watched(d, "solution")
    d.ct_prime = 3
    d.param.update(ct=1.2, yaw_deg=20, beta=0.2)
    d.view = "wake"
    d.beta = 0.2
    assert [event.new.cp for (event,) in events] == [
        umm.solve(ct_prime=3).cp,
        umm.solve(ct=1.2, yaw_deg=20, beta=0.2).cp,
    ]


def test_a_batch_is_judged_as_a_whole():
    d = Dashboard(ct=0.3, yaw_deg=80)
    assert not umm.solve(ct=1.7, yaw_deg=80).ok
    d.param.update(ct=1.7, yaw_deg=0)
    assert d.solution.ct == 1.7


@pytest.mark.parametrize(
    ("bad", "said"),
    [
        ({"yaw_deg": 95}, r"γ \(yaw_deg\) = “95” was not used: it must be from -89 to 89"),
        ({"beta": "wide"}, "must be a number"),
        ({"beta": None}, "must be a number"),
        ({"ct_prime": float("nan")}, "must be a number"),
        ({"ct_prime": np.ones(2)}, "must be a number"),
        ({"ct": 3}, r"C_T \(ct\) = “3” was not used"),
        ({"view": "plan"}, "must be one of overview, "),
        ({"yaw_deg": 10, "beta": 7}, "beta"),
        ({"ct": 0.5, "an": 0.2}, "only one of"),
    ],
)
def test_a_bad_value_raises_and_changes_nothing(bad, said):
    with pytest.raises(ValueError, match=said):
        Dashboard(**bad)
    d = Dashboard(ct_prime=3)
    before, events = d.param.values(), watched(d, NAMES)
    with pytest.raises(ValueError, match=said):
        d.param.update(bad) if len(bad) > 1 else setattr(d, *next(iter(bad.items())))
    assert (d.param.values(), events) == (before, [])
    d.tilt_deg = 5
    assert d.solution.cp == umm.solve(ct_prime=3, tilt_deg=5).cp


def test_the_solution_is_read_only():
    d = Dashboard()
    with pytest.raises(TypeError):
        d.solution = umm.solve(ct_prime=1)
    assert d.solution.ct_prime == 2


def test_any_key_of_a_link_is_a_keyword():
    scenarios = ["ct_prime:1,name:Light", "ct:0.9,name:Heavy"]
    d = Dashboard(model=["heck"], scenario=scenarios, baseline="Heavy", units=True, ct_max=None)
    assert (d._state.model, d._state.baseline, d._state.units) == (("heck",), "Heavy", True)
    assert Dashboard(view="learn", lesson="betz").ct_prime == 0.5
    with pytest.raises(ValueError, match="“gamma” is not a setting"):
        Dashboard(gamma=3)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_stock_widgets_and_bound_functions():
    d = Dashboard()
    thrust, ct = (pn.widgets.FloatSlider.from_param(d.param[key]) for key in ("ct_prime", "ct"))
    view = pn.widgets.Select.from_param(d.param.view)
    power = pn.bind(lambda solution: solution.cp, d.param.solution)
    assert (thrust.start, thrust.end) == (-1, 12)
    thrust.value, view.value = 4, "yaw"
    d.yaw_deg = 30
    expected = umm.solve(ct_prime=4, yaw_deg=30)
    assert (thrust.value, ct.value, power(), d.view) == (4, expected.ct, expected.cp, "yaw")


def test_a_parameter_can_follow_a_widget_and_a_watcher_can_steer():
    yaw = pn.widgets.FloatSlider(start=-40, end=40, value=10)
    d = Dashboard(yaw_deg=yaw)
    d.param.watch(
        lambda e: setattr(d, "ct_prime", umm.max_power(yaw_deg=e.new).ct_prime), "yaw_deg"
    )
    for angle in (20, 30):
        yaw.value = angle
        assert d.solution.cp == pytest.approx(umm.max_power(yaw_deg=angle).cp, abs=1e-12)


def test_the_manuals_parameters_example():
    names = {"d": Dashboard()}
    exec(EXAMPLES[1], names)
    assert len(names["seen"]) == 1
