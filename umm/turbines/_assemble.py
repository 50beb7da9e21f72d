"""From one curve's table to a `Turbine`: take the columns, check them and sort the rows."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import Columns, label
from umm.tables._errors import FileError, listing, name_rows, quote
from umm.tables._names import FORCES, candidates, density_in, heading
from umm.tables._names import UNITS as FACTORS
from umm.tables._numbers import is_number
from umm.tables._simulators import over_free_stream
from umm.tables._table import column_named, parse, where
from umm.turbines._adjust import is_air, tilt_note
from umm.turbines._curve import APART, NO_CT, STANDARD_DENSITY, Curve, Facts
from umm.turbines._power import from_rating, take_power
from umm.turbines._turbine import UNITS, Turbine, wind_power_kw, within

_Array = NDArray[np.float64]
_HIGHEST_SPEED = 200.0  # m/s. Tables are padded out to 100 at most.
_PLAUSIBLE_CT = (0.1, 10.0)  # for a curve's highest; the units of force are a thousand apart


def assemble(
    curve: Curve,
    columns: Mapping[str, str | None] | None,
    units: Mapping[str, str] | None,
    diameter: float | None,
    density: float | None,
    ref_tilt_deg: float | None,
) -> Turbine:
    """The curve at its own density. `density` counts only for water, where the file gives none."""
    table, apart = curve.table, curve.power_table
    chosen = _chosen(curve, columns or {})
    if apart is not None and not _is_apart(curve, chosen["power"]):
        apart = None
    finder = Columns(table, UNITS, chosen | ({"power": None} if apart else {}), units)
    if curve.units.get("ct") == "%":
        finder.chosen_units.setdefault("ct", "%")
    ct_column = None if "thrust" in chosen and "ct" not in chosen else finder.find("ct")
    force_column = None if ct_column else _force_column(finder, curve)
    speed_column = finder.find("wind_speed")
    if speed_column is None:
        raise finder.absent("wind speed")
    speed = _speed(finder, speed_column)
    facts = _facts(finder, curve.facts, diameter, ref_tilt_deg)
    if facts.density is None and density is not None and density > 0 and not is_air(density):
        facts = facts._replace(density=density)
        finder.notes.append(f"{density:g} kg/m³ is not air, so the curve is taken to be for it.")
    if ct_column:
        taken = {"ct": _with_gaps(finder, "ct", ct_column, speed)}
        taken["tilt_deg"] = np.array(facts.tilt_deg or 0.0)
        ct = over_free_stream(taken, finder.columns, finder.units, finder.notes)["ct"]
    else:
        ct = _from_force(finder, str(force_column), curve, speed, facts)

    curve = replace(curve, facts=facts)
    power, power_curve = _power(finder, curve, apart is not None, speed, units)
    if power is None and power_curve is None and "power" not in (columns or {}):
        power_curve = from_rating(facts, speed, finder.notes)
    order = _order(finder, speed, ct, *([] if power is None else [power]))
    if power_curve is not None:
        same = np.array_equal(power_curve[0], speed[order])
        power = power_curve[1][np.argsort(order)] if same else within(speed, *power_curve)
        power_curve = None if same else power_curve
        if power_curve is not None and apart is not None:
            finder.notes.append(
                "Power is listed at other wind speeds than C_T. It was interpolated linearly, "
                "and is missing past its own table."
            )
    if power is not None and facts.cut_out and (power[speed > facts.cut_out + 0.5] > 0).any():
        finder.notes.append(
            f"The file's cut-out speed of {facts.cut_out:g} m/s is not applied: its table has "
            "power beyond that, which counts."
        )
    if power is not None and facts.rated_power and (power > 1.1 * facts.rated_power).any():
        finder.notes.append(
            f"Power reaches {np.nanmax(power):,.0f} kW. It was not limited to the file's rated "
            f"power of {facts.rated_power:,g} kW."
        )
    if facts.tilt_deg:
        finder.notes.append(tilt_note(facts.tilt_deg))
    if power is not None and facts.rated_power and 0 < _peak(power) < 0.5 * facts.rated_power:
        finder.notes.append(
            f"Power reaches only {_peak(power):,.4g} kW of the file's rated "
            f"{facts.rated_power:,g} kW. Check the units, and that the diameter is not a radius."
        )
    _note_unused(finder)
    others = curve.power_table.columns[1:] if curve.power_table else ()
    return Turbine(
        name=curve.name or PurePath(table.name).stem,
        wind_speed=speed[order],
        ct=ct[order],
        power_kw=None if power is None else power[order],
        diameter=facts.diameter,
        density=facts.density,
        ref_tilt_deg=facts.tilt_deg or 0.0,
        rated_speed=facts.rated_speed,
        power_curve=power_curve,
        file=table.name,
        columns=finder.columns,
        units=finder.units,
        file_columns=tuple(dict.fromkeys((*table.columns, *others))),
        notes=(*table.notes, *curve.notes, *finder.notes),
    )


def _peak(power: _Array) -> float:
    return float(np.max(power, where=power > 0, initial=0))


def _chosen(curve: Curve, columns: Mapping[str, str | None]) -> dict[str, str | None]:
    """The format's columns and the user's. Of tables side by side, each keeps its own speeds."""
    chosen = {**curve.columns, **columns}
    if columns.get("thrust") and "ct" not in columns:
        chosen.pop("ct", None)
    if chosen.get("thrust", "") is None and "ct" not in chosen:
        chosen.pop("thrust")
    mine = column_named(curve.table.columns, columns.get("wind_speed") or "")
    if curve.power_table and "wind_speed" in curve.columns and mine == curve.power_table.columns[0]:
        chosen["wind_speed"] = curve.columns["wind_speed"]
    return chosen


def _is_apart(curve: Curve, name: str | None) -> bool:
    """Whether the power that is chosen is the one with a table of its own."""
    if name is None or name == curve.columns["power"]:
        return name is not None
    return column_named(curve.table.columns, name) in (None, curve.columns["power"])


def _power(
    finder: Columns, curve: Curve, apart: bool, speed: _Array, units: Mapping[str, str] | None
) -> tuple[_Array | None, tuple[_Array, _Array] | None]:
    """The power in C_T's own rows, or else as a curve over speeds of its own."""
    if not apart or curve.power_table is None:
        return take_power(finder, curve, speed), None
    speed_column, column = curve.power_table.columns
    own = Columns(curve.power_table, UNITS, {"power": column}, units)
    own_speed = _speed(own, speed_column)
    values = take_power(own, curve, own_speed)
    order = None if values is None else _order(own, own_speed, values)
    finder.notes += own.notes
    if values is None:
        return None, None
    finder.columns["power"], finder.units["power"] = column, own.units["power"]
    return None, (own_speed[order], values[order])


