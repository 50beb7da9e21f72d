"""`umm blades`."""

import argparse
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import umm
from umm import blades
from umm._cli import _console, _flags, _output
from umm._cli._console import UsageError
from umm._cli._flags import given, refuse
from umm._cli._progress import Tally, in_blocks
from umm.tables import quote

ORDER = 50
SUMMARY = "solve a bladed rotor at a pitch and a tip-speed ratio"
FORMATS = ("table", "csv", "json", "rosco")
_DESIGNED = "designed"
_INFLOW = ("yaw_deg", "tilt_deg", "beta")
#: The grid of ROSCO's own table for the IEA 15 MW turbine.
_ROSCO_GRID = {"pitch_deg": np.arange(-5.0, 31), "tsr": np.arange(2, 15, 0.5)}


def define(command: _flags.Parser) -> None:
    command.epilog = (
        f"{_flags.SEVERAL} --format rosco writes a Cp_Ct_Cq table, by default over "
        "--tsr 2:14.5:0.5 --pitch-deg -5:30:1."
    )
    add = command.add_argument
    text = "windIO YAML, AeroDyn's main file, an OpenFAST case, a folder, a zip, or several files"
    add("file", nargs="*", metavar="FILE", help=text)
    text = f"a built-in rotor in place of a file: {_DESIGNED}, or another from --list"
    add("--reference", metavar="NAME", action=_flags.Once, help=text)
    add("--list", action="store_true", help="list the built-in rotors")
    _flags.add_numbers(
        command,
        several=True,
        tsr="tip-speed ratio, on the free stream",
        pitch_deg="pitch in degrees, positive towards feather (default 0)",
    )
    _flags.add_numbers(command, *_INFLOW, several=True)
    _flags.add_model(command, several=True)
    text = "balance each ring, or the rotor as a whole (default annulus)"
    add("--averaging", choices=blades.AVERAGINGS, action=_flags.Once, help=text)
    add("--no-tip-loss", action="store_true", help="leave out Prandtl's tip and hub loss")
    add("--max-power", action="store_true", help="find the best pitch and tip-speed ratio")
    _flags.add_numbers(command, several=True, ct_max="a cap on C_T, for --max-power")
    add("--rings", action="store_true", help="give a row for each ring along the blade")
    text = "the file to start from, where a folder or zip holds several rotors"
    add("--main", metavar="NAME", action=_flags.Once, help=text)
    text = "the number of blades, in place of the file's"
    add("--blades", type=int, metavar="N", action=_flags.Once, help=text)
    _flags.add_numbers(
        command,
        hub_radius="the hub's radius in m, in place of the file's",
        design_tsr=f"the tip-speed ratio that the {_DESIGNED} rotor is made for (default 7)",
    )


