"""The interface of `umm.solve`: awkward inputs, statuses and the `Solution`."""

import copy
import dataclasses
import importlib.metadata
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import umm
from umm import Status
from umm._momentum.batch import BLOCK
from umm._momentum.solution import QUANTITIES

INPUTS = ("ct_prime", "ct", "an")


def numbers(solution):
    return np.array([getattr(solution, name) for name in QUANTITIES])


@pytest.mark.parametrize("model", umm.MODELS)
@pytest.mark.parametrize("given", INPUTS)
@pytest.mark.parametrize("zero", [0, 0.0, -0.0, 1e-12, 1e-30, 1e-300, [0, 2]])
def test_zero_thrust_is_the_free_stream(model, given, zero):
    s = umm.solve(**{given: zero}, yaw_deg=20, tilt_deg=5, model=model)
    first = dict(zip(QUANTITIES, numbers(s).reshape(len(QUANTITIES), -1)[:, 0], strict=True))
    expected = {"ct_prime": 0, "ct": 0, "cp": 0, "an": 0}
    if umm.MODELS[model].wake != "none":
        expected |= {"u4": 1, "v4": 0, "w4": 0, "dp": 0}
    assert {name: first[name] for name in expected} == pytest.approx(expected, abs=1e-11)
    if model.startswith("unified"):
        assert first["x0"] > 1e11
        assert first["dp_nonlinear"] == pytest.approx(0, abs=1e-20)


def test_the_free_stream_has_an_endless_near_wake_and_no_negative_zero():
    s = umm.solve(ct_prime=0, yaw_deg=20, tilt_deg=-5)
    assert s.x0 == np.inf
    assert not np.signbit(numbers(s)).any()


def test_a_light_load_keeps_its_digits():
    assert umm.solve(ct=1e-12).an == pytest.approx(2.5e-13, rel=1e-9, abs=0)


@pytest.mark.parametrize("ct", [0.9999, 1, 1.0001, 1.132, 1.6, -1])
def test_thrust_past_the_classical_limit_solves_unclipped(ct):
    s = umm.solve(ct=ct)
    assert s.status is Status.ok
    assert s.ct == ct
    assert umm.solve(ct_prime=s.ct_prime).ct == pytest.approx(ct, abs=1e-11)


@pytest.mark.parametrize("ct_prime", [4, 1.04])
def test_where_the_published_iteration_stalls(ct_prime):
    s = umm.solve(ct_prime=ct_prime)
    assert s.ok
    assert s.ct == pytest.approx(1 - s.u4**2 - 2 * s.dp, abs=1e-11)


@pytest.mark.parametrize(
    ("model", "ct"), [("classical", 1.132), ("heck", 1.132), ("unified", 3), ("unified", 1.73)]
)
def test_too_much_thrust_has_no_solution(model, ct):
    s = umm.solve(ct=ct, model=model)
    assert (s.ok, s.status, s.regime) == (False, Status.no_solution, "")
    assert umm.MODELS[model].label in s.reason
    assert "no solution" in s.reason
    assert np.isnan(numbers(s)).all()


def test_bad_points_leave_their_neighbours_alone():
    thrusts = [0, 2, np.nan, 12, -9, 1000]
    s = umm.solve(ct_prime=thrusts)
    assert s.status.tolist() == ["ok", "ok", "invalid_input", "ok", "out_of_range", "ok"]
    assert s.ok.tolist() == [True, True, False, True, False, True]
    assert_array_equal(numbers(s).T, [numbers(umm.solve(ct_prime=value)) for value in thrusts])


@pytest.mark.parametrize("model", umm.MODELS)
@pytest.mark.parametrize(("given", "high"), [("ct_prime", 30), ("ct", 2.2), ("an", 1.1)])
def test_a_batch_equals_its_single_solves_to_the_bit(model, given, high):
    random = np.random.default_rng(1)
    ranges = {given: (-2.2, high), "yaw_deg": (-95, 95), "tilt_deg": (-20, 20), "beta": (0, 0.6)}
    inputs = {name: random.uniform(*ends, 60) for name, ends in ranges.items()}
    batch = umm.solve(**inputs, model=model)
    singles = [umm.solve(**{n: v[i] for n, v in inputs.items()}, model=model) for i in range(60)]
    assert 0 < batch.ok.sum() < 60
    assert_array_equal(numbers(batch).T, [numbers(single) for single in singles])
    assert batch.reason.tolist() == [single.reason for single in singles]


def test_blocks_join_without_a_seam():
    thrusts = np.linspace(-3, 12, 2 * BLOCK + 1)
    assert_array_equal(
        numbers(umm.solve(ct_prime=thrusts)), numbers(umm.solve(ct_prime=thrusts[::-1]))[:, ::-1]
    )


