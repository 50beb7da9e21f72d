"""What yaw costs in power, and the cosine law that imitates it."""

import math

import numpy as np

import umm
from dashboards import _solver as results
from dashboards._plotting import common
from dashboards._plotting.marks import Axis, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import INK, Style, model_style
from dashboards._state import settings
from dashboards._state.store import Refusal, State
from dashboards._text import fixed, named
from dashboards._views.yaw import results as own
from dashboards._views.yaw.maps import YAW_AXIS

_RATIO = Axis("power_ratio", "Power ratio P(γ)/P(0)", 0, 1.25)
_COSINE = np.cos(np.radians(results.YAWS))
# Classical theory with the cosine baseline is this law, so it takes that model's look.
_CUBED = model_style("classical").but(remark=" (cos³γ)")
_FIT = Style("Best-fit cosine law", INK, dash="2 3", width=1.4)
_MODELS = ("heck", "unified")
_REFERENCES = ("classical", "heck")


def _fixed_lines(state: State) -> list[Mark]:
    sweeps = {model: own.yaw_sweep(state, model) for model in _MODELS}
    return [
        Line(results.YAWS, _COSINE**3, _CUBED),
        *(Line(results.YAWS, own.power_ratio(s.cp, s), model_style(m)) for m, s in sweeps.items()),
        Line(results.YAWS, _COSINE ** own.exponent(state, "unified"), _FIT),
    ]


def _best_lines(state: State) -> list[Mark]:
    sweeps = {model: results.set_points(state, model) for model in _MODELS}
    return [
        Line(results.YAWS, _COSINE**3, _CUBED),
        *(Line(results.YAWS, own.power_ratio(s.cp, s), model_style(m)) for m, s in sweeps.items()),
    ]


def _fixed_place(state: State, point: umm.Solution) -> tuple[float, float]:
    """A model's power over its own at the same C_T′ with no yaw."""
    unyawed = umm.solve(
        ct_prime=point.ct_prime, model=point.model, **results.fixed(state, point.model)
    )
    return point.yaw_deg, point.cp / unyawed.cp if unyawed.cp else math.nan


def _best_place(state: State, point: umm.Solution) -> tuple[float, float]:
    return point.yaw_deg, own.power_ratio(point.cp, results.set_points(state, point.model))


def _exponent_place(state: State, point: umm.Solution) -> tuple[float, float]:
    return point.ct_prime, own.exponent(state, point.model)


def _points(place: common.Place) -> Layer:
    return common.operating_point(place, lambda state: _REFERENCES)


def _drag_fixed(state: State, x: float, y: float, handle: int) -> None:
    settings.require(state, yaw_deg=round(x), ct_prime=results.local_thrust(state))


def _drag_best(state: State, x: float, y: float, handle: int) -> None:
    best = umm.max_power(yaw_deg=round(x), ct_max=state.ct_max, **results.fixed(state))
    if not best.ok:
        raise Refusal(best.reason)
    settings.require(state, yaw_deg=round(x), **{state.input: getattr(best, state.input)})


def _drag_exponent(state: State, x: float, y: float, handle: int) -> None:
    """The curve starts just above zero thrust, where there is no power to fit."""
    settings.require(state, ct_prime=max(round(x, 1), own.EXPONENT_THRUSTS[0]))


def _exponent_lines(state: State) -> list[Mark]:
    thrusts = own.EXPONENT_THRUSTS
    return [
        Line(thrusts, own.exponents(state, model), model_style(model))
        for model in ("classical", *_MODELS)
    ]


def _exponent_frame(state: State) -> Frame:
    return Frame(
        f"Cosine exponent: p = {fixed(own.exponent(state, 'unified'), 2)}",
        Axis("ct_prime", named("ct_prime"), 0, 12),
        Axis("cosine_exponent", "Exponent p", -1, 3.5),
        f"cosᵖγ fitted from 0 to {own.EXPONENT_FIT_DEG}° at fixed C_T′",
    )


RATIO_FIXED = Plot(
    "ratio_fixed",
    lambda state: Frame("Yawed power, same C_T′", YAW_AXIS, _RATIO, "Classical is cos³γ"),
    (Layer(Line, _fixed_lines), _points(_fixed_place)),
    drag=_drag_fixed,
    nudge=(1, 0),
)
RATIO_BEST = Plot(
    "ratio_best",
    lambda state: Frame(
        "Yawed power, best C_T′",
        YAW_AXIS,
        _RATIO,
        hint="Dragging keeps to the best C_T′",
    ),
    (Layer(Line, _best_lines), _points(_best_place)),
    drag=_drag_best,
    nudge=(1, 0),
)
EXPONENT = Plot(
    "exponent",
    _exponent_frame,
    (Layer(Line, _exponent_lines), _points(_exponent_place)),
    drag=_drag_exponent,
    nudge=(0.1, 0),
)
