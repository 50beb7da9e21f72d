import io
import json

import numpy as np
import pandas as pd
import pytest

from dashboards._page.screen import Screen
from dashboards._plotting.drawing import draw
from dashboards._sharing import report
from dashboards._state import link, study
from dashboards._state.store import Refusal
from dashboards._state.uploads import Upload
from dashboards._views import PLOTS, VIEWS
from dashboards._views.blades import results, survey
from dashboards._views.learn.lessons import catalogue
from tests.conftest import unavailable
from tests.dashboards.conftest import do, from_link
from tests.umm.blades.samples import AERODYN, MAIN, windio
from umm import blades

DESIGNED = blades.design_rotor()
MARKUP = "<img src=x onerror=alert(1)>"


def load(state, files):
    first, *others = (Upload("rotor", name, text.encode()) for name, text in files.items())
    do(state, "open_rotor", Upload("rotor", first.name, first.content, tuple(others)))
    return state


def marks(state, plot, layer):
    return draw(state, PLOTS[plot]).layers[layer].marks


def refined(state):
    names = []
    while job := VIEWS[state.view].refine(state):
        names.append(job.label)
        job.then(job.work())
    return names


def test_the_plots_hold_the_librarys_answers():
    state = from_link(
        "view=blades&tsr=9&pitch_deg=-1&yaw_deg=20&tilt_deg=4&beta=0.2&design_tsr=6&blades=2"
    )
    rotor, inflow = (
        blades.design_rotor(tsr=6, blades=2),
        {"yaw_deg": 20, "tilt_deg": 4, "beta": 0.2},
    )
    for line, model in zip(
        marks(state, "blades_induction", 1), ("classical", "glauert", "unified"), strict=True
    ):
        point = blades.solve(rotor, tsr=9, pitch_deg=-1, model=model, **inflow)
        np.testing.assert_array_equal(line.y, point.rings.an)
    (field,) = marks(state, "blades_power", 0)
    assert field.z[field.y == 9, field.x == -1] == pytest.approx(point.cp)
    (dot,) = marks(state, "blades_curve", -1)
    assert (*dot.x, *dot.y) == (point.an, point.ct)
    (best,) = marks(state, "blades_thrust", -2)
    expected = blades.max_power(rotor, **inflow)
    assert (*best.x, *best.y) == pytest.approx((expected.pitch_deg, expected.tsr))


def test_bars_cover_just_the_rings_without_a_solution():
    state = from_link("tsr=11")
    (bar,) = marks(state, "blades_load", 0)
    rings = results.point(state, "classical").rings
    covered = sum((box[0, 0] < rings.mu) & (rings.mu < box[1, 0]) for (box,) in bar.polygons)
    assert covered.tolist() == np.isnan(rings.an).tolist()


def test_the_section_is_drawn_at_true_angles():
    state = from_link("section=0.3&pitch_deg=2")
    rings, i = results.point(state).rings, results.ring(state)
    arrows = {
        line.style.label: np.array([line.x[1] - line.x[0], line.y[1] - line.y[0]])
        for line in marks(state, "blades_section", 1)
    }
    wind, lift, drag = (arrows[name] for name in ("Relative wind", "Lift", "Drag"))
    assert np.degrees(np.arctan2(*wind)) == pytest.approx(rings.phi_deg[i])
    assert (lift @ wind, lift[0] > 0) == (pytest.approx(0), True)
    assert np.hypot(*drag) / np.hypot(*lift) == pytest.approx(10 * rings.cd[i] / rings.cl[i])


@pytest.mark.parametrize(
    "query",
    [
        "tsr=50&pitch_deg=-20",
        "tsr=0.1&pitch_deg=90&yaw_deg=89&ct_max=0.01",
        "tsr=16&pitch_deg=30&yaw_deg=50&averaging=rotor&blades=100&x_axis=ct_prime",
    ],
)
def test_extreme_points_can_be_drawn(query):
    state = from_link(f"view=blades&{query}")
    state.live = True
    update, _ = Screen().update(state)
    assert not state.notices
    assert "nan" not in update["regions"]["readout"]


