"""Numbers as people type them, and the evidence for a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Iterable

from umm.tables._errors import FileError, quote

# A workbook's numbers arrive as floats, and so have no decimal mark to doubt.
Cell = str | float

_MISSING = frozenset({"", "-", "--", "–", "—", "nan", "-nan", "na", "n/a", "#n/a", "null", "none"})
_INFINITE = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+"
    body = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[+-]?(?:{body})(?:[eEdD][+-]?\d+)?", re.ASCII)


_GRAMMAR = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PYTHON = {".": str.maketrans("dD", "ee", ", '’"), ",": str.maketrans(",dD", ".ee", ". '’")}


def _tidy(text: str) -> str:
    if not text.isascii():
        # NFKC would also turn 10² into 102.
        text = "".join(
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
        )
        text = text.replace("−", "-").replace("–", "-").replace("\u200b", "")
    return text.removesuffix("%").strip()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def to_number(cell: Cell, mark: str = ".") -> float | None:
    """The cell's value under this decimal mark, or None. A percent sign is left to the caller."""
    if not isinstance(cell, str):
        return cell
    text = _tidy(cell)
    if _GRAMMAR[mark].fullmatch(text):
        return float(text.translate(_TO_PYTHON[mark]))
    return float(text) if _INFINITE.fullmatch(text) and text.isascii() else None


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def evidence(cells: Iterable[Cell]) -> dict[str, int]:
    """Find the first cell that needs a point ("."), needs a comma (",") or could take either ("?").

    "0.82" and "1,234.5" need a point. "1.234" could be a thousand and more.
    """
    found: dict[str, int] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or "." in cell or not cell.isascii()):
            text = _tidy(cell)
            point, comma = _GRAMMAR["."].fullmatch(text), _GRAMMAR[","].fullmatch(text)
            if (point or comma) and ("," in text or "." in text):
                found.setdefault("?" if point and comma else "." if point else ",", index)
    return found


def stated(text: str, what: str) -> float:
    """A lone number, such as a diameter. None is large enough to need a thousands separator."""
    value = to_number(text.strip().replace(",", "."))
    if value is None or "%" in text:
        raise FileError(f"{quote(what)} is {quote(text)}, which is not a number.")
    return value
