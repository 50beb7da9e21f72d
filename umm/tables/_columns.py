"""Which column holds each quantity, and in what unit: recognised, or as the user says."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from umm.tables._errors import FileError, listing, name_rows, quote
from umm.tables._names import UNITS, candidates, heading, unit_named
from umm.tables._simulators import over_free_stream, thrust_column
from umm.tables._table import Parsed, Table, column_named, parse, where

LABELS = {
    "wind_speed": "wind speed",
    "ct": "thrust coefficient",
    "ct_prime": "local thrust coefficient",
    "cp": "power coefficient",
    "thrust": "thrust force",
    "an": "induction",
    "yaw_deg": "yaw",
    "tilt_deg": "tilt",
    "dp": "pressure",
}
# No rotor's C_T, C_P or a_n is usually above this, and few in percent are usually below it.
_LARGEST_RATIO = 3.0
_ANGLE_WORDS = {
    "yaw_deg": re.compile("yaw|gamma|γ|misalign|skew", re.IGNORECASE),
    "tilt_deg": re.compile("tilt", re.IGNORECASE),
}
_ANY_ANGLE = re.compile(
    r"angle|deg\b|°|\brad\b|theta|θ|\bchi\b|χ|dir(?:ection)?\b|heading", re.IGNORECASE
)


def label(quantity: str) -> str:
    return LABELS.get(quantity, quantity)


def units_on_offer(quantities: Collection[str]) -> Mapping[str, tuple[str, ...]]:
    return MappingProxyType({quantity: tuple(UNITS[quantity]) for quantity in quantities})


def check_record(
    columns: Mapping[str, str],
    units: Mapping[str, str],
    file_columns: Collection[str],
    on_offer: Mapping[str, tuple[str, ...]],
) -> None:
    """Refuse a record of columns and units that no reading could have left."""
    for quantity in (*columns, *units):
        if columns.get(quantity) not in file_columns:
            raise FileError(f"The column of {quote(quantity)} is not among the file's columns.")
        if units.get(quantity) not in on_offer.get(quantity, ()):
            raise FileError(f"{quote(quantity)} or its unit is unknown.")


class Columns:
    """Takes quantities from a table, and keeps the record of what it took and assumed."""

    def __init__(
        self,
        table: Table,
        quantities: Collection[str],
        columns: Mapping[str, str | None] | None,
        units: Mapping[str, str] | None,
    ) -> None:
        self.table = table
        self.columns: dict[str, str] = {}
        self.units: dict[str, str] = {}
        self.notes: list[str] = []
        for option, given in (("columns", columns), ("units", units)):
            for key in set(given or ()).difference(quantities):
                known = ", ".join(quantities)
                raise self.error(f"Unknown quantity {quote(key)}. Choose from {known}.", option)
        self.chosen = {q: c and self._column(c) for q, c in (columns or {}).items()}
        self.chosen_units = {q: self._unit(q, u) for q, u in (units or {}).items()}
        named = [column for column in self.chosen.values() if column]
        for column in named:
            if named.count(column) > 1:
                raise self.error(f"Column {quote(column)} is chosen twice.", "columns")

    def error(self, message: str, option: str | None = None) -> FileError:
        return FileError(message, columns=self.table.columns, option=option)

    def absent(self, what: str) -> FileError:
        names = listing(self.table.columns)
        return self.error(f"The file has no {what}. Its columns are {names}.", "columns")

    def _column(self, name: str) -> str:
        column = column_named(self.table.columns, name)
        if column is None:
            raise self.absent(f"column {quote(name)}")
        return column

    def _unit(self, quantity: str, text: str) -> str:
        for unit in (text, unit_named(text)):
            if unit is not None and unit in UNITS[quantity]:
                return unit
        known = listing(list(UNITS[quantity]))
        raise self.error(f"The {label(quantity)} can be in {known}, not {quote(text)}.", "units")

    def find(self, quantity: str) -> str | None:
        """The quantity's column, or None. Two that fit equally well raise."""
        if quantity in self.chosen:
            return self.chosen[quantity] or None
        found = [
            c for c in candidates(self.table.columns, quantity) if c not in self.chosen.values()
        ]
        if len(found) > 1:
            raise self.error(
                f"Each of {listing(found)} could be the {label(quantity)}. Choose one.", "columns"
            )
        if found and quantity == "ct":
            return thrust_column(self.table, found[0], self.notes)
        if quantity == "tilt_deg" and found and (skew := self._skew()):
            self.notes.append(
                f"Column {quote(found[0])} is not applied: {quote(skew)} includes it."
            )
            return None
        if quantity == "yaw_deg" and found:
            self._note_skew(found[0])
        if not found and quantity in _ANGLE_WORDS:
            # An absent angle counts as zero, so one that we fail to recognise must not pass.
            for column in self.table.columns:
                if _ANGLE_WORDS[quantity].search(column) and column not in self.chosen.values():
                    raise self.error(
                        f"Column {quote(column)} may or may not be the {label(quantity)} angle. "
                        f"Choose the {label(quantity)} column, or none.",
                        "columns",
                    )
        return found[0] if found else None

    def other_angle(self) -> str | None:
        """A column that was not taken and holds some angle, which may be the yaw."""
        spare = (c for c in self.table.columns if c not in self.columns.values())
        return None if "yaw_deg" in self.chosen else next(filter(_ANY_ANGLE.search, spare), None)

    def _skew(self) -> str | None:
        """The column that gives the yaw, if it is a skew angle."""
        found = [self.chosen["yaw_deg"]] if "yaw_deg" in self.chosen else None
        found = found or [*candidates(self.table.columns, "yaw_deg"), None]
        return found[0] if found[0] and "skew" in found[0].lower() else None

    def _note_skew(self, taken: str) -> None:
        for column in self.table.columns:
            if column == taken and "skew" in column.lower():
                self.notes.append(
                    f"Column {quote(column)} is the whole angle between wind and rotor axis. It "
                    "was taken as the yaw, which gives the right thrust and power but may not "
                    "give the wake's direction."
                )
            elif "skew" in column.lower():
                self.notes.append(
                    f"The yaw is from {quote(taken)}. If {quote(column)} is the angle to the wind, "
                    "choose it."
                )

    def stated_unit(self, quantity: str, column: str) -> str | None:
        """The unit that the user or the column's name gives. One that does not fit raises."""
        if quantity in self.chosen_units:
            return self.chosen_units[quantity]
        named = heading(column)
        if named.unit is None or named.unit in UNITS[quantity]:
            return named.unit
        if named.unit == "-" and quantity in ("dp", "x0"):
            return None
        if quantity in ("u4", "v4", "w4", "x0", "dp"):
            scale = {"x0": "D", "dp": "ρu∞²"}.get(quantity, "u∞")
            advice = f"Divide it by {scale}, or leave the column out."
        else:
            advice = f"Choose its unit from {listing(list(UNITS[quantity]))}, or another column."
        raise self.error(
            f"The unit of column {quote(column)} does not fit the {label(quantity)}. {advice}",
            "units",
        )

    def take(self, quantity: str, column: str, unit: str | None = None) -> Parsed:
        """Convert a column to the quantity's own unit. `unit` stands in for a stated one."""
        parsed = parse(self.table, column)
        unit = unit or self.stated_unit(quantity, column)
        if parsed.percent:
            if "%" not in UNITS[quantity]:
                raise self.error(f"Column {quote(column)} is in percent.", "columns")
            unit = "%"
        elif quantity not in self.chosen_units:
            self._check_size(quantity, column, unit, parsed.values)
        unit = unit or next(iter(UNITS[quantity]))
        self.columns[quantity], self.units[quantity] = column, unit
        self.notes += parsed.notes
        factor = UNITS[quantity][unit]
        with np.errstate(over="ignore"):
            # Dividing gives exactly 0.82 from 82, and 40.52 from 40520.
            exact = factor in (0.01, 1e-3)
            values = parsed.values / round(1 / factor) if exact else parsed.values * factor
        if quantity == "yaw_deg":
            values = self._signed(column, values)
        return parsed._replace(values=values)

    def _signed(self, column: str, yaw: NDArray[np.float64]) -> NDArray[np.float64]:
        """Bring angles from 0 to 360° to either side of 0."""
        wrapped = (yaw > 180) & (yaw <= 360)
        signed = np.where(wrapped, yaw - 360, yaw)
        if wrapped.any():
            self.notes.append(
                f"Column {quote(column)} runs to 360°, so {yaw[wrapped][0]:g}° was read as "
                f"{signed[wrapped][0]:g}°, and likewise every angle above 180°."
            )
        if np.mean(np.abs(signed) >= 90) > 0.25 and (wrapped.any() or len(yaw) > 4):
            self.notes.append(
                f"Column {quote(column)} is often 90° or more from the wind. If it is a compass "
                "heading, subtract the wind's direction from it."
            )
        return signed

    def accept(self, column: str, parsed: Parsed, *, infinite: bool = False) -> None:
        """Refuse a column with a bad cell, and note its empty ones."""
        parsed.require_all(self.table)
        if not infinite:
            for index in np.flatnonzero(np.isinf(parsed.values))[:1].tolist():
                raise self.error(f"{where(self.table, column, index)}: the value is infinite.")
        gaps = [self.table.rows[i] for i in np.flatnonzero(np.isnan(parsed.values))]
        if gaps:
            self.notes.append(f"Column {quote(column)} has no value in {name_rows(gaps)}.")

    def _check_size(
        self, quantity: str, column: str, unit: str | None, values: NDArray[np.float64]
    ) -> None:
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        if sizes.size == 0:
            return
        largest = sizes.max()
        if "%" in UNITS[quantity]:
            if unit == "%" and largest < _LARGEST_RATIO:
                raise self.error(
                    f"Column {quote(column)} is headed as percent, but only reaches {largest:g}. "
                    'Choose its unit: "%" or "-".',
                    "units",
                )
            if unit != "%" and sizes.size > 1 and np.mean(sizes > _LARGEST_RATIO) > 0.5:
                cause = f"Column {quote(column)} reaches {largest:g}, too much for the"
                if np.median(sizes) > 100 * _LARGEST_RATIO:
                    raise self.error(
                        f"{cause} {label(quantity)}, even in percent. Choose another column.",
                        "columns",
                    )
                raise self.error(
                    f'{cause} {label(quantity)}. If it is in percent, choose the unit "%".',
                    "units",
                )
        elif unit is None and "rad" in UNITS[quantity] and largest < np.pi / 2:
            self.notes.append(
                f"Column {quote(column)} was taken as degrees, though it only reaches "
                f'{largest:g}. If it is in radians, choose the unit "rad".'
            )


