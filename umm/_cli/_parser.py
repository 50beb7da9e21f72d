"""The command line, assembled from the modules of `commands`."""

import argparse
import pkgutil
import re
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module
from types import ModuleType

import umm
from umm._cli import commands
from umm._cli._flags import Parser, flag
from umm.tables._errors import quote
from umm.tables._names import heading

_FORMATS = ("table", "csv", "json")
_MEANT = {"wind_speed": ("speed", "mean_speed"), "thrust": ("ct", "ct_prime")}
_NEGATIVE = re.compile(r"-(?:[\d.]|inf|nan).*", re.IGNORECASE)


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The arguments, with the chosen command's function as `run`."""
    parser = Parser(prog="umm", description="The Unified Momentum Model of rotor aerodynamics.")
    parser.add_argument("--version", action="version", version=f"umm {umm.__version__}")
    choices = parser.add_subparsers(dest="command", metavar="COMMAND")
    parsers = {}
    for name, module in _commands(argv[0] if argv else ""):
        command = choices.add_parser(name, help=module.SUMMARY, description=module.SUMMARY)
        command.set_defaults(run=module.run)
        module.define(command)
        if formats := getattr(module, "FORMATS", _FORMATS):
            text = f"default {formats[0]}"
            command.add_argument("--format", choices=formats, default=formats[0], help=text)
        parsers[name] = command

    # argparse takes -1e-3 for a flag, but not with a space before it, which float() allows.
    args, extra = parser.parse_known_args([f" {a}" if _NEGATIVE.fullmatch(a) else a for a in argv])
    for word in extra:
        active = parsers.get(args.command, parser)
        word = word.partition("=")[0].strip()
        active.error(f"unknown argument {quote(word)}{_advice(word, active.flags)}")
    if args.command is None:
        parser.error(f"choose a command: {', '.join(parsers)}")
    return args


def _advice(word: str, flags: list[str]) -> str:
    """The flag that was meant. Meaning comes before spelling, for --ctp is not --ct."""
    if not word.startswith("-"):
        return ""
    name = word.lstrip("-")
    if (plain := flag(name.lower())) in flags:
        return f"; try {plain}"
    meant = heading(name)
    if name.lower() in ("radius", "r", "rotor-radius") and "--diameter" in flags:
        return "; try --diameter, with twice the radius"
    if plain == "--sheet" and "--curve" in flags:
        return "; try --curve"
    if plain == "--rated-power":
        return "; only the file can state it"
    if meant.quantity in ("cp", "power", "u4", "v4", "w4", "x0"):
        return f"; {meant.quantity} is a result, not an input"
    close = [flag(name) for name in _MEANT.get(meant.quantity or "", (meant.quantity or "",))]
    close = [f for f in close if f in flags] or [f for f in flags if f.startswith(plain)]
    if meant.quantity is None:
        close = close or get_close_matches(plain, flags, 1, cutoff=0.75)
    return f"; try {' or '.join(close)}{', in degrees' * (meant.unit == 'rad')}" if close else ""


def _commands(chosen: str) -> list[tuple[str, ModuleType]]:
    """The chosen command alone, which keeps the start quick, or else all of them in order."""
    found = {m.name.replace("_", "-"): m.name for m in pkgutil.iter_modules(commands.__path__)}
    names = [chosen] if chosen in found else [name for name in found if not name.startswith("-")]
    modules = [(name, import_module(f"{commands.__name__}.{found[name]}")) for name in names]
    return sorted(modules, key=lambda item: item[1].ORDER)
