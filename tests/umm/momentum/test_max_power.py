"""The power-maximizing set points."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import umm
from umm._momentum import models
from umm._momentum.earlier.curves import Classical


def test_the_published_maximum():
    best = umm.max_power()
    assert (round(best.cp, 4), round(best.an, 3), round(best.ct_prime, 3)) == (0.5984, 0.345, 2.131)


def test_the_published_set_points():
    best = umm.max_power(yaw_deg=[15, 30, 45, 60])
    assert_allclose(best.ct_prime, [2.294, 2.894, 4.483, 9.611], rtol=0, atol=5e-4)
    assert_allclose(best.cp, [0.57416, 0.50603, 0.40510, 0.28390], rtol=0, atol=5e-6)


def test_betz_and_hecks_closed_forms():
    yaw = np.array([0, 30, 89])
    cos = np.cos(np.radians(yaw))
    betz = umm.max_power(yaw_deg=yaw, model="classical")
    assert_allclose(betz.an, 1 / 3, rtol=1e-9)
    assert_allclose(betz.cp, 16 / 27 * cos**3, rtol=1e-12)
    assert_allclose(umm.max_power(yaw_deg=yaw, model="heck").ct_prime, 2 / cos**2, rtol=1e-9)


@pytest.mark.parametrize("model", umm.MODELS)
@pytest.mark.parametrize("capped", [False, True])
def test_no_allowed_point_has_more_power(model, capped):
    random = np.random.default_rng(3)
    setting = {
        "yaw_deg": random.uniform(-88, 88, 100),
        "tilt_deg": random.uniform(-20, 20, 100),
        "beta": np.exp(random.uniform(*np.log(umm.DOMAIN.beta), 100)),
        "model": model,
    }
    cap = umm.max_power(**setting).ct * random.uniform(0.5, 1.1, 100) if capped else np.inf
    best = umm.max_power(**setting, ct_max=cap)
    assert (best.ct <= cap).all()
    assert_allclose(umm.solve(ct_prime=best.ct_prime, **setting).cp, best.cp, rtol=0, atol=1e-11)
    near = best.an + np.linspace(-2e-3, 2e-3, 101)[:, None]
    rivals = umm.solve(an=np.r_[near, np.linspace(0, 0.99, 400)[:, None] + 0 * best.an], **setting)
    assert (np.where(rivals.ct <= cap, rivals.cp, 0) <= best.cp + 2e-9).all()


def test_the_higher_of_twin_peaks_is_found():
    # The kink at C_T = 1 splits the peak here, and the higher twin changes sides.
    yaw = np.linspace(74, 76, 101)
    best = umm.max_power(yaw_deg=yaw)
    ct = np.linspace(0.97, 1.03, 601)
    cp = umm.solve(ct=ct[:, None], yaw_deg=yaw).cp
    peaks = ((cp[1:-1] > cp[:-2]) & (cp[1:-1] > cp[2:])).sum(axis=0)
    assert (peaks == 2).any()
    assert_allclose(best.ct, ct[cp.argmax(axis=0)], rtol=0, atol=ct[1] - ct[0])
    # A cap in the dip between them must fall back to the first twin, not sit on the cap.
    capped = umm.max_power(yaw_deg=yaw, ct_max=1)
    assert (cp[:301] <= capped.cp + 1e-12).all()
    assert (capped.ct[peaks == 2] < 1).any()


@pytest.mark.parametrize("model", umm.MODELS)
def test_caps(model):
    caps = [0.5, 0, 5, np.inf, np.nan, -50]
    s = umm.max_power(yaw_deg=20, ct_max=caps, model=model)
    free = umm.max_power(yaw_deg=20, model=model)
    assert s.ct[:4].tolist() == [0.5, 0, free.ct, free.ct]
    assert s.status[4:].tolist() == ["invalid_input", "out_of_range"]
    assert "cap" in s.reason[4]
    assert_array_equal(s.cp, [umm.max_power(yaw_deg=20, ct_max=c, model=model).cp for c in caps])


@pytest.mark.parametrize("model", umm.MODELS)
def test_shapes_and_refusals(model):
    s = umm.max_power(yaw_deg=[[0], [90], [np.nan]], ct_max=[0.5, 2], model=model)
    assert s.status[:, 1].tolist() == ["ok", "out_of_range", "invalid_input"]
    assert umm.max_power(yaw_deg=[], model=model).cp.shape == (0,)
    assert type(umm.max_power(model=model).cp) is float


def test_a_misspelt_keyword_raises():
    with pytest.raises(TypeError, match="Did you mean 'ct_max'"):
        umm.max_power(ctmax=1)


def test_a_model_whose_power_never_peaks(monkeypatch):
    class Greedy(Classical):
        def thrust(self, a):
            return a / (1 - a)

        def induction(self, f):
            return f / (1 + f)

    greedy = dataclasses.replace(umm.MODELS["classical"], label="Greedy", _theory=Greedy())
    monkeypatch.setattr(models, "MODELS", {"classical": greedy})
    s = umm.max_power(ct_max=[np.inf, 1], model="classical")
    assert s.status.tolist() == ["no_maximum", "ok"]
    assert "no maximum" in s.reason[0]
    assert_array_equal(s.cp, [np.nan, 0.5])
