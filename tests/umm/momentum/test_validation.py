"""The figures of docs/validation.md: the authors' own answers, and their simulations."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.io import loadmat

import umm
from umm._momentum.pressure import euler, table


@pytest.fixture(scope="module")
def aligned(data_dir):
    return loadmat(data_dir / "les" / "LES_streamtube_data.mat", squeeze_me=True)


@pytest.fixture(scope="module")
def power_map(data_dir):
    return loadmat(data_dir / "les" / "Cp_les_contour_data.mat", squeeze_me=True)


def power_error(power_map, model):
    yaw = power_map["yaw_les"][:, None]
    return (
        umm.solve(ct_prime=power_map["ctp_les"], yaw_deg=yaw, model=model).cp - power_map["cp_les"]
    )


def thrust_error(aligned, model="unified"):
    s = umm.solve(ct_prime=aligned["Ctp_vector"], model=model)
    return abs(s.ct - aligned["Ct_ctp_input"]).mean()


def test_the_authors_pressure_table(data_dir):
    reference = pd.read_csv(data_dir / "reference" / "nonlinear_pressure.csv")
    assert len(reference) == 1100
    ours = umm.nonlinear_pressure(ct=reference.ct, x=reference.x)
    assert_allclose(ours, reference.dp_nonlinear, rtol=0, atol=1e-11)


@pytest.mark.parametrize("given", ["ct_prime", "an"])
def test_the_authors_solutions(data_dir, given):
    reference = pd.read_csv(data_dir / "reference" / "solutions.csv")
    assert len(reference) == 209
    for model, rows in reference.groupby("model"):
        s = umm.solve(**rows[[given, "yaw_deg", "tilt_deg", "beta"]], model=model)
        # The file gives Heck's model an infinite x0. It has no near wake, which we write as NaN.
        names = [name for name in reference.columns[5:] if (model, name) != ("heck", "x0")]
        # The file's a_n has 11 digits, so as an input it fixes the rest less well.
        tolerance = 1e-9 if given == "ct_prime" else 1e-8
        for name in names:
            assert_allclose(getattr(s, name), rows[name], rtol=0, atol=tolerance, err_msg=name)


@pytest.mark.parametrize(
    ("model", "cp_on_map", "ct_aligned"),
    [
        ("unified", 0.00985, 0.004),
        ("unified-linear", 0.01249, 0.059),
        ("heck", 0.01446, 0.185),
        ("classical", 0.06316, 0.185),
        ("glauert", 0.05976, 0.039),
        ("buhl", 0.05979, 0.039),
        ("burton", 0.05363, 0.077),
        ("madsen", 0.05129, 0.093),
        ("steiros", 0.05457, 0.040),
        ("glauert-skew", 0.00778, 0.185),
    ],
)
def test_mean_errors_against_the_simulations(power_map, aligned, model, cp_on_map, ct_aligned):
    assert round(abs(power_error(power_map, model)).mean(), 5) == cp_on_map
    assert round(thrust_error(aligned, model), 3) == ct_aligned


@pytest.mark.parametrize(
    ("model", "percent"), [("classical", 84), ("unified-linear", 21), ("heck", 32)]
)
def test_the_papers_reductions_in_error(power_map, model, percent):
    ours, theirs = (abs(power_error(power_map, name)).mean() for name in ("unified", model))
    assert round(100 * (1 - ours / theirs)) == percent


def test_power_is_overpredicted_at_high_yaw(power_map):
    worst = power_error(power_map, "unified").max(axis=1)
    assert worst[::2].round(3).tolist() == [0.001, 0.000, 0.004, 0.012, 0.027, 0.050]


def test_the_yawed_simulations(data_dir):
    runs = pd.read_csv(data_dir / "les" / "fig6_uniform_data.csv")
    assert len(runs) == 85
    s = umm.solve(ct_prime=runs.ctp, yaw_deg=runs.yaw)
    means = {"an": 0.0043, "ct": 0.0122, "cp": 0.0092, "u4": 0.0302, "v4": 0.0091, "dp": 0.0096}
    assert {n: round(abs(getattr(s, n) - runs[n].to_numpy()).mean(), 4) for n in means} == means


@pytest.mark.parametrize(
    ("measured", "means"),
    [(False, [0.0008, 0.0041, 0.0026, 0.0294]), (True, [0.0010, 0.0041, 0.0030, 0.0273])],
)
def test_the_aligned_simulations_a_posteriori_and_a_priori(aligned, measured, means):
    s = umm.solve(ct_prime=aligned["Ctp_vector"], dp=aligned["P4_ctp_input"] if measured else None)
    simulated = [aligned[f"{name}_ctp_input"] for name in ("a", "Ct", "Cp", "u4")]
    errors = abs(np.subtract([s.an, s.ct, s.cp, s.u4], simulated))
    assert errors.mean(axis=1).round(4).tolist() == means


@pytest.fixture
def fresh_table():
    table._cells.cache_clear()
    yield
    table._cells.cache_clear()


@pytest.mark.usefixtures("fresh_table")
@pytest.mark.parametrize(
    ("spacing", "passes", "most_power", "error"),
    [(1, 4, 0.5985, 0.007), (0.5, 3, 0.5980, 0.021), (0.25, 3, 0.5974, 0.029)],
)
def test_the_recipe_is_a_truncation(
    aligned, monkeypatch, tmp_path, spacing, passes, most_power, error
):
    monkeypatch.setattr(euler, "_HY", spacing)
    monkeypatch.setattr(euler, "_Y", euler._cell_centres(spacing)[None, :])
    monkeypatch.setattr(euler, "_PASSES", passes)
    monkeypatch.setattr(table, "TABLE_FILE", tmp_path / "table.npy")
    np.save(table.TABLE_FILE, euler.compute_table())
    assert (round(umm.max_power().cp, 4), round(thrust_error(aligned), 3)) == (most_power, error)


def test_the_maximum_without_nonlinear_pressure():
    assert round(umm.max_power(model="unified-linear").cp, 4) == 0.5943


@pytest.mark.parametrize(
    ("beta", "bounds"), [(umm.DEFAULT_BETA, [1e-4, 2e-4, 0.004]), (0.05, [0.001, 0.003, 0.023])]
)
def test_what_the_continuation_of_the_table_changes(beta, bounds):
    inputs = {"ct_prime": np.linspace(0, 4, 401)[:, None], "yaw_deg": np.arange(61), "beta": beta}
    ours, cut_off = umm.solve(**inputs), umm.solve(**inputs, model="unified-linear")
    past = ours.x0 > 9.95
    moved = [abs(getattr(ours, n) - getattr(cut_off, n))[past].max() for n in ("an", "cp", "u4")]
    assert (np.less(moved, bounds) & np.greater(moved, np.divide(bounds, 2))).all()
