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
    AMBER,
    BETZ_POINT,
    BLUE,
    INDIGO,
    SKY,
    VERMILION,
    Style,
    model_style,
)
from dashboards._state.store import State
from dashboards._text import named
from dashboards._views.data import measured

X_AXES = {
    "an": Axis("an", named("an"), -0.2, 1.0),
    "ct_prime": Axis("ct_prime", named("ct_prime"), -1.0, 12.0),
}
_REGIME_SHADES = {
    "propeller": Style(colour=SKY, alpha=0.09),
    "heavily loaded": Style(colour=AMBER, alpha=0.09),
    "turbulent wake": Style(colour=VERMILION, alpha=0.07),
}
_FLAT = ("windmill", "turbulent wake")
_WAKE = ("u4", "v4", "dp")
_BAND = Style(colour=BLUE, alpha=0.22)

Marks = Callable[[State], list[Mark]]


def regime_spans(state: State) -> list[tuple[str, float, float]]:
    axis = X_AXES[state.x_axis]
    edges = results.regime_edges(state)
    spans = [
        (name, max(edges[name][0], axis.start), min(edges[name][1], axis.end))
        for name in ("windmill", *_REGIME_SHADES)
    ]
    return [(name, start, end) for name, start, end in spans if start < end]


def regime_shades(state: State, y: Axis) -> list[Mark]:
    return [
        common.between([a, b], [y.start] * 2, [a, b], [y.end] * 2, _REGIME_SHADES[name])
        for name, a, b in regime_spans(state)
        if name in _REGIME_SHADES
    ]


def regime_names(state: State, y: Axis, top: Collection[str]) -> list[Mark]:
    """Each name lies flat where its regime is wide enough, and stands upright elsewhere."""
    axis = X_AXES[state.x_axis]
    margin = 0.015 * (y.end - y.start)
    names: list[Mark] = []
    spans = regime_spans(state)
    heavy_from = next((a for name, a, _ in spans if name == "heavily loaded"), math.inf)
    for name, start, end in spans:
        end = min(end, heavy_from) if name == "windmill" else end
        middle, at_top = (start + end) / 2, name in top
        level = y.end - margin if at_top else y.start + margin
        if (end - start) / (axis.end - axis.start) > 0.019 * len(name):
            names.append(Text(middle, level, name, baseline="top" if at_top else "bottom"))
        else:
            align = "right" if at_top else "left"
            names.append(Text(middle, level, name, align=align, angle=math.pi / 2))
    return names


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
        return Frame(title, X_AXES[state.x_axis], y, ". ".join(filter(None, notes)))

    def dots(state: State) -> list[Mark]:
        x, value = place(state, results.BETZ)
        betz = [Dots([x], [value], BETZ_POINT)] if references and math.isfinite(value) else []
        data = measured.overlay(state, state.x_axis, quantity)
        return [*data, *betz, *common.scenario_dots(state, place)]

    def texts(state: State) -> list[Mark]:
        return regime_names(state, y, names_at_top) + common.scenario_numbers(state, place)

    layers = (
        Layer(Area, lambda state: regime_shades(state, y) + bands(state)),
        Layer(Text, texts),
        Layer(Line, lambda state: _scenario_lines(state, quantity) + lines(state)),
        Layer(Dots, dots),
        common.operating_point(place),
    )
    return Plot(name, frame, layers)


THRUST = curve_plot("thrust", "ct", "Thrust", (-0.9, 2.0), names_at_top=("propeller", "windmill"))
POWER = curve_plot("power", "cp", "Power", (-0.3, 0.7))
VELOCITY = curve_plot("velocity", "u4", "Wake velocity", (-0.7, 1.5), names_at_top=_FLAT)
PRESSURE = curve_plot("pressure", "dp", "Wake pressure", (-0.42, 0.06), names_at_top=_FLAT)
