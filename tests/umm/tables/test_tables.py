import csv
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from tests.umm.tables.samples import CSV, CT, POWER_KW, ROWS, SPEED, curve, noted, workbook
from umm.tables import MAX_BYTES, MAX_ROWS, FileError, read_table, to_csv
from umm.turbines import read_turbine

HEADER, *LINES = CSV.splitlines()
BODY = "\n".join(LINES)
EUROPEAN = CSV.replace(",", ";").replace(".", ",")
SAVED_AS = {
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "windows code page": f"Kennlinie für Ärø\n{CSV}".encode("cp1252"),
    "japanese code page": f"風車\n{CSV}".encode("cp932"),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "thousands": EUROPEAN.replace("1400", "1.400,0").replace("2000", "2 000"),
    "quoted decimal commas": '"' + EUROPEAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "declared separator": "sep=;\n" + EUROPEAN,
    "tabs": CSV.replace(",", "\t"),
    "spaces": CSV.replace(",", " "),
    "hash header": "# made by hand\n# " + CSV,
    "title": "My turbine, rev. 2\n\n" + CSV,
    "units row": "ws,ct,power\nm/s,-,kW\n" + BODY,
    "dashes under units": HEADER + "\n[m/s],[-],[-]\n" + BODY,
    "upper case": CSV.upper(),
    "empty rows and columns": "\n,,,\n".join(f",{line},," for line in CSV.splitlines()),
    "unsorted": "\n".join([HEADER, LINES[1], LINES[2], LINES[0]]),
    "footer": CSV + "Source: the maker\n",
    "totals": "\n".join([f"name,{HEADER}", *(f"x,{line}" for line in LINES), "Total,24.5,2,3550"]),
    "markdown": "|ws|ct|power [kW]|\n|---|---|---|\n"
    + BODY.replace(",", "|").replace("4|0", "|4|0").replace("\n", "\n|"),
    "on its side": "ws,4,8.5,12\nct,0.82,0.8,0.455\npower [kW],150.5,1400,2000",
    "numbered columns": "# V [m/s] 1\tCt [-] 2\tP [kW] 3\n" + BODY.replace(",", "\t"),
    "xlsx": workbook(Curve=ROWS),
    "xlsx with a cover": workbook(Cover=[["Made by", "us"]], Curve=[["Title"], [], *ROWS]),
    "xlsx of text": workbook(Curve=[line.split(";") for line in EUROPEAN.splitlines()]),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_clean_result(form):
    data = SAVED_AS[form]
    turbine = read_turbine(data.encode() if isinstance(data, str) else data)
    assert curve(turbine) == (SPEED, CT, POWER_KW)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ws,ct\n4,0,0,82\n5,0,0,80", "Row 2 has 4 cells.*decimal commas"),
        ("ws;ct\n4;0,82\n5;0.80", "Row 2.*decimal comma.*row 3.*decimal point"),
        ("ws;ct\n4;1,132\n5;1,000", 'Row 2, column "ct".*1.132 or 1132'),
        ("ws,ct\n4,0.8\n5,about 0.7\n6,0.6", 'Row 3, column "ct": "about 0.7" is not a number'),
        ("ws,ct,P [kW]\n4,1,430\n8,1,1.220", "1.22 or 1220"),
        ("ws,ct\n4,82%\n5,0.8", "Row 2.*percent.*row 3"),
        ("ws,ct,power\n4,.8,100\n5,.7\n6,.6,300", "Row 3 has 2 cells"),
        ('ws,ct,note\n4,.8,"open\n5,.7,x\n', "Row 2.*quote"),
        ("ws,ct\n", "no rows of data"),
        (" \n", "empty"),
        ("%PDF-1.4", "PDF"),
        ("ws,ct\n4,\0\n", "not text: line 2"),
        ("<html><table>", "HTML"),
    ],
)
def test_doubt_names_its_place(text, message):
    with pytest.raises(FileError, match=message):
        read_turbine(text.encode())


