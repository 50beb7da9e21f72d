import csv
import io
import json
import os
import shlex
import subprocess
import sys

import pytest

import umm
from tests.umm.tables.samples import CSV, FLORIS, WTG
from umm._cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command line, where the file `f` holds the text given."""
    monkeypatch.chdir(tmp_path)

    def run(line, text=""):
        (tmp_path / "f").write_text(text, encoding="utf-8")
        return main(shlex.split(line)), *capsys.readouterr()

    return run


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def process(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, timeout=120, **options)


def test_every_format_holds_the_librarys_answer():
    expected = umm.solve(ct=-1e-3, yaw_deg=-30, tilt_deg=-5, beta=0.12, model="heck")
    line = "-m umm solve --ct -1e-3 --yaw-deg -30 --tilt-deg=-5 --beta .12 --model heck --format"
    out = {f: process(*line.split(), f, check=True).stdout for f in ("json", "csv", "table")}
    assert strict(out["json"])["v4"] == float(rows(out["csv"].decode())[0]["v4"]) == expected.v4
    assert f"{expected.u4:.4f}".encode() in out["table"]


def test_json_is_strict_for_infinite_and_missing_values(run):
    assert strict(run("solve --ct-prime 0 --format json")[1])["x0"] == "Infinity"
    assert strict(run("solve --an 0.2 --model madsen --format json")[1])["u4"] is None


def test_several_values_give_every_combination_and_failures_stay(run):
    status, out, err = run("solve --ct .5 1.132 --model unified classical --format json")
    assert [(r["model"], r["ct"], r["status"]) for r in strict(out)] == [
        ("unified", 0.5, "ok"),
        ("unified", 1.132, "ok"),
        ("classical", 0.5, "ok"),
        ("classical", 1.132, "no_solution"),
    ]
    assert status == 3
    assert "1 of 4 rows failed" in err


def test_max_power(run):
    free = strict(run("max-power --yaw-deg 0 30 --format json")[1])
    assert [round(row["ct_prime"], 3) for row in free] == [2.131, 2.894]
    assert strict(run("max-power --ct-max 0.8 --format json")[1])["ct"] == pytest.approx(0.8)


def test_physical_units_a_priori_mode_and_caveats(run):
    point = strict(run("solve --ct 0.8 --diameter 2 --speed 3 --density 1000 --format json")[1])
    assert point["thrust_n"] == pytest.approx(0.8 * 500 * 3.141592653589793 * 9)
    assert strict(run("solve --ct-prime 2 --dp 0 --format json")[1])["an"] == pytest.approx(1 / 3)
    assert "less accurate" in run("solve --ct-prime 20")[2]
    assert "less accurate" in run("solve --ct-prime 2 20 3")[2]


def test_models(run):
    assert [model["name"] for model in strict(run("models --format json")[1])] == list(umm.MODELS)
    assert umm.MODELS["buhl"].formula in run("models")[1]


@pytest.mark.parametrize(
    ("line", "text", "status", "words"),
    [
        ("", "", 2, "choose a command"),
        ("solve", "", 2, "--ct-prime, --ct, --an"),
        ("solve --ct 1 --an 0.2", "", 2, "only one"),
        ("solve --ct 1 --yaw 3", "", 2, "try --yaw-deg"),
        ("solve --ct_prime 1", "", 2, "try --ct-prime"),
        ("solve --ct 0,8", "", 2, "decimal point"),
        ("solve --ct 1 --model x", "", 2, "glauert-skew"),
        ("solve --ct 1 --speed 8", "", 2, "both --diameter and --speed"),
        ("solve --ct 1 --speed 8 --diameter -1", "", 2, "above 0"),
        ("solve --ct 1 --sheet A", "", 2, "needs --input"),
        ("solve --ct 3", "", 1, "no_solution"),
        ("solve --ct nan", "", 1, "invalid_input"),
        ("solve --ct 1 --yaw-deg -90", "", 1, "out_of_range"),
        ("solve --input absent", "", 1, "Cannot open"),
        ("solve --input f", "ct,an\n.8,.3", 1, "--thrust-input"),
        ("solve --input f", "x\n1", 1, "no thrust input"),
        ("solve --input f --yaw-deg 5", "ct,yaw\n.8,3", 2, "Both --yaw-deg and column"),
        ("solve --input f --yaw-deg 5 6", "ct\n.8", 2, "one value"),
        ("turbine", "", 2, "either a FILE"),
        ("turbine f --yaw-deg 1 --yaw-deg 2", CSV, 2, "twice"),
        ("turbine f --yaw-deg 90", CSV, 1, "out_of_range"),
        ("turbine f", "ws,power\n4,1", 1, "no thrust coefficient"),
        ("turbine f --mean-speed 7", "ws,ct\n4,.8", 1, "no power curve"),
        ("turbine f", "ws,\x1b[2J\n4,1", 1, "\\x1b"),
        ("compare", "", 2, "--les"),
        ("compare --les-dir absent", "", 1, "UMM_LES_DIR"),
    ],
)
def test_an_error_is_one_line(run, line, text, status, words):
    result, out, err = run(line, text)
    assert (result, out, err.count("\n")) == (status, "", 1)
    assert words in err


def test_a_table_keeps_its_columns_and_its_good_rows(run):
    text = "id;Ct';Yaw;cp;note\n007;2,0;30;0,5;=1+1\n8;abc;0;;風\n9;2;95;;\n10;0;;;\n11;4;0;;\n"
    status, out, err = run("solve --input f --tilt-deg 2 --format csv", text)
    table = rows(out)
    assert [row["status"] for row in table] == [
        "ok",
        "invalid_input",
        "out_of_range",
        "invalid_input",
        "ok",
    ]
    first = table[0]
    assert (first["id"], first["note"], first["cp_input"]) == ("007", "'=1+1", "0.5")
    assert float(first["cp"]) == umm.solve(ct_prime=2, yaw_deg=30, tilt_deg=2).cp
    assert table[1]["note"] == "風"
    assert status == 3
    assert 'Row 3, column "Ct\'": "abc" is not a number' in err
    assert "3 of 5 rows failed" in err


def test_a_table_may_name_each_rows_model(run):
    out = run("solve --input f --format json", "ct,model\n.75,Classical\n.75,x\n.75,unified")[1]
    assert [row["an"] for row in strict(out)] == pytest.approx([0.25, None, umm.solve(ct=0.75).an])
    (row,) = strict(run("solve --input f --format json", "ct,model\n.75,V112")[1])
    assert (row["model_input"], row["model"]) == ("V112", "unified")


def test_a_flag_settles_a_doubtful_angle(run):
    text = "ct,yaw_case\n0.5,left"
    assert "may or may not be the yaw" in run("solve --input f", text)[2]
    (row,) = strict(run("solve --input f --yaw-deg 5 --format json", text)[1])
    assert (row["yaw_case"], row["yaw_deg"]) == ("left", 5)


def test_thrusts_that_are_too_large_fail_alone(run):
    out = run("solve --input f --format csv", "ct\n82\n80\n0.5")[1]
    assert [row["status"] for row in rows(out)] == ["no_solution", "no_solution", "ok"]
    out = run("solve --input f --unit ct=% --format csv", "ct\n82\n80")[1]
    assert [row["ct"] for row in rows(out)] == ["0.82", "0.8"]


def test_a_pressure_column_is_an_input_only_when_chosen(run):
    text = "ct_prime,an,dp\n2,0.1,0"
    line = "solve --input f --thrust-input ct_prime --format json"
    assert strict(run(line, text)[1])[0]["an"] == umm.solve(ct_prime=2).an
    assert strict(run(f"{line} --column dp=dp", text)[1])[0]["an"] == pytest.approx(1 / 3)


def test_a_long_table_shows_progress_and_loses_no_row(run):
    text = "n,ct_prime\n" + "".join(f"{n},2\n" for n in range(50_001)) + "50001,-9"
    status, out, err = run("solve --input f --format csv", text)
    assert [line.partition(",")[0] for line in out.splitlines()] == ["n", *map(str, range(50_002))]
    assert (status, "100%" in err, "Row 50003: " in err) == (3, True, True)


@pytest.mark.parametrize("form", ["json", "table"])
def test_blocks_join_into_one_table(run, monkeypatch, form):
    line = f"solve --ct-prime 1 2 3 --format {form}"
    whole = run(line)[1]
    monkeypatch.setattr("umm._cli._progress.BLOCK", 2)
    assert run(line)[1].split() == whole.split()


def test_turbine(run):
    status, out, err = run("turbine f --yaw-deg -20 --format csv", FLORIS)
    aligned = umm.solve(ct=0.82, tilt_deg=6)
    turned = umm.solve(ct_prime=aligned.ct_prime, yaw_deg=20, tilt_deg=6)
    assert [row["wind_speed"] for row in rows(out)] == ["4.0", "8.5", "12.0"]
    assert float(rows(out)[0]["power_kw"]) == pytest.approx(150.5 * turned.cp / aligned.cp)
    assert (status, "reference tilt of 6°" in err) == (0, True)


def test_turbine_curves_energy_and_references(run):
    assert rows(run("turbine f --list --format csv", WTG)[1])[0]["curve"] == "1.0 kg/m³"
    assert strict(run("turbine f --curve 1 --format json", WTG)[1])["rows"][0]["ct_aligned"] == 0.7
    assert "idealised" in run("turbine --list")[1]
    _, out, err = run("turbine --reference idealised --yaw-deg 20 --format json")
    energy = strict(out)["yearly_energy"]
    assert 0 < energy["repitch"]["loss_mwh"] < energy["hold"]["loss_mwh"]
    _, out, err = run("turbine --reference idealised --yaw-deg 20")
    assert f"{energy['hold']['loss_percent']:.2f} %" in out
    assert "re-pitch" in err


def test_compare(run):
    line = "compare f --model classical --column ct=2 --column an=1 --format json"
    (row,) = strict(run(line, "0.2,0.75\n0.6,1.2")[1])
    assert (row["points"], row["outside"], row["bias"]) == (1, 1, pytest.approx(0.05))


def test_no_ui_library_is_imported():
    code = (
        "import sys; from umm._cli import main; main(['turbine', '--list']);"
        "main(['turbine', '--reference', 'idealised']);"
        "import umm._cli.commands.compare, umm._cli._batch;"
        "print('LOADED', *{name.partition('.')[0] for name in sys.modules})"
    )
    loaded = set(process("-c", code, check=True).stdout.partition(b"LOADED")[2].decode().split())
    assert "umm" in loaded
    assert not loaded & {"bokeh", "dashboards", "holoviews", "matplotlib", "panel", "param"}


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_without_unicode(encoding):
    env = os.environ | {"PYTHONIOENCODING": encoding}
    assert b"C_T'" in process("-m", "umm", "solve", "--help", env=env, check=True).stdout
    assert b"beta must be" in process("-m", "umm", "solve", "--ct=1", "--beta=9", env=env).stderr
    line = ("-m", "umm", "solve", "--input", "-", "--format", "csv")
    done = process(*line, env=env, input="name,ct\n風,0.8".encode(), check=True)
    assert rows(done.stdout.decode())[0]["name"] == "風"


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as another error")
@pytest.mark.parametrize("line", ["models", "--help", "solve --ct 0.8 --format json"])
def test_a_closed_pipe_is_quiet(line):
    reader, writer = os.pipe()
    os.close(reader)
    env = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    with os.fdopen(writer, "wb") as pipe:
        command = [sys.executable, "-m", "umm", *line.split()]
        done = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, env=env, timeout=120)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_range_is_exact_and_mixes_with_single_values(run):
    _, out, _ = run("solve --ct-prime 2 --yaw-deg -0.1:0.2:0.1 7 30:19:-5 --format csv")
    assert [float(row["yaw_deg"]) for row in rows(out)] == [-0.1, 0, 0.1, 0.2, 7, 30, 25, 20]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0:30", "FIRST:LAST:STEP"),
        ("0:inf:1", "FIRST:LAST:STEP"),
        ("0:30:0", "does not lead"),
        ("30:0:5", "does not lead"),
        ("0:30:1e-9", "over 1,000,000"),
    ],
)
def test_a_bad_range_names_its_fault(run, text, cause):
    status, _, err = run(f"solve --ct-prime 2 --yaw-deg {text}")
    assert status == 2
    assert cause in err
