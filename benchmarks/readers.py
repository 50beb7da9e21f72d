"""Time and memory of the readers against the size of the file, and how fast they refuse.

Run `python -m benchmarks.readers`. It exits with 1 if a target is missed.
"""

import io
import json
import time
import tracemalloc
import zipfile

import numpy as np
import openpyxl

from umm.measurements import read_measurements
from umm.tables import MAX_BYTES, MAX_ROWS, FileError
from umm.turbines import read_turbine

SMALL, LARGE = MAX_ROWS // 10, MAX_ROWS
MOST_GROWTH = 1.5  # of the cost for each row, over a tenfold file
MOST_REFUSAL = 1.5  # of the time to read the largest workbook allowed


def curve(rows):
    speed = np.linspace(3, 25, rows)
    return np.column_stack([speed, 2.7 / speed, np.minimum(speed**3, 1500)]).round(5).tolist()


def text(rows, header="ws,ct,power [kW]"):
    return "\n".join([header, *(",".join(map(str, row)) for row in curve(rows))]).encode()


def european(rows):
    return text(rows).decode().replace(",", ";").replace(".", ",").encode("utf-16")


def stacked(rows):
    lines = (f"{i // 20},{3 + i % 20},0.8" for i in range(rows))
    return "\n".join(["mode,ws,ct", *lines]).encode()


def workbook(rows):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [["ws", "ct", "power [kW]"], *curve(rows)]:
        sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def floris(rows):
    keys = ("wind_speed", "thrust_coefficient", "power")
    series = zip(keys, zip(*curve(rows), strict=True), strict=True)
    return ("power_thrust_table:\n" + "".join(f"  {k}: {list(v)}\n" for k, v in series)).encode()


def wasp(rows):
    point = '<DataPoint WindSpeed="{}" ThrustCoEfficient="{}" PowerOutput="{}"/>'
    points = "".join(point.format(*row) for row in curve(rows))
    table = f"<PerformanceTable><DataTable>{points}</DataTable></PerformanceTable>"
    return f"<WindTurbineGenerator>{table}</WindTurbineGenerator>".encode()


def iec(rows):
    speed, ct, power = zip(*curve(rows), strict=True)
    parameters = [{"label": "wind-speed", "axis": 0, "values": speed}]
    mode = {"parameters": parameters, "thrust_coefficient": ct, "power": power}
    return json.dumps({"power_curves": {"operating_modes": [mode]}}).encode()


def wrf(rows):
    return text(rows, f"{rows}\n90 126 0.1 1.5").replace(b",", b" ")


def packed(content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", content)
    return stream.getvalue()


FORMATS = {
    "CSV": (read_turbine, text),
    "UTF-16, decimal commas": (read_turbine, european),
    "CSV of stacked curves": (read_turbine, stacked),
    "xlsx": (read_turbine, workbook),
    "FLORIS YAML": (read_turbine, floris),
    "WAsP .wtg": (read_turbine, wasp),
    "IEC 61400-16 JSON": (read_turbine, iec),
    "WRF .tbl": (read_turbine, wrf),
    "CSV of measurements": (read_measurements, lambda rows: text(rows, "ctp,cp,other")),
}
ALIASES = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(30))
REFUSALS = {
    "over 5 MB": lambda: b"1" * (MAX_BYTES + 1),
    "a million rows": lambda: b"ws,ct\n" + b"4,1\n" * 1_000_000,
    "a million columns": lambda: b"ws,ct\n" + b"4,1," * 500_000,
    "YAML aliases, 9^30 values": lambda: f"power_thrust_table: &a0 [1]\n{ALIASES}".encode(),
    "YAML, a million deep": lambda: b"power_thrust_table: " + b"[" * 1_000_000,
    "YAML, a million values": lambda: b"power_thrust_table: [" + b"1," * 1_000_000 + b"]",
    "XML entities": lambda: b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
    "xlsx of 200 MB": lambda: packed(b" " * 200_000_000),
    "xlsx, 51,000 rows": lambda: workbook(MAX_ROWS + 1000),
}


def seconds(work):
    """The least processor time of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak(work):
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def cost(read, data):
    return seconds(lambda: read(data)), peak(lambda: read(data))


def refusal(data):
    def refuse():
        try:
            read_turbine(data)
        except FileError:
            return
        raise SystemExit("A file that should be refused was read.")

    return seconds(refuse)


def main():
    missed, times = [], {}
    print(f"| {LARGE:,} rows of | file, MB | time, s | peak, MB | time growth | memory growth |")
    print("| --- " * 6 + "|")
    for name, (read, write) in FORMATS.items():
        data = write(LARGE)
        small, large = cost(read, write(SMALL)), cost(read, data)
        growth = np.divide(large, small) * SMALL / LARGE
        times[name] = large[0]
        missed += [name] * bool(growth.max() > MOST_GROWTH)
        print(
            f"| {name} | {len(data) / 1e6:.1f} | {large[0]:.2f} | {large[1] / 1e6:.0f} "
            f"| {growth[0]:.2f} | {growth[1]:.2f} |"
        )
    print("\n| refused | time, s | over the xlsx row above |\n| --- | --- | --- |")
    for name, write in REFUSALS.items():
        taken = refusal(write())
        missed += [name] * (taken > MOST_REFUSAL * times["xlsx"])
        print(f"| {name} | {taken:.3f} | {taken / times['xlsx']:.2f} |")
    if missed:
        raise SystemExit(f"Missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
