"""The farm from above: its wakes in colour, and turbines to drag."""

import math
from typing import Any, NamedTuple

import contourpy
import numpy as np

from dashboards._plotting.marks import (
    Area,
    Axis,
    Dots,
    Field,
    Frame,
    Line,
    Mark,
    Scale,
    Text,
    Values,
)
from dashboards._plotting.style import INK, MUTED, OPERATING_POINT, PAPER, Style
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._views.farm import results
from dashboards._views.farm.layout import selected

SCALE = Scale(
    "speed",
    "u/u_∞",
    (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1.0),
    (
        ("#14356f", "#8fd6de"),
        ("#1a5296", "#68bdd4"),
        ("#2472b4", "#48a2c6"),
        ("#4394c8", "#3586b2"),
        ("#71b4d8", "#2b6b98"),
        ("#a3d0e6", "#24527a"),
        ("#cde6f2", "#1f3e5d"),
        ("#eaf4fa", "#1a2b40"),
        PAPER,
    ),
)
_ROTOR = Style("Rotor", INK, width=4, listed=False)
_ARROW = Style(colour=MUTED, width=1.8)
_TOWER = Style("Turbine", PAPER, size=9, outline=INK, listed=False)
_SELECTED = OPERATING_POINT.but(label="Selected turbine", size=12)
#: In diameters: the room that is left round the turbines, and behind them for their wakes.
_MARGIN, _BEHIND = 2.0, 5.0


class Box(NamedTuple):
    west: float
    east: float
    south: float
    north: float


def downwind(wind_direction_deg: float) -> complex:
    """The way that the wind blows, as x + iy."""
    return complex(np.exp(1j * math.radians(270 - wind_direction_deg)))


def _places(state: State) -> tuple[complex, ...]:
    return tuple(complex(turbine.x, turbine.y) for turbine in state.farm)


def hold(state: State, held: Box) -> None:
    """Keep these axes while the turbines stand where they do now, so that a drag is steady."""
    state.farm_axes = (_places(state), held)


def box(state: State) -> Box:
    places, held = state.farm_axes
    if places == _places(state):
        return Box(*held)
    # The wind does not come into it, so that the axes hold still as it turns.
    x, y = np.real(_places(state)), np.imag(_places(state))
    # A long farm needs more room at its sides, for the wind's arrow and for wakes that have grown.
    aside = max(_MARGIN, np.ptp(x) / 7, np.ptp(y) / 4)
    ends = x.min() - max(_MARGIN + 1, aside), x.max() + _BEHIND, y.min() - aside, y.max() + aside
    return Box(*map(float, ends))


def frame(state: State) -> Frame:
    west, east, south, north = box(state)
    return Frame(
        f"From above, wind from {state.wind_direction_deg:g}°",
        Axis("x", "x/D (east)", west, east, 1),
        Axis("y", "y/D (north)", south, north, 1),
        "At hub height. Within 3 D of a rotor the flow is a schematic.",
        SCALE,
        "Drag a turbine, or focus it and use the arrow keys.",
    )


def _nodes(centres: Values, before: float, after: float, step: float, ends: Values) -> Values:
    """Nodes a step apart about each centre, and ever further apart from there to the ends."""
    near = np.arange(-before / step, after / step)
    lattice = np.unique(np.round(centres[:, None] / step + near)) * step
    outward = np.cumsum(step * 1.25 ** np.arange(1, 40))
    nodes = np.r_[lattice[0] - outward[::-1], lattice, lattice[-1] + outward]
    first, last = np.searchsorted(nodes, list(ends)).tolist()
    return nodes[max(first - 1, 0) : last + 1]


@cached
def _speeds(state: State) -> tuple[Any, Field]:
    """The contours of the speed, on a grid that lies along the wind; and a plain grid of it."""
    west, east, south, north = box(state)
    turn = downwind(state.wind_direction_deg)
    towers = np.array(_places(state)) / turn
    # The page widens one axis to fill its card, so the wakes must go on well beyond the box.
    size = max(east - west, 3 * (north - south))
    step = float(np.clip(size / 280, 0.07, 0.2))
    along = _nodes(
        towers.real, 1.5, 3.5, 2 * step, (towers.real.min() - 2, towers.real.max() + 2 * size)
    )
    gaps = np.arange(along[0], towers.real.max(), max(8 * step, size / 60))
    along = np.union1d(along, np.round(gaps / (2 * step)) * 2 * step).round(9)
    across = _nodes(towers.imag, 1.8, 1.8, step, (towers.imag.min() - 8, towers.imag.max() + 8))
    grid = (np.unique(along) + 1j * across[:, None]) * turn
    x, y = np.linspace(west, east, 81), np.linspace(south, north, 33)
    points = np.r_[grid.ravel(), (x + 1j * y[:, None]).ravel()]
    speed = results.solution(state).speed(x=points.real, y=points.imag, near_wake=True)
    drawn, plain = speed[: grid.size].reshape(grid.shape), speed[grid.size :].reshape(y.size, -1)
    generator = contourpy.contour_generator(grid.real, grid.imag, drawn, fill_type="OuterOffset")
    return generator, Field(x, y, plain)


def fills(state: State) -> list[Mark]:
    """Each level lies on top of the faster ones, which takes half the vertices of bands."""
    marks: list[Mark] = []
    for level, colour in zip(SCALE.levels[-2:0:-1], SCALE.colours[-2::-1], strict=True):
        found = zip(*_speeds(state)[0].filled(-np.inf, level), strict=True)
        polygons = [np.split(points, offsets[1:-1]) for points, offsets in found]
        marks.append(Area(polygons, Style(colour=colour)))
    return marks


def field(state: State) -> list[Mark]:
    return [_speeds(state)[1]]


def _compass(state: State) -> tuple[complex, float]:
    """The middle of the wind's arrow, in the top left corner, and half its length."""
    west, east, south, north = box(state)
    half = max(east - west, 3 * (north - south)) / 44
    return complex(west + 1.2 * half, north - 1.2 * half), half


def _strokes(ends: Values, style: Style) -> Line:
    """One line from rows of points, as x + iy."""
    points = np.column_stack([ends, np.full(len(ends), complex(np.nan, np.nan))]).ravel()
    return Line(points.real, points.imag, style)


def lines(state: State) -> list[Mark]:
    turn = downwind(state.wind_direction_deg)
    yaws = np.radians([turbine.yaw_deg for turbine in state.farm])
    blades = 0.5j * turn * np.exp(1j * yaws)[:, None] * [1, -1]
    middle, half = _compass(state)
    arrow = middle + half * turn * np.array([[-1, 0, 1], [0.55 + 0.25j, 1, 0.55 - 0.25j]])
    return [_strokes(np.array(_places(state))[:, None] + blades, _ROTOR), _strokes(arrow, _ARROW)]


def labels(state: State) -> list[Mark]:
    middle, half = _compass(state)
    below = middle - half * (1 + 1j)
    marks: list[Mark] = [Text(below.real, below.imag, "Wind", align="left", baseline="top")]
    aside = 0.5j * downwind(state.wind_direction_deg)
    for number, place in enumerate(np.array(_places(state)) + aside, 1):
        offset = (24 * aside.real, 24 * aside.imag)
        x, y = place.real, place.imag  # which may be in another's wake, hence the background
        marks.append(
            Text(x, y, str(number), INK, background=PAPER, size=13, bold=True, offset=offset)
        )
    return marks


def handles(state: State) -> list[Mark]:
    return [
        Dots([each.x], [each.y], _SELECTED if i == selected(state) else _TOWER, f"turbine {i + 1}")
        for i, each in enumerate(state.farm)
    ]