@pytest.mark.parametrize("model", umm.MODELS)
@pytest.mark.parametrize(
    "edge",
    [
        {"yaw_deg": 89},
        {"yaw_deg": -89},
        {"tilt_deg": 89},
        {"beta": 0.02},
        {"beta": 1},
        {"ct_prime": 1e6},
    ],
)
def test_the_edges_of_the_domain_solve(model, edge):
    assert umm.solve(**{"ct_prime": 2} | edge, model=model).ok


@pytest.mark.parametrize(
    ("inputs", "status", "named"),
    [
        ({"ct_prime": 2, "yaw_deg": 90}, "out_of_range", "89°"),
        ({"ct_prime": 2, "yaw_deg": -90}, "out_of_range", "89°"),
        ({"ct_prime": 2, "yaw_deg": 94}, "out_of_range", "89°"),
        ({"ct_prime": 2, "yaw_deg": 89.0001}, "out_of_range", "89°"),
        ({"ct_prime": 2, "yaw_deg": 360}, "out_of_range", "89°"),
        ({"ct_prime": 2, "yaw_deg": 180, "tilt_deg": 180}, "out_of_range", "89°"),
        ({"ct_prime": 2, "yaw_deg": 85, "tilt_deg": 85}, "out_of_range", "89°"),
        ({"ct_prime": 2, "beta": 0}, "out_of_range", "β must be between 0.02 and 1"),
        ({"ct_prime": 2, "beta": 1.01}, "out_of_range", "β"),
        ({"ct_prime": -2.0001}, "out_of_range", "C_T′ must be between -2 and 1000000"),
        ({"ct_prime": 1e6 + 1}, "out_of_range", "C_T′"),
        ({"ct": -9}, "out_of_range", "C_T is outside"),
        ({"ct": -1e300}, "out_of_range", "C_T is outside"),
        ({"ct": 1e300}, "no_solution", "C_T is above"),
        ({"an": 1}, "out_of_range", "a_n is outside"),
        ({"an": 1.5}, "out_of_range", "a_n"),
        ({"an": 0.9999999}, "out_of_range", "a_n"),
        ({"an": -1.5}, "out_of_range", "a_n"),
        ({"an": -50, "yaw_deg": 30}, "out_of_range", "a_n"),
        ({"ct": np.inf}, "invalid_input", "C_T is missing"),
        ({"ct": 1, "yaw_deg": np.nan}, "invalid_input", "yaw"),
        ({"ct": 1, "tilt_deg": -np.inf}, "invalid_input", "tilt"),
        ({"ct": 1, "beta": np.nan}, "invalid_input", "β"),
    ],
)
@pytest.mark.parametrize("model", umm.MODELS)
def test_a_refused_point_names_its_cause(model, inputs, status, named):
    s = umm.solve(**inputs, model=model)
    assert s.status == status
    assert named in s.reason
    assert np.isnan(numbers(s)).all()


def test_signs():
    assert umm.solve(ct_prime=2, yaw_deg=20).v4 < 0
    up, down = umm.solve(ct_prime=2, tilt_deg=5), umm.solve(ct_prime=2, tilt_deg=-5)
    assert up.cp == down.cp
    assert up.w4 == -down.w4 > 0


@pytest.mark.parametrize(
    "values",
    [
        [1, 2],
        (1.0, 2),
        range(1, 3),
        np.array([1, 2], dtype=np.float32),
        np.array([1, 2], dtype=np.uint8),
        np.array([1.0, 0, 2])[::2],
        np.array([1, Decimal(2)], dtype=object),
        pd.Series([1.0, 2.0], index=[7, 3]),
        pd.Series([1, 2], dtype="Int64"),
    ],
)
def test_any_numeric_container(values):
    s = umm.solve(ct_prime=values, yaw_deg=values)
    assert type(s.cp) is np.ndarray
    assert_array_equal(numbers(s), numbers(umm.solve(ct_prime=[1.0, 2.0], yaw_deg=[1.0, 2.0])))


@pytest.mark.parametrize(
    "values", [np.ma.array([2.0, 3.0], mask=[0, 1]), pd.Series([2, None], dtype="Float64")]
)
def test_a_missing_value_is_not_solved(values):
    assert umm.solve(ct_prime=values).status.tolist() == ["ok", "invalid_input"]


@pytest.mark.parametrize("model", umm.MODELS)
def test_shapes(model):
    cube = umm.solve(
        ct_prime=np.ones((2, 1, 1)), yaw_deg=np.ones((3, 1)), beta=[0.1, 0.2, 0.3, 0.4], model=model
    )
    for name in (*QUANTITIES, "yaw_deg", "tilt_deg", "beta", "ok", "status", "reason", "regime"):
        assert getattr(cube, name).shape == (2, 3, 4)
    assert umm.solve(ct=0.5, yaw_deg=[10], model=model).cp.shape == (1,)
    empty = umm.solve(ct=np.empty((0, 3)), model=model)
    assert empty.cp.shape == empty.status.shape == empty.regime.shape == (0, 3)
    assert empty.to_frame().empty


