"""`umm models`."""

import argparse

import umm
from umm._cli import _flags, _output

ORDER = 90
SUMMARY = "list the models"
_FIELDS = ("name", "label", "citation", "formula", "range", "wake")


def define(command: _flags.Parser) -> None:
    """It has no flags of its own."""


def run(args: argparse.Namespace) -> int:
    models = umm.MODELS.values()
    if args.format != "table":
        _output.write(
            [{key: [str(getattr(m, key)) for m in models] for key in _FIELDS}], args.format
        )
        return 0
    for model in models:
        details = (f"  {key:<10}{getattr(model, key)}" for key in _FIELDS[2:])
        _output.say(f"{model.name}: {model.label}", *details)
    return 0
