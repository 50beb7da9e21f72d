import numpy as np
import pytest

import umm
from tests.umm.tables.samples import noted, workbook
from umm.measurements import (
    Measurements,
    a_priori,
    as_grid,
    compare,
    implied_dp,
    predict,
    read_measurements,
)
from umm.tables import FileError, to_csv

TRUTH = umm.solve(ct_prime=np.array([1, 2, 6, 11]), yaw_deg=np.array([0, 30, -20, 0]), tilt_deg=4)


def read(text, **options):
    return read_measurements(text.encode(), **options)


def simulated(*names):
    values = {name: getattr(TRUTH, name) for name in (*names, "yaw_deg", "tilt_deg")}
    return Measurements(name="m", thrust_input=names[0], values=values)


@pytest.mark.parametrize(
    ("name", "quantity", "value"),
    [
        ("C_T′", "ct_prime", 0.5),
        ("$C_T^\\prime$", "ct_prime", 0.5),
        ("ctp", "ct_prime", 0.5),
        ("Thrust coefficient CT'", "ct_prime", 0.5),
        ("Axial induction factor", "an", 0.5),
        ("Yaw angle γ (deg)", "yaw_deg", 0.5),
        ("yaw_deg [-]", "yaw_deg", 0.5),
        ("gamma [rad]", "yaw_deg", np.degrees(0.5)),
        ("u_4/u_inf", "u4", 0.5),
        ("x0/D", "x0", 0.5),
        ("x0 [R]", "x0", 0.25),
        ("(p4-p1)/(rho u^2)", "dp", 0.5),
        ("(p1-p4)/(rho u^2)", "dp", -0.5),
        ("pressure deficit", "dp", -0.5),
        ("-dp", "dp", -0.5),
    ],
)
def test_usual_names(name, quantity, value):
    data = read(f"ct,cp,{name}\n0.8,0.4,0.5")
    assert data.columns[quantity] == name
    assert data.values[quantity].tolist() == pytest.approx([value])


@pytest.mark.parametrize(
    "name", ["1-u4", "1 - a", "|v4|", "2*a", "u4^2", "a/2", "-v4", "a'", "ctp+"]
)
def test_a_computed_column_is_not_the_quantity_inside_it(name):
    assert set(read(f"ct,cp,{name}\n0.8,0.4,0.5").columns) == {"ct", "cp"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cp,yaw\n.5,0", "no thrust input"),
        ("ct,yaw\n.8,0", "no measured quantity"),
        ("ct,cp,yaw_cmd\n.8,.5,20", "may or may not be the yaw"),
        ("ct,cp,γ_set\n.8,.5,20", "may or may not be the yaw"),
        ("ct,u4\n.8,5.2", "has dimensions"),
        ("ct,u4 [m/s]\n.8,0.2", "Divide it by u∞"),
        ("ct,dp [Pa]\n.8,-2", "Divide it by ρu∞²"),
    ],
)
def test_refusals_offer_the_columns(text, message):
    with pytest.raises(FileError, match=message) as refusal:
        read(text)
    assert refusal.value.columns == tuple(text.split("\n")[0].split(","))


def test_corrections():
    text = "ctp,ct,pressure,angle\n2,0.9,0.02,20"
    assert noted(read(text), "above ambient")
    assert noted(read(text), "No column gives the yaw")
    data = read(text, thrust_input="ct", columns={"yaw_deg": "angle"}, units={"dp": "p1-p4"})
    assert (data.thrust_input, data.measured, data.notes) == ("ct", ("ct_prime", "dp"), ())
    assert (data.values["dp"][0], data.values["yaw_deg"][0]) == (-0.02, 20)
    with pytest.raises(FileError, match=r"no thrust input \(an\)"):
        read(text, thrust_input="an")


def test_a_sheet_can_be_chosen():
    book = workbook(A=[["ct", "cp"], [0.8, 0.5]], B=[["an", "cp"], [0.3, 0.6]])
    assert read_measurements(book, sheet="B").thrust_input == "an"


