"""`umm solve --input`: a table of points, with the user's other columns kept."""

import argparse
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

import umm
from umm._cli import _console, _output
from umm._cli._console import UsageError
from umm._cli._flags import THRUST_INPUTS, flag, given, reading
from umm._cli._progress import Tally, in_blocks
from umm._cli._results import scale, solve_rows
from umm.tables import Table, read_table
from umm.tables._columns import Columns
from umm.tables._errors import listing, quote
from umm.tables._names import UNITS, candidates, heading
from umm.tables._numbers import as_text
from umm.tables._simulators import over_free_stream
from umm.tables._table import cells, natural, where

_QUANTITIES = (*THRUST_INPUTS, "yaw_deg", "tilt_deg", "beta", "dp", "model")
_INTEGER = re.compile(r"-?\d{1,15}")


def run(args: argparse.Namespace) -> int:
    flags = given(args, *_QUANTITIES)
    for name, values in flags.items():
        if len(values) > 1:
            raise UsageError(f"With --input, {flag(name)} takes one value.")
    sizes, options = scale(args), reading(args)
    columns, units = options.pop("columns"), options.pop("units")
    source = _console.source(args.input, limits=False)
    table = read_table(*source, sheet=args.sheet, limits=False, **options)
    finder = Columns(table, _QUANTITIES, columns, units)
    taken = _input_columns(finder, flags, args.thrust_input)

    problems: dict[int, str] = {}
    inputs = {q: np.full(len(table), v[0]) for q, v in flags.items() if q != "model"}
    inputs |= {q: _numbers(finder, q, c, problems) for q, c in taken.items() if q != "model"}
    inputs = over_free_stream(inputs, finder.columns, finder.units, finder.notes)
    if "yaw_deg" not in inputs and (angle := finder.other_angle()):
        finder.notes.append(
            f"No column gives the yaw, so it is 0°. If {quote(angle)} does, choose it with "
            "--column yaw_deg=NAME."
        )
    models = np.full(len(table), (args.model or ["unified"])[0], dtype=object)
    if "model" in taken:
        models[:] = _models(table, taken["model"], problems)
    kept = {
        column: _as_written(table, column, args.format)
        for column in table.columns
        if taken.get(column) != column
    }
    renamed = [f"{q} from {quote(c)}" for q, c in taken.items() if c != q]
    _console.notes(
        [*table.notes, *(f"Taking {text}." for text in renamed), *dict.fromkeys(finder.notes)]
    )

    tally = Tally()
    caveats: dict[str, None] = {}

    def blocks() -> Iterator[dict[str, Any]]:
        for part in in_blocks(len(table)):
            here = {name: values[part] for name, values in inputs.items()}
            block = solve_rows(umm.solve, here, models[part], sizes, caveats)
            for index in problems.keys() & range(part.start, part.stop):
                block["status"][index - part.start] = str(umm.Status.invalid_input)
                block["reason"][index - part.start] = problems[index]
            tally.add(block, table.rows[part])
            yield {_free(c, block, kept): values[part] for c, values in kept.items()} | block

    _output.write(blocks(), args.format)
    _console.notes(caveats)
    return tally.finish()


def _input_columns(finder: Columns, flags: dict[str, Any], wanted: str | None) -> dict[str, str]:
    """The column of each input that the table gives."""
    by_flag = [name for name in THRUST_INPUTS if name in flags]
    if wanted and by_flag:
        raise UsageError(f"Give --thrust-input or {flag(by_flag[0])}, not both.")
    chosen = [name for name in THRUST_INPUTS if finder.chosen.get(name)]
    thrusts = by_flag or ([wanted] if wanted else chosen) or THRUST_INPUTS
    found = {name: column for name in thrusts if (column := finder.find(name))}
    if len(found) > 1:  # A lone "a" beside "ct" is no rival.
        found = {q: c for q, c in found.items() if heading(c).rank != 1} or found
    if len(found) > 1:
        message = f"Each of {listing(list(found.values()))} could be the thrust input. Choose one."
        raise finder.error(message, "thrust_input")
    if not found and not by_flag:
        raise finder.absent(f"thrust input ({wanted or 'ct_prime, ct or an'})")
    for name in ("yaw_deg", "tilt_deg", "beta"):
        # A flag settles any doubt about a column that only resembles the angle.
        settled = (
            name in flags
            and name not in finder.chosen
            and not candidates(finder.table.columns, name)
        )
        if not settled and (column := finder.find(name)):
            found[name] = column
    # A pressure column is usually a result, so only the user's word makes it an input.
    if column := finder.chosen.get("dp"):
        found["dp"] = column
    named = next((c for c in finder.table.columns if c.lower() == "model"), None)
    if column := finder.chosen.get("model", named):
        held = {as_text(cell).lower() for cell in cells(finder.table, column)}
        if "model" in finder.chosen or not held.isdisjoint(umm.MODELS):
            found["model"] = column
        else:
            finder.notes.append(
                f"Column {quote(column)} names none of our models; it is only kept."
            )
    for name in found.keys() & flags:
        raise UsageError(
            f"Both {flag(name)} and column {quote(found[name])} give {name}. "
            f"Drop the flag, or add --column {name}=none."
        )
    return found


def _numbers(
    finder: Columns, quantity: str, column: str, problems: dict[int, str]
) -> NDArray[np.float64]:
    unit = finder.stated_unit(quantity, column)
    guessed = unit in (None, "-") and quantity not in finder.chosen_units
    if unit is None and "%" in UNITS[quantity]:
        # Values too large for a ratio fail row by row, which is no reason to refuse the others.
        finder.chosen_units[quantity] = "-"
    parsed = finder.take(quantity, column)
    if guessed and "%" in UNITS[quantity] and np.mean(parsed.values > 3) >= 0.5:
        finder.notes.append(
            f"Column {quote(column)} reaches {np.nanmax(parsed.values):g}. If it is in percent, "
            f"add --unit {quantity}=%."
        )
    for index in np.flatnonzero(np.isnan(parsed.values)).tolist():
        missing = f"{where(finder.table, column, index)}: the value is missing."
        problems.setdefault(index, parsed.problems.get(index, missing))
    return parsed.values


def _models(table: Table, column: str, problems: dict[int, str]) -> list[str]:
    names = [as_text(cell) for cell in cells(table, column)]
    for index, name in enumerate(names):
        if name.lower() in umm.MODELS:
            names[index] = name.lower()
        else:
            problems[index] = (
                f"{where(table, column, index)}: {quote(name)} is none of {', '.join(umm.MODELS)}."
            )
    return names


def _as_written(table: Table, column: str, form: str) -> Sequence[Any]:
    """Text as it was typed. JSON gets numbers as numbers, and so do decimal commas."""
    texts = [as_text(cell) for cell in cells(table, column)]
    if form == "json" or any("," in text for text in texts):
        values = natural(table, column)
        if isinstance(values, np.ndarray):
            pairs = zip(texts, values.tolist(), strict=True)
            return [int(text) if _INTEGER.fullmatch(text) else value for text, value in pairs]
    return texts


def _free(column: str, results: dict[str, Any], kept: dict[str, Any]) -> str:
    """A name for the user's column that no result has."""
    name = column
    while name in results or (name != column and name in kept):
        name += "_input"
    return name
