import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import dblquad, solve_ivp
from scipy.io import loadmat

import umm
from umm._analysis.flow_field import solid_angle

WITH_WAKE = [name for name, model in umm.MODELS.items() if model.wake != "none"]


def picture(**point):
    return umm.flow_field(umm.solve(**point))


@pytest.mark.parametrize("model", WITH_WAKE)
@pytest.mark.parametrize(("yaw_deg", "tilt_deg"), [(0, 0), (30, 0), (-20, 10)])
def test_the_stations_are_the_models(model, yaw_deg, tilt_deg):
    s = umm.solve(an=0.42, yaw_deg=yaw_deg, tilt_deg=tilt_deg, model=model)
    at, tube = umm.flow_field(s).stations, umm.streamtube(s)
    assert at.u == pytest.approx([1, 0.58, 0.58, s.u4])
    assert (at.v[3], at.w[3], at.p[0], at.p[3]) == pytest.approx((s.v4, s.w4, 0, s.dp))
    assert at.area[[0, 3]] == pytest.approx([tube.upstream_area, tube.outlet_area])
    assert at.x[3] == (s.x0 if model.startswith("unified") else np.inf)
    if model.startswith(("unified", "heck")) or not yaw_deg:
        assert at.p[1] - at.p[2] == pytest.approx(s.ct / 2)


def test_the_profile_obeys_bernoulli_on_each_side():
    flow = picture(ct_prime=3, yaw_deg=25, tilt_deg=10)
    tube = flow.profile(np.linspace(-3, 3, 50))
    head = tube.u**2 + tube.v**2 + tube.w**2 + 2 * tube.p
    assert head == pytest.approx(np.where(tube.x < 0, 1, 1 - flow.solution.ct))


@pytest.mark.parametrize(("depth", "radius"), [(0.3, 0), (0.2, 0.3), (0.1, 0.5), (0.05, 0.9)])
def test_the_solid_angle_is_its_integral(depth, radius):
    def seen(r, angle):
        return depth * r / (depth**2 + r**2 + radius**2 - 2 * r * radius * np.cos(angle)) ** 1.5

    exact = dblquad(seen, 0, np.pi, 0, 0.5)[0] / np.pi
    assert solid_angle(depth, radius) == pytest.approx(exact, abs=1e-5)


def test_the_field_meets_the_disk_and_the_outlet():
    flow = picture(ct_prime=4, yaw_deg=35)
    at, yaw = flow.stations, np.radians(35)
    along = np.linspace(-0.45, 0.45, 7)
    for station, depth in ((1, -1e-9), (2, 1e-9)):
        face = flow.at(depth - along * np.sin(yaw), along * np.cos(yaw))
        assert face.p == pytest.approx(at.p[station], abs=1e-6)
        assert face.u == pytest.approx(at.u[station], abs=1e-6)
    outlet = flow.at(at.x[3], at.y[3])
    assert outlet == pytest.approx((at.u[3], at.v[3], 0, at.p[3], True, 1), abs=1e-6)
    rim = np.array([-np.sin(yaw), np.cos(yaw)]) / 2
    assert flow.edges(0) == pytest.approx((*rim, *-rim))
    assert flow.at(at.x[3] + 1, at.y[3]).weight == pytest.approx(0)


def test_tilt_is_yaw_turned_on_its_side():
    x, y, z = np.random.default_rng(0).uniform(-1.5, 1.5, (3, 200))
    yawed = picture(ct_prime=3, yaw_deg=30).at(x, y, z)
    tilted = picture(ct_prime=3, tilt_deg=-30).at(x, -z, y)
    assert np.allclose((tilted.u, tilted.w, -tilted.v, tilted.p), yawed[:4])


@pytest.mark.parametrize("point", [{"ct_prime": 4, "yaw_deg": 30}, {"ct_prime": -1}])
def test_a_particle_keeps_its_place_in_the_tube(point):
    flow = picture(**point)

    def slope(x, y):
        here = flow.at(x, y[0])
        return here.v / here.u

    start, end = flow.edges(-2), flow.edges(flow.solution.x0)
    path = solve_ivp(slope, (-2, end.x_left), [0.8 * start.y_left], max_step=0.1, rtol=1e-4)
    assert path.y[0, -1] == pytest.approx(0.9 * end.y_left + 0.1 * end.y_right, abs=0.005)


@given(
    ct_prime=st.floats(-2, 12) | st.floats(1, 6).map(lambda power: 10**power),
    yaw_deg=st.floats(-89, 89),
    tilt_deg=st.sampled_from([0, 0, 20]),
    beta=st.floats(0.02, 1),
    model=st.sampled_from(WITH_WAKE),
)
def test_every_point_has_a_sensible_picture_or_a_reason(**point):
    flow = picture(**point)
    x, y = np.linspace(-3, 6, 37)[:, None], np.linspace(-2, 2, 17)
    field, outline = flow.at(x, y), flow.edges(x)
    assert flow.ok == (flow.solution.u4 > 0)
    if not flow.ok:
        assert np.isnan([field.u, field.p, field.weight]).all()
        assert np.isnan([*outline]).all()
        return
    assert np.isfinite([*field]).all()
    assert (field.u > 0).all()
    assert (outline.y_left > outline.y_right).all()
    assert abs(field.p).max() <= 2 * abs(flow.stations.p).max() + 1e-12


def test_reasons_and_notes():
    assert picture(ct_prime=2, model="madsen").reason == "The Madsen model predicts no wake."
    assert "between -2 and" in picture(ct_prime=-9).reason
    assert picture(ct_prime=2).notes == ()
    assert "bubble" in picture(ct=1.5).notes[0]
    assert "cleared the rotor" in picture(ct_prime=1e5, yaw_deg=60).notes[1]
    assert "knows no yaw" in picture(ct_prime=2, yaw_deg=9, model="classical").notes[0]
    with pytest.raises(ValueError, match="one point"):
        picture(ct_prime=[1, 2])


def test_the_axis_is_close_to_the_papers_simulation(data_dir):
    les = loadmat(data_dir / "les" / "LES_fields.mat", squeeze_me=True)
    away = abs(les["x"]) > 0.2
    u, p = les["u"][1, away, 31], les["p"][1, away, 31] - les["p"][1, 0, 31]
    tube = picture(ct=1).profile(les["x"][away])
    assert np.sqrt(np.mean((tube.p - p) ** 2)) < 0.01
    assert np.sqrt(np.mean((tube.u - u) ** 2)) < 0.012
