"""A curve's power in kW, whether its file states the unit, leaves it out or gives C_P."""

import re

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import Columns, candidates
from umm.tables._errors import quote
from umm.tables._names import UNITS, heading
from umm.tables._table import parse
from umm.turbines._curve import Curve
from umm.turbines._turbine import STANDARD_DENSITY, wind_power_kw

_Array = NDArray[np.float64]
# Every rotor's best C_P lies well inside this range, and the units are a thousand apart.
_PLAUSIBLE_CP = (0.02, 2.0)
_POWER = re.compile(r"pow|pwr|[km]w\b", re.IGNORECASE)
_LARGEST_KW = 100_000  # No turbine comes near 100 MW.


def take_power(
    finder: Columns, curve: Curve, speed: _Array, diameter: float | None, density: float | None
) -> _Array | None:
    column = finder.find("power")
    if column is None and "power" not in finder.chosen and diameter is not None:
        coefficients = candidates(finder.table, "cp")
        column = coefficients[0] if len(coefficients) == 1 else None
    if column is None:
        for name in () if "power" in finder.chosen else finder.table.columns:
            named = heading(name)
            if named.unit in ("W", "kW", "MW") or (not named.quantity and _POWER.search(name)):
                finder.notes.append(f"If column {quote(name)} is the power, choose it.")
                break
        return None
    raw = parse(finder.table, column)
    chosen = finder.chosen_units.get("power")
    if np.isnan(raw.values).all() and not raw.problems:
        finder.notes.append(f"Column {quote(column)} is empty, so there is no power.")
        return None
    is_cp = curve.cp_efficiency is not None or heading(column).quantity == "cp"
    if chosen == "C_P" or (chosen is None and is_cp):
        finder.accept(column, raw)
        percent = raw.percent or heading(column).unit == "%"
        cp = raw.values / (100 if percent else 1) * (curve.cp_efficiency or 1)
        return _from_cp(finder, column, cp, speed, diameter, density)
    if chosen is None and (raw.percent or heading(column).unit in ("-", "%")):
        finder.notes.append(f"Column {quote(column)} is a fraction, not a power; it was left out.")
        return None

    best = np.nan  # the highest C_P, if the column were in kW
    if diameter is not None and diameter > 0:
        wind = wind_power_kw(speed, diameter, density)
        # Measured curves are noisy near standstill, so judge where the power is large.
        strong = (wind > 0) & (raw.values > 0.2 * np.nan_to_num(raw.values).max())
        with np.errstate(over="ignore", invalid="ignore"):
            best = np.max(raw.values[strong] / wind[strong]) if strong.any() else np.nan
    low, high = _PLAUSIBLE_CP
    fitting = [u for u in ("W", "kW", "MW") if low < float(best) * UNITS["power"][u] < high]

    unit = finder.stated_unit("power", column) or curve.units.get("power")
    if unit is None:
        if fitting:
            unit, why = fitting[0], ", which alone fits the diameter"
        elif np.nan_to_num(raw.values).max() > _LARGEST_KW:
            unit, why = "W", ", because no turbine gives that many kW"
        else:
            unit, why = "kW", ". If it is in W or MW, choose that unit"
        finder.notes.append(f"Column {quote(column)} states no unit. It was taken as {unit}{why}.")
    elif fitting and unit not in fitting:
        finder.notes.append(
            f"Column {quote(column)} was taken as {unit}, but for this diameter its values look "
            f"like {fitting[0]}. Check the unit, the diameter and the density."
        )
    parsed = finder.take("power", column, unit)
    finder.accept(column, parsed)
    return parsed.values


def _from_cp(
    finder: Columns,
    column: str,
    cp: _Array,
    speed: _Array,
    diameter: float | None,
    density: float | None,
) -> _Array | None:
    if diameter is None:
        finder.notes.append(f"{quote(column)} holds C_P, and without a diameter gives no power.")
        return None
    if (cp > _PLAUSIBLE_CP[1]).any():
        raise finder.error(
            f"{quote(column)} should hold C_P, but it reaches {np.nanmax(cp):g}. "
            "If it is a power, choose its unit.",
            "units",
        )
    finder.columns["power"], finder.units["power"] = column, "C_P"
    finder.notes.append(
        f"{quote(column)} holds C_P. Power was computed from it at "
        f"{density or STANDARD_DENSITY:g} kg/m³, with any generator efficiency that the file gives."
    )
    return cp * wind_power_kw(speed, diameter, density)
