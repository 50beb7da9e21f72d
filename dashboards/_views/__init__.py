"""The views: which plots each one shows, and the HTML around them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from dashboards._assets import render
from dashboards._page.regions import CONTEXT
from dashboards._plotting.drawing import Drawing, legend
from dashboards._plotting.marks import Frame
from dashboards._plotting.style import Style
from dashboards._state.cache import derived
from dashboards._state.store import State
from dashboards._views.learn import lessons as _lessons


@dataclass(frozen=True)
class View:
    plots: Callable[[State], tuple[str, ...]]
    lead: str = ""  #: the template above the plots
    tail: str = ""  #: and the one below
    picks_models: bool = True


def _lesson_plots(state: State) -> tuple[str, ...]:
    return _lessons.current_step(state).plots if state.topic == "lessons" and state.lesson else ()


def _yaw_plots(state: State) -> tuple[str, ...]:
    third = "map_data" if state.data and state.data.grid(state.mapped) else "map_difference"
    maps = ("map_classical", "map_unified", third)
    rest = ("ratio_fixed", "ratio_best", "exponent")
    return (*maps, *rest) if third == "map_difference" else (*maps, *rest, "map_difference")


def _data_plots(state: State) -> tuple[str, ...]:
    if state.data is None:
        return ()
    maps = ("map_classical", "map_unified", "map_data") if state.data.grid(state.mapped) else ()
    return ("parity", "thrust", "power", "velocity", "pressure", "sideways", *maps)


_VIEWS = {
    "overview": View(lambda state: ("thrust", "power", "map", "velocity", "pressure", "rotor")),
    "yaw": View(_yaw_plots, "yaw/view.html", picks_models=False),
    "wake": View(
        lambda state: ("velocity", "sideways", "length", "pressure_parts", "centreline", "budget")
    ),
    "learn": View(_lesson_plots, "learn/view.html", picks_models=False),
    "scenarios": View(
        lambda state: ("thrust", "power", "map"), "scenarios/view.html", "scenarios/notes.html"
    ),
    "turbine": View(
        lambda state: ("turbine_induction", "turbine_thrust", "turbine_power"),
        "turbine/view.html",
        "turbine/energy.html",
    ),
    "data": View(_data_plots, "data/view.html"),
}
_ALWAYS = ("header", "room", "notices", "input", "buttons", "readout")


def plots(state: State) -> tuple[str, ...]:
    return _VIEWS[state.view].plots(state)


def regions(state: State, drawings: Sequence[Drawing]) -> dict[str, str]:
    """The HTML of each region of the page, by element id."""
    view = _VIEWS[state.view]
    html = {
        name: _html(state, f"{'sharing' if name == 'room' else 'page'}/{name}.html")
        for name in _ALWAYS
    }
    html |= {"lead": _html(state, view.lead), "tail": _html(state, view.tail), "legend": ""}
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


def forget_all() -> None:
    _frame.cache_clear()
    _legend.cache_clear()


@derived
def _html(state: State, template: str) -> str:
    return render(template, state=state, **CONTEXT).strip() if template else ""


@lru_cache(maxsize=128)
def _frame(frame: Frame, dark: bool) -> str:
    return render("page/frame.html", frame=frame, dark=dark)


@lru_cache(maxsize=64)
def _legend(
    entries: tuple[tuple[str, Style], ...], dark: bool, models: tuple[str, ...] | None, x_axis: str
) -> str:
    return render("page/legend.html", entries=entries, dark=dark, models=models, x_axis=x_axis)
