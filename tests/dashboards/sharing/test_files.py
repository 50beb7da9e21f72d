"""Reports, figures, tables and Python: what leaves the dashboard."""

import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from bokeh.document import Document
from bokeh.io.doc import patch_curdoc
from pytest import approx  # noqa: PT013

import umm
from dashboards._plotting.drawing import draw
from dashboards._plotting.holoviews.bokeh import figure
from dashboards._server.command import main
from dashboards._sharing import export
from dashboards._state import study
from dashboards._views import PLOTS
from tests.dashboards.conftest import do, from_link

REPORT = Path(__file__).parent / "fixtures" / "report-v1.html"
STUDY = Path(__file__).parents[1] / "state" / "fixtures" / "study-v1.json"


def test_a_report_of_version_1_opens_as_the_study_that_it_was_written_from():
    opened = [from_link(), from_link()]
    for state, path in zip(opened, (REPORT, STUDY), strict=True):
        state.take(study.read(path.read_bytes(), path.name))
    assert opened[0].title == "Wake steering review"
    assert study.to_dict(opened[0]) == study.to_dict(opened[1])


def test_a_reports_figure_leaves_the_visitors_document_alone(state):
    visitors = Document()
    theme = visitors.theme
    with patch_curdoc(visitors):
        made = figure(draw(state, PLOTS["power"]))
    assert made.document is None
    assert not visitors.session_destroyed_callbacks
    assert visitors.theme is theme


def test_reports_figures_drawn_at_once_keep_their_own_numbers():
    def marker(yaw):
        made = figure(draw(from_link(f"yaw_deg={yaw}"), PLOTS["power"]))
        return made.select_one({"name": "Operating point"}).data_source.data["cp"][0]

    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(marker, (0, 20, 40)))
    assert found == approx(umm.solve(ct_prime=2, yaw_deg=[0, 20, 40]).cp)


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        (["https://host/umm/?scenario=ct:0.5,name:Mine%3F#top"], "1 · Mine?"),
        (["--link", "scenario=ct:0.5,name:Why?&title=" + "a" * 50], "1 · Why?"),
        ([REPORT], "1 · Aligned"),
        (["--study", STUDY, "scenario=ct:0.5,name:More"], "3 · More"),
    ],
)
def test_the_command_draws_the_state_of_a_link_or_a_study(tmp_path, words, shown):
    path = tmp_path / "figure.svg"
    assert main(["plot", "power", "-o", str(path), *map(str, words)]) == 0
    assert f"<!-- {shown} -->" in path.read_text(encoding="utf-8")


def test_the_command_says_what_a_figure_lacks(tmp_path, capsys):
    path = tmp_path / "figure.pdf"
    assert main(["plot", "power", "omits=data&scenario=ct:0.5,name:風", "-o", str(path)]) == 0
    link, font = capsys.readouterr().err.splitlines()
    assert "cannot carry" in link
    assert "missing from" in font
    assert b"/Type3" not in path.read_bytes()


def test_a_plots_table_holds_each_series_in_full():
    text = export.csv(from_link("yaw_deg=20&scenario=ct:0.5,name:A, B"), PLOTS["power"])
    table = pd.read_csv(io.StringIO(text)).set_index("series")
    assert {"Unified", "Classical", "1 · A, B"} <= set(table.index)
    assert table.cp["Operating point"] == approx(umm.solve(ct_prime=2, yaw_deg=20).cp, abs=1e-15)


def test_a_picture_names_the_inputs_of_its_own_view():
    state = from_link("tsr=8.5&yaw_deg=-20")
    assert "λ = 8.5; Yaw γ = −20°" in export.picture(state, PLOTS["blades_load"])["frame"]
    assert "λ" not in export.picture(state, PLOTS["power"])["frame"]


def test_the_python_lines_give_the_point():
    scope = {}
    exec(do(from_link("an=0.4&tilt_deg=5&diameter=80"), "python")["copy"]["text"], scope)
    assert scope["s"].cp == umm.solve(an=0.4, tilt_deg=5).cp


def test_a_pictures_texts_keep_to_its_width():
    state = from_link("ct=1.3123456789012345&yaw_deg=25&tilt_deg=5")
    frame = ElementTree.fromstring(export.picture(state, PLOTS["flow"])["frame"])
    lines = ["".join(text.itertext()) for text in frame.findall("{*}text")]
    assert "CT = 1.31235, γ = 25°" in lines[1]
    assert max(map(len, lines)) <= 100 < len(" ".join(lines[4:]))
