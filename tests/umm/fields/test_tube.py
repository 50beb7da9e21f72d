from dataclasses import replace

import numpy as np
import pytest

from tests.umm.fields import exact
from umm import fields


@pytest.mark.parametrize(
    ("shape", "yaw_deg", "v4", "depth"),
    [
        ((121, 25, 21), 0, 0, 0.6),
        ((121, 25, 21), 30, -0.1, 0.6),
        ((121, 25, 21), -20, 0.1, -0.5),
        ((121, 25, 21), 0, -0.1, 0.6),
        ((121, 25), 0, 0, 0.6),
    ],
)
def test_the_exact_field(shape, yaw_deg, v4, depth):
    tube = fields.streamtube(exact.field(shape, yaw_deg=yaw_deg, v4=v4, depth=depth))
    assert (tube.status, tube.notes) == ("ok", ())
    flux, v4 = exact.tube(yaw_deg, v4, depth)
    found = (tube.u4, tube.v4, tube.w4, tube.dp, tube.x4, tube.mass_error)
    assert found == pytest.approx((1 - depth, v4, 0, -0.05, exact.X4, 0), abs=1e-3)
    assert tube.u == pytest.approx(exact.f(tube.x, depth), abs=1e-3)
    assert tube.area * tube.u == pytest.approx(flux, rel=1e-3)


def test_the_errors_fall_as_the_square_of_the_step():
    errors, v4 = [], exact.tube(25, -0.1)[1]
    for cells in (30, 60, 120):
        # The outlet falls midway between two nodes, which is the worst place.
        ends = np.array([-3.5, 2.5]) + 3 / cells
        tube = fields.streamtube(exact.field((cells + 1, 25, 21), yaw_deg=25, v4=-0.1, ends=ends))
        errors.append(np.abs([tube.u4 - 0.4, tube.v4 - v4, tube.dp + 0.05, tube.mass_error]))
    assert (errors[0] > 3.5 * errors[1]).all()
    assert (errors[1] > 3.5 * errors[2]).all()
    assert errors[2].max() < 1e-3


def test_means_are_weighted_by_area_on_a_stretched_grid():
    x, y = np.linspace(-3, 2, 26), 0.1 * np.sinh(np.linspace(-2.5, 2.5, 161))
    u = np.broadcast_to(1 - y**2, (26, 161))
    tube = fields.streamtube(fields.Field(x=x, y=y, u=u, v=0 * u))
    assert tube.u4 == pytest.approx(1 - 0.35**2 / 2, abs=1e-4)
    assert np.isnan(tube.dp)
    assert tube.notes == ("There is no pressure, so there is no dp.",)


def spoilt(name, value, x=1.1):
    arrays = exact.arrays()
    arrays[name][np.argmin(abs(arrays["x"] - x)), 12, 10] = value
    return fields.Field(**arrays)


@pytest.mark.parametrize(
    ("flow", "status", "words"),
    [
        (spoilt("u", -0.1), "reversed_flow", "x = 1.10"),
        (spoilt("v", np.nan), "missing_values", "NaN"),
        (spoilt("p", 9.97e36), "missing_values", "missing"),
        (exact.field(v4=0.5), "leaves_grid", "leaves the side"),
        (exact.field((31, 25), span=0.4), "leaves_grid", "leaves the side"),
        (exact.field(ends=(-3, 1.8)), "short_grid", "must cover -1 to 2"),
        (exact.field(ends=(-0.5, 3)), "short_grid", "from -0.5 to 3"),
        (exact.field((13, 25, 21)), "coarse_grid", "step in x is 0.5"),
        (exact.field((31, 25, 7)), "coarse_grid", "step in z is 0.4"),
        (exact.field((31, 25), yaw_deg=10), "not_axisymmetric", "3-D"),
    ],
)
def test_a_field_without_a_tube_gets_a_reason(flow, status, words):
    tube = fields.streamtube(flow)
    assert (tube.status, tube.ok, tube.x.size) == (status, False, 0)
    assert words in tube.reason
    assert np.isnan([tube.u4, tube.v4, tube.dp]).all()


def test_notes():
    def note(flow):
        return " ".join(fields.streamtube(flow).notes)

    assert "past the outlet" in note(spoilt("u", np.nan, x=2.5))
    assert "only 1.5 diameters ahead" in note(exact.field(ends=(-1.5, 2.5)))
    assert "two halves differ" in note(exact.field((31, 25), v4=0.1))
    plane = exact.field((31, 25))
    assert "mass flux varies" in note(replace(plane, v=0 * plane.v))


def test_the_papers_planes(data_dir):
    planes = fields.read_fields(data_dir / "les" / "LES_fields.mat")
    propeller, turbine, bubble = map(fields.streamtube, planes)
    assert (round(turbine.u4, 3), round(turbine.dp, 3), turbine.v4) == (0.301, -0.052, 0)
    assert max(turbine.mass_error, propeller.mass_error) < 0.005
    assert propeller.u4 == propeller.u[(propeller.x >= 1) & (propeller.x <= 2)].max()
    assert bubble.status == "reversed_flow"
