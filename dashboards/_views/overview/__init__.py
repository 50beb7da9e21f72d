"""Thrust, power and the wake against the loading, for every model on show."""

from dashboards._state import values
from dashboards._state.settings import setting
from dashboards._views.overview import curves, peak, rotor
from dashboards._views.view import Section, View, register

_SHOWN = ("thrust", "power", "map", "velocity", "pressure", "rotor")

setting("x_axis", "an", values.choice(curves.X_AXES), in_lesson=True)
setting("peak", False, values.switch, in_lesson=True)
register(
    View(
        "overview",
        "Overview",
        ("Rotor", 1),
        (curves.THRUST, peak.POWER, curves.VELOCITY, curves.PRESSURE, rotor.ROTOR),
        lambda state: _SHOWN,
        report=lambda state: Section("Thrust, power and wake", _SHOWN),
    )
)
