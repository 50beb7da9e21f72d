"""The near wake: its outlet, its pressure and the power that suction adds."""

from dashboards._views.view import View, register
from dashboards._views.wake import plots

register(
    View(
        "wake",
        "Wake",
        ("Rotor", 3),
        (plots.SIDEWAYS, plots.PRESSURE_PARTS, plots.LENGTH, plots.CENTRELINE, plots.BUDGET),
        lambda state: ("velocity", "sideways", "length", "pressure_parts", "centreline", "budget"),
    )
)
