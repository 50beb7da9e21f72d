"""The streamtube and its power budget."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import umm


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
