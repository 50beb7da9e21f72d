"""`umm turbine`."""

import argparse
import math
from dataclasses import asdict

import umm
from umm import turbines
from umm._cli import _console, _flags, _output
from umm._cli._console import UsageError
from umm._cli._flags import given, reading, refuse
from umm._cli._points import hints
from umm._cli._results import at_extremes
from umm.tables import FileError

ORDER = 30
SUMMARY = "apply yaw and tilt to a turbine's thrust curve"
_KINDS = "a table or workbook, or a FLORIS, windIO, WAsP, Openwind, WRF or IEC 61400-16 file"
_IDEALISED = "idealised"
_READING = ("curve", "column", "unit", "decimal", "encoding")
_IN_TABLE = "wind_speed ct_aligned power_aligned_kw ct_prime an ct power_ratio power_kw above_rated"


def define(command: _flags.Parser) -> None:
    add = command.add_argument
    add("file", nargs="?", metavar="FILE", help=_KINDS)
    add("--reference", metavar="NAME", help="a built-in turbine in place of a file")
    add("--list", action="store_true", help="list the file's curves, or the built-in turbines")
    add("--curve", help="one of the file's curves, by name or number from 1")
    _flags.add_numbers(command, "yaw_deg", "beta", "diameter")
    _flags.add_model(command)
    _flags.add_numbers(
        command,
        tilt_deg="the whole tilt in degrees (default: the file's reference tilt, or 0)",
        ref_tilt_deg="the tilt that the curve already includes (default: the file's, or 0)",
        rated_speed="rated wind speed in m/s (default: the file's, or found from its curve)",
        density="the site's air density in kg/m³: the file's own table for it, or else the "
        "IEC 61400-12-1 correction",
        mean_speed="mean wind speed in m/s, for yearly energy (default 8)",
        weibull_shape="the wind's Weibull shape (default 2)",
    )
    _flags.add_reader(command, points=False)


def run(args: argparse.Namespace) -> int:
    if args.list:
        return _list(args)
    turbine = _turbine(args)
    point = {"yaw_deg": 0.0, "tilt_deg": turbine.ref_tilt_deg, "beta": umm.DEFAULT_BETA}
    point |= given(args, *point)
    model = args.model or "unified"
    # With no thrust every model has an answer, unless the angles or β are at fault.
    if not (idle := umm.solve(ct=0.0, model=model, **point)).ok:
        advice = hints({"yaw_deg": [point["yaw_deg"]]})
        raise ValueError(" ".join([f"{idle.status}: {idle.reason}", *advice]))
    rows = turbines.misalign(turbine, model=model, **point)
    wind = {"mean_speed": 8.0, "weibull_shape": 2.0} | given(args, "mean_speed", "weibull_shape")
    energies = {}
    if turbine.power_kw is not None or given(args, *wind):
        energies = {
            name: turbines.yearly_energy(turbine, model=model, controller=name, **point, **wind)
            for name in turbines.CONTROLLERS
        }

    notes = [*turbine.notes, *_cautions(turbine, rows["wind_speed"][rows["status"] != "ok"].size)]
    if point["tilt_deg"] and not turbine.ref_tilt_deg and args.ref_tilt_deg is None:
        notes.append(
            "The curve is taken to be for an untilted rotor. If it already includes the tilt, "
            "add --ref-tilt-deg."
        )
    notes += [note for energy in energies.values() for note in energy.notes]
    solved = umm.solve(ct_prime=rows["ct_prime"].to_numpy(), model=model, **point)
    notes += at_extremes(solved)
    summary = [_describe(turbine), _taken(turbine)] if turbine.columns else [_describe(turbine)]
    if args.format == "json":
        about = ("name", "diameter", "density", "ref_tilt_deg", "above_rated", "curve", "curves")
        _output.write_json(
            {
                "turbine": {
                    key: getattr(turbine, key)
                    for key in (*about, "rated_speed", "columns", "units")
                },
                "model": model,
                **point,
                "rows": _output.records(dict(rows.items())),
                "yearly_energy": wind | {k: asdict(e) for k, e in energies.items()}
                if energies
                else None,
                "notes": list(dict.fromkeys(notes)),
            }
        )
    elif args.format == "csv":
        _output.write([dict(rows.items())], "csv")
        _console.notes([*summary, *notes])
    else:
        angles = f"yaw {point['yaw_deg']:g}°, tilt {point['tilt_deg']:g}°"
        _output.say(*summary, f"Model {model}, {angles}, C_T′ held.", "")
        _output.write([{key: rows[key] for key in (*_IN_TABLE.split(), "status")}], "table")
        _say_energy(energies, **wind)
        _console.notes(notes)
    return 0


