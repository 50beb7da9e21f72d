import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import umm
from dashboards._views import VIEWS
from dashboards._views.learn.lessons import catalogue
from dashboards._views.view import owner
from tests import servers

TURBINE_AND_DATA = (
    ("turbine", "t.csv", "ws,ct,power [kW]\n4,0.8,100\n8,0.8,900\n12,0.4,2000\n"),
    ("data", "d.csv", "ct_prime,yaw,cp\n1,0,0.5\n2,0,0.6\n1,30,0.4\n2,30,0.5\n"),
)


@pytest.mark.parametrize(("width", "scheme"), [(1440, "light"), (1440, "dark"), (390, "light")])
def test_every_view_draws_and_fits_the_width(new_tab, width, scheme):
    tab = new_tab(width=width, height=844, color_scheme=scheme).open("scenario=ct:0.5,name:A")
    for view, label in ((name, each.label) for name, each in VIEWS.items()):
        tab.view(label)
        for kind, name, content in TURBINE_AND_DATA:
            if kind == view:
                tab.upload(kind, name, content)
        tab.slide("yaw", len(label))
        assert tab.text("#notices") == ""
        assert bool(tab.plots()) == (view != "learn")
        assert tab.page.evaluate("document.documentElement.scrollWidth") == width
        for plot in tab.plots():
            assert tab.page.locator(f"#plot-{plot} canvas").first.bounding_box()["width"] > 200


def test_the_theme_follows_the_system_until_it_is_chosen(new_tab):
    def look(tab):
        ground = tab.page.evaluate("getComputedStyle(dashboard()).backgroundColor")
        return ground, tab.layers("thrust", "line")[0]["data"]["line_color"][-1]

    tab = new_tab(color_scheme="dark").open()
    assert look(tab) == ("rgb(14, 19, 26)", "#6cb6ff")
    assert look(tab.press("Use the light theme")) == ("rgb(243, 245, 248)", "#0b57a4")
    assert look(tab.reload()) == ("rgb(243, 245, 248)", "#0b57a4")


def test_on_a_phone_the_sliders_stay_beside_the_plots(new_tab):
    tab = new_tab(width=390, height=844, has_touch=True, is_mobile=True).open()
    tab.page.locator("#plot-pressure").scroll_into_view_if_needed()
    for word in ("thrust", "yaw", "shear"):
        assert 0 < tab.slider(word).bounding_box()["y"] < 120
    assert tab.slide("thrust", 4).marker("pressure")[1] == approx(umm.solve(ct_prime=4).dp)


def test_the_keyboard_alone(tab):
    keys = tab.open().page.keyboard

    def reach(target):
        for _ in range(80):
            if target.evaluate("element => element.matches(':focus')"):
                return
            keys.press("Tab")
        pytest.fail("Tab never reaches it")

    reach(tab.slider("thrust"))
    for _ in range(10):
        keys.press("ArrowRight")
    reach(tab.slider("yaw"))
    keys.press("PageUp")
    keys.press("ArrowLeft")
    assert tab.settle().address() == "ct_prime=2.5&yaw_deg=9"
    reach(tab.button("What if"))
    keys.press("Enter")
    reach(tab.settle().page.get_by_label("Name for the new scenario"))
    keys.type("Typed\n")
    assert "Typed" in tab.settle().text("#legend")
    reach(tab.page.locator("#plot-power summary"))
    keys.press("Enter")
    keys.press("Tab")
    with tab.page.expect_download() as download:
        keys.press("Enter")
    assert download.value.suggested_filename == "power.png"
    reach(tab.button("Learn"))
    keys.press("Enter")
    reach(tab.settle().page.locator(".lessons button").first)
    keys.press("Enter")
    tab.settle()
    keys.press("Tab")
    keys.press("Enter")
    assert tab.settle().page.locator(".answer:focus").is_visible()


