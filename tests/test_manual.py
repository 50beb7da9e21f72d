"""The manual's links lead somewhere, and what it says of lessons is true."""

import re

import pytest

from dashboards._state.attachments import ATTACHMENTS
from dashboards._state.settings import SETTINGS
from dashboards._views.learn.lessons import Catalogue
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


def test_every_key_of_a_link_is_documented():
    page = (ROOT / "docs" / "links.md").read_text(encoding="utf-8")
    assert [key for key in (*SETTINGS, *ATTACHMENTS) if f"`{key}`" not in page] == []
