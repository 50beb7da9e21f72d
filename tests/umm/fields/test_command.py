import doctest
import json

import numpy as np
import pytest

from tests.conftest import ROOT
from tests.umm.fields import exact
from umm._cli import main
from umm.measurements import read_measurements


@pytest.fixture(autouse=True)
def runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savez("a.npz", **exact.arrays())
    np.savez("b.npz", **exact.arrays(v4=-0.1), yaw_deg=20)


def test_the_rows_are_measurements_as_they_stand(capsys):
    flags = "--ct-prime 2 3 4 --filter-width 0.3"
    assert main(f"field a.npz b.npz absent.npz {flags}".split()) == 3
    out, err = capsys.readouterr()
    assert "3/3" in err
    assert "1 of 3 cases failed" in err
    data = read_measurements(out.encode(), "runs.csv")
    assert data.thrust_input == "ct_prime"
    assert set(data.measured) == {"an", "ct", "cp", "u4", "v4", "w4", "dp"}
    v4 = exact.tube(20, -0.1)[1]
    for name, values in {"ct_prime": [2, 3], "yaw_deg": [0, 20], "v4": [0, v4]}.items():
        assert data.values[name][:2] == pytest.approx(values, abs=1e-3)


def test_flags_place_and_scale_the_rotor(capsys):
    arrays = exact.arrays()
    arrays = {k: v * 2 for k, v in arrays.items()} | {"x": 2 * arrays["x"] - 7}
    arrays["suction"] = arrays.pop("p")
    np.savez("c.npz", **arrays)
    flags = "--centre -7 0 0 --diameter 2 --speed 2 --density 0.5 --variable p=suction --axes xyz"
    assert main(f"field c.npz {flags} --format json".split()) == 0
    out, err = capsys.readouterr()
    (row,) = json.loads(out)
    assert (row["case"], row["u4"], row["dp"]) == pytest.approx(("c.npz", 0.4, -0.05))
    assert "give --ct-prime or --ct" in err


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--ct 1 2", 2, "one for each file"),
        ("--filter-width -1", 2, "positive"),
        ("--variable u", 2, "QUANTITY=NAME"),
        ("--variable u=q", 1, "See --variable."),
        ("--filter-width 0.3", 1, "needs --ct-prime"),
        ("--diameter 2", 1, "must cover -1 to 2"),
    ],
)
def test_failures(flags, status, words, capsys):
    assert main(["field", "a.npz", *flags.split()]) == status
    assert words in capsys.readouterr().err


def test_the_manuals_examples():
    page = str(ROOT / "docs" / "fields.md")
    outcome = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed
