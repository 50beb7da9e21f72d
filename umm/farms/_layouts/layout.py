"""A farm as a file gives it, and the checks that every format shares."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from umm.farms._wake import Floats
from umm.tables import FileError, quote

#: The most turbines that a layout file may hold.
MAX_TURBINES = 1000


@dataclass(frozen=True, eq=False)
class Layout:
    """What `read_layout` found.

    Attributes:
        name: The file's name.
        x, y: The positions in diameters.
        labels: Each turbine's name in the file, or its number from 1.
        set_points: Those of `ct_prime` or `ct`, `yaw_deg`, `tilt_deg` and `beta` that it gives.
        diameter: In metres, if it is known.
        wind_direction_deg: The file's, if it gives exactly one.
        notes: What was assumed or left out.
    """

    name: str
    x: Floats
    y: Floats
    labels: tuple[str, ...]
    set_points: Mapping[str, Floats]
    diameter: float | None
    wind_direction_deg: float | None
    notes: tuple[str, ...]


def listing(names: Sequence[str]) -> str:
    more = f" and {len(names) - 12:,} more" * (len(names) > 12)
    return ", ".join(map(quote, names[:12])) + more


def check_count(count: int) -> None:
    if not count:
        raise FileError("The layout has no turbines.")
    if count > MAX_TURBINES:
        raise FileError(f"The layout has {count:,} turbines, and the limit is {MAX_TURBINES:,}.")


def choose(names: Sequence[str], wanted: str | None, notes: list[str]) -> int:
    """The index of a file's layout, by its name or else its number from 1; by default the first."""
    if wanted is None or wanted in names:
        index = 0 if wanted is None else names.index(wanted)
    elif wanted in (numbers := [str(n) for n in range(1, len(names) + 1)]):
        index = numbers.index(wanted)
    else:
        message = f"The file has no layout {quote(wanted)}. It holds {listing(names)}."
        raise FileError(message, curves=names, option="layout")
    if len(names) > 1:
        notes.append(f"Layout {quote(names[index])} is in use, of {listing(names)}.")
    return index


def one_diameter(given: float | None, found: Sequence[float], notes: list[str]) -> float | None:
    """The user's diameter, or else the one that all of the file's turbines share."""
    sizes = sorted(set(found))
    for size in sizes if given is None else [given]:
        if not 0 < size < math.inf:
            raise FileError(f"The rotor diameter must be above 0, not {size:g}.", option="diameter")
    spread = " to ".join(dict.fromkeys(f"{size:g}" for size in sizes[:1] + sizes[-1:]))
    if given is None and len(sizes) > 1:
        raise FileError(
            f"The rotors measure from {spread} m, but the model has one size for all. "
            "Give one diameter to use.",
            option="diameter",
        )
    if given is not None and sizes not in ([], [given]):
        notes.append(f"A diameter of {given:g} m is in use, in place of the file's {spread} m.")
    return sizes[0] if given is None and sizes else given


def usual_spacing(x: Floats, y: Floats) -> float:
    """The median distance to a turbine's nearest neighbour elsewhere; NaN if there is none."""
    with np.errstate(over="ignore"):
        apart = np.hypot(x - x[:, None], y - y[:, None])
    return float(np.median(np.where(apart > 0, apart, np.inf).min(-1))) if apart.any() else math.nan
