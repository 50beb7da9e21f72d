"""The unified model against the paper's equations as printed, and against conservation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import umm
from benchmarks import baseline
from umm import equations
from umm._momentum.solution import QUANTITIES
from umm._momentum.unified import newton

UNIFIED = ("unified", "unified-linear")
INPUTS = ("ct_prime", "ct", "an")

points = st.fixed_dictionaries(
    {
        "ct_prime": st.floats(-2, 12) | st.floats(12, 1e6),
        "yaw_deg": st.floats(-85, 85),
        "tilt_deg": st.floats(-60, 60),
        "beta": st.floats(*umm.DOMAIN.beta),
        "model": st.sampled_from(UNIFIED),
    }
)


def whole_domain(size):
    """Seeded points of the domain, and its corners."""
    random = np.random.default_rng(size)
    usual, extreme = random.uniform(-2, 12, size), 10 ** random.uniform(-3, 6, size)
    inside = (
        np.where(random.random(size) < 0.5, usual, extreme),
        random.uniform(-89, 89, size),
        np.exp(random.uniform(*np.log(umm.DOMAIN.beta), size)),
    )
    corners = np.reshape(np.meshgrid(umm.DOMAIN.ct_prime, [0, 89], umm.DOMAIN.beta), (3, -1))
    ct_prime, yaw_deg, beta = np.concatenate([inside, corners], axis=1)
    return ct_prime, {"yaw_deg": yaw_deg, "beta": beta}


def assert_same(actual, expected, tolerance):
    for name in QUANTITIES:
        # C_T′ is a steep function of C_T at the top, and x0 of anything near zero thrust.
        relative = 1e4 * tolerance if name in ("ct_prime", "x0") else 0
        a, b = getattr(actual, name), getattr(expected, name)
        assert_allclose(a, b, rtol=relative, atol=tolerance, equal_nan=False, err_msg=name)


@pytest.mark.parametrize("given_as", INPUTS)
def test_equations_1_to_6_as_printed_hold_over_the_whole_domain(given_as):
    ct_prime, setting = whole_domain(100_000)
    thrust = getattr(umm.solve(ct_prime=ct_prime, **setting), given_as)
    s = umm.solve(**{given_as: thrust}, **setting)
    assert s.ok.all()
    rotor = {"ct_prime": s.ct_prime, "yaw_deg": s.yaw_deg}
    an = equations.induction(**rotor, u4=s.u4, v4=s.v4, dp=s.dp)
    u4 = equations.streamwise_velocity(**rotor, an=s.an, dp=s.dp)
    v4 = equations.lateral_velocity(**rotor, an=s.an)
    x0 = equations.near_wake_length(**setting, an=s.an, u4=s.u4)
    dp = equations.outlet_pressure(**rotor, an=s.an, x0=s.x0)
    local = equations.local_thrust(ct=s.ct, yaw_deg=s.yaw_deg, an=s.an)
    assert_allclose([s.u4, s.v4, s.dp], [u4, v4, dp], rtol=0, atol=1e-9, equal_nan=False)
    assert_allclose(s.ct_prime, local, rtol=1e-9, equal_nan=False)
    # As printed, Eqs. 1 and 4 divide by 1 − u4, which holds only rounding errors near zero thrust.
    loaded = abs(s.ct) > 1e-6
    assert loaded.mean() > 0.99
    assert_allclose(s.an[loaded], an[loaded], rtol=0, atol=1e-9)
    assert_allclose(s.x0[loaded], x0[loaded], rtol=1e-9)


@pytest.mark.parametrize(
    "thrust", [{"ct_prime": [-1, 0.5, 1.04, 2, 4, 12]}, {"ct": [0.3, 0.9, 1, 1.132, 1.3]}]
)
def test_the_published_iteration_agrees(thrust):
    yaw = np.array([[0], [25], [-50]])
    theirs = baseline.solve(**thrust, yaw_deg=yaw, tolerance=1e-11)
    ours = umm.solve(**thrust, yaw_deg=yaw)
    for name in ("an", "u4", "v4", "x0", "dp", "ct_prime"):
        assert_allclose(getattr(ours, name), getattr(theirs, name), rtol=0, atol=1e-8)


@pytest.mark.parametrize("model", UNIFIED)
@pytest.mark.parametrize("given_as", ["ct", "an"])
def test_round_trips(model, given_as):
    ct_prime, setting = whole_domain(20_000)
    there = umm.solve(ct_prime=ct_prime, **setting, model=model)
    back = umm.solve(**{given_as: getattr(there, given_as)}, **setting, model=model)
    assert_same(back, there, 1e-9)


@pytest.mark.parametrize("given_as", INPUTS)
def test_the_fallback_alone_gives_the_same_answers(given_as, monkeypatch):
    ct_prime, setting = whole_domain(300)
    ct_prime[0] = 0
    inputs = {given_as: getattr(umm.solve(ct_prime=ct_prime, **setting), given_as), **setting}
    expected = umm.solve(**inputs)
    monkeypatch.setattr(newton, "_MOST_STEPS", 0)
    assert_same(umm.solve(**inputs), expected, 1e-9)
    one = umm.solve(**{name: values[1] for name, values in inputs.items()})
    assert one.an == pytest.approx(expected.an[1], abs=1e-9)


@pytest.mark.parametrize(("setting", "value"), [("_TOLERANCE", 0.1), ("_MOST_STEPS", 4)])
def test_an_unfinished_iteration_is_never_returned(setting, value, monkeypatch):
    thrust = np.linspace(-1, 1.7, 200)
    expected = umm.solve(ct=thrust)
    monkeypatch.setattr(newton, setting, value)
    assert_same(umm.solve(ct=thrust), expected, 1e-9)


def test_points_on_the_kinks_of_the_table():
    on_node = umm.solve(ct=np.arange(0.2, 1.5, 0.2)[:, None], yaw_deg=np.arange(0, 80, 2))
    nudge = 1 + np.array([-3e-7, -3e-8, 0, 3e-8, 3e-7])[:, None, None]
    s = umm.solve(ct_prime=on_node.ct_prime * nudge, yaw_deg=on_node.yaw_deg)
    assert_allclose(s.ct, 1 - s.u4**2 - s.v4**2 - 2 * s.dp, rtol=0, atol=1e-10, equal_nan=False)


@pytest.mark.parametrize("model", UNIFIED)
def test_thrust_and_induction_rise_with_ct_prime(model):
    ct_prime = np.sinh(np.linspace(*np.arcsinh(umm.DOMAIN.ct_prime), 400))
    yaw, beta = np.linspace(0, 89, 12)[:, None], np.geomspace(0.02, 1, 6)[:, None, None]
    s = umm.solve(ct_prime=ct_prime, yaw_deg=yaw, beta=beta, model=model)
    assert (np.diff([s.ct, s.an]) > 0).all()
    assert s.ct.max() < 2


def test_the_top_of_the_domain():
    assert umm.solve(ct_prime=1e6).ct == pytest.approx(1.72, abs=5e-3)


@given(points)
def test_mass_momentum_and_energy_are_conserved(point):
    s = umm.solve(**point)
    yaw, tilt = np.radians([s.yaw_deg, s.tilt_deg])
    cos = np.cos(yaw) * np.cos(tilt)
    tube, flux = umm.streamtube(s), (1 - s.an) * cos
    assert [tube.upstream_area, tube.outlet_area * s.u4] == pytest.approx([flux, flux], abs=1e-12)
    # The streamwise force is the momentum lost, less the pressure on the outlet.
    force = flux * (1 - s.u4) - s.dp * tube.outlet_area
    assert 0.5 * s.ct * cos == pytest.approx(force, abs=1e-9)
    head_lost = 1 - s.u4**2 - s.v4**2 - s.w4**2 - 2 * s.dp
    assert s.cp == pytest.approx(flux * head_lost, abs=1e-9)
    lateral = [-s.ct / 4 * np.sin(yaw), s.ct / 4 * np.sin(tilt) * np.cos(yaw)]
    assert [s.v4, s.w4] == pytest.approx(lateral, abs=1e-14)


@given(points, st.sampled_from(list(umm.MODELS)))
def test_mirroring_the_rotor_mirrors_the_wake(point, model):
    point = point | {"model": model}
    s = umm.solve(**point)
    for angle, speed in (("yaw_deg", "v4"), ("tilt_deg", "w4")):
        mirrored = umm.solve(**point | {angle: -point[angle]})
        for name in QUANTITIES:
            sign = -1 if name == speed else 1
            assert_array_equal(sign * getattr(mirrored, name), getattr(s, name))


@given(points)
def test_yaw_and_tilt_act_through_one_angle(point):
    s = umm.solve(**point)
    angle = np.degrees(np.arccos(np.prod(np.cos(np.radians([s.yaw_deg, s.tilt_deg])))))
    yawed = umm.solve(**point | {"yaw_deg": angle, "tilt_deg": 0})
    assert [s.cp, s.an, s.u4, s.v4**2 + s.w4**2] == pytest.approx(
        [yawed.cp, yawed.an, yawed.u4, yawed.v4**2], abs=1e-9
    )


@pytest.mark.parametrize("given_as", INPUTS)
def test_a_priori_with_the_models_own_pressure_gives_the_model(given_as):
    ct_prime = np.array([-2, -0.5, 0, 0.01, 0.5, 2, 4, 12, 1000])[:, None]
    s = umm.solve(ct_prime=ct_prime, yaw_deg=[0, 30, -70], tilt_deg=5)
    thrust = {given_as: getattr(s, given_as)}
    assert_same(umm.solve(**thrust, yaw_deg=s.yaw_deg, tilt_deg=5, dp=s.dp), s, 1e-9)


@pytest.mark.parametrize("given_as", INPUTS)
def test_a_priori_at_ambient_pressure_is_hecks_model(given_as):
    heck = umm.solve(ct_prime=[-1, 0, 1e-12, 1, 3.5], yaw_deg=20, model="heck")
    s = umm.solve(**{given_as: getattr(heck, given_as)}, yaw_deg=20, dp=0)
    assert_allclose([s.an, s.cp, s.u4], [heck.an, heck.cp, heck.u4], atol=1e-12, equal_nan=False)


@pytest.mark.parametrize("dp", [-0.1, -0.01, 0.005])
def test_a_priori_satisfies_equations_1_to_4(dp):
    s = umm.solve(ct_prime=2, yaw_deg=20, dp=dp)
    unknowns, yaw = (s.an, s.u4, s.v4, s.x0, s.dp), np.radians(20)
    printed = baseline.right_hand_sides(unknowns, 2, np.cos(yaw), np.sin(yaw), s.beta)
    assert s.dp == dp
    assert printed[:4] == pytest.approx(unknowns[:4], abs=1e-12)
    assert umm.solve(ct=s.ct, yaw_deg=20, dp=dp).an == pytest.approx(s.an, abs=1e-12)
    assert umm.solve(an=s.an, yaw_deg=20, dp=dp).ct == pytest.approx(s.ct, abs=1e-12)


@pytest.mark.parametrize(
    ("inputs", "status"),
    [
        ({"ct": 1.2, "dp": -0.01}, "no_solution"),
        ({"ct": 0, "dp": -0.01}, "no_solution"),
        ({"ct_prime": 0, "dp": -0.01}, "no_solution"),
        ({"ct_prime": 2, "dp": 0.3}, "no_solution"),
        ({"an": 1.2, "dp": -0.1}, "out_of_range"),
        ({"ct_prime": 2, "dp": np.nan}, "invalid_input"),
    ],
)
def test_a_priori_refusals(inputs, status):
    s = umm.solve(**inputs)
    assert s.status == status
    assert np.isnan([s.an, s.dp]).all()
