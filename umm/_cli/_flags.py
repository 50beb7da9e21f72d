"""What the commands build their flags from. Flags are the library's names, with - for _."""

import argparse
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any, NoReturn

import umm
from umm._cli._console import UsageError
from umm.tables._errors import quote

READER_FLAGS = ("column", "unit", "thrust_input", "sheet", "decimal", "encoding")
SEVERAL = "Several values for a flag, or a range FIRST:LAST:STEP, give every combination."
_LONGEST_RANGE = 1_000_000
THRUST_INPUTS = ("ct_prime", "ct", "an")
_RATIOS = ("ct", "an", "ct_max")
_UNITS = {"_deg": "°|º|deg|degrees?", "speed": "m/s", "diameter": "m", "density": "kg/m[3³]"}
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


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        self.flags: list[str] = []
        super().__init__(allow_abbrev=False, **settings)

    def add_argument(self, *names: str, **settings: Any) -> argparse.Action:
        self.flags += [name for name in names if name.startswith("--")]
        return super().add_argument(*names, **settings)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See {self.prog} --help.")


class Once(argparse.Action):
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


def number(text: str, name: str = "") -> float:
    """A number, which may end in the unit of the flag `name`: 30° or 80%."""
    digits = text.replace("−", "-").strip()
    try:
        if name in _RATIOS and digits.endswith("%"):
            return float(digits[:-1]) / 100
        unit = next((u for end, u in _UNITS.items() if name.endswith(end)), "")
        return float(re.sub(rf"(?<=[\d.]) ?(?:{unit})$", "", digits))
    except ValueError:
        advice = " (use a decimal point, and spaces between values)" if "," in text else ""
        raise argparse.ArgumentTypeError(f"{quote(text.strip())} is not a number{advice}") from None


def numbers(text: str, name: str = "") -> list[float]:
    """One number, or the range FIRST:LAST:STEP, which holds LAST if a step lands on it.

    >>> numbers("0:0.3:0.1")
    [0.0, 0.1, 0.2, 0.3]
    """
    parts = [number(part, name) for part in text.split(":")]
    if len(parts) == 1:
        return parts
    named = quote(text.strip())
    if len(parts) != 3 or not all(map(math.isfinite, parts)):
        raise argparse.ArgumentTypeError(f"{named} is not a range FIRST:LAST:STEP, like 0:30:5")
    # In decimals, three steps of 0.1 are exactly 0.3.
    first, last, step = (Decimal(repr(part)) for part in parts)
    if step == 0 or (last - first) * step < 0:
        raise argparse.ArgumentTypeError(f"the step of {named} does not lead to its last value")
    if (steps := (last - first) / step) >= _LONGEST_RANGE:
        raise argparse.ArgumentTypeError(f"{named} has over {_LONGEST_RANGE:,} values")
    return [float(first + index * step) for index in range(int(steps) + 1)]


class _Several(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, flag: Any = None) -> None:
        added = [value for word in values for value in word]
        setattr(namespace, self.dest, (getattr(namespace, self.dest) or []) + added)


def _pair(text: str) -> tuple[str, str]:
    quantity, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{quote(text)} has no =")
    return quantity.strip().replace("-", "_"), value


def add_numbers(command: Parser, *names: str, several: bool = False, **helps: str) -> None:
    """Add numeric flags: `names` with the shared help, and `helps` with their own.

    With `several`, a flag takes many numbers and ranges, and its value is a list.
    """
    settings: dict[str, Any] = {"action": _Several, "nargs": "+"} if several else {"action": Once}
    for name, text in ({name: _HELP[name] for name in names} | helps).items():
        read = partial(numbers if several else number, name=name)
        command.add_argument(flag(name), type=read, metavar="X", help=text, **settings)


def add_model(command: Parser, default: str = "unified", *, several: bool = False) -> None:
    """Add --model. `default` only goes into the help: the value is None unless given."""
    text = f"{', '.join(umm.MODELS)} (default {default})"
    settings: dict[str, Any] = {"nargs": "+", "action": "extend"} if several else {"action": Once}
    command.add_argument("--model", choices=list(umm.MODELS), metavar="NAME", help=text, **settings)


def add_reader(command: Parser, *, points: bool) -> None:
    """Add the flags that `reading` collects, and with `points` those of a table of points."""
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
