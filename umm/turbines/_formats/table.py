"""Curves from a table: stacked ones are told apart, and facts above the header are picked up."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import Columns
from umm.tables._errors import FileError, quote
from umm.tables._layout import as_text
from umm.tables._names import UNITS as FACTORS
from umm.tables._names import heading, unit_named
from umm.tables._numbers import stated
from umm.tables._table import Table, cells, parse
from umm.turbines._curve import SURFACE, Curve
from umm.turbines._turbine import UNITS

_TIP_SPEED = re.compile(r"\btsr\b|tsr_|tip[ _-]?speed|lambda|λ", re.IGNORECASE)
_FACT = (
    r"(?<![a-z])(?:{names})\s{{0,9}}(?:[\[(]([^\])]{{1,12}})[\])])?[\s:=,;|]{{1,20}}"
    r"(\d{{1,9}}(?:[.,]\d{{1,20}})?)[\s,;|]?([a-z][\w/^³-]{{0,9}})?"
)
_FACTS = {
    "diameter": r"rotor[ _]diameter|(?<![a-z][ _])diameter|(?<![a-z][ _])d(?=\s?=)",
    "density": r"(?:air[ _])?density|rho|ρ",
}
_MOST_KEYS = 8


def curves(
    table: Table, columns: Mapping[str, str | None] | None, units: Mapping[str, str] | None
) -> list[Curve]:
    """The table as one curve, or as several if it runs through the wind speeds again and again."""
    finder = Columns(table, UNITS, columns, units)
    speed = finder.find("wind_speed")
    speeds = None if speed is None else parse(table, speed).values
    distinct = 0 if speeds is None else np.unique(speeds).size
    if 4 * distinct <= len(table) and _is_surface(table):
        raise FileError(SURFACE, columns=table.columns)
    notes: list[str] = []
    whole = Curve(
        table,
        label=table.sheet or "",
        diameter=_fact(table, "diameter", notes),
        density=_fact(table, "density", notes),
        notes=tuple(notes),
    )
    if speeds is None or np.isnan(speeds).any() or 4 * distinct > 3 * len(table):
        return [whole]
    groups = _by_keys(table, speeds, finder) or _by_restarts(table, speeds)
    densities = _densities(finder)
    return [
        replace(
            whole,
            table=_part(table, rows),
            label=", ".join(filter(None, (table.sheet, key))),
            # Curves often differ in density, so a line above the first speaks for no other.
            density=densities.get(rows[0], whole.density if rows[0] == 0 else None),
        )
        for key, rows in groups
    ] or [whole]


def _densities(finder: Columns) -> dict[int, float]:
    column = finder.find("density")
    values = [] if column is None else parse(finder.table, column).values.tolist()
    return {row: value for row, value in enumerate(values) if value > 0}


def _is_surface(table: Table) -> bool:
    text = " ".join((*table.columns, *table._preamble))
    return "pitch" in text.lower() and _TIP_SPEED.search(text) is not None


def _fact(table: Table, quantity: str, notes: list[str]) -> float | None:
    """A line above the header such as "Rotor diameter: 126 m"."""
    pattern = re.compile(_FACT.format(names=_FACTS[quantity]), re.IGNORECASE)
    values = set()
    for line in table._preamble:
        for before, text, after in pattern.findall(line[:1000]):
            # A word after the number that is no unit at all is just the rest of the sentence.
            unit = unit_named(before) or before or unit_named(after) or UNITS[quantity][0]
            if unit in FACTORS[quantity]:
                values.add(stated(text, quantity) * FACTORS[quantity][unit])
            else:
                notes.append(f"The {quantity} above the table was not taken: {quote(line)}.")
    if len(values) > 1:
        notes.append(f"The lines above the table give more than one {quantity}; none was taken.")
    return values.pop() if len(values) == 1 else None


def _by_keys(
    table: Table, speeds: NDArray[np.float64], finder: Columns
) -> list[tuple[str, list[int]]]:
    """Group by the fewest other columns that leave each group with a wind speed only once."""
    codes = {}
    for column in table.columns:
        kind = heading(column).quantity
        if kind not in ("wind_speed", "ct", "power", "cp", "thrust") and (
            column not in finder.chosen.values() or kind in ("density", "diameter")
        ):
            seen: dict[object, int] = {}
            code = np.array([seen.setdefault(cell, len(seen)) for cell in cells(table, column)])
            if 1 < len(seen) <= len(table) // 2:
                codes[column] = code
    keys = sorted(codes, key=lambda column: codes[column].max())[:_MOST_KEYS]
    speed_code = np.unique(speeds, return_inverse=True)[1]
    for size in (1, 2, 3):
        for chosen in combinations(keys, size):
            group = np.zeros(len(table), dtype=np.int64)
            for column in chosen:
                group = group * len(table) + codes[column]
            _, group, sizes = np.unique(group, return_inverse=True, return_counts=True)
            if sizes.min() > 1 and np.unique(group * len(table) + speed_code).size == len(table):
                members: dict[int, list[int]] = {}
                for index, which in enumerate(group.tolist()):
                    members.setdefault(which, []).append(index)
                named = {c: cells(table, c) for c in table.columns if c in chosen}
                return [
                    (", ".join(f"{c} = {as_text(v[rows[0]])}" for c, v in named.items()), rows)
                    for rows in members.values()
                ]
    return []


def _by_restarts(table: Table, speeds: NDArray[np.float64]) -> list[tuple[str, list[int]]]:
    """Cut where the wind speed goes back to its first value."""
    starts = np.flatnonzero(np.diff(speeds) < 0) + 1
    blocks = np.split(np.arange(len(table)), starts)
    if starts.size == 0 or (speeds[starts] != speeds[0]).any() or min(map(len, blocks)) < 2:
        return []
    return [(f"rows {table.rows[b[0]]} to {table.rows[b[-1]]}", b.tolist()) for b in blocks]


def _part(table: Table, rows: list[int]) -> Table:
    return replace(
        table,
        rows=tuple(table.rows[i] for i in rows),
        _cells=tuple(tuple(column[i] for i in rows) for column in table._cells),
    )
