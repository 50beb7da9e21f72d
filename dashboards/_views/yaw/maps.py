"""Maps over yaw and C_T′, with the set points that give the most power."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

import umm
from dashboards import _solver as results
from dashboards._plotting import common, contours
from dashboards._plotting.marks import (
    Area,
    Axis,
    Dots,
    Field,
    Frame,
    Layer,
    Line,
    Mark,
    Plot,
    Scale,
    Switch,
    Text,
)
from dashboards._plotting.style import MUTED, Style, model_style
from dashboards._state import settings
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import NAMES, SYMBOLS, named
from dashboards._views.data import measured

YAW_AXIS = Axis("yaw_deg", f"{named('yaw_deg')} (°)", results.YAWS[0], results.YAWS[-1], 0)
_THRUST_AXIS = Axis(
    "ct_prime", named("ct_prime"), results.MAP_THRUSTS[0], results.MAP_THRUSTS[-1], 1
)

#: The axes for each value of the setting ``map_range``. The first are those of the paper's Fig. 4.
RANGES = {
    "paper": (replace(YAW_AXIS, start=0), replace(_THRUST_AXIS, end=4)),
    "wide": (YAW_AXIS, _THRUST_AXIS),
}
_SWITCHES = {
    "paper": Switch("Wide range", "map_range", "wide"),
    "wide": Switch("Paper's range", "map_range", "paper"),
}

# For each quantity: its scale's start, end and step, then the reach of its difference's scale.
_LEVELS = {
    "cp": (0, 0.6, 0.05, 0.3),
    "ct": (0, 1.3, 0.1, 0.6),
    "an": (0, 0.8, 0.1, 0.3),
    "u4": (-0.6, 1, 0.1, 0.9),
    "v4": (-0.24, 0.24, 0.04, 0.24),
}
_SCALES = {q: contours.scale(q, SYMBOLS[q], *levels[:3]) for q, levels in _LEVELS.items()}
_DIFFERENCES = {
    q: contours.scale(f"{q}_difference", f"Δ {SYMBOLS[q]}", -reach, reach, reach / 6)
    for q, (*_, reach) in _LEVELS.items()
}
# The model is much closer to good data than to classical theory.
_ERRORS = {
    q: contours.scale(f"{q}_error", f"Δ {SYMBOLS[q]}", -reach / 5, reach / 5, reach / 30)
    for q, (*_, reach) in _LEVELS.items()
}
_FORBIDDEN = Style("Over the thrust cap", MUTED, alpha=0.42)


def _follows_data(state: State) -> bool:
    """The Data view closes in on the data's own grid."""
    return bool(state.data and state.view == "data" and state.data.grid(state.mapped))


def _axes(state: State) -> tuple[Axis, Axis]:
    if not _follows_data(state):
        return RANGES[state.map_range]
    grid = state.data.grid(state.mapped)
    return (
        replace(YAW_AXIS, start=grid.yaw_deg[0], end=grid.yaw_deg[-1]),
        replace(_THRUST_AXIS, start=grid.ct_prime[0], end=grid.ct_prime[-1]),
    )


def _place(state: State, solution: umm.Solution) -> tuple[Any, Any]:
    return solution.yaw_deg, solution.ct_prime


def _move_to(state: State, x: float, y: float, handle: int = 0) -> None:
    settings.require(state, yaw_deg=round(x), ct_prime=round(y, 1))


def _field(state: State, model: str, quantity: str) -> Field:
    return Field(results.YAWS, results.MAP_THRUSTS, getattr(results.grid(state, model), quantity))


def _in_view(field: Field, frame: Frame) -> Field:
    """The part of a field that covers the axes, which is all that needs contours."""

    def part(at: Any, axis: Axis) -> slice:
        first = min(max(int(np.searchsorted(at, axis.start, "right")) - 1, 0), len(at) - 2)
        return slice(first, max(int(np.searchsorted(at, axis.end)) + 1, first + 2))

    columns, rows = part(field.x, frame.x), part(field.y, frame.y)
    return Field(field.x[columns], field.y[rows], field.z[rows, columns])