@dataclass(frozen=True, eq=False)
class Quantities:
    """What `find_quantities` took: by quantity, its values, column and unit; and its notes."""

    values: Mapping[str, NDArray[np.float64]]
    columns: Mapping[str, str]
    units: Mapping[str, str]
    notes: tuple[str, ...]


def find_quantities(
    table: Table,
    quantities: Collection[str],
    *,
    columns: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
) -> Quantities:
    r"""Take those of the quantities that the table has, by their usual names and units.

    Values are in each quantity's default unit, and NaN where a cell is empty. `columns` and `units`
    overrule the names. A bad cell or a doubtful column raises `FileError`.

    >>> from umm.tables import read_table
    >>> found = find_quantities(read_table(b"Ct [%],x\n80,1\n"), ["ct", "yaw_deg"])
    >>> found.columns, found.values["ct"].tolist()
    ({'ct': 'Ct [%]'}, [0.8])
    """
    for quantity in set(quantities).difference(UNITS):
        raise ValueError(f"Unknown quantity {quote(quantity)}. Choose from {', '.join(UNITS)}.")
    finder = Columns(table, quantities, columns, units)
    values = {}
    for quantity in quantities:
        if (column := finder.find(quantity)) is not None:
            parsed = finder.take(quantity, column)
            finder.accept(column, parsed)
            values[quantity] = parsed.values
    values = over_free_stream(values, finder.columns, finder.units, finder.notes)
    return Quantities(values, finder.columns, finder.units, tuple(finder.notes))
