"""One small input in the shape of each kind of real file, through the command."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest

from umm._cli import main


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.chdir(Path(__file__).parent / "fixtures")

    def run(line):
        status = main(shlex.split(line))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def turbine(run):
    def turbine(line):
        status, out, err = run(f"turbine {line} --format json")
        assert status == 0, err
        result = json.loads(out)
        speed = [row["wind_speed"] for row in result["rows"]]
        at_7 = {
            name: np.interp(7, speed, np.array([row[key] for row in result["rows"]], dtype=float))
            for name, key in (("ct", "ct_aligned"), ("kw", "power_aligned_kw"))
        }
        energy = (result["yearly_energy"] or {}).get("repitch", {})
        return {**result["turbine"], **energy, **at_7, "rows": len(speed)} | {
            "notes": " ".join(result["notes"])
        }

    return turbine


CLEAN = {"rows": 9, "ct": 0.8, "kw": 1220, "aligned_mwh": 16_664.4, "loss_percent": 4.838}
LOSS = {"loss_percent": 4.84, "above_rated": [11, 25]}


@pytest.mark.parametrize(
    ("line", "expected", "note"),
    [
        ("clean.csv", CLEAN | LOSS, ""),
        ("rated/plateau_creeps.csv", LOSS, ""),
        ("rated/grid_0.1ms.csv", {"loss_percent": 4.55, "above_rated": [10.4, 25]}, ""),
        ("rated/grid_2ms.csv", {"loss_percent": 4.71}, ""),
        ("rated/standstill_no_power.csv", {"above_rated": [11, 25]}, ""),
        ("clean.csv --rated-speed 13", {"above_rated": [13, 25]}, "C_T′ is held up to it"),
        (
            "coefficient/cp_in_power_column.csv --diameter 130",
            {"kw": 1227, "aligned_mwh": 16_621.1, **LOSS},
            "looks like C_P",
        ),
        ("coefficient/cp_in_power_column.csv", {"kw": np.nan}, "Give the diameter"),
        ("coefficient/cp_in_floris4.yaml", {"kw": 0.9 * 1227}, "looks like C_P"),
        (
            "density/two_densities.wtg --density 1.0",
            {"kw": 996, "aligned_mwh": 15_176.3},
            "own table for 1 kg/m³",
        ),
        ("density/cp_curve.csv --diameter 130 --density 1", {"above_rated": [11.77, 25]}, "IEC"),
        ("clean.csv --density 1.0", {"kw": 430 + 395 * (7 / 1.225 ** (1 / 3) - 5)}, "IEC"),
        ("formats/hawcstab2.pwr", CLEAN, ""),
        ("formats/wrf.tbl", CLEAN | {"diameter": 130}, ""),
        ("formats/comment_legend.dat", CLEAN, ""),
        ("formats/comment_legend.dat --column wind_speed=1 --column ct=3", CLEAN, ""),
        ("formats/iec61400_16.json", CLEAN | {"diameter": 130, "density": 1.225}, ""),
        ("formats/openwind.owtg", CLEAN | {"diameter": 130}, ""),
        ("formats/density_matrix.csv", {"rows": 9, "ct": 0.8, "density": 1.225}, "3 curves"),
        ("formats/density_matrix.csv --column ct=1.1", {"ct": 0.805, "density": 1.1}, ""),
        ("formats/density_matrix.csv --density 1", {"ct": 0.81}, "own table"),
        ("formats/side_by_side_same.csv", CLEAN, ""),
        ("formats/side_by_side_offset.csv", {"ct": 0.815}, "other wind speeds"),
        ("formats/side_by_side_offset.csv --column wind_speed=1", {"ct": 0.815}, ""),
        ("facts/power_on_other_sheet.xlsx", CLEAN, 'sheet "Power"'),
        ("facts/windio_rated_only.yaml", {"kw": 500, "above_rated": [11, 25]}, "from its rating"),
        ("facts/thrust_force.csv --diameter 130", CLEAN, "from the force"),
        ("implausible/negative_power.csv", {}, "negative in 3 rows, at 3, 5, 7 m/s"),
        ("clean.csv --diameter 65", {}, "C_P = 1.75, and no rotor exceeds 0.6. If that is the rad"),
        ("clean.csv --diameter 426", {}, "very low for a diameter"),
        ("clean.csv --tilt-deg 6", {}, "--ref-tilt-deg"),
        ("--reference idealised --density 1", {"above_rated": [11.77, 25]}, "IEC"),
    ],
)
def test_turbines(turbine, line, expected, note):
    found = turbine(f"{line} --yaw-deg 20")
    for key, value in expected.items():
        tolerance = {"abs": 0.1} if key == "aligned_mwh" else {"rel": 1e-3}
        assert found[key] == pytest.approx(value, nan_ok=True, **tolerance), key
    assert note in found["notes"]


@pytest.mark.parametrize(
    "line", ["facts/overview_sheet.xlsx", "facts/tilt_column.csv", "clean.csv --ref-tilt-deg 6"]
)
def test_a_tilt_that_is_in_the_curve_costs_nothing(turbine, line):
    found = turbine(f"{line} --tilt-deg 6")
    assert (found["ref_tilt_deg"], found["loss_mwh"]) == (6, 0)
    assert found["diameter"] == (130 if "overview" in line else None)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("solve --input simulators/skew_column.csv", {"cp": 0.4885}),
        ("solve --input simulators/aerodyn_ct_yawed.csv", {"ct": 0.66, "an": 0.219, "cp": 0.4464}),
        ("solve --input simulators/aerodyn_ct_yawed.csv --unit ct=-", {"cp": 0.5052}),
        ("compare simulators/ct_is_torque.csv --model unified", {"mean_abs_error": 0.1509}),
        ("compare messages/yaw_0_360.csv --model unified", {"points": 4, "outside": 0}),
        ("solve --ct 80% 75% --yaw-deg 30° --tilt-deg=-5deg", {"ct": 0.75, "yaw_deg": 30}),
    ],
)
def test_points(run, line, expected):
    last = json.loads(run(f"{line} --format json")[1])[-1]
    assert {key: last[key] for key in expected} == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("turbine implausible/time_series.out", 1, "time series"),
        ("turbine messages/windio_system.yaml", 1, '"my_farm.yaml": load that file.\n'),
        ("turbine messages/floris_farm.yaml", 1, 'only names the turbine "demo_4MW"'),
        ("turbine messages/hawc2.opt", 1, "is a force, in 3 rows"),
        ("turbine facts/thrust_force.csv", 1, "See --diameter"),
        ("solve --input messages/percent_points.csv", 1, "--unit ct=%"),
        ("solve --ct 80", 1, "--ct 0.8"),
        ("solve --ct 0.8 --yaw-deg 350", 1, "--yaw-deg -10"),
        ("turbine clean.csv --yaw-deg 340", 1, "--yaw-deg -20"),
        ("max-power --ct-max 80", 0, "--ct-max 0.8"),
        ("turbine clean.csv --sheet a", 2, "try --curve."),
        ("turbine clean.csv --rated-power 4", 2, "only the file"),
        ("solve --ct-prime 2%", 2, "not a number"),
        ("solve --ctp 2", 2, "try --ct-prime."),
        ('solve "--ct\'" 2', 2, "try --ct-prime."),
        ("solve --CT 1", 2, "try --ct."),
        ("solve --ct_prime 2", 2, "try --ct-prime."),
        ("solve --thrust 1", 2, "try --ct or --ct-prime."),
        ("solve --ct 1 --gamma 2", 2, "try --yaw-deg."),
        ("solve --ct 1 --yaw-rad 2", 2, "try --yaw-deg, in degrees."),
        ("solve --ct 1 --rho 2", 2, "try --density."),
        ("solve --cp 0.5", 2, "is a result"),
        ("turbine clean.csv --radius 65", 2, "twice the radius"),
    ],
)
def test_messages(run, line, status, words):
    found, _, err = run(line)
    assert (found, words in err) == (status, True), err


def test_no_energy_has_no_percentage(run):
    _, out, err = run("turbine implausible/negative_power.csv --yaw-deg 20")
    assert "nan" not in out
    assert "the loss has no percentage" in err


def test_an_angle_that_is_left_aside_is_named(run, tmp_path):
    (tmp_path / "a.csv").write_text("ct,inflow angle\n0.8,20\n")
    assert '"inflow angle" does' in run(f"solve --input {shlex.quote(str(tmp_path))}/a.csv")[2]
