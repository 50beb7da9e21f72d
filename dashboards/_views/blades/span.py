"""Induction, angle of attack and load along the blade, for every closure on show."""

import numpy as np

from dashboards import _solver
from dashboards._plotting.marks import Area, Axis, Dots, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import INK, PAPER, Style, model_style
from dashboards._state import settings
from dashboards._state.store import State
from dashboards._text import named
from dashboards._views.blades import results

_MU = Axis("mu", "Radius r/R", 0, 1.02)
_SECTION = Style("Section", INK, size=10, outline=PAPER)
#: The height of each closure's bar over the rings that it cannot solve, as a share of the axis.
_BAR = 0.03


def _choose_section(state: State, x: float, y: float, handle: int = 0) -> None:
    settings.require(state, section=round(min(max(x, 0), 1), 3))


def _unsolved(state: State, y: Axis) -> list[Mark]:
    bars: list[Mark] = []
    for model in _solver.models(state):
        rings = results.point(state, model).rings
        turns = np.flatnonzero(np.diff(np.r_[False, np.isnan(rings.an), False]))
        if turns.size:
            edges = np.sqrt(1 - rings.area.sum() + np.r_[0, rings.area.cumsum()].clip(1e-9))
            top, foot = y.end - _BAR * (y.end - y.start) * np.array([len(bars), len(bars) + 1])
            spans = edges[turns].reshape(-1, 2)
            boxes = [[np.array([(a, foot), (b, foot), (b, top), (a, top)])] for a, b in spans]
            bars.append(Area(boxes, Style(colour=model_style(model).colour, alpha=0.55)))
    return bars


def _plot(name: str, title: str, y: Axis) -> Plot:
    def frame(state: State) -> Frame:
        if any(results.point(state, model).overloaded_share for model in _solver.models(state)):
            return Frame(title, _MU, y, "Bar: a model has no solution.")
        return Frame(title, _MU, y, hint="Click to choose the section.")

    def lines(state: State) -> list[Mark]:
        every = {model: results.point(state, model).rings for model in _solver.models(state)}
        return [Line(r.mu, getattr(r, y.name), model_style(model)) for model, r in every.items()]

    def marker(state: State) -> list[Mark]:
        rings, at = results.point(state).rings, [results.ring(state)]
        return [Dots(rings.mu[at], getattr(rings, y.name)[at], _SECTION, "the section")]

    layers = (
        Layer(Area, lambda state: _unsolved(state, y)),
        Layer(Line, lines),
        Layer(Dots, marker, overlay=True),
    )
    return Plot(name, frame, layers, drag=_choose_section, click=_choose_section, nudge=(0.04, 0))


INDUCTION = _plot("blades_induction", "Blade induction", Axis("an", named("an"), -0.3, 1))
ATTACK = _plot(
    "blades_attack", "Angle of attack", Axis("alpha_deg", "Angle of attack α (°)", -15, 45)
)
LOAD = _plot("blades_load", "Blade load", Axis("ct", "Each ring's thrust C_T", -1, 2))
