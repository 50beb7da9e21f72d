from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import dblquad

from tests.umm.fields import exact
from umm import fields


@pytest.mark.parametrize(("yaw_deg", "tilt_deg"), [(0, 0), (35, -10)])
def test_the_indicator_integrates_to_one(yaw_deg, tilt_deg):
    line = np.linspace(-1, 1, 41)
    x, y, z = np.meshgrid(line, line, line, sparse=True)
    shape = fields.indicator(
        x=x, y=y, z=z, filter_width=0.25, thickness=0.1, yaw_deg=yaw_deg, tilt_deg=tilt_deg
    )
    assert shape.sum() * 0.05**3 == pytest.approx(1, abs=1e-8)


def test_the_indicator_is_the_papers_convolution():
    def kernel(r, angle):
        return r * np.exp(-6 * (r**2 + 0.45**2 - 0.9 * r * np.cos(angle)) / 0.2**2)

    share = 6 / (np.pi * 0.2**2) * dblquad(kernel, 0, 2 * np.pi, 0, 0.5)[0]
    rim, middle = fields.indicator(x=0, y=[0.45, 0], z=0, filter_width=0.2, thickness=0.1)
    assert rim / middle == pytest.approx(share)


def test_positive_yaw_turns_the_disk_anticlockwise():
    on, off = fields.indicator(
        x=[-0.2, 0.2], y=0.2, z=0, filter_width=0.1, thickness=0.1, yaw_deg=45
    )
    assert on > 1 > 1e-6 > off


@pytest.mark.parametrize(
    ("shape", "yaw_deg"), [((61, 41, 41), 0), ((61, 41, 41), 30), ((61, 81), 0)]
)
def test_the_disk_feels_the_corrected_normal_velocity(shape, yaw_deg):
    flow = exact.field(shape, yaw_deg=yaw_deg)
    x = flow.x.reshape(-1, *[1] * (len(shape) - 1))
    flow = replace(flow, u=0.7 - 0.1 * x + 0 * flow.u, v=0 * flow.v - 0.1, ct_prime=2)
    cos, sin = np.cos(np.radians(yaw_deg)), np.sin(np.radians(yaw_deg))
    speed = (0.7 * cos - 0.1 * sin) / (1 + 2 * 0.25 / (2 * np.sqrt(3 * np.pi)))
    disk = fields.filtered_disk(flow, filter_width=0.25)
    assert (disk.speed, disk.an) == pytest.approx((speed, 1 - speed / cos))
    assert (disk.ct, disk.cp) == pytest.approx((2 * speed**2, 2 * speed**3))


def test_a_plane_agrees_with_its_3d_field():
    x, y = np.linspace(-1, 1, 21), np.linspace(-1, 1, 81)
    u = np.broadcast_to(0.6 + y[:, None] ** 2 + y**2, (21, 81, 81))
    whole = fields.Field(x=x, y=y, z=y, u=u, v=0 * u, w=0 * u)
    plane = fields.Field(x=x, y=y, u=u[..., 40], v=0 * u[..., 40])
    # The mean of r² over the disk, and the filter's variance in two directions.
    expected = 0.6 + 1 / 8 + 2 * 0.2**2 / 12
    for flow in (whole, plane):
        speed = fields.filtered_disk(flow, filter_width=0.2, ct_prime=0).speed
        assert speed == pytest.approx(expected, abs=1e-4)


def test_refusals():
    def status(flow, width=0.3):
        return fields.filtered_disk(flow, filter_width=width, ct_prime=2).status

    flow = exact.field()
    assert status(flow) == "ok"
    assert status(flow, 0.01) == "coarse_grid"
    assert status(flow, 3) == "short_grid"
    assert status(replace(flow, u=-flow.u)) == "reversed_flow"
    assert status(replace(flow, u=np.nan * flow.u)) == "missing_values"
    with pytest.raises(ValueError, match="needs ct_prime"):
        fields.filtered_disk(flow, filter_width=0.3)
    with pytest.raises(ValueError, match="filter_width must be a positive"):
        status(flow, 0)
