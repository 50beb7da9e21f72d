"""A report: one HTML file that works offline, prints to A4 and carries its study."""

from datetime import date

from bokeh.embed import components
from bokeh.model import Model
from bokeh.resources import Resources

from . import _study, _tables, _views
from ._assets import render
from ._drawing import draw, legend
from ._figure import Figure
from ._plots import PLOTS
from ._state import State
from ._views.context import CONTEXT


def write(state: State) -> str:
    """The report of a state. Paper is white, so it always takes the light theme."""
    study = _study.to_dict(state)
    state = State(**state.shared(), theme="light")
    views = ["overview", "yaw", *(name for name in ("turbine", "data") if getattr(state, name))]
    groups = {}
    figures: dict[str, Model] = {}
    for view in views:
        state.view = view
        # The data view's other plots would repeat those above, which show the data too.
        names = ("parity",) if view == "data" else _views.plots(state)[:6]
        drawings = [draw(state, PLOTS[name]) for name in names]
        groups[view] = (legend(drawings, unlisted=view == "data"), drawings)
        for drawing in drawings:
            # Drawn as SVG, so that print is sharp.
            figures[f"{view} {drawing.plot.name}"] = Figure(drawing, output_backend="svg").model
    script, divs = components(figures)
    return render(
        "report.html",
        state=state,
        study=study,
        inputs=_tables.inputs(state),
        groups=groups,
        divs=divs,
        script=script,
        bokeh=_bokeh(),
        today=date.today().isoformat(),
        **CONTEXT,
    )


def _bokeh() -> str:
    # The first script is Bokeh's core, which is all that these figures need.
    core = Resources(mode="inline", components=["bokeh"]).js_raw[0]
    return f"<script>{core}</script>"
