"""Maps over yaw and thrust, the set points, and the cosine law."""

from dashboards._state import values
from dashboards._state.settings import setting
from dashboards._state.store import State
from dashboards._views.view import Section, View, register
from dashboards._views.yaw import cosine, maps, results

MAPPED = ("cp", "ct", "an", "u4", "v4")


def _shown(state: State) -> tuple[str, ...]:
    """Six plots, or eight with data on a grid, so that rows of two or three come out even."""
    models, ratios = ("map_classical", "map_unified"), ("ratio_fixed", "ratio_best")
    if state.data and state.data.grid(state.mapped):
        return (*models, "map_data", "map_difference", "map_error", "exponent", *ratios)
    return (*models, "map_difference", *ratios, "exponent")


setting("mapped", "cp", values.choice(MAPPED), in_lesson=True)
setting("map_range", "paper", values.choice(maps.RANGES), in_lesson=True)
setting("ct_max", None, values.optional(values.number(0.01, 2)), in_lesson=True)
register(
    View(
        "yaw",
        "Yaw",
        ("Rotor", 2),
        (
            maps.POWER_MAP,
            maps.CLASSICAL_MAP,
            maps.UNIFIED_MAP,
            maps.DIFFERENCE_MAP,
            maps.DATA_MAP,
            maps.ERROR_MAP,
            cosine.RATIO_FIXED,
            cosine.RATIO_BEST,
            cosine.EXPONENT,
        ),
        _shown,
        lead="yaw/view.html",
        picks_models=False,
        context={"MAPPED": MAPPED},
        tables={"set_points": results.set_point_table},
        report=lambda state: Section("Yaw", _shown(state)),
    )
)
