"""Headers that are no plain row of names: legends, numbered names, and rows of air densities."""

import re

from umm.tables._names import density_in, heading
from umm.tables._numbers import Cell, as_text, is_number

_MARKER = r"^[\s#%!/*;]*"
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()  # noqa: SIM905
_COLUMN = r"(?:col(?:umn)?|spalte|field)\.?"
_LEGEND = re.compile(
    rf"{_MARKER}(?:the )?(?:{_COLUMN} ?#?(\d{{1,3}})|(\d{{1,3}})(?:st|nd|rd|th)"
    rf"|({'|'.join(_ORDINALS)})"
    rf"|[\[(]?(\d{{1,3}})(?:[\]):=]|\.?(?= )))(?: {_COLUMN})?(?: ?[:=)–-]| is| holds| contains)?"
    r" ?(?:the )?([^\W\d].*)",
    re.IGNORECASE,
)
_INTRODUCTION = re.compile(
    rf"{_MARKER}(?:(?:columns?|cols|fields|variables|format|legend|header)(?: are)? ?[:=] ?)?",
    re.IGNORECASE,
)
_NAME_AND_UNIT = r"[^\W\d][^\[\]]{0,60}\[[^\[\]]{0,30}\]"
_MOST_CHARACTERS = 5000


def numbered_names(line: str) -> list[str] | None:
    """The names in a line of HAWC2's or HAWCStab2's, which spaces alone do not separate.

    These are "# V [m/s] 1 P [kW] 2", with a number after each name, and "17 wind speed [m/s] pitch
    [deg]", with the count of rows before them.
    """
    if len(line) > _MOST_CHARACTERS or "[" not in line:
        return None
    text = " ".join(re.sub(_MARKER, "", line).split())
    if re.fullmatch(rf"\d+(?: ?{_NAME_AND_UNIT}){{2,}}", text):
        return re.findall(_NAME_AND_UNIT, text)
    names: list[str] = []
    while found := re.match(rf"([^\W\d][^,;]*?)(?: |(?<=\])){len(names) + 1}(?: |$)", text):
        names.append(found[1])
        text = text[found.end() :]
    return names if len(names) > 1 and not text else None


def described(lines: list[str], width: int) -> list[str] | None:
    """The names that the lines around the data give: one to a line, or all in one of them."""
    lines = [" ".join(line.split()) for line in lines if len(line) <= _MOST_CHARACTERS]
    legend = {}
    for line in lines:
        parts = re.split(
            rf"[,;] ?(?={_COLUMN} ?\d|\d+ ?[:=)])", _INTRODUCTION.sub("", line), flags=re.I
        )
        for found in filter(None, map(_LEGEND.match, parts)):
            number = found[1] or found[2] or found[4] or _ORDINALS.index(found[3].lower()) + 1
            name = found[5].strip(" .,;")
            # A remark may follow the unit, or a comma.
            short = re.split(r"(?<=[\])]) |[,;] ", name)[0]
            legend[int(number)] = name if heading(name).quantity else short
    first = 0 if 0 in legend else 1
    options = [[legend.get(first + i, "") for i in range(width)]]
    bare = [_INTRODUCTION.sub("", line).strip(" */") for line in lines]
    if all(heading(name).quantity for name in bare[-width:]):  # a legend without numbers
        options.append(bare[-width:])
    for text in reversed(bare):
        options.append(re.findall(r'"([^"]*)"', text))
        options += [re.split(gap, text) for gap in (r" ?[,;|] ?", r" (?![\[(])", r"(?<=[\])]) ")]
    for names in options:
        if len(names) == width and len({heading(name).quantity for name in names} - {None}) > 1:
            return names
    return None


def density_names(row: list[Cell], above: list[list[Cell]]) -> list[str] | None:
    """The names, if the row heads a matrix with a column for each air density."""
    if len(row) < 2 or is_number(row[0]):
        return None
    names = [as_text(cell) for cell in row]
    others = [name for name in names[1:] if name and heading(name).quantity != "wind_speed"]
    if not others or any(density is None or rest for rest, density in map(density_in, others)):
        return None
    if any(heading(name).quantity == "wind_speed" for name in names[:2]):
        return names
    nearby = [as_text(cell) for line in (row, *above[::-1]) for cell in line]
    if heading(names[0]).quantity not in (None, "density") or len(set(others)) < 2:
        return None
    if not re.search(r"dens|dichte|rho|ρ|kg/m", " ".join(nearby), re.IGNORECASE):
        return None
    # The corner is empty or names both axes, as in "Wind speed \ density".
    parts = (part.strip() for text in nearby for part in re.split(r"\\| / ", text))
    names[0] = next((p for p in parts if heading(p).quantity == "wind_speed"), "wind speed")
    return names
