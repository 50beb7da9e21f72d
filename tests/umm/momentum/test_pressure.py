"""The Euler solver, its shipped table and the pressures read from it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import umm
from benchmarks import baseline
from umm._momentum.pressure import euler, table


def test_the_shipped_table_is_what_the_command_generates(tmp_path):
    euler.main([str(tmp_path / "table.npy")])
    assert_allclose(np.load(table.TABLE_FILE), np.load(tmp_path / "table.npy"), rtol=0, atol=1e-13)


def test_an_unwritable_table_is_one_clear_line(tmp_path, capsys):
    with pytest.raises(SystemExit, match="1"):
        euler.main([str(tmp_path / "absent" / "table.npy")])
    assert capsys.readouterr().err.startswith("Cannot write")


def test_the_convolution_is_the_direct_sum():
    gx, gy = np.random.default_rng(4).normal(size=(2, euler._X.size, euler._Y.size))
    pressure = euler._Poisson()(gx, gy)
    for i, j in [(0, 0), (300, 30), (599, 59)]:
        dx, dy = euler._X[i, 0] - euler._X, euler._Y[0, j] - euler._Y
        distance2 = dx**2 + dy**2
        distance2[i, j] = np.inf
        direct = 0.1 / (2 * np.pi) * ((gx * dx + gy * dy) / distance2).sum()
        assert pressure[i, j] == pytest.approx(direct, abs=1e-12)


def test_the_table_is_read_bilinearly():
    on_nodes = umm.nonlinear_pressure(ct=table.CT_NODES[:, None], x=table.X_NODES)
    assert_allclose(on_nodes, np.load(table.TABLE_FILE), rtol=0, atol=1e-14)
    ct, x = np.random.default_rng(5).uniform([-0.5, 0.01], [2, 15], (5000, 2)).T
    expected = baseline.nonlinear_pressure(ct, x)
    assert_allclose(umm.nonlinear_pressure(ct=ct, x=x), expected, rtol=0, atol=1e-14)


def test_outside_the_table():
    zeros = umm.nonlinear_pressure(ct=[0, -1, 1, 1, 1, 1], x=[2, 2, 0.04, 0, -3, np.inf])
    assert zeros.tolist() == [0] * 6
    end, beyond = umm.nonlinear_pressure(ct=1, x=[9.95, 19.9])
    assert beyond == pytest.approx(end / 2)
    assert end < 0
    unknown = umm.nonlinear_pressure(ct=[2.01, np.nan, np.inf, 1], x=[2, 2, 2, np.nan])
    assert np.isnan(unknown).all()


def test_the_centreline():
    s = umm.solve(ct_prime=[-1, 0.5, 2, 12], yaw_deg=20)
    assert_allclose(umm.centreline_pressure(ct=s.ct, x=s.x0), s.dp, rtol=0, atol=1e-15)
    assert_allclose(umm.nonlinear_pressure(ct=s.ct, x=s.x0), s.dp_nonlinear, rtol=0, atol=1e-15)
    x = [-np.inf, -2, -1e-12, -0.0, 0, np.inf]
    expected = [0, 0.8 / (2 * np.pi) * np.arctan(0.25), 0.2, -0.2, -0.2, 0]
    assert umm.centreline_pressure(ct=0.8, x=x) == pytest.approx(expected)


def test_energy_implies_the_models_pressure():
    s = umm.solve(ct_prime=[-1, 0, 2, 12], yaw_deg=30, tilt_deg=10)
    assert_allclose(umm.implied_pressure(ct=s.ct, u4=s.u4, v4=s.v4, w4=s.w4), s.dp, atol=1e-11)
