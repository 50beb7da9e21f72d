"""Tell a turbine file's format by its contents, and pick one of its curves."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from umm.tables._errors import FileError, quote
from umm.tables._read import quantities_in, read_sheets
from umm.tables._source import File, Source, decode, load
from umm.turbines._assemble import assemble
from umm.turbines._curve import SURFACE, Curve, choose
from umm.turbines._formats import floris, wasp
from umm.turbines._formats import table as tabular
from umm.turbines._turbine import STANDARD_DENSITY, Turbine

_XML = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?WindTurbine)", re.IGNORECASE)
_YAML = re.compile(
    r"\A\s*(?:\{\s*\"|%YAML)|^[ \t]{0,80}(?:power_thrust_table|ct_curve)[ \t]*:",
    re.IGNORECASE | re.MULTILINE,
)
_ROSCO = re.compile(r"^#+ ?(?:Pitch angle|TSR) vector", re.IGNORECASE | re.MULTILINE)


def read_turbine(
    source: Source,
    name: str | None = None,
    *,
    curve: str | int | None = None,
    columns: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
    diameter: float | None = None,
    density: float | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Turbine:
    r"""Read delimited text, xlsx, FLORIS or windIO YAML, or WAsP .wtg; or raise `FileError`.

    Parameters
    ----------
    source : a path, or the file's bytes.
    name : the file's name, to go with bytes.
    curve : one of the file's curves, by name or by number from 1. By default the first at
        1.225 kg/m³, or else the first.
    columns : for any quantity of `UNITS`, its column by name or number; None for no column.
    units : for any quantity of `UNITS`, one of the units listed there.
    diameter, density : in m and kg/m³, in place of the file's. They do not rescale its power.
    decimal, encoding : as for `umm.tables.read_table`.

    The result, like the error, lists the columns and curves on offer.

    >>> turbine = read_turbine(b"v;Ct [%];P [MW]\n8,0;82;1,5\n4,0;90;0,2\n", "rotor.csv")
    >>> turbine.wind_speed.tolist(), turbine.ct.tolist(), turbine.power_kw.tolist()
    ([4.0, 8.0], [0.9, 0.82], [200.0, 1500.0])
    >>> turbine.columns["power"], turbine.units["power"]
    ('P [MW]', 'MW')
    """
    file = load(source, name)
    found = _curves(file, columns, units, decimal, encoding)
    labels = _distinct([label for label, _ in found])
    on_offer = labels if len(labels) > 1 else ()
    try:
        index = _default(found) if curve is None else choose(labels, curve)
        chosen = found[index][1]
        if isinstance(chosen, FileError):
            raise chosen
        turbine = assemble(chosen, columns, units, diameter, density)
    except FileError as error:
        error.curves = on_offer
        raise
    if not on_offer:
        return turbine
    note = f"The file holds {len(labels):,} curves. In use: {quote(labels[index], 120)}."
    return replace(turbine, curve=labels[index], curves=labels, notes=(note, *turbine.notes))


def _curves(
    file: File,
    columns: Mapping[str, str | None] | None,
    units: Mapping[str, str] | None,
    decimal: str | None,
    encoding: str | None,
) -> list[tuple[str, Curve | FileError]]:
    if not file.is_zip:
        text, notes = decode(file.data, encoding)
        read = None
        if _XML.match(text) or (file.name.lower().endswith(".wtg") and "<" in text[:200]):
            read = wasp.curves
        elif file.name.lower().endswith((".yaml", ".yml", ".json")) or _YAML.search(text):
            read = floris.curves
        elif _ROSCO.search(text):
            raise FileError(SURFACE)
        if read:
            return [(c.label, replace(c, notes=(*notes, *c.notes))) for c in read(text, file.name)]

    sheets = read_sheets(file, decimal=decimal, encoding=encoding)
    needed = {"wind_speed", "ct"}
    known = {key: len(needed & quantities_in(table)) for key, table in sheets.items()}
    most = max(known.values())
    found: list[tuple[str, Curve | FileError]] = []
    for key, table in sorted(sheets.items(), key=lambda item: -known[item[0]]):
        if known[key] < most == len(needed):
            break  # A cover sheet, beside others that hold curves.
        try:
            if isinstance(table, FileError):
                raise table
            found += [(curve.label, curve) for curve in tabular.curves(table, columns, units)]
        except FileError as error:
            found.append((key or "", error))
    return found


def _distinct(labels: list[str]) -> tuple[str, ...]:
    counts = Counter(labels)
    if len(counts) == len(labels) and all(labels):
        return tuple(labels)
    return tuple(f"{n}: {label}" if label else f"curve {n}" for n, label in enumerate(labels, 1))


def _default(found: list[tuple[str, Curve | FileError]]) -> int:
    densities = [getattr(curve, "density", None) for _, curve in found]
    return densities.index(STANDARD_DENSITY) if STANDARD_DENSITY in densities else 0
