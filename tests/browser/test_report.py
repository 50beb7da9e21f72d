import re
import subprocess
from xml.etree import ElementTree

import numpy as np
from pytest import approx  # noqa: PT013

import umm
from tests import servers

MARKUP = "</script><img src=x onerror=alert(1)>{{ 1 + 1 }}"
STUDY = servers.ROOT / "tests" / "dashboards" / "state" / "fixtures" / "study-v1.json"
_DRAWN = "document.body.dataset.state == 'drawn' && Bokeh.documents.every(each => each.is_idle)"
_VIEW = "const view = Bokeh.index.roots.find(view => view.model.name == plot)"


def series(report, plot, name):
    """The x and y of a named series in a report's figure."""
    script = f"""([plot, name]) => {{ {_VIEW}
      const {{glyph, data_source}} = view.model.renderers.findLast(each => each.name == name)
      return [glyph.x, glyph.y].map(({{field}}) => [...data_source.data[field]])
    }}"""
    return report.page.evaluate(script, [plot, name])


def on_screen(report, plot, x, y):
    script = f"""([plot, x, y]) => {{ {_VIEW}
      view.el.scrollIntoView({{block: "nearest"}})
      const {{left, top}} = view.el.getBoundingClientRect()
      return [left + view.frame.x_scale.compute(x), top + view.frame.y_scale.compute(y)]
    }}"""
    return np.array(report.page.evaluate(script, [plot, x, y]))


def open_offline(new_tab, path):
    report = new_tab(path.as_uri(), offline=True)
    report.page.goto(report.url)
    report.page.wait_for_function(_DRAWN)
    return report


def test_the_button_writes_a_report_that_works_offline_and_opens_again(new_tab, tmp_path):
    tab = new_tab(color_scheme="dark").open("view=scenarios&ct_prime=4&yaw_deg=25")
    tab.enter("Title of the study", MARKUP).enter("Name for the new scenario", MARKUP)
    tab.page.get_by_label("Notes").fill(f"{MARKUP}\n<!--<script>")
    path = tmp_path / "review.html"
    path.write_bytes(tab.download(tab.page.locator("#tail").get_by_text("Report")))

    report = open_offline(new_tab, path)
    point = umm.solve(ct_prime=4, yaw_deg=25)
    assert report.text("h1") == report.page.title() == MARKUP
    assert MARKUP in report.text(".notes")
    assert MARKUP in report.text("#scenarios")
    assert report.page.locator("img").count() == 0
    assert report.readout("cp") == f"{point.cp:.4f}"
    assert np.ravel(series(report, "power", "Operating point")) == approx((point.an, point.cp))
    report.page.mouse.move(*on_screen(report, "thrust", point.an, point.ct))
    report.page.locator(".bk-tooltip-content", has_text=MARKUP).first.wait_for()
    assert report.page.locator("img").count() == 0
    report.page.mouse.move(*on_screen(report, "map", 40, 1))
    value = f"{umm.solve(ct_prime=1, yaw_deg=40).cp:.4f}"
    report.page.locator(".bk-tooltip-content", has_text=value).wait_for()
    across, down = on_screen(report, "rotor", 1, -1) - on_screen(report, "rotor", 0, 0)
    assert across == approx(down, rel=0.005)
    assert all(text in report.text("main") for text in (umm.__version__, "truncation", "Liew"))

    again = new_tab().open().upload("study", "review.html", path.read_bytes())
    assert again.address() == tab.address()


def test_the_command_writes_a_report_that_prints_to_a4(new_tab, tmp_path):
    path = tmp_path / "review.html"
    subprocess.run([*servers.DASHBOARD, "report", STUDY, "-o", path], check=True, cwd=servers.ROOT)
    report = open_offline(new_tab, path)
    assert report.page.locator("#energy").is_visible()
    assert report.page.locator("#errors").is_visible()
    assert series(report, "parity", "Unified")[0][:3] == approx([0.2, 0.33, 0.19])
    overflowing = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).length"
    assert report.page.locator("main, section, .scroll").evaluate_all(overflowing) == 0
    pdf = report.page.pdf(prefer_css_page_size=True)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert 4 <= len(sizes) <= 7
    assert all([float(side) for side in size] == approx([595, 842], abs=1) for size in sizes)


def test_a_downloaded_picture_keeps_equal_scales_and_its_top_layer(tab):
    tab.open("yaw_deg=30")
    paths = ElementTree.fromstring(tab.export("rotor", "SVG")).findall(".//{*}svg//{*}path")
    disk = max(paths, key=lambda path: float(path.get("stroke-width", 0)))
    x1, y1, x2, y2 = map(float, re.findall(r"-?[\d.]+", disk.get("d")))
    assert np.degrees(np.arctan2(x2 - x1, y2 - y1)) == approx(30, abs=0.1)
    paths = ElementTree.fromstring(tab.export("power", "SVG")).findall(".//{*}svg//{*}path")
    assert "rgb(255,210,63)" in [path.get("fill") for path in paths]
