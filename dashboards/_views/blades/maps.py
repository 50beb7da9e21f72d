"""Power and thrust over pitch and tip-speed ratio, with the best set point's path as yaw grows."""

from typing import Any

import numpy as np

from dashboards._plotting import common, contours
from dashboards._plotting.marks import Area, Axis, Dots, Field, Frame, Layer, Line, Mark, Plot, Text
from dashboards._plotting.style import INDIGO, MUTED, OPERATING_POINT, PAPER, VERMILION, Style
from dashboards._state import settings
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import SYMBOLS
from dashboards._views.blades import survey

PITCH = Axis("pitch_deg", "Pitch (°)", survey.PITCH_DEG[0], survey.PITCH_DEG[-1], 1)
TSR = Axis("tsr", "Tip-speed ratio λ", survey.TSR[0], survey.TSR[-1], 1)
_NO_ANSWER = Style("No unified answer", VERMILION, alpha=0.3)
_NEGATIVE = Style(colour=MUTED, alpha=0.16)
_FORBIDDEN = Style("Over the thrust cap", MUTED, alpha=0.42)
_PATH = Style("Best set point, γ from 0° to 60°", INDIGO, width=2.2)
_STOP = Style(colour=INDIGO, size=5)
_BEST = Style("Best at this yaw", PAPER, marker="diamond", size=13, outline=INDIGO)


def _move_to(state: State, x: float, y: float, handle: int = 0) -> None:
    settings.require(state, pitch_deg=round(x, 1), tsr=round(y, 2))


def _field(state: State, quantity: str) -> Field:
    shown = survey.shown_map(state)
    return Field(shown.pitch_deg[0], shown.tsr[:, 0], getattr(shown, quantity))


def _path(state: State) -> list[Mark]:
    path = survey.shown_path(state)
    return [Line(path.pitch_deg, path.tsr, _PATH)] if path else []


def _stops(state: State) -> list[Mark]:
    path = survey.shown_path(state)
    return [Dots(path.pitch_deg, path.tsr, _STOP)] if path else []


def _labels(state: State, levels: list[Any]) -> list[Mark]:
    """The yaw at the path's end, and the contours' labels that stay clear of it."""
    if (path := survey.shown_path(state)) is None or np.isnan(path.tsr[-1]):
        return levels
    x, y = path.pitch_deg[-1], path.tsr[-1]
    clear = [label for label in levels if abs(label.x - x) > 5 or not -2 < label.y - y < 0.3]
    return [*clear, Text(x, y, f"{survey.YAWS[-1]:g}°", INDIGO, bold=True, offset=(0, -11))]


def _best(state: State) -> list[Mark]:
    if (path := survey.shown_path(state)) is None:
        return []
    yaw = [abs(state.yaw_deg)]
    x, y = (np.interp(yaw, survey.YAWS, v, right=np.nan) for v in (path.pitch_deg, path.tsr))
    return [Dots(x, y, _BEST)]


def _marker(state: State) -> list[Mark]:
    return [Dots([state.pitch_deg], [state.tsr], OPERATING_POINT, "the operating point")]


def _map(name: str, title: str, quantity: str, top: float, step: float, below: str) -> Plot:
    scale = contours.scale(quantity, SYMBOLS[quantity], 0, top, step)

    def frame(state: State) -> Frame:
        late = survey.outdated(state)
        note = f"Updating the {late}…" if late else f"Grey: {below}."
        return Frame(title, PITCH, TSR, note, scale, "" if late else "Click to move there.")

    @cached
    def traced(state: State) -> contours.Contours:
        shown = Frame(title, PITCH, TSR, scale=scale)
        return contours.contours(_field(state, quantity), shown, _path(state))

    def areas(state: State) -> list[Mark]:
        field = _field(state, quantity)
        marks: list[Mark] = []
        if np.isnan(field.z).any():  # shows through the holes in the fills
            ends, low, high = field.x[[0, -1]], field.y[[0, 0]], field.y[[-1, -1]]
            marks.append(common.between(ends, low, ends, high, _NO_ANSWER))
        marks += traced(state).fills
        marks.append(contours.above(Field(field.x, field.y, -field.z), 0, _NEGATIVE))
        if state.ct_max is not None:
            marks.append(contours.above(_field(state, "ct"), state.ct_max, _FORBIDDEN))
        return marks

    layers = (
        Layer(Field, lambda state: [_field(state, quantity)]),
        Layer(Area, areas),
        Layer(Line, lambda state: traced(state).lines + _path(state)),
        Layer(Text, lambda state: _labels(state, traced(state).labels)),
        Layer(Dots, _stops),
        Layer(Dots, _best, overlay=True),
        Layer(Dots, _marker, overlay=True),
    )
    return Plot(name, frame, layers, drag=_move_to, click=_move_to, nudge=(0.5, 0.25))


POWER = _map("blades_power", "Power over pitch and λ", "cp", 0.5, 0.05, "negative power")
THRUST = _map("blades_thrust", "Thrust over pitch and λ", "ct", 1.6, 0.2, "negative thrust")
