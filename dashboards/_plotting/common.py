"""Marks that several plots share."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np

import umm
from dashboards import _solver as results
from dashboards._plotting.marks import Area, Dots, Layer, Mark, Text, Values
from dashboards._plotting.style import (
    INDIGO,
    OPERATING_POINT,
    PAPER,
    SCENARIO,
    Style,
    model_style,
)
from dashboards._state.store import State

MOST_POINTS = 2000

#: Where a solution falls on a plot.
Place = Callable[[State, umm.Solution], tuple[Any, Any]]


def thinned(count: int) -> slice:
    """Every nth of `count` points, so that a browser draws no more than `MOST_POINTS`."""
    return slice(None, None, max(1, math.ceil(count / MOST_POINTS)))


def thinning_note(count: int) -> str:
    return f"1 in {thinned(count).step} points is drawn" if count > MOST_POINTS else ""


def between(x1: Values, y1: Values, x2: Values, y2: Values, style: Style) -> Area:
    """The area between two curves."""
    ring = np.column_stack([np.r_[x1, np.flip(x2)], np.r_[y1, np.flip(y2)]])
    ring = ring[np.isfinite(ring).all(axis=1)]
    return Area([[ring]] if len(ring) else [], style)


def operating_point(place: Place, models: Callable[[State], Iterable[str]] = lambda _: ()) -> Layer:
    """The marker, over where each of the reference `models` puts the same input, if it can."""

    def marks(state: State) -> list[Mark]:
        dots: list[Mark] = []
        for model in models(state):
            x, y = place(state, results.point(state, model))
            if math.isfinite(x) and math.isfinite(y):
                dots.append(Dots([x], [y], _model_point(model)))
        x, y = place(state, results.point(state))
        return [*dots, Dots([x], [y], OPERATING_POINT, "the operating point")]

    return Layer(Dots, marks, overlay=True)


@cache
def _model_point(model: str) -> Style:
    line = model_style(model)
    return Style(f"{line.label}, same input", line.colour, size=10, outline=PAPER, listed=False)


def scenario_dots(state: State, place: Place) -> list[Mark]:
    return [
        Dots([x], [y], SCENARIO.but(label=f"{number} · ", user_text=name))
        for number, name, x, y in _scenarios(state, place)
    ]


def scenario_numbers(state: State, place: Place) -> list[Mark]:
    return [
        Text(x, y, str(number), INDIGO, "left", "top", background=PAPER, offset=(8, -6))
        for number, _, x, y in _scenarios(state, place)
    ]


def _scenarios(state: State, place: Place) -> list[tuple[int, str, float, float]]:
    return [
        (number, scenario.name, *place(state, scenario.point.solve()))
        for number, scenario in enumerate(state.scenarios, 1)
    ]
