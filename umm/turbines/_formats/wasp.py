"""Curves from a WAsP .wtg file."""

import re
from typing import Any

from umm.tables._errors import MAX_COLUMNS, FileError
from umm.tables._numbers import stated
from umm.turbines._curve import Curve, Facts, table_of
from umm.turbines._formats._document import Document, attributes, children

_COLUMNS = {"wind_speed": "WindSpeed", "ct": "ThrustCoEfficient", "power": "PowerOutput"}


def curves(document: Document) -> list[Curve]:
    """One curve for each performance table."""
    return [
        _curve(table, attributes(turbine), document.name)
        for turbine in (() if document.xml is None else document.xml.iter())
        for table in children(turbine, "performancetable")
    ]


def _curve(element: Any, turbine: dict[str, str], file: str) -> Curve:
    points = [
        attributes(point)
        for parent in (element, *children(element, "datatable"))
        for point in children(parent, "datapoint")
    ]
    present = {key for point in points for key in point}
    if len(present) > MAX_COLUMNS:
        raise FileError(f"The file has more than {MAX_COLUMNS:,} columns, which is the limit.")
    series = {
        name: [point.get(name.lower(), "") for point in points]
        for name in _COLUMNS.values()
        if name.lower() in present or name == "WindSpeed"
    }
    facts = attributes(element)
    density, diameter = facts.get("airdensity"), turbine.get("rotordiameter")
    remarks = [" ".join((note.text or "").split())[:60] for note in children(element, "comments")]
    stops = [attributes(s).get("highspeedcutout") for s in children(element, "startstopstrategy")]
    name = turbine.get("description")
    return Curve(
        table_of(file, series, None),
        label=", ".join(filter(None, [density and f"{density} kg/m³", *remarks[:1]])),
        # The remark names the mode, and may repeat the density.
        family=re.sub(r"[01][.,]\d+", "", f"{name} {remarks[:1]}"),
        name=name,
        facts=Facts(
            diameter=stated(diameter, "RotorDiameter") if diameter else None,
            density=stated(density, "AirDensity") if density else None,
            cut_out=next((stated(stop, "HighSpeedCutOut") for stop in stops if stop), None),
        ),
        units={"power": "W"},
    )
