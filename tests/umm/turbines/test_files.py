from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.umm.tables.samples import (
    CSV,
    CT,
    FLORIS,
    POWER_KW,
    ROWS,
    SPEED,
    TEXTS,
    WINDIO,
    WTG,
    curve,
    noted,
    workbook,
)
from umm.tables import FileError
from umm.turbines import misalign, read_turbine, reference_turbine, reference_turbines


def read(text, **options):
    return read_turbine(text.encode(), **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", TEXTS)
def test_every_format_gives_the_same_curve(form, encoding):
    turbine = read_turbine(TEXTS[form].encode(encoding), "rotor.dat")
    assert curve(turbine) == (SPEED, CT, POWER_KW)
    assert (turbine.name, turbine.diameter) == (
        ("rotor", None) if form == "csv" else ("Zürich", 100)
    )


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Wind Speed [m/s],Ct [-],Power [MW]", "10,0.8,2"),
        ("wind_speed_m_s,c_t,power_w", "10,0.8,2e6"),
        ("U (km/h),Thrust coefficient CT (%),Electrical power (kW)", "36,80,2000"),
        ("Windgeschwindigkeit,Schubbeiwert,Leistung in kW", "10,80%,2000"),
        ("V,Thrust [-],P [kW],Speed [rpm],Thrust [kN]", "10,0.8,2000,12,300"),
        ("WindVel,Ct 1.225 kg/m³,Grid power [kW]", "10,0.8,2000"),
        (
            "# Wind speed (m/s),Rotor aerodynamic thrust coefficient (-),"
            "Rotor electrical power (W),Rotor aerodynamic power (W)",
            "10,0.8,2e6,2.1e6",
        ),
        ("Wind speed U,ct_percent,GenPwr,Aero power", "10,80,2000,2100"),
    ],
)
def test_usual_names_and_units(header, row):
    assert curve(read(f"{header}\n{row}")) == ([10], [0.8], [2000])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "ws,Thrust [kN]\n4,80",
            r'no thrust coefficient \(C_T\)\. Column "Thrust \[kN\]" is a force',
        ),
        ("ws,thrust\n4,0.8", "taken for a force"),
        ("ws,Ct'\n4,2", "C_T′, the local"),
        ("ws,ct\n4,\n5,", "is empty"),
        ("x,ct\n4,0.8", "no wind speed"),
        ("ws,ct\n4,82\n5,80", "percent"),
        ("ws,ct [%]\n4,0.82\n5,0.8", "headed as percent"),
        ("ws,Ct (LES),Ct (BEM)\n4,.8,.7", "Choose one"),
        ("ws,ct,power [hp]\n4,.8,7", "does not fit the power"),
        ("ws,ct,power_kw [MW]\n4,.8,7", "does not fit the power"),
        ("ws [m/s] [km/h],ct\n4,.8", "does not fit the wind speed"),
        ("ws,ct\n-4,.8", "Row 2.*outside 0 to 200"),
        ("ws,ct\n4,.8\n,.7", "Row 3.*missing"),
        ("ws,ct\n4,inf", "Row 2.*infinite"),
        ("ws,ct\n4,.8\n5,.7\n5,.6\n6,.5", "Rows 3 and 4 give different values at 5 m/s"),
        ("tsr,pitch,ct\n7,0,.8\n8,0,.9", "pitch and tip-speed-ratio surface"),
    ],
)
def test_a_refusal_names_its_cause_and_offers_the_columns(text, message):
    with pytest.raises(FileError, match=message) as refusal:
        read(text)
    assert refusal.value.columns == tuple(text.split("\n")[0].split(","))


def test_a_surface_laid_out_as_a_matrix():
    with pytest.raises(FileError, match="pitch and tip-speed-ratio surface"):
        read("TSR\\pitch,0,1\n4,.1,.2\n5,.2,.3")


def test_columns_and_units_can_be_corrected():
    turbine = read(
        "A1,B1,C1,power\n36,82,1.5,9\n",
        columns={"wind_speed": "a1", "ct": "2", "power": "C1"},
        units={"wind_speed": "km/h", "ct": "%", "power": "mw"},
    )
    assert curve(turbine) == ([10], [0.82], [1500])
    assert turbine.columns == {"wind_speed": "A1", "ct": "B1", "power": "C1"}
    assert turbine.units == {"wind_speed": "km/h", "ct": "%", "power": "MW"}
    assert turbine.file_columns == ("A1", "B1", "C1", "power")


