"""`umm farm`."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

import umm
from umm._cli import _console, _flags, _output
from umm._cli._console import UsageError
from umm._cli._flags import flag, given, reading, refuse

if TYPE_CHECKING:
    from umm.farms import FarmSolution, Layout

ORDER = 35
SUMMARY = "solve a wind farm's wakes, or find its best set points"
_BOUNDS = ("yaw_bounds_deg", "ct_prime_bounds", "ct_max")
_CHOSEN = {"yaw": ("yaw_deg",), "thrust": ("ct_prime",), "both": ("yaw_deg", "ct_prime")}
_IN_TABLE = ("turbine", "x", "y", "ct_prime", "yaw_deg", "ct", "inflow", "cp", "status")
_MOST_DIRECTIONS = 720


def define(command: _flags.Parser) -> None:
    command.epilog = (
        "A layout holds up to 1,000 turbines, and --vary takes up to 100. A turbine without a set "
        "point faces the wind at its own maximum of power. Positions are printed in diameters."
    )
    add = command.add_argument
    add("file", metavar="LAYOUT", help="a table with x and y, or a FLORIS or windIO farm")
    add("--layout", help="one of the file's layouts, by name or number from 1")
    _flags.add_numbers(
        command,
        several=True,
        wind_direction_deg="where the wind comes from, clockwise from north: one or several, or "
        "FIRST:LAST:STEP (default: the file's, or 270, which blows along +x)",
    )
    _flags.add_numbers(
        command,
        "ct_prime",
        "yaw_deg",
        "tilt_deg",
        "beta",
        diameter="rotor diameter in m, for positions in metres",
        spreading="the far wake's growth rate (default 0.07)",
        error_deg="also give the gain under a normal error in the direction, of this deviation",
    )
    _flags.add_model(command)
    add("--vary", choices=list(_CHOSEN), action=_flags.Once, help="choose these for most power")
    pair: dict[str, Any] = {"nargs": 2, "type": _flags.number, "metavar": ("LOW", "HIGH")}
    add("--yaw-bounds-deg", **pair, action=_flags.Once, help="with --vary (default -40 40)")
    add("--ct-prime-bounds", **pair, action=_flags.Once, help="with --vary (default 0 4)")
    _flags.add_numbers(command, ct_max="with --vary, a cap on each turbine's C_T")
    _flags.add_reader(command, points=False)
    add("--sheet", help="the workbook's sheet")


def run(args: argparse.Namespace) -> int:
    from umm import farms

    if args.vary is None:
        refuse(args, _BOUNDS, "needs --vary")
    else:
        refuse(args, _CHOSEN[args.vary], f"is chosen by --vary {args.vary}")
    if len(args.wind_direction_deg or ()) > _MOST_DIRECTIONS:
        raise UsageError(f"Give at most {_MOST_DIRECTIONS} wind directions.")
    options = given(args, "diameter", "layout", "sheet")
    source, name = _console.source(args.file)
    layout = farms.read_layout(source, name, **options, **reading(args))
    notes = list(layout.notes)
    farm = _arguments(args, layout, notes)
    in_file = layout.wind_direction_deg
    directions = args.wind_direction_deg or [270.0 if in_file is None else in_file]

    blocks, totals = [], []
    with _progress(len(directions), args.vary is not None and layout.x.size > 12) as report:
        for done, direction in enumerate(directions):
            farm["wind_direction_deg"] = direction
            solution, total = _solve(args, farm, lambda share, done=done: report(done + share))
            blocks.append(dict(solution.to_frame().items()) | {"turbine": list(layout.labels)})
            totals.append(total)
            wind = f"Wind from {direction:g}°. " * (len(directions) > 1)
            notes += [wind + note for note in farms.caveats(solution)]
    notes.append(farms.LIMITS)

    if args.format == "json":
        about = {"layout": layout.name, "diameter": layout.diameter, "vary": args.vary}
        rows = [row for block in blocks for row in _output.records(block)]
        _output.write_json(about | {"rows": rows, "totals": totals, "notes": notes})
    elif args.format == "csv":
        _output.write(blocks, "csv")
        _console.notes([*(" ".join(_sentences(total)) for total in totals), *notes])
    else:
        for index, (block, total) in enumerate(zip(blocks, totals, strict=True)):
            _output.say(*[""] * bool(index))
            _output.write([{key: block[key] for key in _IN_TABLE}], "table")
            _output.say("", *_sentences(total))
        _console.notes(notes)
    failed = np.array([block["status"] != "ok" for block in blocks])
    if not failed.any():
        return 0
    _console.report("error", f"{failed.sum():,} of {failed.size:,} rows failed. See their status.")
    return _console.FAILED if failed.all() else _console.SOME_FAILED


def _arguments(args: argparse.Namespace, layout: "Layout", notes: list[str]) -> dict[str, Any]:
    """The file's set points and the flags', without those that are to be chosen."""
    points, flags = dict(layout.set_points), given(args, "ct_prime", "yaw_deg", "tilt_deg", "beta")
    for name in flags:
        if name in points or (name == "ct_prime" and "ct" in points):
            raise UsageError(f"{flag(name)} is given, but the file has a column for it.")
    points |= flags | {"model": args.model or "unified"}
    if "ct" in points:
        rotor = umm.solve(**points)
        for index in np.flatnonzero(~rotor.ok)[:1]:
            raise ValueError(f"Turbine {layout.labels[index]}: {rotor.reason[index]}")
        points["ct_prime"] = rotor.ct_prime
        del points["ct"]
    for name in _CHOSEN.get(args.vary, ()):
        if points.pop(name, None) is not None:
            notes.append(f"The file's {'yaw' if name == 'yaw_deg' else 'thrust'} is chosen anew.")
    return {"x": layout.x, "y": layout.y, **points, **given(args, "spreading")}


def _solve(
    args: argparse.Namespace, farm: dict[str, Any], report: Any
) -> tuple["FarmSolution", dict[str, float]]:
    """The farm in one wind, and its totals."""
    from umm import farms

    search = {"vary": args.vary, **farm, **given(args, *_BOUNDS)}
    if args.vary is None:
        solution = farms.solve(**farm)
    else:
        solution = farms.max_power(**search, progress=lambda share: report(share / 2))
    total = {
        "wind_direction_deg": farm["wind_direction_deg"],
        "total_cp": solution.total_cp,
        "baseline_cp": solution.baseline.total_cp,
        "gain": solution.gain,
    }
    if args.error_deg is not None:
        total["error_deg"] = args.error_deg
        total["gain_with_error"] = solution.direction_gain(error_deg=args.error_deg)
    if args.vary in ("yaw", "both"):
        rule = farms.max_power(**search, cosine_rule=True, progress=lambda s: report(0.5 + s / 2))
        total |= {"cosine_rule_promises": rule.cosine_gain, "cosine_rule_gains": rule.gain}
    report(1)
    return solution, total


def _sentences(total: dict[str, float]) -> list[str]:
    wind = f"Wind from {total['wind_direction_deg']:g}°"
    if np.isnan(total["total_cp"]):
        return [f"{wind}: no total."]
    percent = {name: f"{round(100 * value, 2) + 0.0:.2f} %" for name, value in total.items()}
    lines = [f"{wind}: total C_P {total['total_cp']:.4f}"]
    if np.isnan(total["gain"]):
        return [f"{lines[0]}. Without control the farm has no answer, so there is no gain."]
    lines[0] += f", against {total['baseline_cp']:.4f} without control. Gain {percent['gain']}."
    if "error_deg" in total:
        error = f"{total['error_deg']:g}°"
        lines.append(f"An error of {error} in the direction leaves {percent['gain_with_error']}.")
    if "cosine_rule_gains" in total:
        lines.append(
            f"The cos³ rule would promise {percent['cosine_rule_promises']}, and its set points "
            f"would gain {percent['cosine_rule_gains']}."
        )
    return lines


@contextmanager
def _progress(count: int, slow: bool) -> Iterator[Any]:
    """A function to tell how many directions are done. Long work shows a bar on stderr."""
    from tqdm import tqdm

    form = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    quiet = not slow and count < 20
    with tqdm(total=count, desc="solving", bar_format=form, delay=1, disable=quiet) as bar:
        yield lambda done: bar.update(done - bar.n)
