"""From a path or an upload to bytes, and from bytes to text."""

import codecs
import os
import re
from dataclasses import dataclass
from pathlib import Path

from umm.tables._errors import MAX_BYTES, FileError, quote

Source = str | os.PathLike[str] | bytes

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an Office file",
    b"%PDF-": "a PDF",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"MATLAB 7.3 MAT": "a MATLAB file",
    b"\x89HDF": "an HDF5 or NetCDF file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\x1f\x8b": "a compressed archive",
}
_UNDECODED = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class File:
    """A file's contents. An upload has no path, so it can never refer to the server's files."""

    data: bytes
    name: str
    path: Path | None


def load(source: Source, name: str | None = None, *, limits: bool = True) -> File:
    """Fetch the bytes, reading no more than the limit allows."""
    path = None
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    else:
        path = Path(source)
        try:
            with path.open("rb") as stream:
                data = stream.read(MAX_BYTES + 1 if limits else -1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise FileError(f"Cannot open {quote(path, 200)}: {cause}.") from error
    if limits and len(data) > MAX_BYTES:
        raise FileError(f"The file is larger than {MAX_BYTES / 1e6:g} MB, which is the limit.")
    if not data.strip():
        raise FileError("The file is empty.")
    name = name or (path.name if path else "upload")
    # A file name in another encoding arrives with surrogates, which no output could hold.
    return File(data, re.sub("[\ud800-\udfff]", "\ufffd", name), path)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the text, with plain line ends, and a note if its encoding had to be assumed."""
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise FileError(f"The file is {kind}. Save the table as CSV or xlsx.")
    encoding = _marked(data) or encoding
    notes: list[str] = []
    if encoding is None:
        text, notes = _unmarked(data)
    else:
        try:
            text = data.decode(encoding)
        except LookupError as error:
            raise FileError(f"Unknown encoding {quote(encoding)}.", option="encoding") from error
        except ValueError as error:
            raise FileError(f"The file is not valid {quote(encoding)} text.") from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FileError(f"The file is not text: line {line} has a NUL. Save it as CSV or xlsx.")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if not text.strip():
        raise FileError("The file is empty.")
    return text, notes


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 3 > 3 * head[1 - offset :: 2].count(0):
            return encoding
    return None


def _unmarked(data: bytes) -> tuple[str, list[str]]:
    text = data.decode("utf-8", "surrogateescape")
    first = _UNDECODED.search(text)
    if first is None:
        return text, []
    line = text.count("\n", 0, first.start()) + 1
    western = [bytes([b]).decode("cp1252", "ignore") or "\ufffd" for b in range(256)]
    stray = len(text) - len(text.encode("utf-8", "ignore").decode())
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * stray:  # UTF-8 but for a few bytes
        text = text.translate({0xDC00 + b: western[b] for b in range(128, 256)})
    else:
        text = data.decode("latin-1").translate(western)
    return text, [
        f"Line {line} is not UTF-8, so Windows-1252 was assumed. Numbers are unaffected; "
        "if names look wrong, give the encoding or save the file as UTF-8."
    ]
