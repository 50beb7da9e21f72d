"""`umm compare`."""

import argparse

from umm import measurements
from umm._cli import _console, _output
from umm._cli._console import UsageError
from umm._cli._parser import given, reading, refuse

_READING = ("column", "unit", "thrust_input", "sheet", "decimal", "encoding")


def run(args: argparse.Namespace) -> int:
    if (args.file is None) != bool(given(args, "les", "les_dir", "download")):
        raise UsageError("Give either a FILE, or --les for the paper's simulations.")
    return _les(args) if args.file is None else _file(args)


def _file(args: argparse.Namespace) -> int:
    source, name = _console.source(args.file)
    data = measurements.read_measurements(
        source, name, **given(args, "thrust_input", "sheet"), **reading(args)
    )
    errors = measurements.compare(data, models=args.model, **given(args, "beta"))
    _output.write([dict(errors.items())], args.format)
    taken = ", ".join(f'{q} from "{c}" ({data.units[q]})' for q, c in data.columns.items())
    summary = f"{len(data):,} points, with {data.thrust_input} as the thrust input."
    _console.notes([summary, f"Taking {taken}.", *data.notes])
    return 0


def _les(args: argparse.Namespace) -> int:
    refuse(args, _READING, "needs a FILE")
    folder = measurements.download_les(folder=args.les_dir) if args.download else args.les_dir
    les = measurements.load_les(folder=folder)
    blocks = []
    for data in les.sets:
        errors = measurements.compare(data, models=args.model, **given(args, "beta"))
        blocks.append({"set": [data.name] * len(errors), **errors})
    _output.write([{key: [v for b in blocks for v in b[key]] for key in blocks[0]}], args.format)
    reductions = les.error_reductions(**given(args, "beta")).items()
    against = ", ".join(f"{percent:.0f} % below {model}" for model, percent in reductions)
    _console.notes([f"On the power map, the unified model's mean C_P error is {against}."])
    return 0
