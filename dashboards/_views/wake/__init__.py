"""The flow round the rotor, and the near wake: its outlet, its pressure and the power it adds."""

from dashboards._state import values
from dashboards._state.attachments import Attachment, attach
from dashboards._state.settings import setting
from dashboards._state.store import State
from dashboards._state.uploads import LIMITS
from dashboards._views.view import Section, View, register
from dashboards._views.wake import actions, outlet, picture, planes, profiles, results

_FLOW = (picture.FLOW, profiles.SPEED, profiles.PRESSURE)
_OUTLET = (outlet.SIDEWAYS, outlet.LENGTH, outlet.PRESSURE_PARTS, outlet.CENTRELINE, outlet.BUDGET)
_FLOW_NAMES = tuple(plot.name for plot in _FLOW)
_PARTS = {"flow": _FLOW_NAMES, "outlet": ("velocity", *(plot.name for plot in _OUTLET))}


def _part(state: State) -> str:
    """All nine plots at once would slow the picture. A link may enlarge any of them."""
    holding = (part for part, names in _PARTS.items() if state.enlarge in names)
    return next(holding, str(state.wake_plots))


setting("wake_plots", "flow", values.choice(_PARTS))
setting("whole_plane", False, values.switch)
setting("particles", True, values.switch, in_study=False, in_room=False)
attach(
    "plane",
    Attachment(
        "a simulated plane",
        planes.Plane.from_dict,
        name=lambda plane: plane.link,
        find=planes.published,
    ),
)
LIMITS["plane"] = actions.MAX_UPLOAD
register(
    View(
        "wake",
        "Wake",
        ("Rotor", 3),
        (*_FLOW, *_OUTLET),
        lambda state: _PARTS[_part(state)],
        lead="wake/view.html",
        tail="wake/tail.html",
        context={"flow": results, "PAPER_PLANES": planes.PUBLISHED, "PLANE_FIELDS": actions.FIELDS},
        tables={"stations": results.stations},
        report=lambda state: Section("The flow", _FLOW_NAMES, ("wake/report.html",)),
        opened=actions.offer_plane,
    )
)
