"""Each model's prediction against the data."""

from typing import Any

import numpy as np

from dashboards import _solver as results
from dashboards._plotting import common
from dashboards._plotting.marks import Axis, Dots, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import MUTED, Style, model_style
from dashboards._state.store import State
from dashboards._text import SYMBOLS
from dashboards._views.data import measured
from dashboards._views.data import results as files

_MARKERS = ("square", "triangle", "diamond", "inverted_triangle")


def _observed(state: State) -> dict[int, Any]:
    """The compared quantity in each set that measured it, by the set's number."""
    quantity = files.compared(state)
    sets = enumerate(state.data.sets)
    return {n: points.values[quantity] for n, points in sets if quantity in points.measured}


def _frame(state: State) -> Frame:
    quantity = files.compared(state)
    values = np.concatenate(list(_observed(state).values()))
    # The unified model's points are in view too, at the default β so that the axes hold still.
    both = np.concatenate([values, *(state.data.predicted[n][quantity] for n in _observed(state))])
    finite = both[np.abs(both) < 1e30]
    low, high = (finite.min(), finite.max()) if finite.size else (0, 1)
    margin = 0.12 * (high - low) or 0.1
    ends = float(low - margin), float(high + margin)
    return Frame(
        "Model against data",
        Axis(f"{quantity}_data", f"{SYMBOLS[quantity]} of the data", *ends),
        Axis(f"{quantity}_model", f"{SYMBOLS[quantity]} of the model", *ends),
        common.thinning_note(values.size) or "At every yaw. The diagonal is a perfect model",
    )


def _diagonal(state: State) -> list[Mark]:
    axis = _frame(state).x
    return [Line([axis.start, axis.end], [axis.start, axis.end], Style(colour=MUTED, width=1))]


def _pairs(observed: list[Any], predicted: list[Any], style: Style) -> list[Mark]:
    if not observed:
        return []
    x, y = np.concatenate(observed), np.concatenate(predicted)
    kept = common.thinned(x.size)
    return [Dots(x[kept], y[kept], style)]


def _dots(state: State) -> list[Mark]:
    quantity, observed = files.compared(state), _observed(state)
    marks = []
    for index, model in sorted(
        enumerate(results.models(state)), key=lambda item: item[1] == "unified"
    ):  # The unified model is drawn on top.
        solutions = files.predictions(state, model)
        marker = "circle" if model == "unified" else _MARKERS[index % len(_MARKERS)]
        style = model_style(model).but(marker=marker, size=3.5, listed=False)
        predicted = [getattr(solutions[n], quantity) for n in observed]
        marks += _pairs(list(observed.values()), predicted, style)
    frames = {n: f for n in observed if (f := state.data.a_priori[n]) is not None and quantity in f}
    style = measured.IMPLIED if quantity == "dp" else measured.A_PRIORI
    return marks + _pairs(
        [observed[n] for n in frames], [f[quantity] for f in frames.values()], style
    )


PARITY = Plot(
    "parity",
    _frame,
    (Layer(Line, _diagonal), Layer(Dots, _dots)),
    needs=lambda state: "" if state.data else "loaded data",
)
