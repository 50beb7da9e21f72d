"""Wake steering: does yawing this turbine pay for the one behind it?"""

from types import SimpleNamespace
from typing import Any

import umm.tables
from dashboards._state import settings, values
from dashboards._state.settings import setting
from dashboards._state.store import Refusal, State, declare, default
from dashboards._state.uploads import LIMITS
from dashboards._views.farm import actions, layout, plans, plots, results
from dashboards._views.sliders import Slider
from dashboards._views.view import Controls, Section, View, register
from umm import farms

_PLOTS = (plots.WAKES, plots.POWER, plots.MAP, plots.DIRECTION)
_SHOWN = tuple(plot.name for plot in _PLOTS)
_OWN = ("farm", "wind_direction_deg", "spreading", "direction_error_deg", "yaw_limit_deg")


def _sliders(state: State) -> list[Slider]:
    farm, index, limit = results.solution(state), layout.selected(state), state.yaw_limit_deg
    name = f"no. {index + 1}"
    sliders = (
        Slider(
            "ct_prime",
            f"Thrust C_T′, {name}",
            0,
            results.MOST_THRUST,
            0.05,
            "C_T′",
            action="farm_set",
        ),
        Slider("yaw_deg", f"Yaw γ (°), {name}", -limit, limit, 1, "γ", action="farm_set"),
        Slider(
            "wind_direction_deg",
            "Wind from (°)",
            0,
            360,
            1,
            "the wind direction",
            "Clockwise from north",
        ),
        Slider(
            "spreading", "Wake spreading k", 0.02, 0.15, 0.005, "k", "The far wake's growth rate"
        ),
    )
    now = farm.ct_prime[index], farm.yaw_deg[index], state.wind_direction_deg, state.spreading
    return [slider.at(value) for slider, value in zip(sliders, now, strict=True)]


def _report(state: State) -> Section | None:
    if state.view == "farm" or any(getattr(state, key) != default(key) for key in _OWN):
        return Section("Farm", _SHOWN, ("farm/report.html",))
    return None


def _lesson_point(given: dict[str, Any]) -> dict[str, float]:
    """The farm of these settings; with `vary`, at its optimum, or at that of the `cosine_rule`."""
    state, rule = State(), bool(given.pop("cosine_rule", False))
    settings.require(state, **given)
    if "vary" in given:
        state.farm = plans.search(plans.ask(state, state.vary, cosine_rule=rule)).turbines
    farm = results.solution(state)
    if not farm.ok.all():
        raise Refusal(farms.caveats(farm)[0])
    numbers = {name: getattr(farm, name) for name in ("total_cp", "gain", "cosine_gain")}
    for name in ("cp", "inflow", "yaw_deg", "ct_prime"):
        numbers |= {f"{name}_{n}": value for n, value in enumerate(getattr(farm, name), 1)}
    return numbers | {"gain_with_error": results.gain_with_error(state)}


setting("farm", layout.read("0:0:15,8:0.5"), layout.read, text=layout.as_text, in_lesson="farm")
setting(
    "selected_turbine",
    1,
    values.whole(1, layout.MOST_TURBINES),
    check=layout.check_selected,
    in_lesson="farm",
)
setting("wind_direction_deg", 270.0, values.number(0, 360), in_lesson="farm")
setting("spreading", farms.DEFAULT_SPREADING, values.number(0, 1), in_lesson="farm")
setting("direction_error_deg", 3.0, values.number(0, 15), in_lesson="farm")
setting("yaw_limit_deg", 40.0, values.number(1, 60), in_lesson="farm")
setting("vary", "yaw", values.choice(actions.VARIED), in_lesson="farm")
setting("each_direction", False, values.switch, in_lesson="farm")
declare("farm_plans", plans.Plans(), shared=True)
declare("farm_axes", ((), ()), shared=True)
declare("farm_still", None)
LIMITS["layout"] = umm.tables.MAX_BYTES

_CONTROLS = Controls(_sliders, "farm/turbines.html", "farm/buttons.html", "farm/readout.html")
register(
    View(
        "farm",
        "Farm",
        ("Design", 3),
        _PLOTS,
        lambda state: _SHOWN,
        tail="farm/view.html",
        picks_models=False,
        controls=lambda state: _CONTROLS,
        context={
            "farm": SimpleNamespace(
                results=results,
                plans=plans,
                layout=layout,
                percent=plots.percent,
                VARIED=actions.VARIED,
            )
        },
        tables={"farm": results.frame},
        report=_report,
        refine=plans.refine,
        lesson_point=_lesson_point,
    )
)
