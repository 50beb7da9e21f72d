"""The shipped summary of errors against the simulations, and how a point finds its region."""

import math

import pytest

import umm
from umm._analysis import accuracy_table
from umm._analysis.accuracy import QUANTITIES, TABLE_FILE


def test_the_shipped_figures_are_what_the_command_generates(data_dir, tmp_path):
    accuracy_table.main([str(tmp_path / "table.csv"), "--les-dir", str(data_dir / "les")])
    assert (tmp_path / "table.csv").read_text() == TABLE_FILE.read_text()


def test_without_the_simulations_the_command_says_so_and_writes_nothing(tmp_path, capsys):
    with pytest.raises(SystemExit):
        accuracy_table.main([str(tmp_path / "table.csv"), "--les-dir", str(tmp_path)])
    assert "simulations are not in" in capsys.readouterr().err
    assert not (tmp_path / "table.csv").exists()


@pytest.mark.parametrize("given", ["ct_prime", "ct", "an"])
def test_each_simulation_is_within_the_error_stated_at_its_point(data_dir, given):
    runs = accuracy_table.simulations(umm.measurements.load_les(folder=data_dir / "les"))
    checked = 0
    for run in runs.to_dict("records"):
        point = umm.solve(**{given: run[given]}, yaw_deg=run["yaw_deg"])
        errors = umm.accuracy(point).errors
        assert given not in errors
        for name in errors.keys() & QUANTITIES:
            if not math.isnan(run[name]):
                assert abs(getattr(point, name) - run[name]) <= errors[name]
                checked += 1
    assert checked > 700


def test_only_what_the_simulations_recorded_has_an_error():
    assert dict(umm.accuracy(umm.solve(ct_prime=4, yaw_deg=50)).errors) == {"cp": 0.051}
    assert "x0" not in umm.accuracy(umm.solve(ct_prime=1.6, yaw_deg=40)).errors


def test_mirrored_yaw_tilt_and_a_set_point_share_a_region():
    yawed = umm.accuracy(umm.solve(ct_prime=3, yaw_deg=30))
    assert "C_T′ 2.5 to 4 and 25° to 35°" in yawed.summary
    assert umm.accuracy(umm.solve(ct_prime=3, yaw_deg=-30)) == yawed
    assert umm.accuracy(umm.max_power(yaw_deg=30)) == yawed
    tilted = umm.accuracy(umm.solve(ct_prime=3, tilt_deg=30))
    assert tilted.errors == {**yawed.errors, "w4": yawed.errors["v4"]}


@pytest.mark.parametrize(
    ("inputs", "why"),
    [
        ({"yaw_deg": 50.1}, "is near"),
        ({"ct_prime": 4.1, "yaw_deg": 50}, "is near"),
        ({"ct_prime": 11, "yaw_deg": 20}, "is near"),
        ({"ct_prime": -0.3, "yaw_deg": 20}, "is near"),
        ({"ct_prime": -1}, "is near"),
        ({"beta": 0.15}, "β = 0.1403"),
        ({"model": "heck"}, "unified"),
        ({"dp": -0.01}, "own pressure"),
        ({"yaw_deg": 90}, "89°"),
    ],
)
def test_where_no_error_is_known_it_says_why(inputs, why):
    errors, runs, summary = umm.accuracy(umm.solve(**{"ct_prime": 2} | inputs))
    assert (dict(errors), runs) == ({}, 0)
    assert why in summary


def test_it_takes_one_point():
    with pytest.raises(ValueError, match="one point"):
        umm.accuracy(umm.solve(ct_prime=[1, 2]))
