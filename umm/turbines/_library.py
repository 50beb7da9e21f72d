"""Turbines that need no file: our idealised one, and those of the package `turbine-models`."""

from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import umm
from umm.tables import _yaml
from umm.tables._errors import FileError, listing, quote
from umm.tables._names import heading
from umm.turbines._curve import STANDARD_DENSITY
from umm.turbines._read import read_turbine
from umm.turbines._turbine import Turbine, wind_power_kw

# Our own round numbers, the size of a large onshore machine.
_DIAMETER, _CT, _RATED_SPEED, _CUT_IN, _CUT_OUT = 130.0, 0.8, 11.0, 3.0, 25.0


@cache
def idealised_turbine() -> Turbine:
    """A lossless 130 m disk of our own: C_T = 0.8 up to 11 m/s, and constant power from there.

    >>> idealised_turbine().above_rated
    (11.0, 25.0)
    """
    speed = np.arange(_CUT_IN, _CUT_OUT + 0.25, 0.5)
    wind = wind_power_kw(speed, _DIAMETER, STANDARD_DENSITY)
    cp = umm.solve(ct=_CT).cp * np.minimum(1, _RATED_SPEED / speed) ** 3
    # C_P rises with C_T all the way to 0.8, so a fine table inverts it.
    table = umm.solve(ct=np.linspace(0, _CT, 4001))
    return Turbine(
        name="Idealised turbine (not a real machine)",
        wind_speed=speed,
        ct=np.interp(cp, table.cp, table.ct).round(6),
        power_kw=(cp * wind).round(1),
        diameter=_DIAMETER,
        density=STANDARD_DENSITY,
        rated_speed=_RATED_SPEED,
        notes=(
            f"An actuator disk without losses, at C_T = {_CT:g} up to {_RATED_SPEED:g} m/s and at "
            "constant power above. Its power comes from the unified model.",
        ),
    )


def reference_turbines() -> tuple[str, ...]:
    """The names of the turbines in `turbine-models` that have a C_T; () if it is not installed."""
    return tuple(_files())


@cache
def reference_turbine(name: str) -> Turbine:
    """One of `reference_turbines`, with its diameter and rated speed. Others raise FileError."""
    if not _files():
        raise FileError(
            "The reference turbines need the package turbine-models: pip install turbine-models"
        )
    if name not in _files():
        raise FileError(f"Unknown turbine {quote(name)}. Choose from {listing(list(_files()))}.")
    path = _files()[name]
    specs = path.parents[2] / "specs" / path.parent.name / f"{path.stem}.yaml"
    facts = _yaml.load(specs.read_text("utf-8")) if specs.is_file() else {}
    turbine = read_turbine(path, diameter=_yaml.number(facts, "rotor_diameter"))
    return replace(
        turbine,
        name=name,
        rated_speed=_yaml.number(facts, "rated_wind_speed"),
        notes=(*turbine.notes, "From NREL's turbine-models archive (BSD-3-Clause)."),
    )


@cache
def _files() -> dict[str, Path]:
    """Look at the package's files without importing it, which would load a plotting library."""
    spec = find_spec("turbine_models")
    if spec is None or spec.origin is None:
        return {}
    found = {}
    for path in Path(spec.origin).parent.glob("data/*/*.csv"):
        with path.open(encoding="utf-8-sig", errors="replace") as stream:
            if any(heading(name).quantity == "ct" for name in stream.readline().split(",")):
                found[path.stem] = path
    return dict(sorted(found.items()))
