"""From a table to `Measurements`."""

from collections.abc import Mapping
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from umm.measurements._measurements import ANGLES, THRUST_INPUTS, UNITS, Measurements
from umm.tables._columns import Columns
from umm.tables._errors import FileError, quote
from umm.tables._read import read_table
from umm.tables._simulators import over_free_stream
from umm.tables._source import Source

# Over u∞ and ρu∞², no rotor's wake comes near this.
_LARGEST_SCALED = 3.0


def read_measurements(
    source: Source,
    name: str | None = None,
    *,
    thrust_input: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Measurements:
    r"""Read a table of points, or raise `FileError`, which lists the columns on offer.

    Parameters
    ----------
    source : a path, or the file's bytes.
    name : the file's name, to go with bytes.
    thrust_input : what the models are given. By default the first of "ct_prime", "ct" and "an"
        that the file has; the others count as measured.
    columns : for any quantity of `UNITS`, its column by name or number; None for no column.
    units : for any quantity of `UNITS`, one of the units listed there.
    sheet, decimal, encoding : as for `umm.tables.read_table`.

    >>> data = read_measurements(b"Ct;induction;p1-p4\n0,8;0,27;0,015\n", "runs.csv")
    >>> data.thrust_input, data.measured, data.values["dp"].tolist()
    ('ct', ('an', 'dp'), [-0.015])
    """
    table = read_table(source, name, sheet=sheet, decimal=decimal, encoding=encoding)
    try:
        finder = Columns(table, UNITS, columns, units)
        values = {q: array for q in UNITS if (array := _take(finder, q)) is not None}
        values = over_free_stream(values, finder.columns, finder.units, finder.notes)
        thrust_input = _thrust_input(finder, values, thrust_input)
        if not set(values).difference(ANGLES, [thrust_input]):
            raise finder.absent(
                "measured quantity (a_n, C_T, C_P, u4, v4, x0 or pressure) beside its thrust input"
            )
    except FileError as error:
        error.curves = table.sheets if len(table.sheets) > 1 else ()
        raise
    if "yaw_deg" not in values:
        angle = finder.other_angle()
        advice = f" If {quote(angle)} does, choose it." if angle else ""
        finder.notes.append(f"No column gives the yaw, so it is 0°.{advice}")
    if "dp" in values and "dp" not in finder.chosen_units:
        loaded = values["dp"][values[thrust_input] > 0]
        if np.sum(loaded > 0) > np.sum(loaded < 0):
            other = next(unit for unit in UNITS["dp"] if unit != finder.units["dp"])
            finder.notes.append(
                f"Column {quote(finder.columns['dp'])} was taken as {finder.units['dp']}, which "
                f"puts a turbine's wake above ambient pressure. If it is {other}, choose that unit."
            )
    return Measurements(
        name=PurePath(table.name).stem,
        thrust_input=thrust_input,
        values=values,
        file=table.name,
        sheet=table.sheet,
        sheets=table.sheets,
        columns=finder.columns,
        units=finder.units,
        file_columns=table.columns,
        notes=(*table.notes, *finder.notes),
    )


def _take(finder: Columns, quantity: str) -> NDArray[np.float64] | None:
    column = finder.find(quantity)
    if column is None:
        return None
    parsed = finder.take(quantity, column)
    if np.isnan(parsed.values).all() and not parsed.problems:
        del finder.columns[quantity], finder.units[quantity]
        finder.notes.append(f"Column {quote(column)} is empty.")
        return None
    finder.accept(column, parsed, infinite=quantity == "x0")
    if quantity in ("u4", "v4", "w4", "dp") and quantity not in finder.chosen_units:
        usual = np.nanmedian(np.abs(parsed.values))
        if usual > _LARGEST_SCALED:
            raise finder.error(
                f"Column {quote(column)} is typically {usual:g} in size, so it has dimensions. "
                f"Divide it by {'ρu∞²' if quantity == 'dp' else 'u∞'}, or leave the column out.",
                "columns",
            )
    return parsed.values


def _thrust_input(finder: Columns, values: Mapping[str, object], wanted: str | None) -> str:
    if wanted is not None and wanted not in THRUST_INPUTS:
        message = f"The thrust input is ct_prime, ct or an, not {quote(wanted)}."
        raise finder.error(message, "thrust_input")
    for quantity in THRUST_INPUTS if wanted is None else (wanted,):
        if quantity in values:
            return quantity
    raise finder.absent(f"thrust input ({wanted or 'C_T′, C_T or a_n'})")