def _turbine(args: argparse.Namespace) -> turbines.Turbine:
    if (args.file is None) == (args.reference is None):
        raise UsageError("Give either a FILE or --reference NAME. See umm turbine --list.")
    sizes = given(args, "diameter", "density", "ref_tilt_deg", "rated_speed")
    if args.file is not None:
        source, name = _console.source(args.file)
        return turbines.read_turbine(source, name, curve=args.curve, **sizes, **reading(args))
    refuse(args, _READING, "needs a FILE")
    if args.reference == _IDEALISED:
        return turbines.adjust(turbines.idealised_turbine(), **sizes)
    return turbines.adjust(turbines.reference_turbine(args.reference), **sizes)


def _list(args: argparse.Namespace) -> int:
    if args.file is None:
        _output.write([{"reference": [_IDEALISED, *turbines.reference_turbines()]}], args.format)
        return 0
    try:
        turbine = _turbine(args)
        curves = turbine.curves or (turbine.name,)
    except FileError as error:
        if not error.curves:
            raise
        curves = error.curves
    _output.write([{"number": range(1, len(curves) + 1), "curve": curves}], args.format)
    return 0


def _describe(turbine: turbines.Turbine) -> str:
    facts = [turbine.name]
    facts += [f"diameter {turbine.diameter:g} m"] if turbine.diameter else []
    facts += [f"density {turbine.density:g} kg/m³"] if turbine.density else []
    if turbine.above_rated:
        origin = "" if turbine.rated_speed else " (found from the curve)"
        facts.append(f"rated speed {turbine.above_rated[0]:.4g} m/s{origin}")
    return ", ".join(facts) + "."


def _taken(turbine: turbines.Turbine) -> str:
    parts = (f'{q} from "{column}" ({turbine.units[q]})' for q, column in turbine.columns.items())
    return f"Taking {', '.join(parts)}."


def _cautions(turbine: turbines.Turbine, failed: int) -> list[str]:
    notes = []
    if turbine.above_rated:
        rated, last = turbine.above_rated
        notes.append(
            f"From {rated:.4g} to {last:g} m/s the turbine is above rated speed. A real controller "
            "would re-pitch there, and lose less than these rows show."
        )
    if turbine.power_kw is None:
        notes.append("There is no power curve, so only the power ratio is given.")
    if failed:
        notes.append(f"No answer in {failed:,} of {turbine.ct.size:,} rows. See their status.")
    return notes


def _say_energy(
    energies: dict[str, turbines.Energy], mean_speed: float, weibull_shape: float
) -> None:
    if energies:
        wind = f"mean {mean_speed:g} m/s and shape {weibull_shape:g}"
        _output.say("", f"Yearly energy in a Weibull wind of {wind}:")
    for energy in energies.values():
        share = f" ({energy.loss_percent:.2f} %)" if energy.aligned_mwh > 0 else ""
        if math.isnan(energy.aligned_mwh):
            _output.say("  No part of the curve has an answer.")
            break
        _output.say(
            f"  {energy.loss_mwh:,.1f} of {energy.aligned_mwh:,.1f} MWh lost{share}. "
            f"{energy.assumption}"
        )
