"""Curves from delimited text and workbooks, however their tables are laid out.

Every sheet is cut into tables, and every table into series over wind speed. Each series of thrust
is a curve, and takes the series of power that goes with it, from whichever table holds it.
"""

from collections.abc import Iterator
from dataclasses import replace

from umm.tables._errors import FileError, listing, quote
from umm.tables._layout import stacked
from umm.tables._names import density_in
from umm.tables._read import quantities_in, read_grids, sheet_table
from umm.tables._table import cells, part
from umm.turbines._curve import APART, Curve, Facts
from umm.turbines._formats._document import Document
from umm.turbines._formats._facts import facts_in, sheet_facts
from umm.turbines._formats.table._series import MOST_SERIES, Series, series_in
from umm.turbines._formats.table._stacked import check_is_curve, split

_RANKS = ("ct", "thrust", None)  # A table with none of these is read for its error.


def curves(document: Document) -> list[Curve | tuple[str, FileError]]:
    """The file's curves, or for a table that cannot be read, its label and the reason."""
    file, decimal = document.file, document.decimal
    grids, _ = read_grids(file, decimal=decimal, encoding=document.encoding)
    series: list[Series] = []
    failed: list[tuple[str, FileError]] = []
    for sheet, whole in grids.items():
        for grid in stacked(whole):
            table = sheet_table(grid, file, sheet, decimal=decimal)
            try:
                if isinstance(table, FileError):
                    raise table
                series += series_in(table, grid, document.columns)
            except FileError as error:
                failed.append((sheet or "", error))

    broken = [item for item in failed if {"wind_speed", "ct"} <= quantities_in(item[1])]
    thrusts = next(filter(None, ([s for s in series if s.quantity == q] for q in _RANKS)), [])
    if not thrusts or thrusts[0].quantity is None:
        if broken or (failed and not any(s.speed for s in series)):
            return list(broken or failed)
        thrusts = sorted(series, key=lambda s: -len(quantities_in(s.table)))
        thrusts = list({id(s.table): replace(s, quantity=None) for s in thrusts}.values())
    if len(thrusts) > MOST_SERIES or len(series) > 4 * MOST_SERIES:
        raise FileError(f"The file has more than {MOST_SERIES} columns of thrust, the limit.")
    in_use = {s.table.sheet for s in thrusts}
    shared = {sheet: sheet_facts(grid) for sheet, grid in grids.items() if sheet not in in_use}
    powers = [s for s in series if s.quantity in ("power", "cp")]
    found: list[Curve | tuple[str, FileError]] = []
    one_mode = _one_density_each(thrusts)  # Otherwise each sheet is a mode.
    for thrust in thrusts:
        family = "" if one_mode else density_in(thrust.table.sheet or "")[0]
        try:
            for curve in _curves(thrust, thrusts, powers, shared, document):
                found.append(replace(curve, family=family + curve.family))
        except FileError as error:
            found.append((thrust.table.sheet or "", error))
    return [*found, *broken]


def _curves(
    thrust: Series,
    thrusts: list[Series],
    powers: list[Series],
    shared: dict[str | None, tuple[Facts, list[str]]],
    document: Document,
) -> Iterator[Curve]:
    table, notes = thrust.table, list(thrust.notes)
    check_is_curve(table, thrust.speed, notes)
    facts = facts_in(table._preamble, notes)
    if thrust.density:  # Its own column or title says so, whatever the other lines say.
        notes = [note for note in notes if "more than one density" not in note]
    facts = facts.or_else(Facts(density=density_in(table.sheet or "")[1]))
    around = sheet_facts(thrust.grid, table)[0]
    speeds = cells(table, thrust.speed) if thrust.speed else ()
    if len(thrusts) > 1 or 4 * len(set(speeds)) <= 3 * len(speeds):
        around = around._replace(density=None)  # It may be another curve's.
    facts = facts.or_else(around)
    used = set()
    for sheet, (stated, doubts) in shared.items():
        notes += doubts
        if (more := facts.or_else(stated)) != facts:
            taken = [k for k, v in more._asdict().items() if v != getattr(facts, k)]
            words = ", ".join(key.removesuffix("_deg").replace("_", " ") for key in taken)
            notes.append(f"From sheet {quote(sheet)}: {words}.")
            facts = more
            used.add(sheet)

    curve = Curve(table, facts=facts, columns=thrust.choice(), units=thrust.units())
    for power in _partners(thrust, thrusts, powers, facts.density, notes):
        paired = _paired(curve, thrust, power)
        density = thrust.density or (power and power.density)
        idle = [s for s in shared if s not in (*used, power and power.table.sheet)]
        paired = replace(
            paired,
            facts=paired.facts._replace(density=density or facts.density),
            notes=(*notes, *paired.notes, *([f"Sheets not used: {listing(idle)}."] * bool(idle))),
        )
        named = [table.sheet] if len({s.table.sheet for s in thrusts}) > 1 else []
        mode = thrust.title if len(thrusts) > 1 and not density else ""
        named.append(mode)
        if density or (facts.density and len(thrusts) > 1):
            named.append(f"{density or facts.density:g} kg/m³")
        paired = replace(paired, label=", ".join(filter(None, named)), family=mode)
        yield from split(paired, thrust.speed, document.columns)


