import re
import shlex
import subprocess
import sys

import holoviews as hv
import numpy as np
import pytest
from bokeh.models import ColorBar
from matplotlib.colors import to_rgba
from pytest import approx  # noqa: PT013

import dashboards
import umm
from dashboards._plotting import contours
from dashboards._plotting.holoviews import element
from dashboards._plotting.marks import Area, Axis, Field, Frame, Layer, Line, Plot, Text
from dashboards._plotting.style import BLUE, GREEN, PAPER, Style
from dashboards._server.command import main
from dashboards._state import study
from dashboards._state.store import State
from dashboards._views import PLOTS
from tests.conftest import ROOT

STUDY = ROOT / "tests" / "dashboards" / "state" / "fixtures" / "study-v1.json"
MANUAL = (ROOT / "docs" / "figures.md").read_text(encoding="utf-8")
SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])


def axes_of(overlay):
    figure = hv.render(overlay, backend="matplotlib")
    figure.draw_without_rendering()
    return figure.axes[0]


def legend_of(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def made_of(*marks, title="Made up", scale=None, ticks=(), **traits):
    frame = Frame(title, Axis("x", "x", 0, 4, ticks=ticks), Axis("y", "y", 0, 1), scale=scale)
    layers = tuple(Layer(type(mark), lambda state, mark=mark: [mark]) for mark in marks)
    return element(State(), Plot("made_up", lambda state: frame, layers, **traits))


@pytest.fixture(scope="module")
def loaded():
    return State(**study.read(STUDY.read_bytes(), STUDY.name))


@pytest.mark.parametrize("name", dashboards.PLOTS)
def test_every_plot_draws_under_both_back_ends_and_is_in_the_manual(loaded, name, caplog):
    assert f"`{name}`" in MANUAL
    if (needs := PLOTS[name].needs) and needs(loaded):
        with pytest.raises(ValueError, match="needs"):
            element(loaded, PLOTS[name])
        return
    overlay, frame = element(loaded, PLOTS[name]), PLOTS[name].frame(loaded)
    figure, axes = hv.render(overlay, backend="bokeh"), axes_of(overlay)
    wanted = approx((frame.x.start, frame.x.end, frame.y.start, frame.y.end))
    x, y = figure.x_range, figure.y_range
    assert (x.start, x.end, y.start, y.end) == wanted
    assert (*axes.get_xlim(), *axes.get_ylim()) == wanted
    assert len(figure.renderers) == len(overlay)
    assert len(figure.select(ColorBar)) == len(axes.child_axes) == bool(frame.scale)
    assert not caplog.records  # HoloViews logs a hook that fails, and goes on


def test_elements_hold_the_solvers_numbers_under_their_names():
    overlay = dashboards.plot("power", ct_prime=4, yaw_deg=30)
    curve = overlay.Curve.Unified.dframe()[20:140]
    assert curve.cp.to_numpy() == approx(umm.solve(an=curve.an, yaw_deg=30).cp, abs=1e-9)
    point = umm.solve(ct_prime=4, yaw_deg=30)
    assert overlay.Points.Operating_point.array().tolist() == [[point.an, point.cp]]
    assert overlay.Curve.Unified.kdims[0].label == "Induction aₙ"
    grid = dashboards.plot("map").Image.Map.dframe()[::97]
    expected = umm.solve(ct_prime=grid.ct_prime, yaw_deg=grid.yaw_deg).cp
    assert grid.cp.to_numpy() == approx(expected, abs=1e-12, nan_ok=True)


def test_a_users_points_join_the_plot_and_its_look_stays():
    mine = hv.Points([(0.3, 0.5), (5, 5)], label="Mine")
    overlay = dashboards.plot("power", theme="dark") * mine
    figure, axes = hv.render(overlay, backend="bokeh"), axes_of(overlay)
    assert figure.title.text == axes.get_title() == "Power"
    assert figure.x_range.end == axes.get_xlim()[1] == 1
    assert figure.border_fill_color == PAPER[1]
    assert axes.figure.get_facecolor() == to_rgba(PAPER[1])
    assert figure.select_one({"name": "Unified"}).glyph.line_color == BLUE[1]
    assert BLUE[1] in [line.get_color() for line in axes.lines]
    assert axes.get_ylabel() == r"Power coefficient $C_\mathrm{P}$"
    (legend,) = figure.right
    assert {"Unified", "Mine"} <= {item.label.value for item in legend.items} & {*legend_of(axes)}
    assert axes.get_legend().get_window_extent().y1 < axes.xaxis.label.get_window_extent().y0


@pytest.mark.parametrize("name", [r"$\nonsense{$ C_T", r"a\$b$ \\", "<script>@x{safe} {0} -1"])
def test_a_users_text_stays_text(name):
    overlay = dashboards.plot("power", scenario=f"ct_prime:4,name:{name}")
    assert "1 · " + name.replace("$", r"\$") in legend_of(axes_of(overlay))
    figure = hv.render(overlay, backend="bokeh")
    assert f"1 · {name}" in [item.label.value for item in figure.legend.items]
    assert not any(name in getattr(tool, "tooltips", "") for tool in figure.tools)


def test_our_text_gets_subscripts_and_a_true_minus():
    overlay = made_of(Text(1, 0.5, "C_T′ = -2 for T-1, $5 or $6"), title="{a} u_∞")
    axes = axes_of(overlay)
    assert axes.texts[0].get_text() == r"$C_\mathrm{T}^\prime$ = −2 for T-1, \$5 or \$6"
    assert axes.get_title() == r"{a} $u_\mathrm{∞}$"


def test_an_axis_can_name_its_ticks():
    overlay = made_of(Line([0, 1], [0, 1], Style("A")), ticks=((1, "$1$"), (2.5, "All")))
    assert [label.get_text() for label in axes_of(overlay).get_xticklabels()] == [r"\$1\$", "All"]
    (axis,) = hv.render(overlay, backend="bokeh").xaxis
    assert [axis.major_label_overrides[at].text for at in axis.ticker.ticks] == ["$1$", "All"]


@pytest.mark.parametrize("label", ["", "Named"])
def test_an_area_keeps_its_colour_and_its_hole(label):
    ring = Area([[SQUARE, (0.25 + SQUARE / 2)[::-1]]], Style(label, GREEN, alpha=0.5))
    overlay = made_of(ring)
    (patches,) = axes_of(overlay).collections[:1]
    assert patches.get_facecolor()[0] == approx(to_rgba(GREEN[0], 0.5))
    assert len(patches.get_paths()[0].to_polygons()) == 2
    renderer = hv.render(overlay, backend="bokeh").renderers[0]
    assert len(renderer.data_source.data["xs"][0][0]) == 2


def test_equal_scales_stay_equal_and_an_uneven_field_stays_uneven():
    field = Field([0, 1, 4], [0, 1], np.arange(6).reshape(2, 3))
    scale = contours.scale("z", "z", 0, 5, 1)
    overlay = made_of(field, Line([0, 1], [0, 1], Style("A")), scale=scale, equal=True)
    assert overlay.QuadMesh.Map.dframe().set_index(["x", "y"]).z[4, 1] == 5
    figure, axes = hv.render(overlay, backend="bokeh"), axes_of(overlay)
    assert figure.frame_width / figure.frame_height == approx(4)
    assert axes.bbox.width / axes.bbox.height == approx(4)


@pytest.mark.parametrize(
    ("before", "current", "after"),
    [
        ("hv.extension('matplotlib')", "matplotlib", "hv.extension('bokeh')"),
        ("pass", "bokeh", "hv.extension('matplotlib')"),
        ("sys.modules['matplotlib'] = None", "bokeh", "pass"),
    ],
)
def test_the_users_back_end_is_left_alone(before, current, after):
    script = f"""if True:
        import sys, holoviews as hv, dashboards
        {before}
        overlay = dashboards.plot("power")
        assert hv.Store.current_backend == {current!r}
        {after}
        figure = hv.render(overlay)
        title = figure.axes[0].get_title() if hasattr(figure, "savefig") else figure.title.text
        assert title == "Power"
    """
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.json").write_bytes(STUDY.read_bytes())
    scope = {}
    for example in re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL):
        exec(example, scope)
    for line in re.findall(r"^umm-dashboard (.*)", MANUAL, re.MULTILINE):
        assert main(shlex.split(line, comments=True)) == 0
    written = {path.name for path in tmp_path.iterdir()} - {"study.json"}
    assert written == set(re.findall(r"\w+\.(?:pdf|svg|png|html)", MANUAL))
