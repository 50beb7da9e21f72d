"""What one visitor has chosen. No widgets and no results live here."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import param

import umm

INPUTS = ("ct_prime", "ct", "an")
VIEWS = {
    "overview": "Overview",
    "yaw": "Yaw",
    "wake": "Wake",
    "learn": "Learn",
    "scenarios": "What if",
    "turbine": "Turbine",
    "data": "Data",
}
TOPICS = {"lessons": "Lessons", "equations": "Equations", "limits": "Limits"}
MAPPED = ("cp", "ct", "an", "u4", "v4")
COMPARED = ("cp", "ct", "an", "u4", "v4", "w4", "x0", "dp", "ct_prime")
MAX_SCENARIOS = 8
MAX_UNDO = 20
#: The values that may hold a user's files.
FILES = ("turbine", "data", "turbine_upload", "data_upload", "undo")


@dataclass(frozen=True)
class Point:
    """An operating point: one thrust input with its value, the misalignment, and beta."""

    input: str = "ct_prime"
    thrust: float = 2.0
    yaw_deg: float = 0.0
    tilt_deg: float = 0.0
    beta: float = umm.DEFAULT_BETA

    def arguments(self) -> dict[str, Any]:
        """The point as keywords of `umm.solve`, which are also its keys in links and studies."""
        angles = {"yaw_deg": self.yaw_deg, "tilt_deg": self.tilt_deg}
        return {self.input: self.thrust, **angles, "beta": self.beta}

    def solve(self, model: str = "unified") -> umm.Solution:
        return _solve(self, model)


@lru_cache(maxsize=256)
def _solve(point: Point, model: str) -> umm.Solution:
    return umm.solve(**point.arguments(), model=model)


forget_all = _solve.cache_clear


@dataclass(frozen=True)
class Scenario:
    name: str
    point: Point


@dataclass(frozen=True)
class Notice:
    text: str
    problem: bool = True
    undo: bool = False


@dataclass(frozen=True, eq=False)
class Undo:
    what: str
    revert: Callable[[State], object]


class Refusal(ValueError):
    """A request that is not carried out. Its message is written for the user."""


def _one_of(choices: Iterable[str]) -> Any:
    """A parameter that starts at the first of its choices."""
    return param.Selector(objects=list(choices))


def _held(default: object, doc: str | None = None) -> Any:
    return param.Parameter(default, doc=doc)


class State(param.Parameterized):
    """One visitor's choices. Values are immutable, so results can be cached by them.

    Text from outside reaches it only through `_settings`, which keeps the point solvable.
    """

    input: str = _one_of(INPUTS)
    thrust = param.Number(Point.thrust)
    yaw_deg = param.Number(Point.yaw_deg)
    tilt_deg = param.Number(Point.tilt_deg)
    beta = param.Number(Point.beta)

    model: tuple[str, ...] = _held(("classical", "glauert"), doc="Comparison models.")
    view: str = _one_of(VIEWS)
    x_axis: str = _one_of(["an", "ct_prime"])
    mapped: str = _one_of(MAPPED)
    compared: str = _one_of(COMPARED)
    ct_max = param.Number(None, allow_None=True)

    units = param.Boolean(False, doc="Whether the readout adds physical units.")
    diameter = param.Number(126.0)
    speed = param.Number(10.0)
    density = param.Number(1.225)

    scenarios: tuple[Scenario, ...] = _held(())
    baseline = param.String("", doc="A scenario's name; empty means the first.")
    title = param.String("")
    notes = param.String("")

    topic: str = _one_of(TOPICS)
    lesson = param.String("")
    step = param.Integer(1)
    guess = param.Integer(0, doc="The choice made at this step, from 1; 0 before it.")

    turbine: Any = _held(None, doc="A LoadedTurbine; None means the idealised one.")
    mean_speed = param.Number(8.0)
    weibull_k = param.Number(2.0)
    data: Any = _held(None, doc="A LoadedData.")

    # The rest is personal: no study or room carries it.
    theme: str = _one_of(["auto", "light", "dark"])
    prefers_dark = param.Boolean(False)
    lessons: Any = _held(None, doc="The server's Catalogue.")
    notices: tuple[Notice, ...] = _held(())
    undo: tuple[Undo, ...] = _held((), doc="Undo steps, the latest last.")
    turbine_upload: Any = _held(None, doc="The Reading whose columns can be corrected.")
    data_upload: Any = _held(None)
    busy = param.String("", doc="What is being worked on in the background.")
    room = param.String("")
    role: str = _one_of(["", "presenter", "follower", "away", "ended"])
    followers = param.Integer(0)

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        #: This visitor's latest result of each `derived` function.
        self.memo: dict[object, Any] = {}

    @property
    def point(self) -> Point:
        return Point(self.input, self.thrust, self.yaw_deg, self.tilt_deg, self.beta)

    @property
    def dark(self) -> bool:
        return self.prefers_dark if self.theme == "auto" else self.theme == "dark"

    @property
    def home(self) -> Point:
        """Where a reset goes: the default point, at the tilt of the loaded turbine's curve."""
        return Point(tilt_deg=self.turbine.turbine.ref_tilt_deg if self.turbine else 0.0)

    def move_to(self, point: Point) -> None:
        self.param.update(vars(point))

    def notify(self, text: str, *, problem: bool = True, undo: bool = False) -> None:
        self.notices = (*self.notices, Notice(text, problem, undo))

    def allow_undo(self, what: str, revert: Callable[[State], object]) -> None:
        self.undo = (*self.undo, Undo(what, revert))[-MAX_UNDO:]

    def allow_return(self, what: str, names: tuple[str, ...]) -> None:
        """Let an undo bring back the present values of `names`."""
        values = {name: getattr(self, name) for name in names}
        self.allow_undo(what, lambda state: state.param.update(values))

    def shared(self) -> dict[str, Any]:
        """Every value that a study or a room carries."""
        return {name: getattr(self, name) for name in SHARED}


POINT = tuple(vars(Point()))
_NAMES = [name for name in State.param if name != "name"]
SHARED = tuple(_NAMES[: _NAMES.index("theme")])
DEFAULTS = State().shared()
