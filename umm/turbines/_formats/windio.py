"""Curves from windIO's plant files."""

from typing import Any

from umm.tables._errors import FileError, quote
from umm.tables._yaml import Include, get, number
from umm.turbines._curve import Curve, Facts, table_of
from umm.turbines._formats._document import Document, lists_in, text_in


def curves(document: Document) -> list[Curve]:
    """Every turbine in the file, which may be a whole farm's."""
    return [curve for node in document.mappings or () if (curve := _curve(node, document.name))]


def _curve(node: dict[str, Any], file: str) -> Curve | None:
    block = get(node, "performance")
    thrust = _pair(block, "ct")
    if thrust is None:
        return None
    speed, ct = thrust
    columns = {"wind_speed": speed, "ct": ct}
    electrical = _pair(block, "power")
    power, power_table = electrical or _pair(block, "cp"), None
    if power is not None:
        columns["power"] = list(power)[1]
        power_table = table_of(file, power, ".")
    efficiency = number(block, "generator_efficiency") or 1.0
    rated_watts = number(block, "rated_power")
    name = text_in(node, "turbine_type", "name")
    return Curve(
        table_of(file, thrust, "."),
        label=name or "",
        name=name,
        facts=Facts(
            diameter=number(node, "rotor_diameter"),
            density=number(block, "air_density") or number(node, "air_density"),
            tilt_deg=number(node, "tilt", "tilt_angle", "shaft_tilt", "rotor_tilt"),
            rated_speed=number(block, "rated_wind_speed"),
            rated_power=rated_watts and rated_watts / 1000,
            cut_in=number(block, "cutin_wind_speed", "cut_in_wind_speed"),
            cut_out=number(block, "cutout_wind_speed", "cut_out_wind_speed"),
        ),
        columns=columns,
        units={"power": "C_P" if power and not electrical else "W"},
        power_table=power_table,
        efficiency=efficiency,
    )


def _pair(performance: Any, kind: str) -> dict[str, list[str]] | None:
    """A windIO curve: its speeds, then its values."""
    block = get(performance, f"{kind}_curve")
    if block is None:
        return None
    if isinstance(block, Include):
        raise FileError(f"The {kind} curve is in {quote(block.file, 120)}. Paste it into the file.")
    series = lists_in(block)
    keys = {key.strip().lower(): key for key in series}
    for key in (f"{kind}_wind_speeds", f"{kind}_values"):
        if key not in keys:
            raise FileError(f"The {kind} curve has no list of numbers named {quote(key)}.")
    return {keys[key]: series[keys[key]] for key in (f"{kind}_wind_speeds", f"{kind}_values")}
