"""The standard streams, whatever their encoding, and the exit statuses."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterable

from umm.tables._errors import MAX_BYTES, printable

FAILED, USAGE, SOME_FAILED = 1, 2, 3

_ASCII = {"′": "'", "’": "'", "−": "-", "–": "-", "…": "...", "°": " deg", "∞": "inf", "±": "+/-"}
_ASCII |= {"≤": "<=", "≥": ">=", "²": "^2", "³": "^3", "⁶": "^6", "·": "*", "×": "x", "√": "sqrt"}
_ASCII |= {"β": "beta", "γ": "gamma", "θ": "theta", "ρ": "rho", "π": "pi", "½": "1/2", "¼": "1/4"}


class UsageError(Exception):
    """The arguments do not make a command."""


def tolerate_encoding() -> None:
    """Spell out what the console cannot show, instead of failing on it."""
    codecs.register_error("umm", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="umm")


def write_utf8() -> None:
    """A file or a pipe gets every character of the user's text, whatever the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="umm", newline="\n")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    spelt = (
        _ASCII.get(c)
        or unicodedata.normalize("NFKD", c).encode("ascii", "ignore").decode()
        or ascii(c)[1:-1]
        for c in error.object[error.start : error.end]
    )
    return "".join(spelt), error.end


def report(kind: str, message: str) -> None:
    print(f"umm: {kind}: {printable(message)}", file=sys.stderr)


def notes(messages: Iterable[str]) -> None:
    """Notes go to stderr, so that stdout holds nothing but the result."""
    sys.stdout.flush()
    for message in dict.fromkeys(messages):
        report("note", message)


def source(path: str, *, limits: bool = True) -> tuple[str | bytes, str | None]:
    """The first two arguments of a reader. The path "-" is standard input."""
    if path == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1 if limits else -1), "stdin"
    return path, None
