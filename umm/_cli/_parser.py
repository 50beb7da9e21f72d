"""The command line. Flags are the library's names, with - for _."""

import argparse
import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NoReturn

import umm
from umm._cli._console import UsageError
from umm.tables._errors import quote

THRUST_INPUTS = ("ct_prime", "ct", "an")
_HELP = {
    "ct_prime": "local thrust coefficient C_T′",
    "ct": "thrust coefficient C_T",
    "an": "rotor-normal induction a_n",
    "yaw_deg": "yaw in degrees, positive anticlockwise from above (default 0)",
    "tilt_deg": "tilt in degrees (default 0)",
    "beta": f"shear-layer growth rate (default {umm.DEFAULT_BETA})",
    "dp": "a measured outlet pressure (p4−p1)/ρu∞², for the a priori mode",
    "ct_max": "a cap on C_T",
    "diameter": "rotor diameter in m",
    "speed": "flow speed in m/s",
    "density": "fluid density in kg/m³ (default 1.225)",
}
_NEGATIVE = re.compile(r"-(?:[\d.]|inf|nan).*", re.IGNORECASE)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        self.flags: list[str] = []
        super().__init__(allow_abbrev=False, **settings)

    def add_argument(self, *names: str, **settings: Any) -> argparse.Action:
        self.flags += [name for name in names if name.startswith("--")]
        return super().add_argument(*names, **settings)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See {self.prog} --help.")


