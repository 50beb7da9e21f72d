"""The power curve, with a close-up of its peak: the unified maximum beside the classical one."""

import math
from dataclasses import replace

import umm
from dashboards import _solver as results
from dashboards._plotting import labels
from dashboards._plotting.marks import Area, Axis, Dots, Frame, Layer, Line, Mark, Switch, Text
from dashboards._plotting.style import BETZ_POINT, PAPER, model_style
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import fixed
from dashboards._views.overview import curves, regimes

_WHOLE = curves.curve_plot("power", "cp", "Power", (-0.3, 0.7), names_at_top=("propeller",))
_AREAS, _TEXTS, _LINES, _DOTS, _POINTS = _WHOLE.layers
#: The least height of the close-up, in C_P over the higher peak's.
_LEAST_SPAN = 0.02


@cached
def peaks(state: State) -> tuple[umm.Solution, ...]:
    """The unified and the classical maximum at the present misalignment."""
    return tuple(
        umm.max_power(yaw_deg=state.yaw_deg, model=model, **results.fixed(state, model))
        for model in ("unified", "classical")
    )


def _rounded_out(axis: Axis, start: float, end: float) -> Axis:
    """Round ends hold still under a small change."""
    step = 10 ** math.floor(math.log10(end - start)) / 2
    return replace(axis, start=math.floor(start / step) * step, end=math.ceil(end / step) * step)


@cached
def _axes(state: State) -> tuple[Axis, Axis]:
    left, right = sorted(getattr(peak, state.x_axis) for peak in peaks(state))
    low, high = sorted(peak.cp for peak in peaks(state))
    span = max(high - low, _LEAST_SPAN * high)
    reach = (0.85, 1.15) if state.x_axis == "an" else (0.8, 1.25)
    whole = _WHOLE.frame(state)
    return (
        _rounded_out(whole.x, reach[0] * left, reach[1] * right),
        _rounded_out(whole.y, low - 1.1 * span, high + 0.5 * span),
    )


def _frame(state: State) -> Frame:
    whole = _WHOLE.frame(state)
    if not state.peak:
        return replace(whole, switch=Switch("Zoom to peak", "peak", "on"))
    unified, classical = peaks(state)
    note = f"{fixed(unified.cp)} against {fixed(classical.cp)}"
    x, y = _axes(state)
    back = Switch("Whole curve", "peak", "off")
    return replace(whole, title="Power at its peak", x=x, y=y, note=note, switch=back)


def _name(peak: umm.Solution) -> str:
    is_betz = peak.model == "classical" and not (peak.yaw_deg or peak.tilt_deg)
    return "Betz" if is_betz else umm.MODELS[peak.model].label


def _areas(state: State) -> list[Mark]:
    if not state.peak:
        return list(_AREAS.marks(state))
    return [*regimes.shades(state, *_axes(state)), curves.band(state, lambda s: s.cp)]


def _lines(state: State) -> list[Mark]:
    lines = list(_LINES.marks(state))
    if state.peak and "classical" not in state.model:
        curve = results.curve(state, "classical")
        lines.insert(0, Line(getattr(curve, state.x_axis), curve.cp, model_style("classical")))
    return lines


def _dots(state: State) -> list[Mark]:
    dots = list(_DOTS.marks(state))
    if not state.peak:
        return dots
    # The classical maximum takes the Betz point's place.
    dots = [dot for dot in dots if not (isinstance(dot, Dots) and dot.style == BETZ_POINT)]
    for peak in peaks(state):
        look = model_style(peak.model)
        style = look.but(label=f"{look.label} maximum", marker="diamond", size=14, listed=False)
        dots.append(Dots([getattr(peak, state.x_axis)], [peak.cp], style.but(outline=PAPER)))
    return dots


def _texts(state: State) -> list[Mark]:
    if not state.peak:
        return list(_TEXTS.marks(state))
    x, y = _axes(state)
    room = labels.Room(x, y, _lines(state))
    texts: list[Mark] = []
    higher = max(peaks(state), key=lambda peak: peak.cp)
    for peak in peaks(state):
        at = getattr(peak, state.x_axis)
        share = (at - x.start) / (x.end - x.start)
        text = Text(
            at,
            peak.cp,
            f"{_name(peak)} {fixed(peak.cp)}",
            model_style(peak.model).colour,
            align="left" if share < 0.27 else "right" if share > 0.73 else "center",
            size=12.5,
            bold=True,
        )
        # The lower peak's label goes between the arches if it can. Under a narrow arch only the
        # value fits, and its colour names it.
        rises = range(18, 60, 8) if peak is higher else (14, *range(-18, -60, -8))
        choices = [
            replace(text, text=words, offset=(0, rise))
            for words in (text.text, fixed(peak.cp))
            for rise in rises
        ]
        texts.append(room.first_clear(choices) or replace(choices[0], background=PAPER))
    return texts


POWER = replace(
    _WHOLE,
    frame=_frame,
    layers=(
        Layer(Area, _areas),
        Layer(Line, _lines),
        Layer(Text, _texts),
        Layer(Dots, _dots),
        _POINTS,
    ),
)
