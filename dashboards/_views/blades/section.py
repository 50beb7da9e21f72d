"""One section of the blade, with its velocity triangle, lift and drag, all at their true angles.

The wind blows to the right and the blade moves down the page. Places are complex numbers, so that
multiplying turns them: real up the page, in the rotor's plane, and imaginary downwind.
"""

from typing import Any, NamedTuple

import numpy as np

from dashboards._plotting.marks import Area, Axis, Frame, Layer, Line, Mark, Plot, Text
from dashboards._plotting.style import AMBER, BLUE, INK, MUTED, PAPER, WINE, Colour, Style
from dashboards._solver import facing
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._text import fixed, true_minus
from dashboards._views.blades import results

_X, _Y = Axis("x", "Downwind", -1.15, 1.2), Axis("y", "Along the rotor plane", -1.6, 0.95)
#: Lengths on the page: the chord, the relative wind, its gap to the section, and C_l = 1.
_CHORD, _WIND, _GAP, _FORCE = 0.9, 1.15, 0.26, 0.72
#: Drag below this is drawn ten times as long.
_SMALL_DRAG = 0.1


def _outline() -> Any:
    """A Joukowski aerofoil of unit chord about its quarter point. It stands for any aerofoil."""
    centre = -0.11 + 0.06j
    circle = centre + (1 - centre) * np.exp(2j * np.pi * np.linspace(0, 1, 48))
    shape = circle + 1 / circle
    return (shape - shape.real.min()) / np.ptp(shape.real) - 0.25


_OUTLINE = _outline()


class _Sketch(NamedTuple):
    areas: list[Mark]
    lines: list[Mark]
    texts: list[Mark]
    note: str


def _line(style: Style, *paths: Any) -> Line:
    points = np.concatenate([np.r_[path, complex(np.nan, np.nan)] for path in paths])
    return Line(points.imag, points.real, style.but(listed=False))


def _arrow(start: complex, end: complex) -> Any:
    back = (start - end) * min(0.4, 0.09 / max(abs(start - end), 1e-9))
    return [start, end, end + back * np.exp(0.4j), end, end + back * np.exp(-0.4j)]


def _text(at: complex, text: str, colour: Colour, **style: Any) -> Text:
    return Text(at.imag, at.real, text, colour, **style)


@cached
def _sketch(state: State) -> _Sketch:
    rings, i = results.point(state).rings, results.ring(state)
    chord = np.exp(1j * np.radians(rings.twist_deg[i] + state.pitch_deg))
    shape = _OUTLINE * chord * _CHORD
    areas: list[Mark] = [Area([[np.c_[shape.imag, shape.real]]], Style(colour=MUTED, alpha=0.4))]
    guides = _line(
        Style(colour=MUTED, width=0.8, dash="4 4"), [-0.45, 0.95], [-0.45 * chord, 0.8 * chord]
    )
    texts: list[Mark] = [
        _text(0.85 - 1.1j, "wind →", MUTED, align="left"),
        _text(0.67 - 1.1j, "blade ↓", MUTED, align="left"),
    ]
    if np.isnan(rings.an[i]):
        return _Sketch(areas, [guides], texts, "The unified model has no solution on this ring.")

    cl, cd, wind = rings.cl[i], rings.cd[i], np.exp(1j * np.radians(rings.phi_deg[i]))
    tip, tail = -_GAP * wind, -min(_GAP + _WIND, -0.9 * _X.start / wind.imag) * wind
    corner, middle = complex(tip.real, tail.imag), (tail + tip) / 2
    stretch = 10 if cd < _SMALL_DRAG else 1
    force = _FORCE / max(1, abs(cl) / 1.2, cd * stretch / 1.1)
    lift, drag = 1j * wind * cl * force, wind * cd * stretch * force
    lines: list[Mark] = [
        guides,
        _line(Style("Its parts", INK, width=1.2), _arrow(tail, corner), _arrow(corner, tip)),
        _line(Style("Relative wind", BLUE, width=2.4), _arrow(tail, tip)),
        _line(Style("Lift", AMBER, width=2.4), _arrow(0, lift)),
        _line(Style("Drag", WINE, width=2.4), _arrow(0, drag)),
    ]
    axial = (1 - rings.an[i]) * facing(state)
    turning = (1 + rings.a_prime[i]) * state.tsr * rings.mu[i]
    # A wide triangle leaves no room on its left, and a flat one none for "W" above its foot.
    under, over = complex(tail.real, max(tail.imag, -0.2)), complex(tip.real, max(tail.imag, -0.38))
    drop = 9 + 16 * wind.imag**6
    speed = f"W {np.hypot(axial, turning):.2f}"
    texts += [
        _text(under, f"turning {fixed(turning, 2)}", INK, align="right", offset=(0, -drop)),
        _text(over, f"axial {axial:.2f}", INK, align="right", offset=(-3, 10)),
        _text(middle, speed, BLUE, align="left", offset=(5, -10), background=PAPER),
        _text(lift, f"lift {fixed(cl, 2)}", AMBER, offset=(0, -14), bold=True),
        _text(0.85 + 1.15j, f"drag {cd:.3f}", WINE, align="right", bold=True),
    ]
    if stretch > 1:
        texts.append(_text(0.85 + 1.15j, "drawn × 10", WINE, align="right", offset=(0, -14)))
    angles = true_minus(f"φ = {rings.phi_deg[i]:.0f}°, α = {fixed(rings.alpha_deg[i], 1)}°")
    return _Sketch(areas, lines, texts, f"{angles}; speeds in u_∞")


def _frame(state: State) -> Frame:
    mu = results.point(state).rings.mu[results.ring(state)]
    return Frame(f"Section at {mu:.2f} R", _X, _Y, _sketch(state).note)


SECTION = Plot(
    "blades_section",
    _frame,
    (
        Layer(Area, lambda state: _sketch(state).areas),
        Layer(Line, lambda state: _sketch(state).lines),
        Layer(Text, lambda state: _sketch(state).texts),
    ),
    sketch=True,
)
