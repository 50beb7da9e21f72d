"""A curve's power in kW, whether its file states the unit, leaves it out or gives C_P."""

import re

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import Columns
from umm.tables._errors import quote
from umm.tables._names import UNITS, candidates, heading
from umm.tables._table import parse
from umm.turbines._curve import STANDARD_DENSITY, Curve, Facts
from umm.turbines._turbine import wind_power_kw

_Array = NDArray[np.float64]
# Every rotor's best C_P lies well inside this range, and the units are a thousand apart.
_PLAUSIBLE_CP = (0.02, 2.0)
_POWER = re.compile(r"pow|pwr|[km]w\b", re.IGNORECASE)
_LARGEST_KW = 100_000  # No turbine comes near 100 MW.
_LARGEST_CP = 0.7
_UNITS = ("W", "kW", "MW")
_ROUNDING = 0.03
_RATING_STEP = 0.1  # m/s


def take_power(finder: Columns, curve: Curve, speed: _Array) -> _Array | None:
    diameter, density = curve.facts.diameter, curve.facts.density
    column = finder.find("power")
    if column is None and "power" not in finder.chosen and diameter is not None:
        coefficients = candidates(finder.table.columns, "cp")
        column = coefficients[0] if len(coefficients) == 1 else None
    if column is None:
        if diameter is None and "power" not in finder.chosen:
            for name in candidates(finder.table.columns, "cp")[:1]:
                finder.notes.append(_needs_diameter(name))
        for name in () if "power" in finder.chosen else finder.table.columns:
            named = heading(name)
            if named.unit in _UNITS or (not named.quantity and _POWER.search(name)):
                finder.notes.append(f"If column {quote(name)} is the power, choose it.")
                break
        return None
    raw = parse(finder.table, column)
    chosen = finder.chosen_units.get("power")
    if np.isnan(raw.values).all() and not raw.problems:
        finder.notes.append(f"Column {quote(column)} is empty, so there is no power.")
        return None
    named, default = heading(column), curve.units.get("power")
    percent = raw.percent or named.unit == "%"
    is_cp = chosen == "C_P" or (chosen is None and (default == "C_P" or named.quantity == "cp"))
    if chosen in (None, "C_P") and (scale := _looks_like_cp(speed, raw.values)):
        percent = percent or (scale == 100 and named.quantity != "cp")
        cause = f"Column {quote(column)} looks like C_P{' in percent' * percent}, not a power"
        if not is_cp and named.unit in _UNITS:
            finder.notes.append(f'{cause}. If it is, choose the unit "C_P".')
        elif not is_cp:
            finder.notes.append(f"{cause}, and was taken so. If it is a power, choose its unit.")
            is_cp = True
    if is_cp:
        finder.accept(column, raw)
        cp = raw.values / (100 if percent else 1)
        return _from_cp(finder, column, cp, speed, curve)
    rated, top = curve.facts.rated_power, float(np.nan_to_num(raw.values).max())
    as_rated = [u for u in _UNITS if rated and 0.7 < top * UNITS["power"][u] / rated < 1.3]
    # Without a unit, a plateau at 1 or 100 that fits the rating in no unit is a share of it.
    share = bool(rated) and not (as_rated or named.unit or default)
    percent = percent or (share and abs(top / 100 - 1) < _ROUNDING)
    if chosen is None and (percent or named.unit == "-" or (share and abs(top - 1) < _ROUNDING)):
        if rated is None or (raw.values > (120 if percent else 1.2)).any():
            finder.notes.append(
                f"Column {quote(column)} is a fraction, not a power; it was left out."
            )
            return None
        finder.accept(column, raw)
        finder.notes.append(f"Power is column {quote(column)} times the rated {rated:g} kW.")
        return raw.values * rated / (100 if percent else 1)

    best = np.nan  # the highest C_P, if the column were in kW
    if diameter is not None and diameter > 0:
        wind = wind_power_kw(speed, diameter, density)
        # Measured curves are noisy near standstill, so judge where the power is large.
        strong = (wind > 0) & (raw.values > 0.2 * np.nan_to_num(raw.values).max())
        with np.errstate(over="ignore", invalid="ignore"):
            best = np.max(raw.values[strong] / wind[strong]) if strong.any() else np.nan
    low, high = _PLAUSIBLE_CP
    fitting = [u for u in _UNITS if low < float(best) * UNITS["power"][u] < high]

    unit = finder.stated_unit("power", column) or default
    if unit is None:
        if fitting:
            unit, why = fitting[0], ", which alone fits the diameter"
        elif as_rated:
            unit, why = as_rated[0], ", which fits the rated power"
        elif top > _LARGEST_KW:
            unit, why = "W", ", because no turbine gives that many kW"
        else:
            unit, why = "kW", ". If it is in W or MW, choose that unit"
        finder.notes.append(f"Column {quote(column)} states no unit. It was taken as {unit}{why}.")
    elif fitting and unit not in fitting:
        finder.notes.append(
            f"Column {quote(column)} was taken as {unit}, but for this diameter its values look "
            f"like {fitting[0]}. Check the unit, the diameter and the density."
        )
    elif top * UNITS["power"][unit] > _LARGEST_KW:
        finder.notes.append(
            f"Column {quote(column)} was taken as {unit}, but no turbine gives {top:,.0f} {unit}. "
            "Check the unit."
        )
    parsed = finder.take("power", column, unit)
    finder.accept(column, parsed)
    return parsed.values


