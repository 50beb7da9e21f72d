"""A turbine's induction, thrust and power against wind speed."""

from collections.abc import Callable
from typing import Any

import numpy as np

from dashboards import _solver as results
from dashboards._plotting import common
from dashboards._plotting.marks import Area, Axis, Dots, Frame, Layer, Line, Mark, Plot
from dashboards._plotting.style import MUTED, OPERATING_POINT, VERMILION, Style, model_style
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import named
from dashboards._views.turbine import results as files
from dashboards._views.turbine.actions import pick_wind_speed

_ABOVE_RATED = Style("Above rated: a real controller re-pitches", MUTED, alpha=0.13)
_NO_ANSWER = Style("No classical answer", VERMILION, alpha=0.25)
_ALIGNED = Style("Aligned", MUTED, width=1.2)


def _top(values: Any, least: float) -> float:
    return 1.1 * float(np.max(values, where=np.abs(values) < 1e30, initial=least))


def _power_axis(state: State) -> Axis:
    power = files.turbine(state).power_kw
    if power is None:
        return Axis("power_ratio", "Power ratio (the file has no power)", 0, 1.25)
    return Axis("power_kw", "Power (kW)", -_top(-power, 0) + 0.0, _top(power, 1e-3))


@cached
def _unanswered(state: State) -> list[tuple[float, float]]:
    """The spans of wind speed, half way to the next rows, that classical theory cannot invert."""
    rows = files.turbine_frame(state, "classical")
    speed = rows.wind_speed.to_numpy()
    edges = np.r_[speed[0], (speed[1:] + speed[:-1]) / 2, speed[-1]]
    failed = (rows.ct_aligned.notna() & rows.ct_prime.isna()).to_numpy()
    turns = np.flatnonzero(np.diff(np.r_[False, failed, False]))
    return list(zip(edges[turns[::2]], edges[turns[1::2]], strict=True))


def _turbine_plot(
    name: str, title: str, axis: Callable[[State], Axis], aligned: dict[str, str]
) -> Plot:
    """`aligned` names the column of the aligned rotor that goes with the axis's own."""

    def frame(state: State) -> Frame:
        turbine = files.turbine(state)
        x = Axis("wind_speed", "Wind speed (m/s)", 0, 1.04 * max(turbine.speed_range[1], 1))
        note = common.thinning_note(turbine.wind_speed.size)
        hint = "" if note else "Click a wind speed to operate there."
        return Frame(title, x, axis(state), note, hint=hint)

    def areas(state: State) -> list[Mark]:
        rated, top = files.turbine(state).above_rated, axis(state).end
        return [
            Area([[np.array([(a, 0), (b, 0), (b, top), (a, top)])] for a, b in spans], style)
            for spans, style in (
                ([rated] if rated else [], _ABOVE_RATED),
                (_unanswered(state), _NO_ANSWER),
            )
            if spans
        ]

    def lines(state: State) -> list[Mark]:
        column = axis(state).name
        series = [(model, column, model_style(model)) for model in results.models(state)]
        if column in aligned:
            series.insert(0, ("unified", aligned[column], _ALIGNED))
        marks: list[Mark] = []
        for model, y, style in series:
            rows = files.turbine_frame(state, model)
            kept = common.thinned(len(rows))
            marks.append(Line(rows.wind_speed.to_numpy()[kept], rows[y].to_numpy()[kept], style))
        return marks

    def marker(state: State) -> list[Mark]:
        row = files.picked_row(state)
        return (
            [
                Dots(
                    [row.wind_speed],
                    [getattr(row, axis(state).name)],
                    OPERATING_POINT,
                    "the wind speed",
                )
            ]
            if row
            else []
        )

    layers = (Layer(Area, areas), Layer(Line, lines), Layer(Dots, marker, overlay=True))
    return Plot(f"turbine_{name}", frame, layers, drag=pick_wind_speed, click=pick_wind_speed)


def _induction_axis(state: State) -> Axis:
    most = _top(files.turbine(state).ct, 0)
    return Axis("an", named("an"), 0, 1 if most > 1.3 else 0.7 if most > 1.1 else 0.55)


def _thrust_axis(state: State) -> Axis:
    return Axis("ct", named("ct"), 0, _top(files.turbine(state).ct, 0.9))


INDUCTION = _turbine_plot("induction", "Induction", _induction_axis, {"an": "an_aligned"})
THRUST = _turbine_plot("thrust", "Thrust", _thrust_axis, {"ct": "ct_aligned"})
POWER = _turbine_plot("power", "Power, holding C_T′", _power_axis, {"power_kw": "power_aligned_kw"})
