import itertools
import math
import re

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import umm
from dashboards._page.screen import content
from dashboards._plotting.columns import COLUMNS
from dashboards._plotting.drawing import draw
from dashboards._plotting.labels import Room
from dashboards._plotting.marks import Axis, Dots, Line, Text
from dashboards._views import PLOTS
from dashboards._views.learn import equations
from tests.dashboards.conftest import from_link

EXTREMES = [
    f"ct_prime={thrust}&yaw_deg={yaw}&beta={beta}"
    for thrust, yaw, beta in itertools.product(
        (-2, 0, 0.01, 2, 6, 200, 1e6), (-89, -40, 0, 10, 35, 60), (0.02, 0.1403, 1)
    )
] + ["ct_prime=9&yaw_deg=-50&tilt_deg=70"]


def marks(state, plot, kind):
    layers = draw(state, PLOTS[plot]).layers
    return [mark for layer in layers for mark in layer.marks if isinstance(mark, kind)]


def named(state, plot, kind, start):
    (mark,) = [m for m in marks(state, plot, kind) if m.style.label.startswith(start)]
    return mark


def struck(state, plot, **size):
    frame = PLOTS[plot].frame(state)
    room = Room(frame.x, frame.y, marks(state, plot, Line), **size)
    return [text.text for text in marks(state, plot, Text) if not room.is_clear(text)]


def test_a_line_between_its_vertices_strikes_a_label():
    axis = Axis("", "", 0, 1)
    room = Room(axis, axis, [Line([0, 1], [0.6, 0.6], None)])
    assert not room.is_clear(Text(0.5, 0.6, "on it"))
    assert room.is_clear(Text(0.5, 0.5, "lying beneath it"))
    assert not room.is_clear(Text(0.5, 0.5, "standing through it", angle=math.pi / 2))


def test_the_page_sets_a_labels_subscripts_and_minus_signs():
    columns = COLUMNS[Text]([Text(0, 0, "u_4 = -0.2\n-1e-05 (-∞) for T-1")], False, 1)
    assert columns["text"] == ["u₄ = −0.2\n−1e-05 (−∞) for T-1"]


def test_the_sketch_stays_in_its_frame_with_clear_labels_over_the_whole_domain():
    for query in EXTREMES:
        state = from_link(query)
        frame = PLOTS["rotor"].frame(state)
        for line in marks(state, "rotor", Line):
            for axis, at in ((frame.x, line.x), (frame.y, line.y)):
                assert axis.start < np.nanmin(at) <= np.nanmax(at) < axis.end, query
        size = (275, 223)  # in a window of 1280 by 620
        assert struck(state, "rotor", size=size) == [], query
        boxes = map(Room(frame.x, frame.y, [], size).box, marks(state, "rotor", Text))
        for a, b in itertools.combinations(boxes, 2):
            assert a[1] < b[0] or b[1] < a[0] or a[3] < b[2] or b[3] < a[2], query


def test_the_sketch_is_true_where_the_model_speaks():
    for query in EXTREMES:
        state = from_link(query)
        point = state.point.solve()
        rotor, inlet, outlet, wake = (
            named(state, "rotor", Line, name) for name in ("Rotor", "Up", "Outlet", "Wake")
        )
        assert (wake.x[0], wake.y[0]) == approx((outlet.x[0], np.mean(outlet.y)))
        assert np.diff(wake.y[:2]) / np.diff(wake.x[:2]) == approx(point.v4 / point.u4)
        widths = np.array([np.ptp(inlet.y), np.ptp(outlet.y)]) / np.ptp(rotor.y)
        assert widths**2 == approx([1 - point.an, (1 - point.an) / point.u4])
        upper, lower = (m for m in marks(state, "rotor", Line) if "Streamtube" in m.style.label)
        x, y = np.linspace(*rotor.x)[1:-1], np.linspace(*rotor.y)[1:-1]
        assert (np.interp(x, lower.x, lower.y) < y).all(), query
        assert (np.interp(x, upper.x, upper.y) > y).all(), query


