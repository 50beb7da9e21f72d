"""Curves from a WAsP .wtg file."""

import re
from typing import Any

from umm.tables._errors import MAX_COLUMNS, MAX_ROWS, FileError, too_many_rows
from umm.tables._numbers import stated
from umm.turbines._curve import Curve, table_of

_COLUMNS = {"wind_speed": "WindSpeed", "ct": "ThrustCoEfficient", "power": "PowerOutput"}


def curves(text: str, file: str) -> list[Curve]:
    """One curve for each performance table."""
    from defusedxml import DefusedXmlException, ElementTree

    if len(re.findall(r"<(?:\w+:)?DataPoint\b", text, re.IGNORECASE)) > MAX_ROWS:
        raise too_many_rows()
    try:
        root = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException as error:
        raise FileError("The XML declares entities, which are not allowed.") from error
    except ElementTree.ParseError as error:
        raise FileError(f"The XML is not valid: {error}.") from error
    found = [
        _curve(table, _attributes(turbine), file)
        for turbine in root.iter()
        for table in _children(turbine, "performancetable")
    ]
    if not found:
        raise FileError("The XML is no WAsP turbine file: it has no PerformanceTable.")
    return found


def _children(element: Any, tag: str) -> list[Any]:
    return [child for child in element if child.tag.rpartition("}")[2].lower() == tag]


def _attributes(element: Any) -> dict[str, str]:
    return {key.lower(): value.strip() for key, value in element.items() if value.strip()}


def _curve(element: Any, turbine: dict[str, str], file: str) -> Curve:
    points = [
        _attributes(point)
        for parent in (element, *_children(element, "datatable"))
        for point in _children(parent, "datapoint")
    ]
    present = {key for point in points for key in point}
    if len(present) > MAX_COLUMNS:
        raise FileError(f"The file has more than {MAX_COLUMNS:,} columns, which is the limit.")
    series = {
        name: [point.get(name.lower(), "") for point in points]
        for name in _COLUMNS.values()
        if name.lower() in present or name == "WindSpeed"
    }
    facts = _attributes(element)
    density, diameter = facts.get("airdensity"), turbine.get("rotordiameter")
    remarks = [" ".join((note.text or "").split())[:60] for note in _children(element, "comments")]
    return Curve(
        table_of(file, series, None),
        label=", ".join(filter(None, [density and f"{density} kg/m³", *remarks[:1]])),
        name=turbine.get("description"),
        diameter=stated(diameter, "RotorDiameter") if diameter else None,
        density=stated(density, "AirDensity") if density else None,
        units={"power": "W"},
    )
