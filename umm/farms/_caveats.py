"""Where a farm leaves what its wake model can say."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

import umm
from umm.farms._solution import FarmSolution
from umm.farms._wake import ABREAST, FAR, into_wind

#: What holds for every farm.
LIMITS = (
    "The wakes are steady far wakes that simply add, in a uniform wind. They leave out shear, "
    "veer, the turbulence that a wake adds, meandering, the curled shape of a yawed wake, the "
    "ground, blockage and loads. All turbines have one size and height, and run below rated power. "
    "The farm model has not been validated here against measurements."
)
#: Further aside than this, in diameters, a rotor is clear of a near wake.
_CLEAR = 1.5
_TOO_CLOSE = f"Less than {FAR:g} D behind another turbine, where a far wake is only a rough guide."
_MOST_NAMED = 8


def caveats(solution: FarmSolution) -> tuple[str, ...]:
    """Short sentences on where one farm leaves the model's range, beyond its general `LIMITS`.

    Turbines are counted from 1. One without an answer gives its reason.

    >>> from umm import farms
    >>> caveats(farms.solve(x=[0, 2], y=0))
    ('Turbine 2: Less than 3 D behind another turbine, where a far wake is only a rough guide.',)
    """
    if not isinstance(solution, FarmSolution):
        raise TypeError(f"Expected a FarmSolution, not {type(solution).__name__}.")
    s = solution
    if s.cp.ndim != 1:
        raise ValueError(f"caveats takes one farm, not a solution of shape {s.cp.shape}.")
    turbines: dict[str, list[int]] = defaultdict(list)
    for i in np.flatnonzero(~s.ok).tolist():
        turbines[s.reason[i]].append(i + 1)
    solved = np.flatnonzero(s.ok)
    along, across = into_wind(s.x[solved], s.y[solved], s.wind_direction_deg if solved.size else 0)
    for i, x, y in zip(solved.tolist(), along, across, strict=True):
        if np.any((x - along > ABREAST) & (x - along < FAR - ABREAST) & (abs(y - across) < _CLEAR)):
            turbines[_TOO_CLOSE].append(i + 1)
        for note in _of_rotor(s.ct_prime[i], s.yaw_deg[i], s.tilt_deg[i], s.beta[i], s.model):
            turbines[note].append(i + 1)

    notes = [_naming(numbers, s.cp.size) + note for note, numbers in turbines.items()]
    model = umm.MODELS[s.model]
    if model.wake == "implied":
        notes.append(
            f"The {model.label} model predicts no wake: this one is implied by its thrust."
        )
    if umm.solve(ct_prime=1.0, yaw_deg=20.0, model=s.model).v4 == 0:
        notes.append(f"The {model.label} model does not deflect its wake, so yaw cannot steer it.")
    return tuple(notes)


@lru_cache(maxsize=256)
def _of_rotor(ct_prime: float, yaw: float, tilt: float, beta: float, model: str) -> tuple[str, ...]:
    point = umm.solve(ct_prime=ct_prime, yaw_deg=yaw, tilt_deg=tilt, beta=beta, model=model)
    return umm.caveats(point)


def _naming(numbers: list[int], count: int) -> str:
    if len(numbers) == count:
        return ""
    more = f" and {len(numbers) - _MOST_NAMED} more" * (len(numbers) > _MOST_NAMED)
    return f"Turbine{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_MOST_NAMED]))}{more}: "
