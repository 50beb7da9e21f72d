"""The farm that a visitor has laid out, and its text in a link."""

import itertools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from dashboards._state import values
from dashboards._state.store import Refusal, State
from dashboards._text import exact

MOST_TURBINES = 12
#: In diameters from the origin.
REACH = 200.0


class Turbine(NamedTuple):
    x: float
    y: float
    yaw_deg: float = 0.0
    #: None is the turbine's own maximum without yaw, whatever β and the tilt.
    ct_prime: float | None = None


Turbines = tuple[Turbine, ...]

READERS = {
    "x": values.number(-REACH, REACH),
    "y": values.number(-REACH, REACH),
    "yaw_deg": values.number(-80, 80),
    "ct_prime": values.number(0, 100),
}


def as_text(turbines: Turbines) -> str:
    """``x:y:yaw_deg:ct_prime`` for each, without the set points that end it at their defaults."""

    def numbers(turbine: Any) -> Any:
        return turbine[: 4 if turbine.ct_prime is not None else 3 if turbine.yaw_deg else 2]

    return ",".join(":".join(map(exact, numbers(turbine))) for turbine in turbines)


def read(raw: object) -> Turbines:
    """From that text, or from a list that holds such a list of numbers for each turbine."""
    rows: Any = raw.tolist() if hasattr(raw, "tolist") else raw
    if isinstance(rows, str):
        rows = [part.split(":") for part in rows.split(",")]
    if not isinstance(rows, list | tuple) or not 1 <= len(rows) <= MOST_TURBINES:
        raise Refusal(f"it must list from 1 to {MOST_TURBINES} turbines")
    turbines = tuple(_turbine(row, number) for number, row in enumerate(rows, 1))
    for (i, first), (j, second) in itertools.combinations(enumerate(turbines, 1), 2):
        if math.dist(first[:2], second[:2]) < 1 - 1e-10:
            raise Refusal(f"turbines {i} and {j} would overlap, less than a diameter apart")
    return turbines


def _turbine(row: object, number: int) -> Turbine:
    if not isinstance(row, list | tuple) or not 2 <= len(row) <= len(READERS):
        raise Refusal(f"write turbine {number} as x:y, x:y:yaw_deg or x:y:yaw_deg:ct_prime")
    read = {}
    for name, value in zip(READERS, row, strict=False):
        try:
            if value is not None or name != "ct_prime":
                read[name] = READERS[name](value)
        except Refusal as reason:
            raise Refusal(f"for the {name} of turbine {number}, {reason}") from None
    return Turbine(**read)


def check_selected(changes: Mapping[str, Any], state: State) -> None:
    if changes["selected_turbine"] > len(changes.get("farm", state.farm)):
        raise Refusal("the farm has no such turbine")


def selected(state: State) -> int:
    """The index of the turbine that the sliders drive. A farm may have shrunk under it."""
    return int(min(state.selected_turbine, len(state.farm))) - 1


class Site(NamedTuple):
    """All of a farm but its set points, as arguments of `umm.farms`."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    wind_direction_deg: float
    spreading: float
    tilt_deg: float
    beta: float


def site(state: State) -> Site:
    x, y, *_ = zip(*state.farm, strict=True)
    return Site(x, y, state.wind_direction_deg, state.spreading, state.tilt_deg, state.beta)
