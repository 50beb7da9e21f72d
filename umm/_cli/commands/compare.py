"""`umm compare`."""

import argparse
from typing import Any

from umm import measurements
from umm._cli import _console, _flags, _output
from umm._cli._console import UsageError
from umm._cli._flags import given, reading, refuse

ORDER = 40
SUMMARY = "judge the models by measured or simulated points"


def define(command: _flags.Parser) -> None:
    add = command.add_argument
    add("file", nargs="?", metavar="FILE", help="a table of measured or simulated points")
    switch: dict[str, Any] = {"action": "store_const", "const": True}
    add("--les", help="the paper's simulations in place of a file", **switch)
    add("--les-dir", metavar="DIR", help="their folder (default: UMM_LES_DIR, or the cache)")
    add("--download", help="first fetch them from the authors' repository", **switch)
    _flags.add_model(command, "all", several=True)
    _flags.add_numbers(command, "beta")
    _flags.add_reader(command, points=True)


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
    refuse(args, _flags.READER_FLAGS, "needs a FILE")
    folder = measurements.download_les(folder=args.les_dir) if args.download else args.les_dir
    les = measurements.load_les(folder=folder)
    blocks = []
    for data in les.sets:
        errors = measurements.compare(data, models=args.model, **given(args, "beta"))
        blocks.append({"set": [data.name] * len(errors), **errors})
    _output.write([{key: [v for b in blocks for v in b[key]] for key in blocks[0]}], args.format)
    reductions = les.error_reductions(**given(args, "beta")).items()
    against = ", ".join(
        f"{abs(percent):.0f} % {'above' if percent < 0 else 'below'} {model}"
        for model, percent in reductions
    )
    _console.notes([f"On the power map, the unified model's mean C_P error is {against}."])
    return 0
