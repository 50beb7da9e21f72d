"""Marks as the columns of a Bokeh data source, for a theme and a scale. Arrays are float32."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dashboards._plotting.marks import Area, Dots, Field, Line, Text, Values
from dashboards._plotting.style import Style
from dashboards._text import plain, true_minus

Columns = dict[str, Any]


def _wire(values: Values) -> Any:
    array = np.asarray(values, dtype=float)
    return np.where(np.abs(array) < 1e30, array, np.nan).astype(np.float32)


def _label(style: Style) -> str:
    return plain(style.label + style.remark) + style.user_text


def _lines(marks: Sequence[Line], dark: bool, scale: float) -> Columns:
    return {
        "xs": [_wire(mark.x) for mark in marks],
        "ys": [_wire(mark.y) for mark in marks],
        "track": [_wire(mark.track) if len(mark.track) else [] for mark in marks],
        "label": [_label(mark.style) for mark in marks],
        "line_color": [mark.style.colour[dark] for mark in marks],
        "line_alpha": [mark.style.alpha for mark in marks],
        "line_width": [scale * mark.style.width for mark in marks],
        "line_dash": [[round(scale * int(n)) for n in mark.style.dash.split()] for mark in marks],
    }


def _dots(marks: Sequence[Dots], dark: bool, scale: float) -> Columns:
    styles = [mark.style for mark in marks for _ in range(len(mark.x))]
    return {
        "x": _wire(np.concatenate([[], *(mark.x for mark in marks)])),
        "y": _wire(np.concatenate([[], *(mark.y for mark in marks)])),
        "label": [_label(style) for style in styles],
        "fill_color": [style.colour[dark] for style in styles],
        "line_color": [(style.outline or style.colour)[dark] for style in styles],
        "marker": [style.marker for style in styles],
        "size": [scale * style.size for style in styles],
        "handle": [mark.handle for mark in marks for _ in range(len(mark.x))],
    }


def _areas(marks: Sequence[Area], dark: bool, scale: float) -> Columns:
    marks = [mark for mark in marks if mark.polygons]

    def along(axis: int) -> list[Any]:
        return [[[_wire(ring[:, axis]) for ring in p] for p in mark.polygons] for mark in marks]

    return {
        "xs": along(0),
        "ys": along(1),
        "fill_color": [mark.style.colour[dark] for mark in marks],
        "fill_alpha": [mark.style.alpha for mark in marks],
    }


def _texts(marks: Sequence[Text], dark: bool, scale: float) -> Columns:
    return {
        "x": _wire([mark.x for mark in marks]),
        "y": _wire([mark.y for mark in marks]),
        "text": [true_minus(plain(mark.text)) for mark in marks],
        "text_color": [mark.colour[dark] for mark in marks],
        "text_align": [mark.align for mark in marks],
        "text_baseline": [mark.baseline for mark in marks],
        # Text grows less than lines do, so that it still fits between them.
        "size": [f"{scale**0.7 * mark.size:.1f}px" for mark in marks],
        "style": ["bold" if mark.bold else "normal" for mark in marks],
        "dx": [scale * mark.offset[0] for mark in marks],
        "dy": [-scale * mark.offset[1] for mark in marks],
        "angle": [mark.angle for mark in marks],
        "background": [mark.background[dark] if mark.background else "#00000000" for mark in marks],
    }


def _evenly_spaced(field: Field) -> Field:
    """An image has even cells, so measurements at uneven places go to their nearest ones."""
    if all(np.allclose(np.diff(at, 2), 0) for at in (field.x, field.y)):
        return field
    x, y = (np.linspace(at[0], at[-1], 200) for at in (field.x, field.y))
    column, row = (
        np.searchsorted((at[1:] + at[:-1]) / 2, even) for at, even in ((field.x, x), (field.y, y))
    )
    return Field(x, y, field.z[np.ix_(row, column)])


def _fields(marks: Sequence[Field], dark: bool, scale: float) -> Columns:
    marks = [_evenly_spaced(mark) for mark in marks]
    steps = [(mark.x[1] - mark.x[0], mark.y[1] - mark.y[0]) for mark in marks]
    pairs = list(zip(marks, steps, strict=True))
    return {
        "image": [_wire(mark.z) for mark in marks],
        "x": [float(mark.x[0] - dx / 2) for mark, (dx, _) in pairs],
        "y": [float(mark.y[0] - dy / 2) for mark, (_, dy) in pairs],
        "dw": [float(dx * len(mark.x)) for mark, (dx, _) in pairs],
        "dh": [float(dy * len(mark.y)) for mark, (_, dy) in pairs],
    }


COLUMNS: dict[type, Callable[[Any, bool, float], Columns]] = {
    Line: _lines,
    Dots: _dots,
    Area: _areas,
    Text: _texts,
    Field: _fields,
}
