"""Curves from YAML or JSON of no known schema: lists, or rows, under names that we know."""

import re
from typing import Any

from umm.tables._errors import MAX_COLUMNS
from umm.tables._names import candidates, heading
from umm.turbines._curve import Curve, Facts, table_of
from umm.turbines._formats._document import Document, lists_in, scalars, text_in
from umm.turbines._formats._facts import facts_in

# A group whose facts are the turbine's own, as "tower: {diameter: 6}" is not.
_GENERAL = re.compile(
    r"turbine|general|geometry|info|meta\w*|spec\w*|param\w*|properties|control\w*", re.IGNORECASE
)
_MOST_KEYS = 100
_Series = dict[str, list[str]]


def curves(document: Document) -> list[Curve]:
    """One curve for each mapping with a list of C_T. Facts may stand beside it, or further out."""
    found = []
    mappings = document.mappings or []
    parents = {id(child): node for node in mappings for child in _children(node)}
    tables = [
        (node, known)
        for node in mappings
        for series in (lists_in(node), *map(_by_column, node.values()))
        if (known := {key: values for key, values in series.items() if heading(key).quantity})
    ]
    thrusts = [(node, series) for node, series in tables if _has_thrust(series)]
    powers = [series for _, series in tables if _power_in(series) and not _has_thrust(series)]
    stated: dict[int, tuple[Facts, list[str]]] = {}
    for node, series in thrusts:
        around = [node]
        while id(around[-1]) in parents:
            around.append(parents[id(around[-1])])
        name = next(filter(None, (text_in(n, "turbine_type", "name") for n in around)), None)
        notes: list[str] = []
        facts = Facts()
        for outer in around:
            if id(outer) not in stated:  # Many curves may share it.
                doubts: list[str] = []
                stated[id(outer)] = facts_in(_lines(outer), doubts), doubts
            facts = facts.or_else(stated[id(outer)][0])
            notes += stated[id(outer)][1]
        power = _power_in(series) if len(candidates(series, "wind_speed")) > 1 else {}
        series = {key: values for key, values in series.items() if key not in power}
        if powers and not (power or candidates(series, "power")):
            if len(powers) == len(thrusts) == 1:
                power = _power_in(powers[0])
            else:
                notes.append("Power is not used, for it is unclear which goes with this C_T.")
        found.append(
            Curve(
                table_of(document.name, series, "."),
                label=name or "",
                name=name,
                facts=facts,
                columns={"power": list(power)[1]} if power else {},
                power_table=table_of(document.name, power, ".") if power else None,
                notes=tuple(notes),
            )
        )
    return found


def _has_thrust(series: _Series) -> bool:
    return any(heading(key).quantity in ("ct", "thrust") for key in series)


def _power_in(series: _Series) -> _Series:
    """The power's wind speeds and the power, if it is clear which lists those are."""
    speeds, power = candidates(series, "wind_speed"), candidates(series, "power")
    if len(speeds) > 1:
        speeds = [key for key in speeds if "pow" in key.lower()]
    return {key: series[key] for key in speeds + power} if len(speeds) == len(power) == 1 else {}


def _children(node: dict[str, Any]) -> list[dict[str, Any]]:
    inside = (value if isinstance(value, list) else [value] for value in node.values())
    return [child for values in inside for child in values if isinstance(child, dict)]


def _lines(node: dict[str, Any], owner: str = "") -> list[str]:
    """A mapping's scalars as text, and those of its groups: "rotor: {diameter: 130}"."""
    lines = []
    for key, value in list(node.items())[:_MOST_KEYS]:
        if isinstance(value, str):
            lines.append(f"{owner}{key}: {value}")
        elif amount := text_in(value, "value"):
            lines.append(f"{owner}{key}: {amount} {text_in(value, 'unit', 'units') or ''}")
        elif isinstance(value, dict) and not owner and not lists_in(value):
            lines += _lines(value, " " if _GENERAL.fullmatch(key) else f"{key} ")
    return lines


def _by_column(rows: Any) -> _Series:
    """Turn a list of records into a list for each of the first one's keys."""
    if not (isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows)):
        return {}
    keys = [key for key in list(rows[0])[:MAX_COLUMNS] if heading(key).quantity][:20]
    if not any(heading(key).quantity == "wind_speed" for key in keys):
        return {}
    return {key: cells for key in keys if (cells := scalars([row.get(key, "") for row in rows]))}
