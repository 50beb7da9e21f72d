"""From a file or a Dataset to a `Field` for each case."""

import io
import math
import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from umm.fields._field import Array, Field, floats, known
from umm.fields._formats import Variables, from_dataset, open_file
from umm.fields._grid import arrange
from umm.fields._names import SETTINGS, identify, plain, shown
from umm.tables import FileError

MAX_BYTES = 2**31 + 2**20
"""The most that a field may take in memory: four arrays of 512³ in single precision."""

_MOST_CASES = 1000
#: How far the inflow may be from the wind speed before one of them must be wrong.
_INFLOW = 0.15
_METRES = {"m", "meter", "meters", "metre", "metres", "mm", "cm", "km"}
_KINEMATIC = {"m2s2", "m^2s^2", "m²s²", "m**2s**2"}


def read_fields(
    source: Any,
    name: str | None = None,
    *,
    variables: Mapping[str, str | None] | None = None,
    axes: str | None = None,
    centre: tuple[float, float, float] = (0.0, 0.0, 0.0),
    diameter: float | None = None,
    speed: float | None = None,
    density: float | None = None,
    yaw_deg: float | None = None,
    tilt_deg: float | None = None,
    ct_prime: float | None = None,
    ct: float | None = None,
    max_bytes: int = MAX_BYTES,
) -> tuple[Field, ...]:
    """Read a time-averaged flow, 3-D or an axisymmetric plane, or raise `umm.tables.FileError`.

    There is a `Field` for each case: one, unless the arrays have an axis beside the grid's.

    Args:
        source: The path or the bytes of a NetCDF, .npz or .mat file, or an xarray Dataset.
        name: What to call bytes or a Dataset.
        variables: For any of x, y, z, u, v, w, p and the settings below, its variable's name, or
            None to leave it out. Usual names are found.
        axes: The order of the arrays' axes, such as "zyx", with c for one of cases. It is needed
            only where their names, their lengths and continuity all leave it open.
        centre, diameter: The rotor's, in the file's unit of length.
        speed, density: The wind's, in the file's units. A kinematic pressure has a density of 1.
        yaw_deg, tilt_deg, ct_prime, ct: How the rotor was set. Like the three before, each is by
            default the file's own number, if it has one.
        max_bytes: The most that the arrays may take, which is checked before they are loaded.
    """
    if len(centre) != 3 or not np.isfinite(centre).all():
        raise FileError("The rotor's centre must be three finite numbers.", option="centre")
    stated = (ct_prime, ct, yaw_deg, tilt_deg, diameter, speed, density)
    given = {key: value for key, value in zip(SETTINGS, stated, strict=True) if value is not None}
    is_dataset = hasattr(source, "data_vars")
    if isinstance(source, str | os.PathLike):
        name = name or Path(source).name
    elif not (is_dataset or isinstance(source, bytes)):
        raise TypeError(f"Expected a path, bytes or a Dataset, not {type(source).__name__}.")
    name = name or "field"
    try:
        with ExitStack() as stack:
            found = from_dataset(source) if is_dataset else _open(source, stack)
            names = identify(found, {**dict.fromkeys(given), **(variables or {})})
            _check_size(found, names, max_bytes)
            # A Dataset's arrays are its owner's, and scaling works in place.
            arrays = {q: _own(found[each].load(), copy=is_dataset) for q, each in names.items()}
    except FileError:
        raise
    except Exception as error:  # Each library has its own ways to fail on a damaged file.
        cause = getattr(error, "strerror", None) or "it is damaged or cut short"
        raise FileError(f"{shown([name])} cannot be read: {cause}.") from error
    dims = {
        q: tuple(d for d, n in zip(found[each].dims, found[each].shape, strict=False) if n > 1)
        for q, each in names.items()
    }
    grid, flow = ({q: arrays[q] for q in group if q in arrays} for group in ("xyz", "uvwp"))
    offsets = dict(zip("xyz", centre, strict=True))
    grid = {
        q: values.astype(float) - offsets[q] if offsets[q] else values for q, values in grid.items()
    }
    grid, flow, notes = arrange(grid, flow, dims, axes)
    if taken := [f"{q} from {shown([n])}" for q, n in names.items() if n != q or q in SETTINGS]:
        notes.insert(0, f"Taking {', '.join(taken)}.")
    if "y" not in grid:
        # A vertical plane serves as the horizontal one.
        grid["y"], flow["v"] = grid.pop("z"), flow.pop("w")
    count = len(flow["u"])
    if count > _MOST_CASES:
        raise FileError(f"There are {count:,} cases, and the limit is {_MOST_CASES:,}.")
    if {"time", "t"} & {plain(dim) for dim in dims["u"]}:
        notes.append("Each time is read as a case. The method is meant for a time average.")
    units = {q: plain(found[each].units) for q, each in names.items()}
    settings = {q: _for_cases(q, arrays[q], units[q], count) for q in SETTINGS if q in arrays}
    stem = PurePath(name).stem
    return tuple(
        _case(
            stem if count == 1 else f"{stem} {case + 1}",
            grid,
            {q: values[case] for q, values in flow.items()},
            {q: values[case] for q, values in settings.items()} | given,
            units,
            notes,
        )
        for case in range(count)
    )


