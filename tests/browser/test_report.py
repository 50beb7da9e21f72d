import re
import subprocess

from pytest import approx  # noqa: PT013

import umm
from tests import servers

MARKUP = "</script><img src=x onerror=alert(1)>{{ 1 + 1 }}"
STUDY = servers.ROOT / "tests" / "dashboards" / "fixtures" / "study-v1.json"
_DRAWN = "Bokeh.documents[0]?.is_idle"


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
    assert report.marker("power") == approx((point.an, point.cp))
    report.page.mouse.move(*report.at("thrust", point.an, point.ct))
    report.page.locator(".bk-tooltip-content", has_text="Operating point").wait_for()
    assert all(text in report.text("main") for text in (umm.__version__, "truncation", "Liew"))

    again = new_tab().open().upload("study", "review.html", path.read_bytes())
    assert again.address() == tab.address()


def test_the_command_writes_a_report_that_prints_to_a4(new_tab, tmp_path):
    path = tmp_path / "review.html"
    subprocess.run([*servers.DASHBOARD, "report", STUDY, "-o", path], check=True, cwd=servers.ROOT)
    report = open_offline(new_tab, path)
    assert report.page.locator("#energy").is_visible()
    assert report.page.locator("#errors").is_visible()
    assert report.dots("parity", "Unified")
    overflowing = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).length"
    assert report.page.locator("main, section, .scroll").evaluate_all(overflowing) == 0
    pdf = report.page.pdf(prefer_css_page_size=True)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert 4 <= len(sizes) <= 7
    assert all([float(side) for side in size] == approx([595, 842], abs=1) for size in sizes)
