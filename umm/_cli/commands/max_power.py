"""`umm max-power`."""

import argparse

import umm
from umm._cli import _flags, _points

ORDER = 20
SUMMARY = "find the set point of highest power"


def define(command: _flags.Parser) -> None:
    command.epilog = _flags.SEVERAL
    _flags.add_numbers(command, "yaw_deg", "tilt_deg", "beta", "ct_max", several=True)
    _flags.add_model(command, several=True)
    _flags.add_numbers(command, "diameter", "speed", "density")


def run(args: argparse.Namespace) -> int:
    return _points.run(args, umm.max_power)
