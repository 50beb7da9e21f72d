"""The examples and the table of names in docs/command.md and docs/formats.md."""

import contextlib
import doctest
import io
import re
import shlex
from pathlib import Path

import pytest

from tests.conftest import ROOT
from umm import measurements, turbines
from umm._cli import main
from umm.tables._names import heading

COMMAND, FORMATS = (
    (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("command.md", "formats.md")
)


@pytest.mark.parametrize(
    "block",
    re.findall(r"```console\n(.*?)```", COMMAND, re.DOTALL),
    ids=lambda block: block.partition("\n")[0],
)
def test_command_examples(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for step in re.split(r"(?m)^\$ ", block)[1:]:
        line, _, shown = step.partition("\n")
        program, *arguments = shlex.split(line)
        if program == "cat":
            Path(*arguments).write_text(shown, encoding="utf-8")
            continue
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            status = main(arguments)
        pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)))
        assert re.fullmatch(pattern, output.getvalue(), re.DOTALL), output.getvalue()
        assert bool(status) == ("umm: error" in shown)


def test_python_examples():
    examples = doctest.DocTestParser().get_doctest(FORMATS, {}, "formats.md", None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert (result.failed, result.attempted) == (0, FORMATS.count(">>> "))


def test_the_table_of_names_and_units():
    section = FORMATS.partition("## Names and units")[2].partition("\n## ")[0]
    listed = {}
    for quantity, names, units in re.findall(r"(?m)^\| `(\w+)` \|(.*)\|(.*)\|$", section):
        assert {heading(name).quantity for name in re.findall("`(.*?)`", names)} == {quantity}
        listed[quantity] = tuple(re.findall("`(.*?)`", units))
    assert listed == {**turbines.UNITS, **measurements.UNITS}
