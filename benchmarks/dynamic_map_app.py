"""The baseline: the Overview's own marks, wired the ordinary way with `DynamicMap`.

It is given every fair advantage. Each layer is one element, is bound only to the sliders that
it depends on, and takes its numbers from the same cached solver layer.
"""

import holoviews as hv
import numpy as np
import panel as pn

from dashboards import _solver as results
from dashboards._plotting.marks import Area, Dots, Field, Line
from dashboards._state.store import State
from dashboards._views import PLOTS

hv.extension("bokeh")
state = State()
sliders = {
    "thrust": pn.widgets.FloatSlider(start=-1, end=12, value=2, step=0.01),
    "yaw_deg": pn.widgets.FloatSlider(start=-60, end=60, value=0, step=0.2),
    "beta": pn.widgets.FloatSlider(start=0.05, end=0.3, value=state.beta, step=0.001),
}


def element(kind, marks):
    if kind is Field:
        return hv.Image((marks[0].x, marks[0].y, marks[0].z)).opts(alpha=0, tools=["hover"])
    if kind is Line:
        rows = [{"x": m.x, "y": m.y, "c": m.style.colour[0], "w": m.style.width} for m in marks]
        return hv.Contours(rows, vdims=["c", "w"]).opts(color="c", line_width="w")
    if kind is Area:
        rows = [
            {"x": rings[0][:, 0], "y": rings[0][:, 1], "c": m.style.colour[0], "a": m.style.alpha}
            for m in marks
            for rings in m.polygons
        ]
        return hv.Polygons(rows, vdims=["c", "a"]).opts(color="c", alpha="a", line_width=0)
    if kind is Dots:
        points = np.array([(m.x[0], m.y[0]) for m in marks]).reshape(-1, 2)
        return hv.Points(points).opts(size=12, tools=["hover"])
    return hv.Labels([(m.x, m.y, m.text) for m in marks]).opts(text_font_size="9pt")


def layer_map(plot, layer):
    if layer.overlay or plot.sketch:
        names = list(sliders)
    elif plot.name == "map":
        names = [] if layer.kind is Dots else ["beta"]
    else:
        names = ["yaw_deg", "beta"] if layer.kind in (Line, Area) else []

    def draw(**values):
        state.param.update(values)
        return element(layer.kind, layer.marks(state))

    return (
        hv.DynamicMap(pn.bind(draw, **{name: sliders[name] for name in names})) if names else draw()
    )


def figure(plot):
    frame = plot.frame(state)
    overlay = hv.Overlay([layer_map(plot, layer) for layer in plot.layers]).collate()
    limits = {"xlim": (frame.x.start, frame.x.end), "ylim": (frame.y.start, frame.y.end)}
    overlay = overlay.opts(width=355, height=390, title=frame.title, show_legend=False, **limits)
    return pn.pane.HoloViews(overlay.opts(shared_axes=False), linked_axes=False)


def readout(**values):
    state.param.update(values)
    return str(results.point(state).to_frame().T)


plots = [figure(PLOTS[n]) for n in ("thrust", "power", "map", "velocity", "pressure", "rotor")]
side = pn.Column(*sliders.values(), pn.pane.Str(pn.bind(readout, **sliders)))
pn.Row(side, pn.GridBox(*plots, ncols=3)).servable()
