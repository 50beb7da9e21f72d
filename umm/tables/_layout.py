"""Find the header, the units and the data among a file's rows."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from umm.tables._errors import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_SHEETS,
    FileError,
    name_rows,
    too_many_rows,
)
from umm.tables._headers import density_names, described
from umm.tables._names import candidates, heading, is_unit
from umm.tables._numbers import Cell, as_text, is_missing, is_number
from umm.tables._table import Table

HEAD = 500  # The header is sought among this many rows.
_MARKER = re.compile(r"(?:#+(?!N/A|[A-Z/0]+[!?])|%+|//|!)\s*")
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|moyenne|median|count"
    r"|std|stdev|std\.? dev\.?|standard deviation)\s?:?",
    re.IGNORECASE,
)
_MOST_SUMMARIES = 6


@dataclass
class Grid:
    """A file's non-empty rows, their numbers in the file, and the separator if it is text."""

    rows: list[list[Cell]]
    numbers: list[int]
    separator: str | None = None

    def line(self, index: int) -> str:
        """A row as text."""
        return (self.separator or " ").join(map(as_text, self.rows[index]))


def is_comment(row: list[Cell]) -> bool:
    """Whether the row starts with a comment marker, as opposed to #N/A or #DIV/0!."""
    return isinstance(row[0], str) and _MARKER.match(row[0]) is not None


def uncomment(text: str) -> str:
    marker = _MARKER.match(text)
    return text[marker.end() :] if marker else text


def arrange(grid: Grid, name: str, *, decimal: str | None, limits: bool) -> Table:
    """Turn rows into named columns, with a note on every row that is left out."""
    notes: list[str] = []
    if not grid.rows:
        raise FileError("The file is empty.")
    if _lies_on_its_side(grid):
        grid = _transposed(grid, limits)
        notes.append("The table runs along its rows, so row numbers here count its columns.")
    if max(map(len, grid.rows)) > MAX_COLUMNS:
        raise FileError(f"The file has more than {MAX_COLUMNS:,} columns, which is the limit.")

    numeric = _numeric_columns(grid.rows[:HEAD])
    header, at, start = _header(grid, numeric, notes)
    above = start if at is None else at
    if above:
        notes.append(f"Skipped above the table: {name_rows(grid.numbers[:above])}.")

    kept = _data_rows(grid, start, at, numeric, notes)
    rows = [grid.rows[i] for i in kept]
    if not rows:
        raise FileError("The file has no rows of data.", columns=filter(None, header))
    if limits and len(rows) > MAX_ROWS:
        raise too_many_rows()
    if limits and len(rows) * max(map(len, rows)) > MAX_CELLS:
        raise FileError(f"The table has more than {MAX_CELLS:,} cells, which is the limit.")
    _check_widths(grid, kept, header)

    columns: dict[str, tuple[Cell, ...]] = {}
    places = []
    empty = ("",) * len(rows)
    for index, (title, cells) in enumerate(zip_longest(header, zip_longest(*rows, fillvalue=""))):
        if title or (cells and cells.count("") < len(cells)):
            title = title or f"column {index + 1}"
            while title in columns:
                title = f"{title} (column={index + 1})"
            columns[title] = cells or empty
            places.append(index)
    return Table(
        name,
        tuple(columns),
        tuple(grid.numbers[i] for i in kept),
        tuple(columns.values()),
        notes=tuple(notes),
        _preamble=tuple(map(grid.line, range(above))),
        _places=tuple(places),
        _decimal=decimal,
        _semicolons=grid.separator == ";",
    )


def stacked(grid: Grid) -> list[Grid]:
    """Cut a sheet where another table over wind speed begins under the last."""
    starts = [0]
    headers: list[int] = []
    last_data = -1
    for index, row in enumerate(grid.rows):
        if any(map(is_number, row[:1] if row[0] != "" else row[:3])):
            last_data = index
            continue
        names = _names(row[:MAX_COLUMNS])
        titles = grid.rows[last_data + 1 : index][-5:] if index - last_data < HEAD else []
        matrix = density_names(row[:MAX_COLUMNS], titles) is not None
        if matrix or (
            _known(names) > 1 and candidates(names, "wind_speed") and not _numbers_in(row)
        ):
            titled = re.search(r"dens|rho|ρ|kg/m", str(titles), re.IGNORECASE)
            follows = headers and last_data > headers[-1] and len(starts) < MAX_SHEETS
            if follows and (matrix or titled or row != grid.rows[headers[-1]]):
                starts.append(last_data + 1)
            headers.append(index)
        elif headers and len(_numbers_in(row[:MAX_COLUMNS])) > 1:
            last_data = index
    ends = [*starts[1:], len(grid.rows)]
    return [
        Grid(grid.rows[a:b], grid.numbers[a:b], grid.separator)
        for a, b in zip(starts, ends, strict=True)
    ]


