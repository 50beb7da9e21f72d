"""What one visitor has chosen. No widgets and no results live here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import param

import umm

INPUTS = ("ct_prime", "ct", "an")
MAX_SCENARIOS = 8
MAX_UNDO = 20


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


class State(param.Parameterized):
    """One visitor's choices. Values are immutable, so results can be cached by them.

    Each view adds its own parameters, through `declare`. Text from outside reaches them only
    through `settings.apply`, which keeps the point solvable.
    """

    input: Any = param.Selector(objects=list(INPUTS))
    thrust = param.Number(Point.thrust)
    yaw_deg = param.Number(Point.yaw_deg)
    tilt_deg = param.Number(Point.tilt_deg)
    beta = param.Number(Point.beta)
    scenarios: tuple[Scenario, ...] = param.Parameter(())  # type: ignore[assignment]

    # The rest is personal: no link, study or room carries it.
    standalone = param.Boolean(False, doc="Whether the dashboard is the whole page of a server.")
    live = param.Boolean(False, doc="Whether a page shows it, for which a view may refine later.")
    prefers_dark = param.Boolean(False)
    lessons: Any = param.Parameter(None, doc="The Catalogue on offer.")
    notices: tuple[Notice, ...] = param.Parameter(())  # type: ignore[assignment]
    undo: tuple[Undo, ...] = param.Parameter((), doc="The latest last.")  # type: ignore[assignment]
    seen: Any = param.Parameter(frozenset(), doc="The views that are past their first opening.")
    busy = param.String("", doc="What is being worked on in the background.")
    progress = param.Number(None, allow_None=True, doc="The share of that work that is done.")
    room = param.String("")
    role: Any = param.Selector(objects=["", "presenter", "follower", "away", "ended"])
    followers = param.Integer(0)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: Any) -> None: ...

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        #: This visitor's latest result of each `cached` function.
        self.memo: dict[object, Any] = {}

    @property
    def point(self) -> Point:
        return Point(self.input, self.thrust, self.yaw_deg, self.tilt_deg, self.beta)

    @property
    def dark(self) -> bool:
        return bool(self.prefers_dark if self.theme == "auto" else self.theme == "dark")

    @property
    def home(self) -> Point:
        """Where a reset goes: the default point, at the tilt of the loaded turbine's curve."""
        own = self.turbine.turbine.ref_tilt_deg if self.turbine else 0.0
        return Point(tilt_deg=own if self.ref_tilt_deg is None else self.ref_tilt_deg)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Watchers hear once of all that changes inside, and nothing of a change that fails."""
        before = self._values()
        with param.parameterized.batch_call_watchers(self):
            try:
                yield
            except Exception:
                self.take(before)
                raise

    def take(self, values: Mapping[str, Any]) -> None:
        """Set those of `values` that differ, as one change."""
        with param.parameterized.batch_call_watchers(self):
            for name, value in values.items():
                if (held := getattr(self, name)) is not value and held != value:
                    setattr(self, name, value)

    def move_to(self, point: Point) -> None:
        self.take(vars(point))

    def notify(self, text: str, *, problem: bool = True, undo: bool = False) -> None:
        self.notices = (*self.notices, Notice(text, problem, undo))

    def allow_undo(self, what: str, revert: Callable[[State], object]) -> None:
        self.undo = (*self.undo, Undo(what, revert))[-MAX_UNDO:]

    def allow_return(self, what: str, names: Iterable[str]) -> None:
        """Let an undo bring back the present values of `names`."""
        values = {name: getattr(self, name) for name in names}
        self.allow_undo(what, lambda state: state.take(values))

    def shared(self) -> dict[str, Any]:
        """Every value that a room carries."""
        return {name: getattr(self, name) for name in SHARED}

    def copy(self, **changes: Any) -> State:
        """The shared values as they are now, for a job to read while the visitor goes on."""
        return State(**self.shared() | {"lessons": self.lessons} | changes)

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in State.param if name != "name"}


POINT = tuple(vars(Point()))
#: The names of the values that a room carries, and of those that may hold a user's files.
SHARED = [*POINT, "scenarios"]
FILES = ["undo"]


def declare(name: str, default: Any, *, shared: bool = False, files: bool = False) -> None:
    """Add a parameter to the state. One that links or studies hold is a `settings.setting`."""
    if hasattr(State, name):
        raise TypeError(f"The state has a value named {name} already.")
    State.param.add_parameter(name, param.Parameter(default))
    if shared:
        SHARED.append(name)
    if files:
        FILES.append(name)


def default(name: str) -> Any:
    return State.param[name].default
