"""The farm's four plots: its wakes, each turbine's power, a map of the gain, and its curve."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from dashboards._plotting import contours
from dashboards._plotting.marks import (
    Area,
    Axis,
    Dots,
    Field,
    Frame,
    Layer,
    Line,
    Mark,
    Plot,
    Switch,
    Text,
)
from dashboards._plotting.style import BLUE, GREEN, INK, MUTED, OPERATING_POINT, PAPER, Style
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import fixed, named, true_minus
from dashboards._views.farm import actions, plans, results, wakes
from dashboards._views.farm.layout import selected

_NO_CONTROL = Style("No control", MUTED, alpha=0.4)
_AS_SET = Style("These set points", BLUE, width=3.2)
_BEST = Style("Best for this turbine alone", PAPER, marker="diamond", size=14, outline=INK)
_EACH = Style("Optimised for each direction", GREEN, width=1.9)
_SELECTED = OPERATING_POINT.but(listed=False)
_ZERO = Style(colour=MUTED, width=1)
_BAR = 0.36


def percent(gain: float, decimals: int = 2) -> str:
    return true_minus(f"{fixed(100 * gain, decimals, '+')} %") if math.isfinite(gain) else "—"


def _step(least: float) -> float:
    """The first of 0.1, 0.2, 0.5, 1, 2, 5 and so on that is at least this."""
    steps = (round(digit * 10.0**power, 1) for power in range(-1, 9) for digit in (1, 2, 5))
    return next(step for step in steps if not step < least)


def _bars_frame(state: State) -> Frame:
    count, farm = len(state.farm), results.solution(state)
    totals = f"Total C_P {fixed(farm.total_cp, 3)}, against {fixed(farm.baseline.total_cp, 3)}."
    numbers = range(1, count + 1, 1 if count < 10 else 2)
    ticks = (*((n, str(n)) for n in numbers), (_total_at(count), f"Total ÷ {count}"))
    turbines = Axis("turbine", "Turbine", 0.4, _total_at(count) + 0.4 + count / 6, ticks=ticks)
    return Frame(
        "Power, and its total",
        turbines,
        Axis("cp", "Power C_P on u_∞", 0, 0.7),
        totals,
    )


def _total_at(count: int) -> float:
    return count + 0.8 + count / 5


def _bars(state: State) -> list[Mark]:
    farm = results.solution(state)
    count = farm.cp.size
    places = np.r_[1 : count + 1, _total_at(count)]

    def bars(cp: Any, side: float, style: Style) -> Area:
        corners = np.array([(0, 0), (side, 0), (side, 1), (0, 1)])
        tops = zip(places, np.r_[cp, cp.mean()], strict=True)
        return Area([[corners * (1, top) + (x, 0)] for x, top in tops if top >= 0], style)

    return [bars(farm.baseline.cp, -_BAR, _NO_CONTROL), bars(farm.cp, _BAR, _AS_SET)]


def _bar_labels(state: State) -> list[Mark]:
    farm = results.solution(state)
    now, before = (np.r_[cp, cp.mean()] for cp in (farm.cp, farm.baseline.cp))
    count = farm.cp.size
    # Past three turbines the labels would collide.
    labelled = [*(range(count) if count <= 3 else []), count]
    return [
        Text(
            _total_at(count) if i == count else i + 1,
            max(now[i], before[i]),
            percent(now[i] / before[i] - 1, 1 if i == count or count < 3 else 0),
            INK if i == count else MUTED,
            baseline="bottom",
            bold=i == count,
            offset=(0, 3),
        )
        for i in labelled
        if np.isfinite(now[i] + before[i])
    ]


@lru_cache(maxsize=16)
def _contoured(*key: Any) -> tuple[Frame, contours.Contours]:
    found, (*_, index, limit) = results.gain_map(*key), key
    gains = found.field.z[np.isfinite(found.field.z)]
    # The levels crowd round the peak, which is what the reader is looking for.
    step = _step((gains.max() - np.percentile(gains, 35)) / 9) if gains.size else 1.0
    top = step * math.ceil(gains.max() / step) if gains.size else 0.0
    best = true_minus(f"γ = {fixed(found.yaw_deg, 0)}°, C_T′ = {found.ct_prime:.1f}")
    ticks = tuple((at, true_minus(f"{at:g}")) for at in limit * np.linspace(-1, 1, 5))
    frame = Frame(
        f"Total, varying turbine {index + 1}",
        Axis("yaw_deg", f"{named('yaw_deg')} (°)", -limit, limit, 0, ticks=ticks),
        Axis("ct_prime", named("ct_prime"), 0, results.MOST_THRUST, 1),
        f"Best: {percent(found.gain / 100)} at {best}." if gains.size else "It has no answer.",
        contours.scale("gain_percent", "Gain %", top - 9 * step, top, step),
    )
    diamond = Line([found.yaw_deg], [found.ct_prime], _BEST)
    return frame, contours.contours(found.field, frame, [diamond])


def _map_lines(state: State) -> list[Mark]:
    return _contoured(*results.map_key(state))[1].lines


def _map_best(state: State) -> list[Mark]:
    found = results.gain_map(*results.map_key(state))
    return [Dots([found.yaw_deg], [found.ct_prime], _BEST)] if np.isfinite(found.gain) else []


def _map_marker(state: State) -> list[Mark]:
    farm, index = results.solution(state), selected(state)
    place = [farm.yaw_deg[index]], [farm.ct_prime[index]]
    return [Dots(*place, _SELECTED, "the selected turbine's set point")]


@cached
def _curves(state: State) -> list[Mark]:
    error = f", ±{state.direction_error_deg:g}° of error"
    series: list[tuple[Any, ...]] = [(results.OFFSETS, *results.against_direction(state), _AS_SET)]
    if state.each_direction:
        series.append((*plans.each_direction(state), _EACH))
    marks: list[Mark] = [Line(results.OFFSETS[[0, -1]], [0, 0], _ZERO)]
    for offsets, exact, unsure, style in series:
        marks.append(Line(offsets, 100 * exact, style))
        if state.direction_error_deg:
            dashed = style.but(label=style.label + error, dash="6 4", width=1.9)
            marks.append(Line(offsets, 100 * unsure, dashed))
    return marks


def _curve_frame(state: State) -> Frame:
    gains = np.concatenate([mark.y for mark in _curves(state) if isinstance(mark, Line)])
    # It doubles when it must, so that it holds still under most moves.
    reach = 15.0 * 2 ** max(0, math.ceil(math.log2(max(np.nanmax(abs(gains)), 1) / 15)))
    done = plans.share_of_directions(state)
    note = f"Optimising… {100 * done:.0f} %" if done < 1 else ""
    switch = Switch("Optimise each direction", "each_direction", "on")
    if state.each_direction:
        switch = Switch("These set points only", "each_direction", "off")
        note = note or f"{actions.VARIED[state.vary]} optimised."
    turns = results.OFFSETS[0], results.OFFSETS[-1]
    return Frame(
        "The gain as the wind turns",
        Axis("offset_deg", f"Wind shift from {state.wind_direction_deg:g}° (°)", *turns),
        Axis("gain_percent", "Gain over no control (%)", -reach, reach),
        note,
        switch=switch,
    )


WAKES = Plot(
    "farm_wakes",
    wakes.frame,
    (
        Layer(Field, wakes.field),
        Layer(Area, wakes.fills),
        Layer(Line, wakes.lines),
        Layer(Text, wakes.labels),
        Layer(Dots, wakes.handles, overlay=True),
    ),
    click=actions.select,
    drag=actions.move,
    nudge=(0.25, 0.1),
    equal=True,
)
POWER = Plot(
    "farm_power", _bars_frame, (Layer(Area, _bars), Layer(Text, _bar_labels)), named_ticks="x"
)
MAP = Plot(
    "farm_map",
    lambda state: _contoured(*results.map_key(state))[0],
    (
        Layer(Field, lambda state: [results.gain_map(*results.map_key(state)).field]),
        Layer(Area, lambda state: _contoured(*results.map_key(state))[1].fills),
        Layer(Line, _map_lines),
        Layer(Text, lambda state: _contoured(*results.map_key(state))[1].labels),
        Layer(Dots, _map_best),
        Layer(Dots, _map_marker, overlay=True),
    ),
    click=actions.set_point,
    drag=actions.set_point,
    nudge=(1, 0.1),
    named_ticks="x",
)
DIRECTION = Plot(
    "farm_direction",
    _curve_frame,
    (
        Layer(Line, _curves),
        Layer(Dots, lambda state: [Dots([0], [100 * results.solution(state).gain], _SELECTED)]),
    ),
)
