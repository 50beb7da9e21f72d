"""The flow round the rotor, and the near wake: its outlet, its pressure and the power it adds."""

from dashboards._state import values
from dashboards._state.attachments import Attachment, attach
from dashboards._state.settings import setting
from dashboards._state.store import declare
from dashboards._state.uploads import LIMITS
from dashboards._views.view import Section, View, register
from dashboards._views.wake import actions, outlet, picture, planes, profiles, results

_FLOW = (picture.FLOW, profiles.SPEED, profiles.PRESSURE)
_OUTLET = (outlet.SIDEWAYS, outlet.LENGTH, outlet.PRESSURE_PARTS, outlet.CENTRELINE, outlet.BUDGET)
_FLOW_NAMES = tuple(plot.name for plot in _FLOW)
_SHOWN = (*_FLOW_NAMES, "velocity", *(plot.name for plot in _OUTLET))

setting("whole_plane", False, values.switch)
setting("particles", True, values.switch, in_study=False, in_room=False)
declare("plane_offered", False)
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
        lambda state: _SHOWN,
        lead="wake/view.html",
        tail="wake/tail.html",
        context={"flow": results, "PAPER_PLANES": planes.PUBLISHED, "PLANE_FIELDS": actions.FIELDS},
        tables={"stations": results.stations},
        report=lambda state: Section("The flow", _FLOW_NAMES, ("wake/report.html",)),
        opened=actions.offer_plane,
    )
)
