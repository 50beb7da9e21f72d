"""The page as one Panel component, which speaks to its script through Panel's messages."""

import json
from typing import Any

import param
from panel.custom import JSComponent

from dashboards._assets import folder, inline, render
from dashboards._page.visit import Visit
from dashboards._state.store import State
from dashboards._state.uploads import LIMITS


def _script() -> str:
    """One module: the constants, our scripts, and each view's in a scope of its own."""
    constants = {
        "STYLES": inline(
            "css/base.css", "css/plots.css", *folder("css/page"), *folder("css/views")
        ),
        "SHELL": render("page/shell.html"),
        "LIMITS": LIMITS,
    }
    return "\n".join(
        [
            *(f"const {name} = {json.dumps(value)}" for name, value in constants.items()),
            inline(*folder("js/page")),
            *(f"{{\n{inline(name)}\n}}" for name in folder("js/views")),
        ]
    )


class MomentumPage(JSComponent):
    standalone = param.Boolean(False, doc="Whether it may use the address and the tab's storage.")

    # Panel would first pass the script through a TypeScript compiler, which takes a fifth of a
    # second. As a string it goes straight to the browser.
    _esm = f"""
    const blob = new Blob([{json.dumps(_script())}], {{type: "text/javascript"}})
    export const {{render}} = await import(URL.createObjectURL(blob))
    """

    def __init__(self, state: State, room: str = "", **layout: Any) -> None:
        super().__init__(standalone=state.standalone, **layout)
        self._visit = Visit(state, self._send_msg, room)

    def _handle_msg(self, data: Any) -> None:
        self._visit.receive(data)

    def close(self) -> None:
        self._visit.close()
