"""How far the unified model is from the paper's simulations near an operating point.

The plane of C_T′ and misalignment is cut into regions. `accuracy.csv` holds the largest error in
each, and `accuracy_table` regenerates it.
"""

import csv
import functools
import itertools
import math
from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from .._momentum.domain import DEFAULT_BETA
from .._momentum.pressure.centreline import nonlinear_pressure
from .._momentum.rotor import orientation
from .._momentum.solution import Solution, require_solution

TABLE_FILE = Path(__file__).with_name("accuracy.csv")
QUANTITIES = ("ct_prime", "ct", "cp", "an", "u4", "v4", "x0", "dp")

Band = tuple[float, float]
#: The edges follow the runs: a map to C_T′ = 4, wakes every 10° to 9.6, and aligned runs beyond.
THRUST_BANDS = tuple(itertools.pairwise((-0.7, 0, 1.5, 2.5, 4, 7, 10, 20, 200, 100_000)))
ANGLE_BANDS = tuple(itertools.pairwise((0, 5, 15, 25, 35, 45, 50)))
#: The authors discard simulated near wakes from this length on.
LONGEST_X0 = 5.1
#: The errors are those at the paper's β, and 1 % of it moves C_T, C_P and u4 by about 0.001.
_BETA_SPREAD = 0.01
_ROUNDING = 1e-9


class Accuracy(NamedTuple):
    """The largest error by quantity, the number of simulations near, and a sentence on them."""

    errors: Mapping[str, float]
    runs: int
    summary: str


def accuracy(solution: Solution) -> Accuracy:
    """The unified model's largest error against the paper's simulations near one point.

    Near means in the same region of C_T′ and misalignment, at the paper's β. The model is given
    the same kind of thrust as the point was, which therefore has no error. `errors` also leaves
    out what those simulations did not record, and is empty where none is near.

    >>> import umm
    >>> accuracy(umm.solve(ct_prime=2, yaw_deg=30)).errors["cp"]
    0.019
    >>> accuracy(umm.solve(ct_prime=2, yaw_deg=70)).summary
    "None of the paper's simulations is near this point."
    """
    s = require_solution(solution)
    if np.ndim(s.an):
        raise ValueError(f"accuracy takes one point, not a solution of shape {s.an.shape}.")
    if not s.ok:
        return _unknown(s.reason)
    if s.model != "unified" or abs(s.dp_nonlinear - nonlinear_pressure(ct=s.ct, x=s.x0)) > 1e-9:
        return _unknown("Errors are tabulated only for the unified model with its own pressure.")
    if abs(s.beta / DEFAULT_BETA - 1) > _BETA_SPREAD:
        return _unknown(f"The errors against the simulations are known at β = {DEFAULT_BETA} only.")
    angle = math.degrees(math.acos(orientation(s.yaw_deg, s.tilt_deg)[0]))
    given = "ct_prime" if s._thrust == "ct_max" else s._thrust
    region = given, thrust_band(s.ct_prime), _band(angle, ANGLE_BANDS)
    if (found := _regions().get(region)) is None:
        return _unknown("None of the paper's simulations is near this point.")
    errors = dict(found.errors)
    if s.x0 >= LONGEST_X0:
        errors.pop("x0", None)
    # In a uniform wind, tilt is yaw about another axis.
    if s.tilt_deg and "v4" in errors:
        errors["w4"] = errors["v4"]
    return found._replace(errors=MappingProxyType(errors))


def thrust_band(ct_prime: float) -> Band | None:
    """Zero thrust counts as a turbine's."""
    return _band(ct_prime, THRUST_BANDS[1:] if ct_prime >= 0 else THRUST_BANDS)


def _band(value: float, bands: tuple[Band, ...]) -> Band | None:
    """The first band that holds the value."""
    return next((band for band in bands if band[0] <= value <= band[1] + _ROUNDING), None)


def _unknown(why: str) -> Accuracy:
    return Accuracy(MappingProxyType({}), 0, why)


@functools.cache
def _regions() -> dict[tuple[str, Band | None, Band | None], Accuracy]:
    regions: dict[tuple[str, Band | None, Band | None], Accuracy] = {}
    for row in csv.DictReader(TABLE_FILE.read_text(encoding="utf-8").splitlines()):
        thrust = float(row["ct_prime_from"]), float(row["ct_prime_to"])
        angle = float(row["angle_from"]), float(row["angle_to"])
        runs = int(row["runs"])
        summary = (
            f"Largest error against {runs} of the paper's simulations, at C_T′ {thrust[0]:g} to "
            f"{thrust[1]:,g} and {angle[0]:g}° to {angle[1]:g}° of misalignment."
        ).replace("-", "−")
        errors = {name: float(row[name]) for name in QUANTITIES if row[name]}
        regions[row["given"], thrust, angle] = Accuracy(errors, runs, summary)
    return regions
