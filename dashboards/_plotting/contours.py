"""Filled, labelled contours of a field."""

from collections.abc import Sequence
from dataclasses import dataclass

import contourpy
import numpy as np

from dashboards._plotting.marks import Area, Field, Frame, Line, Mark, Scale, Text, Values
from dashboards._plotting.style import INK, Style, ramp

_LINE = Style(colour=INK, width=0.7, alpha=0.3)
#: A label keeps this share of the frame clear of other labels and of the edges.
_CLEARANCE = 0.055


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


def contours(field: Field, frame: Frame) -> Contours:
    """The first and last colours also cover what lies beyond the scale."""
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
    for level, colour in reversed(list(zip(inner, colours[1:], strict=True))):
        (points,) = generator.lines(level)[0]
        if points is None:
            continue
        lines.append(Line(points[:, 0], points[:, 1], _LINE))
        if (spot := _roomiest(points, labels, frame)) is not None:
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


def _roomiest(points: Values, placed: Sequence[Text], frame: Frame) -> Values:
    """The point of a line that lies farthest from the edges and the labels so far, if any fits."""
    origin = np.array([frame.x.start, frame.y.start])
    span = np.array([frame.x.end, frame.y.end]) - origin
    points = points[np.isfinite(points[:, 0])]
    unit = (points - origin) / span
    room = 1.5 * np.minimum(unit, 1 - unit).min(axis=1)
    for label in placed:
        offset = unit - ((label.x, label.y) - origin) / span
        room = np.minimum(room, np.hypot(offset[:, 0] / 2, offset[:, 1]))
    best = room.argmax()
    return points[best] if room[best] > _CLEARANCE else None
