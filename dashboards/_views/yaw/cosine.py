"""What yaw costs in power, and the cosine law that imitates it."""

import numpy as np

from dashboards import _solver as results
from dashboards._plotting.marks import Axis, Dots, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import INK, OPERATING_POINT, Style, model_style
from dashboards._state.store import State
from dashboards._text import fixed, named
from dashboards._views.yaw import results as own
from dashboards._views.yaw.maps import YAW_AXIS

_RATIO = Axis("power_ratio", "Power ratio P(γ)/P(0)", 0, 1.25)
_COSINE = np.cos(np.radians(results.YAWS))
# Classical theory with the cosine baseline is this law, so it takes that model's look.
_CUBED = model_style("classical").but(remark=" (cos³γ)")
_FIT = Style("Best-fit cosine law", INK, dash="2 3", width=1.4)
_MODELS = ("heck", "unified")


def _fixed_lines(state: State) -> list[Mark]:
    sweeps = {model: own.yaw_sweep(state, model) for model in _MODELS}
    return [
        Line(results.YAWS, _COSINE**3, _CUBED),
        *(Line(results.YAWS, own.power_ratio(s.cp, s), model_style(m)) for m, s in sweeps.items()),
        Line(results.YAWS, _COSINE ** own.exponent(state), _FIT),
    ]


def _best_lines(state: State) -> list[Mark]:
    sweeps = {model: results.set_points(state, model) for model in _MODELS}
    return [
        Line(results.YAWS, _COSINE**3, _CUBED),
        *(Line(results.YAWS, own.power_ratio(s.cp, s), model_style(m)) for m, s in sweeps.items()),
    ]


def _fixed_point(state: State) -> list[Mark]:
    ratio = own.power_ratio(results.point(state).cp, own.yaw_sweep(state, "unified"))
    return [Dots([state.yaw_deg], [ratio], OPERATING_POINT)]


def _best_point(state: State) -> list[Mark]:
    ratio = own.power_ratio(results.point(state).cp, results.set_points(state, "unified"))
    return [Dots([state.yaw_deg], [ratio], OPERATING_POINT)]


def _exponent_lines(state: State) -> list[Mark]:
    thrusts = own.EXPONENT_THRUSTS
    return [
        Line(thrusts, own.exponents(state, model), model_style(model))
        for model in ("classical", *_MODELS)
    ]


def _exponent_frame(state: State) -> Frame:
    return Frame(
        f"Best cosine exponent: p = {fixed(own.exponent(state), 2)}",
        Axis("ct_prime", named("ct_prime"), 0, 12),
        Axis("cosine_exponent", "Exponent p", -1, 3.5),
        f"cosᵖγ fitted from 0 to {own.EXPONENT_FIT_DEG}° at fixed C_T′",
    )


def _exponent_point(state: State) -> list[Mark]:
    return [Dots([results.local_thrust(state)], [own.exponent(state)], OPERATING_POINT)]


RATIO_FIXED = Plot(
    "ratio_fixed",
    lambda state: Frame("Power under yaw, holding C_T′", YAW_AXIS, _RATIO, "Classical is cos³γ"),
    (Layer(Line, _fixed_lines), Layer(Dots, _fixed_point, overlay=True)),
)
RATIO_BEST = Plot(
    "ratio_best",
    lambda state: Frame(
        "Power under yaw, at the best C_T′",
        YAW_AXIS,
        _RATIO,
        "The point meets the curve only at the best C_T′",
    ),
    (Layer(Line, _best_lines), Layer(Dots, _best_point, overlay=True)),
)
EXPONENT = Plot(
    "exponent",
    _exponent_frame,
    (Layer(Line, _exponent_lines), Layer(Dots, _exponent_point, overlay=True)),
)
