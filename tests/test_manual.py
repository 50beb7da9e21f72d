"""The manual's links lead somewhere, and what it says of lessons is true."""

import re

import pytest

from dashboards._views.learn.lessons import Catalogue
from dashboards import PLOTS
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
GUIDE = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_guides_lesson_loads(tmp_path):
    example = re.search(r"```toml\n(.*?)```", GUIDE, re.DOTALL)[1]
    (tmp_path / "7-thrust.toml").write_text(example, encoding="utf-8")
    (step,) = Catalogue(tmp_path)["thrust"].steps
    assert step.answer == "It falls by 13 %."


def test_the_plots_that_the_guide_offers_to_lessons_exist():
    offered = re.findall(r"`(\w+)`", re.search(r"\| `plots` \|(.*)", GUIDE)[1])
    assert len(offered) > 6
    assert set(offered) <= set(PLOTS)
