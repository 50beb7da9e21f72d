"""Filled, labelled contours of a field."""

from collections.abc import Sequence
from dataclasses import dataclass

import contourpy
import numpy as np

from dashboards._plotting.labels import SMALLEST, Room
from dashboards._plotting.marks import Area, Field, Frame, Line, Mark, Scale, Text, Values
from dashboards._plotting.style import INK, Style, ramp

_LINE = Style(colour=INK, width=0.7, alpha=0.3)
#: Half the width and height of a label, in pixels.
_HALF = np.array([16.0, 8.0])
#: At most about this many places along a contour are tried for its label.
_TRIES = 40


@dataclass(frozen=True)
class Contours:
    fills: list[Mark]
    lines: list[Mark]
    labels: list[Mark]


def scale(name: str, label: str, start: float, end: float, step: float) -> Scale:
    """Even levels; a scale that is symmetric about zero diverges from it."""
    levels = np.linspace(start, end, round((end - start) / step) + 1).round(9) + 0.0
    positions = np.linspace(0, 1, len(levels) - 1).tolist()
    return Scale(name, label, tuple(levels), tuple(ramp(positions, diverging=start == -end)))


def above(field: Field, level: float, style: Style) -> Area:
    return Area(_polygons(_generator(field), level, np.inf), style)


def contours(field: Field, frame: Frame, avoid: Sequence[Mark] = ()) -> Contours:
    """The end colours also cover what lies beyond the scale. Labels keep off the lines `avoid`."""
    assert frame.scale is not None
    generator = _generator(field)
    inner, colours = frame.scale.levels[1:-1], frame.scale.colours
    edges = (-np.inf, *inner, np.inf)
    fills: list[Mark] = [
        Area(_polygons(generator, low, high), Style(colour=colour))
        for low, high, colour in zip(edges[:-1], edges[1:], colours, strict=True)
    ]
    lines: list[Mark] = []
    labels: list[Text] = []
    room = Room(frame.x, frame.y, avoid)
    for level, colour in reversed(list(zip(inner, colours[1:], strict=True))):
        (points,) = generator.lines(level)[0]
        if points is None:
            continue
        lines.append(Line(points[:, 0], points[:, 1], _LINE))
        if (spot := _roomiest(points, labels, room)) is not None:
            labels.append(Text(spot[0], spot[1], f"{level:g}", INK, background=colour))
    return Contours(fills, lines, list(labels))


def _generator(field: Field) -> contourpy.ContourGenerator:
    # Every other yaw of a model's map draws the same picture from far fewer vertices.
    step = 2 if len(field.x) > 100 and len(field.x) % 2 else 1
    return contourpy.contour_generator(
        field.x[::step],
        field.y,
        field.z[:, ::step],
        line_type="ChunkCombinedNan",
        fill_type="OuterOffset",
    )


def _polygons(generator: contourpy.ContourGenerator, low: float, high: float) -> list[list[Values]]:
    filled: Values = generator.filled(low, high)
    return [np.split(points, offsets[1:-1]) for points, offsets in zip(*filled, strict=True)]


def _roomiest(points: Values, placed: Sequence[Text], room: Room) -> Values:
    """The point of a line farthest from the edges, the lines and the labels so far, if any fits."""
    points = points[np.isfinite(points[:, 0])]
    points = points[:: 1 + len(points) // _TRIES]
    x, y = room.pixels(points[:, :1], points[:, 1:])
    others = room.pixels(np.array([t.x for t in placed]), np.array([t.y for t in placed]))

    def distance(to_x: Values, to_y: Values) -> Values:
        """To the nearest, in half labels."""
        apart = np.maximum(abs(x - to_x) / _HALF[0], abs(y - to_y) / _HALF[1])
        return np.fmin.reduce(apart, axis=1, initial=np.inf)

    place = np.hstack([x, y])
    edges = (np.minimum(place, SMALLEST - place) / _HALF).min(axis=1)
    space = np.minimum(edges, np.minimum(distance(room.x, room.y) / 1.2, distance(*others) / 2))
    best = space.argmax()
    return points[best] if space[best] > 1 else None
