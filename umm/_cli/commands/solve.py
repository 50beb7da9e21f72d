"""`umm solve`."""

import argparse

import umm
from umm._cli import _flags, _points
from umm._cli._console import UsageError
from umm._cli._flags import THRUST_INPUTS

ORDER = 10
SUMMARY = "solve operating points, from flags or a table"


def define(command: _flags.Parser) -> None:
    command.epilog = f"Give one thrust input. {_flags.SEVERAL}"
    _flags.add_numbers(command, *THRUST_INPUTS, "yaw_deg", "tilt_deg", "beta", "dp", several=True)
    _flags.add_model(command, several=True)
    _flags.add_numbers(command, "diameter", "speed", "density")
    command.add_argument("--input", metavar="FILE", help="a table of points, or - for stdin")
    _flags.add_reader(command, points=True)


def run(args: argparse.Namespace) -> int:
    thrust, choices = _flags.given(args, *THRUST_INPUTS), ", ".join(map(_flags.flag, THRUST_INPUTS))
    if len(thrust) > 1:
        raise UsageError(f"Give only one of {choices}.")
    if args.input is not None:
        from umm._cli import _batch

        return _batch.run(args)
    _flags.refuse(args, _flags.READER_FLAGS, "needs --input")
    if not thrust:
        raise UsageError(f"Give one of {choices}, or --input FILE.")
    return _points.run(args, umm.solve)
