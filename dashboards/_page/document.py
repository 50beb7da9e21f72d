"""Make a visitor's Bokeh document the dashboard's own page."""

from typing import Any

import panel as pn
from bokeh.models import CustomJS

from dashboards._assets import template

TITLE = "Unified Momentum Model"


def claim() -> list[tuple[str, Any]]:
    """Give the present document our title and template, and return the keys of its address."""
    document = pn.state.curdoc
    if document is None:
        raise RuntimeError("A standalone dashboard needs a Panel server: run `panel serve app.py`.")
    document.title = TITLE
    document.template = template("page/page.html")
    # Bokeh would rejoin a restarted server as a new, empty session. The page has a way of its own.
    document.config.update(reconnect_session=False, notify_connection_status=False)
    document.js_on_event("connection_lost", CustomJS(code="dispatchEvent(new Event('umm:lost'))"))
    return [
        (key, value.decode(errors="replace"))
        for key, values in pn.state.session_args.items()
        for value in values
    ]
