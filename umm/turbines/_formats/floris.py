"""Curves from FLORIS and windIO files, and from plain lists under names that we know."""

from collections.abc import Iterator
from typing import Any

from umm.tables._errors import FileError, quote
from umm.tables._names import heading
from umm.tables._yaml import Include, get, is_null, load, number
from umm.turbines._curve import NO_CT, Curve, table_of


def curves(text: str, file: str) -> list[Curve]:
    """Every turbine in the file, which may be a whole farm's."""
    nodes = list(_nodes(load(text)))
    mappings = [node for node in nodes if isinstance(node, dict)]
    for read in (_floris, _windio, _plain):
        if found := [curve for node in mappings if (curve := read(node, file))]:
            return found
    elsewhere = [node.file for node in nodes if isinstance(node, Include)]
    for node in mappings:
        other = get(node, "power_thrust_data_file", "power_curve_file")
        if isinstance(other, str):
            elsewhere.insert(0, other)
    if elsewhere:
        raise FileError(f"{NO_CT} It refers to {quote(elsewhere[0], 120)}: load that file.")
    raise FileError(NO_CT)


def _nodes(tree: Any) -> Iterator[Any]:
    """Mappings, lists and includes in the file's order, each once however often it is aliased."""
    waiting, seen = [tree], set()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            if not isinstance(node, Include):
                children = node.values() if isinstance(node, dict) else node
                waiting += [child for child in reversed(children) if not isinstance(child, str)]


def _lists(node: Any) -> dict[str, list[str]]:
    """The mapping's lists of scalars."""
    found = {}
    for key, values in node.items() if isinstance(node, dict) else ():
        if isinstance(values, list) and all(isinstance(value, str) for value in values):
            found[key] = ["" if is_null(v) or v.lower() == ".nan" else v.strip() for v in values]
    return found


def _name(node: Any) -> str | None:
    name = get(node, "turbine_type", "name")
    return name if isinstance(name, str) else None


def _floris(node: dict[str, Any], file: str) -> Curve | None:
    block = get(node, "power_thrust_table")
    series = _lists(block)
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
    return Curve(
        table_of(file, needed | others, "."),
        label=_name(node) or "",
        name=_name(node),
        diameter=number(node, "rotor_diameter"),
        density=number(block, "ref_air_density") or number(node, "ref_density_cp_ct"),
        ref_tilt_deg=number(node, "ref_tilt_cp_ct") if tilt is None else tilt,
        columns={"ct": ct},
        units={"power": "kW"},
        cp_efficiency=(number(node, "generator_efficiency") or 1.0) if old else None,
        notes=tuple(notes),
    )


def _windio(node: dict[str, Any], file: str) -> Curve | None:
    block = get(node, "performance")
    thrust = _pair(block, "ct")
    if thrust is None:
        return None
    speed, ct = thrust
    columns = {"wind_speed": speed, "ct": ct}
    electrical = _pair(block, "power")
    power, power_table = electrical or _pair(block, "cp"), None
    if power is not None:
        own_speed, columns["power"] = power
        if power[own_speed] == thrust[speed]:
            table_of(file, power, ".")  # for its message, if the two lists differ in length
            thrust[columns["power"]] = power[columns["power"]]
        else:
            power_table = table_of(file, power, ".")
    efficiency = number(block, "generator_efficiency") or 1.0
    return Curve(
        table_of(file, thrust, "."),
        label=_name(node) or "",
        name=_name(node),
        diameter=number(node, "rotor_diameter"),
        density=number(block, "air_density") or number(node, "air_density"),
        rated_speed=number(block, "rated_wind_speed"),
        columns=columns,
        units={"power": "W"},
        power_table=power_table,
        cp_efficiency=efficiency if power and not electrical else None,
    )


def _pair(performance: Any, kind: str) -> dict[str, list[str]] | None:
    """A windIO curve: its speeds, then its values."""
    block = get(performance, f"{kind}_curve")
    if block is None:
        return None
    if isinstance(block, Include):
        raise FileError(f"The {kind} curve is in {quote(block.file, 120)}. Paste it into the file.")
    series = _lists(block)
    keys = {key.strip().lower(): key for key in series}
    for key in (f"{kind}_wind_speeds", f"{kind}_values"):
        if key not in keys:
            raise FileError(f"The {kind} curve has no list of numbers named {quote(key)}.")
    return {keys[key]: series[keys[key]] for key in (f"{kind}_wind_speeds", f"{kind}_values")}


def _plain(node: dict[str, Any], file: str) -> Curve | None:
    series = _lists(node)
    known = {key: values for key, values in series.items() if heading(key).quantity}
    if not any(heading(key).quantity == "ct" for key in known):
        return None
    return Curve(
        table_of(file, known, "."),
        label=_name(node) or "",
        name=_name(node),
        diameter=number(node, "rotor_diameter", "diameter"),
        density=number(node, "air_density", "density"),
    )
