"""From delimited text to rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from umm.tables._errors import MAX_COLUMNS, MAX_ROWS, FileError, too_many_rows
from umm.tables._headers import numbered_names
from umm.tables._layout import HEAD, Grid, is_comment, uncomment
from umm.tables._numbers import Cell, is_number

SPACES = " "
# On a tie the earlier one wins: commas and spaces also occur inside cells.
_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_SAMPLE_CHARACTERS = 200_000
_WORD = re.compile(r'"([^"]*)"|(\S+)')
# In "3.0, 0.88" the space only follows the separator, and in '"3","0.88"' the quotes do.
_PARTED = re.compile(r"[\d.eE+-]+(?:[,;] | [,;]\")")
# OpenFOAM's lists have a row in each pair of parentheses, and one more pair around them all.
_FOAM_ROW = re.compile(r"(?m)^[ \t]*+(?:\(([-+\d.eE \t]++)\)|\(|\);?)[ \t]*+$")
_DECORATION = re.compile(r"^(?:```.*|~~~.*|[ \t|:+=_-]*(?:---|===)[ \t|:+=_-]*)$")


def split(text: str, *, limits: bool) -> Grid:
    """Find the separator and cut the text into its non-empty rows."""
    declared = re.match(r'"?sep=(.)"?[ \t,;]*\n', text, re.IGNORECASE)
    text = _names_quoted(text)
    if re.search(r"(?m)^[ \t]*\([ \t]*$", text[:_SAMPLE_CHARACTERS]):
        text = _FOAM_ROW.sub(r"\1", text)
    if declared and declared[1] != '"':
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        fits = {s: _fit(sample, s) for s in _SEPARATORS}
        most = max(rows for rows, _, _ in fits.values())
        separator = max(fits, key=lambda s: (2 * fits[s][0] > most, *fits[s][1:]))
    grid = Grid([], [], separator)
    for number, row in _rows(text, separator):
        grid.numbers.append(number)
        grid.rows.append(row)
        if limits and len(grid.rows) > MAX_ROWS + HEAD:
            raise too_many_rows()
    if separator == SPACES:
        _regroup_names(text, grid)
    return grid


def _names_quoted(text: str) -> str:
    """Quote the names of a numbered header, so that they split as the rows under them do."""
    lines = text.split("\n", HEAD)
    for index, line in enumerate(lines[:-1]):
        if '"' not in line and (names := numbered_names(line)):
            gap = next((s for s in "\t;" if s in lines[index + 1].strip()), SPACES)
            gap = "," if gap == SPACES and re.search(r", |\.\d*,", lines[index + 1]) else gap
            lines[index] = gap.join(f'"{name}"' for name in names)
    return "\n".join(lines)


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[Cell]]]:
    lines = ("\n" if _is_decoration(line) else line for line in io.StringIO(text))
    if separator == SPACES:
        for number, line in enumerate(lines, 1):
            words = _words(line)
            if words:
                yield number, words
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start, checked = 1, False
    try:
        for row in reader:
            if not checked and (reader.line_num > start or (row and row[-1].endswith("\n"))):
                _check_quotes(text, separator)
                checked = True
            stripped: list[Cell] = list(map(str.strip, row))
            if any(stripped):
                yield start, stripped
            start = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"Row {start} has an unclosed quote or a very long cell.") from error


def _is_decoration(line: str) -> bool:
    """A code fence, or a rule under the header."""
    return line[0] in "`~-=|:+ " and len(line) < 1000 and bool(_DECORATION.match(line))


def _check_quotes(text: str, separator: str) -> None:
    """A cell may span lines, but a stray quote must not swallow the rows after it."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    start = 1
    try:
        for _ in reader:
            start = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"Row {start} has a quote that is not closed properly.") from error


def _words(line: str) -> list[Cell]:
    words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
    if len(words) > 1 and words[0] in ("#", "%", "!", "//"):
        words[:2] = [words[0] + words[1]]
    elif "#" in words[1:]:
        del words[words.index("#", 1) :]
    return list(words)


def _fit(sample: str, separator: str) -> tuple[int, bool, bool]:
    """How many rows hold numbers, whether a header is as wide as they, and whether they split."""
    grid = Grid([], [], separator)
    try:
        for number, row in islice(_rows(sample, separator), HEAD):
            grid.numbers.append(number)
            grid.rows.append(row[:MAX_COLUMNS])
    except FileError:
        pass  # Judge by the rows so far. If this separator wins, the full pass reports the fault.
    if separator == SPACES:
        _regroup_names(sample, grid)
    data, names = [], set()
    for row in grid.rows:
        if any(map(is_number, row[1:] if is_comment(row) else row)):
            data.append(row)
        else:
            names.update(_widths(row))
    data = [row for row in data if not is_comment(row)] or data
    if separator == SPACES:
        data = [row for row in data if not _PARTED.match(" ".join(map(str, row[:2])))]
    if not data:
        return 0, False, any(width > 1 for width in names)
    usual = Counter(map(len, data)).most_common(1)[0][0]
    widths = _widths(next(row for row in data if len(row) == usual))
    return len(data), not names.isdisjoint(widths), usual > 1


def _widths(row: list[Cell]) -> set[int]:
    """The row's width, with and without empty cells at its end."""
    return {len(row), max((i + 1 for i, cell in enumerate(row) if cell != ""), default=0)}


def _regroup_names(text: str, grid: Grid) -> None:
    """Where spaces separate the cells, put names such as "Wind speed [m/s]" together again."""
    head = grid.rows[:HEAD]
    is_data = [not is_comment(row) and any(map(is_number, row[:MAX_COLUMNS])) for row in head]
    widths = Counter(len(row) for row, data in zip(head, is_data, strict=True) if data)
    if not widths:
        return
    width = widths.most_common(1)[0][0]
    lines = text.split("\n", grid.numbers[len(head) - 1])
    for index, row in enumerate(head):
        if is_data[index] or len(row) > MAX_COLUMNS or '"' in lines[grid.numbers[index] - 1]:
            continue
        line = uncomment(re.sub(r"\s{3,}", "  ", lines[grid.numbers[index] - 1]).strip())
        for gap in (r"\s{2,}|\t", r"\s++(?![\[(])", r"(?<=[\])])\s+"):
            names = re.split(gap, line)
            if len(names) == width:
                names[0] = "#" * is_comment(row) + names[0]
                grid.rows[index] = list(names)
                break
