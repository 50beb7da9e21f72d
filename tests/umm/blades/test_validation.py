"""The figures of the Blades section of docs/validation.md."""

import numpy as np
import pandas as pd
import pytest

import umm
from umm import blades
from umm.blades import _elements, _solve

#: Glauert (1935), as tabulated by Manwell, McGowan & Rogers, Wind Energy Explained.
GLAUERT = {0.5: 0.289, 1: 0.416, 2: 0.513, 5: 0.570, 7.5: 0.581, 10: 0.585}
ROTORS = ("IEA-15-240-RWT.yaml", "IEA-15-240-RWT_v1.yaml", "NREL5MW")


@pytest.fixture(scope="module")
def reference(data_dir):
    """The reference rows, and a function that solves them."""
    rotor = blades.read_rotor(data_dir / "rotors" / ROTORS[0])
    rows = pd.read_csv(data_dir / "reference" / "blades.csv")
    points = rows.drop(columns=["source", "ct", "cp"]).to_dict("records")
    return rows, lambda: np.array(
        [(s.ct, s.cp) for s in (blades.solve(rotor, **p) for p in points)]
    )


def test_the_reference_rows(reference):
    rows, solve = reference
    gap = abs(solve() - rows[["ct", "cp"]].to_numpy()).max(axis=1)
    assert gap.size == 30
    assert gap.max() < 0.003
    assert gap[rows.source != "ccblade"].max() < 0.0005


def test_forty_rings_and_sixteen_azimuths_are_enough(reference, monkeypatch):
    _, solve = reference
    usual = solve()
    monkeypatch.setattr(_solve, "elements", lambda *key: _elements.Elements(*key, 400, 32))
    assert 0 < abs(solve() - usual).max() < 0.0004


@pytest.mark.parametrize("tsr", GLAUERT)
def test_the_designed_rotor_approaches_glauerts_optimum(tsr):
    rotor = blades.design_rotor(tsr=tsr, drag=False)
    s = blades.solve(rotor, tsr=tsr, model="classical", tip_loss=False)
    assert s.cp == pytest.approx(GLAUERT[tsr], abs=0.0025)
    assert s.rings.alpha_deg == pytest.approx(6, abs=1e-6)
    an = s.rings.an
    assert s.rings.a_prime == pytest.approx((1 - 3 * an) / (4 * an - 1), abs=1e-6)


@pytest.mark.parametrize("averaging", blades.AVERAGINGS)
@pytest.mark.parametrize("name", ROTORS)
def test_every_point_has_an_answer_or_a_true_reason(data_dir, name, averaging):
    rotor = blades.read_rotor(data_dir / "rotors" / name)
    tsr, pitch, yaw = np.meshgrid(np.linspace(1, 16, 16), np.linspace(-5, 30, 8), [0, 25, 50])
    for model in ("unified", "classical"):
        s = blades.solve(
            rotor, tsr=tsr, pitch_deg=pitch, yaw_deg=yaw, model=model, averaging=averaging
        )
        assert (np.isfinite(s.cp) == s.ok).all()
        assert (s.overloaded_share[~s.ok] > blades.MAX_OVERLOADED).all()
        # Even with the induction at the closure's limit, those blades pull hard, or push hard.
        held = s._working.ct @ s.rings.area
        assert (held[s.status == "no_solution"] > 0.3).all()
        assert (held[s.status == "out_of_range"] < -0.3).all()
        # Every ring that claims an answer has converged on one.
        rings = s.rings
        if averaging == "annulus":
            solved = rings.status[..., 0, :] == "ok"
            closure = umm.solve(an=rings.an[..., 0, :][solved], model=model).ct
            assert (rings.ct / rings.loss)[..., 0, :][solved] == pytest.approx(closure, abs=1e-6)
