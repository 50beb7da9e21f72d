"""Curves that are stacked in a table's rows, and tables that are no curve at all."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from umm.tables._errors import FileError, quote
from umm.tables._names import candidates, density_in, heading
from umm.tables._numbers import as_text
from umm.tables._table import Table, cells, column_named, parse, part
from umm.turbines._curve import SURFACE, Curve

_TIP_SPEED = re.compile(r"\btsr\b|tsr_|tip[ _-]?speed|lambda|λ", re.IGNORECASE)
_TIME = re.compile(
    r"(?:(?:date|sim|simulation|elapsed)[ _/]?)?(?:time|zeit)(?:[ _]?(?:stamp|step|s|sec|utc))?\b"
    r"|dat(?:e|um)\b|t$|t[ _]?[\[(]?s\b",
    re.IGNORECASE,
)
_MOST_KEYS = 8


def check_is_curve(table: Table, speed: str | None, notes: list[str]) -> None:
    """Refuse a surface or a time series."""
    speeds = np.empty(0) if speed is None else parse(table, speed).values
    if 4 * np.unique(speeds).size <= len(table) and _is_surface(table):
        raise FileError(SURFACE, columns=table.columns)
    speeds = speeds[np.isfinite(speeds)]
    if speeds.size < 4:
        return
    steps = np.sign(np.diff(speeds))
    turns = np.count_nonzero(np.diff(steps[steps != 0]))
    span = f"{speeds.min():g} to {speeds.max():g} m/s"
    winds = f"of winds from {span}" if steps.any() else f"at {speeds[0]:g} m/s"
    time = next((c for c in table.columns if _is_time(table, c)), None)
    if time is not None and (turns > 1 or not steps.any()):
        raise FileError(
            f"The file is a time series (column {quote(time)}) {winds}, not a curve "
            "over wind speed. Average it in bins of wind speed first.",
            columns=table.columns,
        )
    if time is not None:
        notes.append(
            f"The file is a time series (column {quote(time)}) in a wind that ramps from {span}. "
            "Each row was taken as steady."
        )
    elif (
        turns > max(3, speeds.size / 3) and np.unique(speeds.round(1)).size < np.unique(speeds).size
    ):
        notes.append(
            f"The wind speed wanders between {span}, as in a time series. The rows were sorted "
            "into a curve, which is sound only if each is a steady average."
        )


def _is_time(table: Table, column: str) -> bool:
    if not _TIME.match(column) or len(set(cells(table, column))) < 0.9 * len(table):
        return False
    parsed = parse(table, column)
    return bool(parsed.problems or (np.diff(parsed.values) >= 0).all())


def split(curve: Curve, speed: str | None, columns: Mapping[str, str | None] | None) -> list[Curve]:
    """The curve itself, or several if its table runs through the wind speeds again and again."""
    table = curve.table
    chosen = {q: c and column_named(table.columns, c) for q, c in (columns or {}).items()}
    column = chosen.get("density", next(iter(candidates(table.columns, "density")), None))
    densities = np.empty(0) if column is None else parse(table, column).values
    speeds = None if speed is None else parse(table, speed).values
    groups = []
    repeats = speeds is not None and 4 * np.unique(speeds).size <= 3 * len(table)
    if repeats and speeds is not None and not np.isnan(speeds).any():
        groups = _by_keys(table, speeds, chosen.values()) or _by_restarts(table, speeds)
    found = []
    for key, rows in groups:
        # Curves often differ in density, so a line above the first speaks for no other.
        density = curve.facts.density if rows[0] == 0 or curve.columns else None
        if densities.size and densities[rows[0]] > 0:
            density = float(densities[rows[0]])
        others = [item for item in key if column is None or not item.startswith(f"{column} = ")]
        own = curve.power_table
        found.append(
            replace(
                curve,
                table=part(table, rows=rows),
                power_table=part(own, rows=rows) if own and len(own) == len(table) else own,
                label=", ".join(filter(None, (curve.label, *key))),
                family=", ".join((curve.family, *others)),
                facts=curve.facts._replace(density=density),
            )
        )
    return found or [curve]


def _is_surface(table: Table) -> bool:
    text = " ".join((*table.columns, *table._preamble))
    return "pitch" in text.lower() and _TIP_SPEED.search(text) is not None


def _by_keys(
    table: Table, speeds: NDArray[np.float64], chosen_columns: Collection[str | None]
) -> list[tuple[list[str], list[int]]]:
    """Group by the fewest other columns that leave each group with a wind speed only once."""
    codes = {}
    for column in table.columns:
        kind = heading(column).quantity
        if (
            density_in(column)[0]
            and kind not in ("wind_speed", "ct", "power", "cp", "thrust")
            and (column not in chosen_columns or kind in ("density", "diameter", "tilt_deg"))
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
                    ([f"{c} = {as_text(v[rows[0]])}" for c, v in named.items()], rows)
                    for rows in members.values()
                ]
    return []


def _by_restarts(table: Table, speeds: NDArray[np.float64]) -> list[tuple[list[str], list[int]]]:
    """Cut where the wind speed goes back to its first value."""
    starts = np.flatnonzero(np.diff(speeds) < 0) + 1
    blocks = np.split(np.arange(len(table)), starts)
    if starts.size == 0 or (speeds[starts] != speeds[0]).any() or min(map(len, blocks)) < 2:
        return []
    return [([f"rows {table.rows[b[0]]} to {table.rows[b[-1]]}"], b.tolist()) for b in blocks]
