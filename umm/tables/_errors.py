"""The readers' one error, and the limits that it enforces."""

from collections.abc import Iterable, Sequence

MAX_BYTES = 5_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 2_000
MAX_SHEETS = 200
# A text file within MAX_BYTES cannot hold more, so only padding or packing gets past this.
MAX_CELLS = MAX_BYTES


class FileError(ValueError):
    """A file cannot be read. The message is plain text, fit to show to its user.

    Attributes
    ----------
    columns : the file's column names, if reading got that far.
    curves : the curves of a turbine file, or the sheets of any other workbook.
    option : the reader's keyword that would settle the matter, such as ``"columns"``,
        ``"units"`` or ``"decimal"``; ``None`` where the file itself must change.
    """

    def __init__(
        self,
        message: str,
        *,
        columns: Iterable[str] = (),
        curves: Iterable[str] = (),
        option: str | None = None,
    ) -> None:
        super().__init__(message)
        self.columns = tuple(columns)
        self.curves = tuple(curves)
        self.option = option


def quote(text: object, limit: int = 60) -> str:
    """Quote a user's text for a message: one short line, without control characters."""
    shown = str(text)
    if len(shown) > limit:
        shown = shown[: limit - 1] + "…"
    return f'"{printable(shown)}"'


def printable(text: str) -> str:
    """Spell out the characters that would break a line or steer a terminal."""
    if text.isprintable():
        return text
    joiners = "\u00a0\u200c\u200d\u202f\u3000"
    return "".join(c if c.isprintable() or c in joiners else repr(c)[1:-1] for c in text)


def listing(items: Sequence[object], limit: int = 12) -> str:
    """Join the first few items, quoting those that are text."""
    shown = ", ".join(quote(item) if isinstance(item, str) else str(item) for item in items[:limit])
    return shown if len(items) <= limit else f"{shown} and {len(items) - limit:,} more"


def name_rows(rows: Sequence[int]) -> str:
    """Say "row 3" or "rows 3, 4"."""
    return f"{'row' if len(rows) == 1 else 'rows'} {listing(rows, 6)}"


def too_many_rows() -> FileError:
    return FileError(f"The file has more than {MAX_ROWS:,} rows, which is the limit.")
