"""The solver layer for the farm as it is set."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

import umm
from dashboards._plotting.marks import Field, Values
from dashboards._state.cache import cached
from dashboards._state.store import State
from dashboards._views.farm.layout import Site, Turbines, selected, site
from umm import farms

#: The top of the thrust slider, of the map and of every search.
MOST_THRUST = 4.0
#: The turns of the wind that the curve covers.
OFFSETS = np.linspace(-15, 15, 61)


@lru_cache(maxsize=64)
def own_thrust(tilt_deg: float, beta: float) -> float:
    """The C_T′ of a turbine without control."""
    return float(umm.max_power(tilt_deg=tilt_deg, beta=beta).ct_prime)


def set_points(turbines: Turbines, place: Site) -> dict[str, Any]:
    own = own_thrust(place.tilt_deg, place.beta)
    return {
        "ct_prime": [own if each.ct_prime is None else each.ct_prime for each in turbines],
        "yaw_deg": [each.yaw_deg for each in turbines],
    }


@cached
def solution(state: State) -> farms.FarmSolution:
    place = site(state)
    return farms.solve(**place._asdict(), **set_points(state.farm, place))


@cached
def caveats(state: State) -> tuple[str, ...]:
    return farms.caveats(solution(state))


@cached
def against_direction(state: State) -> tuple[Values, Values]:
    """The gain at each of `OFFSETS`, without and with the error in the direction."""
    errors = [[0.0], [state.direction_error_deg]]
    exact, unsure = solution(state).direction_gain(offset_deg=OFFSETS, error_deg=errors)
    return exact, unsure


def gain_with_error(state: State) -> float:
    return float(against_direction(state)[1][OFFSETS.size // 2])


class Map(NamedTuple):
    """The farm's gain in percent over one turbine's set points, and its best point."""

    field: Field
    yaw_deg: float
    ct_prime: float
    gain: float


def map_key(state: State) -> tuple[Site, Turbines, int, float]:
    """What the map depends on, which is not the set point of its own turbine."""
    index, turbines = selected(state), list(state.farm)
    turbines[index] = turbines[index]._replace(yaw_deg=0.0, ct_prime=None)
    return site(state), tuple(turbines), index, state.yaw_limit_deg


@lru_cache(maxsize=16)
def gain_map(place: Site, turbines: Turbines, index: int, yaw_limit_deg: float) -> Map:
    held, chosen = set_points(turbines, place), np.arange(len(turbines)) == index
    own = own_thrust(place.tilt_deg, place.beta)
    baseline = farms.solve(**place._asdict(), ct_prime=own).total_cp

    def search(yaws: Values, thrusts: Values) -> Map:
        total = farms.solve(
            **place._asdict(),
            yaw_deg=np.where(chosen, yaws[:, None], held["yaw_deg"]),
            ct_prime=np.where(chosen, thrusts[:, None, None], held["ct_prime"]),
        ).total_cp
        gain = 100 * (total / baseline - 1)
        # Of two equal peaks, that of positive yaw is taken, as the optimiser takes it.
        ranked = np.nan_to_num(gain, nan=-np.inf) + 1e-12 * np.sign(yaws)
        row, column = np.unravel_index(ranked.argmax(), gain.shape)
        return Map(Field(yaws, thrusts, gain), yaws[column], thrusts[row], gain[row, column])

    whole = search(np.linspace(-1, 1, 33) * yaw_limit_deg, np.linspace(0, MOST_THRUST, 25))
    window = np.linspace(-0.6, 0.6, 13)
    peak = search(
        np.clip(whole.yaw_deg + window * yaw_limit_deg / 16, -yaw_limit_deg, yaw_limit_deg),
        np.clip(whole.ct_prime + window * MOST_THRUST / 24, 0, MOST_THRUST),
    )
    return peak._replace(field=whole.field)


def power_kw(state: State, cp: float) -> float:
    return float(cp * 0.5e-3 * state.density * np.pi / 4 * state.diameter**2 * state.speed**3)


def frame(state: State) -> Any:
    """The table to download."""
    farm = solution(state)
    table = farm.to_frame()
    table.insert(table.columns.get_loc("cp") + 1, "baseline_cp", farm.baseline.cp)
    return table
