import io
import json
import math
from xml.etree import ElementTree

import pandas as pd
from PIL import Image
from playwright.sync_api import expect
from pytest import approx  # noqa: PT013

import umm

MARKUP = "<img src=x onerror=alert(1)>"


def pin(tab, name):
    return tab.enter("Name for the new scenario", name)


def names(tab):
    return tab.page.locator("[data-action=rename]").evaluate_all("f => f.map(e => e.value)")


def test_pin_compare_restore_rename_delete_and_undo(tab):
    pin(tab.open("view=scenarios"), "Base").slide("yaw", 30)
    pin(tab, "").slide("thrust", 5)
    assert names(tab) == ["Base", "Scenario 2"]
    base, yawed = umm.solve(ct_prime=2), umm.solve(ct_prime=2, yaw_deg=30)
    assert tab.dots("power", "2 · Scenario 2") == [approx((yawed.an, yawed.cp))]
    assert "1 · Base" in tab.lines("power")
    assert f"{yawed.cp - base.cp:+.4f}" in tab.text("#scenarios")
    tab.page.get_by_label("Make scenario 2 the baseline").check()
    assert f"{base.cp - yawed.cp:+.4f}" in tab.settle().text("#scenarios")

    tab.enter("Name of scenario 2", "Base")
    assert "another scenario has it" in tab.text("#notices")
    assert names(tab) == ["Base", "Scenario 2"]
    tab.enter("Name of scenario 2", "Steered").press("Delete scenario 1")
    assert names(tab) == ["Steered"]
    assert names(tab.press("Undo")) == ["Base", "Steered"]
    assert tab.press("Restore scenario 2").readout("cp") == f"{yawed.cp:.4f}"

    before = tab.text("#scenarios")
    assert tab.reload().text("#scenarios") == before
    assert names(tab) == ["Base", "Steered"]


def test_physical_units(tab):
    tab.open("view=scenarios").enter("Diameter", 20).enter("Speed", 2.5).press("Sea water")
    point, force = umm.solve(ct_prime=2), 0.5 * 1025 * math.pi * 10**2 * 2.5**2
    assert tab.text("[data-physical=thrust_kn]") == f"{point.ct * force / 1e3:.1f}"
    assert tab.text("[data-physical=power_mw]") == f"{point.cp * force * 2.5 / 1e6:.3f}"
    assert tab.text("[data-physical=dp_pa]") == f"{point.dp * 1025 * 2.5**2:.1f}"


def test_a_bad_key_is_named_and_the_good_ones_apply(tab):
    tab.open("yaw=3&beta=banana&ct_prime=4&view=nowhere&yaw_deg=30")
    assert all(word in tab.text("#notices") for word in ("“yaw”", "banana", "nowhere"))
    expect(tab.page.locator(".toast")).to_be_in_viewport(ratio=1)
    assert tab.readout("cp") == f"{umm.solve(ct_prime=4, yaw_deg=30).cp:.4f}"
    tab.menu("Share").press("Copy link")
    assert tab.copied() == f"{tab.url}?ct_prime=4&yaw_deg=30"


def test_names_stay_text(tab):
    pin(pin(tab.open("view=scenarios&ct_prime=8"), MARKUP).slide("thrust", 1), "=1+1").reload()
    assert MARKUP in tab.text("#legend")
    point = umm.solve(ct_prime=8)
    tab.page.mouse.move(*tab.at("power", point.an, point.cp))
    tab.page.locator(".bk-tooltip-content", has_text=MARKUP).first.wait_for()
    assert tab.page.locator("img").count() == 0
    table = pd.read_csv(io.BytesIO(tab.download("Download table")))
    assert table.name.tolist() == [MARKUP, "'=1+1", "(present point)"]
    assert table.cp_difference[1] == approx(umm.solve(ct_prime=1).cp - point.cp)
    assert MARKUP in "".join(ElementTree.fromstring(tab.export("power", "SVG")).itertext())


def test_a_study_opens_whole_and_a_bad_one_changes_nothing(new_tab):
    first = pin(new_tab().open("view=scenarios&ct=0.7&yaw_deg=12"), "Über")
    first.page.get_by_label("Notes").fill("\nTwo\nlines")
    first.page.get_by_label("Notes").blur()
    study = first.settle().download(first.page.locator("#tail").get_by_text("Save study"))

    second = new_tab().open("ct_prime=7")
    for content, said in (
        (study[:-20], "damaged"),
        (json.dumps(json.loads(study) | {"version": 99}), "newer"),
        (b"", "damaged"),
    ):
        assert said in second.upload("study", "study.json", content).text("#notices")
        assert second.readout("ct_prime") == "7.0000"
    assert second.upload("study", "study.json", study).address() == first.address()
    assert second.page.get_by_label("Notes").input_value() == "\nTwo\nlines"
    assert second.press("Undo").address() == "ct_prime=7"


def test_every_overview_plot_downloads(tab):
    tab.open("yaw_deg=20")
    for plot in tab.plots():
        svg = ElementTree.fromstring(tab.export(plot, "SVG"))
        assert len(svg.findall(".//{*}svg//{*}path")) > 8
        legend = "".join(svg.find(".//*[@id='legend']").itertext())
        assert plot == "rotor" or ("Unified" in legend and "Classical" in legend)
        picture = Image.open(io.BytesIO(tab.export(plot, "PNG"))).convert("RGB")
        colours = {colour: count for count, colour in picture.getcolors(1 << 24)}
        assert colours[0x0B, 0x57, 0xA4] > 3000
    curves = pd.read_csv(io.BytesIO(tab.export("power", "CSV"))).set_index("series")
    unified = curves.loc["Unified"][20:140]
    assert unified.cp.to_numpy() == approx(umm.solve(an=unified.an, yaw_deg=20).cp, abs=1e-9)
    field = pd.read_csv(io.BytesIO(tab.export("map", "CSV"))).set_index("series").loc["Map"]
    assert field.cp.to_numpy() == approx(
        umm.solve(ct_prime=field.ct_prime, yaw_deg=field.yaw_deg).cp
    )


def test_the_python_lines_reproduce_the_point(tab):
    tab.open("an=0.4&yaw_deg=-15&tilt_deg=5&beta=0.2&diameter=80").press("Python for this point")
    scope = {}
    exec(tab.copied(), scope)
    assert f"{scope['s'].w4:.4f}" == tab.readout("w4")
    assert f"{scope['s'].cp:.4f}" == tab.readout("cp")
