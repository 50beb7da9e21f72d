"""The one table reader."""

import re
from dataclasses import replace

from umm.tables._errors import FileError, listing, quote
from umm.tables._formats import delimited, xlsx
from umm.tables._layout import arrange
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
    r"""Read delimited text or an xlsx workbook, or raise `FileError`.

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
    tables = read_sheets(file, decimal=decimal, encoding=encoding, limits=limits)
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
        raise table
    if len(names) > 1:
        note = f"Sheet {quote(sheet)} is in use, of {listing(names)}."
        table = replace(table, notes=(note, *table.notes))
    return table


def quantities_in(table: Table | FileError) -> set[str]:
    """The quantities that a table names, even one that could not be read to its end."""
    return {quantity for name in table.columns if (quantity := heading(name).quantity)}


def read_sheets(
    file: File, *, decimal: str | None, encoding: str | None, limits: bool = True
) -> dict[str | None, Table | FileError]:
    """Each sheet's table, or why it has none. Text is one sheet, without a name."""
    if decimal not in (None, ".", ","):
        raise FileError(f'The decimal mark is "." or ",", not {quote(decimal)}.', option="decimal")
    if not file.is_zip:
        text, notes = decode(file.data, encoding)
        if re.match(r"\s*(<[?!a-zA-Z]|\{\s*\"|\[\s*[{\[])", text):
            raise FileError("The file is XML, HTML or JSON. Save the table as CSV or xlsx.")
        grid = delimited.split(text, limits=limits)
        table = arrange(grid, file.name, decimal=decimal, limits=limits)
        return {None: replace(table, notes=(*notes, *table.notes))}

    grids = {key: grid for key, grid in xlsx.sheets(file.data, limits=limits).items() if grid.rows}
    if not grids:
        raise FileError("The workbook is empty.")
    tables: dict[str | None, Table | FileError] = {}
    for title, grid in grids.items():
        try:
            table = arrange(grid, file.name, decimal=decimal, limits=limits)
            tables[title] = replace(table, sheet=title, sheets=tuple(grids))
        except FileError as error:
            message = f"Sheet {quote(title)}: {error}"
            tables[title] = FileError(message, columns=error.columns, curves=grids)
    return tables