def from_rating(facts: Facts, speed: _Array, notes: list[str]) -> tuple[_Array, _Array] | None:
    """The curve that windIO and the IEA Wind Task 37 case studies define by a turbine's rating."""
    power, cut_in, rated, cut_out = (
        facts.rated_power,
        facts.cut_in,
        facts.rated_speed,
        facts.cut_out,
    )
    if power is None:
        return None
    if not (cut_in is not None and rated and cut_out and 0 <= cut_in < rated < cut_out <= 200):
        notes.append(
            f"The rated power of {power:g} kW is not used. It gives a power curve only with the "
            "cut-in, rated and cut-out speeds, in that order."
        )
        return None
    notes.append(
        f"The file has no power curve, so one was made from its rating: a cubic from 0 at "
        f"{cut_in:g} m/s to {power:g} kW at {rated:g} m/s, and constant to {cut_out:g} m/s."
    )
    grid = np.arange(cut_in, rated, _RATING_STEP).round(9)
    own = np.unique([*grid, *speed, rated, cut_out])
    values = power * np.clip((own - cut_in) / (rated - cut_in), 0, 1) ** 3 * (own <= cut_out)
    if own[-1] > cut_out and own[own > cut_out][0] > cut_out + _RATING_STEP:
        at = np.searchsorted(own, cut_out, side="right")
        own, values = np.insert(own, at, cut_out + 0.01), np.insert(values, at, 0.0)
    return own, values


def _looks_like_cp(speed: _Array, values: _Array) -> int | None:
    """1 if the values have the size and shape of C_P, or 100 for percent.

    Power still grows as u³ in moderate winds and then stays. C_P is at its best there, and falls.
    """
    running = (values > 0) & np.isfinite(values)
    if running.sum() < 3:
        return None
    order = np.argsort(speed[running])
    speed, values = speed[running][order], values[running][order]
    top = values.max()
    best = speed[values >= 0.8 * top]
    if best[0] > 8.5 or speed[-1] < 8 or best[-1] < 1.25 * best[0]:
        return None
    falls = values[-1] < 0.6 * top and best[-1] < 15
    if 0.1 < top <= _LARGEST_CP and (falls or speed[-1] <= 13):
        return 1
    return 100 if 20 < top <= 100 * _LARGEST_CP and falls else None


def _needs_diameter(column: str) -> str:
    return f"{quote(column)} holds C_P, which gives no power without a diameter. Give the diameter."


def _from_cp(
    finder: Columns,
    column: str,
    cp: _Array,
    speed: _Array,
    curve: Curve,
) -> _Array | None:
    diameter, density = curve.facts.diameter, curve.facts.density
    if diameter is None:
        finder.notes.append(_needs_diameter(column))
        return None
    if (cp > _PLAUSIBLE_CP[1]).any():
        raise finder.error(
            f"{quote(column)} should hold C_P, but it reaches {np.nanmax(cp):g}. "
            "If it is a power, choose its unit.",
            "units",
        )
    finder.columns["power"], finder.units["power"] = column, "C_P"
    losses = f", with a generator efficiency of {curve.efficiency:g}" * (curve.efficiency != 1)
    finder.notes.append(
        f"{quote(column)} holds C_P. Power was computed from it at "
        f"{density or STANDARD_DENSITY:g} kg/m³{losses}."
    )
    return cp * curve.efficiency * wind_power_kw(speed, diameter, density)
