"""One curve of a file, in the form that every format is brought to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from umm.tables._errors import MAX_ROWS, FileError, listing, quote, too_many_rows
from umm.tables._numbers import Cell
from umm.tables._table import Table

NO_CT = "The file has no thrust coefficient (C_T)."
SURFACE = "The file is a pitch and tip-speed-ratio surface, not a curve over wind speed."


@dataclass(frozen=True)
class Curve:
    """A table, and what the file says around it."""

    table: Table
    label: str = ""
    name: str | None = None
    diameter: float | None = None
    density: float | None = None
    ref_tilt_deg: float | None = None
    rated_speed: float | None = None
    # What the format lays down, as opposed to what names suggest.
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    # Power at speeds of its own, as a table of those two columns.
    power_table: Table | None = None
    # Where the power column holds C_P, the factor from there to electrical power.
    cp_efficiency: float | None = None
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


def choose(labels: Sequence[str], wanted: str | int) -> int:
    """Find a curve by its label, its number from 1, or a part of its label."""
    text = str(wanted)
    if isinstance(wanted, str) and wanted in labels:
        return labels.index(wanted)
    if text.isdecimal() and len(text) < 7 and 1 <= int(text) <= len(labels):
        return int(text) - 1
    alike = [i for i, label in enumerate(labels) if text.casefold() in label.casefold()]
    if len(alike) == 1 and not text.isdecimal():
        return alike[0]
    held = f"Choose by name or number from {listing(labels)}." if labels[1:] else "It holds one."
    raise FileError(f"The file has no single curve {quote(text)}. {held}", option="curve")
