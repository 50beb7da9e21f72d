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
    in_use = state.turbine or any(getattr(state, key) is not None for key in results.FACTS)
    return Section("Turbine", _SHOWN, templates) if in_use else None


setting("mean_speed", 8.0, values.number(1, 30))
setting("weibull_k", 2.0, values.number(1, 10))
setting("rated_speed", None, values.optional(values.number(0.1, 100)))
setting("ref_tilt_deg", None, values.optional(values.number(-45, 45)))
setting("site_density", None, values.optional(values.number(0.01, 2000)))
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
        tables={"turbine": results.turbine_frame, "turbine_energy": results.energy_frame},
        report=_report,
        opened=actions.start_on_a_real_turbine,
    )
)
