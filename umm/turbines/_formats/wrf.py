"""The curve of a wind-turbine-N.tbl file, which WRF's wind farm scheme reads."""

import re
from dataclasses import replace

from umm.tables._errors import FileError
from umm.tables._numbers import is_number, stated
from umm.turbines._curve import Curve, Facts, table_of
from umm.turbines._formats._document import Document

_COLUMNS = ("wind speed [m/s]", "thrust coefficient", "power")
_COMMENT = re.compile(r"[#!%].*|```.*")


def curves(document: Document) -> list[Curve]:
    """The count of rows; hub height, diameter, standstill C_T and rated MW; and then the rows."""
    head = _rows(document.text[:5000])
    if len(head) < 3 or [len(row) for _, row in head[:3]] != [1, 4, 3]:
        return []
    (_, (count,)), (_, (_, diameter, _, _)), *rows = _rows(document.text)
    if not re.fullmatch(r"[0-9]{1,6}", count):
        return []
    for line, row in rows:
        if len(row) != len(_COLUMNS):
            raise FileError(
                f"Row {line} has {len(row)} numbers, but a WRF turbine table has three: "
                "wind speed, C_T and power."
            )
    notes = ["Read as a WRF turbine table. Its standstill C_T is not used."]
    if int(count) != len(rows):
        notes.append(f"The first line announces {count} rows, but {len(rows):,} follow and count.")
    series = {name: [row[i] for _, row in rows] for i, name in enumerate(_COLUMNS)}
    table = table_of(document.name, series, document.decimal)
    return [
        Curve(
            replace(table, rows=tuple(line for line, _ in rows)),
            facts=Facts(diameter=stated(diameter, "diameter")),
            units={"power": "kW"},
            notes=tuple(notes),
        )
    ]


def _rows(text: str) -> list[tuple[int, list[str]]]:
    """Each line's leading numbers. Fortran ignores whatever follows them, so remarks often do."""
    rows: list[tuple[int, list[str]]] = []
    for line, content in enumerate(text.split("\n"), 1):
        content = _COMMENT.sub("", content).strip()
        commas = "." in content or not re.search(r"[\s;]", content)
        words = re.split(r"[\s,;]+" if commas else r",?[\s;]+", content)
        end = next((i for i, word in enumerate(words) if not is_number(word)), len(words))
        if end or (rows and any(map(is_number, words))):
            rows.append((line, words[:end]))
    return rows
