"""Sliders, as views describe them."""

from dataclasses import dataclass, replace

from dashboards._state.store import State
from dashboards._text import NAMES, SYMBOLS


@dataclass(frozen=True)
class Slider:
    key: str
    caption: str  #: also its accessible name
    #: Its reach, and the step of an arrow key. A typed value may go further.
    start: float
    end: float
    step: float
    symbol: str
    meaning: str = ""
    #: It is sent ``settings={key: value}``.
    action: str = "change"
    value: float = 0.0

    def at(self, value: float) -> "Slider":
        return replace(self, value=float(value))


SLIDERS = {
    key: Slider(key, caption, start, end, step, SYMBOLS[key], NAMES[key])
    for key, caption, start, end, step in (
        ("ct_prime", "Local thrust C_T′", -1.0, 12.0, 0.05),
        ("ct", "Thrust C_T", -0.5, 1.5, 0.01),
        ("an", "Thrust, as a_n", -0.2, 0.95, 0.01),
        ("yaw_deg", "Yaw γ (°)", -60.0, 60.0, 1.0),
        ("tilt_deg", "Tilt (°)", -30.0, 30.0, 1.0),
        ("beta", "Shear layer β", 0.05, 0.3, 0.005),
    )
}


def point_sliders(state: State) -> list[Slider]:
    """The thrust input, yaw, tilt and beta."""
    return [SLIDERS[key].at(value) for key, value in state.point.arguments().items()]
