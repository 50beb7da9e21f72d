"""The Bokeh back end. A plot's figure is made once, empty, and each page fills its own copy."""

import json
from functools import cache, lru_cache
from typing import Any

from bokeh import models
from bokeh.core.properties import field, value
from bokeh.document import Document
from bokeh.embed import json_item
from bokeh.models.renderers.glyph_renderer import GlyphRenderer
from markupsafe import Markup

from dashboards._plotting.columns import COLUMNS
from dashboards._plotting.drawing import Drawing
from dashboards._plotting.marks import Area, Axis, Dots, Field, Frame, Line, Plot, Text
from dashboards._plotting.style import FONT, GRID, INK, MUTED
from dashboards._text import symbols

#: How much larger text, lines and dots are on a projector, and in an enlarged plot.
PROJECTOR_SCALE, ENLARGED_SCALE = 1.6, 1.25
#: Bokeh restyles each renderer's empty element at every paint. Hidden, it costs no layout.
_UNBOXED: dict[str, str | None] = {"display": "none"}
_HOVERED: dict[type, tuple[str, str]] = {
    Line: ("$snap_x{0.000}", "$snap_y{0.0000}"),
    Dots: ("@x{0.000}", "@y{0.0000}"),
}


def _own(*names: str) -> dict[str, Any]:
    """Properties that are read from the columns of their own names."""
    return {name: field(name) for name in names}


def _glyph(kind: type) -> Any:
    if kind is Line:
        styles = _own("xs", "ys", "line_color", "line_alpha", "line_width", "line_dash")
        return models.MultiLine(**styles, line_join="round")
    if kind is Dots:
        styles = _own("x", "y", "fill_color", "line_color", "marker", "size")
        return models.Scatter(**styles, line_width=1.5)
    if kind is Area:
        return models.MultiPolygons(**_own("xs", "ys", "fill_color", "fill_alpha"), line_color=None)
    if kind is Text:
        box: dict[str, Any] = {"padding": (2, 0), "border_radius": 3}
        return models.Text(
            **_own("x", "y", "text", "text_color", "text_align", "text_baseline", "angle"),
            text_font=value(FONT),
            text_font_size=field("size"),
            text_font_style=field("style"),
            x_offset=field("dx"),
            y_offset=field("dy"),
            background_fill_color=field("background"),
            **box,
        )
    unseen = models.LinearColorMapper(palette=["#00000000"], nan_color="#00000000")
    return models.Image(**_own("image", "x", "y", "dw", "dh"), color_mapper=unseen, global_alpha=0)


def _hovered(plot: Plot) -> list[type]:
    kinds = {layer.kind for layer in plot.layers}
    # A map's contours would only repeat the value under the pointer.
    return [kind for kind in ((Dots, Field) if Field in kinds else (Line, Dots)) if kind in kinds]


def _figure(plot: Plot, **options: Any) -> Any:
    """Titles and axis labels are HTML around it, for real subscripts."""
    renderers: list[Any] = [
        GlyphRenderer(
            data_source=models.ColumnDataSource(COLUMNS[layer.kind]([], False, 1)),
            glyph=_glyph(layer.kind),
            level="overlay" if layer.overlay else "glyph",
            name=layer.kind.__name__.lower(),
            selection_glyph=None,
            nonselection_glyph=None,
            muted_glyph=None,
            styles=_UNBOXED,
        )
        for layer in plot.layers
    ]
    tools: list[Any] = [
        models.HoverTool(
            renderers=[r for r in renderers if r.name == kind.__name__.lower()],
            line_policy="nearest",
            limit=3,
        )
        for kind in _hovered(plot)
    ]
    axes = [] if plot.sketch else [_axis(name, plot.named_ticks == name) for name in "xy"]
    options.setdefault("sizing_mode", "stretch_both")
    return models.Plot(
        name=plot.name,
        title=None,
        x_range=models.Range1d(),
        y_range=models.Range1d(),
        renderers=renderers,
        below=axes[:1],
        left=axes[1:],
        center=[
            models.Grid(axis=axis, dimension=1 if i else 0, styles=_UNBOXED)
            for i, axis in enumerate(axes)
        ],
        toolbar=models.Toolbar(tools=tools if plot.sketch else [*tools, models.BoxZoomTool()]),
        toolbar_location=None,
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
        min_border=0,
        # The page finds the frame from the top and right borders, so nothing may widen those.
        min_border_top=0 if plot.sketch else 9,
        min_border_right=0 if plot.sketch else 13,
        min_border_left=0 if plot.sketch else 40,
        **options,
    )


