"""Facts in a file's free text, such as "Rotor diameter: 126 m"."""

import math
import re
from collections.abc import Iterable

from umm.tables._errors import quote
from umm.tables._layout import HEAD, Grid
from umm.tables._names import AIR, UNITS, unit_named
from umm.tables._numbers import as_text, is_number, stated
from umm.tables._table import Table
from umm.turbines._adjust import is_air
from umm.turbines._curve import Facts

_ALONE = r"(?<![a-z][ _])"  # not "hub diameter"
_SPEED = r"(?:[ _]wind)?(?:[ _]?speed)?"
# Each fact's names, and the quantity whose units it takes.
_FACTS = {
    "diameter": (rf"rotor[ _]?(?:diameter|durchmesser)|{_ALONE}(?:diameter|d(?=\s?=))", "diameter"),
    "radius": (rf"(?:rotor|tip)[ _]?radius|{_ALONE}radius", "diameter"),
    "area": (r"(?:swept|rotor)[ _]?area", "area"),
    "density": (r"(?:air[ _]?)?density|luftdichte|rho(?:_air)?|ρ", "density"),
    "tilt_deg": (
        rf"(?:(?:shaft|rotor|nacelle|ref|reference)[ _]?|{_ALONE})(?:up)?tilt"
        r"(?:[ _]?angle)?(?:_deg)?",
        "tilt_deg",
    ),
    "rated_speed": (
        r"(?:rated|nominal)[ _](?:wind[ _]?speed|wind|speed|ws)|[uv]_?rated",
        "wind_speed",
    ),
    "rated_power": (r"(?:rated|nominal)[ _]power|power[ _]rating|nennleistung", "power"),
    "cut_in": (rf"cut[ _-]?in{_SPEED}", "wind_speed"),
    "cut_out": (rf"cut[ _-]?out{_SPEED}", "wind_speed"),
}
_PATTERNS = {
    fact: re.compile(
        rf"(?<![a-z])(?:{names})[\s,;|]{{0,9}}"
        # The unit may be in brackets, or end the name: "diameter_m", "diameter in m".
        r"(?:[\[(]([^\])]{1,12})[\])]|(?:_|(?<= )in )([a-z][a-z_/³3]{0,6}))?[\s:=,;|]{1,20}"
        r"(?:([a-z°][a-z/³3]{0,6})[\s,;|]{1,9})?"
        r"(-?\d{1,9}(?:[.,]\d{1,20})?(?:e[+-]?\d{1,2})?)[\s,;|]?[\[(]?([a-z°][\w/^³-]{0,9})?",
        re.IGNORECASE,
    )
    for fact, (names, _) in _FACTS.items()
}
_UNITS = UNITS | {"area": dict.fromkeys(("m2", "m²", "m^2"), 1.0)}
_LARGEST_MW, _LARGEST_KW = 50, 100_000
_WATER = (950, 1100)  # kg/m³. Any density but air's or water's is a material's.


def facts_in(lines: Iterable[str], notes: list[str]) -> Facts:
    """What the lines state once. A fact that they state in doubt gets a note instead."""
    lines = [line[:1000] for line in lines]
    found = {fact: _fact(lines, fact, notes) for fact in _FACTS}
    radius, area = found.pop("radius"), found.pop("area")
    if area and not (radius or found["diameter"]):
        radius = math.sqrt(area / math.pi)
        notes.append(f"The diameter is that of the swept area, {area:g} m².")
    found["diameter"] = found["diameter"] or (radius and 2 * radius)
    return Facts(**found)


def sheet_facts(grid: Grid, table: Table | None = None) -> tuple[Facts, list[str]]:
    """The facts on a sheet without a curve, or beside and below a curve's `table`."""
    rows = grid.rows[:HEAD]
    if table is not None:
        rows = rows[len(table._preamble) :]
    elif len(rows) == 2 and not any(map(is_number, rows[0])):  # names, over one row of values
        rows = [list(pair) for pair in zip(*rows, strict=False)]
    if table is None:  # A value may stand before its name.
        rows = [row[::-1] if len(row) == 2 and is_number(row[0]) else row for row in rows]
    lines = [
        "; ".join(as_text(cell) for cell in row[:50] if cell != "")
        for row in rows
        if any(cell != "" and not is_number(cell) for cell in row[:50])
    ]
    notes: list[str] = []
    # A workbook on a whole turbine has other diameters and densities, on its tower and materials.
    lines = [line for line in lines if not re.match(r"(?i)(?:density|rho|radius)\W", line)] + [
        line for line in lines if re.match(r"(?i)(?:density|rho)\D*[01][.,]\d", line)
    ]
    facts = facts_in(lines, notes)
    if facts.density is not None and not AIR[0] <= facts.density <= AIR[1]:
        facts = facts._replace(density=None)
    return facts, notes


def _fact(lines: list[str], fact: str, notes: list[str]) -> float | None:
    factors = _UNITS[_FACTS[fact][1]]
    what = fact.removesuffix("_deg").replace("cut_", "cut-").replace("_", " ")
    values = set()
    for line in lines:
        for bracket, suffix, before, text, after in _PATTERNS[fact].findall(line):
            if suffix and not unit_named(suffix) and suffix not in factors:
                continue  # "diameter_hub"
            bracket = bracket or suffix
            if before and not (unit_named(before) or before.lower() in ("of", "is")):
                continue
            # A word after the number that is no unit at all is just the rest of the sentence.
            unit = unit_named(bracket) or bracket or unit_named(before) or unit_named(after)
            if fact == "area" and after.startswith("ft"):
                unit = after
            if fact in ("rated_power", "area") and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
                text = text if unit == "MW" else re.sub("[.,]", "", text)
            value = stated(text, what)
            if not unit and fact == "rated_power":
                unit = "MW" if value < _LARGEST_MW else "kW" if value < _LARGEST_KW else "W"
            unit = unit or next(iter(factors))
            possible = value > 0 or fact in ("tilt_deg", "cut_in")
            if fact == "density":
                possible = is_air(value) or _WATER[0] <= value <= _WATER[1]
            if unit in factors and possible:
                values.add(value * factors[unit])
            elif unit != "other":  # "Rated speed: 12 rpm" is the rotor's.
                notes.append(f"The {what} in this line was not taken: {quote(line)}.")
    if len(values) > 1:
        notes.append(f"The file gives more than one {what}; none was taken.")
    return values.pop() if len(values) == 1 else None
