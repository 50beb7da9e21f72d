"""The Wake view: its moving air, its handles and its upload."""

import pytest

from tests.umm.fields import exact
from tests.umm.fields.test_read import npz

_MOVES = """async canvas => {
  const frames = async () => {
    for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame)
  }
  await frames()
  const before = canvas.toDataURL()
  await frames()
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
  return pixels.some(Boolean) ? before !== canvas.toDataURL() : "blank"
}"""


def moves(tab):
    return tab.page.locator(".particles").evaluate(_MOVES)


def test_the_air_moves_without_the_server_and_only_when_wanted(tab):
    sent = []
    tab.page.on("websocket", lambda socket: socket.on("framesent", lambda data: sent.append(data)))
    tab.open("view=wake").address()
    sent.clear()
    assert moves(tab) is True
    assert sent == []
    assert moves(tab.press("Pause the air")) is False
    assert moves(tab.press("Move the air")) is True
    tab.page.emulate_media(reduced_motion="reduce")
    assert moves(tab) is False
    tab.page.emulate_media(reduced_motion="no-preference")
    assert moves(tab) is True
    canvas = tab.page.locator(".particles").element_handle()
    tab.view("Overview")
    assert canvas.evaluate(_MOVES) is False
    assert moves(tab.view("Wake")) is True
    tab.page.add_style_tag(content="body { padding-top: 200vh }")
    tab.page.evaluate("scrollTo(0, 0)")
    assert moves(tab) is False


def test_the_rotor_and_the_speed_at_the_disk_can_be_dragged(tab):
    tab.open("view=wake").drag("flow_speed", tab.marker("flow_speed"), (0, 0.5))
    assert float(tab.readout("an")) == pytest.approx(0.5, abs=0.01)
    tab.drag("flow", (0, 0.5), (-0.5, 0.866))
    assert float(tab.box("yaw").input_value()) == pytest.approx(30, abs=1)


def test_an_upload_asks_for_what_it_lacks(tab):
    arrays = exact.arrays((31, 25))
    tab.open("view=wake").upload("plane", "run.npz", npz(**arrays | {"u": 2 * arrays["u"]}))
    assert "Give the wind speed" in tab.text("#simulation")
    tab.page.get_by_label("Density").fill("1")
    tab.enter("Wind speed", 2)
    assert "Simulated tube" in tab.lines("flow_speed")