def _map(
    name: str,
    title: Callable[[State], str],
    scale: Callable[[State], Scale],
    field: Callable[[State], Field | None],
    models: tuple[str, ...],
    more_lines: Callable[[State], list[Mark]] = lambda state: [],
) -> Plot:
    """A map with the set points of `models`; the last of them decides the forbidden region."""

    def frame(state: State) -> Frame:
        switch = None if _follows_data(state) else _SWITCHES[state.map_range]
        return Frame(title(state), *_axes(state), "Lines: most power.", scale(state), switch=switch)

    @cached
    def set_points(state: State) -> list[Mark]:
        best: list[Mark] = [
            Line(results.YAWS, results.set_points(state, model).ct_prime, model_style(model))
            for model in models
        ]
        return best + more_lines(state)

    @cached
    def traced(state: State) -> contours.Contours:
        if (values := field(state)) is None:
            return contours.Contours([], [], [])
        shown = frame(state)
        return contours.contours(_in_view(values, shown), shown, set_points(state))

    def references(state: State) -> list[str]:
        """Only under another input than C_T′ does a model have a place of its own."""
        return [] if state.input == "ct_prime" else [m for m in models if m != "unified"]

    def areas(state: State) -> list[Mark]:
        if state.ct_max is None:
            return traced(state).fills
        forbidden = contours.above(_field(state, models[-1], "ct"), state.ct_max, _FORBIDDEN)
        return [*traced(state).fills, forbidden]

    def dots(state: State) -> list[Mark]:
        return measured.on_map(state) + common.scenario_dots(state, _place)

    layers = (
        Layer(Field, lambda state: [values] if (values := field(state)) else []),
        Layer(Area, areas),
        Layer(Line, lambda state: traced(state).lines + set_points(state)),
        Layer(Dots, dots),
        Layer(Text, lambda state: traced(state).labels + common.scenario_numbers(state, _place)),
        common.operating_point(_place, references),
    )
    return Plot(name, frame, layers, drag=_move_to, click=_move_to, nudge=(1, 0.1))


def _words(state: State) -> str:
    return NAMES[state.mapped].lower().removesuffix(" coefficient").replace(" wake ", " ")


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _model_map(model: str) -> Plot:
    return _map(
        f"map_{model}",
        lambda state: f"{umm.MODELS[model].label}: {_words(state)}",
        lambda state: _SCALES[state.mapped],
        lambda state: _field(state, model, state.mapped),
        (model,),
    )


def _difference(state: State) -> Field:
    unified, classical = (_field(state, m, state.mapped) for m in ("unified", "classical"))
    return Field(unified.x, unified.y, np.subtract(unified.z, classical.z))


def _error(state: State) -> Field:
    data, tilt_deg = measured.field(state), state.data.grid(state.mapped).tilt_deg
    model = umm.solve(ct_prime=data.y[:, None], yaw_deg=data.x, tilt_deg=tilt_deg, beta=state.beta)
    return replace(data, z=getattr(model, state.mapped) - data.z)


def _lacks_grid(state: State) -> str:
    return "" if state.data and state.data.grid(state.mapped) else "data on a grid of yaw and C_T′"


POWER_MAP = _map(
    "map",
    lambda state: "Power map",
    lambda state: _SCALES["cp"],
    lambda state: _field(state, "unified", "cp"),
    ("classical", "unified"),
)
CLASSICAL_MAP = _model_map("classical")
UNIFIED_MAP = _model_map("unified")
DIFFERENCE_MAP = _map(
    "map_difference",
    lambda state: "Unified minus classical",
    lambda state: _DIFFERENCES[state.mapped],
    _difference,
    ("classical", "unified"),
)
_DATA_MAP = _map(
    "map_data",
    lambda state: f"{_capital(measured.map_name(state))}: {_words(state)}",
    lambda state: _SCALES[state.mapped],
    measured.field,
    ("unified",),
    measured.set_points,
)
_ERROR_MAP = _map(
    "map_error",
    lambda state: f"Unified minus {measured.map_name(state)}",
    lambda state: _ERRORS[state.mapped],
    _error,
    ("unified",),
    measured.set_points,
)
DATA_MAP, ERROR_MAP = (replace(plot, needs=_lacks_grid) for plot in (_DATA_MAP, _ERROR_MAP))
