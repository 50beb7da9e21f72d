import numpy as np
import pytest

from tests.umm.blades.samples import AERODYN, upload, windio
from umm import blades


def refined(tab):
    tab.page.locator("#plot-blades_power .note", has_text="Grey").wait_for()
    return tab.settle()


def test_sliders_handles_and_the_way_to_the_overview(tab):
    tab.open("view=blades").slide("pitch", 2).slide("tip-speed", 9).slide("yaw", 30)
    point = blades.solve(blades.design_rotor(), tsr=9, pitch_deg=2, yaw_deg=30)
    assert tab.readout("cp") == f"{point.cp:.4f}"
    assert refined(tab).marker("blades_power") == (2, 9)
    assert "0.45" not in tab.labels("blades_power")  # the aligned map has that contour
    np.testing.assert_allclose(
        tab.lines("blades_attack")["Unified"][1], point.rings.alpha_deg, atol=1e-4
    )

    tab.click("blades_load", 0.9, -0.5)
    assert float(tab.text("#plot-blades_section h3").split()[2]) == pytest.approx(0.9, abs=0.02)
    tab.drag("blades_thrust", (2, 9), (10, 5))
    assert float(tab.box("tip-speed").input_value()) == pytest.approx(5, abs=0.2)
    ct_prime = tab.readout("ct_prime")
    tab.click("blades_curve", *tab.marker("blades_curve"))
    assert ("power" in tab.plots(), tab.readout("ct_prime")) == (True, ct_prime)


def test_aerodyn_files_are_uploaded_together(tab):
    files = [
        {"name": name.rpartition("/")[2], "mimeType": "text/plain", "buffer": content}
        for name, content in upload(AERODYN).items()
    ]
    tab.open("view=blades").page.locator("[data-upload=rotor]").set_input_files(files)
    tab.page.locator("#rotor-name", has_text="Sample rotor").wait_for()
    expected = blades.solve(blades.read_rotor(upload(AERODYN)), tsr=7)
    assert tab.settle().readout("ct") == f"{expected.ct:.4f}"


def test_a_follower_gets_the_rotor_and_refines_its_map_without_stepping_away(new_tab):
    presenter = new_tab().open("view=blades").press("Present")
    follower = new_tab(presenter.copied()).open()
    presenter.upload("rotor", "mine.yaml", windio(1)).slide("tip-speed", 5)
    follower.page.locator('[data-quantity="cp"]', has_text=presenter.readout("cp")).wait_for()
    assert refined(follower).text("#rotor-name") == "Sample rotor"
    assert "following" in follower.text("#room")
