"""A figure that is built once; after that only its changed data sources are written."""

from typing import Any

from bokeh.models import (
    BasicTicker,
    BoxZoomTool,
    ColumnDataSource,
    CustomJS,
    Grid,
    HoverTool,
    LinearAxis,
    Range1d,
    Toolbar,
)
from bokeh.models import Plot as BokehPlot
from bokeh.models.renderers.glyph_renderer import GlyphRenderer
from markupsafe import Markup

from dashboards._page.wire import Packed
from dashboards._plotting.drawing import Drawing
from dashboards._plotting.glyphs import glyph
from dashboards._plotting.marks import Axis, Dots, Field, Frame, Line
from dashboards._plotting.style import FONT, GRID, INK, MUTED
from dashboards._text import symbols

_HOVERED = {Line: ("$snap_x{0.000}", "$snap_y{0.0000}"), Dots: ("@x{0.000}", "@y{0.0000}")}


class Figure:
    """The Bokeh models of one plot. Titles and axis labels are HTML around it, for subscripts."""

    def __init__(self, drawing: Drawing, **options: Any) -> None:
        plot = drawing.plot
        self._renderers: list[Any] = [
            GlyphRenderer(
                data_source=ColumnDataSource(drawn.columns),
                glyph=glyph(layer.kind),
                level="overlay" if layer.overlay else "glyph",
                name=layer.kind.__name__.lower(),
                selection_glyph=None,
                nonselection_glyph=None,
                muted_glyph=None,
            )
            for layer, drawn in zip(plot.layers, drawing.layers, strict=True)
        ]
        self._hovers = {
            kind: HoverTool(renderers=renderers, line_policy="nearest", limit=3)
            for kind in (Line, Dots, Field)
            if (renderers := self._hoverable(drawing, kind))
        }
        zoom = [] if plot.sketch else [BoxZoomTool()]
        self._ranges = (Range1d(), Range1d())
        self._axes: list[Any] = [] if plot.sketch else [_axis(), _axis()]
        self._grids: list[Any] = [
            Grid(axis=axis, dimension=1 if i else 0) for i, axis in enumerate(self._axes)
        ]
        options.setdefault("sizing_mode", "stretch_both")
        self.model = BokehPlot(
            name=plot.name,
            title=None,
            x_range=self._ranges[0],
            y_range=self._ranges[1],
            renderers=self._renderers,
            below=self._axes[:1],
            left=self._axes[1:],
            center=self._grids,
            toolbar=Toolbar(tools=[*self._hovers.values(), *zoom]),
            toolbar_location=None,
            background_fill_color=None,
            border_fill_color=None,
            outline_line_color=None,
            min_border=0 if plot.sketch else 7,
            min_border_right=0 if plot.sketch else 11,
            min_border_left=0 if plot.sketch else 40,
            **options,
        )
        self._set_frame(drawing.frame, None, plot.sketch)
        self._set_theme(drawing.dark)
        self._shown = drawing

    def send_clicks(self, action: str) -> None:
        code = "umm.send({action, x: cb_obj.x, y: cb_obj.y})"
        self.model.js_on_event("tap", CustomJS(args={"action": action}, code=code))

    def show(self, drawing: Drawing) -> dict[str, Packed]:
        """Bring the frame up to date, and return the data sources to write, by id."""
        shown, self._shown = self._shown, drawing
        if _axes(drawing.frame) != _axes(shown.frame):
            self._set_frame(drawing.frame, shown.frame, drawing.plot.sketch)
        if drawing.dark != shown.dark:
            self._set_theme(drawing.dark)
        layers = zip(self._renderers, drawing.layers, shown.layers, strict=True)
        return {
            renderer.data_source.id: new.packed
            for renderer, new, old in layers
            if new is not old and (new.marks or old.marks)
        }

    def _hoverable(self, drawing: Drawing, kind: type) -> list[Any]:
        layers = drawing.plot.layers
        if kind is Line and any(layer.kind is Field for layer in layers):
            return []  # a map's contours would only repeat the value under the pointer
        return [r for r, layer in zip(self._renderers, layers, strict=True) if layer.kind is kind]

    def _set_frame(self, frame: Frame, old: Frame | None, sketch: bool) -> None:
        # A range is touched only when its axis changes, so that a user's zoom survives.
        was = (old.x, old.y) if old else (None, None)
        for span, axis, before in zip(self._ranges, (frame.x, frame.y), was, strict=True):
            if axis != before:
                span.update(
                    start=axis.start, end=axis.end, reset_start=axis.start, reset_end=axis.end
                )
        for kind, tool in self._hovers.items():
            tool.tooltips = str(_tooltip(frame, kind, sketch))

    def _set_theme(self, dark: bool) -> None:
        for axis in self._axes:
            axis.update(
                axis_line_color=MUTED[dark],
                major_tick_line_color=MUTED[dark],
                major_label_text_color=INK[dark],
            )
        for grid in self._grids:
            grid.grid_line_color = GRID[dark]


def _axes(frame: Frame) -> tuple[object, ...]:
    return frame.x, frame.y, frame.scale


def _axis() -> LinearAxis:
    return LinearAxis(
        ticker=BasicTicker(desired_num_ticks=6, num_minor_ticks=0),
        major_label_text_font=FONT,
        major_label_text_font_size="12px",
        major_tick_in=0,
        major_tick_out=4,
    )


def _tooltip(frame: Frame, kind: type, sketch: bool) -> Markup:
    def row(axis: Axis, field: str) -> Markup:
        return Markup("<div>{}: <b>{}</b></div>").format(symbols(axis.label), field)

    if frame.scale and kind is Field:
        # Rounded to the map's grid, where the value was solved.
        head = Markup("<div>{}: <b>@image{{0.0000}}</b></div>").format(symbols(frame.scale.label))
        fields = ("$x{0}", "$y{0.0}")
    else:
        head, fields = Markup("<div><b>@label</b></div>"), _HOVERED[kind]
    rows = Markup() if sketch else row(frame.x, fields[0]) + row(frame.y, fields[1])
    return Markup('<div style="color: #1b2430; margin: 2px 0">{}{}</div>').format(head, rows)
