"""What is derived from a solution: the streamtube, units, the cosine exponent and caveats."""

import dataclasses
import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

import umm

AIR = {"diameter": 100, "speed": 10, "density": 1.2}


def test_the_wake_bends_against_the_yaw():
    s = umm.solve(ct_prime=2, yaw_deg=30)
    skew = umm.streamtube(s).skew_deg
    assert skew == pytest.approx(np.degrees(np.arctan2(s.v4, s.u4)))
    assert skew < 0


def test_no_streamtube_leaves_a_stalled_or_reversed_wake():
    tube = umm.streamtube(umm.solve(an=[0, 0.5, 0.75, 2], model="classical"))
    nan = np.nan
    assert_allclose(tube, [[1, 0.5, 0.25, nan], [1, nan, nan, nan], [0, nan, nan, nan]])
    assert np.isnan(umm.streamtube(umm.solve(an=0.5, model="classical")).outlet_area)


@pytest.mark.parametrize(
    "model", [n for n, m in umm.MODELS.items() if m.wake != "none" and n != "steiros"]
)
def test_the_power_budget_adds_up(model):
    s = umm.solve(ct_prime=[-1, 0, 2, 12], yaw_deg=30, tilt_deg=10, model=model)
    assert_allclose(sum(umm.power_budget(s)), s.cp, rtol=0, atol=1e-11, equal_nan=False)


def test_suction_pays_for_the_excess_over_betz():
    best = umm.max_power()
    budget = umm.power_budget(best)
    assert budget.kinetic < 16 / 27 < best.cp
    assert budget.pressure == pytest.approx(-2 * (1 - best.an) * best.dp)


def test_physical_units():
    s = umm.solve(ct_prime=2, yaw_deg=30, tilt_deg=5)
    p = umm.physical(s, **AIR)
    force = 0.5 * 1.2 * 10**2 * np.pi * 50**2
    expected = [s.ct * force, s.cp * force * 10, p.power_w / p.thrust_n]
    expected += [10 * s.u4, 10 * s.v4, 10 * s.w4, 100 * s.x0, 120 * s.dp]
    assert dataclasses.astuple(p) == pytest.approx(expected)
    assert {type(value) for value in dataclasses.astuple(p)} == {float}


def test_physical_units_broadcast():
    p = umm.physical(umm.solve(ct_prime=[[0], [2]]), **AIR | {"speed": [0, 5, 10, np.nan]})
    assert {value.shape for value in dataclasses.astuple(p)} == {(2, 4)}
    assert_allclose(p.power_w[1] / p.power_w[1, 2], [0, 1 / 8, 1, np.nan])


@pytest.mark.parametrize(
    "wrong", [{"diameter": 0}, {"speed": [3, -1]}, {"density": -1}, {"diameter": np.inf}]
)
def test_unphysical_units_raise(wrong):
    with pytest.raises(ValueError, match=f"{next(iter(wrong))} must be finite"):
        umm.physical(umm.solve(ct=0.5), **AIR | wrong)


@pytest.mark.parametrize("function", [umm.streamtube, umm.power_budget, umm.caveats])
def test_only_a_solution_will_do(function):
    with pytest.raises(TypeError, match="Expected a Solution"):
        function(2.0)


@pytest.mark.parametrize("model", ["unified", "heck", "glauert-skew"])
@pytest.mark.parametrize("ct_prime", [-1, 0.5, 2, 12, 1000])
@pytest.mark.parametrize("limit", [30, 85])
def test_the_cosine_exponent_is_the_least_squares_fit(model, ct_prime, limit):
    yaw = np.linspace(0, limit, 16)
    setting = {"ct_prime": ct_prime, "tilt_deg": 5, "model": model}
    cp = umm.solve(**setting, yaw_deg=yaw).cp
    fit = minimize_scalar(
        lambda p: ((np.cos(np.radians(yaw)) ** p - cp / cp[0]) ** 2).sum(), (1, 2)
    )
    assert umm.cosine_exponent(**setting, max_yaw_deg=limit) == pytest.approx(fit.x, abs=1e-6)


def test_the_cosine_exponent_at_its_limits():
    # Here the power rises ten-million-fold with yaw, and then falls.
    assert np.isnan(umm.cosine_exponent(ct_prime=1e6, model="glauert-skew", max_yaw_deg=89))
    p = umm.cosine_exponent(ct_prime=[1e-9, 0, -9, np.nan])
    assert_allclose(p, [3, np.nan, np.nan, np.nan], rtol=1e-6)
    assert_allclose(umm.cosine_exponent(ct_prime=[[1], [9]], beta=[0.1, 0.2], model="buhl"), 3)
    with pytest.raises(ValueError, match="max_yaw_deg"):
        umm.cosine_exponent(ct_prime=2, max_yaw_deg=0)


@pytest.mark.parametrize(
    ("inputs", "phrases"),
    [
        ({}, []),
        ({"yaw_deg": 30, "beta": 1.1 * umm.DEFAULT_BETA}, []),
        ({"ct_prime": 0}, []),
        ({"ct_prime": 20}, ["a_n = 0.7"]),
        ({"yaw_deg": -50}, ["runs above"]),
        ({"yaw_deg": 40, "tilt_deg": 40}, ["only 50°"]),
        ({"ct_prime": 11, "yaw_deg": 20}, ["C_T′ = 9.6"]),
        ({"ct_prime": -0.3, "yaw_deg": 20}, ["propeller state"]),
        ({"ct_prime": -1}, ["C_T = −1"]),
        ({"beta": 0.2}, ["β"]),
        ({"ct_prime": 0.5}, ["x_0"]),
        ({"ct_prime": 6, "yaw_deg": 20, "model": "classical"}, ["backwards", "knows no yaw"]),
        ({"yaw_deg": 90}, ["89°"]),
    ],
)
def test_caveats(inputs, phrases):
    notes = umm.caveats(umm.solve(**{"ct_prime": 2} | inputs))
    for phrase, note in itertools.zip_longest(phrases, notes, fillvalue="absent"):
        assert phrase in note
        assert len(note) < 110


def test_caveats_take_one_point():
    with pytest.raises(ValueError, match="one point"):
        umm.caveats(umm.solve(ct_prime=[1, 2]))
