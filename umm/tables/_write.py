"""CSV in which text stays text."""

import re
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-](?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
# Semicolons and tabs too: they are the separator for spreadsheets in much of the world.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def to_csv(frame: "pd.DataFrame | Mapping[str, Any]") -> str:
    """Write a table as CSV, without its index.

    Numbers keep all their digits, and a missing value is an empty cell. Text that a spreadsheet
    would run as a formula gets a leading apostrophe, in cells and headers alike.

    >>> print(to_csv({"case": ["=1+1", "b"], "v4": [-0.25, float("nan")]}), end="")
    case,v4
    '=1+1,-0.25
    b,
    """
    items = list(frame.items())
    return csv_rows([[str(name)] for name, _ in items]) + csv_rows([values for _, values in items])


def csv_rows(columns: Iterable[Any]) -> str:
    """The lines for some equally long columns."""
    rows = zip(*map(_column, columns), strict=True)
    return "".join((",".join(row) or '""') + "\n" for row in rows)


def _column(values: Any) -> list[str]:
    if isinstance(getattr(values, "dtype", None), np.dtype) and values.dtype == np.float64:
        return [repr(value) if value == value else "" for value in values.tolist()]
    if hasattr(values, "isna"):
        values = values.astype(object).where(~values.isna(), None)
    return [_cell(value) for value in values]


def _cell(value: object) -> str:
    if not isinstance(value, str):
        if value is None:
            return ""
        if isinstance(value, Real):
            return str(value) if value == value else ""
    text = str(value)
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
