"""The rotor and its streamtube from above. The wind blows along +x, and +y is up the page."""

import math
from dataclasses import dataclass

import numpy as np

import umm
from dashboards import _solver as results
from dashboards._plotting import common
from dashboards._plotting.marks import Area, Axis, Frame, Layer, Line, Mark, Plot, Text, Values
from dashboards._plotting.style import BLUE, INK, MUTED, PAPER, Style
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import fixed

_LEFT, _RIGHT, _TOP = -1.55, 2.65, 2.1
_INLET = -1.3
#: The near wake is drawn at this share of its length, and no longer than `_LONGEST`.
_SHORTENING = 1 / 3
_LONGEST = 2.3
_RULER = -1.62

_GUIDE = Style(colour=MUTED, width=1)
_ARROW = Style(colour=INK, width=1.6)
_STATION = Style(colour=BLUE, width=2.6, listed=False)


@dataclass(frozen=True)
class _Sketch:
    areas: list[Mark]
    lines: list[Mark]
    texts: list[Mark]


def _arrow(x: Values, y: Values, style: Style) -> Line:
    """A path with a head at its end."""
    heading = math.atan2(y[-1] - y[-2], x[-1] - x[-2])
    barbs = heading + np.array([2.7, -2.7])
    bx, by = x[-1] + 0.12 * np.cos(barbs), y[-1] + 0.12 * np.sin(barbs)
    return Line(np.r_[x, np.nan, bx[0], x[-1], bx[1]], np.r_[y, np.nan, by[0], y[-1], by[1]], style)


def _wall(tip: Values, inlet_y: float, outlet: Values, slope: float) -> tuple[Values, Values]:
    """One side of the tube through a rotor tip: an easy curve, for the model gives no shape."""
    t = np.linspace(0, 1, 24)
    ease = 1 - (1 - t) ** 3
    run = outlet[0] - tip[0]
    behind = tip[1] + slope * run * t + (outlet[1] - tip[1] - slope * run) * ease
    x = np.r_[_INLET + (tip[0] - _INLET) * t, tip[0] + run * t]
    return x, np.r_[inlet_y + (tip[1] - inlet_y) * t**3, behind]


def _yaw_marks(yaw_deg: float) -> tuple[list[Mark], list[Mark]]:
    yaw = math.radians(yaw_deg)
    lines: list[Mark] = [_arrow([0, 0.95 * math.cos(yaw)], [0, 0.95 * math.sin(yaw)], _ARROW)]
    if abs(yaw_deg) >= 3:
        sweep = np.linspace(0, yaw, 12) + math.pi / 2
        lines.append(Line([0, 0], [0, 1.2], _GUIDE.but(dash="3 3")))
        lines.append(_arrow(1.1 * np.cos(sweep), 1.1 * np.sin(sweep), _ARROW))
    turn = "aligned" if not yaw else "anticlockwise" if yaw > 0 else "clockwise"
    angle = f"{yaw_deg:+.3g}" if yaw else "0"
    texts: list[Mark] = [Text(_LEFT + 0.08, _TOP - 0.2, f"γ = {angle}°, {turn}", INK, align="left")]
    if abs(yaw_deg) >= 8:
        tip = math.cos(yaw), math.sin(yaw)
        texts.append(Text(*tip, "rotor axis", INK, align="left", background=PAPER))
    return lines, texts


@cached
def _sketch(state: State) -> _Sketch:
    point = results.point(state)
    tube = umm.streamtube(point)
    yaw = math.radians(state.yaw_deg)
    tip = 0.5 * np.array([-math.sin(yaw), math.cos(yaw)])
    # The tube's section keeps the shape of the disk as the wind sees it.
    facing = math.cos(yaw) * math.cos(math.radians(state.tilt_deg))
    inlet, outlet = (tip[1] * np.sqrt(a / facing) for a in (tube.upstream_area, tube.outlet_area))
    slope = math.tan(math.radians(tube.skew_deg))
    cut = point.x0 * _SHORTENING > _LONGEST
    length = _LONGEST if cut else max(point.x0 * _SHORTENING, abs(tip[0]) + 0.05)
    centre = slope * length
    upper = _wall(tip, inlet, (length, centre + outlet), slope)
    lower = _wall(-tip, -inlet, (length, centre - outlet), slope)

    wall = Style("Streamtube (schematic)", BLUE, dash="4 3", width=1.2, listed=False)
    upstream = f"Upstream area {fixed(tube.upstream_area, 3)} A"
    downstream = f"Outlet area {fixed(tube.outlet_area, 3)} A"
    skew = f"Wake skew {fixed(tube.skew_deg, 1, '+' if slope else '')}°"
    reach = f"x_0 = {fixed(point.x0, 2)} D" + (" (cut short)" if cut else "")
    yaw_lines, yaw_texts = _yaw_marks(state.yaw_deg)
    lines: list[Mark] = [
        Line([_LEFT, _RIGHT], [0, 0], _GUIDE.but(dash="3 3")),
        Line(*upper, wall),
        Line(*lower, wall),
        Line([_INLET] * 2, [-inlet, inlet], _STATION.but(label=upstream)),
        Line([length] * 2, [centre - outlet, centre + outlet], _STATION.but(label=downstream)),
        _arrow([_INLET + 0.1, -0.6], [0, 0], _ARROW.but(label="Wind", listed=False)),
        _arrow([0, length + 0.3], [0, centre + 0.3 * slope], _STATION.but(label=skew, width=1.8)),
        Line(
            [0, 0, 0, length, length, length], _RULER + np.array([6, -6, 0, 0, -6, 6]) / 99, _GUIDE
        ),
        *yaw_lines,
        Line([tip[0], -tip[0]], [tip[1], -tip[1]], Style("Rotor", INK, width=6, listed=False)),
    ]
    texts: list[Mark] = [
        *yaw_texts,
        Text(_RIGHT - 0.08, _TOP - 0.2, skew, BLUE, align="right"),
        Text(_INLET + 0.08, 0.15, "wind", INK, align="left"),
        Text(_INLET + 0.05, -inlet - 0.22, f"{fixed(tube.upstream_area, 2)} A", BLUE),
        Text(length, max(centre - outlet - 0.18, -1.4), f"{fixed(tube.outlet_area, 2)} A", BLUE),
        Text(length / 2, _RULER - 0.22, reach, INK),
    ]
    return _Sketch([common.between(*upper, *lower, Style(colour=BLUE, alpha=0.13))], lines, texts)


_FRAME = Frame(
    "Rotor and streamtube from above",
    Axis("sketch_x", "x/D", _LEFT, _RIGHT),
    Axis("sketch_y", "y/D", -_TOP, _TOP),
    "Shape schematic; wake at ⅓ length. A: rotor area.",
)
ROTOR = Plot(
    "rotor",
    lambda state: _FRAME,
    (
        Layer(Area, lambda state: _sketch(state).areas),
        Layer(Line, lambda state: _sketch(state).lines),
        Layer(Text, lambda state: _sketch(state).texts),
    ),
    sketch=True,
)
