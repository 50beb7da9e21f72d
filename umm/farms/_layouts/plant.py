"""A layout from a FLORIS input file, or from a windIO wind farm or wind energy system."""

import math
from typing import Any, NamedTuple

import numpy as np

from umm.farms._layouts.layout import Layout, check_count, choose, one_diameter, usual_spacing
from umm.farms._wake import Floats
from umm.tables import FileError, Include, quote

#: In metres: the turbines that a FLORIS file may give by name, from the library of FLORIS 4.7.
_FLORIS_DIAMETERS = {"nrel_5mw": 125.88, "iea_10mw": 198.0, "iea_15mw": 242.24, "iea_22mw": 284.0}


class _Found(NamedTuple):
    x: Floats
    y: Floats
    #: Each kind of turbine: a definition, a name, an `Include`, or None.
    turbines: list[Any]
    labels: Any = None
    wind_direction_deg: float | None = None


def _get(node: Any, *path: str) -> Any:
    """The value at the end of these keys, in any letter case, or None."""
    for key in path:
        items = node.items() if isinstance(node, dict) else ()
        node = next((value for name, value in items if name.strip().lower() == key), None)
    return None if node in ("", "~", "null") else node


def _numbers(value: Any, key: str) -> Floats:
    if isinstance(value, Include):
        raise FileError(f"{key} is in {quote(value.file)}, which is not opened. Paste it in.")
    if value is None:
        raise FileError(f"The file has no {key}.")
    numbers = []
    for place, item in enumerate(value if isinstance(value, list) else [value], 1):
        try:
            numbers.append(float(item.replace("−", "-")))
        except (AttributeError, ValueError):
            numbers.append(math.nan)
        if not math.isfinite(numbers[-1]):
            raise FileError(f"Value {place} of {key}, {quote(item)}, is not a finite number.")
    return np.array(numbers)


def is_plant(tree: Any) -> bool:
    return any(_get(tree, key) for key in ("farm", "layout_x", "layouts", "wind_farm"))


def _floris(tree: Any, layout: str | None, notes: list[str]) -> _Found:
    choose(["1"], layout, notes)
    # FLORIS 2 kept everything under "properties".
    farm = _get(tree, "farm", "properties") or _get(tree, "farm") or tree
    if isinstance(farm, Include):
        raise FileError(f"The farm is in {quote(farm.file)}: load that file.")
    turbines = _get(farm, "turbine_type") or _get(tree, "turbine", "properties")
    winds = _get(tree, "flow_field", "wind_directions") or _get(farm, "wind_direction") or []
    directions = set(_numbers(winds, "wind_directions").tolist())
    if len(directions) > 1:
        notes.append(f"The file's {len(directions):,} wind directions are not used.")
    return _Found(
        x=_numbers(_get(farm, "layout_x"), "layout_x"),
        y=_numbers(_get(farm, "layout_y"), "layout_y"),
        turbines=turbines if isinstance(turbines, list) else [turbines],
        wind_direction_deg=directions.pop() if len(directions) == 1 else None,
    )


def _windio(tree: Any, layout: str | None, notes: list[str]) -> _Found:
    farm = _get(tree, "wind_farm") or tree
    if isinstance(farm, Include):
        raise FileError(f"The farm is in {quote(farm.file)}: load that file.")
    layouts = _get(farm, "layouts")
    # windIO 1 names its layouts. windIO 2 has one, or a list.
    if isinstance(layouts, list):
        layouts = {str(number): item for number, item in enumerate(layouts, 1)}
    elif not isinstance(layouts, dict) or _get(layouts, "coordinates"):
        layouts = {"1": layouts}
    check_count(min(len(layouts), 1))
    chosen = list(layouts.values())[choose(list(layouts), layout, notes)]
    places = chosen if isinstance(chosen, Include) else _get(chosen, "coordinates")
    x, y = (
        _numbers(places if isinstance(places, Include) else _get(places, key), f"coordinates.{key}")
        for key in "xy"
    )
    if np.unique(_numbers(_get(places, "z") or [], "coordinates.z")).size > 1:
        notes.append("The turbines' heights differ, but all are taken to be level.")
    kinds, used = _get(farm, "turbine_types"), _get(chosen, "turbine_types")
    turbines = [_get(farm, "turbines")]
    if isinstance(kinds, dict):
        turbines = [kinds.get(str(k)) for k in (used if isinstance(used, list) else kinds)]
    return _Found(x, y, turbines, _get(chosen, "turbine_identifiers"))


def _diameter(turbine: Any, notes: list[str]) -> float | None:
    if isinstance(turbine, str):
        # The library's variants, such as iea_15MW_floating_multi_dim_cp_ct, have the same rotor.
        name = turbine.lower().removesuffix("_multi_dim_cp_ct").removesuffix("_floating")
        if size := _FLORIS_DIAMETERS.get(name):
            notes.append(f"{quote(turbine)} was taken as FLORIS's own, with a rotor of {size:g} m.")
        return size
    stated = _get(turbine, "rotor_diameter") or _get(turbine, "assembly", "rotor_diameter")
    return None if stated is None else float(_numbers([stated], "rotor_diameter")[0])


def read(tree: Any, name: str, diameter: float | None, layout: str | None) -> Layout:
    if not is_plant(tree):
        raise FileError(
            "The file has no layout: neither FLORIS's farm.layout_x nor windIO's layouts."
        )
    notes: list[str] = []
    is_windio = _get(tree, "layouts") or _get(tree, "wind_farm")
    x, y, turbines, labels, direction = (_windio if is_windio else _floris)(tree, layout, notes)
    if x.size != y.size:
        raise FileError(f"The layout has {x.size:,} values of x, but {y.size:,} of y.")
    check_count(x.size)
    sizes = [_diameter(turbine, notes if diameter is None else []) for turbine in turbines]
    if diameter is None and None in sizes:
        unknown = turbines[sizes.index(None)]
        where = "The file does not give the rotor's diameter"
        if isinstance(unknown, Include | str):
            source = unknown.file if isinstance(unknown, Include) else unknown
            where = f"The rotor's diameter is in {quote(source)}, which is not opened"
        raise FileError(f"{where}. Give it in metres.", option="diameter")
    size = one_diameter(diameter, [size for size in sizes if size is not None], notes)
    if size is None:
        raise FileError("The file has no turbine. Give the rotor's diameter.", option="diameter")
    if (spacing := usual_spacing(x, y)) < size / 100:
        raise FileError(
            f"The turbines are typically {spacing:g} apart, so the positions are not in metres. "
            "Project them to metres first."
        )
    if not (isinstance(labels, list) and len(labels) == x.size):
        notes += ["The turbines' identifiers do not match them in number."] * (labels is not None)
        labels = range(1, x.size + 1)
    if direction is not None:
        notes.append(f"The file's wind is from {direction:g}°.")
    with np.errstate(over="ignore"):
        x, y = x / size, y / size
    return Layout(
        name, x, y, tuple(map(str, labels)), {}, size, direction, (*dict.fromkeys(notes),)
    )
