"""Only what depends on a change is computed and sent, and every state can be drawn."""

import pytest

from dashboards import _solver as results
from dashboards._page.screen import Screen
from dashboards._sharing import export as _export
from dashboards._state import link as _link
from dashboards._state import settings as _settings
from dashboards._state import study as _study
from dashboards._views import PLOTS, VIEWS
from tests.dashboards.conftest import from_link
from tests.dashboards.state.test_stored import STUDY


def test_a_result_is_reused_until_something_that_it_read_changes(state):
    curve, classical, grid = (
        results.curve(state, "unified"),
        results.curve(state, "classical"),
        results.grid(state, "unified"),
    )
    state.thrust = 5.0
    assert results.curve(state, "unified") is curve
    state.beta = 0.21
    assert results.curve(state, "unified") is not curve
    assert results.curve(state, "classical") is classical
    assert results.grid(from_link("yaw_deg=33"), "unified") is grid


def test_a_change_of_thrust_sends_only_the_markers_the_sketch_and_the_readout(state):
    screen = Screen()
    screen.update(state)
    state.thrust = 5.0
    update, sources = screen.update(state)
    assert list(update["regions"]) == ["readout"]
    sent = [key.split("/") for key in sources if not key.startswith("rotor/")]
    assert len({name for name, _ in sent}) == 5
    assert all(PLOTS[name].layers[int(layer)].overlay for name, layer in sent)
    assert screen.update(state) == (update | {"regions": {}}, {})


def test_a_figure_is_sent_once_when_first_seen(state):
    screen = Screen()
    assert "flow" not in screen.update(state)[0]["figures"]
    sent = []
    for view in [*VIEWS, *VIEWS]:
        state.param.update(view=view, yaw_deg=state.yaw_deg + 1)
        sent += screen.update(state)[0]["figures"]
    assert "flow" in sent
    assert len(sent) == len(set(sent))


@pytest.mark.parametrize(
    "point",
    [
        "ct_prime=0",
        "ct_prime=-2&beta=0.02",
        "ct_prime=1e6&beta=1&x_axis=ct_prime",
        "ct_prime=1e-300&ct_max=0.01&units=on",
        "yaw_deg=89&ct_max=2&mapped=v4",
        "tilt_deg=-89&x_axis=ct_prime&mapped=u4",
        "an=0.99&yaw_deg=-60&tilt_deg=30&compared=x0",
        "ct=-1&model=unified-linear,heck,buhl,burton,madsen,steiros,glauert-skew",
    ],
)
def test_the_edges_of_the_domain_draw_and_export_without_a_warning(point):
    edge = from_link(point)
    assert edge.notices == ()
    state = from_link()
    state.param.update(_study.read(STUDY, "study.json"))
    state.param.update(
        {k: v for k, v in edge.shared().items() if v and k not in ("scenarios", "view")}
    )
    state.param.update(vars(edge.point), topic="equations")
    screen = Screen()
    for view in VIEWS:
        _settings.require(state, view=view)
        update, _ = screen.update(state)
        assert update["page"]["query"] == _link.query(state)
        for plot in update["page"]["plots"]:
            assert _export.csv(state, PLOTS[plot]).lstrip("\ufeff").startswith("series,")
        assert not any("nan" in h.split() or ">nan<" in h for h in update["regions"].values())


def test_curves_against_local_thrust_stay_short_enough_to_be_dashed():
    assert 12 < results.curve(from_link("x_axis=ct_prime"), "classical").ct_prime.max() < 100


def test_a_hidden_view_is_sent_nothing():
    state, screen = from_link("view=wake&wake_plots=outlet"), Screen()

    def sent():
        return {key.split("/")[0] for key in screen.update(state)[1]}

    assert "length" in sent()
    state.param.update(view="overview", thrust=6.0)
    assert "length" not in sent()
    state.view = "wake"
    assert "length" in sent()