def test_scalars_in_scalars_out():
    s = umm.solve(ct_prime=np.float32(2), yaw_deg=np.array(30))
    assert {type(getattr(s, name)) for name in (*QUANTITIES, "yaw_deg", "beta")} == {float}
    assert (type(s.ok), type(s.status), type(s.reason), type(s.regime)) == (bool, Status, str, str)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ({}, TypeError, "exactly one of ct_prime, ct or an; got none"),
        ({"ct": 1, "an": 0.3}, TypeError, "exactly one of ct_prime, ct or an; got ct and an"),
        ({"ct": 1, "yaw": 3}, TypeError, "no keyword 'yaw'. Did you mean 'yaw_deg'.*tilt_deg"),
        ({"Ctprime": 2}, TypeError, "Did you mean 'ct_prime'"),
        ({"ct": 1, "model": "Glauert"}, ValueError, "Did you mean 'glauert'.*unified.*steiros"),
        ({"ct": 1, "model": ["heck"]}, TypeError, "one name"),
        ({"ct": "1"}, TypeError, "ct must hold real numbers, not '1'"),
        ({"ct": [1, None]}, TypeError, "not None"),
        ({"ct": True}, TypeError, "not True"),
        ({"ct": 1j}, TypeError, "not 1j"),
        ({"ct": 1, "beta": None}, TypeError, "beta must hold"),
        ({"ct": [[1], [1, 2]]}, ValueError, "ct must be a rectangular"),
        ({"ct": [1, 1], "yaw_deg": [1, 2, 3]}, ValueError, r"ct \(2,\), yaw_deg \(3,\)"),
        ({"ct": 1, "dp": 0, "model": "heck"}, ValueError, "Use unified or unified-linear"),
    ],
)
def test_a_malformed_call_raises(call, error, message):
    with pytest.raises(error, match=message):
        umm.solve(**call)


def test_a_value_without_its_keyword_raises():
    with pytest.raises(TypeError, match="keyword only: ct_prime, ct, an"):
        umm.solve(2.0)


def test_threads_agree_with_one_thread():
    def work(seed):
        thrust = np.random.default_rng(seed).uniform(-1, 1.9, 3000)
        return numbers(umm.solve(ct=thrust, yaw_deg=seed))

    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(work, range(12))), [work(seed) for seed in range(12)])


def test_numpy_error_settings_neither_trip_nor_change():
    with np.errstate(all="raise"):
        assert umm.solve(ct=[0, 3, np.nan]).ok.tolist() == [True, False, False]
        assert set(np.geterr().values()) == {"raise"}


@pytest.mark.parametrize(
    "clone", [lambda s: s, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_solution_cannot_be_changed(clone):
    s = clone(umm.solve(ct_prime=[1, 2], yaw_deg=[0, 10]))
    with pytest.raises(dataclasses.FrozenInstanceError):
        s.cp = 0
    for name in (*QUANTITIES, "yaw_deg", "tilt_deg", "beta", "ok", "status", "reason", "regime"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(s, name)[0] = 0


def test_inputs_are_neither_changed_nor_kept():
    thrust, yaw = np.array([1.0, -9.0]), np.array([10.0, 20.0])
    s = umm.solve(ct_prime=thrust, yaw_deg=yaw)
    assert thrust.tolist() == [1, -9]
    thrust[:] = yaw[:] = 0
    assert (s.ct_prime[0], s.yaw_deg.tolist()) == (1, [10, 20])


def test_regimes():
    s = umm.solve(an=[-0.1, 0, 0.36, 0.37, 0.49, 0.5, 0.9, 2])
    twice = [name for name in list(umm.REGIMES)[1:] for _ in range(2)]
    assert s.regime.tolist() == ["propeller", *twice, ""]


def test_to_frame():
    s = umm.solve(ct_prime=[[2], [-9]], yaw_deg=[0, 30], model="heck")
    frame = s.to_frame()
    settings, verdict = ["model", "yaw_deg", "tilt_deg", "beta"], ["regime", "status", "reason"]
    assert list(frame) == [*settings, *QUANTITIES, *verdict]
    assert frame.yaw_deg.tolist() == [0, 30, 0, 30]
    assert frame.status.tolist() == ["ok", "ok", "out_of_range", "out_of_range"]
    assert_allclose(frame.cp, s.cp.ravel())
    frame.loc[0, "cp"] = 0
    assert s.cp[0, 0] == pytest.approx(16 / 27)
    assert umm.solve(ct=0.5).to_frame().regime.tolist() == ["windmill"]


def test_ordinary_work_imports_only_numpy():
    code = (
        "import sys, umm\n"
        "for m in umm.MODELS: umm.solve(ct=[0, 1.2, 3], model=m); umm.max_power(model=m)\n"
        "print(*{'pandas', 'scipy', 'panel', 'bokeh', 'holoviews', 'param'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == []


def test_the_version_is_the_distributions():
    assert umm.__version__ == importlib.metadata.version("umm-dashboard")
