"""A rotor's blades, and their saved form."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from umm.tables import FileError

from ._polar import Array, Polar, axis, column

MAX_BLADES = 10_000
MAX_POLARS = 300
_FORMAT, _VERSION = "umm-rotor", 1


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Rotor:
    """A flat, rigid rotor. Lengths are in metres from the axis, and only their ratios matter.

    Everything is read linearly along the span, and keeps its end value past the last station.
    Rotors of equal content are equal, and hash alike.

    Attributes:
        name: For titles.
        blades: The number of blades.
        radius, hub_radius: Of the blade's tip and root.
        r, chord, twist_deg: Stations along the blade. Twist, like pitch, is positive to feather.
        polars: Each aerofoil's `Polar`.
        polar_r, polar_index: Where an aerofoil sits, and its place in `polars`.
        file: The name of the file that it came from, if any.
        notes: What was assumed and left out.
    """

    name: str
    blades: int
    radius: float
    hub_radius: float
    r: Array
    chord: Array
    twist_deg: Array
    polars: tuple[Polar, ...]
    polar_r: Array
    polar_index: tuple[int, ...]
    file: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        r, polar_r = (
            axis(self.r, "The stations' radius"),
            axis(self.polar_r, "The aerofoils' place"),
        )
        index = column(self.polar_index, "The list of aerofoils", like=polar_r)
        tidy = {
            "blades": count_blades(self.blades),
            "radius": float(self.radius),
            "hub_radius": float(self.hub_radius),
            "r": r,
            "chord": column(self.chord, "The chord", like=r),
            "twist_deg": column(self.twist_deg, "The twist", like=r),
            "polars": tuple(self.polars),
            "polar_r": polar_r,
            "polar_index": tuple(map(int, index)),
            "notes": tuple(self.notes),
        }
        vars(self).update(tidy)
        if not (0 <= self.hub_radius <= 0.99 * self.radius and 1e-6 < self.radius < 1e6):
            raise ValueError(
                f"A hub radius of {self.hub_radius:g} m and a tip radius of {self.radius:g} m "
                "leave no room for a blade."
            )
        if self.chord.min() < 0 or not 0 < self.chord.max() <= 100 * self.radius:
            raise ValueError("The chord must be positive, and in the same unit as the radius.")
        if abs(self.twist_deg).max() > 180:
            raise ValueError("The twist must lie between −180° and 180°.")
        if len(self.polars) > MAX_POLARS:
            raise ValueError(f"The rotor has more than {MAX_POLARS} polars, which is the limit.")
        if not np.isin(index, range(len(self.polars))).all():
            raise ValueError(f"An aerofoil is not among the rotor's {len(self.polars)} polars.")

    def to_dict(self) -> dict[str, Any]:
        """Everything, as strict JSON with a format and a version."""
        return {"format": _FORMAT, "version": _VERSION, **_plain(self)}

    @classmethod
    def from_dict(cls, data: object) -> "Rotor":
        """The rotor that `to_dict` saved. Anything else raises `FileError`."""
        if not isinstance(data, Mapping) or data.get("format") != _FORMAT:
            raise FileError(f"The saved rotor cannot be read: its format is not {_FORMAT}.")
        version = data.get("version")
        if type(version) is int and version > _VERSION:
            raise FileError("A newer version saved the rotor. Update umm-dashboard to open it.")
        try:
            _require(data, _SHAPE, "rotor")
            if version != _VERSION:
                raise ValueError(f"Its version is not {_VERSION}.")
            own = {item.name: data[item.name] for item in fields(cls)}
            own["polars"] = [Polar(**polar) for polar in data["polars"]]
            return cls(**own)
        except (ValueError, OverflowError) as error:
            raise FileError(f"The saved rotor cannot be read. {error}") from error

    @cached_property
    def _digest(self) -> bytes:
        return hashlib.sha256(json.dumps(self.to_dict()).encode()).digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rotor) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def __repr__(self) -> str:
        return f"<Rotor {self.name!r}: {self.blades} blades, radius {self.radius:g} m>"


def count_blades(blades: Any) -> int:
    if isinstance(blades, bool) or not isinstance(blades, Integral):
        raise TypeError(f"blades must be a whole number, not {blades!r}.")
    if not 1 <= int(blades) <= MAX_BLADES:
        raise ValueError(f"The number of blades must be between 1 and {MAX_BLADES:,}.")
    return int(blades)


def _plain(value: Any) -> Any:
    if isinstance(value, Rotor | Polar):
        return {item.name: _plain(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, np.ndarray):
        return value.tolist()
    return list(map(_plain, value)) if isinstance(value, tuple) else value


_SHAPE = {
    **dict.fromkeys(("format", "name", "file"), str),
    **dict.fromkeys(("version", "blades"), int),
    **dict.fromkeys(("radius", "hub_radius"), float),
    **{key: [float] for key in ("r", "chord", "twist_deg", "polar_r")},
    "polars": [{"name": str, "alpha_deg": [float], "cl": [float], "cd": [float]}],
    "polar_index": [int],
    "notes": [str],
}


def _require(value: Any, shape: Any, key: str) -> None:
    """Check that a JSON value has a shape: a type, a list of one shape, or a dict of shapes."""
    if isinstance(shape, dict) and isinstance(value, Mapping):
        for odd in sorted(map(str, shape.keys() ^ value.keys())):
            raise ValueError(f"{odd[:60]!r} is {'missing' if odd in shape else 'unknown'}.")
        for name, part in shape.items():
            _require(value[name], part, name)
    elif isinstance(shape, list) and isinstance(value, list):
        for item in value:
            _require(item, shape[0], key)
    elif type(value) is not shape and (type(value), shape) != (int, float):
        raise ValueError(f"{key!r} holds the wrong kind of value.")
    elif shape is str:
        value.encode()  # refuses a lone surrogate, which no output could hold
