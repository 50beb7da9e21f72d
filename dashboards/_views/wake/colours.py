"""Pressure in colour. The steps widen away from zero, so that the wake's faint suction shows."""

import contourpy
import numpy as np

from dashboards._plotting.marks import Area, Mark, Scale, Values
from dashboards._plotting.style import PAPER, Colour, Style
from dashboards._views.wake.results import Mesh

_STEPS = (0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5)
#: From the paper's colour outwards, in the light theme and in the dark.
_SUCTION = (("#cfe5f5", "#86bbe3", "#3d7fc4"), ("#1b3550", "#235a8e", "#3f8fd6"))
_EXCESS = (("#fde5cb", "#f6b078", "#dc6a3a"), ("#402e25", "#82492a", "#cf7436"))


def _shades(stops: tuple[tuple[str, ...], ...]) -> list[Colour]:
    def theme(colours: tuple[str, ...]) -> list[str]:
        channels = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]).T
        at = np.linspace(0, len(colours) - 1, len(_STEPS))
        mixed = np.array([np.interp(at, range(len(colours)), each) for each in channels])
        return ["#" + bytes(rgb).hex() for rgb in mixed.T.round().astype(int).tolist()]

    light, dark = (theme((PAPER[i], *stops[i])) for i in (0, 1))
    return list(zip(light, dark, strict=True))


BELOW, ABOVE = _shades(_SUCTION), _shades(_EXCESS)
SCALE = Scale(
    "p", "p/ρu_∞²", (*(-step for step in _STEPS[::-1]), 0, *_STEPS), (*BELOW[::-1], *ABOVE)
)


def fills(mesh: Mesh) -> list[Mark]:
    """Each shade lies on top of the paler ones, so that no seam shows between them."""
    generator = contourpy.contour_generator(*mesh, fill_type="OuterOffset")
    areas: list[Mark] = []
    for step, below, above in zip(_STEPS, BELOW[1:], ABOVE[1:], strict=False):
        for limits, colour in (((-np.inf, -step), below), ((step, np.inf), above)):
            filled: Values = generator.filled(*limits)
            polygons = [np.split(o, at[1:-1]) for o, at in zip(*filled, strict=True)]
            areas.append(Area(polygons, Style(colour=colour)))
    return areas
