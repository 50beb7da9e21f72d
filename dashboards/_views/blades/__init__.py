"""A rotor with blades, set by its pitch and tip-speed ratio."""

from dashboards._state import values
from dashboards._state.attachments import Attachment, attach
from dashboards._state.settings import setting
from dashboards._state.store import State, default
from dashboards._state.uploads import LIMITS
from dashboards._views.blades import actions, loaded, maps, momentum, results, section, span, survey
from dashboards._views.sliders import SLIDERS, Slider
from dashboards._views.view import Controls, Section, View, register
from umm import blades

__all__ = ["actions"]

_PLOTS = (
    maps.POWER,
    maps.THRUST,
    momentum.CURVE,
    span.INDUCTION,
    span.ATTACK,
    span.LOAD,
    section.SECTION,
)
_SHOWN = tuple(plot.name for plot in _PLOTS)
_SLIDERS = (
    Slider(
        "pitch_deg", "Pitch (°)", maps.PITCH.start, maps.PITCH.end, 0.25, "pitch", "Towards feather"
    ),
    Slider(
        "tsr",
        "Tip-speed ratio λ",
        maps.TSR.start,
        maps.TSR.end,
        0.1,
        "λ",
        "Tip speed over wind speed",
    ),
    *(SLIDERS[key] for key in ("yaw_deg", "tilt_deg", "beta")),
)
_CONTROLS = Controls(
    lambda state: [slider.at(getattr(state, slider.key)) for slider in _SLIDERS],
    above="blades/averaging.html",
    buttons="blades/buttons.html",
    readout="blades/readout.html",
)
_SETTINGS = {
    "tsr": (7.0, values.number(0.1, 50)),
    "pitch_deg": (0.0, values.number(-180, 180)),
    "averaging": ("annulus", values.choice(blades.AVERAGINGS)),
    "section": (0.5, values.number(0, 1)),
    "design_tsr": (7.0, values.number(1, 16)),
    "blades": (3, values.whole(1, 100)),
}


def _report(state: State) -> Section | None:
    changed = any(getattr(state, key) != default(key) for key in _SETTINGS)
    if state.view == "blades" or state.rotor or changed:
        return Section("Blades", _SHOWN, ("blades/report.html",))
    return None


for key, (first, reader) in _SETTINGS.items():
    setting(key, first, reader, in_lesson="blades")
attach(
    "rotor",
    Attachment(
        "a loaded rotor",
        loaded.LoadedRotor.from_dict,
        name=lambda rotor: rotor.reference,
        find=loaded.reference_rotor,
    ),
)
LIMITS["rotor"] = blades.MAX_BYTES
register(
    View(
        "blades",
        "Blades",
        ("Design", 1),
        _PLOTS,
        lambda state: _SHOWN,
        lead="blades/view.html",
        controls=lambda state: _CONTROLS,
        context={"bladed": results, "reference_rotors": blades.reference_rotors},
        tables={"rings": results.ring_table},
        report=_report,
        refine=survey.refine,
        lesson_point=results.lesson_point,
    )
)
