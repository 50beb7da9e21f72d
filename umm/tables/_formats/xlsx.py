"""From a workbook to each sheet's rows of cells."""

import io
import re
import warnings
import zipfile
from typing import Any

from umm.tables._errors import MAX_BYTES, MAX_CELLS, MAX_ROWS, MAX_SHEETS, FileError, too_many_rows
from umm.tables._layout import HEAD, Grid
from umm.tables._numbers import Cell

_MAX_UNPACKED = 8 * MAX_BYTES
_MAX_PACKING = 100  # Real workbooks pack about tenfold.
_MAX_FILLED = 750_000  # MAX_BYTES of measured numbers are about half as many.
_LAST_ROW = 1_048_576  # Excel's own limit
_ROW_END = re.compile(rb"</(?:\w{1,8}:)?row>")


def holds(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def sheets(data: bytes, *, limits: bool) -> dict[str, Grid]:
    """Read the worksheets, visible ones first. A formula gives the value saved with it."""
    import openpyxl

    try:
        _inspect(data, limits)
        with warnings.catch_warnings():
            # These are about styles and extensions, which do not bear on the values.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            try:
                return _read(book, limits)
            finally:
                book.close()
    except FileError:
        raise
    except Exception as error:  # openpyxl and zipfile raise a dozen kinds for a damaged file
        raise FileError("The workbook is damaged. Save it again as xlsx or CSV.") from error


def _inspect(data: bytes, limits: bool) -> None:
    """Refuse what is too large before the slow parser sees it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise FileError("The file is an archive but no workbook. Save it as xlsx or CSV.")
        allowed = _MAX_UNPACKED if limits else max(_MAX_UNPACKED, _MAX_PACKING * len(data))
        if sum(part.file_size for part in parts) > allowed:
            raise FileError(
                f"The workbook unpacks to more than {allowed / 1e6:.0f} MB, which is the limit."
            )
        rows = elements = 0
        for part in parts:
            with archive.open(part) as stream:
                content = stream.read(part.file_size)
            if b"<!ENTITY" in content:
                raise FileError("The workbook declares XML entities, which are not allowed.")
            rows += len(_ROW_END.findall(content))
            elements += content.count(b"<") - content.count(b"</")
            if limits and rows > MAX_ROWS + HEAD:
                raise too_many_rows()
            if limits and elements > 2 * _MAX_FILLED:  # A cell and its value are two elements.
                raise FileError(f"The workbook holds more than {_MAX_FILLED:,} cells, the limit.")


def _read(book: Any, limits: bool) -> dict[str, Grid]:
    if len(book.worksheets) > MAX_SHEETS:
        raise FileError(f"The workbook has more than {MAX_SHEETS} sheets, which is the limit.")
    grids = {}
    cells = 0
    for sheet in sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible"):
        sheet.reset_dimensions()  # The declared size is often wrong, in either direction.
        grid = grids[str(sheet.title)] = Grid([], [])
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(values) or 1
            if number > _LAST_ROW or (limits and cells > MAX_CELLS):
                raise FileError(f"The workbook spans more than {MAX_CELLS:,} cells, the limit.")
            row = [_cell(value) for value in values]
            while row and row[-1] == "":
                row.pop()
            if row:
                grid.rows.append(row)
                grid.numbers.append(number)
    return grids


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return float(value)
    return str(value).strip()
