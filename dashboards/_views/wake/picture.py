"""The flow from above: pressure, rotor, streamtubes, the control volume and a simulation."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

import umm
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
from dashboards._plotting.style import (
    BLUE,
    INK,
    MUTED,
    OPERATING_POINT,
    PAPER,
    Style,
    model_style,
)
from dashboards._state import settings
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import SYMBOLS, fixed, true_minus
from dashboards._views.wake import colours, results
from dashboards._views.wake.results import GRID_X, GRID_Y, LAST_X, X

_Y = Axis("y", "Sideways y/D", -2.3, 2.3, decimals=1)
#: Where station 1 is drawn, and the control volume's half width unless the wake needs more.
_INLET, _SIDE = -1.7, 1.25
#: Station 4 is named at the frame's edge once it lies beyond this.
_LAST_SEEN = X.end - 0.1
#: A label that hangs from below this would leave a small frame.
_LOWEST_LABEL = -1.7
#: The length of an arrow for the wind's speed.
_ARROW = 0.7

_ROTOR = Style(colour=INK, width=5.5)
_VOLUME = Style("Control volume", MUTED, dash="5 4", width=1.2, listed=False)
_FINE = Style(colour=MUTED, width=1, alpha=0.7)
_STREAMLINE = Style(colour=BLUE, width=0.8, alpha=0.35)
_SIMULATED = Style("Simulated streamlines", INK, width=0.8, alpha=0.55, listed=False)
#: Behind a label, so that no line strikes through it.
_VEIL = (PAPER[0] + "e6", PAPER[1] + "e6")
_BADGE = Style(colour=PAPER, size=17, outline=INK)


def _whole(state: State) -> bool:
    """Whether a simulation has the picture to itself. Otherwise it has the lower half."""
    return state.plane is not None and bool(state.whole_plane)


def _line(parts: Iterable[Any], style: Style, *, side: int = 0) -> Line:
    """One line from several pairs of x and y, cut off at the axis if it keeps to one `side`."""
    x, y = np.hstack([np.c_[np.array(part), [np.nan] * 2] for part in parts])
    if side:
        cut = np.flatnonzero(y[:-1] * y[1:] < 0)
        at = x[cut] + (x[cut + 1] - x[cut]) * y[cut] / (y[cut] - y[cut + 1])
        x, y = np.insert(x, cut + 1, at), np.insert(y, cut + 1, 0)
        x, y = np.where(side * y >= 0, [x, y], np.nan)
    # A browser stops dashing a line that runs far past its axis.
    return Line(x, np.where(abs(y) < 100, y, np.nan), style)


def _arrow(x: float, y: float, u: float, v: float) -> list[Any]:
    """The velocity at a station, starting clear of its badge."""
    run = _ARROW * complex(u, v)
    start = complex(x, y) + 0.11 * run / abs(run)
    barb = -min(0.11, abs(run) / 2) * run / abs(run)
    tip, turn = start + run, complex(0.9, 0.44)
    strokes = np.array([start, tip]), np.array([tip + barb * turn, tip, tip + barb / turn])
    return [(points.real, points.imag) for points in strokes]


def _rim(yaw_deg: float) -> tuple[list[float], list[float]]:
    """The rotor seen from above: the x and the y of its two tips."""
    x, y = -math.sin(math.radians(yaw_deg)) / 2, math.cos(math.radians(yaw_deg)) / 2
    return [x, -x], [y, -y]


def _backdrop(state: State) -> list[Mark]:
    sheet = np.array([[-30, -30], [30, -30], [30, 30], [-30, 30]])
    marks: list[Mark] = [Area([[sheet]], Style(colour=PAPER))]
    if state.plane is None:
        return marks
    flow = state.plane.flow
    y, p = flow.y, flow.p.T
    if not state.whole_plane:
        lower = y < 0
        y, p = np.append(y[lower], 0), np.vstack([p[lower], flow.at(flow.x, 0.0)[3]])
    if len(y) < 2 or np.isnan(p).all():
        return marks
    return [*marks, *colours.fills(results.Mesh(flow.x, y, p))]


def _pressure(state: State) -> list[Mark]:
    if _whole(state):
        return []
    return colours.fills(results.mesh(state, upper_half=state.plane is not None))


def _simulated(state: State) -> list[Mark]:
    if state.plane is None:
        return []
    flow, side = state.plane.flow, 0 if state.whole_plane else -1
    x, y = flow.x[[0, -1, -1, 0, 0]], flow.y[[0, 0, -1, -1, 0]]
    dividing = [([-30, 30], [0, 0])] if side else []
    return [
        _line([state.plane.streamlines], _SIMULATED, side=side),
        _line([(x, y), *dividing], _FINE, side=side),
        _line([_rim(flow.yaw_deg)], _ROTOR, side=side),
    ]


def _outline(flow: umm.FlowField) -> Any:
    """The tube's left and right edges, each as rows of x and y."""
    return np.reshape(flow.edges(results.along(flow)), (2, 2, -1))