def _open(source: Any, stack: ExitStack) -> Variables:
    if isinstance(source, bytes):
        return open_file(io.BytesIO(source), stack)
    return open_file(stack.enter_context(Path(source).expanduser().open("rb")), stack)


def _check_size(found: Variables, names: dict[str, str], limit: int) -> None:
    size = sum(found[name].size * max(found[name].itemsize, 4) for name in names.values())
    if size > limit:
        raise FileError(
            f"The field would take {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f} MB. "
            "Cut it down to the rotor's surroundings: 3 diameters ahead, 2 behind and 1.5 aside."
        )


def _own(values: Array, *, copy: bool) -> Array:
    if values.dtype.kind == "c":
        raise FileError("The file holds complex numbers, not a flow in space.")
    array = floats(values).squeeze()
    shared = copy and np.may_share_memory(array, values)
    return array.copy() if shared or not array.flags.writeable else array


def _for_cases(quantity: str, values: Array, unit: str, count: int) -> list[float]:
    if values.size not in (1, count):
        raise FileError(
            f"{quantity} has {values.size:,} values for {count} case{'s' * (count > 1)}. "
            "Give its value, or leave its variable out.",
            option=quantity,
        )
    # Through its shortest decimal, a single-precision 1.33 stays 1.33.
    numbers = [float(str(value)) for value in np.broadcast_to(values.ravel(), count)]
    return list(map(math.degrees, numbers)) if unit.startswith("rad") else numbers


def _case(
    name: str,
    grid: dict[str, Array],
    flow: dict[str, Array],
    settings: dict[str, float],
    units: dict[str, str],
    notes: list[str],
) -> Field:
    """Scale one case in place, and mirror half a plane."""
    for key in ("diameter", "speed", "density"):
        if not 0 < settings.get(key, 1) < math.inf:
            raise FileError(f"The {key} must be positive, not {settings[key]:g}.", option=key)
    if "diameter" not in settings and units["x"] in _METRES:
        raise FileError(f"x is in {units['x']}. Give the rotor's diameter.", option="diameter")
    speed, inflow = settings.get("speed", 1.0), _at_inlet(flow["u"], np.median)
    if abs(inflow / speed - 1) > _INFLOW:
        found = f"At the grid's upstream end u is typically {inflow:.3g}"
        if inflow <= 0:
            raise FileError(f"{found}, but the wind must blow towards +x.")
        if "speed" not in settings:
            raise FileError(f"{found}, not 1. Give the wind speed.", option="speed")
        notes = [*notes, f"{found}, but the wind speed is {speed:g}."]
    if "p" in flow:
        kinematic = units["p"] in _KINEMATIC
        if "density" not in settings and not kinematic and (speed != 1 or units["p"] == "pa"):
            raise FileError(
                "Give the density, to scale the pressure: 1 if that is kinematic (p/ρ).",
                option="density",
            )
        if kinematic and settings.get("density", 1) != 1:
            notes = [*notes, "The pressure is kinematic, so the density is not used."]
        flow["p"] -= np.nan_to_num(_at_inlet(flow["p"], np.mean))
        with np.errstate(over="ignore"):
            flow["p"] /= speed**2 * (1 if kinematic else settings.get("density", 1))
    with np.errstate(over="ignore"):
        for key in flow.keys() - {"p"}:
            flow[key] /= speed
    grid = {key: line / settings.get("diameter", 1) for key, line in grid.items()}
    y = grid["y"]
    if "z" not in grid and -1e-9 < y[0] <= y[1] - y[0]:
        off_axis = slice(None, 0 if y[0] < 1e-9 else None, -1)
        grid["y"] = np.concatenate([-y[off_axis], y])
        for key, values in flow.items():
            flow[key] = np.hstack([values[:, off_axis] * (-1 if key == "v" else 1), values])
    rotor: dict[str, Any] = {key: settings[key] for key in SETTINGS[:4] if key in settings}
    rotor.update(grid | flow)
    try:
        return Field(name=name, **rotor, notes=tuple(notes))
    except ValueError as error:
        raise FileError(str(error)) from error


def _at_inlet(values: Array, average: Any) -> float:
    face = known(values[0]).astype(float)
    return float(average(face[~np.isnan(face)])) if np.isfinite(face).any() else math.nan
