"""Curves from an Openwind .owtg file."""

from typing import Any

from umm.tables._errors import MAX_COLUMNS, FileError
from umm.tables._numbers import stated
from umm.turbines._curve import NO_CT, STANDARD_DENSITY, Curve, Facts, table_of
from umm.turbines._formats._document import Document, attributes, children, tag

_Column = tuple[list[str], list[str]]  # wind speeds and values


def curves(document: Document) -> list[Curve]:
    """One curve for each power table, which is for a range of turbulence, and each density."""
    root = document.xml
    if root is None:
        return []
    powers, thrusts = (
        [table for parent in root.iter() for table in children(parent, rf"{kind}_?table\d*")]
        for kind in ("power", "thrust")
    )
    if not thrusts:
        if powers:
            raise FileError(f"{NO_CT} It is an Openwind file without a Thrust_Table.")
        return []
    if sum(tag(element).startswith("rho") for element in root.iter()) > 2 * MAX_COLUMNS:
        raise FileError(f"The file has more than {MAX_COLUMNS:,} columns, which is the limit.")
    thrust_tables = [_columns(table) for table in thrusts]
    name = _text(root, "name")
    facts = Facts(
        diameter=_number(root, "RotorDiameter"),
        tilt_deg=_number(root, "TiltAngleDegrees"),
        cut_out=_number(root, "HighCutOut"),
    )
    found = []
    for index, table in enumerate(powers or thrusts):
        by_density = thrust_tables[index if len(thrusts) == len(powers or thrusts) else 0]
        turbulence = f"turbulence {_text(table, 'ti_min')} to {_text(table, 'ti_max')} %"
        family = turbulence if _text(table, "ti_max") else f"table {index + 1}"
        family = family if len(powers or thrusts) > 1 else ""
        for density, (speeds, power) in _columns(table).items():
            nearest = min(by_density, key=lambda other: abs(other - density))
            note = f"The file has no C_T at {density:g} kg/m³, so that at {nearest:g} is in use."
            thrust = dict(zip(("Velocity", "Thrust_Table"), by_density[nearest], strict=True))
            own = {"Velocity": speeds, "Power_Table": power}
            found.append(
                Curve(
                    table_of(document.name, thrust, None),
                    label=", ".join(filter(None, (family, f"{density:g} kg/m³"))),
                    family=family,
                    name=name,
                    facts=facts._replace(density=density),
                    columns={"ct": "Thrust_Table"} | ({"power": "Power_Table"} if powers else {}),
                    units={"power": "kW"},
                    power_table=table_of(document.name, own, None) if powers else None,
                    notes=(note,) if nearest != density else (),
                )
            )
    return found


def _columns(table: Any) -> dict[float, _Column]:
    """A table's column for each air density."""
    speeds = _series(table, "velocities", r"velocity\d+")
    densities = _series(table, "airdensities", r"rho\d+")
    columns = [c for values in children(table, "values") for c in children(values, "rho.*")]
    if not columns:
        raise FileError(f"The Openwind table {tag(table)} has no values.")
    if len(densities) != len(columns):  # Each column's tag repeats its density: <Rho1.225000>.
        densities = [tag(column)[3:] or str(STANDARD_DENSITY) for column in columns]
    return {
        stated(density, "air density"): (speeds, list(map(_value, children(column, r"v[\d_-]+"))))
        for density, column in zip(densities, columns, strict=True)
    }


def _series(table: Any, parent: str, name: str) -> list[str]:
    return [_value(child) for group in children(table, parent) for child in children(group, name)]


def _value(element: Any) -> str:
    return attributes(element).get("value") or str(element.text or "").strip()


def _text(element: Any, name: str) -> str | None:
    return next(map(_value, children(element, name.lower())), None)


def _number(element: Any, name: str) -> float | None:
    return stated(text, name) if (text := _text(element, name)) else None
