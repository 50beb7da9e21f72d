"""Each kind of layer, declared in HoloViews and rendered once for the whole process.

Rendering one HoloViews plot takes longer than building a visitor's whole page from its
glyphs, and it would hold up everyone else on the server. So figures get copies.
"""

from functools import cache
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.core.property.vectorization import Field as Column
from bokeh.core.property.vectorization import value
from bokeh.document import Document
from bokeh.io.doc import patch_curdoc
from bokeh.models import LinearColorMapper
from bokeh.models.glyph import Glyph
from holoviews.plotting.bokeh import BokehRenderer

from dashboards._plotting.marks import Area, Dots, Field, Line, Text
from dashboards._plotting.style import FONT

# Two differing samples of each style, so that HoloViews maps it to a column of its name.
_COLOURS = ("#000000", "#ffffff")
_SAMPLES: dict[type, tuple[Any, dict[str, tuple[Any, Any]]]] = {
    Area: (hv.Polygons, {"fill_color": _COLOURS, "fill_alpha": (0.5, 1.0)}),
    Line: (
        hv.Contours,
        {
            "line_alpha": (0.5, 1.0),
            "line_width": (1.0, 2.0),
            "line_dash": ("solid", "dashed"),
        },
    ),
    Dots: (
        hv.Points,
        {
            "fill_color": _COLOURS,
            "line_color": _COLOURS,
            "marker": ("circle", "square"),
            "size": (1.0, 2.0),
        },
    ),
    Text: (
        hv.Labels,
        {
            "text": ("a", "b"),
            "text_color": _COLOURS,
            "text_align": ("left", "right"),
            "text_baseline": ("top", "bottom"),
            "angle": (0.0, 1.0),
        },
    ),
}
_CONSTANT: dict[type, dict[str, Any]] = {
    Area: {"line_color": None, "hatch_color": None},
    # HoloViews would send a contour's colour through a palette of its own.
    Line: {"line_color": Column("line_color"), "line_join": "round"},
    Dots: {"line_width": 1.5},
    Text: {
        "text_font": value(FONT),
        "text_font_size": "11.5px",
        "background_fill_color": Column("background"),
        "padding": (2, 0),
        "border_radius": 3,
    },
    Field: {},
}


def _declare(kind: type) -> Any:
    if kind is Field:
        return hv.Image(np.eye(2)).opts(alpha=0, backend="bokeh")
    element, styles = _SAMPLES[kind]
    rows = [{name: pair[i] for name, pair in styles.items()} for i in (0, 1)]
    if kind in (Area, Line):
        data: Any = [{"x": [0, 1, 1], "y": [0, 0, 1], **row} for row in rows]
    else:
        data = [(0, 0, *row.values()) for row in rows]
    mapped = {name: hv.dim(name) for name in styles if name != "text"}
    return element(data, vdims=list(styles)).opts(**mapped, backend="bokeh")


@cache
def _rendered() -> dict[type, tuple[type[Glyph], dict[str, Any]]]:
    overlay = hv.Overlay([_declare(kind) for kind in _CONSTANT])
    # HoloViews ties a plot to the current document, which would be the first visitor's.
    with patch_curdoc(own := Document()):
        renderers = BokehRenderer.get_plot(overlay, doc=own).state.renderers
    return {
        kind: (type(r.glyph), r.glyph.properties_with_values(include_defaults=False) | constant)
        for (kind, constant), r in zip(_CONSTANT.items(), renderers, strict=True)
    }


def glyph(kind: type) -> Glyph:
    """A new glyph that draws the columns of `_drawing` for one kind of mark."""
    model, properties = _rendered()[kind]
    own: dict[str, Any] = {"tags": []}
    if kind is Field:
        own["color_mapper"] = LinearColorMapper(palette=["#00000000"])
    return model(**(properties | own))
