"""The one table reader."""

import re
from dataclasses import replace

from umm.tables._errors import FileError, listing, quote
from umm.tables._formats import WORKBOOKS, delimited
from umm.tables._layout import Grid, arrange
from umm.tables._names import heading
from umm.tables._source import File, Source, decode, load
from umm.tables._table import Table


def read_table(
    source: Source,
    name: str | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    limits: bool = True,
) -> Table:
    r"""Read delimited text or a workbook (xlsx, xls, xlsb or ods), or raise `FileError`.

    Parameters
    ----------
    source : a path, or the file's bytes.
    name : the file's name, to go with bytes.
    sheet : the sheet to use. By default, the first with the most column names that we know.
    decimal : ``"."`` or ``","``, for a file whose numbers do not show it.
    encoding : for text that is neither Unicode nor Windows-1252.
    limits : whether to refuse files over `MAX_BYTES` or `MAX_ROWS`.

    >>> table = read_table(b"My rotor\nws;ct\nm/s;-\n4,0;0,82\n5,0;0,80\n", "rotor.csv")
    >>> table.columns
    ('ws [m/s]', 'ct [-]')
    >>> table.numbers("ct [-]").tolist()
    [0.82, 0.8]
    """
    file = load(source, name, limits=limits)
    grids, notes = read_grids(file, decimal=decimal, encoding=encoding, limits=limits)
    tables = {
        key: sheet_table(grid, file, key, decimal=decimal, limits=limits)
        for key, grid in grids.items()
    }
    names = tuple(key for key in tables if key is not None)
    if sheet is not None and sheet not in names:
        held = f"Its sheets are {listing(names)}." if names else "It is not a workbook."
        raise FileError(
            f"The file has no sheet {quote(sheet)}. {held}", curves=names, option="sheet"
        )
    if sheet is None:
        sheet = max(tables, key=lambda key: len(quantities_in(tables[key])))
    table = tables[sheet]
    if isinstance(table, FileError):
        table.curves = names
        raise table
    if len(names) > 1:
        notes.append(f"Sheet {quote(sheet)} is in use, of {listing(names)}.")
    return replace(table, sheets=names, notes=(*notes, *table.notes))


def quantities_in(table: Table | FileError) -> set[str]:
    """The quantities that a table names, even one that could not be read to its end."""
    return {quantity for name in table.columns if (quantity := heading(name).quantity)}


def is_workbook(file: File) -> bool:
    return any(kind.holds(file.data) for kind in WORKBOOKS)


def read_grids(
    file: File, *, decimal: str | None, encoding: str | None, limits: bool = True
) -> tuple[dict[str | None, Grid], list[str]]:
    """Each sheet's cells, and notes. Text is one sheet, without a name."""
    if decimal not in (None, ".", ","):
        raise FileError(f'The decimal mark is "." or ",", not {quote(decimal)}.', option="decimal")
    for kind in WORKBOOKS:
        if kind.holds(file.data):
            sheets = kind.sheets(file.data, limits=limits)
            if not any(grid.rows for grid in sheets.values()):
                raise FileError("The workbook is empty.")
            return {title: grid for title, grid in sheets.items() if grid.rows}, []
    text, notes = decode(file.data, encoding)
    if re.match(r"\s*(<[?!a-zA-Z]|\{\s*\"|\[\s*[{\[])", text):
        raise FileError("The file is XML, HTML or JSON. Save the table as CSV or xlsx.")
    return {None: delimited.split(text, limits=limits)}, notes


def sheet_table(
    grid: Grid, file: File, sheet: str | None, *, decimal: str | None, limits: bool = True
) -> Table | FileError:
    """A sheet's table, or why it has none."""
    try:
        return replace(arrange(grid, file.name, decimal=decimal, limits=limits), sheet=sheet)
    except FileError as error:
        if sheet is None:
            return error
        return FileError(f"Sheet {quote(sheet)}: {error}", columns=error.columns)
