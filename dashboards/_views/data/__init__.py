"""Measured or simulated points against every model."""

import umm.tables
from dashboards._state import values
from dashboards._state.attachments import Attachment, attach
from dashboards._state.settings import setting
from dashboards._state.store import State
from dashboards._state.uploads import LIMITS
from dashboards._views import reading
from dashboards._views.data import actions, loaded, parity, results
from dashboards._views.view import Section, View, register

__all__ = ["actions"]


def _report(state: State) -> Section | None:
    # The other plots would repeat those of earlier sections, which show the data too.
    templates = ("data/source.html", "data/results.html")
    return Section("Data", ("parity",), templates) if state.data else None


setting("compared", "cp", values.choice(results.COMPARED))
setting("data_plots", "rotor", values.choice(results.PLOTS))
attach(
    "data",
    Attachment(
        "loaded data",
        loaded.LoadedData.from_dict,
        name=lambda data: "les" if data.is_les else "",
        find=loaded.named,
    ),
)
LIMITS["data"] = umm.tables.MAX_BYTES
register(
    View(
        "data",
        "Data",
        ("Study", 2),
        (parity.PARITY,),
        results.shown,
        lead="data/view.html",
        tail="data/errors.html",
        context={"files": results, "reading": reading},
        tables={"errors": results.errors},
        report=_report,
    )
)
