"""A report: one HTML file that works offline, prints to A4 and carries its study."""

import json
from datetime import date

from bokeh.resources import Resources

from dashboards._assets import render
from dashboards._page.regions import CONTEXT
from dashboards._plotting.drawing import draw, legend
from dashboards._plotting.live import item
from dashboards._state import study as _study
from dashboards._state.store import State
from dashboards._views import PLOTS, VIEWS
from dashboards._views.scenarios import table as _tables


def write(state: State) -> str:
    """The report of a state. Paper is white, so it always takes the light theme."""
    # HoloViews takes a second to import.
    from dashboards._plotting.holoviews.bokeh import figure
    from dashboards._plotting.holoviews.elements import is_wide

    study = _study.to_dict(state)
    state = state.copy(theme="light")
    sections = {}
    figures = {}
    for name, view in VIEWS.items():
        if (section := view.report(state)) is None:
            continue
        shown = state.copy(view=name, theme="light")
        drawings = [draw(shown, PLOTS[plot]) for plot in section.plots]
        sections[name] = (section, legend(drawings, unlisted=len(drawings) == 1), drawings)
        for drawing in drawings:
            figures[f"{name}-{drawing.plot.name}"] = item(figure(drawing))
    return render(
        "sharing/report.html",
        state=state,
        study=study,
        inputs=_tables.inputs(state),
        sections=sections,
        figures=json.dumps(figures),  # Jinja would sort the keys, and Bokeh reads them in order
        wide=is_wide,
        bokeh=_bokeh(),
        today=date.today().isoformat(),
        **CONTEXT,
    )


def _bokeh() -> str:
    # The first script is Bokeh's core, which is all that these figures need.
    core = Resources(mode="inline", components=["bokeh"]).js_raw[0]
    return f"<script>{core}</script>"
