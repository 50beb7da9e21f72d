"""A table's cells under their column names, and their conversion to numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from umm.tables._errors import FileError, listing, quote
from umm.tables._numbers import Cell, as_text, evidence, is_missing, to_number

if TYPE_CHECKING:
    import pandas as pd

_NOT_PLAIN = re.compile(r"[^0-9eE+.-]")
_HUNDREDS = re.compile(r"-?[1-9]\d\d")
# Leading zeros and more digits than a float holds mark an identifier, not a quantity.
_IDENTIFIER = re.compile(r"\+?0\d+|-?\d{16,}")


@dataclass(frozen=True, eq=False)
class Table:
    """What `read_table` found.

    Attributes
    ----------
    name : the file's name.
    columns : unique column names. A units row is joined to them, as in ``"Power [kW]"``, and a
        column without a name is called ``"column 3"``.
    rows : each data row's number in the file, from 1.
    sheet, sheets : the sheet in use, and all that hold a table; ``None`` and ``()`` for text.
    notes : what was assumed or skipped.
    """

    name: str
    columns: tuple[str, ...]
    rows: tuple[int, ...] = field(repr=False)
    _cells: tuple[tuple[Cell, ...], ...] = field(repr=False)
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    _preamble: tuple[str, ...] = field(default=(), repr=False)
    _places: tuple[int, ...] = field(default=(), repr=False)  # each column's, in the file, from 0
    _decimal: str | None = field(default=None, repr=False)
    _semicolons: bool = field(default=False, repr=False)

    def __len__(self) -> int:
        return len(self.rows)

    def numbers(self, column: str) -> NDArray[np.float64]:
        """A column as floats, NaN where empty. Any other text raises `FileError`."""
        parsed = parse(self, column)
        parsed.require_all(self)
        return parsed.values / 100 if parsed.percent else parsed.values

    def to_frame(self) -> "pd.DataFrame":
        """All columns: floats where a column holds only numbers, and otherwise its text."""
        import pandas as pd

        return pd.DataFrame({column: natural(self, column) for column in self.columns})

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks that some cell of the table needs."""
        return {mark for column in self._cells for mark in evidence(column)} - {"?"}


class Parsed(NamedTuple):
    """A column's values, and what is wrong with each cell that has none."""

    values: NDArray[np.float64]
    problems: dict[int, str]
    percent: bool = False
    notes: tuple[str, ...] = ()

    def require_all(self, table: Table) -> None:
        for problem in self.problems.values():
            raise FileError(problem, columns=table.columns)


def cells(table: Table, column: str) -> tuple[Cell, ...]:
    if column not in table.columns:
        raise FileError(
            f"There is no column {quote(column)}. The columns are {listing(table.columns)}.",
            columns=table.columns,
            option="columns",
        )
    return table._cells[table.columns.index(column)]


def column_named(columns: Sequence[str], name: str) -> str | None:
    """The column that a user means by its name, in any letter case, or by its number from 1."""
    if name in columns:
        return name
    alike = [column for column in columns if column.casefold() == name.strip().casefold()]
    if len(alike) == 1:
        return alike[0]
    if name.isdecimal() and len(name) < 6 and 1 <= int(name) <= len(columns):
        return columns[int(name) - 1]
    value = to_number(name)  # A workbook's 1.0 is headed "1".
    return next((c for c in columns if value is not None and to_number(c) == value), None)


def part(
    table: Table, *, rows: Sequence[int] | None = None, columns: Sequence[str] | None = None
) -> Table:
    """Some of a table's rows, by their index, or some of its columns."""
    if columns is not None:
        kept = tuple(cells(table, column) for column in columns)
        table = replace(table, columns=tuple(columns), _cells=kept, _places=())
    if rows is not None and len(rows) < len(table):
        kept = tuple(tuple(column[i] for i in rows) for column in table._cells)
        table = replace(table, rows=tuple(table.rows[i] for i in rows), _cells=kept)
    return table


def where(table: Table, column: str, index: int) -> str:
    """Name a cell, to begin a sentence."""
    return f"Row {table.rows[index]}, column {quote(column)}"


def parse(table: Table, column: str) -> Parsed:
    """Convert a column. A bad cell is reported; only a doubtful decimal mark raises."""
    raw = cells(table, column)
    if table._decimal != "," and not _NOT_PLAIN.search("".join(map(str, raw))):
        try:
            plain = np.array([cell if cell != "" else "nan" for cell in raw], dtype=np.float64)
        except ValueError:
            pass  # such as "1.2.3", which the loop below names
        else:
            # Without commas only "1.234" is in doubt, and one "0.8" near the top settles it.
            if "." in evidence(raw[:1000]) or _mark(table, column) == ".":
                return Parsed(plain, {})
    mark = _mark(table, column)
    values = np.full(len(raw), np.nan)
    problems: dict[int, str] = {}
    percent: dict[bool, int] = {}
    for index, cell in enumerate(raw):
        value = to_number(cell, mark)
        if value is not None:
            values[index] = value
            if value != 0:
                percent.setdefault(isinstance(cell, str) and cell.endswith(("%", "％")), index)
        elif not is_missing(cell):
            problems[index] = f"{where(table, column, index)}: {quote(cell)} is not a number."
    if len(percent) == 2:
        raise FileError(
            f"{where(table, column, percent[True])} is in percent, "
            f"but row {table.rows[percent[False]]} is not.",
            columns=table.columns,
        )
    notes = []
    doubt = evidence(raw).get("?")
    if doubt is not None and mark not in str(raw[doubt]) and table._decimal is None:
        notes.append(
            f"{where(table, column, doubt)}: {quote(raw[doubt])} was read as {values[doubt]:g}, "
            f"because the file's decimal mark is {quote(mark)}."
        )
    return Parsed(values, problems, True in percent, tuple(notes))


def _mark(table: Table, column: str) -> str:
    """The column's decimal mark: from its own cells if they tell, else from the other columns."""
    if table._decimal:
        return table._decimal
    raw = cells(table, column)
    found = evidence(raw)
    if "." in found and "," in found:
        raise FileError(
            f"{where(table, column, found[','])} has a decimal comma ({quote(raw[found[',']])}), "
            f"but row {table.rows[found['.']]} has a decimal point ({quote(raw[found['.']])}).",
            columns=table.columns,
        )
    if set(found) != {"?"}:
        return "," if "," in found else "."
    if len(table._marks) == 1:
        return next(iter(table._marks))
    # "430" beside "1.220" is how thousands are grouped, but not how decimals are written.
    grouped = any(_HUNDREDS.fullmatch(as_text(cell)) for cell in raw)
    if not (table._marks or table._semicolons or grouped or any("," in str(cell) for cell in raw)):
        return "."
    cell = raw[found["?"]]
    low, high = sorted(to_number(cell, mark) or 0.0 for mark in ".,")
    raise FileError(
        f"{where(table, column, found['?'])}: {quote(cell)} could be {low:g} or {high:g}. "
        "Say which decimal mark the file uses.",
        columns=table.columns,
        option="decimal",
    )


def natural(table: Table, column: str) -> NDArray[np.float64] | list[Cell]:
    """A column as numbers if that loses nothing, and otherwise as it was written."""
    raw = cells(table, column)
    if all(map(is_missing, raw)) or any(
        isinstance(cell, str) and _IDENTIFIER.fullmatch(cell) for cell in raw
    ):
        return list(raw)
    try:
        parsed = parse(table, column)
    except FileError:
        return list(raw)
    return list(raw) if parsed.problems or parsed.percent else parsed.values
