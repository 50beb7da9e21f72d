import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import umm

CURVES = {"thrust": "ct", "power": "cp", "velocity": "u4", "pressure": "dp"}


def check_overview(tab, x="an", **point):
    """Every plot and the readout hold what the library gives for the point."""
    solution = umm.solve(**point)
    for name in ("an", "ct_prime", "ct", "cp", "u4", "v4", "w4", "x0", "dp"):
        assert tab.readout(name) == f"{getattr(solution, name):z.4f}"
    angles = {key: point[key] for key in ("yaw_deg", "tilt_deg", "beta") if key in point}
    for plot, quantity in CURVES.items():
        expected = getattr(solution, x), getattr(solution, quantity)
        assert tab.marker(plot) == approx(expected, abs=1e-6)
        lines = {label.split()[0].lower(): line for label, line in tab.lines(plot).items()}
        assert set(lines) == {"unified", "classical", "glauert"}
        for model, (xs, ys) in lines.items():
            curve = umm.solve(**{x: xs[20:140]}, **angles, model=model)
            smooth = abs(curve.an - 0.4) > 1e-3  # Glauert's curve has a step there
            assert ys[20:140][smooth] == approx(getattr(curve, quantity)[smooth], abs=1e-5)
    assert tab.marker("map") == approx((solution.yaw_deg, solution.ct_prime), abs=1e-5)
    angles.pop("yaw_deg", None)
    yaws, best = tab.lines("map")["Unified"]
    assert best == approx(umm.max_power(yaw_deg=yaws, **angles).ct_prime, rel=1e-5)
    (field,) = tab.layers("map", "field")
    at_4_and_30 = field["data"]["image"][0][40 * 121 + 90]
    assert at_4_and_30 == approx(umm.solve(ct_prime=4, yaw_deg=30, **angles).cp, abs=1e-6)
    (x1, x2), (y1, y2) = tab.lines("rotor")["Rotor"]
    assert math.degrees(math.atan2(x2 - x1, y1 - y2)) == approx(solution.yaw_deg, abs=1e-4)
    assert f"{umm.streamtube(solution).outlet_area:.2f} A" in tab.labels("rotor")


def test_each_slider_moves_every_plot_and_the_readout(tab):
    tab.open()
    point = {"ct_prime": 2}
    check_overview(tab, **point)
    for word, key, value in (
        ("thrust", "ct_prime", 5.5),
        ("yaw", "yaw_deg", 30),
        ("shear", "beta", 0.25),
        ("tilt", "tilt_deg", -10),
    ):
        tab.slide(word, value)
        point[key] = value
        check_overview(tab, **point)
        assert tab.box(word).input_value() == str(value)
    tab.page.get_by_role("group", name="x axis").get_by_role("button").last.click()
    check_overview(tab.settle(), x="ct_prime", **point)


def test_it_fits_the_screen_and_names_the_regimes(tab):
    tab.open("ct_prime=30&yaw_deg=55")
    assert tab.plots() == ["thrust", "power", "map", "velocity", "pressure", "rotor"]
    assert tab.page.evaluate("document.documentElement.scrollHeight") == 900
    assert set(umm.REGIMES) == {name for plot in CURVES for name in tab.labels(plot)}
    assert tab.text(".regime") == "turbulent wake"
    assert "50°" in tab.text("#readout")
    assert "off the axes" in tab.text("#plot-map .off-axes")
    assert tab.text("#plot-thrust .off-axes") == ""


def test_positive_yaw_sends_the_wake_down_the_page(tab):
    tab.open("yaw_deg=30")
    assert "γ = +30°, anticlockwise" in tab.labels("rotor")
    (wake,) = [y for label, (_, y) in tab.lines("rotor").items() if label.startswith("Wake skew")]
    assert wake[1] < 0


@pytest.mark.parametrize("pause", [0, 15])
def test_the_last_value_of_a_drag_wins(tab, pause):
    box = tab.open().slider("yaw").bounding_box()
    y = box["y"] + box["height"] / 2
    tab.page.mouse.move(box["x"] + box["width"] / 2, y)
    tab.page.mouse.down()
    for share in np.linspace(0.5, 1.1, 30):
        tab.page.mouse.move(box["x"] + share * box["width"], y)
        tab.page.wait_for_timeout(pause)
    tab.page.mouse.up()
    check_overview(tab.settle(), ct_prime=2, yaw_deg=60)
    assert tab.address() == "yaw_deg=60"


def test_in_a_drag_the_markers_move_before_the_server_answers(tab):
    x = (
        tab.open()
        .slider("thrust")
        .evaluate(
            """range => {
          for (range.value of [3, 6]) range.dispatchEvent(new Event("input", {bubbles: true}))
          const plot = figure("power").model
          return plot.renderers.at(-1).data_source.data.x.at(-1)
        }"""
        )
    )
    assert x == approx(umm.solve(ct_prime=6).an, abs=1e-4)