@pytest.mark.parametrize("form", TEXTS)
def test_what_was_taken_can_be_passed_back_and_changed(form):
    first = read(TEXTS[form])
    again = read(TEXTS[form], columns=first.columns, units=first.units, curve=first.curve)
    assert curve(again) == curve(first)
    assert read(TEXTS[form], columns={"power": None}).power_kw is None
    assert read(TEXTS[form], units={"wind_speed": "ft/s"}).wind_speed[0] == 4 * 0.3048


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"speed": "ws"}}, "Unknown quantity"),
        ({"columns": {"ct": "nope"}}, 'no column "nope"'),
        ({"columns": {"ct": "ws", "power": "ws"}}, "chosen twice"),
        ({"units": {"power": "m/s"}}, "can be in"),
        ({"curve": 2}, "holds one"),
        ({"diameter": -1}, "above 0"),
        ({"density": float("nan")}, "above 0"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(FileError, match=message):
        read(CSV, **options)


@pytest.mark.parametrize(
    ("value", "diameter", "unit"),
    [(1500, None, "kW"), (1.5e6, None, "W"), (1.5, 100, "MW"), (1500, 3, "W")],
)
def test_power_without_a_unit_is_noted(value, diameter, unit):
    turbine = read(f"ws,ct,power\n10,0.8,{value}", diameter=diameter)
    assert turbine.units["power"] == unit
    assert noted(turbine, f"states no unit. It was taken as {unit}")


def test_doubtful_power_is_noted():
    assert noted(read("ws,ct,power [kW]\n10,0.8,1.5", diameter=100), "look like MW")
    assert noted(read("ws,ct,Pwr_grid_kW\n10,0.8,1500"), "is the power, choose it")
    fraction = read("ws,ct,Power [-]\n10,0.8,0.5")
    assert fraction.power_kw is None
    assert noted(fraction, "fraction")


def test_facts_above_the_header_or_in_columns():
    above = read("# Rotor diameter: 126,5 m\n# air density = 1.1 kg/m3\n# hub diameter 3\n" + CSV)
    assert (above.diameter, above.density) == (126.5, 1.1)
    assert read("Rotor diameter,100,ft\n" + CSV).diameter == pytest.approx(30.48)
    beside = read("ws,ct,Diameter [ft],rho\n4,.8,100,1.1\n5,.7,,1.2")
    assert (beside.diameter, beside.density) == (pytest.approx(30.48), None)
    assert noted(beside, "no single density")


def test_gaps_keep_their_rows():
    turbine = read("ws,ct,power [kW]\n0,#DIV/0!,0\n4,,100\n5,0.8,\n")
    np.testing.assert_array_equal(turbine.ct, [np.nan, np.nan, 0.8])
    assert noted(turbine, '"ct" has no value in rows 2, 3')
    assert misalign(turbine, yaw_deg=9).status.tolist() == ["ok", "invalid_input", "ok"]


def test_steps_at_cut_in_and_cut_out_are_put_in_order():
    assert read("ws,ct\n25,0\n3,.8\n25,.1\n3,0").ct.tolist() == [0, 0.8, 0.1, 0]


@pytest.mark.parametrize(
    ("data", "labels"),
    [
        (b"mode,ws,ct\nA,4,.8\nB,4,.6\nA,5,.7\nB,5,.5", ("mode = A", "mode = B")),
        (b"ws,ct\n4,.8\n5,.7\n4,.6\n5,.5", ("rows 2 to 3", "rows 4 to 5")),
        (b"Loud\nws,ct\n4,.8\n5,.7\nQuiet\nws,ct\n4,.6\n5,.5", ("rows 3 to 4", "rows 7 to 8")),
        (
            workbook(A=[["ws", "ct"], [4, 0.8], [5, 0.7]], B=[["v", "Ct"], [4, 0.6], [5, 0.5]]),
            ("A", "B"),
        ),
    ],
    ids=["key", "restart", "titles", "sheets"],
)
def test_several_curves(data, labels):
    first = read_turbine(data)
    assert (first.curves, first.curve, first.ct.tolist()) == (labels, labels[0], [0.8, 0.7])
    assert noted(first, f'In use: "{labels[0]}"')
    for choice in (labels[1], 2, "2"):
        assert read_turbine(data, curve=choice).ct.tolist() == [0.6, 0.5]
    with pytest.raises(FileError, match="no single curve") as refusal:
        read_turbine(data, curve=3)
    assert refusal.value.curves == labels


def test_a_density_above_the_first_curve_is_not_given_to_the_second():
    text = "# density 1.1\nws,ct\n4,.8\n5,.7\n# density 1.2\n4,.6\n5,.5"
    assert [read(text, curve=n).density for n in (1, 2)] == [1.1, None]


def test_a_bad_sheet_still_offers_the_good_one():
    data = workbook(Bad=[["ws", "ct"], [4, 0.8], [5, "x"], [6, 0.7]], Good=ROWS)
    with pytest.raises(FileError, match="Row 3") as refusal:
        read_turbine(data)
    assert refusal.value.curves == ("Bad", "Good")
    assert curve(read_turbine(data, curve="Good")) == (SPEED, CT, POWER_KW)


def test_standard_air_is_the_default_curve():
    assert read(WTG).curves == ("1.0 kg/m³", "1.225 kg/m³, Mode 0")
    assert (read(WTG).density, read(WTG, curve="1.0").density) == (1.225, 1.0)
    assert read("rho,ws,ct\n1.1,4,.8\n1.1,5,.7\n1.225,4,.6\n1.225,5,.5").ct.tolist() == [0.6, 0.5]


def test_floris_facts():
    assert (read(FLORIS).density, read(FLORIS).ref_tilt_deg) == (1.2, 6)
    assert read(FLORIS.replace("Zürich", "007")).name == "007"
    pasted = "```yaml\n" + FLORIS.replace(": ", ":\u00a0") + "```\n"
    assert curve(read(pasted)) == (SPEED, CT, POWER_KW)


def test_old_floris_power_is_a_coefficient():
    turbine = read(
        "rotor_diameter: 100\ngenerator_efficiency: 0.9\nref_density_cp_ct: 1.2\n"
        "ref_tilt_cp_ct: 5\npower_thrust_table: {power: [0.5], thrust: [0.8], wind_speed: [10]}"
    )
    assert (turbine.ct[0], turbine.ref_tilt_deg, turbine.units["power"]) == (0.8, 5, "C_P")
    assert turbine.power_kw[0] == pytest.approx(0.9 * 0.5 * 0.6 * np.pi * 50**2)


def test_a_farm_offers_its_turbines():
    farm = (
        "base: &t {wind_speed: [4], thrust_coefficient: [0.8]}\nfarm:\n  turbine_type:\n"
        "  - {turbine_type: one, power_thrust_table: *t}\n"
        "  - {turbine_type: two, power_thrust_table: {<<: *t, thrust_coefficient: [0.6]}}\n"
    )
    second = read_turbine(farm.encode(), "farm.yaml", curve="two")
    assert (second.curves, second.ct.tolist()) == (("one", "two"), [0.6])


def test_windio_power_at_its_own_speeds_is_never_extrapolated():
    text = WINDIO.replace("power_wind_speeds: [4, 8.5, 12]", "power_wind_speeds: [5, 8, 9]")
    turbine = read(text)
    np.testing.assert_array_equal(turbine.power_kw, [np.nan, 1700, np.nan])
    assert turbine.power_curve[1].tolist() == POWER_KW
    assert read(text, columns=turbine.columns, units={"power": "kW"}).power_kw[1] == 1.7e6


ALIASES = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(30))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", "a0: &a0 [1]\n" + ALIASES, "expands to more than"),
        ("a.yaml", "a: &a [*a]", "refers to itself"),
        ("a.yaml", "a: " + "[" * 50 + "]" * 50, "nests more than"),
        ("a.yaml", "a: [" + "1," * 50_001 + "]", "50,000 rows"),
        ("a.yaml", "a:\n\tb: 1", "line 2: it has a tab"),
        ("a.yaml", FLORIS + "rotor_diameter: 90", 'Line 13 gives "rotor_diameter" a second'),
        ("a.yaml", FLORIS.replace("[4, 8.5, 12]", "[4, 8,5, 12]"), "has 4 values, but"),
        ("a.yaml", FLORIS.replace("100", "large"), '"rotor_diameter" is "large"'),
        ("a.yaml", "power_thrust_data_file: b.csv", 'no thrust coefficient.*"b.csv"'),
        ("a.yaml", "turbines: !include b.yaml", 'no thrust coefficient.*"b.yaml"'),
        ("a.yaml", "a: !!python/object/apply:print [x]", "no thrust coefficient"),
        ("a.wtg", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        ("a.wtg", WTG[:300], "not valid"),
        ("a.wtg", "<a/>", "no PerformanceTable"),
        ("a.wtg", WTG.replace("ThrustCoEfficient", "Noise"), "no thrust coefficient"),
        ("a.wtg", "<a>" + "<DataPoint/>" * 50_001 + "</a>", "50,000 rows"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_yaml_and_xml(name, text, message):
    with pytest.raises(FileError, match=message):
        read_turbine(text.encode(), name)


@pytest.mark.parametrize(
    ("name", "rows", "speed", "ct", "power_kw", "curves"),
    [
        ("NREL_Reference_5MW_126.csv", 50, 3, 1.132034888, 40.52, 0),
        ("IEA_Reference_15MW_240.csv", 59, 4, 0.808268424, 595.088475, 0),
        ("2023NREL_Bespoke_6MW_170.csv", 101, 25, 0.031, 6000, 0),
        ("floris_nrel_5MW.yaml", 54, 3, 1.132034888, 40.518011517569214, 0),
        ("floris_iea_15MW_multi_dim_Tp_Hs.csv", 54, 3, 0.80742173, 42.733312, 4),
        ("Vestas V112-3.0 MW.wtg", 45, 3, 0.901, 26, 14),
        ("IEA-22-280-RWT_tabular.csv", 23, 3, 0.779578, 490.077, 0),
        ("windio_IEA37_3.35MW_turbine.yaml", 6, 4, 0.888888889, 0, 0),
    ],
)
def test_published_files(data_dir, name, rows, speed, ct, power_kw, curves):
    turbine = read_turbine(data_dir / "turbines" / name)
    table = misalign(turbine, yaw_deg=20)
    assert (len(table), len(turbine.curves), set(table.status)) == (rows, curves, {"ok"})
    row = table.set_index("wind_speed").loc[speed]
    assert (row.ct_aligned, row.power_aligned_kw) == pytest.approx((ct, power_kw), nan_ok=True)


@pytest.mark.parametrize(
    ("name", "message"),
    [("DOE_GE_1.5MW_77.csv", "no thrust coefficient"), ("Cp_Ct_Cq.IEA15MW.txt", "surface")],
)
def test_published_files_without_a_thrust_curve(data_dir, name, message):
    with pytest.raises(FileError, match=message):
        read_turbine(data_dir / "turbines" / name)


@pytest.fixture
def archive():
    spec = find_spec("turbine_models")
    if spec is None:
        pytest.skip("the optional package turbine-models is not installed")
    return Path(spec.origin).parent


def test_every_file_of_the_archive_agrees_with_pandas(archive):
    with_ct = []
    for path in archive.glob("data/*/*.csv"):
        expected = pd.read_csv(path, dtype=str).astype(float).dropna(how="all")
        if "Ct [-]" in expected:
            with_ct.append(path.stem)
            columns = expected[["Wind Speed [m/s]", "Ct [-]", "Power [kW]"]]
            np.testing.assert_array_equal(curve(reference_turbine(path.stem)), columns.T)
        else:
            with pytest.raises(FileError, match="no thrust coefficient"):
                read_turbine(path)
    assert reference_turbines() == tuple(sorted(with_ct))
    for path in archive.glob("specs/*/*.yaml"):
        with pytest.raises(FileError, match=r"no thrust coefficient.*\.csv"):
            read_turbine(path)


def test_a_reference_turbine_has_its_facts(archive):
    turbine = reference_turbine("NREL_Reference_5MW_126")
    assert (turbine.diameter, turbine.above_rated) == (126, (11.4, 25))
    with pytest.raises(FileError, match="Choose from"):
        reference_turbine("../parser")


def test_without_the_archive(monkeypatch):
    monkeypatch.setattr("umm.turbines._library._files", dict)
    assert reference_turbines() == ()
    with pytest.raises(FileError, match="pip install turbine-models"):
        reference_turbine("any")