def run(args: argparse.Namespace) -> int:
    if args.list:
        names = [_DESIGNED, *blades.reference_rotors()]
        _output.write([{"reference": names}], "table" if args.format == "rosco" else args.format)
        return 0
    axes = _axes(args)
    rotor = _rotor(args)
    options = {"averaging": args.averaging or "annulus", "tip_loss": not args.no_tip_loss}
    solver: Callable[..., blades.Solution] = blades.max_power if args.max_power else blades.solve
    tally = Tally()
    size = f"radius {rotor.radius:g} m, hub radius {rotor.hub_radius:g} m"
    notes = [f"{rotor.name}: {rotor.blades} blades, {size}.", *rotor.notes]

    def solved(**arguments: Any) -> blades.Solution:
        answer = solver(rotor, **arguments, **options)
        outcome = {name: np.ravel(getattr(answer, name)) for name in ("status", "reason")}
        tally.add(outcome, range(tally.rows + 1, tally.rows + 1 + np.size(answer.cp)))
        if np.ndim(answer.cp) == 0:
            notes.extend(answer.caveats() if answer.ok else ())
        elif (answer.overloaded_share[answer.ok] > 0).any():
            notes.append("Some points have rings beyond the model's range: see overloaded_share.")
        return answer

    def blocks() -> Iterator[dict[str, Any]]:
        for model in args.model or ["unified"]:
            for part in in_blocks(count):
                places = np.unravel_index(np.arange(part.start, part.stop), shape)
                inputs = {k: np.take(axes[k], at) for k, at in zip(axes, places, strict=True)}
                answer = solved(model=model, **{k: v.squeeze() for k, v in inputs.items()})
                frame = answer.to_frame(rings=args.rings)
                if args.max_power and args.ct_max and not args.rings:
                    frame.insert(2, "ct_max", inputs["ct_max"])
                yield {name: values.to_numpy() for name, values in frame.items()}

    shape = tuple(map(len, axes.values()))
    count = math.prod(shape)
    try:
        if args.format == "rosco":
            axes |= {"tsr": np.reshape(axes["tsr"], (-1, 1))}
            print(blades.to_rosco(solved(model=(args.model or ["unified"])[0], **axes)), end="")
            if tally.failed:
                notes.append(
                    "Points without an answer are nan, which ROSCO cannot interpolate. "
                    "Narrow --tsr or --pitch-deg to leave them out."
                )
        elif count > 1 or args.rings or len(args.model or ()) > 1:
            # In a table a sentence on every row would bury the numbers.
            hidden = "reason" if args.format == "table" else None
            _output.write(
                ({k: v for k, v in b.items() if k != hidden} for b in blocks()), args.format
            )
        else:
            _write_point(next(blocks()), args.format)
    finally:
        _console.notes(notes)
    return tally.finish()


def _axes(args: argparse.Namespace) -> dict[str, Any]:
    """The values of each flag. The last changes fastest: points that differ in λ share work."""
    inflow = {"yaw_deg": [0.0]} | given(args, *_INFLOW)
    if args.format == "rosco":
        if args.max_power or args.rings:
            raise UsageError("--format rosco writes a surface, not --max-power or --rings.")
        for name, values in given(args, *_INFLOW, "model").items():
            if len(values) > 1:
                raise UsageError(f"--format rosco takes one value of {_flags.flag(name)}.")
    if args.max_power:
        refuse(args, ("tsr", "pitch_deg"), "is what --max-power finds, so leave it out")
        return given(args, "ct_max") | inflow
    refuse(args, ("ct_max",), "needs --max-power")
    if args.format == "rosco":
        return inflow | _ROSCO_GRID | given(args, "pitch_deg", "tsr")
    if args.tsr is None:
        raise UsageError("Give --tsr, or ask for --max-power or --format rosco.")
    return inflow | given(args, "pitch_deg", "tsr")


def _rotor(args: argparse.Namespace) -> blades.Rotor:
    if bool(args.file) == (args.reference is not None):
        raise UsageError("Give either a FILE or --reference NAME. See umm blades --list.")
    if args.reference == _DESIGNED:
        refuse(args, ("main", "hub_radius"), "needs a FILE")
        design = {} if args.design_tsr is None else {"tsr": args.design_tsr}
        return blades.design_rotor(**design, **given(args, "blades"))
    refuse(args, ("design_tsr",), f"needs --reference {_DESIGNED}")
    reading = ("main", "blades", "hub_radius")
    if args.reference is not None:
        refuse(args, reading, "needs a FILE")
        return blades.reference_rotor(args.reference)
    if len(args.file) == 1:
        return blades.read_rotor(
            *_console.source(args.file[0], limits=False), **given(args, *reading)
        )
    try:
        files = {name: Path(name).read_bytes() for name in args.file}
    except OSError as error:
        raise ValueError(f"Cannot open {quote(error.filename, 200)}: {error.strerror}.") from error
    return blades.read_rotor(files, **given(args, *reading))


def _write_point(block: dict[str, Any], form: str) -> None:
    point = {name: values.tolist()[0] for name, values in block.items()}
    if point["status"] != umm.Status.ok:
        raise ValueError(f"{point['status']}: {point['reason']}")
    if form == "csv":
        _output.write([block], form)
    elif form == "json":
        _output.write_json(point)
    else:
        del point["status"], point["reason"]
        _output.say(*(f"{name:<17}{_output.shown(value):>13}" for name, value in point.items()))
