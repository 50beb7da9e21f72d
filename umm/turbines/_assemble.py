"""From one curve's table to a `Turbine`: take the columns, check them and sort the rows."""

from collections.abc import Mapping
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import Columns, candidates, label
from umm.tables._errors import FileError, listing, name_rows, quote
from umm.tables._names import FORCES, heading
from umm.tables._table import parse, where
from umm.turbines._curve import NO_CT, Curve
from umm.turbines._power import take_power
from umm.turbines._turbine import UNITS, Turbine, within

_Array = NDArray[np.float64]
_HIGHEST_SPEED = 200.0  # m/s. Tables are padded out to 100 at most.


def assemble(
    curve: Curve,
    columns: Mapping[str, str | None] | None,
    units: Mapping[str, str] | None,
    diameter: float | None,
    density: float | None,
) -> Turbine:
    table = curve.table
    chosen = {**curve.columns, **(columns or {})}
    apart = curve.power_table
    if apart is not None and (chosen["power"] is None or chosen["power"] in table.columns):
        apart = None
    finder = Columns(table, UNITS, chosen | ({"power": None} if apart else {}), units)
    ct_column, speed_column = _ct_column(finder), finder.find("wind_speed")
    if speed_column is None:
        raise finder.absent("wind speed")
    speed = _speed(finder, speed_column)
    ct = _with_gaps(finder, "ct", ct_column, speed)
    if diameter is None:
        diameter = _constant(finder, "diameter") or curve.diameter
    if density is None:
        density = _constant(finder, "density") if finder.find("density") else curve.density

    power, power_curve, file_columns = None, None, table.columns
    if apart is not None:
        own = Columns(apart, UNITS, {"power": chosen["power"]}, units)
        own_speed = _speed(own, apart.columns[0])
        values = take_power(own, curve, own_speed, diameter, density)
        finder.notes += own.notes
        if values is not None:
            order = _order(own, own_speed, values)
            power_curve = own_speed[order], values[order]
            power = within(speed, *power_curve)
            finder.columns["power"], finder.units["power"] = (
                own.columns["power"],
                own.units["power"],
            )
            finder.notes.append(
                "Power is listed at other wind speeds than C_T. It was interpolated linearly, "
                "and is missing past its own table."
            )
    else:
        power = take_power(finder, curve, speed, diameter, density)
    if curve.power_table is not None:
        file_columns += curve.power_table.columns[1:]

    order = _order(finder, speed, ct, *([] if power is None or apart else [power]))
    if curve.ref_tilt_deg:
        finder.notes.append(
            f"The curve already includes the file's reference tilt of {curve.ref_tilt_deg:g}°."
        )
    return Turbine(
        name=curve.name or PurePath(table.name).stem,
        wind_speed=speed[order],
        ct=ct[order],
        power_kw=None if power is None else power[order],
        diameter=diameter,
        density=density,
        ref_tilt_deg=curve.ref_tilt_deg or 0.0,
        rated_speed=curve.rated_speed,
        power_curve=power_curve,
        file=table.name,
        columns=finder.columns,
        units=finder.units,
        file_columns=file_columns,
        notes=(*table.notes, *curve.notes, *finder.notes),
    )


def _ct_column(finder: Columns) -> str:
    column = finder.find("ct")
    if column is not None:
        return column
    table = finder.table
    hint = ""
    for name in candidates(table, "thrust")[:1]:
        if heading(name).unit in FORCES:
            hint = f" Column {quote(name)} is a force, not a coefficient."
        else:
            hint = f" Column {quote(name)} is taken for a force. If it is C_T, choose it."
    for name in candidates(table, "ct_prime")[:1]:
        hint = f" Column {quote(name)} is C_T′, the local coefficient."
    raise finder.error(f"{NO_CT}{hint or f' Its columns are {listing(table.columns)}.'}", "columns")


def _speed(finder: Columns, column: str) -> _Array:
    parsed = finder.take("wind_speed", column)
    parsed.require_all(finder.table)
    speed = parsed.values
    for index in np.flatnonzero(~((speed >= 0) & (speed <= _HIGHEST_SPEED)))[:1].tolist():
        fault = f"{speed[index]:g} m/s is outside 0 to {_HIGHEST_SPEED:g} m/s"
        fault = "the wind speed is missing" if np.isnan(speed[index]) else fault
        raise finder.error(f"{where(finder.table, column, index)}: {fault}.")
    return speed


def _with_gaps(finder: Columns, quantity: str, column: str, speed: _Array) -> _Array:
    parsed = finder.take(quantity, column)
    # At rest a coefficient is 0/0, which a spreadsheet shows as an error.
    problems = {i: text for i, text in parsed.problems.items() if speed[i] > 0}
    values = np.where((speed == 0) & np.isinf(parsed.values), np.nan, parsed.values)
    finder.accept(column, parsed._replace(values=values, problems=problems))
    if np.isnan(values).all():
        raise finder.error(f"{NO_CT} Column {quote(column)} is empty.", "columns")
    return values


def _constant(finder: Columns, quantity: str) -> float | None:
    """A column that repeats one value, or gives it once."""
    column = finder.find(quantity)
    if column is None:
        return None
    if quantity not in finder.chosen and heading(column).rank == 1:
        # A lone "D" or "d" is as often drag or a date.
        parsed = parse(finder.table, column)
        if parsed.problems or np.unique(parsed.values[~np.isnan(parsed.values)]).size != 1:
            return None
    parsed = finder.take(quantity, column)
    parsed.require_all(finder.table)
    values = np.unique(parsed.values[~np.isnan(parsed.values)])
    if values.size == 1:
        if not 0 < values[0] < np.inf:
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
