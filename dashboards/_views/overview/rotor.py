"""The rotor and its streamtube from above. The wind blows along +x, and +y is up the page.

The rotor's angle, the widths and the outlet's arrow are true. The model gives no shape between the
stations, and x_0 runs to infinity, so the walls, the length and the sideways drift are schematic.
"""

import math
from dataclasses import dataclass

import numpy as np

import umm
from dashboards import _solver as results
from dashboards._plotting import common
from dashboards._plotting.marks import Area, Axis, Frame, Layer, Line, Mark, Plot, Text, Values
from dashboards._plotting.style import BLUE, INK, MUTED, Style
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import fixed, true_minus

_LEFT, _RIGHT, _TOP = -0.98, 1.88, 1.16
_INLET = -0.72
#: The drawn near wake grows between these lengths, and is halfway at x_0 = `_USUAL_X0`.
_SHORTEST, _LONGEST, _USUAL_X0 = 0.75, 1.38, 2.0
_MOST_DRIFT = 0.36
#: The tube stays this near the axis, clear of the rows of text. A wider one is drawn smaller.
_BODY = 0.82
_RULER, _HEADING = -0.92, 1.06
_STEPS = np.linspace(0, 1, 20)

_GUIDE = Style(colour=MUTED, width=1)
_ARROW = Style(colour=INK, width=1.5, listed=False)
_STATION = Style(colour=BLUE, width=2.6, listed=False)
_WALL = Style("Streamtube (schematic)", BLUE, dash="4 3", width=1.2, listed=False)
_ROTOR = Style("Rotor", INK, width=6, listed=False)
_FILL = Style(colour=BLUE, alpha=0.13)


@dataclass(frozen=True)
class _Tube:
    """The drawn streamtube. Widths are halves."""

    tip: tuple[float, float]
    inlet: float
    outlet: float
    length: float
    drift: float

    def centre(self, x: Values) -> Values:
        """It bends only behind the whole rotor, so that no wall can cut the disk."""
        start = abs(self.tip[0])
        return self.drift * (np.maximum(x - start, 0) / (self.length - start)) ** 1.6

    def wall(self, side: int) -> tuple[Values, Values]:
        tip_x, tip_y = side * self.tip[0], self.tip[1]
        x = np.concatenate(
            [_INLET + (tip_x - _INLET) * _STEPS, tip_x + (self.length - tip_x) * _STEPS]
        )
        ahead = self.inlet + (tip_y - self.inlet) * _STEPS**2
        behind = self.outlet + (tip_y - self.outlet) * (1 - _STEPS) ** 2
        return x, self.centre(x) + side * np.concatenate([ahead, behind])


@dataclass(frozen=True)
class _Sketch:
    areas: list[Mark]
    lines: list[Mark]
    texts: list[Mark]


def _tube(point: umm.Solution, upstream_area: float, outlet_area: float, skew: float) -> _Tube:
    yaw = math.radians(point.yaw_deg)
    # The tube's section keeps the shape of the disk as the wind sees it.
    facing = results.facing(point)
    inlet, outlet = (
        math.cos(yaw) / 2 * math.sqrt(a / facing) for a in (upstream_area, outlet_area)
    )
    length = _LONGEST - (_LONGEST - _SHORTEST) / (1 + point.x0 / _USUAL_X0)
    drift = _MOST_DRIFT * math.tanh(0.6 * length * math.tan(skew) / _MOST_DRIFT)
    scale = min(1, _BODY / (outlet + abs(drift)))
    tip = -scale * math.sin(yaw) / 2, scale * math.cos(yaw) / 2
    return _Tube(tip, scale * inlet, scale * outlet, length, scale * drift)


def _arrow(x: Values, y: Values, style: Style) -> Line:
    """A path with a head at its end."""
    heading = math.atan2(y[-1] - y[-2], x[-1] - x[-2])
    (x1, y1), (x2, y2) = (
        (x[-1] + 0.08 * math.cos(barb), y[-1] + 0.08 * math.sin(barb))
        for barb in (heading + 2.7, heading - 2.7)
    )
    return Line([*x, math.nan, x1, x[-1], x2], [*y, math.nan, y1, y[-1], y2], style)