@pytest.mark.parametrize("query", ["", "yaw_deg=35", "yaw_deg=-60&beta=0.3", "x_axis=ct_prime"])
def test_no_curve_strikes_a_regimes_name_and_each_is_named(query):
    state = from_link(query)
    plots = ("thrust", "power", "velocity", "pressure")
    assert [text for plot in plots for text in struck(state, plot)] == []
    names = {text.text for plot in plots for text in marks(state, plot, Text)}
    assert names == set(umm.REGIMES)


def test_each_model_shows_its_own_point_if_it_has_one():
    state = from_link("ct=1.1&model=classical,glauert")
    dot, own = named(state, "power", Dots, "Glauert"), umm.solve(ct=1.1, model="glauert")
    assert (*dot.x, *dot.y) == (own.an, own.cp)
    assert not [m for m in marks(state, "power", Dots) if "Classical" in m.style.label]


@pytest.mark.parametrize("query", ["model=", "yaw_deg=8", "yaw_deg=60", "x_axis=ct_prime&beta=0.3"])
def test_the_close_up_holds_both_maxima_and_their_values(query):
    state = from_link(f"peak=on&{query}")
    frame = PLOTS["power"].frame(state)
    texts = marks(state, "power", Text)
    for model, text in zip(("unified", "classical"), texts, strict=True):
        best = umm.max_power(yaw_deg=state.yaw_deg, beta=state.beta, model=model)
        assert text.text.endswith(f"{best.cp:.4f}")
        assert frame.x.start < getattr(best, state.x_axis) < frame.x.end
        assert frame.y.start < best.cp < frame.y.end
        assert named(state, "power", Line, umm.MODELS[model].label)
    assert texts[0].y - texts[1].y > (frame.y.end - frame.y.start) / 8
    assert struck(state, "power") == []


@pytest.mark.parametrize("x_axis", ["an", "ct_prime"])
@pytest.mark.parametrize(("yaw", "tilt"), [(0, 0), (75, 0), (-70, 60), (89, 0)])
def test_the_close_ups_curves_pass_through_their_maxima_at_any_misalignment(x_axis, yaw, tilt):
    state = from_link(f"peak=on&x_axis={x_axis}&yaw_deg={yaw}&tilt_deg={tilt}")
    y = PLOTS["power"].frame(state).y
    for model in ("unified", "classical"):
        best = umm.max_power(yaw_deg=yaw, tilt_deg=tilt, model=model)
        line = named(state, "power", Line, umm.MODELS[model].label)
        whole = np.isfinite(line.x)
        drawn = np.interp(getattr(best, x_axis), line.x[whole], line.y[whole], right=np.nan)
        assert drawn == approx(best.cp, abs=(y.end - y.start) / 200)  # a pixel


def readout(query):
    html = content(from_link(query)).regions["readout"]
    return html, dict(re.findall(r'data-error="(\w+)">([^<]*)<', html))


def test_each_number_says_how_far_to_trust_it():
    html, errors = readout("ct_prime=3&yaw_deg=30")
    known = umm.accuracy(umm.solve(ct_prime=3, yaw_deg=30)).errors
    assert errors == {"ct_prime": "given", "w4": "exact"} | {q: f"±{e}" for q, e in known.items()}
    assert "25° to 35°" in html
    html, errors = readout("an=0.3&yaw_deg=70")
    assert (errors["an"], errors["cp"]) == ("given", "?")
    assert "is near this point" in html


def test_the_first_lesson_opens_without_a_warning():
    state = from_link("view=learn&lesson=betz")
    state.lessons.set_controls(state)
    assert state.thrust == 0.5
    assert 'class="warning"' not in content(state).regions["readout"]


def test_the_live_equations_give_the_readouts_numbers():
    for query in [*EXTREMES, "ct_prime=1e-300", "ct_prime=2e-4", "ct_prime=-1&tilt_deg=20"]:
        _, numbers, answers = equations.terms(from_link(query))
        assert answers == {name: numbers[name].strip("()") for name in answers}, query
        assert len(answers) == 6