def _facts(finder: Columns, stated: Facts, diameter: float | None, tilt: float | None) -> Facts:
    """The user's facts, or else those in columns, or else those around the table."""
    own = _constant(finder, "diameter") if diameter is None else None
    if not (diameter or own or "diameter" in finder.chosen):
        other = Columns(finder.table, ("radius",), None, None)
        if radius := _constant(other, "radius"):
            own = 2 * radius
            finder.notes.append(f"The diameter is twice column {quote(other.columns['radius'])}.")
    if diameter is not None and not 0 < diameter < np.inf:
        raise FileError(f"The diameter must be above 0, not {diameter:g}.")
    if diameter and stated.diameter and abs(diameter / stated.diameter - 1) > 0.01:
        finder.notes.append(f"The file's diameter of {stated.diameter:g} m is not used.")
    facts = Facts(
        diameter=diameter or own,
        density=_constant(finder, "density"),
        tilt_deg=_constant(finder, "tilt_deg") if tilt is None else tilt,
    ).or_else(stated)
    if finder.find("density") and "density" not in finder.columns:
        return facts._replace(density=None)
    return facts


def _force_column(finder: Columns, curve: Curve) -> str:
    """The column of a thrust force, in a table that has no C_T."""
    table, hint = finder.table, ""
    column = finder.find("thrust")
    if column is not None:
        said = "thrust" in (*finder.chosen, *finder.chosen_units, *curve.units)
        if said or heading(column).unit in FORCES or (parse(table, column).values > 100).any():
            return column
        hint = f" Column {quote(column)} is taken for a force. If it is C_T, choose it."
        hint += " If it is a force, choose its unit."
    for name in candidates(table.columns, "ct_prime")[:1]:
        hint = f" Column {quote(name)} is C_T′, the local coefficient."
    if not hint and {"x", "y"} <= {name.lower().split(" ")[0] for name in table.columns}:
        hint = " It is a farm's layout. Load a turbine's own file."
    raise finder.error(f"{NO_CT}{hint or f' Its columns are {listing(table.columns)}.'}", "columns")


def _from_force(finder: Columns, column: str, curve: Curve, speed: _Array, facts: Facts) -> _Array:
    """C_T = F / ½ρAu²."""
    if facts.diameter is None:
        raise finder.error(
            f"{NO_CT} Column {quote(column)} is a force, in {len(finder.table):,} rows. "
            "Give the rotor's diameter to turn it into C_T.",
            "diameter",
        )
    with np.errstate(all="ignore"):
        unit_force = wind_power_kw(speed, facts.diameter, facts.density) / speed
        unit = finder.stated_unit("thrust", column) or curve.units.get("thrust")
        if unit is None:
            ratio = parse(finder.table, column).values / unit_force
            usual = np.max(ratio, where=np.isfinite(ratio), initial=0)
            low, high = _PLAUSIBLE_CT
            fits = [u for u in ("kN", "N", "MN") if low < usual * FACTORS["thrust"][u] < high]
            if not fits:
                raise finder.error(f"Column {quote(column)} states no unit. Choose it.", "units")
            unit = fits[0]
            finder.notes.append(
                f"Column {quote(column)} states no unit. It was taken as {unit}, which fits the "
                "diameter."
            )
        ct = _with_gaps(finder, "thrust", column, speed, unit) / unit_force
    finder.notes.append(
        f"C_T was computed from the force in {quote(column)}, for a diameter of "
        f"{facts.diameter:g} m at {facts.density or STANDARD_DENSITY:g} kg/m³. A force that "
        "includes the rotor's weight, as a shaft load does, overstates it."
    )
    return np.where(speed > 0, ct, 0.0)


