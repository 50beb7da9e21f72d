import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

import umm
from umm.turbines import Turbine, idealised_turbine, misalign, yearly_energy

TURBINE = Turbine(
    name="t",
    wind_speed=[0, 2, 3, 8, 12, 25, 26],
    ct=[0.9, 0, 1.132, 0.8, 0.5, 0.05, 0],
    power_kw=[-5, -4, 40, 1400, 3000, 3000, 0],
    diameter=100,
)


@pytest.mark.parametrize("model", umm.MODELS)
def test_a_row_is_the_single_solve_at_the_same_ct_prime(model):
    row = misalign(TURBINE, yaw_deg=20, tilt_deg=3, beta=0.12, model=model).iloc[3]
    aligned = umm.solve(ct=0.8, beta=0.12, model=model)
    turned = umm.solve(ct_prime=aligned.ct_prime, yaw_deg=20, tilt_deg=3, beta=0.12, model=model)
    assert (row.ct_prime, row.an, row.ct) == pytest.approx((aligned.ct_prime, turned.an, turned.ct))
    assert row.power_kw == pytest.approx(1400 * turned.cp / aligned.cp)
    assert row.thrust_kn == pytest.approx(0.5 * 1.225 * math.pi * 50**2 * 64 * turned.ct / 1000)


@pytest.mark.parametrize("model", umm.MODELS)
def test_rest_and_zero_thrust_keep_the_files_power(model):
    rows = misalign(TURBINE, yaw_deg=30, model=model).iloc[[0, 1, 6]]
    assert rows.power_kw.tolist() == [-5, -4, 0]
    assert rows.ct.tolist() == rows.thrust_kn.tolist() == [0, 0, 0]
    assert set(rows.status) == {"ok"}


def test_classical_theory_is_the_cosine_cube_and_has_no_answer_above_one():
    rows = misalign(TURBINE, yaw_deg=30, model="classical")
    assert rows.power_ratio[3] == pytest.approx(0.75**1.5)
    assert rows.status[2] == "no_solution"
    assert np.isnan(rows.power_kw[2])
    assert misalign(TURBINE).ct[2] == pytest.approx(1.132)


def test_the_reference_tilt_is_not_counted_twice():
    tilted = replace(TURBINE, ref_tilt_deg=6)
    for tilt in (None, 6, -6):
        assert misalign(tilted, tilt_deg=tilt).power_ratio.tolist() == pytest.approx([1] * 7)
    assert misalign(tilted, tilt_deg=0).power_ratio[3] > 1


def test_a_bad_angle_fails_every_row():
    rows = misalign(TURBINE, yaw_deg=95)
    assert set(rows.status) == {"out_of_range"}
    assert rows.power_kw.isna().all()


def test_above_rated():
    assert TURBINE.above_rated == (12, 25)
    assert misalign(TURBINE).above_rated.tolist() == [False] * 5 + [True, False]
    assert replace(TURBINE, rated_speed=11).above_rated == (11, 25)
    assert replace(TURBINE, power_kw=None).above_rated == (12, 25)  # 0.5 · 12² is the most thrust
    assert Turbine(name="t", wind_speed=[4, 8], ct=[0.8, 0.8], power_kw=[1, 8]).above_rated is None


def by_quadrature(power, low, high, mean=8.0, shape=2.0, kinks=None):
    wind = stats.weibull_min(shape, scale=mean / math.gamma(1 + 1 / shape))
    return 8.76 * integrate.quad(lambda u: power(u) * wind.pdf(u), low, high, points=kinks)[0]


def test_energy_agrees_with_quadrature():
    speed, held = TURBINE.wind_speed, misalign(TURBINE, yaw_deg=20).power_kw
    energy = yearly_energy(TURBINE, yaw_deg=20, mean_speed=7, weibull_shape=2.5, controller="hold")
    before, after = (
        by_quadrature(lambda u, p=p: np.interp(u, speed, p), 0, 26, 7, 2.5, speed)
        for p in (TURBINE.power_kw, held)
    )
    assert (energy.aligned_mwh, energy.misaligned_mwh) == pytest.approx((before, after), rel=1e-5)
    assert energy.loss_percent == pytest.approx(100 * (1 - after / before), rel=1e-4)


def test_repitching_is_a_cubic_that_meets_the_plateau_later():
    speed = np.linspace(3, 25, 2201)
    share = np.minimum(1, speed / 10) ** 3
    turbine = Turbine(
        name="t", wind_speed=speed, ct=0.8 * share / (speed / 10) ** 3, power_kw=1000 * share
    )
    ratio = math.cos(math.radians(25)) ** 3
    kink = 10 / ratio ** (1 / 3)
    expected = by_quadrature(lambda u: min(1000, ratio * u**3), 3, 25, kinks=[kink])
    energy = yearly_energy(turbine, yaw_deg=25, model="classical")
    assert energy.misaligned_mwh == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("controller", ["hold", "repitch"])
def test_no_yaw_costs_nothing(controller):
    assert yearly_energy(TURBINE, controller=controller).loss_mwh == 0


def test_speeds_without_an_answer_leave_both_sums_and_are_noted():
    energy = yearly_energy(TURBINE, model="classical")
    assert energy.loss_mwh == 0
    assert energy.aligned_mwh < yearly_energy(TURBINE).aligned_mwh
    assert "(3 m/s)" in energy.notes[0]


def test_energy_uses_a_finer_power_curve():
    own = np.array([4.0, 6, 9, 20]), np.array([0.0, 900, 1000, 1000])
    coarse = Turbine(name="t", wind_speed=[4, 20], ct=[0.8] * 2, power_kw=[0, 1e3], power_curve=own)
    expected = by_quadrature(lambda u: np.interp(u, *own), 4, 20, kinks=own[0])
    assert yearly_energy(coarse).aligned_mwh == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("turbine", "options", "message"),
    [
        (TURBINE, {"mean_speed": 0}, "mean wind speed"),
        (TURBINE, {"weibull_shape": math.nan}, "shape"),
        (TURBINE, {"controller": "stall"}, "repitch or hold"),
        (replace(TURBINE, power_kw=None), {}, "no power curve"),
    ],
)
def test_bad_energy_arguments(turbine, options, message):
    with pytest.raises(ValueError, match=message):
        yearly_energy(turbine, **options)


def test_the_idealised_turbine_is_labelled_and_is_its_own_disk():
    turbine = idealised_turbine()
    assert "Idealised" in turbine.name
    wind_kw = 0.5 * 1.225 * math.pi * 65**2 * turbine.wind_speed**3 / 1000
    np.testing.assert_allclose(
        misalign(turbine).cp * wind_kw, turbine.power_kw, rtol=1e-4, atol=0.05
    )
