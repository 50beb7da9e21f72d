"""A report: one HTML file that works offline, prints to A4 and carries its study."""

from datetime import date

from bokeh.embed import components
from bokeh.model import Model
from bokeh.resources import Resources

from dashboards import _views
from dashboards._assets import render
from dashboards._page.regions import CONTEXT
from dashboards._plots import PLOTS
from dashboards._plotting.drawing import draw, legend
from dashboards._plotting.live import Figure
from dashboards._state import study as _study
from dashboards._state.store import State
from dashboards._views.scenarios import table as _tables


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
        "sharing/report.html",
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
