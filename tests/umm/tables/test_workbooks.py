import io
import zipfile

import pytest
import xlwt

from tests.umm.tables.samples import CT, POWER_KW, ROWS, SPEED, curve
from umm.tables import FileError, read_table
from umm.turbines import read_turbine

SHEETS = {"Überblick": [["Rotor diameter", 100]], "Empty": [], "Curve": [["Title"], [], *ROWS]}


def xls(sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(i, j + 1, value)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(sheets, repeated=1):
    def cell(value):
        kind = f'"float" office:value="{value}"' if not isinstance(value, str) else '"string"'
        return (
            f'<table:table-cell table:number-columns-repeated="{repeated}" '
            f"office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"
        )

    def line(row):
        cells = "".join(map(cell, row)) or "<table:table-cell/>"
        return f'<table:table-row table:number-rows-repeated="{repeated}">{cells}</table:table-row>'

    tables = "".join(
        f'<table:table table:name="{title}">{"".join(map(line, rows))}</table:table>'
        for title, rows in sheets.items()
    )
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    return stream.getvalue()


@pytest.mark.parametrize("write", [xls, ods])
def test_older_and_open_workbooks(write):
    turbine = read_turbine(write(SHEETS))
    assert (curve(turbine), turbine.diameter) == ((SPEED, CT, POWER_KW), 100)
    table = read_table(write(SHEETS))
    assert (table.sheets, table.rows) == (("Überblick", "Curve"), (4, 5, 6))


@pytest.mark.parametrize(
    "data",
    [xls(SHEETS)[:700], ods(SHEETS)[:300], ods({"A": [[1.0]]}, repeated=9000)],
    ids=["cut xls", "cut ods", "81 million cells"],
)
def test_a_damaged_or_huge_one_is_refused(data):
    with pytest.raises(FileError, match=r"damaged|limit"):
        read_table(data)
