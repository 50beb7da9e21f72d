"""The farm model against its reference, its formulas as printed, and its symmetries."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special

import umm
from umm import farms

FARM = {
    "x": np.array([0, 0, 5, 11, 19.5]),
    "y": np.array([0, 1.1, 0.4, -0.3, 0.6]),
    "ct_prime": np.array([2.5, 1.2, 3, 1.8, 2]),
    "yaw_deg": np.array([25, -10, -15, 5, 0]),
    "tilt_deg": np.array([5, 0, -8, 0, 3]),
    "spreading": np.array([0.07, 0.04, 0.1, 0.07, 0.0]),
}


def test_the_reference_farms(data_dir):
    cases = pd.read_csv(data_dir / "reference" / "farms.csv").groupby("case")
    assert len(cases) == 20
    for _, case in cases:
        s = farms.solve(**case[["x", "y", "ct_prime", "yaw_deg"]])
        assert_allclose([s.inflow, s.cp], [case.inflow, case.cp], rtol=0, atol=1e-4)


@pytest.mark.parametrize(("distance", "k"), [(0.4, 0.07), (6, 0.07), (40, 0.02), (15, 0.5)])
def test_a_wake_is_the_published_formula(distance, k):
    def d(x):
        return 1 + k * np.log(1 + np.exp(2 * (x - 1)))

    def g(x):
        return 0.5 * (1 + special.erf(np.sqrt(2) * x)) / d(x) ** 2

    point = {"ct_prime": 2.5, "yaw_deg": 25, "tilt_deg": 10}
    rotor, moved = umm.solve(**point), integrate.quad(g, 0, distance)[0]
    rho2 = (-0.2 - rotor.v4 * moved) ** 2 + (0.1 - rotor.w4 * moved) ** 2
    deficit = (1 - rotor.u4) * g(distance) / 0.5 * np.exp(-rho2 / (0.125 * d(distance) ** 2))
    speed = farms.solve(x=0, y=0, spreading=k, **point).speed(x=distance, y=-0.2, z=0.1)
    assert speed == pytest.approx(1 - deficit, abs=1e-6)


def test_the_inflow_is_the_mean_speed_over_the_disk():
    s = farms.solve(**FARM)
    nodes, weights = np.polynomial.legendre.leggauss(16)
    radius, angle = 0.5 * np.sqrt((nodes[:, None] + 1) / 2), np.arange(32) * np.pi / 16
    for x, y, inflow in zip(s.x, s.y, s.inflow, strict=True):
        speed = s.speed(x=x, y=y + radius * np.cos(angle), z=radius * np.sin(angle))
        assert speed.mean(-1) @ weights / 2 == pytest.approx(inflow, abs=1e-9)
    assert_array_equal(s.cp, s.rotor.cp * s.inflow**3)


def test_mirror_and_order_change_nothing_even_abreast():
    s = farms.solve(**FARM)
    assert s.inflow[:2].tolist() == [1, 1]
    mirrored = farms.solve(**FARM | {"y": -FARM["y"], "yaw_deg": -FARM["yaw_deg"]})
    assert_allclose(mirrored.cp, s.cp, rtol=1e-14)
    order = [3, 1, 4, 0, 2]
    shuffled = farms.solve(**{name: values[order] for name, values in FARM.items()})
    assert_array_equal(shuffled.cp, s.cp[order])
    assert shuffled.gain == s.gain


@pytest.mark.parametrize("direction", [0, 180, 33.3, -90, 725])
def test_the_direction_is_where_the_wind_comes_from(direction):
    downwind = -np.exp(1j * np.radians(90 - direction))
    places, probe = (FARM["x"] + 1j * FARM["y"]) * downwind + 4e4, (7 + 0.3j) * downwind + 4e4
    turned = farms.solve(
        **FARM | {"x": places.real, "y": places.imag}, wind_direction_deg=direction
    )
    s = farms.solve(**FARM)
    assert_allclose(turned.cp, s.cp, atol=1e-9)
    assert turned.speed(x=probe.real, y=probe.imag) == pytest.approx(s.speed(x=7, y=0.3))


def test_a_batch_equals_its_single_farms():
    yaws, directions = np.array([1, 0, -0.5])[:, None, None] * FARM["yaw_deg"], [270, 92]
    batch = farms.solve(**FARM | {"yaw_deg": yaws}, wind_direction_deg=directions)
    speeds, kept = batch.speed(x=[4, 9], y=0), batch.direction_gain(offset_deg=[0, 1], error_deg=1)
    assert batch.cp.shape == (3, 2, 5)
    assert len(batch.to_frame()) == 30
    for i, j in np.ndindex(3, 2):
        one = farms.solve(**FARM | {"yaw_deg": yaws[i, 0]}, wind_direction_deg=directions[j])
        assert_allclose(batch.cp[i, j], one.cp, rtol=1e-12)
        assert batch.gain[i, j] == pytest.approx(one.gain)
        assert_allclose(speeds[i, j], one.speed(x=[4, 9], y=0))
        assert_allclose(kept[i, j], one.direction_gain(offset_deg=[0, 1], error_deg=1))
    assert farms.solve(x=np.empty((0, 2)), y=0).gain.shape == (0,)


def test_without_set_points_there_is_no_control():
    s = farms.solve(x=[0, 6], y=0, tilt_deg=5)
    assert s.cp[0] == pytest.approx(umm.max_power(tilt_deg=5).cp)
    assert s.gain == s.cosine_gain == 0


def test_the_cosine_rule_changes_only_the_yawed_turbines_power():
    s = farms.solve(x=[0, 8], y=[0, 0.5], ct_prime=2, yaw_deg=[30, 0])
    promised = umm.solve(ct_prime=2).cp * 0.75**1.5 + s.cp[1]
    assert s.cosine_gain == pytest.approx(promised / s.baseline.total_cp - 1)


def test_an_error_in_the_direction_averages_the_power():
    pair = {"x": [0, 8], "y": [0, 0.5], "yaw_deg": [20, 0]}
    s = farms.solve(**pair)
    errors = np.linspace(-18, 18, 721)
    winds = farms.solve(**pair, wind_direction_deg=271.3 + errors)
    weights = np.exp(-0.5 * (errors / 3) ** 2)
    expected = (winds.total_cp @ weights) / (winds.baseline.total_cp @ weights) - 1
    assert s.direction_gain(offset_deg=1.3, error_deg=3) == pytest.approx(expected, abs=1e-6)
    assert_allclose(s.direction_gain(offset_deg=1.3 + errors), winds.gain, atol=1e-12)


def test_the_picture_has_the_rotors_own_flow_near_it_and_the_far_wake_beyond():
    s = farms.solve(x=0, y=0, ct_prime=3, yaw_deg=20)
    flow = umm.flow_field(umm.solve(ct_prime=3, yaw_deg=20))
    near, x = [-0.8, 0.3, 0.9], np.linspace(-3, 6, 901)
    assert_allclose(
        s.speed(x=near, y=flow.profile(near).y, near_wake=True), flow.profile(near).u, atol=0.01
    )
    drawn, far = s.speed(x=x, y=0, near_wake=True), s.speed(x=x, y=0)
    assert far.min() < 0 < drawn.min()
    assert_array_equal(drawn[x >= 3], far[x >= 3])
    assert abs(np.diff(drawn)).max() < 0.02


@pytest.mark.parametrize(
    ("change", "statuses", "reason"),
    [
        ({"model": "madsen"}, ["no_solution"] * 3, "predicts no wake"),
        ({"x": [0, 6, 6.5]}, ["ok", "out_of_range", "out_of_range"], "overlaps"),
        ({"ct_prime": [2, -9, 2]}, ["ok", "out_of_range", "no_solution"], "C_T′ must be"),
        ({"yaw_deg": [0, np.inf, 0]}, ["ok", "invalid_input", "no_solution"], "The yaw is missing"),
        ({"y": [0, np.inf, 0]}, ["invalid_input"] * 3, "position"),
        ({"y": [0, 1e300, 0]}, ["invalid_input"] * 3, "position"),
        ({"wind_direction_deg": np.inf}, ["invalid_input"] * 3, "direction"),
        ({"spreading": [0.1, -1, 0.1]}, ["ok", "out_of_range", "no_solution"], "spreading"),
        (
            {"model": "classical", "ct_prime": 100, "spreading": 0},
            ["ok", "no_solution", "no_solution"],
            "more than the wind",
        ),
    ],
)
def test_a_turbine_without_an_answer_says_why(change, statuses, reason):
    s = farms.solve(**{"x": [0, 6, 12], "y": 0} | change)
    assert s.status.tolist() == statuses
    assert reason in s.reason[1]
    assert any(reason in note for note in farms.caveats(s))
    assert_array_equal(np.isnan(s.cp), ~s.ok)
    derived = [s.gain, s.cosine_gain, s.direction_gain(), s.speed(x=13, y=0, near_wake=True)]
    assert np.isnan(derived).all()


def test_caveats():
    def notes(**change):
        return " ".join(farms.caveats(farms.solve(**{"x": [0, 3], "y": 0} | change)))

    assert notes() == notes(x=[0, 2], y=[0, 2]) == notes(x=[0, 2], wind_direction_deg=0) == ""
    assert notes(x=[0, 2], wind_direction_deg=90).startswith("Turbine 1: Less than 3 D behind")
    assert notes(ct_prime=[2, 20]).startswith("Turbine 2: Above a_n = 0.7")
    assert "implied" in notes(model="buhl")
    assert "cannot steer" in notes(model="classical")


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"x": ["0", "6"]}, TypeError, "x must hold real numbers"),
        ({"y": [0, 1, 2]}, ValueError, r"x \(2,\), y \(3,\)"),
        ({"x": []}, ValueError, "at least one turbine"),
        ({"x": 0, "yaw_deg": [0, 10]}, ValueError, "place one turbine"),
        ({"wind_direction_deg": [[270, 280]]}, ValueError, "one wind direction"),
        ({"model": "unifed"}, ValueError, "unified"),
    ],
)
def test_a_malformed_call_raises(change, error, message):
    with pytest.raises(error, match=message):
        farms.solve(**{"x": [0, 6], "y": 0} | change)
