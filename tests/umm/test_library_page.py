"""docs/library.md is true and complete."""

import doctest
from pathlib import Path

import umm

PAGE = Path(__file__).parents[2] / "docs" / "library.md"


def test_the_examples_run():
    outcome = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_every_public_name_is_described():
    text = PAGE.read_text(encoding="utf-8")
    assert [name for name in umm.__all__ if f"`{name}" not in text] == []
