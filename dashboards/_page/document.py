"""Make a visitor's Bokeh document the dashboard's own page."""

import logging
from typing import Any
from weakref import WeakSet

import panel as pn
from bokeh.document import Document
from bokeh.models import CustomJS

from dashboards._assets import template
from dashboards._server import allowed
from dashboards._state import limits

log = logging.getLogger("umm")

TITLE = "Unified Momentum Model"
#: From when a page is built until its session ends.
_OPEN: WeakSet[Document] = WeakSet()


def is_full() -> bool:
    return len(_OPEN) >= limits.pages()


def claim() -> list[tuple[str, Any]]:
    """Give the present document our title and template, and return the keys of its address."""
    document = pn.state.curdoc
    if document is None:
        raise RuntimeError("A standalone dashboard needs a Panel server: run `panel serve app.py`.")
    document.title = TITLE
    if not allowed.admit():
        return []
    if is_full():
        # This page has no script, so it never connects and its session soon ends.
        log.warning("Turned a visitor away: %d pages are open (UMM_MAX_PAGES)", len(_OPEN))
        document.template = template("server/full.html")
        return []
    _OPEN.add(document)
    document.on_session_destroyed(lambda context: _OPEN.discard(document))
    document.template = template("page/page.html")
    # Bokeh would rejoin a restarted server as a new, empty session. The page has a way of its own.
    document.config.update(reconnect_session=False, notify_connection_status=False)
    document.js_on_event("connection_lost", CustomJS(code="dispatchEvent(new Event('umm:lost'))"))
    return [
        (key, value.decode(errors="replace"))
        for key, values in pn.state.session_args.items()
        for value in values
    ]
