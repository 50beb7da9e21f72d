"""The printed equations as functions. test_unified.py puts the solver's answers into them."""

import math

import pytest

from umm import equations


def test_the_free_stream_gives_their_limits_without_a_warning():
    assert math.isnan(equations.induction(ct_prime=0, yaw_deg=0, u4=1, v4=0, dp=0))
    assert equations.near_wake_length(yaw_deg=0, an=0, u4=1) == math.inf
    assert equations.outlet_pressure(ct_prime=0, yaw_deg=0, an=0, x0=math.inf) == 0


def test_they_take_numbers_as_the_solver_does():
    assert equations.local_thrust(ct=[0.5, 1], yaw_deg=0, an=0.5).tolist() == [2, 4]
    assert type(equations.local_thrust(ct=1, yaw_deg=0, an=0)) is float
    with pytest.raises(TypeError, match="Did you mean 'yaw_deg'"):
        equations.local_thrust(ct=1, yaw=0, an=0)
    with pytest.raises(TypeError, match="real numbers"):
        equations.local_thrust(ct="1", yaw_deg=0, an=0)
