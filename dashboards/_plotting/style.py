"""Colours and line styles. Each model looks the same in every plot."""

from dataclasses import dataclass, replace

import numpy as np

import umm

#: A colour for the light theme and one for the dark.
Colour = tuple[str, str]

INK: Colour = ("#1b2430", "#e8edf3")
MUTED: Colour = ("#566273", "#a3afbf")
GRID: Colour = ("#e6e9ee", "#2a3442")
PAPER: Colour = ("#ffffff", "#171e28")
# After Okabe and Ito's colour-blind-safe palette, and Paul Tol's for the last three.
BLUE: Colour = ("#0b57a4", "#6cb6ff")
VERMILION: Colour = ("#d55e00", "#ff9552")
GREEN: Colour = ("#008a64", "#3ed3a3")
PINK: Colour = ("#c2568f", "#eb9ac8")
SKY: Colour = ("#2f9fd8", "#b5e2fa")
AMBER: Colour = ("#b98000", "#f0b429")
WINE: Colour = ("#882255", "#d9718f")
OLIVE: Colour = ("#7d7d24", "#c9c95f")
INDIGO: Colour = ("#5d3fb3", "#b39dff")
YELLOW: Colour = ("#ffd23f", "#ffd23f")

FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"


@dataclass(frozen=True)
class Style:
    """How a mark looks, and its entry in the legend."""

    label: str = ""  #: our words, with symbols; empty for decoration
    colour: Colour = INK
    dash: str = ""  #: pixels on and off, as in SVG
    width: float = 1.5
    alpha: float = 1.0
    marker: str = "circle"
    size: float = 8
    outline: Colour | None = None
    user_text: str = ""  #: follows the label, exactly as the user wrote it
    remark: str = ""  #: follows the label wherever one plot is meant, so not in the shared legend
    listed: bool = True  #: whether the legend shows it

    def but(self, **changes: object) -> "Style":
        return replace(self, **changes)  # type: ignore[arg-type]


_LINES = {
    "unified": (BLUE, ""),
    "unified-linear": (SKY, "10 3"),
    "heck": (PINK, "8 3 2 3 2 3"),
    "classical": (VERMILION, "7 4"),
    "glauert": (GREEN, "8 3 2 3"),
    "buhl": (AMBER, "2 4"),
    "burton": (WINE, "4 3"),
    "madsen": (OLIVE, "13 4"),
    "steiros": (INDIGO, "13 3 3 3"),
    "glauert-skew": (MUTED, "2 2"),
}


def model_style(name: str) -> Style:
    # A model with no entry above still gets a dash of its own.
    colour, dash = _LINES.get(name, (INK, f"{list(umm.MODELS).index(name)} 6"))
    return Style(umm.MODELS[name].label, colour, dash, width=3.2 if name == "unified" else 1.9)


OPERATING_POINT = Style("Operating point", YELLOW, size=14, outline=("#1b2430", "#0e131a"))
BETZ_POINT = Style("Betz point", PAPER, marker="square", size=8, outline=INK)
SCENARIO = Style(colour=INDIGO, marker="diamond", size=13, outline=PAPER)
DATA_MARKERS = ("triangle", "inverted_triangle", "plus", "circle", "diamond")

_SEQUENTIAL = (
    ("#fffff0", "#eef7c8", "#c9e9b9", "#97d6bb", "#63bfc6"),
    ("#151b25", "#1a2f3d", "#1b4751", "#1f6160", "#357c68"),
)
_DIVERGING = (("#f2a76b", "#fbfbf8", "#7fb2e3"), ("#8f4a1a", "#1b222c", "#24598f"))


def ramp(positions: list[float], *, diverging: bool) -> list[Colour]:
    """Map colours at positions from 0 to 1; pale enough for lines and labels to read on top."""

    def blend(stops: tuple[str, ...], position: float) -> str:
        channels = np.array([list(bytes.fromhex(stop[1:])) for stop in stops]).T
        at = np.linspace(0, 1, len(stops))
        return "#" + bytes(round(np.interp(position, at, values)) for values in channels).hex()

    light, dark = _DIVERGING if diverging else _SEQUENTIAL
    return [(blend(light, position), blend(dark, position)) for position in positions]
