"""A layout from a table: a row for each turbine."""

import re
import unicodedata
from collections.abc import Mapping

import numpy as np

from umm.farms._layouts.layout import (
    Layout,
    check_count,
    choose,
    listing,
    one_diameter,
    usual_spacing,
)
from umm.farms._wake import Floats
from umm.tables import FileError, Table, find_quantities, quote

#: Each unit of length in metres. "D" is the rotor's diameter.
_METRES = {"m": 1.0, "km": 1000.0, "ft": 0.3048}
_SPELLINGS = {
    "D": "d|diam|(?:rotor)?diameters?",
    "m": "m|met(?:er|re)s?",
    "km": "km",
    "ft": "ft|feet",
}
_QUALIFIER = "(?:layout|turbine|wtg|utm|pos|position|coords?|coordinates?|koordinate|location|loc)*"
# Names in lower case, without spaces or punctuation.
_POSITIONS = {
    "x": "x|east|easting|utme|rechtswert|streamwise|downstream",
    "y": "y|north|northing|utmn|hochwert|lateral|spanwise",
}
_OTHERS = {
    "name": "(?:turbine|wtg?|wea)?(?:name|id|label|no|nr|number)|turbine|wtg?|wea",
    "layout": "case|layout|farm",
}
_SET_POINTS = ("ct_prime", "ct", "yaw_deg", "tilt_deg", "beta")
_QUANTITIES = (*_POSITIONS, *_OTHERS, *_SET_POINTS, "diameter")
#: No farm has its turbines this many diameters apart, and none has them this few metres apart.
_SPARSEST = 40


