"""The elements' look under Matplotlib: a figure for a paper."""

import math
import re
import textwrap
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import holoviews as hv
import holoviews.plotting.mpl  # registers the renderer, and leaves the current one as it is
import matplotlib as mpl
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PatchCollection
from matplotlib.colors import BoundaryNorm, ListedColormap, to_rgba
from matplotlib.legend_handler import HandlerPolyCollection
from matplotlib.transforms import Bbox, TransformedBbox, offset_copy

from dashboards._plotting.drawing import Drawing
from dashboards._plotting.holoviews.elements import Part, as_title, is_wide, proportions
from dashboards._plotting.marks import Area, Dots, Field, Scale, Text
from dashboards._plotting.style import GRID, INK, MUTED, PAPER
from dashboards._text import SCRIPT, true_minus

_POINT = 0.75  #: of a pixel on the page
_LINE = 84  #: how many characters fit under the axes
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "d",
    "triangle": "^",
    "inverted_triangle": "v",
    "plus": "P",
}
_BASELINES = {"middle": "center", "alphabetic": "baseline"}


def dress(found: Sequence[Part], drawing: Drawing) -> None:
    frame, dark, sketch = drawing.frame, drawing.dark, drawing.plot.sketch
    ratio = proportions(drawing)
    names = {
        part.element.label: _typeset(style.label + style.remark) + _literal(style.user_text)
        for part in found
        if part.in_legend and (style := part.style)
    }
    shared: dict[str, Any] = {
        "title": as_title(_typeset(frame.title)),
        "xlabel": _typeset(frame.x.label),
        "ylabel": _typeset(frame.y.label),
        "xlim": (frame.x.start, frame.x.end),
        "ylim": (frame.y.start, frame.y.end),
        "bgcolor": PAPER[dark],
        "fontsize": {"title": 11, "labels": 10, "ticks": 9, "legend": 9},
        "fig_size": 250 if is_wide(drawing) else 170,  # per cent of four inches
        "show_grid": not sketch,
        "gridstyle": {"grid_color": GRID[dark], "grid_linewidth": _POINT},
    }
    shared |= {"data_aspect": 1} if sketch or drawing.plot.equal else {"aspect": ratio}
    for option, axis in (("xticks", frame.x), ("yticks", frame.y)):
        if axis.ticks:
            shared[option] = [(place, _typeset(label)) for place, label in axis.ticks]
    if sketch:
        shared |= {"xaxis": None, "yaxis": None}
    widths = sorted(8 + len(name) for name in names)
    legend = {
        "loc": "upper center",
        "bbox_to_anchor": (0.5, 0),
        "borderaxespad": 0.6 if sketch else 4.2,  # in lines of text: clear of the axis's label
        "ncols": max(n for n in (1, 2, 3) if n == 1 or sum(widths[-n:]) <= _LINE),
        "frameon": False,
        "handlelength": 2.8,
        "labelcolor": INK[dark],
        "handler_map": {PatchCollection: HandlerPolyCollection()},
    }
    for part in found:
        hooks: list[Any] = [partial(_frame, drawing, names)]
        if part.style is None and part.kind is not Field:
            hooks.append(_texts if part.kind is Text else _fills)
        elif part.on_top:
            hooks.append(_whole_on_the_edge)
        own = _style(part, dark) | {"show_legend": part.in_legend}
        if part.kind is Dots:
            own["legend_opts"] = legend
        part.element.opts(backend="matplotlib", hooks=hooks, **shared, **own)


def save(overlay: Any, path: Path) -> None:
    # Journals refuse Type 3 fonts, which are Matplotlib's default.
    with mpl.rc_context({"pdf.fonttype": 42}):
        hv.render(overlay, backend="matplotlib").savefig(path, dpi=300, bbox_inches="tight")


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _typeset(text: str) -> str:
    def script(match: re.Match[str]) -> str:
        return rf"${match[1]}{'_' if match[2] else '^'}\mathrm{{{match[2] or match[3]}}}$"

    return SCRIPT.sub(script, _literal(true_minus(text))).replace("}$′", r"}^\prime$")


def _style(part: Part, dark: bool) -> dict[str, Any]:
    style = part.style
    if part.kind is Field:
        return {"visible": False, "colorbar": False}  # the filled contours show it
    if style is None:
        return {"color": hv.dim("colour"), "linewidth": 0} if part.kind is Area else {}
    colour = style.colour[dark]
    if part.kind is Area:
        return {"color": colour, "facecolor": colour, "alpha": style.alpha, "linewidth": 0}
    if part.kind is Dots:
        return {
            "color": colour,
            "edgecolors": (style.outline or style.colour)[dark],
            "linewidth": 1.5 * _POINT,
            "marker": _MARKERS[style.marker],
            "s": (_POINT * style.size) ** 2,
        }
    # Matplotlib measures dashes in widths of the line.
    dashes = tuple(float(pixels) / style.width for pixels in style.dash.split())
    stroke = {"linewidth": _POINT * style.width, "linestyle": (0, dashes) if dashes else "solid"}
    return {"color": colour, "alpha": style.alpha, **stroke}