def _outlet_is_seen(at: Any) -> bool:
    return bool(at.x[3] <= _LAST_SEEN)


def _volume(state: State) -> tuple[float, float, float]:
    """The control volume's right, bottom and top. It widens to hold a deflected wake."""
    flow = results.field(state)
    right = min(flow.stations.x[3], LAST_X)
    edge = flow.edges(min(right, _LAST_SEEN))
    return right, max(min(-_SIDE, edge.y_right - 0.2), -30), min(max(_SIDE, edge.y_left + 0.2), 30)


def _schematic(state: State) -> list[Mark]:
    flow, side = results.field(state), int(state.plane is not None)
    at, (left, right) = flow.stations, _outline(flow)
    if _whole(state):
        return [_line([left, right, _rim(state.yaw_deg)], model_style("unified"))]
    others = [name for name in results.compared(state) if results.field(state, name).ok]
    tubes = [_line(_outline(results.field(state, n)), model_style(n), side=side) for n in others]
    end, low, high = _volume(state)
    box = ([end, _INLET, _INLET, end, end], [high, high, low, low, high])
    arrows = _arrow(_INLET, 0, 1, 0)
    leaders = []
    if _outlet_is_seen(at):
        arrows += _arrow(at.x[3], at.y[3], at.u[3], at.v[3])
        leaders = [([at.x[3], X.end - 0.05], [_outlet_side(state)] * 2)]
    tip = _rim(state.yaw_deg)
    leaders.append(([tip[0][0], 0], [tip[1][0], _SIDE]))
    return [
        _line(
            [left + (right - left) * k for k in (1 / 6, 1 / 3, 2 / 3, 5 / 6)],
            _STREAMLINE,
            side=side,
        ),
        _line([box], _VOLUME, side=side),
        _line(leaders, _FINE),
        *tubes,
        _line([left, right], model_style("unified"), side=side),
        _line(arrows, Style(colour=INK, width=1.8)),
        _line([tip], _ROTOR, side=side),
    ]


def _badges(state: State) -> list[tuple[float, float, str]]:
    if _whole(state):
        return []
    at, (x, y) = results.field(state).stations, _rim(state.yaw_deg)
    dx, dy = 0.44 * y[0], -0.44 * x[0]
    places = [(_INLET, 0.0, "1"), (-dx, -dy, "2"), (dx, dy, "3")]
    # The shortest wakes end before the badge of station 3, which that of 4 must not hide.
    clear = math.hypot(at.x[3] - dx, at.y[3] - dy) > 0.2
    return [*places, (at.x[3], at.y[3], "4")] if at.x[3] < LAST_X and clear else places


def _dots(state: State) -> list[Mark]:
    places = _badges(state)
    return [Dots([x for x, _, _ in places], [y for _, y, _ in places], _BADGE)]


def _outlet_side(state: State) -> float:
    """The y of station 4's label: on the side that the wake and a simulation leave free."""
    return _SIDE if results.field(state).stations.v[3] < 0 or state.plane is not None else -_SIDE


def _inlet_side(state: State) -> float:
    """The y of station 1's label: under the control volume, and any simulated plane."""
    low = _volume(state)[1] if state.plane is None else min(-_SIDE, state.plane.flow.y[0])
    return low if low > _LOWEST_LABEL else -_SIDE


def _volume_name(state: State) -> list[Mark]:
    """Inside a left corner of the control volume, if the stations' labels leave one free."""
    _, low, high = _volume(state)
    name = Text(_INLET, low, "control volume", MUTED, "left", "bottom", 0, _VEIL, offset=(4, 2))
    if state.plane is None and _inlet_side(state) == low:
        return [name]
    return [replace(name, y=high, baseline="top", offset=(4, -2))] if high == _SIDE else []


def _label(x: float, y: float, align: str, title: str, lines: list[str]) -> list[Mark]:
    """A title over its values, standing outside the control volume."""
    dx = {"left": 5, "right": -5, "center": 0}[align]
    top = 4 + 14.5 * (len(lines) + 1) if y > 0 else -5
    return [
        Text(x, y, text, INK, align, "top", 0, _VEIL, 12, bold, (dx, top - below))
        for text, bold, below in ((title, True, 0), ("\n".join(lines), False, 15))
    ]


