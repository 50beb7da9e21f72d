"""The elements' look under Bokeh, and a bare figure for a report."""

import threading
from collections.abc import Sequence
from functools import partial
from typing import Any

import holoviews as hv
from bokeh import models
from bokeh.core.properties import field, value
from bokeh.document import Document
from bokeh.models.annotations.labels import Title
from bokeh.models.annotations.legends import ColorBar
from bokeh.models.text import PlainText

# Importing a renderer registers it. It becomes the current one only if no other is loaded.
from holoviews.plotting.bokeh import BokehRenderer
from markupsafe import Markup

from dashboards._plotting.drawing import Drawing
from dashboards._plotting.holoviews.elements import Part, as_title, parts, proportions
from dashboards._plotting.marks import Area, Dots, Field, Frame, Line, Scale, Text
from dashboards._plotting.style import FONT, GRID, INK, MUTED, PAPER, Style
from dashboards._text import plain, symbols, true_minus

#: HoloViews keeps every object's options in one registry, which is not made for threads.
_RENDERING = threading.Lock()
_BARE_TEXT = 0.85  #: a report's cards are smaller than the page's
#: Widens one axis to fill the card, as the page does.
_EQUAL_SCALES = """
const figure = cb_obj
const size = [figure.inner_width, figure.inner_height]
const perPixel = Math.max(...wanted.map(([start, end], i) => (end - start) / size[i]))
if (Number.isFinite(perPixel)) [figure.x_range, figure.y_range].forEach((range, i) => {
  const [middle, half] = [(wanted[i][0] + wanted[i][1]) / 2, perPixel * size[i] / 2]
  range.setv({start: middle - half, end: middle + half})
})
"""


def dress(found: Sequence[Part], drawing: Drawing, *, bare: bool = False) -> None:
    """Give each element its options. A `bare` figure has only axes, and fills its container."""
    frame = drawing.frame
    shared: dict[str, Any] = {
        "xlim": (frame.x.start, frame.x.end),
        "ylim": (frame.y.start, frame.y.end),
        "show_grid": not drawing.plot.sketch,
        "show_frame": False,
        "bgcolor": PAPER[drawing.dark],
    }
    if drawing.plot.sketch:
        shared |= {"xaxis": None, "yaxis": None}
    if bare:
        shared |= {"title": "", "labelled": [], "toolbar": None, "responsive": True}
        shared |= {"default_tools": [], "active_tools": []}
    else:
        ratio = proportions(drawing)
        height = round(min(340 if ratio >= 1.5 else 420, 760 / ratio))
        shared |= {"frame_height": height, "frame_width": round(height * ratio)}
        shared |= {"title": as_title(plain(frame.title))}
    for part in found:
        hooks: list[Any] = [partial(_frame, drawing, bare)]
        hooks.append(partial(_hover, drawing, part.kind, part.style))
        own = _style(part, drawing) | {"show_legend": part.in_legend and not bare}
        if part.kind is Text:
            hooks.append(partial(_texts, _BARE_TEXT if bare else 1))
        elif part.kind is Dots:
            own |= {"legend_position": "right", "legend_offset": (14, 0)}
            hooks += [_on_top] if part.on_top else []
        part.element.opts(backend="bokeh", hooks=hooks, **shared, **own)


def figure(drawing: Drawing) -> Any:
    """A bare Bokeh figure, drawn as SVG so that print is sharp. Any thread may ask for one."""
    with _RENDERING:
        found = parts(drawing)
        dress(found, drawing, bare=True)
        # In any other mode, HoloViews would tie the plot to the current visitor's document.
        renderer = BokehRenderer.instance(mode="server", webgl=False)
        plot = renderer.get_plot(hv.Overlay([part.element for part in found]), doc=Document())
        made = plot.state
        plot.cleanup()
    made.update(output_backend="svg", sizing_mode="stretch_both", min_border=0)
    if not drawing.plot.sketch:
        made.update(min_border_top=9, min_border_right=13, min_border_left=40)
    if drawing.plot.sketch or drawing.plot.equal:
        wanted = [[float(a.start), float(a.end)] for a in (drawing.frame.x, drawing.frame.y)]
        widen = models.CustomJS(args={"wanted": wanted}, code=_EQUAL_SCALES)
        made.js_on_change("inner_width", widen)
        made.js_on_change("inner_height", widen)
    return made


def _style(part: Part, drawing: Drawing) -> dict[str, Any]:
    style, dark = part.style, drawing.dark
    if part.kind is Field:
        # The filled contours show it; it is there for hover and for its values.
        return {"alpha": 0, "colorbar": False}
    if style is None:
        fill = {"color": hv.dim("colour"), "fill_alpha": hv.dim("alpha"), "line_alpha": 0}
        return fill if part.kind is Area else {}
    colour = style.colour[dark]
    if part.kind is Area:
        return {"color": colour, "fill_alpha": style.alpha, "line_alpha": 0}
    if part.kind is Dots:
        outline = {"line_color": (style.outline or style.colour)[dark], "line_width": 1.5}
        return {"color": colour, "marker": style.marker, "size": style.size, **outline}
    stroke = {"line_width": style.width, "line_dash": style.dash or "solid", "line_join": "round"}
    return {"color": colour, "alpha": style.alpha, **stroke}


def _on_top(plot: Any, element: Any) -> None:
    plot.handles["glyph_renderer"].level = "overlay"