def test_yaw_view(tab):
    tab.open("view=yaw&yaw_deg=30&ct_prime=3")
    yaws, ratio = tab.lines("ratio_fixed")["Unified"]
    assert ratio == approx(umm.solve(ct_prime=3, yaw_deg=yaws).cp / umm.solve(ct_prime=3).cp)
    assert tab.lines("ratio_fixed")["Classical (cos³γ)"][1] == approx(np.cos(np.radians(yaws)) ** 3)
    assert tab.lines("ratio_best")["Unified"][1][90] == approx(0.50603 / 0.59842, abs=1e-4)
    assert "Heck" in tab.lines("ratio_best")
    assert f"p = {umm.cosine_exponent(ct_prime=3):.2f}" in tab.text("#plot-exponent h3")
    assert tab.lines("map_classical")["Classical"][1] == approx(2)

    tab.page.locator("[data-set=mapped][value=an]").click()
    difference = tab.settle().layers("map_difference", "field")[0]["data"]["image"][0]
    assert difference[40 * 121 + 60] == approx(umm.solve(ct_prime=4).an - 0.5, abs=1e-6)

    tab.enter(tab.page.locator("[data-set=ct_max]"), 0.7)
    capped = umm.max_power(yaw_deg=yaws, ct_max=0.7)
    assert tab.lines("map_unified")["Unified"][1] == approx(capped.ct_prime)
    assert "Over the thrust cap" in tab.text("#legend")
    schedule = pd.read_csv(io.BytesIO(tab.download("Download set points")))
    assert schedule.yaw_deg.tolist() == yaws.tolist()
    assert schedule.cp.to_numpy() == approx(capped.cp, abs=1e-12)
    assert tab.press("Best under cap").readout("ct") == "0.7000"


def test_the_wakes_outlet_curves(tab):
    tab.open("view=wake").press("Outlet curves").slide("thrust", 5).slide("yaw", 20)
    point = umm.solve(ct_prime=5, yaw_deg=20)
    assert tab.marker("sideways") == approx((point.an, point.v4))
    assert tab.marker("length") == approx((point.an, point.x0))
    parts = {label: y for label, (_, y) in tab.lines("pressure_parts").items()}
    assert parts["Linear pressure"] + parts["Nonlinear pressure"] == approx(
        parts["Unified"], abs=1e-6
    )
    x, pressure = tab.lines("centreline")["Unified"]
    assert np.interp(point.x0, x, pressure) == approx(point.dp, abs=1e-4)
    assert tab.marker("centreline") == approx((point.x0, point.dp))
    assert f"pressure {umm.power_budget(point).pressure:.4f}" in tab.text("#plot-budget .note")
    assert "Glauert" in tab.text("#legend")


def test_a_view_that_was_hidden_catches_up(tab):
    tab.open("view=wake&wake_plots=outlet").press("Overview").slide("thrust", 6)
    assert tab.press("Wake").marker("length")[1] == approx(umm.solve(ct_prime=6).x0)


def test_equations_hold_the_present_numbers(tab):
    tab.open("view=learn").press("Equations").slide("yaw", 25)
    point = umm.solve(ct_prime=2, yaw_deg=25)
    assert tab.text("[data-equation=an]").startswith(f"{point.an:.4f} = 1 − 1 − {point.u4:.4f}²")
    assert "cos² 25°" in tab.text("[data-equation=ct_prime]")
    assert "_" not in tab.text("#lead")
    assert "truncation" in tab.press("Limits").text("#lead")


def test_every_lesson_sets_the_controls_and_shows_its_answer(tab):
    def check_thrust(step, stage):
        tab.settle()
        if owner(step.plots[0]).tab[0] == "Rotor":  # the others have controls of their own
            assert tab.readout(stage["input"]) == f"{stage['thrust']:.4f}"

    tab.open("view=learn")
    for name in catalogue():
        tab.page.locator(f"[data-lesson={name}]").click()
        steps = catalogue()[name].steps
        for step in steps:
            assert tab.settle().plots() == list(step.plots)
            check_thrust(step, step.start)
            assert tab.page.locator(".answer").count() == 0
            tab.page.locator(".guesses button").first.click()
            check_thrust(step, step.reveal)
            assert tab.plots() == list(step.reveal_plots)
            assert tab.page.locator(".guesses .wrong").count() == (step.correct != 1)
            assert "_" not in tab.text("#lead")
            tab.press("All lessons" if step is steps[-1] else "Next step")


def test_a_lecturers_lesson(new_tab, tmp_path):
    (tmp_path / "mine.toml").write_text(
        """title = "<b>Mine</b>"
        points.p = { ct_prime = 3 }
        [[steps]]
        text = "<img src=x onerror=alert(1)> ![](http://127.0.0.1:1/x.png) gives {p.cp:.2f}"
        question = "Well?"
        choices = ["a", "b"]
        correct = 1
        answer = "So."
        plots = ["power"]
        start = { ct_prime = 3 }
        """
    )
    with servers.dashboard("--lessons", tmp_path) as server:
        tab = new_tab(server.url).open("view=learn&lesson=mine")
        assert tab.text("#lead h2") == "<b>Mine</b>"
        assert "gives 0.58" in tab.text("#lead")
        assert tab.page.locator("#lead img").count() == 0
        assert tab.readout("ct_prime") == "3.0000"
