"""The vocabulary of plot data: a plot is a frame and layers of marks, derived from the state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dashboards._plotting.style import MUTED, Colour, Style
from dashboards._state.store import State

Values = Any  # numbers along a mark: an array or a sequence


@dataclass(frozen=True)
class Line:
    x: Values
    y: Values
    style: Style
    #: The thrust input at each vertex, if the browser may slide the marker along this line.
    track: Values = ()


@dataclass(frozen=True)
class Dots:
    x: Values
    y: Values
    style: Style


@dataclass(frozen=True)
class Area:
    #: Each polygon is its outline and then its holes, as (n, 2) arrays.
    polygons: Sequence[Sequence[Values]]
    style: Style


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    text: str
    colour: Colour = MUTED
    align: str = "center"
    baseline: str = "middle"
    angle: float = 0.0
    background: Colour | None = None


@dataclass(frozen=True)
class Field:
    """The values under a map, for hover and download: a row for each y, a column for each x."""

    x: Values
    y: Values
    z: Values


Mark = Line | Dots | Area | Text | Field


@dataclass(frozen=True, eq=False)
class Layer:
    """Marks of one kind that change together."""

    kind: type[Mark]
    marks: Callable[[State], Sequence[Mark]]
    #: Painted on a canvas of its own, so that moving it repaints nothing else.
    overlay: bool = False


@dataclass(frozen=True)
class Axis:
    name: str  #: the column in a CSV
    label: str
    start: float
    end: float


@dataclass(frozen=True)
class Scale:
    """A map's colour scale: one colour between each two levels."""

    name: str
    label: str
    levels: tuple[float, ...]
    colours: tuple[Colour, ...]


@dataclass(frozen=True)
class Frame:
    title: str
    x: Axis
    y: Axis
    note: str = ""
    scale: Scale | None = None
    hint: str = ""  #: what a click does; left out of pictures and reports


@dataclass(frozen=True, eq=False)
class Plot:
    name: str
    frame: Callable[[State], Frame]
    layers: tuple[Layer, ...]
    #: The action that a click sends, with its x and y.
    click: str = ""
    #: A square picture with no axes.
    sketch: bool = False
