"""A solution as the columns that `umm solve` and `umm max-power` print."""

import argparse
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

import umm
from umm._cli._console import UsageError
from umm._cli._flags import flag, given

MEANINGS = {
    "yaw_deg": "yaw, degrees",
    "tilt_deg": "tilt, degrees",
    "beta": "shear-layer growth rate",
    "ct_prime": "local thrust coefficient",
    "an": "rotor-normal induction",
    "ct": "thrust coefficient",
    "cp": "power coefficient",
    "u4": "streamwise wake velocity / u∞",
    "v4": "lateral wake velocity / u∞",
    "w4": "vertical wake velocity / u∞",
    "x0": "near-wake length / D",
    "dp": "outlet pressure (p4 − p1) / ρu∞²",
    "dp_nonlinear": "its nonlinear part",
}
_PHYSICAL = "thrust_n power_w disk_speed_m_s u4_m_s v4_m_s w4_m_s x0_m dp_pa"
_WORDS = ("regime", "status", "reason")


def scale(args: argparse.Namespace) -> dict[str, float]:
    """The arguments of `umm.physical`, if any are given."""
    sizes = given(args, "diameter", "speed", "density")
    if sizes and not {"diameter", "speed"} <= set(sizes):
        raise UsageError("Physical units need both --diameter and --speed.")
    for name, value in sizes.items():
        if not 0 < value < np.inf:
            raise UsageError(f"{flag(name)} must be above 0, not {value:g}.")
    return sizes and {"density": 1.225} | sizes


def solve_rows(
    solver: Callable[..., umm.Solution],
    inputs: Mapping[str, NDArray[np.float64]],
    models: NDArray[np.object_],
    sizes: Mapping[str, float],
    caveats: dict[str, None],
) -> dict[str, Any]:
    """Solve each row with its own model. A row whose model is unknown is left blank."""
    numbers = [*MEANINGS, *(_PHYSICAL.split() if sizes else ())]
    result: dict[str, Any] = {"model": models}
    result |= {name: np.full(models.size, np.nan) for name in numbers}
    result |= {name: np.full(models.size, "", dtype=object) for name in _WORDS}
    for model in filter(umm.MODELS.__contains__, dict.fromkeys(models)):
        rows = models == model
        solution = solver(**{name: values[rows] for name, values in inputs.items()}, model=model)
        for name in MEANINGS:
            result[name][rows] = getattr(solution, name)
        for name in _WORDS:
            result[name][rows] = list(map(str, getattr(solution, name)))
        if sizes:
            physical = umm.physical(solution, **sizes)
            for name in _PHYSICAL.split():
                result[name][rows] = getattr(physical, name)
        caveats |= dict.fromkeys(at_extremes(solution, "dp" in inputs))
    # A failed row still shows what was asked.
    result |= {name: values for name, values in inputs.items() if name in MEANINGS}
    if "ct_max" in inputs:
        result = {"model": models, "ct_max": inputs["ct_max"]} | result
    return result


def at_extremes(solution: umm.Solution, a_priori: bool = False) -> list[str]:
    """The caveats of the points with the least and most thrust, misalignment and β."""
    solved = np.flatnonzero(solution.ok)
    if solved.size == 0:
        return []
    names = ("ct_prime", "yaw_deg", "tilt_deg", "beta", *("dp",) * a_priori)
    points = {name: getattr(solution, name)[solved] for name in names}
    facing = np.cos(np.radians(points["yaw_deg"])) * np.cos(np.radians(points["tilt_deg"]))
    measures = (np.asarray(solution.an)[solved], facing, points["beta"])
    start = "" if np.size(solution.ok) == 1 else f"At some points of {solution.model}: "
    notes = []
    for index in sorted({int(pick(m)) for m in measures for pick in (np.argmin, np.argmax)}):
        point = umm.solve(**{k: v[index] for k, v in points.items()}, model=solution.model)
        notes += [start + note for note in umm.caveats(point) if point.ok]
    return notes