def _one_density_each(thrusts: list[Series]) -> bool:
    densities = {facts_in(series.table._preamble, []).density for series in thrusts}
    return len(densities - {None}) == len(thrusts)


def _partners(
    thrust: Series,
    thrusts: list[Series],
    powers: list[Series],
    stated: float | None,
    notes: list[str],
) -> list[Series | None]:
    """The power that goes with a thrust. One thrust for all densities goes with each power."""
    if thrust.quantity is None:
        return [None]
    taken = {(id(other.grid), other.speed) for other in thrusts}
    alone = [p for p in powers if (id(p.grid), p.speed) not in taken]
    beside = [p for p in powers if p.beside(thrust)]
    same_sheet = [p for p in alone if p.table.sheet == thrust.table.sheet]
    pools = (
        [p for p in group if p.quantity == quantity]
        for quantity in ("power", "cp")
        for group in (beside, same_sheet, alone)
    )
    pool = next(filter(None, pools), None)
    if not pool:
        return [None]
    density = thrust.density or (stated if len(thrusts) > 1 else None)
    if all(p.density for p in pool):
        if density is None:
            return list(pool)
        nearest = min(pool, key=lambda p: abs((p.density or 0) - density))
        if nearest.density != density:
            notes.append(
                f"The file has no power at {density:g} kg/m³, so that at {nearest.density:g} is "
                "in use."
            )
        return [nearest]
    tables = list({(id(p.table), p.speed): p for p in reversed(pool)}.values())[::-1]
    alike = [p for p in tables if density and facts_in(p.table._preamble, []).density == density]
    if len(alike) == 1 < len(tables):
        return [alike[0]]
    if len(tables) == len(thrusts) > 1:  # a table of each for every mode
        return [tables[thrusts.index(thrust)]]
    if len(tables) > 1:
        notes.append(f"The file has {len(tables)} tables of power. The first is in use.")
    # Rivals in the thrust's own table are left for the user to choose from.
    return [None if len(pool) > 1 and pool == beside and not thrust.shared else pool[0]]


def _paired(curve: Curve, thrust: Series, power: Series | None) -> Curve:
    if power is None or power.column is None or power.speed is None:
        return curve
    curve = replace(curve, units={**curve.units, **power.units()})
    if power.beside(thrust):
        if not (power.shared or power.density):
            return curve
        return replace(curve, columns={**curve.columns, "power": power.column}, notes=power.notes)
    own, column = part(power.table, columns=(power.speed, power.column)), power.column
    if power.table is not thrust.table and column in thrust.table.columns:
        column = column + APART
        own = replace(own, columns=(power.speed, column))
    place = f"column {quote(power.speed)}"
    if power.table.sheet != thrust.table.sheet:
        place = f"sheet {quote(power.table.sheet)}"
    elif power.table is not thrust.table:
        place = f"rows {own.rows[0]} to {own.rows[-1]}"
    return replace(
        curve,
        columns={**curve.columns, "power": column},
        power_table=own,
        notes=(f"Power is from a table of its own, with the wind speeds of {place}.", *power.notes),
    )
