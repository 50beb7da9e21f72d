"""What one page holds, and the least that must be sent to bring it up to date."""

from typing import Any

from bokeh.document import Document
from bokeh.models import Column

from dashboards import _views
from dashboards._page.wire import Packed
from dashboards._plots import PLOTS
from dashboards._plotting.drawing import Drawing, draw
from dashboards._plotting.live import Figure
from dashboards._state import link as _link
from dashboards._state.cache import derived
from dashboards._state.store import State
from dashboards._views.sliders import Sliders


@derived
def _content(state: State) -> tuple[list[Drawing], dict[str, str], dict[str, Any]]:
    """All that a page shows. It is one result, so that a room's followers find it at once."""
    names = _views.plots(state)
    drawings = [draw(state, PLOTS[name]) for name in names]
    page = {
        "view": state.view,
        "theme": state.theme,
        "plots": list(names),
        "point": state.point.arguments(),
        "query": _link.query(state),
    }
    return drawings, _views.regions(state, drawings), page


class Screen:
    """A figure is built when it is first seen, and only visible ones are updated."""

    def __init__(self, document: Document, state: State) -> None:
        self._document = document
        self._state = state
        self._sliders = Sliders(state)
        self._figures: dict[str, Figure] = {}
        self._holders = {
            name: Column(name=f"holder_{name}", sizing_mode="stretch_both") for name in PLOTS
        }
        drawings, regions, self.page = _content(state)
        self._build(drawings)
        #: The page's HTML regions, by element id, as last sent.
        self.regions = dict(regions)
        with document.models.freeze():
            for holder in self._holders.values():
                document.add_root(holder)
            for name, slider in self._sliders.widgets.items():
                index = len(document.roots)
                slider.server_doc(document, location=False)
                document.roots[index].name = f"slider_{name}"

    def update(self) -> tuple[dict[str, Any], dict[str, Packed]]:
        """The changed parts of the page, and the changed data sources."""
        drawings, regions, page = _content(self._state)
        # Nothing above changes the page, so a failure there leaves it as it was.
        self._build(drawings)
        self._sliders.refresh()
        sources: dict[str, Packed] = {}
        for drawing in drawings:
            sources |= self._figures[drawing.plot.name].show(drawing)
        changed = {key: html for key, html in regions.items() if self.regions.get(key) != html}
        self.regions |= changed
        self.page = page
        return {"regions": changed, "page": page}, sources

    def _build(self, drawings: list[Drawing]) -> None:
        if not (new := [d for d in drawings if d.plot.name not in self._figures]):
            return
        with self._document.models.freeze():
            for drawing in new:
                figure = self._figures[drawing.plot.name] = Figure(drawing)
                if drawing.plot.click:
                    figure.send_clicks(drawing.plot.click)
                self._holders[drawing.plot.name].children = [figure.model]
