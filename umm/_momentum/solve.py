"""The two ways to an operating point: from a thrust, or as the point of most power."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import names_its_keywords
from .._types import Floats, Given
from .batch import Job, run
from .domain import DEFAULT_BETA, LOWEST_AN
from .models import MODELS, find_model
from .rotor import Rotor
from .solution import Solution
from .status import Cause
from .theory import Flow
from .unified.a_priori import a_priori_flow
from .unified.model import Unified

# A search holds tens of trial points for each of its own.
_SEARCH_BLOCK = 1024


@names_its_keywords
def solve(
    *,
    ct_prime: ArrayLike | None = None,
    ct: ArrayLike | None = None,
    an: ArrayLike | None = None,
    yaw_deg: ArrayLike = 0.0,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = DEFAULT_BETA,
    model: str = "unified",
    dp: ArrayLike | None = None,
) -> Solution:
    """Solve a rotor's induction, thrust, power and near wake. The arguments broadcast.

    Args:
        ct_prime, ct, an: The thrust, as exactly one of C_T′ (−2 to 10⁶), C_T and a_n. Where
            several states have the given C_T, the one of lowest a_n is returned.
        yaw_deg: Positive anticlockwise from above, which gives v4 < 0 under positive thrust.
        tilt_deg: Positive gives w4 > 0. With the yaw it may turn the rotor up to 89° from the flow.
        beta: The shear layer's growth rate, 0.02 to 1.
        model: A name in `MODELS`.
        dp: A measured outlet pressure, over ρu∞², to use in place of Eq. 5: the paper's a priori
            mode. Only for the unified models.

    Returns:
        A `Solution`. A point that is out of range or has no solution is NaN, with a status.

    Raises:
        TypeError, ValueError: The call is malformed.

    >>> point = solve(ct_prime=2, yaw_deg=30)
    >>> round(point.an, 4), round(point.cp, 4), point.regime
    (0.2782, 0.4885, 'windmill')
    """
    inputs: dict[Given, ArrayLike | None] = {"ct_prime": ct_prime, "ct": ct, "an": an}
    names = [name for name, value in inputs.items() if value is not None]
    if len(names) != 1:
        found = " and ".join(names) or "none"
        raise TypeError(f"Give the thrust as exactly one of ct_prime, ct or an; got {found}.")
    given = names[0]
    theory = find_model(model)._theory
    arguments: dict[str, Any] = {given: inputs[given]}
    arguments.update(yaw_deg=yaw_deg, tilt_deg=tilt_deg, beta=beta)

    if dp is None:

        def flow(value: Floats, rotor: Rotor) -> Flow:
            return theory.flow(given, value, rotor)

        def blame(value: Floats) -> Any:
            return np.where((given == "ct") & (value > 0), Cause.TOO_MUCH_THRUST, Cause.MODEL_RANGE)

        return run(Job(model, given, flow, blame), **arguments)

    if not isinstance(theory, Unified):
        takers = " or ".join(n for n, m in MODELS.items() if isinstance(m._theory, Unified))
        raise ValueError(f"dp replaces Eq. 5, which {model!r} does not have. Use {takers}.")

    def measured_flow(value: Floats, rotor: Rotor, pressure: Floats) -> Flow:
        return a_priori_flow(given, value, pressure, rotor)

    def blame_pressure(value: Floats) -> Any:
        outside = (given == "an") & ((value < LOWEST_AN) | (value >= 1))
        return np.where(outside, Cause.MODEL_RANGE, Cause.PRESSURE)

    return run(Job(model, given, measured_flow, blame_pressure), _SEARCH_BLOCK, **arguments, dp=dp)


@names_its_keywords
def max_power(
    *,
    yaw_deg: ArrayLike = 0.0,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = DEFAULT_BETA,
    model: str = "unified",
    ct_max: ArrayLike | None = None,
) -> Solution:
    """The operating point of most power. The arguments broadcast, and are those of `solve`.

    Args:
        ct_max: A cap on C_T. None or infinity is no cap.

    Returns:
        A `Solution`, with the status `no_maximum` where power still rises at the domain's end.

    >>> best = max_power()
    >>> round(best.cp, 4), round(best.an, 3), round(best.ct_prime, 3)
    (0.5984, 0.345, 2.131)
    """
    theory = find_model(model)._theory

    def flow(cap: Floats, rotor: Rotor) -> Flow:
        flat = Rotor(*(np.broadcast_to(field, cap.size) for field in rotor))
        best = theory.best_flow(flat, np.reshape(cap, -1))
        return best if cap.ndim else Flow(*(np.ravel(field)[0] for field in best))

    def blame(cap: Floats) -> Any:
        return np.where(cap < 0, Cause.MODEL_RANGE, Cause.NO_PEAK)

    return run(
        Job(model, "ct_max", flow, blame),
        _SEARCH_BLOCK,
        ct_max=np.inf if ct_max is None else ct_max,
        yaw_deg=yaw_deg,
        tilt_deg=tilt_deg,
        beta=beta,
    )
