from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import fsolve
from scipy.optimize.elementwise import find_root

import umm
from tests.umm.blades.samples import windio
from umm import blades
from umm.blades._brackets import bracket, close

DESIGNED = blades.design_rotor(tsr=7)
SAMPLE = blades.read_rotor(windio(2).encode())


def printed(rotor, mu, an, a_prime, tsr, pitch_deg, yaw_deg):
    """The equations as the manual prints them: ⟨Cx/F⟩, a′, ⟨Cx⟩ and ⟨Cq⟩ on one ring."""
    r, hub, theta, b = (
        mu * rotor.radius,
        rotor.hub_radius / rotor.radius,
        np.radians(yaw_deg),
        1 - an,
    )
    psi = (np.arange(16) + 0.5) * np.pi / 8
    vx, vt = b * np.cos(theta), (1 + a_prime) * tsr * mu + b * np.sin(theta) * np.cos(psi)
    phi = np.arctan2(vx, vt)
    alpha = np.degrees(phi) - np.interp(r, rotor.r, rotor.twist_deg) - pitch_deg
    shares = [np.interp(r, rotor.polar_r, row) for row in np.eye(rotor.polar_r.size)]
    polars = [rotor.polars[i] for i in rotor.polar_index]
    cl = np.dot(shares, [np.interp(alpha, p.alpha_deg, p.cl) for p in polars])
    cd = np.dot(shares, [np.interp(alpha, p.alpha_deg, p.cd) for p in polars])
    scale = rotor.blades * np.interp(r, rotor.r, rotor.chord) / (2 * np.pi * r) * (vx**2 + vt**2)
    cx, cq = (
        scale * (cl * np.cos(phi) + cd * np.sin(phi)),
        scale * (cl * np.sin(phi) - cd * np.cos(phi)),
    )
    tip = np.arccos(np.exp(-rotor.blades * (1 - mu) / (2 * mu * abs(np.sin(phi)))))
    root = np.arccos(np.exp(-rotor.blades * (mu - hub) / (2 * hub * abs(np.sin(phi)))))
    loss = (2 / np.pi) ** 2 * tip * root
    return np.mean(cx / loss), np.mean(cq / loss) / (4 * tsr * mu * vx), cx.mean(), cq.mean()


@pytest.mark.parametrize("averaging", blades.AVERAGINGS)
@pytest.mark.parametrize("model", umm.MODELS)
@pytest.mark.parametrize("point", [(3, 2, 0), (6, 0, 35)], ids=["stalled", "yawed"])
def test_the_answer_satisfies_the_printed_equations(point, model, averaging):
    tsr, pitch, yaw = point
    s = blades.solve(
        SAMPLE, tsr=tsr, pitch_deg=pitch, yaw_deg=yaw, beta=0.2, model=model, averaging=averaging
    )
    rings, solved = s.rings, s.rings.status == "ok"
    assert solved.sum() >= 36
    mu, an, a_prime, area = (v[solved] for v in (rings.mu, rings.an, rings.a_prime, rings.area))
    load, swirl, cx, cq = np.transpose(
        [printed(SAMPLE, *ring, *point) for ring in zip(mu, an, a_prime, strict=True)]
    )
    closure = umm.solve(an=an, yaw_deg=yaw, beta=0.2, model=model).ct
    assert closure == pytest.approx(load if averaging == "annulus" else load @ area, abs=1e-6)
    assert a_prime == pytest.approx(swirl, rel=1e-6, abs=1e-7)
    np.testing.assert_allclose([rings.ct[solved], rings.cp[solved]], [cx, tsr * mu * cq], atol=1e-7)
    if solved.all():
        assert (s.ct, s.cp) == pytest.approx((cx @ area, tsr * mu * cq @ area), abs=1e-7)
        assert s.an == pytest.approx(np.average(an, weights=area))
    assert s.ct_prime == pytest.approx(s.ct / ((1 - s.an) * np.cos(np.radians(yaw))) ** 2)


