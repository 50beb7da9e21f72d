import doctest
import io
import json
import shlex

import numpy as np
import pandas as pd
import pytest

from tests.conftest import ROOT
from tests.umm.blades.samples import AERODYN, windio, write
from umm import blades
from umm._cli import main

SAMPLE = blades.read_rotor(windio(2).encode())


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    named = windio(2).replace("Sample rotor", '"Power\\nTSR rotor"')
    monkeypatch.chdir(write(tmp_path, AERODYN | {"r.yaml": named}))
    return lambda line: (main(["blades", *shlex.split(line)]), *capsys.readouterr())


def test_one_point_with_every_flag(run):
    status, out, err = run(
        "r.yaml --tsr 7 --pitch-deg -1 --yaw-deg 20 --tilt-deg 5 --beta 0.2 "
        "--model unified-linear --averaging rotor --no-tip-loss --format json"
    )
    point = {"tsr": 7, "pitch_deg": -1, "yaw_deg": 20, "tilt_deg": 5, "beta": 0.2}
    expected = blades.solve(
        SAMPLE, **point, model="unified-linear", averaging="rotor", tip_loss=False
    )
    assert (status, json.loads(out)["cp"]) == (0, expected.cp)
    assert "2.5° of cone" in err


def test_ranges_give_every_combination_and_failures_are_counted(run):
    status, out, err = run(
        "--reference designed --tsr 4:10:3 --pitch-deg -1 1 --model unified classical --format csv"
    )
    rows = pd.read_csv(io.StringIO(out))
    expected = blades.solve(blades.design_rotor(), tsr=[4, 7, 10], pitch_deg=[[-1], [1]])
    assert rows.cp[:6].tolist() == pytest.approx(expected.cp.ravel())
    assert (status, len(rows)) == (3, 12)
    assert f"{(rows.status != 'ok').sum()} of 12 rows failed" in err


def test_files_given_together_rings_and_max_power(run):
    out = run(f"{shlex.join(AERODYN)} --max-power --ct-max 0.5 --rings --format csv")[1]
    rings = pd.read_csv(io.StringIO(out))
    assert (len(rings), rings.ct @ rings.area) == (40, pytest.approx(0.5, abs=1e-5))


def test_a_rosco_table_has_the_lines_that_the_controller_counts(run):
    status, out, _ = run("r.yaml --tsr 4:8:2 --pitch-deg 0 5 --yaw-deg 20 --format rosco")
    lines = out.splitlines()
    expected = blades.solve(SAMPLE, tsr=[[4], [6], [8]], pitch_deg=[0, 5], yaw_deg=20)
    assert (status, lines[4].split(), lines[6].split()) == (0, ["0", "5"], ["4", "6", "8"])
    for start, values in ((12, expected.cp), (19, expected.ct), (26, expected.cp / expected.tsr)):
        assert np.loadtxt(lines[start : start + 3]) == pytest.approx(values, abs=1e-6)
    assert [out.count(word) for word in ("Power", "Thrust", "Torque", "TSR", "yaw 20")] == [1] * 5


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("r.yaml", 2, "Give --tsr"),
        ("--tsr 7", 2, "FILE or --reference"),
        ("r.yaml --tsr 7 --max-power", 2, "--tsr is what --max-power finds"),
        ("r.yaml --tsr 7 --ct-max 1", 2, "needs --max-power"),
        ("r.yaml --tsr 7 --design-tsr 5", 2, "needs --reference designed"),
        ("r.yaml --yaw-deg 0 10 --format rosco", 2, "one value of --yaw-deg"),
        ("r.yaml --tsr 8 4 --format rosco", 1, "that rise"),
        ("r.yaml --tsr 0", 1, "out_of_range"),
        ("r.yaml nowhere --tsr 7", 1, 'Cannot open "nowhere"'),
        (". --tsr 7", 1, "See --main"),
    ],
)
def test_a_wrong_call_says_why(run, line, status, words):
    code, out, err = run(line)
    assert (code, out) == (status, "")
    assert words in err


def test_the_manuals_examples():
    page = ROOT / "docs" / "blades.md"
    result = doctest.testfile(
        str(page), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert (result.failed, result.attempted) == (0, 7)