def _texts(state: State) -> list[Mark]:
    if _whole(state):
        return []
    flow = results.field(state)
    at = flow.stations

    def values(i: int) -> list[str]:
        return [f"u = {fixed(at.u[i], 3)}", f"p = {fixed(at.p[i], 3)}"]

    outlet = values(3)
    if abs(at.v[3]) >= 5e-4:
        outlet[0] += f", v = {fixed(at.v[3], 3)}"
    if abs(at.p[3]) >= 5e-4:
        outlet[1] += ": suction" if at.p[3] < 0 else ": still raised"
    length = fixed(at.x[3], 2 if at.x[3] < 100 else 0)
    title = f"4  outlet, x_0 = {length} D" if _outlet_is_seen(at) else f"4  outlet at {length} D →"
    marks = [
        *(Text(x, y, n, INK, bold=True, offset=(0, -0.5)) for x, y, n in _badges(state)),
        *_volume_name(state),
        *_label(_INLET, _inlet_side(state), "left", "1  upstream", values(0)),
        *_label(0, _SIDE, "right", "2  front", values(1)),
        *_label(0, _SIDE, "left", "3  back", values(2)),
        *_label(X.end, _outlet_side(state), "right", title, outlet),
    ]
    if at.x[3] < 2.6 and state.plane is None:
        y = math.copysign(0.3, _outlet_side(state))
        marks.append(Text(4.8, y, "Past 4 the wake\nmixes, and the\nmodel ends"))
    if state.plane is not None:
        marks += [
            Text(X.end, 0, "▲ schematic", INK, "right", "bottom", 0, _VEIL, offset=(-4, 13)),
            Text(X.end, 0, "▼ simulation", INK, "right", "top", 0, _VEIL, offset=(-4, -13)),
        ]
    return marks


@cached
def _simulated_grid(state: State) -> tuple[Any, Any]:
    """The simulation's u, v and p on the even grid, and the rows that it takes."""
    u, v, _, p = state.plane.flow.at(GRID_X, GRID_Y[:, None])
    return np.array([u, v, p]), (GRID_Y[:, None] < -1e-9) | state.whole_plane


@cached
def _shown_grid(state: State) -> Any:
    """u, v, p and the picture's strength, of whichever is shown at each point."""
    found = results.on_grid(state)
    shown = np.array([found.u, found.v, np.where(found.weight < 1, np.nan, found.p), found.weight])
    if state.plane is None:
        return shown
    values, taken = _simulated_grid(state)
    return np.where(taken, [*values, np.isfinite(values[0] + values[1])], shown)


def _motion(state: State) -> dict[str, Any]:
    u, v, _, weight = np.nan_to_num(_shown_grid(state))
    return {
        "x": [GRID_X[0], GRID_X[-1], len(GRID_X)],
        "y": [GRID_Y[0], GRID_Y[-1], len(GRID_Y)],
        "u": u.ravel(),
        "v": v.ravel(),
        "weight": weight.ravel(),
        "side": _SIDE,
        "badges": [place[:2] for place in _badges(state)],
        "running": state.particles,
        "colour": INK[state.dark],
    }


def _handle(state: State) -> list[Mark]:
    x, y = _rim(state.yaw_deg)
    return [Dots(x[:1], y[:1], OPERATING_POINT.but(label="", size=12), "the rotor's tip")]


def _turn(state: State, x: float, y: float, number: int) -> None:
    limit = umm.DOMAIN.misalignment_deg
    settings.require(state, yaw_deg=min(limit, max(-limit, round(math.degrees(math.atan2(-x, y))))))


def mismatch(state: State) -> str:
    """Says so if the model is not at the simulation's settings."""
    if state.plane is None:
        return ""
    here, there = results.field(state).solution, state.plane.point
    other = [key for key, value in there.items() if abs(getattr(here, key) - value) > 5e-3]
    if other:
        listed = ", ".join(true_minus(f"{SYMBOLS[key]} = {there[key]:g}") for key in other)
        return f"The simulation is at {listed}, and the model is not."
    return "" if len(there) > 2 else "The simulation's thrust is not known."


def _frame(state: State) -> Frame:
    notes = (
        "The streamtube's shape is schematic."
        if _whole(state)
        else "Stations 1 to 4 are the model's; the rest is schematic.",
        "Seen at the height of the tube's axis." if state.tilt_deg else "",
        *results.field(state).notes,
        mismatch(state),
        results.without_tube(state),
    )
    title = "The flow from above"
    return Frame(
        f"{title}: simulated, with the model's streamtube"
        if _whole(state)
        else f"{title}: a schematic",
        X,
        _Y,
        " ".join(filter(None, notes)),
        colours.SCALE,
        hint="Drag the rotor's tip to yaw it.",
        switch=Switch("Pause the air", "particles", "off")
        if state.particles
        else Switch("Move the air", "particles", "on"),
    )


FLOW = Plot(
    "flow",
    _frame,
    (
        Layer(Area, _backdrop),
        Layer(Area, _pressure),
        Layer(Field, lambda state: [Field(GRID_X, GRID_Y, _shown_grid(state)[2])]),
        Layer(Line, _simulated),
        Layer(Line, _schematic),
        Layer(Dots, _dots),
        Layer(Text, _texts),
        Layer(Dots, _handle, overlay=True),
    ),
    drag=_turn,
    nudge=(0.02, 0.02),
    equal=True,
    motion=_motion,
)
