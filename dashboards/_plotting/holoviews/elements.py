"""Marks as HoloViews elements that hold their data in full precision."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import holoviews as hv
import numpy as np

from dashboards._plotting.drawing import Drawing, legend
from dashboards._plotting.marks import Area, Dots, Field, Frame, Line, Mark, Text, Values
from dashboards._plotting.style import Style
from dashboards._text import plain, true_minus

#: The group of lines and dots with no name, which keeps them out of ``overlay.Curve``.
_GUIDE = "Guide"


@dataclass(frozen=True)
class Part:
    element: Any
    kind: type[Mark]
    #: None if the element holds a style for each of its rows.
    style: Style | None = None
    in_legend: bool = False
    #: Whether it is a marker, which is drawn whole even on the edge of the axes.
    on_top: bool = False


def parts(drawing: Drawing) -> list[Part]:
    """The elements from back to front. Each takes long to render, so like marks share one."""
    frame, dark = drawing.frame, drawing.dark
    axes = [hv.Dimension(axis.name, label=plain(axis.label)) for axis in (frame.x, frame.y)]
    # HoloViews would search every polygon for its range, which takes longer than drawing it.
    bounded = [
        dimension.clone(range=(axis.start, axis.end))
        for dimension, axis in zip(axes, (frame.x, frame.y), strict=True)
    ]
    listed = legend([drawing], unlisted=True)
    found: list[Part] = []
    for drawn in sorted(drawing.layers, key=lambda drawn: drawn.layer.overlay):
        kind = drawn.layer.kind
        marks: Sequence[Any] = drawn.marks
        if kind is Field:
            found += [Part(_field(mark, axes, frame), kind) for mark in marks]
        elif kind is Text:
            found += [Part(_labels(marks, axes, dark), kind)] if marks else []
        else:
            made = _areas(marks, bounded, dark) if kind is Area else _series(kind, marks, axes)
            name = kind.__name__.lower()
            on_top = kind is Dots and drawn.layer.overlay
            found += [Part(e, kind, style, (name, style) in listed, on_top) for e, style in made]
    if not any(part.kind is Dots for part in found):
        # Points can tell an overlay where its legend goes, and curves cannot.
        found.append(Part(hv.Points([], axes, group=_GUIDE), Dots, Style()))
    return found


def proportions(drawing: Drawing) -> float:
    """The width of the area inside the axes over its height."""
    x, y = drawing.frame.x, drawing.frame.y
    equal = drawing.plot.equal or drawing.plot.sketch
    return float(abs((x.end - x.start) / (y.end - y.start))) if equal else 1.5


def is_wide(drawing: Drawing) -> bool:
    """Whether it needs the whole width of a page."""
    return proportions(drawing) > 1.6


def as_title(text: str) -> str:
    """HoloViews reads a title as a format string."""
    return text.replace("{", "{{").replace("}", "}}")


def _label(style: Style) -> str:
    return plain(style.label) + style.user_text


def _joined(pieces: Sequence[Values], gap: list[float]) -> Values:
    return np.concatenate([part for piece in pieces for part in (gap, piece)][1:], dtype=float)


def _series(kind: type, marks: Sequence[Line | Dots], axes: list[Any]) -> Iterator[Any]:
    alike: dict[Style, list[Line | Dots]] = {}
    for mark in marks:
        if len(mark.x):
            alike.setdefault(mark.style, []).append(mark)
    for style, group in alike.items():
        gap = [np.nan] if kind is Line else []
        data = (_joined([m.x for m in group], gap), _joined([m.y for m in group], gap))
        named = {"label": _label(style)} if _label(style) else {"group": _GUIDE}
        element = hv.Curve(data, *axes, **named) if kind is Line else hv.Points(data, axes, **named)
        yield element, style


def _areas(marks: Sequence[Area], axes: list[Any], dark: bool) -> Iterator[Any]:
    def shape(rings: Sequence[Values]) -> dict[str, Any]:
        outline, *holes = (np.asarray(ring, dtype=float) for ring in rings)
        columns = {axis.name: outline[:, i] for i, axis in enumerate(axes)}
        return columns | ({"holes": [holes]} if holes else {})

    shown = [mark for mark in marks if mark.polygons]
    for style, group in groupby(shown, lambda mark: mark.style if mark.style.label else None):
        if style:
            shapes = [shape(rings) for mark in group for rings in mark.polygons]
            yield hv.Polygons(shapes, axes, [], label=_label(style)), style
        else:
            shapes = [
                shape(rings) | {"colour": mark.style.colour[dark], "alpha": mark.style.alpha}
                for mark in group
                for rings in mark.polygons
            ]
            yield hv.Polygons(shapes, axes, ["colour", hv.Dimension("alpha", range=(0, 1))]), None


def _field(field: Field, axes: list[Any], frame: Frame) -> Any:
    name, label = (frame.scale.name, frame.scale.label) if frame.scale else ("value", frame.title)
    x, y, z = (np.array(values, dtype=float) for values in (field.x, field.y, field.z))
    even = all(np.allclose(np.diff(at), at[1] - at[0], rtol=1e-6, atol=0) for at in (x, y))
    value = hv.Dimension(name, label=plain(label))
    return (hv.Image if even else hv.QuadMesh)((x, y, z), axes, value, label="Map")


def _labels(marks: Sequence[Text], axes: list[Any], dark: bool) -> Any:
    columns = {
        "text": [true_minus(plain(mark.text)) for mark in marks],
        "markup": [mark.text for mark in marks],
        "colour": [mark.colour[dark] for mark in marks],
        "background": [m.background[dark] if m.background else "#00000000" for m in marks],
        "align": [mark.align for mark in marks],
        "baseline": [mark.baseline for mark in marks],
        "angle": [float(mark.angle) for mark in marks],
        "size": [float(mark.size) for mark in marks],
        "weight": ["bold" if mark.bold else "normal" for mark in marks],
        "right": [float(mark.offset[0]) for mark in marks],
        "up": [float(mark.offset[1]) for mark in marks],
    }
    places = ([float(mark.x) for mark in marks], [float(mark.y) for mark in marks])
    return hv.Labels((*places, *columns.values()), axes, list(columns))
