"""A plot's frame and marks for one state, which either back end can draw."""

from collections.abc import Sequence
from dataclasses import dataclass

from dashboards._plotting.marks import Area, Dots, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import Style
from dashboards._state.cache import cached
from dashboards._state.store import Refusal, State


@dataclass(frozen=True, eq=False)
class DrawnLayer:
    layer: Layer
    marks: Sequence[Mark]
    legend: tuple[tuple[str, Style], ...]


@dataclass(frozen=True, eq=False)
class Drawing:
    """A plot for one state. Layers that did not change are the same objects as before."""

    plot: Plot
    frame: Frame
    dark: bool
    layers: tuple[DrawnLayer, ...]


def draw(state: State, plot: Plot) -> Drawing:
    if plot.needs and (lacking := plot.needs(state)):
        raise Refusal(f"The plot {plot.name} needs {lacking}.")
    layers = tuple(draw_layer(state, layer) for layer in plot.layers)
    return Drawing(plot, _frame(state, plot), state.dark, layers)


def legend(drawings: Sequence[Drawing], *, unlisted: bool = False) -> tuple[tuple[str, Style], ...]:
    """The kind and style of each legend entry, once, with the unified model first.

    A plot that stands alone also needs its `unlisted` lines, which other plots explain on the page.
    """
    entries: dict[str, tuple[str, Style]] = {}
    for drawing in drawings:
        for layer in drawing.layers:
            for kind, style in layer.legend:
                if style.listed or (unlisted and not drawing.plot.sketch):
                    name = style.label + style.user_text
                    if style.listed or name not in entries:
                        entries[name] = (kind, style)
    order = ("line", "area", "dots")
    return tuple(sorted(entries.values(), key=lambda e: (order.index(e[0]), e[1].width < 3)))


@cached
def _frame(state: State, plot: Plot) -> Frame:
    return plot.frame(state)


@cached
def draw_layer(state: State, layer: Layer) -> DrawnLayer:
    marks = layer.marks(state)
    styles = [mark.style for mark in marks if isinstance(mark, Line | Dots | Area)]
    kind = layer.kind.__name__.lower()
    entries = tuple((kind, style) for style in styles if style.label)
    return DrawnLayer(layer, marks, entries)
