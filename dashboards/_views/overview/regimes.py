"""The operating regimes behind a curve: their shades, and their names where no line runs."""

import math
from collections.abc import Collection, Sequence

from dashboards import _solver as results
from dashboards._plotting import common, labels
from dashboards._plotting.marks import Axis, Mark, Text
from dashboards._plotting.style import AMBER, SKY, VERMILION, Style
from dashboards._state.store import State

_SHADES = {
    "propeller": Style(colour=SKY, alpha=0.09),
    "heavily loaded": Style(colour=AMBER, alpha=0.09),
    "turbulent wake": Style(colour=VERMILION, alpha=0.07),
}
#: The share of the axis that a letter of a flat name takes.
_LETTER = 0.026


def _spans(state: State, x: Axis) -> list[tuple[str, float, float]]:
    edges = results.regime_edges(state).items()
    spans = [(name, max(start, x.start), min(end, x.end)) for name, (start, end) in edges]
    return [(name, start, end) for name, start, end in spans if start < end]


def shades(state: State, x: Axis, y: Axis) -> list[Mark]:
    return [
        common.between([a, b], [y.start] * 2, [a, b], [y.end] * 2, _SHADES[name])
        for name, a, b in _spans(state, x)
        if name in _SHADES
    ]


def names(
    state: State, x: Axis, y: Axis, lines: Sequence[Mark], top: Collection[str]
) -> list[Mark]:
    """Each name lies flat where its regime is wide enough, and stands upright elsewhere.

    Those of `top` try the top edge first. One that a line would strike at both edges is left to
    the other plots, and the readout.
    """
    room = labels.Room(x, y, lines)
    found: list[Mark] = []
    for name, start, end in _spans(state, x):
        middle, share = (start + end) / 2, (end - start) / (x.end - x.start)
        if share > _LETTER * len(name):
            choices = [
                Text(middle, y.start, name, baseline="bottom", offset=(0, 3)),
                Text(middle, y.end, name, baseline="top", offset=(0, -3)),
            ]
        elif share > _LETTER * 2:
            choices = [
                Text(middle, y.start, name, align="left", angle=math.pi / 2, offset=(0, 3)),
                Text(middle, y.end, name, align="right", angle=math.pi / 2, offset=(0, -3)),
            ]
        else:
            continue
        if text := room.first_clear(choices[::-1] if name in top else choices):
            found.append(text)
    return found
