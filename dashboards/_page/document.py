"""Fill a visitor's Bokeh document with the dashboard."""

from pathlib import Path

import panel as pn
from bokeh.core.validation import silence
from bokeh.core.validation.warnings import EMPTY_LAYOUT
from bokeh.models import CustomJS

from dashboards._assets import template
from dashboards._page.visit import Visit
from dashboards._plots import PLOTS
from dashboards._state.uploads import LIMITS
from dashboards._views.learn import lessons as _lessons


def build(lessons: Path | None) -> None:
    document = pn.state.curdoc
    if document is None:
        raise RuntimeError("show() needs a Panel server: run `panel serve app.py`.")
    given = [
        (key, value.decode(errors="replace"))
        for key, values in pn.state.session_args.items()
        for value in values
    ]
    pn.config.browser_info = False
    silence(EMPTY_LAYOUT)  # a plot's holder is empty until the plot is first seen
    visit = Visit(document, given, _lessons.catalogue(lessons))
    document.title = "Unified Momentum Model"
    # After a restart Bokeh would join a new, empty session. The page asks for a reload instead.
    document.config.update(reconnect_session=False, notify_connection_status=False)
    document.js_on_event("document_ready", CustomJS(code="umm.connect()"))
    document.js_on_event("connection_lost", CustomJS(code="umm.disconnect()"))
    document.template = template("page/page.html")
    document.template_variables.update(
        regions=visit.screen.regions, page=visit.screen.page, plots=PLOTS, limits=LIMITS
    )