def _header(
    grid: Grid, numeric: frozenset[int], notes: list[str]
) -> tuple[list[str], int | None, int]:
    """The columns' names, the row that holds them if one does, and the first row after it."""
    head = grid.rows[:HEAD]
    for index, row in enumerate(head[:-1]):
        if is_number(row[0]) and len(_numbers_in(row)) > 1:
            break
        below = _names(head[index + 1])
        if _known(below) > 1 and candidates(below, "wind_speed"):
            continue  # Any densities here are titles over those names.
        if matrix := density_names(row, head[max(index - 3, 0) : index]):
            units = not _numbers_in(head[index + 1]) and any(map(is_unit, below))
            return [uncomment(matrix[0]), *matrix[1:]], index, index + 1 + units

    at = _find_header(head, numeric)
    header = [] if at is None else _names(head[at])
    full = [i for i, row in enumerate(head) if numeric <= _numbers_in(row)]
    first = next((i for i in full if not is_comment(head[i])), full[0])
    width = len(head[first])
    if numeric and (at is None or at < first) and (_known(header) < 2 or len(header) != width):
        lines = [grid.line(index) for index in range(first)]
        lines += [grid.line(i) for i in range(first, len(head))[-20:] if is_comment(head[i])]
        if names := described(lines, width):
            notes.append("The columns are named as the lines around the table describe them.")
            return names, None, first
        # A remark that is not as wide as the data, and names nothing, is no header.
        if at is not None and is_comment(head[at]) and len(header) != width and _known(header) < 2:
            at = None
    if at is None:
        notes.append("The file has no header, so its columns are numbered.")
        return [], None, first
    if at + 1 < len(grid.rows) and _is_units_row(below := _names(grid.rows[at + 1]), numeric):
        return [_with_unit(*pair) for pair in zip_longest(header, below, fillvalue="")], at, at + 2
    return header, at, at + 1


def _numbers_in(row: list[Cell]) -> frozenset[int]:
    return frozenset(i for i, cell in enumerate(row) if cell != "" and is_number(cell))


def _numeric_columns(head: list[list[Cell]]) -> frozenset[int]:
    """Where the usual row has its numbers."""
    for rows in ([row for row in head if not is_comment(row)], head):
        patterns = Counter(filter(None, map(_numbers_in, rows)))
        if patterns:
            return max(patterns, key=lambda p: (patterns[p] * len(p), len(p)))
    return frozenset()


def _names(row: list[Cell]) -> list[str]:
    names = [as_text(cell) for cell in row]
    names[0] = uncomment(names[0])
    # The apostrophe is the one that `to_csv` and spreadsheets put before a would-be formula.
    return [" ".join(re.sub(r"^'(?=[=+@-])", "", name).split()) for name in names]


def _known(names: list[str]) -> int:
    return len({heading(name).quantity for name in names if name} - {None})


def _find_header(head: list[list[Cell]], numeric: frozenset[int]) -> int | None:
    """The row with the most names that we know; failing that, the last text above the data."""
    full = [i for i, row in enumerate(head) if numeric <= _numbers_in(row)]
    first = next((i for i in full if not is_comment(head[i])), full[0])
    scores = {}
    for index, row in enumerate(head[: full[-1] + 1]):
        names = _names(row)
        words = {i for i, name in enumerate(names) if not (is_missing(name) or is_number(name))}
        if not words or 2 * len(words & numeric) < len(numeric):
            continue
        known, numbers = _known([names[i] for i in words]), sum(map(is_number, names))
        if known > numbers or (not numbers and (index < first or not numeric)):
            spans = numeric - {0} <= words
            closeness = index if index < first else -index
            scores[index] = (known, spans, not _is_units_row(names, numeric), closeness)
    return max(scores, key=scores.__getitem__, default=None)


def _is_units_row(names: list[str], numeric: frozenset[int]) -> bool:
    given = [name for i, name in enumerate(names) if name and (i in numeric or not numeric)]
    if any(is_number(name) and name != "1" for name in given):
        return False
    units = sum(is_unit(name) and name != "1" for name in given)
    return units > 0 and 2 * units >= len(given) - given.count("1")


def _with_unit(name: str, unit: str) -> str:
    if not unit:
        return name
    return f"{name} {unit if unit[0] in '[(' else f'[{unit}]'}".strip()


