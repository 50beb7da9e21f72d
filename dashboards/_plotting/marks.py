"""The vocabulary of plot data: a plot is a frame and layers of marks, derived from the state."""

from collections.abc import Callable, Mapping, Sequence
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
    #: What each dot is called, if it can be dragged. Only an overlay's dots can.
    handle: str = ""


@dataclass(frozen=True)
class Area:
    #: Each polygon is its outline and then its holes, as (n, 2) arrays.
    polygons: Sequence[Sequence[Values]]
    style: Style


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    text: str  #: both back ends set its subscripts and minus signs
    colour: Colour = MUTED
    align: str = "center"
    baseline: str = "middle"
    angle: float = 0.0
    background: Colour | None = None
    size: float = 11.5  #: in pixels
    bold: bool = False
    offset: tuple[float, float] = (0, 0)  #: pixels to the right and up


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
    #: The last overlay's last dot is the marker: it slides on tracks, and is flagged off the axes.
    overlay: bool = False


@dataclass(frozen=True)
class Axis:
    name: str  #: the column in a CSV
    label: str
    start: float
    end: float
    decimals: int = 2  #: of the place under the pointer on a map
    ticks: tuple[tuple[float, str], ...] = ()  #: places and their names, in place of numbers


@dataclass(frozen=True)
class Scale:
    """A map's colour scale: one colour between each two levels."""

    name: str
    label: str
    levels: tuple[float, ...]
    colours: tuple[Colour, ...]


@dataclass(frozen=True)
class Switch:
    """A button on a plot's card that changes a setting."""

    label: str
    key: str
    value: str


@dataclass(frozen=True)
class Frame:
    title: str
    x: Axis
    y: Axis
    note: str = ""
    scale: Scale | None = None
    hint: str = ""  #: what a click does; left out of pictures and reports
    switch: Switch | None = None


@dataclass(frozen=True, eq=False)
class Plot:
    name: str
    frame: Callable[[State], Frame]
    layers: tuple[Layer, ...]
    #: Called with the state, x and y of a click inside the axes.
    click: Callable[[State, float, float], object] | None = None
    #: Called with the state, x, y and number of a dragged handle, kept inside the axes. Without
    #: it, the handle runs along the plot's `Line.track`.
    drag: Callable[[State, float, float, int], object] | None = None
    #: How far an arrow key moves a handle, in x and y; by default a fiftieth of the axes.
    nudge: tuple[float, float] | None = None
    #: A picture with no axes. It has `equal` scales.
    sketch: bool = False
    #: One scale for x and y. The page widens one axis to fill the card.
    equal: bool = False
    #: "x" or "y", if that axis has `Axis.ticks`.
    named_ticks: str = ""
    #: What the state lacks for this plot to be drawn, if anything, as in "loaded data".
    needs: Callable[[State], str] | None = None
    #: Numbers and 1-D arrays for the plot's script in ``assets/js/views``, such as an animation.
    motion: Callable[[State], Mapping[str, Any]] | None = None
