"""The series over wind speed in one table: side by side, or one for each air density."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from umm.tables._errors import quote
from umm.tables._layout import Grid
from umm.tables._names import UNITS, candidates, density_in, heading, unit_named
from umm.tables._numbers import as_text
from umm.tables._table import Table, cells, column_named, parse, part

_QUANTITIES = ("ct", "thrust", "power", "cp")
_TITLES = {
    "ct": r"thrust[ _-]?coef|\bc_?t\b|schubbeiwert",
    "cp": r"power[ _-]?coef|\bc_?p\b|leistungsbeiwert",
    "other": r"sound|noise|rpm|pitch|rotor speed",
    "thrust": r"thrust|schub",
    "power": r"power|leistung|\b[km]w\b",
}
_LARGEST_CT = 3.0
MOST_SERIES = 200


@dataclass(frozen=True, eq=False)
class Series:
    """A column over a column of wind speeds. `quantity` is None for a table that has no other."""

    table: Table
    grid: Grid = field(repr=False)
    speed: str | None
    quantity: str | None = None
    column: str | None = None
    density: float | None = None
    unit: str | None = None  # from a title, where the column's name is only a density
    shared: bool = False  # whether other tables stand beside its own
    title: str = ""  # above it, if they do
    notes: tuple[str, ...] = ()

    def beside(self, other: "Series") -> bool:
        return self.grid is other.grid and self.speed == other.speed

    def choice(self) -> dict[str, str]:
        """The columns to take, where their names alone would leave it open."""
        if not (self.quantity and self.column and self.speed and (self.shared or self.density)):
            return {}
        return {self.quantity: self.column} | ({"wind_speed": self.speed} if self.shared else {})

    def units(self) -> dict[str, str]:
        if self.quantity == "cp" and (self.density or self.shared):
            return {"power": "C_P"}
        return {self.quantity: self.unit} if self.quantity and self.unit else {}


def series_in(table: Table, grid: Grid, columns: Mapping[str, str | None] | None) -> list[Series]:
    """At least one series. The user's `columns` count where this table has them."""
    chosen = {q: column_named(table.columns, c) for q, c in (columns or {}).items() if c}
    blocks = _side_by_side(table)
    found: list[Series] = []
    for speed, names in blocks.items():
        base = Series(table, grid, speed, shared=True)
        # The shorter of two tables ends in empty rows.
        filled = [
            any(row)
            for row in zip(*(map(as_text, cells(table, c)) for c in (speed, *names)), strict=True)
        ]
        if any(filled):
            base = replace(base, table=part(table, rows=np.flatnonzero(filled).tolist()))
            own = [
                replace(s, title=next(iter(_titles(s, str(s.column))), ""))
                for s in _series(base, names, chosen)
            ]
            found += [replace(s, density=s.density or density_in(s.title)[1]) for s in own]
    if not blocks:
        speeds = candidates(table.columns, "wind_speed")
        only = chosen.get("wind_speed") or (speeds[0] if len(speeds) == 1 else None)
        found += _series(Series(table, grid, only), list(table.columns), chosen)
        return found or [Series(table, grid, only)]
    return found or [Series(table, grid, None)]


def _side_by_side(table: Table) -> dict[str, list[str]]:
    """Each column of wind speeds and the columns that go with it, if there are several such."""
    speeds = [c for c in table.columns if heading(c).quantity == "wind_speed"]
    for names in (table.columns, table.columns[::-1]):  # Speeds come first, or else last.
        for among in (speeds, candidates(speeds, "wind_speed")):
            blocks: dict[str, list[str]] = {}
            current: list[str] = []
            leading = current
            for name in names:
                if name in among:
                    current = blocks[name] = []
                else:
                    current.append(name)
            if not any(map(_is_series, leading)) and all(blocks.values()) and len(blocks) > 1:
                return {speed: blocks[speed] for speed in among}
    return {}


def _is_series(name: str) -> bool:
    return heading(name).quantity in _QUANTITIES or density_in(name)[0] == ""


def _series(base: Series, names: list[str], chosen: Mapping[str, str | None]) -> Iterator[Series]:
    matrix = [name for name in names if density_in(name)[0] == ""]
    for name in matrix:
        yield _titled(replace(base, column=name, density=density_in(name)[1]), chosen)
    for quantity in _QUANTITIES:
        named = candidates(names, quantity)
        own = chosen.get(quantity)
        densities = _densities(base, named)
        if (
            own in names
            and own not in matrix
            and not (own in named and densities[named.index(own)])
        ):
            named, densities = [own], _densities(base, [own])
        rivals = len(named) > 1 and (None in densities or len(set(densities)) < len(named))
        if rivals and quantity in ("ct", "thrust") and not base.shared:
            yield replace(base, quantity=quantity)  # The user is asked to choose.
            continue
        for name, density in zip(named, densities, strict=True):
            yield replace(base, quantity=quantity, column=name, density=density)


def _densities(base: Series, names: list[str]) -> list[float | None]:
    """Each column's air density: from its name, or from titles that tell like columns apart."""
    standard = [name for name in names if "1225" in name][:5]
    own = [density_in(name, standard)[1] for name in names]
    if not 1 < len(names) <= MOST_SERIES or any(own) or base.grid.separator == " ":
        return own
    return [density_in(next(iter(_titles(base, name)), ""))[1] for name in names]


def _titles(series: Series, column: str) -> list[str]:
    """The text above a column, nearest first. A title spans the columns up to the next one."""
    table = series.table
    place = table._places[table.columns.index(column)]
    above = series.grid.rows[: len(table._preamble)][::-1][:5]
    if series.grid.separator == " ":
        return [" ".join(map(as_text, row)) for row in above]
    return [as_text(cell) for row in above for cell in row[place::-1] if cell != ""]


def _titled(series: Series, chosen: Mapping[str, str | None]) -> Series:
    """Tell what a matrix holds: by the text above its column, its sheet's name or its size."""
    table, column = series.table, str(series.column)
    values = parse(table, column).values
    small = not (values > _LARGEST_CT).any()
    for title in (*_titles(series, column), table.sheet or "", table.name):
        text = title.replace("_", " ")
        kinds = [kind for kind, words in _TITLES.items() if re.search(words, text, re.IGNORECASE)]
        if "ct" in kinds and "power" in kinds and "cp" not in kinds:  # "Power and Ct curves"
            break
        if kinds and (small or kinds[0] not in ("ct", "cp") or "%" in title):
            kind = "ct" if kinds[0] == "thrust" and small else kinds[0]
            units = (unit_named(word) for word in re.split(r"[\s\[\](),]+", title) if word != "-")
            unit = next((u for u in units if u in UNITS.get(kind, ())), None)
            return replace(series, quantity=kind, unit=unit)
    said = [q for q in _QUANTITIES if (own := chosen.get(q)) and density_in(own)[0] == ""]
    if len(said) == 1 and (said[0] == "ct") == small:
        return replace(series, quantity=said[0])
    falls = values[-1] < 0.5 * np.max(values, where=values > 0, initial=0)
    kind = "ct" if small and falls else "power"
    note = (
        f"No title says what column {quote(column)} holds. By its values it was taken as "
        f"{'C_T' if kind == 'ct' else 'power'}."
    )
    return replace(series, quantity=kind, notes=(note,))