def _whole_on_the_edge(plot: Any, element: Any) -> None:
    wider = Bbox.unit().expanded(1.04, 1.06)
    plot.handles["artist"].set_clip_box(TransformedBbox(wider, plot.handles["axis"].transAxes))
    plot.handles["artist"].set_zorder(max(3, plot.zorder))  # the frame is at 2.5


def _fills(plot: Any, element: Any) -> None:
    """HoloViews cannot give each polygon an opacity of its own under Matplotlib."""
    fills = [to_rgba(shape["colour"], shape["alpha"]) for shape in element.data]
    plot.handles["artist"].set_facecolor(fills)


def _texts(plot: Any, element: Any) -> None:
    axes = plot.handles["axis"]
    for text, row in zip(plot.handles["artist"], element.dframe().itertuples(), strict=True):
        right, up = _POINT * row.right, _POINT * row.up
        text.set(
            text=_typeset(row.markup),
            color=row.colour,
            fontsize=_POINT * row.size,
            fontweight=row.weight,
            horizontalalignment=row.align,
            verticalalignment=_BASELINES.get(row.baseline, row.baseline),
            rotation=math.degrees(row.angle),
            rotation_mode="anchor",
            transform=offset_copy(axes.transData, axes.figure, right, up, units="points"),
            bbox={"facecolor": row.background, "linewidth": 0, "boxstyle": "round,pad=0.12"},
            clip_on=True,
        )


def _frame(drawing: Drawing, names: dict[str, str], plot: Any, element: Any) -> None:
    """Style what the elements share, once."""
    axes, frame, dark = plot.handles["axis"], drawing.frame, drawing.dark
    if axes.get_gid() == drawing.plot.name:
        return
    axes.set_gid(drawing.plot.name)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_zorder(-1)  # puts the grid under the first element too
    axes.figure.set_facecolor(PAPER[dark])
    axes.tick_params(color=MUTED[dark], labelcolor=INK[dark])
    for spine in axes.spines.values():
        spine.set_color(MUTED[dark])
    if frame.scale:
        _colour_bar(axes, frame.scale, dark)
    if frame.note:
        axes.annotate(
            "\n".join(map(_typeset, textwrap.wrap(frame.note, _LINE))),
            (0.5, 0),
            (0, -4),
            xycoords=("axes fraction", partial(_occupied, axes)),
            textcoords="offset points",
            horizontalalignment="center",
            verticalalignment="top",
            fontsize=8,
            color=MUTED[dark],
        )
    # An overlay makes its legend and title after its elements' hooks, and then sets its limits.
    axes.callbacks.connect("xlim_changed", partial(_finish, names, dark))


def _finish(names: dict[str, str], dark: bool, axes: Any) -> None:
    for text in (axes.title, axes.xaxis.label, axes.yaxis.label):
        text.set_color(INK[dark])
    for text in axes.get_legend().get_texts() if axes.get_legend() else ():
        text.set_text(names.get(text.get_text(), text.get_text()))


def _occupied(axes: Any, renderer: Any) -> Bbox:
    """The box of the axes and of what hangs below them."""
    shown = [part for part in (axes.xaxis, axes.get_legend()) if part and part.get_visible()]
    boxes = [part.get_tightbbox(renderer) for part in shown]
    return Bbox.union([axes.bbox, *filter(None, boxes)])


def _colour_bar(axes: Any, scale: Scale, dark: bool) -> None:
    colours = ListedColormap([colour[dark] for colour in scale.colours])
    bar = axes.figure.colorbar(
        ScalarMappable(BoundaryNorm(scale.levels, colours.N), colours),
        cax=axes.inset_axes((1.03, 0, 0.03, 1)),
        ticks=scale.levels[::2],
        format=lambda level, _: true_minus(f"{level:g}"),
    )
    bar.set_label(_typeset(scale.label), fontsize=10, color=INK[dark])
    bar.outline.set(edgecolor=MUTED[dark], linewidth=0.5)
    bar.ax.minorticks_off()
    bar.ax.tick_params(labelsize=9, color=MUTED[dark], labelcolor=INK[dark])
