"""Curves from FLORIS's turbine and farm files."""

from typing import Any

from umm.tables._yaml import get, number
from umm.turbines._curve import Curve, Facts, table_of
from umm.turbines._formats._document import Document, lists_in, text_in


def curves(document: Document) -> list[Curve]:
    """Every turbine in the file, which may be a whole farm's."""
    return [curve for node in document.mappings or () if (curve := _curve(node, document.name))]


def _curve(node: dict[str, Any], file: str) -> Curve | None:
    block = get(node, "power_thrust_table")
    series = lists_in(block)
    keys = {key.strip().lower(): key for key in series}
    ct = keys.get("thrust_coefficient") or keys.get("thrust")
    if ct is None:
        return None
    # Up to FLORIS 3, "thrust" was C_T and "power" was C_P.
    old = "thrust_coefficient" not in keys
    needed = {key: series[key] for key in (keys.get("wind_speed"), ct, keys.get("power")) if key}
    others = {key: values for key, values in series.items() if len(values) == len(series[ct])}
    notes = []
    if str(get(node, "multi_dimensional_cp_ct")).lower() == "true":
        notes.append("The file's own table is in use, not the multi-dimensional one that it names.")
    if (
        str(get(node, "correct_cp_ct_for_tilt", "floating_correct_cp_ct_for_tilt")).lower()
        == "true"
    ):
        notes.append("The file's floating tilt table is not applied.")
    tilt = number(block, "ref_tilt")
    name = text_in(node, "turbine_type", "name")
    return Curve(
        table_of(file, needed | others, "."),
        label=name or "",
        name=name,
        facts=Facts(
            diameter=number(node, "rotor_diameter"),
            density=number(block, "ref_air_density") or number(node, "ref_density_cp_ct"),
            tilt_deg=number(node, "ref_tilt_cp_ct", "tilt_angle") if tilt is None else tilt,
        ),
        columns={"ct": ct},
        units={"power": "C_P" if old else "kW"},
        efficiency=number(node, "generator_efficiency") or 1.0,
        notes=tuple(notes),
    )