def _ray(x: float, y: float, angle: float, length: float, style: Style) -> Line:
    return _arrow([x, x + length * math.cos(angle)], [y, y + length * math.sin(angle)], style)


def _yaw_lines(yaw: float) -> list[Mark]:
    """The rotor's axis, and the turn of its plane from square to the wind."""
    axis = _ray(0, 0, yaw, 0.4, _ARROW.but(label="Axis of the rotor"))
    if abs(yaw) < math.radians(3):
        return [axis]
    sweep = yaw * _STEPS[::2] / _STEPS[-2] + math.pi / 2
    square = Line([0, 0], [0, 0.72], _GUIDE.but(dash="3 3"))
    return [axis, square, _arrow(0.64 * np.cos(sweep), 0.64 * np.sin(sweep), _ARROW)]


def _yaw_words(yaw_deg: float) -> str:
    if not yaw_deg:
        return "γ = 0°, aligned"
    return f"γ = {yaw_deg:+.3g}°, {'anticlockwise' if yaw_deg > 0 else 'clockwise'}"


@cached
def _sketch(state: State) -> _Sketch:
    point = results.point(state)
    upstream_area, outlet_area, skew_deg = umm.streamtube(point)
    tube = _tube(point, upstream_area, outlet_area, math.radians(skew_deg))
    (tip_x, tip_y), length, drift = tube.tip, tube.length, tube.drift
    upper, lower = tube.wall(1), tube.wall(-1)
    skew = true_minus(f"skew {fixed(skew_deg, 1, '+' if skew_deg else '')}°")
    upstream = _STATION.but(label=f"Upstream area {fixed(upstream_area, 3)} A")
    downstream = _STATION.but(label=f"Outlet area {fixed(outlet_area, 3)} A")
    along = np.concatenate([[_INLET], length * _STEPS])
    ticks = _RULER + np.array([4, -4, 0, 0, -4, 4]) / 100
    lines: list[Mark] = [
        Line(along, tube.centre(along), _GUIDE.but(dash="3 3")),
        Line([0, 0, 0, length, length, length], ticks, _GUIDE),
        Line(*upper, _WALL),
        Line(*lower, _WALL),
        Line([_INLET] * 2, [-tube.inlet, tube.inlet], upstream),
        Line([length] * 2, [drift - tube.outlet, drift + tube.outlet], downstream),
        _ray(-0.56, 0.84, 0, 0.34, _ARROW.but(label="Wind")),
        _ray(length, drift, math.radians(skew_deg), 0.42, _STATION.but(label=f"Wake {skew}")),
        *_yaw_lines(math.radians(state.yaw_deg)),
        Line([tip_x, -tip_x], [tip_y, -tip_y], _ROTOR),
    ]
    # The outlet's area goes on the side that its arrow leaves free.
    beside = drift + math.copysign(max(tube.outlet - 0.07, 0.15), -skew_deg or 1)
    texts: list[Mark] = [
        Text(_LEFT + 0.04, _HEADING, _yaw_words(state.yaw_deg), INK, align="left"),
        Text(_RIGHT - 0.04, _HEADING, skew, BLUE, align="right"),
        Text(-0.6, 0.84, "wind", INK, align="right"),
        Text(_INLET, -max(tube.inlet, tip_y) - 0.12, f"{_area(upstream_area)} A", BLUE),
        Text(length + 0.05, beside, f"{_area(outlet_area)} A", BLUE, align="left"),
        Text(length / 2, _RULER - 0.13, f"x_0 = {_length(point.x0)} D", INK),
    ]
    return _Sketch([common.between(*upper, *lower, _FILL)], lines, texts)


def _length(x0: float) -> str:
    return fixed(x0, 2) if 0.01 < x0 < 1e4 or math.isinf(x0) else f"{x0:.2g}"


def _area(area: float) -> str:
    return fixed(area, 2 if area < 9.995 else 1)


_FRAME = Frame(
    "Rotor from above",
    Axis("sketch_x", "Along the wind", _LEFT, _RIGHT),
    Axis("sketch_y", "Across the wind", -_TOP, _TOP),
    "Shape and length schematic. A: rotor area.",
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