@pytest.mark.parametrize("averaging", blades.AVERAGINGS)
@pytest.mark.parametrize("model", ["unified", "classical"])
def test_a_point_ignores_its_neighbours(model, averaging):
    tsr, pitch, yaw = np.meshgrid([2, 7, 15, np.nan], [-4, 25], [0, -30], indexing="ij")
    options = {"model": model, "averaging": averaging}
    batch = blades.solve(DESIGNED, tsr=tsr, pitch_deg=pitch, yaw_deg=yaw, **options)
    for i in np.ndindex(tsr.shape):
        one = blades.solve(DESIGNED, tsr=tsr[i], pitch_deg=pitch[i], yaw_deg=yaw[i], **options)
        assert (type(one.cp), one.status, one.reason) == (float, batch.status[i], batch.reason[i])
        np.testing.assert_allclose(one.rings.an, batch.rings.an[i], rtol=1e-10)
        np.testing.assert_allclose(one.cp, batch.cp[i], rtol=1e-10)


def test_yaw_and_tilt_act_through_one_angle():
    theta = np.degrees(np.arccos(np.cos(np.radians(20)) * np.cos(np.radians(10))))
    s = blades.solve(SAMPLE, tsr=7, yaw_deg=[20, -10, theta, 0], tilt_deg=[10, 20, 0, 0])
    assert s.cp[:3] == pytest.approx(s.cp[0], abs=1e-9)
    assert s.cp[3] > s.cp[0] + 0.02


def test_of_several_roots_the_largest_inflow_angle_is_taken():
    cliff = blades.Polar.extended("cliff", [-10, 14, 15, 60], [-0.6, 1.8, 0.5, 0.5], [0.01] * 4)
    rotor = replace(DESIGNED, polars=(cliff,))
    rings = blades.solve(rotor, tsr=5.2, model="classical").rings

    def miss(x):
        load, swirl, *_ = printed(rotor, rings.mu[18], *x, 5.2, 0, 0)
        return load - 4 * x[0] * (1 - x[0]), swirl - x[1]

    stalled, attached = (fsolve(miss, (start, 0.02))[0] for start in (0.05, 0.35))
    assert attached > stalled + 0.1
    assert rings.an[18] == pytest.approx(stalled)


def test_classical_theory_loses_its_rings_exactly_where_it_has_no_root():
    tsr, ring = np.linspace(8, 13, 501), 28
    rings = blades.solve(DESIGNED, tsr=tsr, model="classical").rings
    lost = rings.status[:, ring] == "no_solution"
    assert np.isnan(rings.an[lost, ring]).all()

    def least_excess(tsr):
        excess = []
        for an in np.linspace(0.4, 0.8, 81):
            swirl = 0
            for _ in range(6):
                load, swirl, *_ = printed(DESIGNED, rings.mu[ring], an, swirl, tsr, 0, 0)
            excess.append(load - 4 * an * (1 - an))
        return min(excess)

    assert least_excess(tsr[~lost].max()) < 0 < least_excess(tsr[lost].min())


def test_a_few_overloaded_rings_leave_the_rotor_its_answer():
    s = blades.solve(DESIGNED, tsr=[6, 10], model="classical")
    lost = s.rings.status != "ok"
    assert s.overloaded_share == pytest.approx(lost @ s.rings.area / s.rings.area.sum())
    assert 0 < s.overloaded_share[0] < blades.MAX_OVERLOADED < s.overloaded_share[1]
    assert list(s.status) == ["ok", "no_solution"]
    assert s.cp[0] == pytest.approx(blades.solve(DESIGNED, tsr=6).cp, abs=0.01)
    assert np.isnan([s.ct[1], s.cp[1], s.an[1], s.ct_prime[1]]).all()
    assert "2.6 % of the area" in s.reason[0]
    assert "50 % of the swept area" in s.reason[1]


@pytest.mark.parametrize(
    ("point", "status", "words"),
    [
        ({"tsr": np.nan}, "invalid_input", "tip-speed ratio"),
        ({"tsr": np.ma.masked}, "invalid_input", "tip-speed ratio"),
        ({"tsr": 0}, "out_of_range", "above 0"),
        ({"pitch_deg": np.inf}, "invalid_input", "pitch"),
        ({"pitch_deg": 200}, "out_of_range", "pitch"),
        ({"yaw_deg": np.inf}, "invalid_input", "yaw"),
        ({"yaw_deg": 95}, "out_of_range", "89°"),
        ({"beta": 0}, "out_of_range", "β"),
        ({"pitch_deg": 20, "model": "steiros"}, "out_of_range", "propeller"),
    ],
)
def test_a_point_without_an_answer_says_why(point, status, words):
    s = blades.solve(DESIGNED, **{"tsr": 7} | point)
    assert (s.ok, s.status, s.rings.status[30]) == (False, status, status)
    assert np.isnan(s.cp)
    assert words in s.reason
    assert s.caveats() == (s.reason,)


