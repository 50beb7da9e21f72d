"""The ways in which real files of each format vary."""

import json
import re

import numpy as np
import pytest

from tests.umm.tables.samples import CSV, CT, POWER_KW, ROWS, SPEED, curve, noted, workbook
from umm.tables import FileError
from umm.turbines import misalign, read_turbine, yearly_energy

CLEAN = (SPEED, CT, POWER_KW)
THIN_CT, THIN_KW = [0.81, 0.79, 0.5], [120.5, 1100.0, 1900.0]


def read(data, **options):
    return read_turbine(data.encode() if isinstance(data, str) else data, **options)


def lines(*columns, gap=","):
    return "".join(gap.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def rows(*columns):
    return list(map(list, zip(*columns, strict=True)))


BODY, SPACED = lines(*CLEAN), lines(*CLEAN, gap="   ")
PWR = (
    "#{0}V [m/s]{0}1{0}P [kW]{0}2{0}T [kN]{0}3{0}Ct [-]{0}4{0}Pitch Q [Nm]{0}5{0}Speed [rpm]{0}6"
    "{0}Tip x [m]{0}7{0}J_rot [kg*m^2]{0}8\n"
)
PWR_BODY = lines(SPEED, POWER_KW, [9] * 3, CT, *[["0.1E+01"] * 3] * 4, gap="  ")
POWERS, THRUSTS = "ws,Power [kW]\n" + lines(SPEED, POWER_KW), "ws,Ct\n" + lines(SPEED, CT)
LAYOUTS = {
    "pwr": PWR.format("   ") + PWR_BODY,
    "pwr with single spaces": PWR.format(" ") + PWR_BODY,
    "pwr with tabs": PWR.format(" ") + PWR_BODY.replace("  ", "\t"),
    "numbered without units": "# V [m/s] 1 Ct 2 P [kW] 3\n" + SPACED,
    "count before the names": "3 wind speed [m/s] ct [-] aero power [kw]\n" + SPACED,
    "wrf": "3\n90. 100. 0.13 2.0\n" + SPACED,
    "wrf with commas": "3\n90., 100., 0.13, 2.0\n" + BODY,
    "wrf with remarks": "# V100\n3 ! rows\n90 100 0.13 2  hub, diameter\n" + SPACED + "\n",
    "legend": "# Column 1: wind speed (m/s)\n# Column 2: Ct\n# Column 3: power (kW)\n" + BODY,
    "legend from 0": "// col 0 = ws\n// col 1 = ct\n// col 2 = power [kW]\n" + SPACED,
    "legend in words": "% first column is the wind speed\n% second column: thrust coefficient\n"
    "% third column - power in kW\n" + SPACED,
    "legend as a list": "! 1) ws\n! 2) ct\n! 3) power [kW]\n" + lines(*CLEAN, gap="\t"),
    "legend on one line": "# 1: ws, 2: ct, 3: power [kW]\n" + SPACED,
    "names with commas over spaces": "# columns: wind speed, ct, power [kW]\n" + SPACED,
    "names with spaces over commas": "# ws ct power [kW]\n# made on Monday\n" + BODY,
    "legend with remarks": "# 1: ws [m/s] from the mast\n# 2: ct, by BEM\n# 3: power [kW]\n"
    + SPACED,
    "legend without numbers": "# wind speed [m/s]\n# thrust coefficient\n# power [kW]\n" + SPACED,
    "legend below": SPACED + "# columns: ws, ct, power [kW]\n",
    "c comment": "/* U  Ct  P[kW] */\n" + SPACED,
    "openfoam list": "// U Ct P_kW\n(\n" + re.sub(".+", r"(\g<0>)", SPACED) + ");\n",
    "tecplot": 'TITLE = "a"\nVARIABLES = "ws" "ct" "power [kW]"\nZONE\n' + SPACED,
    "openfoam": "// U Ct P_kW\n" + SPACED,
    "side by side": "ws,ct,ws,power [kW]\n" + lines(SPEED, CT, SPEED, POWER_KW),
    "side by side, titled": "Power,,,Thrust,\nV [m/s],P [kW],,Wind speed,Ct\n"
    + lines(SPEED, POWER_KW, [""] * 3, SPEED, CT),
    "side by side, speeds last": "ct,ws,P [kW],ws\n" + lines(CT, SPEED, POWER_KW, SPEED),
    "side by side, other order": "ws,ct,ws,P [kW]\n"
    + lines(SPEED, CT, SPEED[::-1], POWER_KW[::-1]),
    "one under the other": f"Power curve\n{POWERS}\nThrust curve\n{THRUSTS}",
    "sheets": workbook(
        Noise=[["ws", "dB"], [4, 99]],
        P=[["ws", "Power [kW]"], *rows(SPEED, POWER_KW)],
        T=[["ws", "Ct"], *rows(SPEED, CT)],
    ),
    "json rows": json.dumps({"curve": [dict(zip(ROWS[0], r, strict=True)) for r in ROWS[1:]]}),
    "numbered before the names": "! 1) U [m/s]  2) CT [-]  3) P [kW]\n" + SPACED,
    "speeds named for their curves": "ws_power,P [kW],ws_ct,ct\n"
    + lines(SPEED[::-1], POWER_KW[::-1], SPEED, CT),
    "json with two curves": json.dumps(
        {"p": {"ws": SPEED[::-1], "power_kw": POWER_KW[::-1]}, "t": {"ws": SPEED, "ct": CT}}
    ),
    "json with two lists of speeds": json.dumps(
        {"ws": SPEED, "ct": CT, "power_wind_speeds": SPEED[::-1], "power_kw": POWER_KW[::-1]}
    ),
    "fast 7": "ws,RotCt,GenPwr [kW]\n" + BODY,
    "per unit": "Rated power: 2 MW\nws,ct,P [p.u.]\n" + lines(SPEED, CT, [0.07525, 0.7, 1]),
    "share without a unit": "Rated power: 2 MW\nws,ct,P\n" + lines(SPEED, CT, [0.07525, 0.7, 1]),
    "unit by the rating": "Rated power: 2 MW\nws,ct,P\n" + lines(SPEED, CT, [0.1505, 1.4, 2]),
    "fraction of rated": "Rated power: 2 MW\nws,ct,Power [%]\n"
    + lines(SPEED, CT, [7.525, 70, 100]),
}


@pytest.mark.parametrize("form", LAYOUTS)
def test_every_layout_gives_the_clean_curve(form):
    first = read(LAYOUTS[form])
    assert curve(first) == CLEAN
    if "power" in first.columns:
        assert curve(read(LAYOUTS[form], columns=first.columns, units=first.units)) == CLEAN


def test_json_with_a_comment_and_an_escaped_emoji():
    text = "// mine\n" + json.dumps({"name": "🌀", **dict(zip(ROWS[0], CLEAN, strict=True))})
    turbine = read_turbine(text.encode(), "a.json")
    assert (turbine.name, curve(turbine)) == ("🌀", CLEAN)


def test_a_remark_is_no_header():
    text = "% made by hand on a Monday\n" + lines(*CLEAN, gap=", ")
    assert curve(read(text, columns={"wind_speed": "1", "ct": "2", "power": "3"})) == CLEAN


def test_tables_side_by_side_may_differ_in_length():
    turbine = read("ws,P [kW],,ws,ct\n4,100,,4,.8\n6,300,,8,.7\n8,900,,,\n")
    assert curve(turbine) == ([4, 8], [0.8, 0.7], [100, 900])
    assert turbine.power_curve[1].tolist() == [100, 300, 900]


def openwind(**tables):
    def listed(name, values):
        return "".join(f'<{name}{i} value="{value}"/>' for i, value in enumerate(values))

    def table(name, columns):
        values = "".join(
            f"<Rho{rho:f}>{listed(f'v{i}-', column)}</Rho{rho:f}>"
            for i, (rho, column) in enumerate(columns.items())
        )
        return (
            f"<{name}><Velocities>{listed('Velocity', SPEED)}</Velocities><AirDensities>"
            f"{listed('Rho', columns)}</AirDensities><Values>{values}</Values></{name}>"
        )

    return f"<T>{''.join(table(*item) for item in tables.items())}</T>"


def iec(*modes, default="a"):
    return json.dumps(
        {"power_curves": {"default_operating_mode_label": default, "operating_modes": modes}},
        indent="\t",
    )


def mode(label, ct, kw, *axes):
    parameters = [{"label": name, "axis": i, "values": v} for i, (name, v) in enumerate(axes)]
    arrays = {"thrust_coefficient": np.array(ct).tolist(), "power": (np.array(kw) * 1e3).tolist()}
    return {"label": label, "parameters": parameters[::-1], **arrays}


BY_SPEED, BY_DENSITY = ("wind-speed", SPEED), ("air-density", [1.1, 1.225])
CT_MATRIX, KW_MATRIX = lines(SPEED, THIN_CT, CT), lines(SPEED, THIN_KW, POWER_KW)
BOTH = lines(SPEED, THIN_KW, POWER_KW, THIN_CT, CT)
DENSITIES = {
    "named": "ws,P 1.1 [kW],P 1.225 [kW],Ct (1.1),Ct (1.225)\n" + BOTH,
    "named with rho": "ws,power_kw rho=1.1,power_kw rho=1.225,Ct@1.1kg/m3,Ct@1.225kg/m3\n" + BOTH,
    "named in grams": "ws,P_1100,P_1225,ct_1100,ct_1225\n" + BOTH,
    "named with p for the point": "ws,power_kw_1p10,power_kw_1p225,ct_1p10,ct_1p225\n" + BOTH,
    "densities over the names": "Air density,1.1,1.225,1.1,1.225\nws,P [kW],P [kW],Ct,Ct\n" + BOTH,
    "densities over pairs": ",rho=1.10,,rho=1.225,\nws,ct,P [kW],ct,P [kW]\n"
    + lines(SPEED, THIN_CT, THIN_KW, CT, POWER_KW),
    "sheets named in grams": workbook(
        rho_1100=[ROWS[0], *rows(SPEED, THIN_CT, THIN_KW)], rho_1225=ROWS
    ),
    "two rows of names": ",Power [kW],,Ct,\nws,1.1,1.225,1.1,1.225\n" + BOTH,
    "matrices side by side": "Power [kW],,,,Thrust coefficient,,\nws,1.1,1.225,,ws,1.1,1.225\n"
    + lines(SPEED, THIN_KW, POWER_KW, [""] * 3, SPEED, THIN_CT, CT),
    "matrices stacked": f"Power [kW]\nws,1.1,1.225\n{KW_MATRIX}\nCt\nws,1.1,1.225\n{CT_MATRIX}",
    "decimal commas": f"Leistung\nv,1.1,1.225\n{KW_MATRIX}Ct\nv,1.1,1.225\n{CT_MATRIX}".translate(
        str.maketrans(",.", ";,")
    ),
    "matrices on sheets": workbook(
        Power=[
            ["Wind speed [m/s]", "Air density"],
            [None, 1.1, 1.225],
            *rows(SPEED, THIN_KW, POWER_KW),
        ],
        Ct=[["ws", "1.225 kg/m3", "1.1 kg/m3"], *rows(SPEED, CT, THIN_CT)],
    ),
    "titled blocks": f"Air density 1.1\nws,ct,P [kW]\n{lines(SPEED, THIN_CT, THIN_KW)}"
    f"Air density 1.225\nws,ct,P [kW]\n{BODY}",
    "quoted": '"Power by density"\n'
    + re.sub("[^,\n]+", r'"\g<0>"', f"ws,11e-1,1.225\n{KW_MATRIX}Ct\nws,1.1,1.225\n{CT_MATRIX}"),
    "titles side by side": "Air density 1.1,,,Air density 1.225,,\nws,ct,P [kW],ws,ct,P [kW]\n"
    + lines(SPEED, THIN_CT, THIN_KW, *CLEAN),
    "a column": "rho,ws,ct,P [kW]\n"
    + lines([1.1] * 3, SPEED, THIN_CT, THIN_KW)
    + lines([1.225] * 3, *CLEAN),
    "a sheet each": workbook(
        A=[["Air density", 1.1], ROWS[0], *rows(SPEED, THIN_CT, THIN_KW)],
        B=[["Air density", 1.225], *ROWS],
    ),
    "sheets named so": workbook(
        **{"rho=1.1": [ROWS[0], *rows(SPEED, THIN_CT, THIN_KW)], "rho=1.225": ROWS}
    ),
    "openwind": openwind(
        Power_Table0={1.1: THIN_KW, 1.225: POWER_KW}, Thrust_Table={1.225: CT, 1.1: THIN_CT}
    ),
    "iec": iec(mode("a", [THIN_CT, CT], [THIN_KW, POWER_KW], BY_DENSITY, BY_SPEED)),
    "iec, speed first": iec(
        mode("a", rows(THIN_CT, CT), rows(THIN_KW, POWER_KW), BY_SPEED, BY_DENSITY)
    ),
}


@pytest.mark.parametrize("form", DENSITIES)
def test_the_files_own_table_for_a_density_is_used(form):
    data = DENSITIES[form]
    assert (curve(read(data)), read(data).density, len(read(data).curves)) == (CLEAN, 1.225, 2)
    thin = read(data, density=1.1)
    assert curve(thin) == (SPEED, THIN_CT, THIN_KW)
    assert noted(thin, "own table for 1.1 kg/m³")
    assert curve(read(data, curve=thin.curve)) == curve(thin)
    assert noted(read(data, density=1.05), "corrected from the file's 1.1 kg/m³ to 1.05")


def test_one_thrust_curve_serves_every_density():
    for data in (
        openwind(Power_Table0={1.1: THIN_KW, 1.225: POWER_KW}, Thrust_Table={1.225: CT}),
        "ws,P 1.1 [kW],P 1.225 [kW],Ct\n" + lines(SPEED, THIN_KW, POWER_KW, CT),
        "ws,Ct,1.1,1.225\n" + lines(SPEED, CT, THIN_KW, POWER_KW),
    ):
        assert curve(read(data, density=1.1)) == (SPEED, CT, THIN_KW)


def test_iec_modes_and_further_parameters():
    shear = ("shear", [{"min": 0, "max": 0.2}, {"min": 0.2, "max": 0.4}])
    loud = mode("loud", [THIN_CT] * 2, [THIN_KW] * 2, BY_DENSITY, BY_SPEED)
    ct, kw = [[THIN_CT, CT], [CT, THIN_CT]], [[THIN_KW, POWER_KW]] * 2
    text = iec(loud, mode("quiet", ct, kw, shear, BY_DENSITY, BY_SPEED), default="quiet")
    assert (read(text).curve, curve(read(text))) == ("quiet, shear 0 to 0.2, 1.225 kg/m³", CLEAN)
    assert read(text, curve="0.2 to 0.4", density=1.1).ct.tolist() == CT
    assert read(text, curve="loud").curve == "loud, 1.225 kg/m³"
    with pytest.raises(FileError, match="not the array of 2 × 3"):
        read(iec(mode("a", CT, POWER_KW, BY_DENSITY, BY_SPEED)))


@pytest.mark.parametrize(
    ("name", "facts", "curves"),
    [("ReplTurb.owtg", (150, 5, 1.225), 0), ("iec_generic-274-20.json", (274, 5, 1.225), 24)],
)
def test_published_files(data_dir, name, facts, curves):
    turbine = read_turbine(data_dir / "turbines" / name)
    assert (turbine.diameter, turbine.ref_tilt_deg, turbine.density) == facts
    assert (len(turbine.curves), set(misalign(turbine, yaw_deg=20).status)) == (curves, {"ok"})
    assert turbine.power_kw.max() == (20_000 if curves else 6000)
    assert 3 < yearly_energy(turbine, yaw_deg=20).loss_percent < 6


@pytest.mark.parametrize(
    "data",
    [
        "# Rotor radius = 50 m\n# shaft tilt: 5 deg\n# rated wind speed 11 m/s\n" + CSV,
        "Rotor diameter,m,100\nTilt angle,deg,5\nRated speed,rpm,12\nRated speed,m/s,11\n" + CSV,
        workbook(
            Overview=[
                ["Hub diameter [m]", 3],
                ["Rotor diameter [m]", 100],
                ["Shaft tilt angle [deg]", 5],
                ["Rated wind speed [m/s]", 11],
            ],
            Materials=[["Density", 7800], ["Tower base diameter", 6]],
            Curve=ROWS,
        ),
        workbook(Info=[["Rotor diameter", "Tilt", "Rated wind speed"], [100, 5, 11]], Curve=ROWS),
        workbook(
            Curve=[
                ROWS[0],
                [*ROWS[1], None, "Rotor diameter", 100],
                [*ROWS[2], None, "Tilt", 5],
                [*ROWS[3], None, "Rated wind speed", 11],
            ]
        ),
        json.dumps(
            {"rotor_diameter": 100, "tilt": 5, "rated_wind_speed": 11}
            | {"table": dict(zip(ROWS[0], CLEAN, strict=True))}
        ),
        CSV + "\nRotor diameter,100,m\nTilt,5,deg\nRated wind speed,11,m/s\n",
        "# rated speed 11\nws,ct,P [kW],Rotor radius [m],Tilt\n" + lines(*CLEAN, [50] * 3, [5] * 3),
    ],
    ids=["comments", "rows above", "overview", "across", "beside", "json", "below", "columns"],
)
def test_facts_are_taken_wherever_they_stand(data):
    turbine = read(data)
    facts = turbine.diameter, turbine.ref_tilt_deg, turbine.rated_speed, turbine.density
    assert (facts, curve(turbine)) == ((100, 5, 11, None), CLEAN)
    assert read(data, ref_tilt_deg=0, rated_speed=9).ref_tilt_deg == 0


def test_what_is_left_unused_is_named():
    turbine = read(workbook(Noise=[["x"], [1]], Curve=[["ws", "ct", "PtfmTilt"], [4, 0.8, 3]]))
    assert noted(turbine, 'Sheets not used: "Noise"')
    assert noted(turbine, 'Columns not used: "PtfmTilt"')
    assert noted(read("ws,ct,tilt\n4,.8,5\n5,.8,6"), "no single tilt")
    assert noted(read("Rated power: 2,000 kW\nws,ct\n4,.8"), "2000 kW is not used")


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        ("Thrust [kN]", 1),
        ("T (N)", 1e3),
        ("Rotor thrust [MN]", 1e-3),
        ("thrust", 1e3),
        ("thrust", 1),
    ],
)
def test_thrust_as_a_force(name, scale):
    force = np.array(CT) * 0.5e-3 * 1.1 * np.pi * 2500 * np.square(SPEED) * scale
    turbine = read(f"# air density 1.1\nws,{name}\n" + lines(SPEED, force), diameter=100)
    assert turbine.ct.tolist() == pytest.approx(CT)