def test_typed_values(tab):
    tab.open().enter(tab.box("thrust"), "250")
    assert tab.readout("ct_prime") == "250.0000"
    for word, typed, said, kept in (
        ("thrust", "abc", "must be a number", "250"),
        ("thrust", "-9", "from -2", "250"),
        ("yaw", "90", "from -89 to 89", "0"),
        ("shear", "0,2", "with a point", "0.1403"),
        ("yaw", "", "must be a number", "0"),
    ):
        tab.enter(tab.box(word), typed)
        assert said in tab.text("#notices")
        assert tab.box(word).input_value() == kept
    assert tab.address() == "ct_prime=250"
    tab.enter(tab.box("thrust"), "0")
    assert (tab.readout("an"), tab.readout("x0"), tab.text("#notices")) == ("0.0000", "∞", "")


def test_map_click_maximum_power_reset_and_undo(tab):
    tab.open().press("Wide range").click("map", 30, 6)
    assert (tab.box("yaw").input_value(), tab.box("thrust").input_value()) == ("30", "6")
    tab.press("Maximum power")
    assert (tab.readout("ct_prime")[:5], tab.readout("cp")) in {
        ("2.893", "0.5060"),
        ("2.894", "0.5060"),
    }
    check_overview(tab.press("Reset"), ct_prime=2)
    assert tab.press("Undo").readout("cp") == "0.5060"


def test_another_input_keeps_the_point_and_a_missing_answer_is_explained(tab):
    cp = tab.open("ct_prime=3").readout("cp")
    tab.page.get_by_role("group", name="Input").get_by_role("button").nth(1).click()
    assert tab.settle().readout("cp") == cp
    tab.enter(tab.box("thrust"), 1.132)
    check_overview(tab, ct=1.132)
    assert "Classical: " in tab.text("#readout")
    tab.enter(tab.box("thrust"), 3)
    assert "was not used" in tab.text("#notices")
    assert tab.readout("ct") == "1.1320"


def test_the_picker_offers_every_model(tab):
    tab.open().menu("Compare with")
    for model in list(umm.MODELS.values())[1:]:
        tab.page.get_by_label(model.label, exact=True).check()
    labels = {model.label for model in umm.MODELS.values()}
    assert set(tab.settle().lines("thrust")) == labels
    assert all(label in tab.text("#readout") for label in labels)
    tab.page.get_by_label("Classical", exact=True).uncheck()
    assert "Classical" not in tab.settle().lines("thrust")


def test_hover_shows_values(tab):
    tab.open().page.mouse.move(*tab.at("map", 30, 3))
    tab.page.get_by_text(f"{umm.solve(ct_prime=3, yaw_deg=30).cp:.4f}").wait_for()
    tab.page.mouse.move(*tab.at("thrust", 0.8, 0.64))
    tab.page.locator(".bk-tooltip-content", has_text="Classical").wait_for()


def test_a_zoom_survives_a_slider_and_can_be_reset(tab):
    start = "figure('power').model.x_range.start"
    tab.open().page.mouse.move(*tab.at("power", 0.2, 0.65))
    tab.page.mouse.down()
    tab.page.mouse.move(*tab.at("power", 0.5, 0.4), steps=5)
    tab.page.mouse.up()
    tab.slide("yaw", 10).slide("thrust", 12)
    assert tab.page.evaluate(start) == approx(0.2, abs=0.02)
    assert "off the axes" in tab.text("#plot-power .off-axes")
    assert tab.press("Reset zoom").page.evaluate(start) == -0.2


def test_two_visitors_share_nothing(new_tab):
    first, second = new_tab().open(), new_tab().open()
    first.slide("yaw", 40)
    check_overview(second.slide("thrust", 3), ct_prime=3)
    check_overview(first.slide("shear", 0.1), ct_prime=2, yaw_deg=40, beta=0.1)


def test_a_long_readout_does_not_push_the_plots_off_the_screen(tab):
    tab.open("model=classical,glauert,heck,steiros,buhl")
    assert tab.page.evaluate("document.documentElement.scrollHeight") == 900


def test_one_click_shows_the_two_peaks_and_the_point_still_drags(tab):
    tab.open().press("Zoom to peak")
    assert tab.labels("power") == ["Unified 0.5984", "Betz 0.5926"]
    point = umm.solve(an=0.37)
    tab.drag("power", tab.marker("power"), (point.an, point.cp))
    assert float(tab.readout("an")) == approx(0.37, abs=0.002)
    assert tab.press("Whole curve").ranges("power")[0] == [-0.2, 1]
