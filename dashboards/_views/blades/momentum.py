"""The rotor and its rings on the momentum models' curves of thrust against induction."""

import numpy as np

import umm
from dashboards import _solver
from dashboards._plotting.marks import Axis, Dots, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import BLUE, OPERATING_POINT, PAPER, Style, model_style
from dashboards._state.store import State
from dashboards._text import named
from dashboards._views.blades import actions, results
from dashboards._views.overview.curves import X_AXES

_CT = Axis("ct", named("ct"), -1.0, 2.0)
_RINGS = Style("Rings", PAPER, size=6, outline=BLUE)
#: A click this near the rotor's dot, as a share of the axes, is on it.
_REACH = 0.06


def _frame(state: State) -> Frame:
    title, hint = "The rotor on the thrust curve", "Click: Overview."
    return Frame(title, X_AXES[state.x_axis], _CT, "Tip loss lowers its dot.", hint=hint)


def _curves(state: State) -> list[Mark]:
    curves = {model: _solver.curve(state, model) for model in _solver.models(state)}
    return [Line(getattr(c, state.x_axis), c.ct, model_style(model)) for model, c in curves.items()]


def _rings(state: State) -> list[Mark]:
    an = np.unique(results.point(state).rings.an)
    disks = umm.solve(an=an, yaw_deg=state.yaw_deg, **_solver.fixed(state))
    return [Dots(getattr(disks, state.x_axis), disks.ct, _RINGS)]


def _marker(state: State) -> list[Mark]:
    point = results.point(state)
    return [Dots([getattr(point, state.x_axis)], [point.ct], OPERATING_POINT)]


def _click(state: State, x: float, y: float) -> None:
    point, axes = results.point(state), (X_AXES[state.x_axis], _CT)
    away = [
        (at - getattr(point, a.name)) / (a.end - a.start)
        for at, a in zip((x, y), axes, strict=True)
    ]
    if np.hypot(*away) < _REACH:
        actions.blades_to_overview(state)


CURVE = Plot(
    "blades_curve",
    _frame,
    (Layer(Line, _curves), Layer(Dots, _rings, overlay=True), Layer(Dots, _marker, overlay=True)),
    click=_click,
)