def test_the_decimal_mark_can_be_given():
    data = b"ws;ct\n4;1,132\n5;1,000"
    with pytest.raises(FileError) as refusal:
        read_turbine(data)
    assert refusal.value.option == "decimal"
    assert read_turbine(data, decimal=",").ct.tolist() == [1.132, 1.0]


def test_an_assumed_encoding_is_noted_and_can_be_given():
    data = "имя,ct\nа,0.8\n".encode("cp1251")
    assert noted(read_table(data), "Windows-1252")
    assert read_table(data, encoding="cp1251").columns == ("имя", "ct")
    with pytest.raises(FileError, match="Unknown encoding"):
        read_table(data, encoding="klingon")


def test_skipped_rows_are_noted_and_rows_keep_their_numbers():
    table = read_table(b"Title\nid,ct\na,0.8\n# off\n\nb,0.7\nMean,0.75\n")
    assert table.rows == (3, 6)
    assert table.notes == (
        "Skipped above the table: row 1.",
        "Skipped as comments: row 4.",
        "Skipped below the table: row 7.",
    )


def test_identifiers_stay_text():
    frame = read_table(b"id,ct,note\n007,0.8,<b>\n008,0.7,=1+1\n").to_frame()
    assert frame.to_dict("list") == {
        "id": ["007", "008"],
        "ct": [0.8, 0.7],
        "note": ["<b>", "=1+1"],
    }


def test_a_path_gives_its_name_and_a_missing_one_is_named(tmp_path):
    (tmp_path / "a b.csv").write_text(CSV)
    assert read_table(tmp_path / "a b.csv").name == "a b.csv"
    with pytest.raises(FileError, match=r"Cannot open.*absent\.csv"):
        read_table(tmp_path / "absent.csv")


def test_sheets_can_be_chosen():
    data = workbook(Notes=[["x"], [1]], Curve=ROWS)
    assert read_table(data).sheet == "Curve"
    assert read_table(data, sheet="Notes").numbers("x").tolist() == [1]
    with pytest.raises(FileError, match='no sheet "Other"') as refusal:
        read_table(data, sheet="Other")
    assert refusal.value.curves == ("Notes", "Curve")


def test_the_limits_are_exact_and_can_be_lifted():
    full = b"ct\n" + b"1\n" * MAX_ROWS
    assert len(read_table(full)) == MAX_ROWS
    with pytest.raises(FileError, match="50,000 rows"):
        read_table(full + b"1\n")
    assert len(read_table(full + b"1\n", limits=False)) == MAX_ROWS + 1
    with pytest.raises(FileError, match="5 MB"):
        read_table(b"1" * (MAX_BYTES + 1))


@pytest.mark.parametrize(
    ("piece", "times", "message"),
    [
        (b" ", 41_000_000, "unpacks to more than 40 MB"),
        (b"<row></row>", 60_000, "50,000 rows"),
        (b"<c/>", 2_000_000, "750,000 cells"),
        (b'<!ENTITY a "b">', 1, "entities"),
        (b"<row", 1, "damaged"),
    ],
)
def test_bad_workbook_contents_are_refused(piece, times, message):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Curve=ROWS))) as good,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as bad,
    ):
        for name in good.namelist():
            bad.writestr(
                name, good.read(name).replace(b"</sheetData>", piece * times + b"</sheetData>")
            )
    with pytest.raises(FileError, match=message):
        read_table(stream.getvalue())


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-1+2", "@SUM(A1)", " =1", "\t=1", '=A("x",1)'])
def test_csv_text_stays_text(text):
    header, row = csv.reader(io.StringIO(to_csv(pd.DataFrame({text: [text], "v4": [-0.25]}))))
    assert header == [f"'{text}", "v4"]
    assert row == [f"'{text}", "-0.25"]


def test_csv_numbers_stay_numbers():
    frame = pd.DataFrame(
        {
            "a": [-1e-300, np.nan],
            "b": [-3, 4],
            "c": pd.array([-1, None], dtype="Int64"),
            "d": np.array([-0.5, np.inf], dtype=np.float32),
        }
    )
    assert to_csv(frame) == "a,b,c,d\n-1e-300,-3,-1,-0.5\n,4,,inf\n"