def _texts(scale: float, plot: Any, element: Any) -> None:
    """HoloViews has no option for an offset in pixels, so each row's whole style is set here."""
    column = element.dimension_values
    own = {
        "text_color": column("colour"),
        "background_fill_color": column("background"),
        "text_align": column("align"),
        "text_baseline": column("baseline"),
        "angle": column("angle"),
        "text_font_size": [f"{scale * size:.1f}px" for size in column("size")],
        "text_font_style": column("weight"),
        "x_offset": scale * column("right"),
        "y_offset": -scale * column("up"),
    }
    plot.handles["source"].data.update({name: list(values) for name, values in own.items()})
    box = {"padding": (2, 0), "border_radius": 3, "text_font": value(FONT)}
    plot.handles["glyph"].update(**{name: field(name) for name in own}, **box)


def _frame(drawing: Drawing, bare: bool, plot: Any, element: Any) -> None:
    """Style what the elements share: once, but for the legend, which a later one may bring."""
    figure, frame, dark = plot.state, drawing.frame, drawing.dark
    ink, muted, paper = INK[dark], MUTED[dark], PAPER[dark]
    for legend in figure.legend:
        legend.update(label_text_font=FONT, label_text_font_size="12px", label_text_color=ink)
        legend.update(glyph_width=30, border_line_color=None, background_fill_color=paper)
    if figure.name == drawing.plot.name:
        return
    figure.update(name=drawing.plot.name, border_fill_color=paper)
    for grid in figure.grid:
        grid.update(grid_line_color=None if drawing.plot.sketch else GRID[dark], level="underlay")
    for axis in figure.axis:
        axis.update(axis_line_color=muted, major_tick_line_color=muted, minor_tick_line_color=None)
        axis.update(major_tick_in=0, major_tick_out=4, **_font("major_label_", 12, ink))
        axis.update(**_font("axis_label_", 13, ink))
    for axes, own in ((figure.xaxis, frame.x), (figure.yaxis, frame.y)):
        for axis in axes if own.ticks else ():
            axis.ticker = [place for place, _ in own.ticks]
            axis.major_label_overrides = {at: PlainText(text=plain(t)) for at, t in own.ticks}
    if bare:
        return
    if figure.sizing_mode == "fixed" and figure.width is None:
        figure.sizing_mode = None  # the frame has the size, and Bokeh would warn of no width
    if figure.title:
        figure.title.update(**_font("", 15, ink) | {"text_font_style": "bold"})
    if frame.note:
        figure.add_layout(Title(text=plain(frame.note), **_font("", 11.5, muted)), "below")
    if frame.scale:
        figure.add_layout(_colour_bar(frame.scale, dark), "right")


def _font(prefix: str, size: float, colour: str) -> dict[str, Any]:
    own = {"font": FONT, "font_size": f"{size}px", "font_style": "normal", "color": colour}
    return {f"{prefix}text_{name}": setting for name, setting in own.items()}


def _colour_bar(scale: Scale, dark: bool) -> Any:
    """Each colour gets the same length, as on the page, however the levels are spaced."""
    palette = [colour[dark] for colour in scale.colours]
    ticks = range(0, len(scale.levels), 2)
    return ColorBar(
        color_mapper=models.LinearColorMapper(palette=palette, low=0, high=len(palette)),
        ticker=models.FixedTicker(ticks=list(ticks)),
        major_label_overrides={i: true_minus(f"{scale.levels[i]:g}") for i in ticks},
        title=plain(scale.label),
        width=12,
        background_fill_color=None,
        **_font("title_", 13, INK[dark]),
        **_font("major_label_", 11, INK[dark]),
    )


def _hover(drawing: Drawing, kind: type, style: Style | None, plot: Any, element: Any) -> None:
    figure, renderer = plot.state, plot.handles["glyph_renderer"]
    if style and style.label:
        # Bokeh escapes what it puts for $name, so a user's text never enters the template.
        renderer.name = plain(style.label + style.remark) + style.user_text
    on_map = any(drawn.layer.kind is Field for drawn in drawing.layers)
    if not (kind is Field or (renderer.name and (kind is Dots or (kind is Line and not on_map)))):
        return
    name = f"hover {kind.__name__.lower()}"
    tool: Any = next((tool for tool in figure.tools if tool.name == name), None)
    if tool is None:
        text = _tooltip(drawing.frame, element if kind is Field else None, drawing.plot.sketch)
        tool = models.HoverTool(name=name, tooltips=text, renderers=[], line_policy="nearest")
        tool.update(limit=3, visible=False)
        figure.add_tools(tool)
    if renderer not in tool.renderers:
        tool.renderers.append(renderer)


def _tooltip(frame: Frame, grid: Any, sketch: bool) -> str:
    row = Markup("<div>{}: <b>{}</b></div>")
    if grid is None:
        head, places = Markup("<div><b>$name</b></div>"), ["$snap_x{0.000}", "$snap_y{0.0000}"]
    else:
        column = "image" if isinstance(grid, hv.Image) else grid.vdims[0].name
        label = frame.scale.label if frame.scale else frame.title
        head = row.format(symbols(label), f"@{{{column}}}{{0.0000}}")
        places = [f"$x{{{0:.{frame.x.decimals}f}}}", f"$y{{{0:.{frame.y.decimals}f}}}"]
    axes = [] if sketch else zip((frame.x, frame.y), places, strict=True)
    rows = Markup().join(row.format(symbols(axis.label), place) for axis, place in axes)
    return str(
        Markup('<div style="color: {}; margin: 2px 0">{}{}</div>').format(INK[0], head, rows)
    )
