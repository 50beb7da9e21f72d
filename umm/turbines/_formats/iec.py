"""Curves from IEC 61400-16 power curve documents."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from umm.tables._errors import MAX_COLUMNS, FileError, quote
from umm.tables._numbers import stated
from umm.tables._yaml import get, number
from umm.turbines._curve import NO_CT, Curve, Facts, table_of
from umm.turbines._formats._document import Document, scalars, text_in

_SPEED, _DENSITY = "wind-speed", "air-density"


def curves(document: Document) -> list[Curve]:
    """One curve for each operating mode and each combination of its other parameters."""
    mappings = document.mappings or []
    block = next((m for m in mappings if isinstance(get(m, "operating_modes"), list)), None)
    if block is None:
        return []
    turbine = next((t for m in mappings if isinstance(t := get(m, "turbine"), dict)), {})
    default = text_in(block, "default_operating_mode_label")
    found: list[Curve] = []
    for mode in get(block, "operating_modes"):
        for curve in _curves(mode, turbine, default, document.name):
            found.append(curve)
            if len(found) > MAX_COLUMNS:
                raise FileError(f"The file holds more than {MAX_COLUMNS:,} curves, the limit.")
    if not found:
        raise FileError(f"{NO_CT} It is an IEC 61400-16 document without an operating mode.")
    return found


def _curves(mode: Any, turbine: dict[str, Any], default: str | None, file: str) -> Iterator[Curve]:
    title = text_in(mode, "name", "label") or "mode"
    axes, fixed = _parameters(mode, title)
    if _SPEED not in axes:
        raise FileError(f"Mode {quote(title)} has no wind speed among its parameters.")
    overrides = get(mode, "overrides")
    turbine = turbine | (overrides if isinstance(overrides, dict) else {})
    others = [label for label in axes if label != _SPEED]
    cuts = get(mode, "cuts")
    # The longest averaging period is the one that a power curve goes by.
    stops = [
        (number(cut, "period") or 0, number(cut, "wind_speed") or math.inf)
        for cut in (cuts if isinstance(cuts, list) else ())
        if (text_in(cut, "cut_type") or "").replace("_", "-") == "high-cut-out"
    ]
    for places in product(*(range(len(axes[label])) for label in others)):
        at = dict(zip(others, places, strict=True))
        series = {_SPEED: axes[_SPEED]}
        for key in ("thrust_coefficient", "power"):
            if (array := get(mode, key)) is not None:
                series[key] = _along_speed(array, axes, at, f"{title}: {key}")
        settings = {label: axes[label][place] for label, place in at.items()}
        density = settings.pop(_DENSITY, fixed.get(_DENSITY))
        family = ", ".join([title, *(f"{label} {value}" for label, value in settings.items())])
        yield Curve(
            table_of(file, series, "."),
            label=f"{family}, {density} kg/m³" if density else family,
            family=family,
            aliases=tuple(filter(None, [text_in(mode, "label")])),
            preferred=text_in(mode, "label") == default,
            name=text_in(turbine, "model_name"),
            facts=Facts(
                diameter=number(turbine, "rotor_diameter"),
                density=stated(density, _DENSITY) if density else None,
                tilt_deg=number(turbine, "rotor_tilt"),
                cut_out=max(stops)[1] if stops else None,
            ),
            units={"power": "W"},
        )


def _parameters(mode: Any, title: str) -> tuple[dict[str, list[str]], dict[str, str]]:
    """The values along each axis of the mode's arrays, in the axes' order; and its constants."""
    parameters = get(mode, "parameters")
    axes, fixed = [], {}
    for index, item in enumerate(parameters if isinstance(parameters, list) else ()):
        label = (text_in(item, "label") or f"parameter {index + 1}").lower().replace("_", "-")
        values, axis = get(item, "values"), number(item, "axis", "dimension")
        if not isinstance(values, list):
            fixed[label] = _value(get(item, "value") or item, label)
        elif not values:
            raise FileError(f"Mode {quote(title)} has no values of {quote(label)}.")
        else:
            axes.append(
                (index if axis is None else axis, label, [_value(v, label) for v in values])
            )
    return {label: values for _, label, values in sorted(axes)}, fixed


def _value(value: Any, label: str) -> str:
    """A number, or a bin: the middle of one of speed or density, and the range of any other."""
    if isinstance(value, str):
        return value.strip()
    low, high = number(value, "min"), number(value, "max")
    if low is None or high is None:
        return ""
    return f"{(low + high) / 2:g}" if label in (_SPEED, _DENSITY) else f"{low:g} to {high:g}"


def _along_speed(
    array: Any, axes: dict[str, list[str]], at: dict[str, int], what: str
) -> list[str]:
    shape = " × ".join(str(len(values)) for values in axes.values())
    misfit = FileError(f"{quote(what)} is not the array of {shape} that its parameters describe.")
    nodes = [array]
    for label, values in axes.items():
        if not all(isinstance(node, list) and len(node) == len(values) for node in nodes):
            raise misfit
        nodes = nodes[0] if label == _SPEED else [node[at[label]] for node in nodes]
    cells = scalars(nodes)
    if cells is None:
        raise misfit
    return cells
