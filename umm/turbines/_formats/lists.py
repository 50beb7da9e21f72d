"""Curves from YAML or JSON of no known schema: lists, or rows, under names that we know."""

from typing import Any

from umm.tables._errors import MAX_COLUMNS
from umm.tables._names import heading
from umm.turbines._curve import Curve, table_of
from umm.turbines._formats._document import Document, lists_in, scalars, text_in
from umm.turbines._formats._facts import facts_in


def curves(document: Document) -> list[Curve]:
    """One curve for each mapping with a list of C_T. Facts may stand beside it, or at the top."""
    found = []
    for node in document.mappings or ():
        for series in (lists_in(node), *map(_by_column, node.values())):
            known = {key: values for key, values in series.items() if heading(key).quantity}
            if not any(heading(key).quantity in ("ct", "thrust") for key in known):
                continue
            around = (document.mappings or [])[0] | node
            name = text_in(around, "turbine_type", "name")
            notes: list[str] = []
            lines = [f"{key}: {value}" for key, value in around.items() if isinstance(value, str)]
            facts = facts_in(lines, notes)
            table = table_of(document.name, known, ".")
            found.append(Curve(table, label=name or "", name=name, facts=facts, notes=tuple(notes)))
    return found


def _by_column(rows: Any) -> dict[str, list[str]]:
    """Turn a list of records into a list for each of the first one's keys."""
    if not (isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows)):
        return {}
    keys = [key for key in list(rows[0])[:MAX_COLUMNS] if heading(key).quantity][:20]
    if not any(heading(key).quantity == "wind_speed" for key in keys):
        return {}
    return {key: cells for key in keys if (cells := scalars([row.get(key, "") for row in rows]))}
