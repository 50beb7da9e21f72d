"""One curve of a file, in the form that every format is brought to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from umm.tables._errors import MAX_ROWS, FileError, quote, too_many_rows
from umm.tables._numbers import Cell
from umm.tables._table import Table

STANDARD_DENSITY = 1.225  # kg/m³, the standard atmosphere at sea level
NO_CT = "The file has no thrust coefficient (C_T)."
APART = " (table=power)"  # ends the name of a column of power that C_T's table has too
SURFACE = "The file is a pitch and tip-speed-ratio surface, not a curve over wind speed."


class Facts(NamedTuple):
    """What a file states about its turbine, in m, kg/m³, degrees, m/s and kW."""

    diameter: float | None = None
    density: float | None = None
    tilt_deg: float | None = None
    rated_speed: float | None = None
    rated_power: float | None = None
    cut_in: float | None = None
    cut_out: float | None = None

    def or_else(self, other: "Facts") -> "Facts":
        return Facts(*(b if a is None else a for a, b in zip(self, other, strict=True)))


@dataclass(frozen=True)
class Curve:
    """A table, and what the file says around it."""

    table: Table
    label: str = ""
    aliases: tuple[str, ...] = ()  # other names that choose it
    family: str = ""  # Curves of one family and one name differ only in air density.
    preferred: bool = False  # whether the file makes it a default
    name: str | None = None
    facts: Facts = field(default_factory=Facts)
    # What the format lays down, as opposed to what names suggest.
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    # Power in a table of its own, whose two columns are its wind speeds and itself.
    power_table: Table | None = None
    efficiency: float = 1.0  # from C_P to electrical power
    notes: tuple[str, ...] = ()


def table_of(name: str, series: Mapping[str, Sequence[Cell]], decimal: str | None) -> Table:
    """Put some named lists side by side."""
    sizes = {key: len(values) for key, values in series.items()}
    (first, size), *others = sizes.items()
    for key, other in others:
        if other != size:
            raise FileError(f"{quote(first)} has {size:,} values, but {quote(key)} has {other:,}.")
    if size > MAX_ROWS:
        raise too_many_rows()
    if size == 0:
        raise FileError(f"{quote(first)} has no values.")
    cells = tuple(map(tuple, series.values()))
    return Table(name, tuple(series), tuple(range(1, size + 1)), cells, _decimal=decimal)