WIND = [3, 5, 7, 9, 11, 13, 16, 20, 25]
CP = np.array([0.14, 0.42, 0.44, 0.44, 0.37, 0.22, 0.12, 0.06, 0.03])


@pytest.mark.parametrize(
    ("values", "unit"),
    [
        (CP, "C_P"),
        (CP[:5], "C_P"),
        (100 * CP, "C_P"),
        ([0.01, 0.05, 0.14, 0.3, 0.5, 0.5, 0.5, 0.5, 0.5], "MW"),
        ([0.01, 0.05, 0.14, 0.3, 0.5, 0.55, 0.3, 0.1, 0.1], "MW"),
    ],
    ids=["whole", "below rated", "percent", "small plateau", "small and furling"],
)
def test_cp_is_told_from_power_by_its_shape(values, unit):
    size = len(values)
    turbine = read("ws,ct,power\n" + lines(WIND[:size], [0.8] * size, values), diameter=44)
    assert turbine.units["power"] == unit
    assert turbine.power_kw[2] == pytest.approx(140, rel=0.01)


def test_a_time_series_without_its_clock_or_in_a_ramp_is_noted():
    gusts = 8 + np.random.default_rng(1).normal(size=30).round(4)
    assert noted(read("ws,ct\n" + lines(gusts, [0.8] * 30)), "as in a time series")
    assert noted(read("t [s],ws,ct\n" + lines(range(9), WIND, [0.8] * 9)), "ramps from 3 to 25")
    stamps = [f"2024-01-01 00:{minute:02}" for minute in range(30)]
    with pytest.raises(FileError, match="time series"):
        read("Timestamp,ws,ct\n" + lines(stamps, gusts, [0.8] * 30))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "site: !include s.yaml\nlayouts: {}\nturbines: !include t.yaml",
            '"t.yaml": load that file.$',
        ),
        (
            "wind_farm:\n  turbine_types:\n    0: !include a.yaml\n    1: !include b.yaml",
            '"a.*"b.y',
        ),
        ("farm:\n  turbine_type: [one, one, two]", 'only names the turbines "one", "two"'),
        ("components: {blade: {a: 1}, hub: {b: 2}}", "rotor's blades"),
    ],
)
def test_a_file_that_only_points_to_a_turbine(text, message):
    with pytest.raises(FileError, match=message):
        read_turbine(text.encode(), "a.yaml")
