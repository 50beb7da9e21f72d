"""The layout that OpenFAST's input files share: a value, then its name, then a comment.

Values are found by name and not by line number, since every release adds and moves lines.
"""

import re
from collections.abc import Sequence

import numpy as np

from umm.tables import FileError, quote

from .._polar import MAX_VALUES, Array
from .bundle import Bundle, base, decode
from .common import number, whole

_WORD = re.compile(r"""@?"[^"]*"|@?'[^']*'|[^\s,;]+""")
_DECIMAL_COMMA = re.compile(r"[^.]*\d,\d[^.]*")


class Input:
    """One file, without its blank and comment lines."""

    def __init__(self, bundle: Bundle, file: str) -> None:
        self.file, self.name = file, base(file)
        lines = decode(bundle.read(file)).split("\n")
        self.title = lines[1].strip() if lines[1:] else ""
        self._lines = [
            (place, line.strip())
            for place, line in enumerate(lines, 1)
            if line.strip()[:1] not in "!#%"
        ]
        self._keys: dict[str, list[int]] = {}
        for index in range(len(self._lines)):
            if len(words := self.words(index, 2)) == 2:
                self._keys.setdefault(words[1].lower(), []).append(index)

    def words(self, index: int, most: int = 40) -> list[str]:
        if index >= len(self._lines):
            raise FileError(f"{quote(self.name)} ends too soon.")
        found = zip(range(most), _WORD.finditer(self._lines[index][1]), strict=False)
        return [word[0].strip("\"'") for _, word in found]

    def places(self, *keys: str) -> list[int]:
        return [index for key in keys for index in self._keys.get(key.lower(), ())]

    def place(self, *keys: str) -> int:
        for index in self.places(*keys):
            return index
        raise FileError(f"{quote(self.name)} has no {keys[0]}.")

    def text(self, *keys: str) -> str:
        return self.words(self.place(*keys))[0]

    def number(self, key: str, default: float | None = None) -> float:
        if default is not None and not self.places(key):
            return default
        return number(self.text(key), f"{key} in {quote(self.name)}")

    def count(self, key: str, default: int | None = None) -> int:
        if default is not None and not self.places(key):
            return default
        return whole(self.text(key), f"{key} in {quote(self.name)}")

    def is_off(self, key: str) -> bool:
        return bool(self.places(key)) and self.text(key).lower().strip(".") in ("f", "false")

    def table(self, start: int, count_key: str, columns: Sequence[int]) -> Array:
        """Some columns of the rows from `start`, whose number the file gives as `count_key`."""
        if (count := self.count(count_key)) > MAX_VALUES:
            raise FileError(f"{quote(self.name)} has more than {MAX_VALUES:,} rows, the limit.")
        rows: list[list[float]] = []
        for index in range(start, start + count):
            if index >= len(self._lines):
                raise FileError(f"{quote(self.name)} ends after {len(rows)} of its {count} rows.")
            place, line = self._lines[index]
            where, words = f"line {place} of {quote(self.name)}", self.words(index)
            if _DECIMAL_COMMA.fullmatch(line[:200]) and re.search(r"\d[\s;]+-?\d", line):
                raise FileError(f"The numbers on {where} need a decimal point, not a comma.")
            if len(words) <= max(columns):
                raise FileError(f"There are too few columns on {where}.")
            rows.append([number(words[column], f"A value on {where}") for column in columns])
        return np.transpose(rows)

    def is_row(self, index: int) -> bool:
        """Whether a line begins with a number."""
        return index < len(self._lines) and bool(re.match(r"[-+−]?\.?\d", self._lines[index][1]))
