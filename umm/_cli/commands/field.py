"""`umm field`."""

import argparse
import math
import sys
from collections.abc import Iterable
from typing import Any

from umm import fields
from umm._cli import _console, _flags, _output
from umm._cli._console import UsageError
from umm._cli._flags import given
from umm.tables import FileError

ORDER = 45
SUMMARY = "read a simulated flow field as the paper does"
FORMATS = ()
_SETTINGS = ("ct_prime", "ct", "yaw_deg", "tilt_deg")
_COLUMNS = (*_SETTINGS, "an", "cp", "u4", "v4", "w4", "dp", "mass_error")
_MANY = 3


def define(command: _flags.Parser) -> None:
    add = command.add_argument
    add("files", nargs="+", metavar="FILE", help="NetCDF, .npz or .mat: 3-D, or a plane")
    add(
        "--centre",
        nargs=3,
        type=_flags.number,
        action=_flags.Once,
        metavar=("X", "Y", "Z"),
        help="the rotor's centre, in the file's units (default 0 0 0)",
    )
    _flags.add_numbers(
        command,
        diameter="the rotor's diameter, in the file's units (default: the file's, or 1)",
        speed="the wind speed, in the file's units (default: the file's, or 1)",
        density="the density; 1 for a kinematic pressure",
        filter_width="the disk's filter width in diameters; with C_T′ it gives an, ct and cp",
    )
    _flags.add_numbers(
        command,
        several=True,
        ct_prime="the simulated C_T′: one value, or one for each file",
        ct="the simulated C_T, likewise",
        yaw_deg="the rotor's yaw in degrees, likewise (default: the file's, or 0)",
        tilt_deg="the rotor's tilt in degrees, likewise",
    )
    add(
        "--variable",
        action="append",
        metavar="QUANTITY=NAME",
        help="take x, y, z, u, v, w or p from this variable, or from none",
    )
    add("--axes", action=_flags.Once, metavar="ORDER", help="the arrays' axes, such as zyx")
    add(
        "--format",
        choices=("table", "csv", "json"),
        help="default: a table on a terminal, and otherwise CSV, which umm compare reads",
    )


def run(args: argparse.Namespace) -> int:
    settings = given(args, *_SETTINGS)
    for name, values in settings.items():
        if len(values) not in (1, len(args.files)) or not all(map(math.isfinite, values)):
            raise UsageError(f"{_flags.flag(name)} takes one finite number, or one for each file.")
    if args.filter_width is not None and not 0 < args.filter_width < math.inf:
        raise UsageError("--filter-width must be a positive number of diameters.")
    options = given(args, "axes", "centre", "diameter", "speed", "density")
    options["variables"] = dict(map(_variable, args.variable or ()))
    rows, notes = [], []
    for index, path in enumerate(_with_progress(args.files)):
        own = {name: values[index % len(values)] for name, values in settings.items()}
        for row, remarks in _read(path, args.filter_width, options | own):
            rows.append(row)
            notes += remarks
    # A column that no case has would only be in the way.
    filled = [key for key in _COLUMNS if any(math.isfinite(r.get(key, math.nan)) for r in rows)]
    keys = ("case", *filled, "status", "reason")
    form = args.format or ("table" if sys.stdout.isatty() else "csv")
    _output.write([{key: [row.get(key, math.nan) for row in rows] for key in keys}], form)
    if "u4" in filled and not {"ct_prime", "ct"} & {*filled}:
        notes.append("To compare these rows with a model, give --ct-prime or --ct.")
    _console.notes(notes)
    failed = [row for row in rows if row["status"] != "ok"]
    if not failed:
        return 0
    count = f"{len(failed):,} of {len(rows):,} cases failed. See their status and reason."
    _console.report("error", failed[0]["reason"] if len(rows) == 1 else count)
    return _console.SOME_FAILED if len(failed) < len(rows) else _console.FAILED


def _variable(text: str) -> tuple[str, str | None]:
    quantity, equals, name = text.partition("=")
    if not equals:
        raise UsageError("--variable takes QUANTITY=NAME, as in u=UMean_x.")
    return quantity.strip().replace("-", "_"), None if name.lower() in ("", "none") else name


def _with_progress(paths: list[str]) -> Iterable[str]:
    if len(paths) < _MANY:
        return paths
    from tqdm import tqdm

    bar: Iterable[str] = tqdm(paths, unit=" files", desc="reading")
    return bar


def _read(
    path: str, filter_width: float | None, options: dict[str, Any]
) -> list[tuple[dict[str, Any], list[str]]]:
    """A row and its notes for each case. The arrays go before the next file's come."""
    try:
        cases = fields.read_fields(*_console.source(path, limits=False), **options)
    except FileError as error:
        flag = {"variables": "variable"}.get(error.option or "", error.option)
        reason = f"{error} See {_flags.flag(flag)}." if flag else str(error)
        return [({"case": path, "status": "unreadable", "reason": reason}, [])]
    # Runs often share a file name and differ in their folder, so a case is named by its path.
    numbers = [f" {n}" for n in range(1, len(cases) + 1)] if len(cases) > 1 else [""]
    return [_row(path + n, case, filter_width) for n, case in zip(numbers, cases, strict=True)]


def _row(
    name: str, case: fields.Field, filter_width: float | None
) -> tuple[dict[str, Any], list[str]]:
    tube = fields.streamtube(case)
    row: dict[str, Any] = {"case": name} | {key: getattr(case, key) for key in _SETTINGS}
    row |= {key: getattr(tube, key) for key in (*_COLUMNS[6:], "status", "reason")}
    remarks = list(tube.notes)
    if filter_width is not None and math.isnan(case.ct_prime):
        reason = "--filter-width needs --ct-prime, for Shapiro's factor."
        row |= {"status": "invalid_input", "reason": f"{tube.reason} {reason}".strip()}
    elif filter_width is not None:
        disk = fields.filtered_disk(case, filter_width=filter_width)
        row |= {"an": disk.an, "cp": disk.cp, "ct": disk.ct if math.isnan(case.ct) else case.ct}
        if tube.ok:
            row |= {"status": disk.status, "reason": disk.reason}
        elif disk.reason not in ("", tube.reason):
            remarks.append(disk.reason)
    return row, [*case.notes, *(f"{name}: {remark}" for remark in remarks)]
