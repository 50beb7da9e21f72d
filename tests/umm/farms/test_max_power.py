"""The optimiser against published gains, brute force and its symmetries."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import umm
from umm import farms

PAIR = {"x": [0, 8], "y": [0, 0.5]}


@pytest.mark.parametrize(
    ("farm", "gains", "first"),
    [
        (PAIR, (8.09, 1.96, 8.25), (2.45, 23.6)),
        ({"x": [0, 6], "y": 0}, (1.46, 4.53, 4.53), (1.20, 0)),
        ({"x": [0, 6, 12], "y": [0, 0.3, 0.6]}, (17.55, 7.40, 18.45), (3.30, 34.3)),
    ],
)
def test_the_gains_of_an_independent_implementation(farm, gains, first):
    found = [farms.max_power(**farm, vary=vary) for vary in ("yaw", "thrust", "both")]
    assert_allclose([100 * best.gain for best in found], gains, atol=0.01)
    assert_allclose([found[2].ct_prime[0], found[2].yaw_deg[0]], first, rtol=0.002)
    assert (found[0].ct_prime == umm.max_power().ct_prime).all()
    assert not found[1].yaw_deg.any()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("model", ["unified", "heck"])
def test_brute_force_finds_nothing_better_under_a_cap(seed, model):
    rng = np.random.default_rng(seed)
    farm = {"x": np.cumsum(rng.uniform(3, 8, 3)), "y": rng.uniform(-0.5, 0.5, 3), "model": model}
    cap = (0.8, np.inf)[seed % 2]
    best = farms.max_power(**farm, ct_max=cap, yaw_bounds_deg=(-20, 35))
    assert (best.rotor.ct <= cap).all()
    assert ((best.yaw_deg >= -20) & (best.yaw_deg <= 35) & (best.ct_prime <= 4)).all()
    last = umm.max_power(ct_max=cap, model=model).ct_prime
    assert best.baseline.ct_prime == pytest.approx(last)
    points = list(itertools.product(np.linspace(-20, 35, 12), np.linspace(0.4, 4, 13)))
    plans = np.array([(a, b, (0, 0.999999 * last)) for a in points for b in points])
    tried = farms.solve(**farm, yaw_deg=plans[..., 0], ct_prime=plans[..., 1])
    assert best.total_cp >= tried.total_cp[(tried.rotor.ct <= cap).all(-1)].max()


def test_a_change_that_pays_only_if_several_turbines_make_it():
    """Turbine by turbine, the search would stop over a point of gain short of this."""
    farm = {"x": [1.91, 3.66, 5.38, 7.18, 9.11, 10.75, 12.39], "spreading": 0.04}
    best = farms.max_power(**farm, y=[-0.05, 1.91, -0.09, 2.01, -0.06, 1.91, 0.08])
    assert best.total_cp > 1.86622 - 1e-5  # from SciPy's differential evolution


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ([0, 5, 11, 16], [0.1, 0.4, -0.3, 0.2]),
        ([0, 6, 12], [0.5, 0.5, 0.5]),  # left ties with right
        ([0, 6, 3], [0, 0, 20]),  # likewise, though the farm is not its own image
        ([0, 0, 6, 6], [0, 1.5, 0.2, 1.9]),  # abreast
        ([0, 0, 6, 6], [-9, 9, -9, 9]),  # its own image, with two ties
    ],
)
def test_mirror_and_order(x, y):
    x, y = np.array(x), np.array(y)
    best = farms.max_power(x=x, y=y, vary="yaw")
    assert abs(best.yaw_deg).max() > 10
    assert_array_equal(farms.max_power(x=x, y=-y, vary="yaw").yaw_deg, -best.yaw_deg)
    order = np.roll(np.arange(x.size)[::-1], 1)
    shuffled = farms.max_power(x=x[order], y=y[order], vary="yaw")
    assert_array_equal(shuffled.yaw_deg, best.yaw_deg[order])
    assert shuffled.gain == best.gain


def test_a_tie_goes_to_positive_yaw_and_bounds_can_forbid_it():
    line = {"x": [0, 6], "y": 0, "vary": "yaw"}
    free, bound = farms.max_power(**line), farms.max_power(**line, yaw_bounds_deg=(-40, 0))
    assert free.yaw_deg[0] > 20
    assert_allclose(bound.yaw_deg, -free.yaw_deg, atol=0.01)


def test_each_farm_of_a_batch_is_searched_alone_and_progress_rises():
    shares = []
    winds = [270, np.nan, 90, 0]
    batch = farms.max_power(**PAIR, wind_direction_deg=winds, progress=shares.append)
    assert_array_equal(batch.yaw_deg[0], farms.max_power(**PAIR).yaw_deg)
    assert batch.status[1].tolist() == ["invalid_input"] * 2
    assert_allclose(batch.yaw_deg[2], batch.yaw_deg[0, ::-1])
    assert (batch.gain[3], *batch.yaw_deg[3]) == (0, 0, 0)
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] == 1


def test_the_other_control_is_held():
    assert farms.max_power(**PAIR, vary="yaw", ct_prime=[5, 1]).ct_prime.tolist() == [5, 1]
    best = farms.max_power(**PAIR, vary="thrust", yaw_deg=[23.6, 45])
    assert best.yaw_deg.tolist() == [23.6, 45]
    assert not best.baseline.yaw_deg.any()


def test_the_cosine_rule_chooses_its_own_best_which_is_not_the_models():
    rule = farms.max_power(**PAIR, vary="yaw", cosine_rule=True)
    yaws = np.linspace(0, 40, 401)[:, None] * [1, 0]
    sweep = farms.solve(**PAIR, ct_prime=rule.ct_prime, yaw_deg=yaws)
    assert rule.cosine_gain == pytest.approx(sweep.cosine_gain.max(), abs=1e-6)
    assert rule.cosine_gain < rule.gain < sweep.gain.max() - 0.01


@pytest.mark.parametrize("model", umm.MODELS)
def test_every_model_gains_or_says_why_not(model):
    best = farms.max_power(**PAIR, model=model)
    assert best.gain > 0 if umm.MODELS[model].wake != "none" else "no wake" in best.reason[0]


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"vary": "pitch"}, ValueError, "vary must be"),
        ({"yaw_deg": 5}, TypeError, "chooses yaw_deg"),
        ({"yaw_bounds_deg": 30}, TypeError, "a pair"),
        ({"yaw_bounds_deg": (30, -30)}, ValueError, "in order"),
        ({"ct_max": np.nan}, ValueError, "above 0"),
        ({"ct_prime_bounds": (3, 4), "ct_max": 0.5}, ValueError, "above ct_max"),
        ({"x": 5 * np.arange(101), "y": 0}, ValueError, "At most 100"),
    ],
)
def test_a_malformed_call_raises(change, error, message):
    with pytest.raises(error, match=message):
        farms.max_power(**PAIR | change)
