"""Speed and pressure along the streamtube, with the jump at the disk."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from dashboards import _solver
from dashboards._plotting import common
from dashboards._plotting.marks import Area, Axis, Dots, Frame, Layer, Line, Mark, Plot, Text
from dashboards._plotting.style import BLUE, INK, MUTED, PAPER, Style, model_style
from dashboards._state.store import State
from dashboards._text import fixed
from dashboards._views.wake import colours, results
from dashboards._views.wake.results import FIRST_X, LAST_X, X

_GUIDE = Style(colour=MUTED, width=1, dash="3 3")
_STATION = Style(colour=PAPER, size=7, outline=BLUE)
_SPEED = Axis("u", "Speed u/u_∞", 0, 1.5)
_PRESSURE = Axis("p", "Pressure p/ρu_∞²", -0.5, 0.65)
#: Within this of the ambient value, a curve is nearly level.
_LEVEL = 0.1


def _simulated(state: State, row: int) -> list[Mark]:
    if (plane := state.plane) is None:
        return []
    label = "Simulated axis" if plane.reason else "Simulated tube"
    return [Line(plane.profile[0], plane.profile[row], Style(label, INK, width=1.6))]


def _profile(
    name: str,
    title: str,
    axis: Axis,
    at_disk: Callable[[Any], Any],
    fills: Callable[[State], list[Mark]] | None = None,
) -> Plot:
    """`at_disk` gives the quantity at station 3, where the operating point is, for solutions."""
    key, row = axis.name, "xup".index(axis.name)
    ambient = 1.0 if key == "u" else 0.0

    def frame(state: State) -> Frame:
        # Only a simulation widens the axis, so it holds still while a slider moves.
        shown = np.nan_to_num(state.plane.profile[row]) if state.plane else np.zeros(1)
        low, high = np.clip([1.1 * shown.min(initial=0), 1.1 * shown.max(initial=0)], -3, 4)
        return Frame(title, X, replace(axis, start=min(axis.start, low), end=max(axis.end, high)))

    def guides(state: State) -> list[Mark]:
        curve = _solver.curve(state, "unified")
        return [
            Line([FIRST_X, LAST_X, np.nan, 0, 0], [ambient, ambient, np.nan, -4, 4], _GUIDE),
            Line(0 * curve.an, at_disk(curve), Style(alpha=0), getattr(curve, state.input)),
        ]

    def lines(state: State) -> list[Mark]:
        tubes = {
            name: results.profile(state, name) for name in (*results.compared(state), "unified")
        }
        return [Line(t.x, getattr(t, key), model_style(name)) for name, t in tubes.items()]

    def stations(state: State) -> list[Mark]:
        at = results.field(state).stations
        return [Dots(at.x[1::2], getattr(at, key)[1::2], _STATION)]

    def texts(state: State) -> list[Mark]:
        at = results.field(state).stations
        values, seen = getattr(at, key), at.x[3] < X.end
        outlet = f"4: {fixed(values[3], 3)}" + " →" * (not seen)
        align = "right" if at.x[3] > 4 else "left" if at.x[3] < 1.5 else "center"
        # Each label keeps to the side of its line that the other lines leave free.
        up = 1 if (key == "u") == (at.u[3] <= 1) else -1
        lift = 13 * (-up if key == "u" and abs(values[3] - ambient) < 3 * _LEVEL else up)
        marks: list[Mark] = [
            Text(X.start, ambient, "1", INK, "left", bold=True, offset=(4, 10 * up)),
            Text(min(at.x[3], X.end), values[3], outlet, INK, align, bold=True, offset=(0, lift)),
        ]
        faces = [("2, 3", 1, -1)] if key == "u" else [("2", 1, 1), ("3", 2, -1)]
        for text, index, side in faces:
            # Under a light load the curve is nearly level, so the label steps off it.
            level = abs(values[index] - ambient) < _LEVEL
            if key == "u":
                rise = -11 * up if level else -3 * up
            else:
                rise = -11 * up * side if level else 0
            align, dx = ("left", 8) if side > 0 else ("right", -11)
            marks.append(Text(0, values[index], text, INK, align, bold=True, offset=(dx, rise)))
        return marks

    return Plot(
        name,
        frame,
        (
            *([Layer(Area, fills)] if fills else []),
            Layer(Line, guides),
            Layer(Line, lines),
            Layer(Line, lambda state: _simulated(state, row)),
            Layer(Dots, stations),
            Layer(Text, texts),
            common.operating_point(lambda state, solution: (0.0, at_disk(solution))),
        ),
    )


def _fills(state: State) -> list[Mark]:
    """The picture's two colours, between the pressure and the ambient."""
    tube = results.profile(state, "unified")
    return [
        common.between(tube.x, 0 * tube.x, tube.x, part(tube.p, 0), Style(colour=shades[4]))
        for part, shades in ((np.maximum, colours.ABOVE), (np.minimum, colours.BELOW))
    ]


SPEED = _profile("flow_speed", "Speed in the tube", _SPEED, lambda s: 1 - s.an)
PRESSURE = _profile(
    "flow_pressure",
    "Pressure in the tube",
    _PRESSURE,
    lambda s: (1 - (1 - s.an) ** 2 - s.ct) / 2,
    _fills,
)
