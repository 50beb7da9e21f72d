"""A real turbine's curves under yaw, and the energy that a yaw error costs."""

import umm.tables
from dashboards._state import values
from dashboards._state.attachments import Attachment, attach
from dashboards._state.settings import setting
from dashboards._state.store import State
from dashboards._state.uploads import LIMITS
from dashboards._views.turbine import actions, loaded, plots, results
from dashboards._views.view import Section, View, register
from umm import turbines

__all__ = ["actions"]

_SHOWN = ("turbine_induction", "turbine_thrust", "turbine_power")


def _report(state: State) -> Section | None:
    templates = ("turbine/source.html", "turbine/results.html")
    return Section("Turbine", _SHOWN, templates) if state.turbine else None


setting("mean_speed", 8.0, values.number(1, 30))
setting("weibull_k", 2.0, values.number(1, 10))
attach(
    "turbine",
    Attachment(
        "a loaded turbine",
        loaded.LoadedTurbine.from_dict,
        name=lambda turbine: turbine.reference,
        find=loaded.reference_turbine,
    ),
)
LIMITS["turbine"] = umm.tables.MAX_BYTES
register(
    View(
        "turbine",
        "Turbine",
        ("Design", 2),
        (plots.INDUCTION, plots.THRUST, plots.POWER),
        lambda state: _SHOWN,
        lead="turbine/view.html",
        tail="turbine/energy.html",
        context={"curve": results, "reference_turbines": turbines.reference_turbines},
        tables={"turbine": results.turbine_frame},
        report=_report,
    )
)
