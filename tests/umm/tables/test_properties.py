import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.umm.tables.samples import ROWS, TEXTS, curve, workbook
from umm.measurements import compare, read_measurements
from umm.tables import FileError, read_table, to_csv
from umm.turbines import Turbine, misalign, read_turbine, yearly_energy

CURVES = st.lists(
    st.tuples(st.integers(0, 400), st.integers(1, 150), st.integers(-99, 999_999)),
    min_size=1,
    max_size=12,
    unique_by=lambda row: row[0],
).map(lambda rows: [(speed / 10, ct / 100, power / 100) for speed, ct, power in rows])


def expected(rows):
    return tuple(map(list, zip(*sorted(rows), strict=True)))


@given(
    rows=CURVES,
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    order=st.permutations(range(3)),
    case=st.sampled_from([str, str.upper, str.title]),
    above=st.sampled_from(["", "# ", "Kennlinie für 2024\n", "# a, b; c\n\n"]),
    units_row=st.booleans(),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
)
def test_any_mix_of_habits_gives_the_clean_result(
    rows, marks, order, case, above, units_row, end, encoding
):
    separator, mark = marks
    head = [["ws", "ct", "power"], ["m/s", "-", "kW"]] if units_row else [["ws", "ct", "power_kw"]]
    cells = head + [[str(value).replace(".", mark) for value in row] for row in rows]
    text = above + end.join(case(separator.join(row[i] for i in order)) for row in cells)
    assert curve(read_turbine(text.encode(encoding))) == expected(rows)


@given(rows=CURVES)
def test_the_other_formats_agree(rows):
    speed, ct, power = map(list, zip(*rows, strict=True))
    floris = {"power_thrust_table": {"wind_speed": speed, "thrust_coefficient": ct, "power": power}}
    point = '<DataPoint WindSpeed="{}" ThrustCoEfficient="{}" PowerOutput="{}"/>'
    points = "".join(point.format(*row) for row in rows)
    table = f"<PerformanceTable>{points}</PerformanceTable>"
    wtg = f"<WindTurbineGenerator>{table}</WindTurbineGenerator>"
    for data in (json.dumps(floris).encode(), wtg.encode(), workbook(A=[ROWS[0], *rows])):
        assert curve(read_turbine(data, units={"power": "kW"})) == expected(rows)


PIECES = [*(bytes([b]) for b in b'\0\xff\n\t "#%&*,-.09:;<>[]{}e'), b"", b"1e999", b"1e308", b"nan"]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(PIECES)), min_size=1, max_size=4
)


def damaged(data, edits):
    for place, length, piece in edits:
        at = int(place * len(data))
        data = data[:at] + piece + data[at + length :]
    return data


@pytest.mark.parametrize("form", [*TEXTS, "xlsx"])
@given(edits=EDITS)
def test_a_damaged_turbine_is_refused_in_one_line_or_is_usable(form, edits):
    sample = workbook(A=ROWS) if form == "xlsx" else TEXTS[form].encode()
    try:
        turbine = read_turbine(damaged(sample, edits))
    except FileError as error:
        lines = str(error).splitlines()
    else:
        lines = [json.dumps(Turbine.from_dict(turbine.to_dict()).to_dict(), allow_nan=False)]
        assert len(misalign(turbine, yaw_deg=20)) == turbine.ct.size
        if turbine.power_kw is not None:
            assert not abs(yearly_energy(turbine).loss_mwh) > 0
    assert len(lines) == 1


@given(edits=EDITS)
def test_damaged_measurements_are_refused_or_are_usable(edits):
    sample = b"ctp,yaw,a,u4,dp\n1,0,0.2,0.6,-0.01\n2,20,0.3,0.4,-0.02\n4,20,0.45,0.2,-0.05\n"
    try:
        data = read_measurements(damaged(sample, edits))
    except FileError:
        return
    errors = compare(data, models=["unified"])
    assert (errors.points + errors.outside <= len(data)).all()


@given(values=st.lists(st.floats(allow_nan=False), min_size=1, max_size=8))
def test_numbers_survive_writing_and_reading(values):
    table = read_table(to_csv({"ct": np.array(values), "an": np.array(values)}).encode())
    assert table.numbers("an").tolist() == values


@given(text=st.text(st.sampled_from("=+-@ \t\r\n\"',;a")))
def test_written_text_is_whole_and_never_a_formula(text):
    header, row = csv.reader(io.StringIO(to_csv({text: [text]}), newline=""))
    assert header == row
    assert row[0] in (text, f"'{text}")
    assert not row[0].lstrip().startswith(("=", "+", "-", "@"))