def test_sliders_never_wait_for_the_map_and_a_stale_one_says_so():
    state, screen = from_link("view=blades"), Screen()
    state.live = True
    assert refined(state) == ["map", "path"]
    screen.update(state)
    state.tsr, state.pitch_deg = 8.0, 1.0
    sent = screen.update(state)[1]
    assert [name for name in sent if name.startswith("blades_power")] == ["blades_power/6"]
    assert refined(state) == []

    aligned = survey.shown_map(state)
    state.yaw_deg = 25.0
    assert survey.shown_map(state) is aligned
    assert "Updating" in draw(state, PLOTS["blades_power"]).frame.note
    assert refined(state) == ["map"]
    assert "Updating" not in draw(state, PLOTS["blades_power"]).frame.note
    assert np.nanmax(survey.shown_map(state).cp) < np.nanmax(aligned.cp) - 0.03

    state.design_tsr = 5.0
    assert survey.shown_map(state).rotor == results.rotor(state)
    assert survey.shown_path(state) is None


def test_the_best_point_goes_to_the_overview_and_back():
    state = from_link("view=blades&yaw_deg=20&ct_max=0.6&an=0.1")
    do(state, "blades_best")
    point = results.point(state)
    assert point.cp == pytest.approx(
        blades.max_power(DESIGNED, yaw_deg=20, ct_max=0.6).cp, abs=1e-5
    )
    PLOTS["blades_curve"].click(state, 0.9, -0.5)
    assert state.view == "blades"
    PLOTS["blades_curve"].click(state, point.an, point.ct)
    assert (state.view, state.input, state.thrust) == ("overview", "ct_prime", point.ct_prime)
    do(state, "undo")
    assert (state.view, state.input, state.thrust) == ("blades", "an", 0.1)


def test_a_loaded_rotor_is_in_the_study_and_the_report_as_text():
    state = from_link("tsr=6.5&pitch_deg=1&averaging=rotor&section=0.9")
    load(state, {"r.yaml": windio(2).replace("Sample rotor", MARKUP)})
    assert "omits=rotor" in link.query(state)
    page = report.write(state)
    assert MARKUP not in page
    assert f'data-quantity="cp">{results.point(state).cp:.4f}' in page
    for text in (study.write(state), page):
        opened = study.read(text.encode(), "saved")
        assert opened["rotor"].rotor == state.rotor.rotor
        assert [opened[key] for key in ("tsr", "averaging", "section")] == [6.5, "rotor", 0.9]
    damaged = study.to_dict(state)
    damaged["rotor"]["blades"]["chord"].pop()
    with pytest.raises(Refusal, match="saved rotor"):
        study.read(json.dumps(damaged).encode(), "saved")


def test_a_link_names_a_reference_rotor():
    if not blades.reference_rotors():
        unavailable("the package windIO is not installed")
    query = "view=blades&tsr=9&rotor=IEA-15-240-RWT"
    state = from_link(query)
    assert sorted(link.query(state).split("&")) == sorted(query.split("&"))
    assert results.point(state).cp == pytest.approx(0.4945, abs=1e-3)
    assert "Unknown rotor" in from_link("rotor=/etc/hostname").notices[0].text


def test_uploads_lose_nothing(state):
    first = load(state, AERODYN).rotor
    with pytest.raises(Refusal, match=r"missing: .*thin\.dat"):
        load(state, {MAIN: AERODYN[MAIN]})
    assert load(state, {"a.yaml": windio(1), "b.yaml": windio(2)}).rotor is first
    do(state, "choose_rotor_file", "b.yaml")
    assert state.rotor.rotor.file == "b.yaml"
    do(state, "undo")
    assert state.rotor is first


def test_downloads_and_the_python_snippet():
    state = from_link("yaw_deg=15&tsr=6&blades=2")
    point = results.point(state)
    rings = pd.read_csv(
        io.StringIO(do(state, "export_table", "rings")["download"]["text"].lstrip("\ufeff"))
    )
    assert rings.query("model == 'unified'").eval("cp * area").sum() == pytest.approx(point.cp)
    table = do(state, "export_rosco")["download"]["text"].splitlines()
    assert float(table[12 + 8].split()[5]) == pytest.approx(point.cp, abs=1e-6)
    names = {}
    exec(do(state, "blades_python")["copy"]["text"], names)
    assert names["s"].cp == point.cp


def test_the_lesson_shows_the_rotor_that_it_quotes(state):
    load(state, {"r.yaml": windio(2)})
    do(state, "go_to_step", "blades", "2")
    state.view = "learn"
    do(state, "predict", "3")
    classical = results.point(state, "classical")
    assert (classical.rotor, classical.status) == (DESIGNED, "no_solution")
    assert f"On {100 * classical.overloaded_share:.0f} %" in catalogue()["blades"].steps[1].answer