def _squashed(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def _unit(text: str) -> str | None:
    return next(
        (u for u, words in _SPELLINGS.items() if re.fullmatch(words, _squashed(text))), None
    )


def _position(quantity: str, column: str) -> re.Match[str] | None:
    """A match whose group is the unit that the name states, or nothing."""
    # A row of units may repeat the name's own: "x [m] [m]".
    column = re.sub(r"(\[\w+\]) \1$", r"\1", column)
    name = f"{_QUALIFIER}(?:{_POSITIONS[quantity]}){_QUALIFIER}"
    return re.fullmatch(
        f"{name}(?:in|over)?((?:{'|'.join(_SPELLINGS.values())})?)", _squashed(column)
    )


def _find(table: Table, quantity: str, chosen: Mapping[str, str | None]) -> str | None:
    if quantity in chosen:
        if (name := chosen[quantity]) is None or name in table.columns:
            return name
        for number, column in enumerate(table.columns, 1):
            if name.strip().casefold() in (column.casefold(), str(number)):
                return column
        raise _absent(table, f"column {quote(name)}")
    free = [column for column in table.columns if column not in chosen.values()]
    if quantity in _OTHERS:
        return next((c for c in free if re.fullmatch(_OTHERS[quantity], _squashed(c))), None)
    found = [column for column in free if _position(quantity, column)]
    if len(found) > 1:
        message = f"Each of {listing(found)} could be {quantity}. Choose one."
        raise FileError(message, columns=table.columns, option="columns")
    return found[0] if found else None


def _absent(table: Table, what: str) -> FileError:
    message = f"The file has no {what}. Its columns are {listing(table.columns)}."
    if any(re.match("lat(itude|deg|$)", _squashed(column)) for column in table.columns):
        message += " Project latitudes and longitudes to metres first."
    return FileError(message, columns=table.columns, option="columns")


def _stated_unit(quantity: str, column: str, units: Mapping[str, str]) -> str | None:
    if quantity in units:
        if (unit := _unit(units[quantity])) is None:
            message = (
                f"{quantity} can be in {listing(list(_SPELLINGS))}, not {quote(units[quantity])}."
            )
            raise FileError(message, option="units")
        return unit
    match = _position(quantity, column) or re.search(r"[\[(/_ ]([a-zA-Z]+)[\])]?$", column)
    return _unit(match[1]) if match else None


def _texts(table: Table, column: str) -> list[str]:
    cells = table.to_frame()[column].tolist()
    return ["" if c != c else f"{c:.15g}" if isinstance(c, float) else str(c) for c in cells]


def read(
    table: Table,
    diameter: float | None,
    layout: str | None,
    columns: Mapping[str, str | None],
    units: Mapping[str, str],
) -> Layout:
    for option, given, known in (
        ("columns", columns, _QUANTITIES),
        ("units", units, [q for q in _QUANTITIES if q not in _OTHERS]),
    ):
        for key in set(given).difference(known):
            message = f"Unknown quantity {quote(key)}. Choose from {', '.join(known)}."
            raise FileError(message, option=option)
    own = {q: column for q in (*_POSITIONS, *_OTHERS) if (column := _find(table, q, columns))}
    for quantity in _POSITIONS:
        if quantity not in own:
            raise _absent(table, f"position {quantity}")
    if own["x"] == own["y"]:
        raise FileError(f"Column {quote(own['x'])} is chosen twice.", option="columns")
    shared = (*_SET_POINTS, "diameter")
    found = find_quantities(
        table,
        shared,
        columns={q: column for q, column in columns.items() if q in shared},
        units={q: unit for q, unit in units.items() if q in shared},
    )
    notes = [*table.notes, *found.notes]
    used = own | dict(found.columns)
    if "ct_prime" in used:
        used.pop("ct", None)
    if unused := [column for column in table.columns if column not in used.values()]:
        notes.append(f"Not used: {listing(unused)}.")

    farms = _texts(table, own["layout"]) if "layout" in own else ["1"] * len(table)
    names = list(dict.fromkeys(farms))
    rows = np.flatnonzero(np.array(farms) == names[choose(names, layout, notes)])
    check_count(rows.size)
    values = {q: table.numbers(own[q])[rows] for q in _POSITIONS}
    values |= {q: array[rows] for q, array in found.values.items() if q in used}
    for quantity, array in values.items():
        for row in rows[~np.isfinite(array)][:1]:
            raise FileError(
                f"Row {table.rows[row]}, column {quote(used[quantity])}: every turbine needs a "
                "finite number here.",
                columns=table.columns,
            )

    diameter = one_diameter(diameter, values.pop("diameter", np.empty(0)).tolist(), notes)
    x, y = values.pop("x"), values.pop("y")
    stated = [_stated_unit(q, own[q], units) for q in _POSITIONS]
    usual = stated[0] or stated[1] or _assumed_unit(x, y, diameter, notes)
    x, y = (
        _in_diameters(v, unit or usual, diameter) for v, unit in zip((x, y), stated, strict=True)
    )
    texts = _texts(table, own["name"]) if "name" in own else [""] * len(table)
    labels = tuple(texts[row] or str(number) for number, row in enumerate(rows, 1))
    return Layout(table.name, x, y, labels, values, diameter, None, tuple(notes))


def _assumed_unit(x: Floats, y: Floats, diameter: float | None, notes: list[str]) -> str:
    """Metres if there is a diameter, and otherwise diameters, unless the spacing belies it."""
    spacing = usual_spacing(x, y)
    apart = f"The turbines are typically {spacing:g} apart"
    if diameter is None and spacing > _SPARSEST:
        raise FileError(
            f"{apart}, which looks like metres. Give the rotor's diameter, or head the columns "
            '"x [D]" and "y [D]".',
            option="diameter",
        )
    if diameter is not None and spacing < min(diameter, _SPARSEST):
        raise FileError(
            f"{apart}, so in metres rotors of {diameter:g} m would overlap. Say whether x and y "
            'are in "D", "m" or "km".',
            option="units",
        )
    notes.append(f"The positions were taken to be in {'metres' if diameter else 'diameters'}.")
    return "m" if diameter else "D"


def _in_diameters(values: Floats, unit: str, diameter: float | None) -> Floats:
    if unit == "D":
        return values
    if diameter is None:
        message = f"The positions are in {unit}, so the rotor's diameter is needed."
        raise FileError(message, option="diameter")
    with np.errstate(over="ignore"):
        return values * _METRES[unit] / diameter
