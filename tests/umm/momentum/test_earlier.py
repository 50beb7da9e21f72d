"""The comparison models against their published relations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import umm

A = np.linspace(0, 0.99, 100)
ROOT = np.sqrt(1.816)
CLASSICAL = 4 * A * (1 - A)
CURVES = {
    "classical": CLASSICAL,
    "glauert": np.where(A <= 0.4, CLASSICAL, 0.889 - (0.0203 - (A - 0.143) ** 2) / 0.6427),
    "buhl": np.where(A <= 0.4, CLASSICAL, 8 / 9 - 4 * A / 9 + 14 * A**2 / 9),
    "burton": np.where(A <= 1 - ROOT / 2, CLASSICAL, 1.816 - 4 * (ROOT - 1) * (1 - A)),
    "steiros": 4 * A * (3 - A) / (3 * (1 + A)),
}
COS, SIN = np.cos(np.radians(30)), 0.5


def close(actual, expected, tolerance=1e-12):
    assert_allclose(actual, expected, rtol=tolerance, atol=tolerance, equal_nan=False)


def test_the_catalogue():
    others = {"unified", "unified-linear", "heck", "madsen", "glauert-skew"}
    assert set(umm.MODELS) == others | set(CURVES)
    for name, model in umm.MODELS.items():
        assert model.name == name
        assert all([model.citation, model.formula, model.range, 0 < len(model.label) < 16])
        s = umm.solve(ct_prime=2, yaw_deg=10, model=name)
        assert np.isnan([s.u4, s.v4, s.w4, s.dp]).tolist() == [model.wake == "none"] * 4
        assert np.isnan(s.x0) != name.startswith("unified")
    with pytest.raises(TypeError):
        umm.MODELS["mine"] = umm.MODELS["heck"]


@pytest.mark.parametrize("model", CURVES)
def test_thrust_curves_follow_the_cosine_rule(model):
    f, s = CURVES[model], umm.solve(an=A, yaw_deg=30, model=model)
    close([s.ct_prime, s.ct, s.cp], [f / (1 - A) ** 2, f * COS**2, f * (1 - A) * COS**3])
    aligned = umm.solve(an=A, model=model)
    close([s.u4, s.dp, s.v4], [aligned.u4, aligned.dp, 0 * A])


def test_madsen():
    f = np.linspace(-1.3, 1.65, 50)
    s = umm.solve(ct=f * COS**2, yaw_deg=30, model="madsen")
    close(s.an, 0.2460 * f + 0.0586 * f**2 + 0.0883 * f**3)
    edge = umm.solve(ct_prime=[-0.649, -0.65], model="madsen")
    assert edge.status.tolist() == ["ok", "out_of_range"]
    assert "−0.649" in edge.reason[1]
    assert umm.solve(an=[-0.416, -0.417], model="madsen").ok.tolist() == [True, False]


def test_heck():
    s = umm.solve(an=A, yaw_deg=30, model="heck")
    ct = CLASSICAL / (1 + (1 - A) ** 2 * SIN**2 / 4)
    close([s.ct, s.u4, s.v4, s.dp], [ct, 1 - ct / (2 * (1 - A)), -ct * SIN / 4, 0 * A])


def test_glauert_skew():
    s = umm.solve(an=A, yaw_deg=30, model="glauert-skew")
    close(s.ct, 4 * A * COS**2 * np.sqrt((1 - A) ** 2 + (SIN / COS) ** 2))
    assert umm.solve(an=1 / 3, yaw_deg=30, model="glauert-skew").ct == pytest.approx(0.88192, 1e-5)


def test_steiros_wake_and_range():
    s = umm.solve(an=A, model="steiros")
    close([s.u4, s.dp], [(1 - A) / (1 + A), -4 / 3 * (A / (1 + A)) ** 2])
    for given in ("ct_prime", "ct", "an"):
        assert umm.solve(**{given: -0.1}, model="steiros").status == "out_of_range"


@pytest.mark.parametrize("model", ["classical", "heck"])
def test_momentum_theory_shows_its_reversed_wake(model):
    s = umm.solve(ct_prime=12, model=model)
    close([s.an, s.u4], [0.75, -0.5])
    close(umm.solve(ct=[s.ct, 1], model=model).an, [0.25, 0.5])


@pytest.mark.parametrize("model", ["glauert", "buhl", "burton"])
def test_an_implied_wake_conserves_momentum_and_energy(model):
    a = np.linspace(-0.9, 0.99, 190)
    s = umm.solve(an=a, model=model)
    close(s.ct, 1 - s.u4**2 - 2 * s.dp)
    close(s.dp, s.u4 * (1 - s.ct / (2 * (1 - a)) - s.u4))
    assert (s.u4 > 0).all()
    assert (s.dp[a < 0.32] == 0).all()


def test_glauerts_published_point_and_step():
    s = umm.solve(an=0.5, model="glauert")
    assert [s.ct, s.u4, s.dp] == pytest.approx([1.055717, 0.186814, -0.045308], abs=5e-7)
    inside = umm.solve(ct=0.9601, model="glauert")
    assert (inside.an, inside.ct) == (0.4, 0.9601)
    assert umm.solve(ct_prime=inside.ct_prime, model="glauert").an == 0.4


@pytest.mark.parametrize("model", [name for name in umm.MODELS if "unified" not in name])
def test_round_trips_and_the_lowest_induction(model):
    random = np.random.default_rng(2)
    least = {"madsen": -0.64, "steiros": 0}.get(model, -2)
    ct_prime = np.r_[random.uniform(least, 12, 1500), 10 ** random.uniform(-3, 6, 1500), least, 1e6]
    setting = {"yaw_deg": random.uniform(-89, 89, ct_prime.size), "model": model}
    s = umm.solve(ct_prime=ct_prime, **setting)
    by_an, by_ct = umm.solve(an=s.an, **setting), umm.solve(ct=s.ct, **setting)
    close(by_an.ct_prime, ct_prime, 1e-9)
    close(umm.solve(ct_prime=by_ct.ct_prime, **setting).ct, s.ct, 1e-9)
    folds = model in ("classical", "heck", "glauert-skew")
    rising = s.an < (0.45 if folds else 1)
    close(by_ct.an[rising], s.an[rising], 1e-9)
    lower = umm.solve(an=by_ct.an * np.linspace(0.02, 0.98, 25)[:, None], **setting)
    assert (abs(lower.ct) <= abs(s.ct)).all()