def _note_unused(finder: Columns) -> None:
    taken = {column.removesuffix(APART) for column in finder.columns.values()}
    for column in candidates(finder.table.columns, "yaw_deg"):
        if np.nan_to_num(parse(finder.table, column).values).any():
            finder.notes.append(
                f"Column {quote(column)} is not applied: the curve is taken to be for zero yaw."
            )
    unused = [
        column
        for column in finder.table.columns
        if column not in taken
        and density_in(column)[1] is None
        and heading(column).quantity != "wind_speed"
        and not column.startswith("column ")
        and not any(quote(column) in note for note in finder.notes)
    ]
    if unused:
        finder.notes.append(f"Columns not used: {listing(unused, 8)}.")


def _speed(finder: Columns, column: str) -> _Array:
    parsed = finder.take("wind_speed", column)
    parsed.require_all(finder.table)
    speed = parsed.values
    for index in np.flatnonzero(~((speed >= 0) & (speed <= _HIGHEST_SPEED)))[:1].tolist():
        fault = f"{speed[index]:g} m/s is outside 0 to {_HIGHEST_SPEED:g} m/s"
        fault = "the wind speed is missing" if np.isnan(speed[index]) else fault
        raise finder.error(f"{where(finder.table, column, index)}: {fault}.")
    return speed


def _with_gaps(
    finder: Columns, quantity: str, column: str, speed: _Array, unit: str | None = None
) -> _Array:
    parsed = finder.take(quantity, column, unit)
    # At rest a coefficient is 0/0, which a spreadsheet shows as an error.
    problems = {i: text for i, text in parsed.problems.items() if speed[i] > 0}
    values = np.where((speed == 0) & np.isinf(parsed.values), np.nan, parsed.values)
    finder.accept(column, parsed._replace(values=values, problems=problems))
    if np.isnan(values).all():
        raise finder.error(f"{NO_CT} Column {quote(column)} is empty.", "columns")
    return values


def _constant(finder: Columns, quantity: str) -> float | None:
    """A column that repeats one value, or gives it once."""
    if quantity == "tilt_deg" and quantity not in finder.chosen:
        # A platform's or a doubtful tilt is named among the unused columns, and stops nothing.
        column = next(iter(candidates(finder.table.columns, quantity)), None)
    else:
        column = finder.find(quantity)
    if column is None:
        return None
    names = finder.table.columns
    if quantity not in finder.chosen and any(map(is_number, names[names.index(column) + 1 :][:1])):
        return None  # "Diameter, 130" beside the header is a fact, and heads no column.
    if quantity not in finder.chosen and heading(column).rank == 1:
        # A lone "D" or "d" is as often drag or a date.
        parsed = parse(finder.table, column)
        if parsed.problems or np.unique(parsed.values[~np.isnan(parsed.values)]).size != 1:
            return None
    parsed = finder.take(quantity, column)
    parsed.require_all(finder.table)
    values = np.unique(parsed.values[~np.isnan(parsed.values)])
    if values.size == 1:
        if quantity != "tilt_deg" and not 0 < values[0] < np.inf:
            raise finder.error(f"Column {quote(column)} must be above 0, not {values[0]:g}.")
        return float(values[0])
    del finder.columns[quantity], finder.units[quantity]
    finder.notes.append(
        f"Column {quote(column)} holds no single {label(quantity)}; none was taken."
    )
    return None


def _order(finder: Columns, speed: _Array, *series: _Array) -> NDArray[np.intp]:
    """Sort by speed. A speed may come twice with equal values, or as the step at cut-in or -out."""
    values = np.nan_to_num(np.column_stack(series))
    stopped = (values == 0).any(axis=1)
    running = speed[~stopped]
    low, high = (running.min(), running.max()) if running.size else (np.nan, np.nan)
    side = np.where(stopped, np.where(speed == low, -1, np.where(speed == high, 1, 0)), 0)
    order = np.lexsort((side, speed))
    twice = (np.diff(speed[order]) == 0) & (np.diff(side[order]) == 0)
    differ = (values[order][1:] != values[order][:-1]).any(axis=1)
    rows = np.array(finder.table.rows)[order]
    for at in np.flatnonzero(twice & differ)[:1].tolist():
        raise FileError(
            f"Rows {rows[at]} and {rows[at + 1]} give different values at {speed[order][at]:g} "
            "m/s. Remove one, or add a column that tells the curves apart.",
            columns=finder.table.columns,
        )
    if twice.any():
        finder.notes.append(
            f"Kept, though they repeat others: {name_rows(rows[1:][twice].tolist())}."
        )
    return order