def test_our_own_output_reads_back_without_error():
    frame = umm.solve(ct_prime=[0, 2, 9], yaw_deg=[0, 30, 10]).to_frame()
    errors = compare(read(to_csv(frame)), models=["unified"])
    assert set(errors.model) == {"unified", "a-priori", "implied-by-energy"}
    assert (errors.max_abs_error < 1e-9).all()


def test_errors_and_counts():
    # Classical theory gives a = 0.1 at C_T = 0.36 and 0.2 at 0.64, and nothing at 1.2 or 1.3.
    data = read("ct,a,x0\n0.36,0.13,5\n0.64,0.16,5\n1.2,0.6,2\n1.3,,2\n,0.3,2")
    an, x0 = compare(data, models="classical").itertuples(index=False)
    assert an[:4] == ("classical", "an", 2, 1)
    assert an[4:] == pytest.approx((0.035, np.sqrt(0.00125), 0.04, 0.005))
    assert (x0.points, np.isnan(x0.mean_abs_error)) == (0, True)
    assert compare(data).model.unique().tolist() == list(umm.MODELS)
    assert predict(data, beta=0.2).an[2] == umm.solve(ct=1.2, beta=0.2).an
    with pytest.raises(ValueError, match="β"):
        compare(data, beta=5)


@pytest.mark.parametrize("names", [("ct_prime",), ("an",), ("ct", "an"), ("ct", "ct_prime")])
def test_a_priori_finds_the_measured_branch(names):
    np.testing.assert_allclose(a_priori(simulated(*names, "dp")).cp, TRUTH.cp, atol=1e-9)


@pytest.mark.parametrize("names", [("ct", "u4"), ("ct", "u4", "v4", "w4"), ("an", "cp", "u4")])
def test_implied_pressure(names):
    np.testing.assert_allclose(implied_dp(simulated(*names)), TRUTH.dp, atol=1e-9)


def test_a_priori_results_need_their_measurements():
    assert a_priori(simulated("ct", "cp")) is None
    assert implied_dp(simulated("ct_prime", "u4")) is None


@pytest.mark.parametrize(
    "names",
    [
        ("ct_prime", "ct"),
        ("ct_prime", "an"),
        ("ct_prime", "cp"),
        ("ct", "an"),
        ("ct", "cp"),
        ("an", "cp"),
    ],
)
def test_two_quantities_fix_the_other_two(names):
    frame = simulated(*names).to_frame()
    for name in ("ct_prime", "ct", "an", "cp"):
        np.testing.assert_allclose(frame[name], getattr(TRUTH, name), atol=1e-9)


def test_matching_needs_both_angles():
    data = simulated("ct", "cp")
    assert data.matching(yaw_deg=0.3, tilt_deg=4).tolist() == [True, False, False, True]
    assert not data.matching(yaw_deg=0).any()
    assert not data.matching(yaw_deg=20, tilt_deg=4).any()


def test_a_grid_in_any_order_with_a_hole():
    grid = as_grid(read("ctp,yaw,cp\n2,10,.4\n1,0,.1\n2.0000000001,0,.2\n3,0,.25\n1,10,.3"))
    assert (grid.yaw_deg.tolist(), grid.ct_prime.tolist()) == ([0, 10], [1, 2, 3])
    np.testing.assert_array_equal(grid.values["cp"], [[0.1, 0.2, 0.25], [0.3, 0.4, np.nan]])


@pytest.mark.parametrize(
    "text",
    [
        "ctp,yaw,cp\n1,0,.1\n2,0,.2",
        "ctp,yaw,cp\n1,0,.1\n2,10,.2\n3,20,.3",
        "ctp,yaw,cp\n1,0,.1\n2,0,.2\n1,10,.3\n1,10,.4",
        "ctp,yaw,tilt,cp\n1,0,0,.1\n2,0,0,.2\n1,10,5,.3\n2,10,5,.4",
        "ct,yaw,cp\n.1,0,.1\n.2,0,.2\n.1,10,.3\n.2,10,.4",
    ],
)
def test_no_grid(text):
    assert as_grid(read(text)) is None
