"""The slow results: the map over pitch and λ, and the path of the best set point as yaw grows.

No slider waits for them. A page goes on showing the last ones, says so, and gets new ones from a
background job. Without a page they are computed on the spot.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dashboards._state.actions import Job
from dashboards._state.cache import cached
from dashboards._state.store import State, declare
from dashboards._views.blades import results
from umm import blades

PITCH_DEG = np.linspace(-10, 30, 41)
TSR = np.linspace(1, 16, 31)
YAWS = np.linspace(0, 60, 7)
#: The first map of a rotor takes every third λ and every fifth pitch.
_ROUGH = np.s_[::3], np.s_[::5]


@dataclass(frozen=True)
class Survey:
    """Many points. Equal inputs make equal surveys, so visitors share what follows from them."""

    rotor: blades.Rotor
    inputs: tuple[Any, ...]
    tsr: Any = field(compare=False)
    pitch_deg: Any = field(compare=False)
    ct: Any = field(compare=False)
    cp: Any = field(compare=False)

    @classmethod
    def of(cls, solution: blades.Solution, inputs: tuple[Any, ...]) -> "Survey":
        s = solution
        return cls(s.rotor, inputs, s.tsr, s.pitch_deg, s.ct, s.cp)


declare("blade_map", None, files=True)
declare("blade_path", None, files=True)


def _map_inputs(state: State) -> tuple[Any, ...]:
    return abs(state.yaw_deg), abs(state.tilt_deg), state.beta, state.averaging


def _path_inputs(state: State) -> tuple[Any, ...]:
    return state.ct_max, abs(state.tilt_deg), state.beta, state.averaging


@cached
def _map(state: State, rough: bool = False) -> Survey:
    tsr, pitch = (TSR[_ROUGH[0]], PITCH_DEG[_ROUGH[1]]) if rough else (TSR, PITCH_DEG)
    grid: dict[str, Any] = {"tsr": tsr[:, None], "pitch_deg": pitch, "yaw_deg": state.yaw_deg}
    solved = blades.solve(results.rotor(state), **grid, **results.fixed(state))
    return Survey.of(solved, (*_map_inputs(state), *["rough"] * rough))


@cached
def _path(state: State) -> Survey:
    rotor, fixed = results.rotor(state), results.fixed(state)
    best = blades.max_power(rotor, yaw_deg=YAWS, ct_max=state.ct_max, **fixed)
    return Survey.of(best, _path_inputs(state))


def _of_this_rotor(state: State, held: Survey | None) -> Survey | None:
    return held if held and held.rotor == results.rotor(state) else None


def shown_map(state: State) -> Survey:
    if not state.live:
        return _map(state)
    return _of_this_rotor(state, state.blade_map) or _map(state, rough=True)


def shown_path(state: State) -> Survey | None:
    return _of_this_rotor(state, state.blade_path) if state.live else _path(state)


def outdated(state: State) -> str:
    """Which of the two, if any, is not yet for the present settings."""
    if not state.live:
        return ""
    for name, held, inputs in (
        ("map", state.blade_map, _map_inputs(state)),
        ("path", state.blade_path, _path_inputs(state)),
    ):
        if not (_of_this_rotor(state, held) and held.inputs == inputs):
            return name
    return ""


def refine(state: State) -> Job | None:
    if not (name := outdated(state)):
        return None
    now, work = state.copy(), _map if name == "map" else _path
    return Job(name, lambda: work(now), lambda survey: state.take({f"blade_{name}": survey}))
