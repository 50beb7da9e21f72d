"""A solution in SI units."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose

import umm

AIR = {"diameter": 100, "speed": 10, "density": 1.2}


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
