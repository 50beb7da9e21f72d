"""`umm farm`, and the examples of docs/farms.md."""

import doctest
import json
import re
import shlex
from pathlib import Path

import pytest

from tests.conftest import ROOT
from umm import farms
from umm._cli import main

PAGE = ROOT / "docs" / "farms.md"
PAIR = "name,x,y,ct,yaw\n=A,0,0,0.8,20\nB,8,0.5,0.9,0\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(flags, text=PAIR, name="f"):
        Path(name).write_text(text, encoding="utf-8")
        return main(["farm", name, *shlex.split(flags)]), *capsys.readouterr()

    return run


def test_the_files_set_points_in_several_winds(run):
    status, out, _ = run("--format json --wind-direction-deg 265:275:5 --spreading 0.05")
    result = json.loads(out)
    assert status == 0
    assert [row["ct"] for row in result["rows"]] == pytest.approx([0.8, 0.9] * 3)
    expected = farms.solve(
        x=[0, 8],
        y=[0, 0.5],
        ct_prime=[row["ct_prime"] for row in result["rows"][:2]],
        yaw_deg=[20, 0],
        spreading=0.05,
        wind_direction_deg=[265, 270, 275],
    )
    assert [total["gain"] for total in result["totals"]] == pytest.approx(expected.gain)


def test_bounds_reach_the_search_and_names_stay_text(run):
    status, out, err = run("--vary both --yaw-bounds-deg -5 10 --ct-max 0.7 --format csv")
    first = dict(zip(*(line.split(",") for line in out.splitlines()[:2]), strict=True))
    assert (status, first["turbine"], float(first["yaw_deg"])) == (0, "'=A", 10)
    assert float(first["ct"]) == pytest.approx(0.7)
    assert "yaw is chosen anew" in err


@pytest.mark.parametrize(
    ("flags", "text", "status", "message"),
    [
        ("--ct-max 0.8", PAIR, 2, "needs --vary"),
        ("--ct-prime 2", PAIR, 2, "has a column"),
        ("--vary yaw --yaw-deg 5", "x,y\n0,0", 2, "chosen by --vary"),
        ("--model classical", "x,y,ct\n0,0,1.2", 1, "Turbine 1: The Classical model has no"),
        ("", "x,y\n0,0\n900,0", 1, "--diameter"),
        ("", "x,y\n0,0\n6,0\n6,0.5", 3, "Turbines 2, 3: This rotor overlaps"),
        ("--vary yaw --model madsen", "x,y\n0,0\n6,0", 1, "predicts no wake"),
    ],
)
def test_failures(run, flags, text, status, message):
    code, _, err = run(flags, text)
    assert code == status
    assert message in err


def test_the_manuals_command(run):
    block = re.search(r"```console\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1]
    (_, text), (line, shown) = (step.split("\n", 1) for step in block.split("$ ")[1:])
    _, _, name, flags = line.split(" ", 3)
    assert run(flags, text, name)[:2] == (0, shown)


def test_the_manuals_python_runs_and_names_all_that_is_public():
    outcome = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed
    text = PAGE.read_text(encoding="utf-8")
    assert [name for name in farms.__all__ if f"`{name}" not in text] == []
