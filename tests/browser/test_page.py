"""What the page does by itself: gestures, modes, history, and coming back."""

import signal

import pytest
from playwright.sync_api import expect
from pytest import approx  # noqa: PT013

import umm
from tests import servers

CURVE = "ws,ct\n4,0.8\n8,0.7\n"


def test_the_point_is_dragged_by_mouse_and_keys(tab):
    target = umm.solve(an=0.6)
    tab.open().drag("power", tab.marker("power"), (0.6, target.cp))
    assert float(tab.readout("an")) == approx(0.6, abs=0.01)
    assert float(tab.box("thrust").input_value()) == approx(target.ct_prime, rel=0.05)
    tab.slide("thrust", 2).drag("map", (0, 2), (30, 3))
    assert tab.marker("map") == approx((30, 3), abs=0.11)
    before = float(tab.readout("an"))
    tab.page.locator("#plot-velocity .handle").press("ArrowRight")
    assert float(tab.settle().readout("an")) > before


def test_a_finger_drags_the_point_and_not_the_page(new_tab):
    tab = new_tab(width=390, height=844, has_touch=True, is_mobile=True).open()
    target = umm.solve(an=0.1)
    (x1, y1), (x2, y2) = tab.at("thrust", *tab.marker("thrust")), tab.at("thrust", 0.1, target.ct)
    top = tab.page.evaluate("scrollY")
    touch = tab.context.new_cdp_session(tab.page)
    for kind, at in (("Start", 0), ("Move", 0.5), ("Move", 1), ("End", None)):
        points = [] if at is None else [{"x": x1 + at * (x2 - x1), "y": y1 + at * (y2 - y1)}]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    assert float(tab.settle().readout("an")) == approx(0.1, abs=0.01)
    assert tab.page.evaluate("scrollY") == top


def test_play_sweeps_an_enlarged_plot(new_tab):
    tab = new_tab(width=1280, height=720).open()
    tab.page.locator("#plot-power").get_by_role("button", name="Enlarge").click()
    box = tab.settle().page.locator("#plot-power").bounding_box()
    assert (tab.plots(), box["width"] > 1240, box["height"] > 570) == (["power"], True, True)
    tab.button("Play γ").click()
    tab.page.wait_for_function(
        "figure('power').model.renderers.at(-1).data_source.data.y[0] < 0.55"
    )
    yaw = float(tab.press("Play γ").box("yaw").input_value())
    assert tab.marker("power")[1] == approx(umm.solve(ct_prime=2, yaw_deg=yaw).cp, abs=1e-6)
    tab.page.keyboard.press("Escape")
    assert len(tab.settle().plots()) == 6


def test_a_projector_gets_larger_type_and_lines(new_tab):
    def sizes():
        title = tab.page.locator("#plot-power h3").evaluate("e => getComputedStyle(e).fontSize")
        widths = [w for layer in tab.layers("power", "line") for w in layer["data"]["line_width"]]
        return float(title.removesuffix("px")), max(widths)

    tab = new_tab(width=1280, height=720).open()
    assert sizes() == (14, 3.2)
    tab.press("Projector mode")
    assert sizes() == approx((19, 5.1), abs=0.1)
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 1280


def test_back_and_forward_keep_the_work(tab):
    tab.open().view("What if").slide("yaw", 20).press("Pin this point").view("Learn")
    tab.page.locator(".lessons button").first.click()
    tab.settle().press("Next step")
    tab.page.go_back()
    expect(tab.page.locator("#lead")).to_contain_text("Step 1 of")
    assert tab.settle().readout("ct_prime") == "0.5000"
    tab.page.evaluate("history.go(-2)")
    expect(tab.page.locator("#legend")).to_contain_text("Scenario 1")
    assert "view=scenarios" in tab.address()
    tab.page.evaluate("history.go(3)")
    expect(tab.page.locator("#lead")).to_contain_text("Step 2 of")


def test_the_hint_is_dismissed_for_good(tab):
    assert "Drag" in tab.open().text("#hint")
    assert not tab.press("Dismiss the hint").reload().page.locator("#hint").is_visible()


def test_a_reload_keeps_files_and_what_was_being_typed(tab):
    tab.open("view=turbine").upload("turbine", "mine.csv", CURVE).view("What if")
    tab.page.get_by_label("Name for the new scenario").fill("Half a na")
    tab.page.get_by_label("Notes").fill("Not yet left\nthe box")
    tab.reload()
    assert tab.page.get_by_label("Name for the new scenario").input_value() == "Half a na"
    assert tab.text("#notices") == ""
    assert b"Not yet left\\nthe box" in tab.download("Save study")
    assert tab.view("Turbine").text("#turbine-name") == "mine"


def test_after_a_restart_the_page_comes_back_and_says_what_it_lost(new_tab):
    with servers.dashboard() as server:
        tab = new_tab(server.url).open("view=turbine").upload("turbine", "mine.csv", CURVE)
        tab.view("What if").slide("yaw", 30).page.get_by_label("Notes").fill("Keep me")
        before = tab.press("Pin this point").text("#scenarios")
        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait(20) == 0
        assert "Traceback" not in server.log
        tab.page.get_by_text("The connection to the server is lost").wait_for()
    with servers.dashboard("--port", server.port):
        tab.page.get_by_text("could not keep a loaded turbine").wait_for()
        assert tab.settle().text("#scenarios") == before
        assert tab.page.get_by_label("Notes").input_value() == "Keep me"
        tab.faults[:] = [fault for fault in tab.faults if "ERR_CONNECTION" not in fault]
        tab.page.goto("about:blank")


@pytest.mark.parametrize(
    "drop",
    ["socket.close()", "socket.send = () => {}; dispatchEvent(new Event('online'))"],
    ids=["closed", "dead without a word"],
)
def test_a_follower_whose_connection_drops_rejoins(new_tab, drop):
    presenter = new_tab().open().press("Present")
    follower = new_tab(presenter.copied())
    follower.context.add_init_script(
        "window.WebSocket = class extends WebSocket "
        "{ constructor(...a) { window.socket = super(...a) } }"
    )
    follower.open().page.evaluate(drop)
    follower.page.get_by_text("The connection to the server is lost").wait_for()
    presenter.slide("thrust", 5)
    expect(follower.page.locator("[data-quantity=ct_prime]")).to_have_text("5.0000")
    assert "following" in follower.settle().text("#room")
