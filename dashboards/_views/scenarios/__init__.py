"""What if: pinned points side by side, physical units, and the study's notes."""

from dashboards._state.store import MAX_SCENARIOS
from dashboards._views.scenarios import actions, table
from dashboards._views.view import View, register

__all__ = ["actions"]

#: Sea-level air of the standard atmosphere, and a usual figure for surface sea water, in kg/m³.
FLUIDS = {"Air": 1.225, "Sea water": 1025.0}

register(
    View(
        "scenarios",
        "What if",
        ("Study", 1),
        (),
        lambda state: ("thrust", "power", "map"),
        lead="scenarios/view.html",
        tail="scenarios/notes.html",
        context={"tables": table, "FLUIDS": FLUIDS, "MAX_SCENARIOS": MAX_SCENARIOS},
        tables={"scenarios": table.frame},
    )
)
