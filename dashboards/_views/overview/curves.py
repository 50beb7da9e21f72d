"""One quantity against induction or C_T′, for every model on show."""

import math
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import numpy as np

import umm
from dashboards import _solver as results
from dashboards._plotting import common
from dashboards._plotting.marks import Area, Axis, Dots, Frame, Layer, Line, Mark, Plot, Text
from dashboards._plotting.style import (
    BETZ_POINT,
    BLUE,
    INDIGO,
    Style,
    model_style,
)
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import named
from dashboards._views.data import measured
from dashboards._views.overview import regimes

X_AXES = {
    "an": Axis("an", named("an"), -0.2, 1.0),
    "ct_prime": Axis("ct_prime", named("ct_prime"), -1.0, 12.0),
}
_FLAT = ("windmill", "turbulent wake")
_WAKE = ("u4", "v4", "dp")
_BAND = Style(colour=BLUE, alpha=0.22)

Marks = Callable[[State], list[Mark]]


def band(state: State, value: Callable[[umm.Solution], Any]) -> Area:
    edges = results.band(state)
    x, y = getattr(edges, state.x_axis), value(edges)
    low, high = results.beta_band(state)
    whole = math.isclose((low + high) / 2, state.beta)
    label = f"β ± {results.BETA_SPREAD * 100:g} %" if whole else f"β from {low:.3g} to {high:.3g}"
    return common.between(x[0], y[0], x[1], y[1], _BAND.but(label=label))


def _model_lines(state: State, quantity: str) -> list[Mark]:
    lines: list[Mark] = []
    for model in results.models(state):
        curve = results.curve(state, model)
        x, y = getattr(curve, state.x_axis), getattr(curve, quantity)
        if not np.isfinite(y).any():
            continue
        style = model_style(model)
        if quantity in _WAKE and umm.MODELS[model].wake == "implied":
            style = style.but(remark=" (implied wake)")
        lines.append(Line(x, y, style, getattr(curve, state.input) if model == "unified" else ()))
    return lines


def _scenario_lines(state: State, quantity: str) -> list[Mark]:
    faint = Style(colour=INDIGO, width=1.2, alpha=0.4, listed=False)
    curves = zip(state.scenarios, results.scenario_curves(state), strict=True)
    return [
        Line(
            getattr(curve, state.x_axis),
            getattr(curve, quantity),
            faint.but(label=f"{number} · ", user_text=scenario.name),
        )
        for number, (scenario, curve) in enumerate(curves, 1)
    ]


def _implied_note(state: State, quantity: str) -> str:
    implied = [umm.MODELS[m].label for m in state.model if umm.MODELS[m].wake == "implied"]
    return f"Implied wake for {', '.join(implied)}" if implied and quantity in _WAKE else ""


def curve_plot(
    name: str,
    quantity: str,
    title: str,
    limits: tuple[float, float],
    *,
    names_at_top: Collection[str] = (),
    note: str = "",
    lines: Marks | None = None,
    bands: Marks | None = None,
) -> Plot:
    y = Axis(quantity, named(quantity), *limits)
    references = lines is None
    lines = lines or partial(_model_lines, quantity=quantity)
    bands = bands or (lambda state: [band(state, lambda s: getattr(s, quantity))])

    def place(state: State, solution: umm.Solution) -> tuple[Any, Any]:
        return getattr(solution, state.x_axis), getattr(solution, quantity)

    def frame(state: State) -> Frame:
        notes = (_implied_note(state, quantity) if references else "", measured.note(state))
        usual = note if state.model else ""
        return Frame(title, X_AXES[state.x_axis], y, ". ".join(filter(None, notes)) or usual)

    def dots(state: State) -> list[Mark]:
        x, value = place(state, results.BETZ)
        betz = [Dots([x], [value], BETZ_POINT)] if references and math.isfinite(value) else []
        data = measured.overlay(state, state.x_axis, quantity)
        return [*data, *betz, *common.scenario_dots(state, place)]

    @cached
    def all_lines(state: State) -> list[Mark]:
        return _scenario_lines(state, quantity) + lines(state)

    def texts(state: State) -> list[Mark]:
        names = regimes.names(state, X_AXES[state.x_axis], y, all_lines(state), names_at_top)
        return names + common.scenario_numbers(state, place)

    layers = (
        Layer(Area, lambda state: regimes.shades(state, X_AXES[state.x_axis], y) + bands(state)),
        Layer(Text, texts),
        Layer(Line, all_lines),
        Layer(Dots, dots),
        common.operating_point(place, lambda state: state.model if references else ()),
    )
    return Plot(name, frame, layers)


THRUST = curve_plot(
    "thrust",
    "ct",
    "Thrust",
    (-0.9, 2.0),
    names_at_top=("propeller", "windmill"),
    note="Dots: each model at the same input",
)
VELOCITY = curve_plot(
    "velocity", "u4", "Wake velocity", (-0.7, 1.5), names_at_top=(*_FLAT, "heavily loaded")
)
PRESSURE = curve_plot("pressure", "dp", "Wake pressure", (-0.42, 0.06), names_at_top=_FLAT)
