"""From an .xls, .xlsb or OpenDocument workbook to each sheet's rows of cells.

Calamine lays a sheet out in full before it can be measured, and aborts its process if that takes
too much memory. A few bytes can ask for billions of cells, so it runs in a process of its own.
"""

import json
import subprocess
import sys
from pathlib import Path

from umm.tables._errors import MAX_CELLS, MAX_ROWS, MAX_SHEETS, FileError, too_many_rows
from umm.tables._layout import HEAD, Grid

_SECONDS = 60
_MEMORY = 500_000_000  # bytes; a workbook at the limits needs under half of it
_MARKS = (
    b"application/vnd.oasis.opendocument.spreadsheet",
    b"META-INF/manifest.xml",
    b"workbook.bin",
)


def holds(data: bytes) -> bool:
    if data.startswith(b"PK\x03\x04"):
        return any(mark in data for mark in _MARKS)
    return data.startswith(b"\xd0\xcf\x11\xe0")


def sheets(data: bytes, *, limits: bool) -> dict[str, Grid]:
    """Read the worksheets, visible ones first. A formula gives the value saved with it."""
    bounds = (_MEMORY, MAX_CELLS) if limits else (8 * _MEMORY, 20 * MAX_CELLS)
    try:
        done = subprocess.run(
            [sys.executable, "-P", Path(__file__).with_name("_calamine.py"), *map(str, bounds)],
            input=data,
            capture_output=True,
            timeout=_SECONDS if limits else None,
            check=True,
        )
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as error:
        raise FileError(
            "The file is a damaged, password-protected or oversized workbook, or another kind of "
            "Office file. Save the table as xlsx or CSV."
        ) from error
    found = json.loads(done.stdout)
    if found is None:
        raise FileError(f"The workbook spans more than {bounds[1]:,} cells, the limit.")
    if len(found) > MAX_SHEETS:
        raise FileError(f"The workbook has more than {MAX_SHEETS} sheets, which is the limit.")
    if limits and sum(map(len, found.values())) > MAX_ROWS + HEAD:
        raise too_many_rows()
    return {
        title: Grid([row for _, row in rows], [number for number, _ in rows])
        for title, rows in found.items()
    }