def _axis(name: str, named: bool) -> Any:
    numbers = models.BasicTicker(desired_num_ticks=5 if name == "x" else 6, num_minor_ticks=0)
    ticker: Any = models.FixedTicker() if named else numbers
    return models.LinearAxis(
        ticker=ticker,
        major_label_text_font=FONT,
        major_tick_in=0,
        major_tick_out=4,
        styles=_UNBOXED,
    )


def item(figure: Any) -> dict[str, Any]:
    """A figure as `Bokeh.embed.embed_item` takes it."""
    document = Document()
    document.config.notifications = None
    document.add_root(figure)
    found: Any = json_item(figure)
    found["doc"].pop("defs", None)  # of Panel's own models, which a figure does not use
    return dict(found)


@cache
def blank(plot: Plot) -> str:
    """The empty figure as JSON, with what the page needs to know of its gestures."""
    described = {
        "item": item(_figure(plot)),
        "sketch": plot.sketch,
        "equal": plot.sketch or plot.equal,
        "clicks": plot.click is not None,
        "drags": plot.drag is not None,
        "nudge": plot.nudge,
    }
    return json.dumps(described)


@lru_cache(maxsize=256)
def look(plot: Plot, frame: Frame, dark: bool, scale: float) -> dict[str, Any]:
    """All of a figure that is not data: its ranges, hover texts and colours."""
    return {
        "ranges": [[float(axis.start), float(axis.end)] for axis in (frame.x, frame.y)],
        "ticks": [[(float(at), name) for at, name in axis.ticks] for axis in (frame.x, frame.y)],
        "tooltips": [str(_tooltip(frame, kind, plot.sketch)) for kind in _hovered(plot)],
        "axis": {
            "axis_line_color": MUTED[dark],
            "major_tick_line_color": MUTED[dark],
            "major_label_text_color": INK[dark],
            "major_label_text_font_size": f"{12 * scale**0.8:.0f}px",
        },
        "grid": {"grid_line_color": GRID[dark]},
    }


def still(drawing: Drawing, **options: Any) -> Any:
    """A figure that holds its data, for a file."""
    figure = _figure(drawing.plot, **options)
    for renderer, drawn in zip(figure.renderers, drawing.layers, strict=True):
        renderer.data_source.data = COLUMNS[drawn.layer.kind](drawn.marks, drawing.dark, 1)
    seen = look(drawing.plot, drawing.frame, drawing.dark, 1)
    for span, (start, end) in zip((figure.x_range, figure.y_range), seen["ranges"], strict=True):
        span.update(start=start, end=end)
    for tool, text in zip(figure.tools, seen["tooltips"], strict=False):
        tool.tooltips = text
    for grid, ticks in zip(figure.center, seen["ticks"], strict=False):
        if ticks:
            grid.axis.update(ticker=[at for at, _ in ticks], major_label_overrides=dict(ticks))
        grid.update(**seen["grid"])
        grid.axis.update(**seen["axis"])
    return figure


def _tooltip(frame: Frame, kind: type, sketch: bool) -> Markup:
    def row(axis: Axis, source: str) -> Markup:
        return Markup("<div>{}: <b>{}</b></div>").format(symbols(axis.label), source)

    if kind is Field:
        label = symbols(frame.scale.label if frame.scale else frame.title)
        head = Markup("<div>{}: <b>@image{{0.0000}}</b></div>").format(label)
        # Rounded to the map's grid, where the value was solved.
        x, y = (f"{0:.{axis.decimals}f}" for axis in (frame.x, frame.y))
        fields = (f"$x{{{x}}}", f"$y{{{y}}}")
    else:
        head, fields = Markup("<div><b>@label</b></div>"), _HOVERED[kind]
    rows = Markup() if sketch else row(frame.x, fields[0]) + row(frame.y, fields[1])
    return Markup('<div style="color: #1b2430; margin: 2px 0">{}{}</div>').format(head, rows)
