"""What a page shows, and the least that must be sent to bring it up to date."""

from dataclasses import dataclass
from typing import Any

from dashboards._page.regions import regions
from dashboards._page.wire import Packed, pack
from dashboards._plotting import live
from dashboards._plotting.columns import COLUMNS
from dashboards._plotting.drawing import draw, draw_layer
from dashboards._plotting.marks import Layer, Plot
from dashboards._state import link
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._views import PLOTS, VIEWS

#: The settings that Back and Forward move through.
PLACE = ("view", "topic", "lesson", "step")


@dataclass(frozen=True, eq=False)
class Content:
    page: dict[str, Any]
    regions: dict[str, str]
    looks: dict[str, dict[str, Any]]
    #: By plot and layer, as in ``power/2`` and ``flow/motion``.
    sources: dict[str, Packed]


def _scale(state: State) -> float:
    if not state.projector:
        return live.ENLARGED_SCALE if state.enlarge else 1
    # A lesson's plots share the screen with its text, so their labels have less room.
    beside_text = state.view == "learn" and not state.enlarge
    return live.ENLARGED_SCALE if beside_text else live.PROJECTOR_SCALE


@cached
def _source(state: State, layer: Layer) -> Packed:
    return pack(COLUMNS[layer.kind](draw_layer(state, layer).marks, state.dark, _scale(state)))


@cached
def _motion(state: State, plot: Plot) -> Packed:
    return pack(plot.motion(state) if plot.motion else {})


@cached
def content(state: State) -> Content:
    """All that a page shows. It is one result, so that a room's followers find it at once."""
    view = VIEWS[state.view]
    names = view.shows(state)
    enlarged = state.enlarge if state.enlarge in names else ""
    plots = [PLOTS[name] for name in ((enlarged,) if enlarged else names)]
    drawings = [draw(state, plot) for plot in plots]
    sliders = view.controls(state).sliders(state)
    page = {
        "place": {key: getattr(state, key) for key in PLACE},
        "theme": state.theme,
        "projector": state.projector,
        "enlarged": enlarged,
        "plots": [plot.name for plot in plots],
        "input": state.input,
        "role": state.role,
        "sliders": {slider.key: slider.value for slider in sliders},
        "query": link.query(state),
    }
    looks = {d.plot.name: live.look(d.plot, d.frame, d.dark, _scale(state)) for d in drawings}
    sources: dict[str, Packed] = {}
    for plot in plots:
        sources |= {f"{plot.name}/{i}": _source(state, each) for i, each in enumerate(plot.layers)}
        if plot.motion:
            sources[f"{plot.name}/motion"] = _motion(state, plot)
    return Content(page, regions(state, drawings, sliders), looks, sources)


def _changed(held: dict[str, Any], wanted: dict[str, Any]) -> dict[str, Any]:
    """The entries of `wanted` that `held` lacks. It holds them afterwards."""
    changed = {key: new for key, new in wanted.items() if held.get(key) != new}
    held |= changed
    return changed


class Screen:
    """What has been sent. A figure goes when first seen, and only visible ones are updated."""

    def __init__(self) -> None:
        self._held = Content({}, {}, {}, {})

    def update(self, state: State) -> tuple[dict[str, Any], dict[str, Packed]]:
        """The changed parts of the page, and the changed data sources."""
        wanted, held = content(state), self._held
        update = {
            "page": wanted.page,
            "figures": {n: live.blank(PLOTS[n]) for n in wanted.looks if n not in held.looks},
            "regions": _changed(held.regions, wanted.regions),
            "looks": _changed(held.looks, wanted.looks),
            **_changed(held.page, {"notes": state.notes}),
        }
        return update, _changed(held.sources, wanted.sources)
