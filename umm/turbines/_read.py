"""Tell a turbine file's format by its contents, and pick one of its curves."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from umm.tables._errors import FileError, listing, quote
from umm.tables._numbers import to_number
from umm.tables._source import Source, load
from umm.tables._table import column_named
from umm.turbines._adjust import adjust, doubts
from umm.turbines._assemble import assemble
from umm.turbines._curve import STANDARD_DENSITY, Curve
from umm.turbines._formats import FORMATS
from umm.turbines._formats._document import Document
from umm.turbines._turbine import Turbine

_Found = Curve | tuple[str, FileError]
_SAME_DENSITY = 5e-4  # Files round to three decimals.


def read_turbine(
    source: Source,
    name: str | None = None,
    *,
    curve: str | int | None = None,
    columns: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
    diameter: float | None = None,
    density: float | None = None,
    ref_tilt_deg: float | None = None,
    rated_speed: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Turbine:
    r"""Read a turbine's curve, or raise `FileError`.

    The file may be delimited text or a workbook, or from FLORIS, windIO, WAsP, Openwind, WRF or
    HAWCStab2, or an IEC 61400-16 document. Its contents tell which.

    Parameters
    ----------
    source : a path, or the file's bytes.
    name : the file's name, to go with bytes.
    curve : one of the file's curves, by name or by number from 1. By default the first
        at 1.225 kg/m³ in the file's default mode, or else the first.
    columns : for any quantity of `UNITS`, its column by name or number; None for no column.
    units : for any quantity of `UNITS`, one of the units listed there.
    diameter, ref_tilt_deg, rated_speed : in m, degrees and m/s, in place of the file's.
    density : the site's air density in kg/m³. The file's own table for it is used if there is one
        in the curve's mode. Otherwise the nearest is corrected, as by `adjust`.
    decimal, encoding : as for `umm.tables.read_table`.

    The result, like the error, lists the columns and curves on offer.

    >>> turbine = read_turbine(b"v;Ct [%];P [MW]\n8,0;82;1,5\n4,0;90;0,2\n", "rotor.csv")
    >>> turbine.wind_speed.tolist(), turbine.ct.tolist(), turbine.power_kw.tolist()
    ([4.0, 8.0], [0.9, 0.82], [200.0, 1500.0])
    >>> turbine.columns["power"], turbine.units["power"]
    ('P [MW]', 'MW')
    """
    document = Document(load(source, name), columns, decimal, encoding)
    found: Sequence[_Found] = next(filter(None, (kind.curves(document) for kind in FORMATS)))
    labels = _distinct([item.label if isinstance(item, Curve) else item[0] for item in found])
    on_offer = labels if len(labels) > 1 else ()
    try:
        index = _choose(found, labels, curve, columns, density)
        chosen = found[index]
        if not isinstance(chosen, Curve):
            raise chosen[1]
        turbine = assemble(chosen, columns, units, diameter, density, ref_tilt_deg)
        notes = [*document.notes, *turbine.notes]
        if density is not None and abs((turbine.density or 0) - density) <= _SAME_DENSITY:
            if chosen.facts.density is not None:
                notes.append(f"The file's own table for {density:g} kg/m³ is in use, uncorrected.")
            density = None
        if on_offer:
            held = f"The file holds {len(labels):,} curves. In use: {quote(labels[index], 120)}."
            turbine = replace(turbine, curve=labels[index], curves=labels)
            notes.insert(0, held)
        turbine = replace(turbine, notes=tuple(dict.fromkeys([*notes, *doubts(turbine)])))
        return adjust(turbine, density=density, rated_speed=rated_speed)
    except FileError as error:
        error.curves = on_offer
        raise


def _distinct(labels: list[str]) -> tuple[str, ...]:
    counts = Counter(labels)
    if len(counts) == len(labels) and all(labels):
        return tuple(labels)
    return tuple(f"{n}: {label}" if label else f"curve {n}" for n, label in enumerate(labels, 1))


def _choose(
    found: Sequence[_Found],
    labels: Sequence[str],
    wanted: str | int | None,
    columns: Mapping[str, str | None] | None,
    density: float | None,
) -> int:
    """The curve asked for; and of its family, the one that suits the density best."""
    curves = {index: item for index, item in enumerate(found) if isinstance(item, Curve)}
    if wanted is None:
        among = (
            [i for i, curve in curves.items() if _has_columns(curve, columns or {})]
            or [i for i, curve in curves.items() if curve.preferred]
            or list(range(len(found)))
        )
    else:
        among = _named(curves, labels, wanted)
    densities = {i: curve.facts.density for i, curve in curves.items() if curve.facts.density}
    index = next((i for i in among if densities.get(i) == STANDARD_DENSITY), among[0])
    if density is None or index not in densities:
        return index
    family = [i for i in densities if _kin(curves[i]) == _kin(curves[index])]
    nearest = min([index, *family], key=lambda i: abs(densities[i] - density))
    exact = abs(densities[nearest] - density) <= _SAME_DENSITY
    return nearest if exact or nearest in among else index


def _kin(curve: Curve) -> tuple[str | None, str]:
    return curve.name, curve.family


def _has_columns(curve: Curve, columns: Mapping[str, str | None]) -> bool:
    """Whether the curve is the one of a matrix whose column the user chose."""
    return any(
        name and curve.columns.get(quantity, "") == column_named(curve.table.columns, name)
        for quantity, name in columns.items()
        if quantity != "wind_speed"
    )


def _named(curves: Mapping[int, Curve], labels: Sequence[str], wanted: str | int) -> list[int]:
    """Find a curve by its label or its number from 1, or one family by a part of its labels."""
    text = str(wanted)
    if isinstance(wanted, str) and wanted in labels:
        return [labels.index(wanted)]
    if text.isdecimal() and len(text) < 7 and 1 <= int(text) <= len(labels):
        return [int(text) - 1]
    if alike := [
        i
        for i, curve in curves.items()
        if text in curve.aliases or (to_number(text) or -1) == curve.facts.density
    ]:
        return sorted(alike, key=lambda i: not curves[i].preferred)
    alike = [i for i, label in enumerate(labels) if text.casefold() in label.casefold()]
    kinds = {_kin(curves[i]) if i in curves and curves[i].facts.density else i for i in alike}
    if len(kinds) == 1 and not text.isdecimal():
        return alike
    held = f"Choose by name or number from {listing(labels)}." if labels[1:] else "It holds one."
    raise FileError(f"The file has no single curve {quote(text)}. {held}", option="curve")
