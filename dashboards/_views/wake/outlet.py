"""The near wake: its outlet, the pressure along its centreline, and the power budget."""

from collections.abc import Callable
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
    INK,
    MUTED,
    OPERATING_POINT,
    Style,
    model_style,
)
from dashboards._state.store import State
from dashboards._text import SYMBOLS, fixed
from dashboards._views.overview import curves

_PARTS: dict[Style, Callable[[umm.Solution], Any]] = {
    Style("Linear pressure", BLUE, dash="1 3", width=1.8): lambda s: s.dp - s.dp_nonlinear,
    Style("Nonlinear pressure", INK, dash="5 2 1 2", width=1.5): lambda s: s.dp_nonlinear,
    model_style("unified"): lambda s: s.dp,
}
_GUIDE = Style(colour=MUTED, width=1, dash="3 3")

_DISTANCE = Axis("x", "Distance behind the rotor x/D", -3, 12)
_PRESSURE = Axis("pressure", "Pressure (p − p_∞)/ρu_∞²", -0.75, 0.45)
_UPSTREAM = -np.geomspace(-_DISTANCE.start, 1e-3, 60)
_DOWNSTREAM = np.unique(np.r_[np.geomspace(1e-3, 0.05, 6), np.arange(0.05, 12.1, 0.1)])
_BUDGET = Axis("cp", "Share of C_P", 0, 0.7)


def _part_lines(state: State) -> list[Mark]:
    curve = results.curve(state, "unified")
    x, track = getattr(curve, state.x_axis), getattr(curve, state.input)
    return [
        Line(x, part(curve), style, track if style == model_style("unified") else ())
        for style, part in _PARTS.items()
    ]


def _centreline(state: State) -> list[Mark]:
    point = results.point(state)
    x = np.r_[_UPSTREAM, _DOWNSTREAM]
    ends = [_PRESSURE.start, _PRESSURE.end]
    return [
        Line([0, 0], ends, _GUIDE),
        Line([point.x0] * 2, ends, _GUIDE),
        Line(x, umm.centreline_pressure(ct=point.ct, x=x), model_style("unified")),
    ]


def _centreline_texts(state: State) -> list[Mark]:
    x0 = results.point(state).x0
    label = f"x_0 = {fixed(x0, 2)} D" + (" →" if x0 > _DISTANCE.end else "")
    align = "right" if x0 > 7 else "left"
    return [
        Text(-0.1, -0.68, "rotor", align="right"),
        Text(min(x0, _DISTANCE.end), 0.38, f" {label} ", INK, align=align),
    ]


def _outlet(state: State) -> list[Mark]:
    point = results.point(state)
    return [Dots([point.x0], [point.dp], OPERATING_POINT)]


def _shares(state: State) -> tuple[Any, Any, Any]:
    curve = results.curve(state, "unified")
    return getattr(curve, state.x_axis), umm.power_budget(curve).kinetic, curve.cp


def _budget_areas(state: State) -> list[Mark]:
    x, kinetic, total = _shares(state)
    return [
        common.between(x, np.zeros_like(x), x, kinetic, Style("Kinetic share", BLUE, alpha=0.12)),
        common.between(x, kinetic, x, total, Style("Pressure share", AMBER, alpha=0.55)),
    ]


def _budget_lines(state: State) -> list[Mark]:
    x, kinetic, total = _shares(state)
    axis = curves.X_AXES[state.x_axis]
    classical = results.curve(state, "classical")
    limit = _GUIDE.but(label="Betz limit", listed=False)
    return [
        Line([axis.start, axis.end], [results.BETZ.cp] * 2, limit),
        Line(getattr(classical, state.x_axis), classical.cp, model_style("classical")),
        Line(x, kinetic, Style("Kinetic share", BLUE, width=1, listed=False)),
        Line(
            x, total, model_style("unified"), getattr(results.curve(state, "unified"), state.input)
        ),
    ]


def _budget_frame(state: State) -> Frame:
    point = results.point(state)
    shares = umm.power_budget(point)
    note = (
        f"{SYMBOLS['cp']} {fixed(point.cp)} = "
        f"kinetic {fixed(shares.kinetic)} + pressure {fixed(shares.pressure)}"
    )
    return Frame("Power budget", curves.X_AXES[state.x_axis], _BUDGET, note)


def _budget_place(state: State, solution: umm.Solution) -> tuple[Any, Any]:
    return getattr(solution, state.x_axis), solution.cp


def _betz(state: State) -> list[Mark]:
    x, y = _budget_place(state, results.BETZ)
    return [Dots([x], [y], BETZ_POINT)]


SIDEWAYS = curves.curve_plot("sideways", "v4", "Sideways wake velocity", (-0.35, 0.35))
LENGTH = curves.curve_plot(
    "length", "x0", "Near-wake length", (0, 20), names_at_top=("heavily loaded", "turbulent wake")
)
PRESSURE_PARTS = curves.curve_plot(
    "pressure_parts",
    "dp",
    "Wake pressure and its two parts",
    (-0.42, 0.06),
    lines=_part_lines,
    bands=lambda state: [curves.band(state, part) for part in _PARTS.values()],
)
CENTRELINE = Plot(
    "centreline",
    lambda state: Frame("Pressure along the centreline", _DISTANCE, _PRESSURE),
    (Layer(Text, _centreline_texts), Layer(Line, _centreline), Layer(Dots, _outlet, overlay=True)),
)
BUDGET = Plot(
    "budget",
    _budget_frame,
    (
        Layer(Area, _budget_areas),
        Layer(Line, _budget_lines),
        Layer(Dots, _betz),
        common.operating_point(_budget_place),
    ),
)
