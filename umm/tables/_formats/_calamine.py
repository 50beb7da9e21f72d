"""The script that `xls_ods` runs: a workbook on stdin, its non-empty rows as JSON on stdout.

Its arguments are the most bytes of memory and the most cells. With more cells it prints null.
"""

import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_Rows = list[tuple[int, list[str | float]]]


def _read(data: bytes, most_cells: int) -> dict[str, _Rows] | None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found: dict[str, _Rows] = {}
    for about in sorted(book.sheets_metadata, key=lambda s: s.visible != SheetVisibleEnum.Visible):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if most_cells < 0:
            return None
        rows = found[about.name] = []
        for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
            row = list(map(_cell, values))
            while row and row[-1] == "":
                row.pop()
            if row:
                rows.append((number, row))
    return found


def _cell(value: object) -> str | float:
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return float(value)
    return str(value).strip()


if __name__ == "__main__":
    memory, cells = map(int, sys.argv[1:])
    if sys.platform == "linux":  # Elsewhere the limit is missing or not enforced.
        import resource

        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (memory if hard < 0 else min(memory, hard), hard))
    json.dump(_read(sys.stdin.buffer.read(), cells), sys.stdout)
