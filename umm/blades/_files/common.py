"""What both formats do alike: numbers, short polars, and the notes on what was left out."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from umm.tables import FileError, quote

from .._polar import BLEND_DEG, Polar, covers_circle

#: The hub's share of the radius where no file gives it: that of the NREL 5 MW rotor, rounded.
USUAL_HUB = 0.025
USUAL_BLADES = 3


class Given(NamedTuple):
    """What the caller supplies in place of the file's own values."""

    blades: int | None
    hub_radius: float | None


def number(text: object, where: str) -> float:
    """A finite number, perhaps with Fortran's exponent or a true minus sign."""
    if isinstance(text, str) and "_" not in text:
        try:
            if math.isfinite(value := float(text.lower().replace("d", "e").replace("−", "-"))):
                return value
        except ValueError:
            pass
    raise FileError(f"{where} is {quote(text)}, which is not a number.")


def whole(text: object, where: str) -> int:
    if (value := number(text, where)) < 1 or value % 1:
        raise FileError(f"{where} is {quote(text)}, which is not a whole number above 0.")
    return int(value)


def listing(names: Iterable[str], most: int = 12) -> str:
    shown = list(dict.fromkeys(names))
    more = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(quote(name, 120) for name in shown[:most]) + more


class Polars:
    """Makes the polars of one rotor, and remembers those that stop short of ±180°."""

    def __init__(self) -> None:
        self._short: list[str] = []

    def make(self, name: str, alpha_deg: ArrayLike, cl: ArrayLike, cd: ArrayLike) -> Polar:
        polar, alpha = Polar.extended(name, alpha_deg, cl, cd), np.asarray(alpha_deg)
        if not covers_circle(alpha):
            self._short.append(f"{name} ({alpha[0]:.3g}° to {alpha[-1]:.3g}°)")
        return polar

    def notes(self) -> list[str]:
        note = (
            f"These polars stop short of ±180°, and pass into a flat plate's over the next "
            f"{BLEND_DEG:g}°: {listing(self._short, 4)}."
        )
        return [note] if self._short else []


def left_out(sizes: Mapping[str, float]) -> str:
    """The note on a flat rotor. Each key is a format for its size, and zeros go unsaid."""
    found = [what.format(abs(size)) for what, size in sizes.items() if abs(size) >= 0.005]
    named = f" This leaves out the file's {', '.join(found)}." if found else ""
    return f"The rotor is taken as flat and rigid, with no cone, prebend or shaft tilt.{named}"