class _Once(argparse.Action):
    """argparse would let a repeated flag replace its first value in silence."""

    def __call__(self, parser: Any, namespace: Any, values: Any, flag: Any = None) -> None:
        if getattr(namespace, self.dest) is not self.default:
            parser.error(f"{flag} is given twice")
        setattr(namespace, self.dest, values)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of the named flags that the user set."""
    return {name: value for name in names if (value := getattr(args, name, None)) is not None}


def refuse(args: argparse.Namespace, names: Sequence[str], why: str) -> None:
    """Never ignore a flag."""
    for name in given(args, *names):
        raise UsageError(f"{flag(name)} {why}.")


def reading(args: argparse.Namespace) -> dict[str, Any]:
    """The flags that every reader takes."""
    columns = {q: None if c.lower() in ("", "none") else c for q, c in args.column or ()}
    return {
        "columns": columns,
        "units": dict(args.unit or ()),
        **given(args, "decimal", "encoding"),
    }


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="umm", description="The Unified Momentum Model of rotor aerodynamics.")
    parser.add_argument("--version", action="version", version=f"umm {umm.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    parsers = {}
    for name, module, define, summary in (
        ("solve", "_points", _solve, "solve operating points, from flags or a table"),
        ("max-power", "_points", _max_power, "find the set point of highest power"),
        ("turbine", "commands.turbine", _turbine, "apply yaw and tilt to a turbine's thrust curve"),
        ("compare", "commands.compare", _compare, "judge the models by measured or simulated points"),
        ("models", "commands.models", lambda command: None, "list the models"),
    ):
        command = parsers[name] = commands.add_parser(name, help=summary, description=summary)
        command.set_defaults(module=module)
        define(command)
        formats = ("table", "csv", "json")
        command.add_argument("--format", choices=formats, default="table", help="default table")

    # argparse takes -1e-3 for a flag, but not with a space before it, which float() allows.
    args, extra = parser.parse_known_args([f" {a}" if _NEGATIVE.fullmatch(a) else a for a in argv])
    for word in extra:
        active = parsers.get(args.command, parser)
        word = word.partition("=")[0].strip()
        close = [f for f in active.flags if f.startswith(word) and word.startswith("--")]
        close = close or get_close_matches(word, active.flags, 1)
        active.error(
            f"unknown argument {quote(word)}" + f"; try {' or '.join(close)}" * bool(close)
        )
    if args.command is None:
        parser.error(f"choose a command: {', '.join(parsers)}")
    return args


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        advice = " (use a decimal point, and spaces between values)" if "," in text else ""
        raise argparse.ArgumentTypeError(f"{quote(text.strip())} is not a number{advice}") from None


def _pair(text: str) -> tuple[str, str]:
    quantity, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{quote(text)} has no =")
    return quantity.strip().replace("-", "_"), value


def _numbers(command: _Parser, *names: str, several: bool = False) -> None:
    for name in names:
        settings = {"nargs": "+", "action": "extend"} if several else {"action": _Once}
        command.add_argument(flag(name), type=_number, metavar="X", help=_HELP[name], **settings)


def _model(command: _Parser, default: str, **settings: Any) -> None:
    text = f"{', '.join(umm.MODELS)} (default {default})"
    command.add_argument("--model", choices=list(umm.MODELS), metavar="NAME", help=text, **settings)


def _reader(command: _Parser, *, points: bool) -> None:
    add = command.add_argument
    for name, value, text in (
        ("--column", "NAME", "take a quantity from this column: a name, a number from 1, or none"),
        ("--unit", "UNIT", "the unit of a quantity's column, as in ct=%% or yaw_deg=rad"),
    ):
        add(name, type=_pair, action="append", metavar=f"QUANTITY={value}", help=text)
    if points:
        text = "the column that the model is given, where the file has several"
        add("--thrust-input", type=lambda s: s.replace("-", "_"), choices=THRUST_INPUTS, help=text)
        add("--sheet", help="the workbook's sheet")
    add("--decimal", choices=(".", ","), metavar="MARK", help=". or , if the file leaves it open")
    add("--encoding", help="for text that is neither Unicode nor Windows-1252")


def _solve(command: _Parser) -> None:
    command.epilog = "Give one thrust input. Several values for a flag give every combination."
    _numbers(command, *THRUST_INPUTS, "yaw_deg", "tilt_deg", "beta", "dp", several=True)
    _model(command, "unified", nargs="+", action="extend")
    _numbers(command, "diameter", "speed", "density")
    command.add_argument("--input", metavar="FILE", help="a table of points, or - for stdin")
    _reader(command, points=True)


def _max_power(command: _Parser) -> None:
    command.epilog = "Several values for a flag give every combination."
    _numbers(command, "yaw_deg", "tilt_deg", "beta", "ct_max", several=True)
    _model(command, "unified", nargs="+", action="extend")
    _numbers(command, "diameter", "speed", "density")


def _turbine(command: _Parser) -> None:
    add = command.add_argument
    add("file", nargs="?", metavar="FILE", help="CSV, xlsx, FLORIS or windIO YAML, or WAsP .wtg")
    add("--reference", metavar="NAME", help="a built-in turbine in place of a file")
    add("--list", action="store_true", help="list the file's curves, or the built-in turbines")
    add("--curve", help="one of the file's curves, by name or number from 1")
    _numbers(command, "yaw_deg", "beta", "diameter", "density")
    _model(command, "unified", action=_Once)
    for name, text in (
        ("tilt_deg", "the whole tilt in degrees (default: the file's reference tilt, or 0)"),
        ("mean_speed", "mean wind speed in m/s, for yearly energy (default 8)"),
        ("weibull_shape", "the wind's Weibull shape (default 2)"),
    ):
        add(flag(name), type=_number, action=_Once, metavar="X", help=text)
    _reader(command, points=False)


def _compare(command: _Parser) -> None:
    add = command.add_argument
    add("file", nargs="?", metavar="FILE", help="a table of measured or simulated points")
    switch: dict[str, Any] = {"action": "store_const", "const": True}
    add("--les", help="the paper's simulations in place of a file", **switch)
    add("--les-dir", metavar="DIR", help="their folder (default: UMM_LES_DIR, or the cache)")
    add("--download", help="first fetch them from the authors' repository", **switch)
    _model(command, "all", nargs="+", action="extend")
    _numbers(command, "beta")
    _reader(command, points=True)
