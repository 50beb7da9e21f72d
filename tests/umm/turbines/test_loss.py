"""The rated speed and the yearly loss follow the turbine, and not the way it was tabulated."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import umm
from tests.umm.tables.samples import noted
from umm.turbines import Turbine, adjust, idealised_turbine, read_turbine, yearly_energy

DISK = umm.solve(ct=np.linspace(0, 0.8, 401))
RATED = st.floats(9, 13)
ROUNDING = st.sampled_from([8, 20, 200])  # from a turbulent site's knee to a sharp one
YAW = st.floats(8, 30)


def pitch_regulated(rated=10.4, rounding=200, step=0.1):
    speed = np.linspace(3, 25, round(22 / step) + 1)
    cubic = (speed / rated) ** 3
    share = cubic / (1 + cubic**rounding) ** (1 / rounding)
    ct = np.interp(DISK.cp[-1] * share / cubic, DISK.cp, DISK.ct)
    return Turbine(name="t", wind_speed=speed, ct=ct, power_kw=4000 * share)


def loss(turbine, yaw_deg=20, **options):
    return yearly_energy(turbine, yaw_deg=yaw_deg, **options).loss_percent


@given(rated=RATED, rounding=ROUNDING, yaw=YAW, step=st.sampled_from([0.25, 0.5, 1, 2]))
def test_a_coarser_table_barely_moves_the_loss(rated, rounding, yaw, step):
    fine, coarse = pitch_regulated(rated, rounding), pitch_regulated(rated, rounding, step)
    # Straight lines between rows round the knee off, the more so the longer they are.
    assert loss(coarse, yaw) == pytest.approx(
        loss(fine, yaw), rel={2: 0.07, 1: 0.025}.get(step, 0.01)
    )


@given(rated=RATED, rounding=ROUNDING, yaw=YAW, rows=st.integers(45, 400))
def test_interpolating_a_table_barely_moves_the_loss(rated, rounding, yaw, rows):
    coarse, speed = pitch_regulated(rated, rounding, 1), np.linspace(3, 25, rows)
    ct, power = (np.interp(speed, coarse.wind_speed, v) for v in (coarse.ct, coarse.power_kw))
    fine = Turbine(name="t", wind_speed=speed, ct=ct, power_kw=power)
    assert loss(fine, yaw) == pytest.approx(loss(coarse, yaw), rel=0.02)


@given(
    rated=RATED,
    rounding=ROUNDING,
    step=st.sampled_from([0.1, 0.5, 1]),
    seed=st.integers(0, 999),
    stated=st.booleans(),
)
def test_noise_on_the_plateau_barely_moves_the_loss(rated, rounding, step, seed, stated):
    clean = pitch_regulated(rated, rounding, step)
    clean = replace(clean, rated_speed=rated if stated else None)
    noise = np.random.default_rng(seed).uniform(-0.02, 0.02, clean.ct.size)
    noisy = replace(clean, power_kw=clean.power_kw * (1 + noise * (clean.wind_speed > rated)))
    assert loss(noisy) == pytest.approx(loss(clean), rel=0.05)
    assert noisy.above_rated[0] == pytest.approx(clean.above_rated[0], abs=1.01)


@pytest.mark.parametrize(
    "factor",
    [
        lambda u: 1 + 0.003 * np.maximum(u - 11, 0),
        lambda u: 1 + 0.08 * (u == 11.5),
        lambda u: 1 + 0.2 * (u == 20),
        lambda u: np.minimum(1, (27 - u) / 6),
    ],
    ids=["creep", "overshoot", "outlier", "storm control"],
)
def test_an_uneven_plateau(factor):
    clean = pitch_regulated(step=0.5)
    uneven = replace(clean, power_kw=clean.power_kw * factor(clean.wind_speed))
    assert uneven.above_rated == (10.5, 25)
    assert loss(uneven) == pytest.approx(loss(clean), rel=0.02)


@pytest.mark.parametrize("parked", [0, 0.02, 0.13])
@pytest.mark.parametrize("with_power", [True, False])
def test_standstill_rows_change_nothing(parked, with_power):
    clean = pitch_regulated(step=0.5)
    padded = Turbine(
        name="t",
        wind_speed=[0, 2.99, *clean.wind_speed, 25.01, 30, 100],
        ct=[parked] * 2 + [*clean.ct] + [parked] * 3,
        power_kw=[0, 0, *clean.power_kw, 0, 0, 0] if with_power else None,
    )
    assert (padded.above_rated, padded.speed_range) == ((10.5, 25), (3, 25))
    if with_power:
        assert loss(padded) == pytest.approx(loss(clean), rel=1e-3)


def test_the_rated_speed_can_be_set():
    turbine = pitch_regulated(step=1)
    early, inside, found, late, end = (
        loss(adjust(turbine, rated_speed=speed)) for speed in (9, 10.6, 11, 14, 25)
    )
    assert early < inside == found == loss(turbine) < late < end
    assert end == pytest.approx(loss(turbine, controller="hold"), rel=0.03)
    assert noted(yearly_energy(adjust(turbine, rated_speed=14)), "levels off at 11 m/s")


def test_less_tilt_gains_energy_only_below_rated():
    tilted = replace(pitch_regulated(), ref_tilt_deg=6)
    assert loss(tilted, 0, tilt_deg=0, controller="hold") < loss(tilted, 0, tilt_deg=0) < 0


def test_a_short_curve_is_noted():
    energy = yearly_energy(read_turbine(b"ws,ct,P [kW]\n4,.8,64\n8,.8,512"), yaw_deg=20)
    assert noted(energy, "ends before its power levels off")
    assert noted(energy, "stronger for 46 % of the year")


@pytest.mark.parametrize("density", [0.95, 1.3])
def test_the_density_correction_gives_the_turbine_that_runs_in_that_air(density):
    rated = 10.4 * (1.225 / density) ** (1 / 3)
    corrected, true = adjust(pitch_regulated(), density=density), pitch_regulated(rated)
    np.testing.assert_allclose(corrected.power_kw, true.power_kw, rtol=6e-3)
    np.testing.assert_allclose(corrected.ct[:-10], true.ct[:-10], atol=8e-3)
    assert corrected.above_rated == pytest.approx((rated, 25), abs=0.05)
    assert loss(corrected) == pytest.approx(loss(true), rel=5e-3)


def test_the_density_correction_keeps_cut_in_and_cut_out():
    text = b"ws,ct,P [kW]\n0,0,0\n3,0,0\n3,.8,27\n10,.8,1000\n25,.1,1000\n25,0,0\n40,0,0"
    thin = read_turbine(text, density=1)
    assert thin.power_kw[[0, 1, 4, 5, 6]].tolist() == [0, 0, 1000, 0, 0]
    assert thin.power_kw[2] == pytest.approx(27 / 1.225)
    assert thin.speed_range == (3, 25)


def test_water_is_not_corrected_as_air():
    tidal = read_turbine(b"u,ct,cp\n1,.8,.4\n2,.8,.4", diameter=20, density=1025)
    assert tidal.power_kw[1] == pytest.approx(0.4 * 0.5 * 1.025 * np.pi * 100 * 8)
    assert noted(adjust(idealised_turbine(), density=1025), "not corrected")
