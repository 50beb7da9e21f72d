"""The four sliders: Panel widgets that follow the state."""

from typing import Any

import param
from panel.custom import JSComponent
from panel.widgets.base import WidgetBase

from dashboards._assets import inline
from dashboards._state.store import State
from dashboards._text import NAMES, SYMBOLS, plain, symbols

# The reach of each slider and the step of an arrow key. A typed value may go further.
_REACH = {
    "ct_prime": (-1.0, 12.0, 0.05),
    "ct": (-0.5, 1.5, 0.01),
    "an": (-0.2, 0.95, 0.01),
    "yaw_deg": (-60.0, 60.0, 1.0),
    "tilt_deg": (-30.0, 30.0, 1.0),
    "beta": (0.05, 0.3, 0.005),
}
_CAPTIONS = {
    "ct_prime": "Local thrust C_T′",
    "ct": "Thrust C_T",
    "an": "Thrust, as a_n",
    "yaw_deg": "Yaw γ (°)",
    "tilt_deg": "Tilt (°)",
    "beta": "Shear layer β",
}


class Slider(JSComponent, WidgetBase):
    """A range input with a box for an exact value.

    Panel's own sliders have no accessible name, and wait 50 ms before each change. This one
    joins the page's queue of requests, and shows the state's value once the queue is empty.
    """

    value = param.Number(0.0)
    setting = param.Dict(doc="The key that it sets, with its captions and reach.")

    _esm = str(inline("js/slider.js"))
    _stylesheets = [str(inline("css/slider.css"))]  # noqa: RUF012


def _setting(key: str) -> dict[str, Any]:
    caption = _CAPTIONS[key]
    start, end, step = _REACH[key]
    return {
        "key": key,
        "caption": str(symbols(caption)),
        "name": plain(caption[0].lower() + caption[1:]),
        "box": f"Exact value of {plain(SYMBOLS[key])}",
        "meaning": NAMES[key],
        "start": start,
        "end": end,
        "step": step,
    }


class Sliders:
    def __init__(self, state: State) -> None:
        self._state = state
        self.widgets = {
            name: Slider(value=value, setting=_setting(key), margin=0, sizing_mode="stretch_width")
            for name, key, value in self._values()
        }

    def refresh(self) -> None:
        for name, key, value in self._values():
            widget = self.widgets[name]
            if widget.setting["key"] != key:
                widget.param.update(value=value, setting=_setting(key))
            elif widget.value != value:
                # The update carries the value; a message of Panel's would double its cost.
                with param.discard_events(widget):
                    widget.value = value

    def _values(self) -> list[tuple[str, str, float]]:
        names = ("thrust", "yaw_deg", "tilt_deg", "beta")
        arguments = self._state.point.arguments()
        return [(name, *item) for name, item in zip(names, arguments.items(), strict=True)]
