"""The HTML of each region of the page."""

from collections.abc import Sequence
from functools import lru_cache

from dashboards import _solver, _views
from dashboards._assets import render
from dashboards._plotting.drawing import Drawing, legend
from dashboards._plotting.marks import Frame
from dashboards._plotting.style import Style
from dashboards._state import link
from dashboards._state.cache import cached
from dashboards._state.store import INPUTS, State
from dashboards._views import VIEWS
from dashboards._views.sliders import Slider
from dashboards._views.view import tabs

#: What templates may use beside the state.
CONTEXT: dict[str, object] = _views.CONTEXT | {
    "results": _solver,
    "link": link,
    "INPUTS": INPUTS,
    "tabs": tabs,
    "pairs": lambda values, texts: list(zip(values, texts, strict=True)),
    "numbered": lambda texts: list(enumerate(texts)),
}


def regions(state: State, drawings: Sequence[Drawing], sliders: Sequence[Slider]) -> dict[str, str]:
    """By element id."""
    view = VIEWS[state.view]
    controls = view.controls(state)
    templates = {
        "header": "page/header.html",
        "room": "sharing/room.html",
        "notices": "page/notices.html",
        "input": controls.above,
        "buttons": controls.buttons,
        "readout": controls.readout,
        "lead": view.lead,
        "tail": view.tail,
    }
    html = {name: _html(state, template) for name, template in templates.items()}
    html |= {"sliders": _sliders(tuple(slider.at(0) for slider in sliders)), "legend": ""}
    html |= {f"frame-{d.plot.name}": _frame(d.frame, d.dark) for d in drawings}
    if drawings:
        switchable = view.picks_models and any(d.frame.x.name == state.x_axis for d in drawings)
        html["legend"] = _legend(
            legend(drawings),
            state.dark,
            state.model if view.picks_models else None,
            state.x_axis if switchable else "",
        )
    return html


@cached
def _html(state: State, template: str) -> str:
    return render(template, state=state, **CONTEXT).strip() if template else ""


@lru_cache(maxsize=64)
def _sliders(sliders: tuple[Slider, ...]) -> str:
    return render("page/sliders.html", sliders=sliders)


@lru_cache(maxsize=128)
def _frame(frame: Frame, dark: bool) -> str:
    return render("page/frame.html", frame=frame, dark=dark)


@lru_cache(maxsize=64)
def _legend(
    entries: tuple[tuple[str, Style], ...], dark: bool, models: tuple[str, ...] | None, x_axis: str
) -> str:
    return render("page/legend.html", entries=entries, dark=dark, models=models, x_axis=x_axis)