@pytest.mark.parametrize("averaging", blades.AVERAGINGS)
@pytest.mark.parametrize("model", umm.MODELS)
def test_the_corners_of_the_domain_are_judged(model, averaging):
    tsr, pitch, yaw = np.meshgrid([1e-3, 50], [-180, -20, 90], [0, 89])
    s = blades.solve(
        DESIGNED, tsr=tsr, pitch_deg=pitch, yaw_deg=yaw, model=model, averaging=averaging
    )
    assert (np.isfinite(s.cp) == s.ok).all()
    assert (s.overloaded_share[~s.ok] > blades.MAX_OVERLOADED).all()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: blades.solve("rotor.yaml", tsr=7), TypeError, "read_rotor"),
        (lambda: blades.solve(SAMPLE, tsr="7"), TypeError, "tsr must hold real"),
        (lambda: blades.solve(SAMPLE, tsr=[1, 2], pitch_deg=[1, 2, 3]), ValueError, "broadcast"),
        (lambda: blades.solve(SAMPLE, tsr=7, model="unifed"), ValueError, "unified"),
        (lambda: blades.max_power(SAMPLE, averaging="ring"), ValueError, "annulus"),
        (lambda: blades.design_rotor(tsr=0), ValueError, "0.5 to 20"),
        (lambda: blades.design_rotor(blades=2.5), TypeError, "whole"),
    ],
)
def test_a_malformed_call_raises(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_tables_and_empty_input():
    s = blades.solve(SAMPLE, tsr=[[5], [7]], pitch_deg=[0, 1, 2])
    assert s.to_frame()["cp"].tolist() == s.cp.ravel().tolist()
    rings = s.to_frame(rings=True).query("tsr == 7 and pitch_deg == 1")
    assert (rings["cp"] * rings["area"]).sum() == pytest.approx(s.cp[1, 1])
    assert blades.solve(SAMPLE, tsr=[]).to_frame().empty
    assert blades.max_power(SAMPLE, yaw_deg=[]).cp.shape == (0,)


def test_caveats_name_heavily_loaded_rings():
    assert blades.solve(DESIGNED, tsr=7).caveats() == ()
    assert "swept area a_n is above 0.7" in blades.solve(DESIGNED, tsr=11).caveats()[0]


def test_the_bracketing_agrees_with_scipy_at_kinks_and_jumps():
    def rising(x):
        return x**5 + np.maximum(x - 1, 0) * 300 + (x > 1.5) * 100

    nodes, target = np.array([0.0, 0.1, 3]), np.geomspace(1e-4, 900, 60)
    brackets = bracket(nodes, rising(nodes)[None], np.zeros(60, dtype=int), target)
    expected = find_root(lambda x, t: rising(x) - t, (0, 3), args=(target,)).x
    assert close(lambda x, _: rising(x), brackets, target) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("cap", [np.inf, 0.5])
def test_max_power_beats_every_allowed_point_of_a_map(cap):
    best = blades.max_power(SAMPLE, yaw_deg=[0, 40], ct_max=cap)
    assert (best.ct <= cap).all()
    for spread in (0.5, 0.02):
        steps = np.linspace(-spread, spread, 12)
        near = blades.solve(
            SAMPLE,
            tsr=best.tsr * (1 + steps[:, None, None]),
            pitch_deg=best.pitch_deg + 15 * steps[:, None],
            yaw_deg=[0, 40],
        )
        assert (np.where(near.ct <= cap, near.cp, 0).max(axis=(0, 1)) < best.cp + 1e-6).all()
    assert best.cp[1] == pytest.approx(
        blades.max_power(SAMPLE, yaw_deg=40, ct_max=cap).cp, abs=1e-9
    )


def test_max_power_says_why_it_has_no_answer():
    s = blades.max_power(SAMPLE, ct_max=[-1, np.nan, 1], yaw_deg=[0, 0, 95])
    assert list(s.status) == ["no_solution", "invalid_input", "out_of_range"]
    assert np.isnan([s.tsr, s.pitch_deg, s.cp]).all()
    stick = replace(SAMPLE, polar_index=(0, 0, 0))
    assert blades.max_power(stick).status == "no_maximum"