def _data_rows(
    grid: Grid, start: int, at: int | None, numeric: frozenset[int], notes: list[str]
) -> list[int]:
    rows = grid.rows
    end = len(rows)
    if len(numeric) > 1:  # A lone remark where a number belongs, under the last row, is a footer.
        while end > start and _is_footer(rows[end - 1], numeric):
            end -= 1
    if 0 in numeric:  # So are labelled lines that a blank one parts from the data.
        below = end
        while below > start and _is_labelled(rows[below - 1]):
            below -= 1
        if start < below < end and grid.numbers[below] > grid.numbers[below - 1] + 1:
            end = below
    last = end
    while end > start + 1 and _is_summary(rows[end - 1]) and last - end < _MOST_SUMMARIES:
        end -= 1
    if _is_summary(rows[end - 1]):  # Every row is labelled so, and so these are the data.
        end = last
    headers = [] if at is None else rows[at:start]
    kept, comments, repeats = [], [], []
    for index in range(start, end):
        row = rows[index]
        if row in headers:
            repeats.append(grid.numbers[index])
        elif numeric and headers[:1] == rows[index + 1 : index + 2] != [] and not _numbers_in(row):
            comments.append(grid.numbers[index])  # the title of the next block
        # In a column of labels, "#1" is a label.
        elif is_comment(row) and (0 in numeric or numeric.isdisjoint(_numbers_in(row))):
            comments.append(grid.numbers[index])
        else:
            kept.append(index)
    for what, numbers in (
        ("as comments", comments),
        ("as a repeated header", repeats),
        ("below the table", grid.numbers[end:]),
    ):
        if numbers:
            notes.append(f"Skipped {what}: {name_rows(numbers)}.")
    return kept


def _is_footer(row: list[Cell], numeric: frozenset[int]) -> bool:
    filled = [i for i, cell in enumerate(row) if cell != ""]
    return len(filled) == 1 and filled[0] in numeric and not is_number(row[filled[0]])


def _is_labelled(row: list[Cell]) -> bool:
    return isinstance(row[0], str) and row[0][:1].isalpha() and not is_missing(row[0])


def _is_summary(row: list[Cell]) -> bool:
    """A spreadsheet's line of totals or means, which would otherwise pass for one more point."""
    first = next(cell for cell in row if cell != "")
    return isinstance(first, str) and _SUMMARY.fullmatch(first) is not None


def _check_widths(grid: Grid, kept: list[int], header: list[str]) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    if grid.separator is None:
        return
    width = len(header) or len(grid.rows[kept[0]])
    named = max((i + 1 for i, name in enumerate(header) if name), default=width)
    usual = Counter(len(grid.rows[i]) for i in kept).most_common(1)[0][0]
    for index in kept:
        row = grid.rows[index]
        if len(row) == width:
            continue
        short = len(row) < named and (
            grid.separator == " " or (len(row) < usual and len(_numbers_in(row)) > 1)
        )
        if short or any(row[width:]):
            advice = {
                ",": " With decimal commas, separate the cells by semicolons or tabs.",
                " ": " Separate the cells by commas or tabs, or mark empty ones with NaN.",
            }.get(grid.separator, "")
            if short and grid.separator != " ":
                advice = " Keep the separator of an empty cell, to show which one is empty."
            raise FileError(
                f"Row {grid.numbers[index]} has {len(row)} cells, but the "
                f"{'header' if header else 'first row'} has {width}.{advice}",
                columns=filter(None, header),
            )


def _lies_on_its_side(grid: Grid) -> bool:
    """Whether known names run down the first column, each with a series beside it."""
    if len(grid.rows) > 50:
        return False
    series = [_names(row[:1])[0] for row in grid.rows if len(_numbers_in(row[:6])) >= 3]
    across = max(_known(_names(row[:MAX_COLUMNS])) for row in grid.rows)
    return _known(series) >= 2 and across < 2


def _transposed(grid: Grid, limits: bool) -> Grid:
    rows = [row for row in grid.rows if _numbers_in(row[1:6])]
    if limits and max(map(len, rows)) > MAX_ROWS + HEAD:
        raise too_many_rows()
    if grid.separator == " " and len(set(map(len, rows))) > 1:
        raise FileError("The rows differ in length. Separate the cells by commas or tabs.")
    turned = Grid([], [], grid.separator)
    for number, column in enumerate(zip_longest(*rows, fillvalue=""), 1):
        if column.count("") < len(column):
            turned.rows.append(list(column))
            turned.numbers.append(number)
    return turned
