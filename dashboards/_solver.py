"""The solver layer: the results that several views show. Each view keeps those of its own."""

import math
from typing import Any

import numpy as np

import umm
from dashboards._state.cache import cached
from dashboards._state.store import State

# Even steps in the classical induction a = k / (4 + k), then out to the end of the domain.
_INDUCTION = np.linspace(-0.5, 0.9, 169).round(12)
SWEEP = np.concatenate(
    [4 * _INDUCTION / (1 - _INDUCTION), np.geomspace(40, umm.DOMAIN.ct_prime[1], 48)]
)
#: Values of k, which is C_T′ times the squared cosine of the misalignment, to past the most power.
_NEAR_PEAK = SWEEP[(SWEEP > 0) & (SWEEP < 6)]
YAWS = np.linspace(-60, 60, 121)
MAP_THRUSTS = np.linspace(0, 12, 121)
#: The paper shades this much uncertainty in beta.
BETA_SPREAD = 0.1

BETZ = umm.max_power(model="classical")
#: Beta acts only through the near wake's length.
USES_BETA = {name for name in umm.MODELS if np.isfinite(umm.solve(ct_prime=2, model=name).x0)}


def models(state: State) -> tuple[str, ...]:
    """The models on show, in drawing order: the unified one last, so on top."""
    return (*state.model, "unified")


def facing(rotor: State | umm.Solution) -> float:
    """The cosine of the misalignment that yaw and tilt make together."""
    return math.cos(math.radians(rotor.yaw_deg)) * math.cos(math.radians(rotor.tilt_deg))


def _sweep(state: State) -> Any:
    """The C_T′ along a curve. The close-up adds more around the peak, wherever yaw has taken it."""
    # A browser stops dashing a line that runs a million units past its axis.
    sweep = SWEEP if state.x_axis == "an" else SWEEP[: len(_INDUCTION)]
    if not state.peak:
        return sweep
    return np.union1d(sweep, _NEAR_PEAK / facing(state) ** 2)


def beta(state: State, model: str) -> float:
    """Beta is read only for a model that uses it, so that the others need no recomputing."""
    return state.beta if model in USES_BETA else umm.DEFAULT_BETA


def fixed(state: State, model: str = "unified") -> dict[str, Any]:
    return {"tilt_deg": state.tilt_deg, "beta": beta(state, model)}


@cached
def point(state: State, model: str = "unified") -> umm.Solution:
    return state.point.solve(model)


@cached
def curve(state: State, model: str) -> umm.Solution:
    """A model over all thrusts, at the present misalignment."""
    return umm.solve(
        ct_prime=_sweep(state), yaw_deg=state.yaw_deg, model=model, **fixed(state, model)
    )


def beta_band(state: State) -> tuple[float, float]:
    """The ends of the beta band, which stops at the edge of the domain."""
    low, high = umm.DOMAIN.beta
    return max(low, state.beta * (1 - BETA_SPREAD)), min(high, state.beta * (1 + BETA_SPREAD))


@cached
def band(state: State) -> umm.Solution:
    """The unified curve at each end of the beta band, as two rows."""
    betas = np.array(beta_band(state))[:, None]
    return umm.solve(
        ct_prime=_sweep(state), yaw_deg=state.yaw_deg, tilt_deg=state.tilt_deg, beta=betas
    )


@cached
def regime_edges(state: State) -> dict[str, tuple[float, ...]]:
    """Where each regime starts and ends along the x axis in use."""
    if state.x_axis == "an":
        return dict(umm.REGIMES)
    unified = curve(state, "unified")
    return {
        name: tuple(np.interp(ends, unified.an, unified.ct_prime))
        for name, ends in umm.REGIMES.items()
    }


@cached
def grid(state: State, model: str) -> umm.Solution:
    """A model on the map: a row for each C_T′ and a column for each yaw."""
    return umm.solve(
        ct_prime=MAP_THRUSTS[:, None], yaw_deg=YAWS, model=model, **fixed(state, model)
    )


@cached
def set_points(state: State, model: str) -> umm.Solution:
    """The most power at each yaw of the map, under the thrust cap."""
    return umm.max_power(yaw_deg=YAWS, ct_max=state.ct_max, model=model, **fixed(state, model))


@cached
def best(state: State) -> umm.Solution:
    """The most power at the present yaw, under the thrust cap."""
    return umm.max_power(yaw_deg=state.yaw_deg, ct_max=state.ct_max, **fixed(state))


@cached
def local_thrust(state: State) -> float:
    """The present C_T′. Where it is the input, it does not depend on the yaw."""
    return state.thrust if state.input == "ct_prime" else float(point(state).ct_prime)


@cached
def scenario_curves(state: State) -> tuple[umm.Solution, ...]:
    points = (scenario.point for scenario in state.scenarios)
    return tuple(
        umm.solve(ct_prime=_sweep(state), yaw_deg=p.yaw_deg, tilt_deg=p.tilt_deg, beta=p.beta)
        for p in points
    )


def physical(state: State, solution: umm.Solution) -> umm.Physical:
    return umm.physical(solution, diameter=state.diameter, speed=state.speed, density=state.density)
