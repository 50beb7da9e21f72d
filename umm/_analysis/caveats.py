"""Where an operating point leaves what the paper validated."""

import math

import numpy as np

from .._momentum.domain import DEFAULT_BETA, REGIMES
from .._momentum.models import MODELS
from .._momentum.pressure.table import X_NODES
from .._momentum.rotor import orientation
from .._momentum.solution import Solution, require_solution
from .._momentum.unified.model import Unified

# The reach of the simulations and statements of Liew, Heck & Howland (2024).
_ACCURATE_AN = 0.7
_SIMULATED_DEG = 50.0
_SIMULATED_CT = -1.0
_BETA_SPREAD = 0.1
#: The largest C_T′ of any yawed simulation.
_YAWED_CT_PRIME = 9.6
#: Past this angle the model's C_P exceeds the simulations' by more than 0.02.
_OVERPREDICTS_DEG = 35.0
#: Less misalignment than this changes cos θ by under 1 %.
_ALIGNED_DEG = 8.0
#: An extrapolated pressure below this is within the model's own error in Δp at light loads, where
#: the simulations bear the extrapolation out. Within 10 % of the paper's β it is always below.
_NEGLIGIBLE_DP = 0.003
_ROUNDING = 1e-9


def caveats(solution: Solution) -> tuple[str, ...]:
    """Short sentences on where one point leaves what the paper validated; none if it does not.

    A point without an answer gives its reason.

    >>> import umm
    >>> caveats(umm.solve(ct_prime=2))
    ()
    >>> caveats(umm.solve(ct_prime=20))
    ('Above a_n = 0.7 the paper finds the wake pressure less accurate.',)
    """
    s = require_solution(solution)
    if np.ndim(s.an):
        raise ValueError(f"caveats takes one point, not a solution of shape {s.an.shape}.")
    if not s.ok:
        return (s.reason,)
    theory = MODELS[s.model]._theory
    unified = isinstance(theory, Unified)
    angle = math.degrees(math.acos(orientation(s.yaw_deg, s.tilt_deg)[0])) - _ROUNDING
    misaligned = angle > _ALIGNED_DEG
    notes = (
        (s.u4 < 0, "The wake flows backwards here, so this model has broken down."),
        (
            unified and s.an > _ACCURATE_AN,
            f"Above a_n = {_ACCURATE_AN} the paper finds the wake pressure less accurate.",
        ),
        (
            angle > _SIMULATED_DEG,
            f"The paper's simulations reach only {_SIMULATED_DEG:g}° of misalignment, "
            "and C_P is already too high there.",
        ),
        (
            unified and s.ct > 0 and _OVERPREDICTS_DEG < angle <= _SIMULATED_DEG,
            "At this misalignment C_P runs above the paper's simulations, by up to 0.05 at 50°.",
        ),
        (
            misaligned and s.ct_prime > _YAWED_CT_PRIME + _ROUNDING,
            f"The paper's yawed simulations reach only C_T′ = {_YAWED_CT_PRIME:g}.",
        ),
        (
            misaligned and s.an < REGIMES["propeller"][1],
            "The paper simulated the propeller state only for an aligned rotor.",
        ),
        (s.ct < _SIMULATED_CT, "The paper validates the propeller state only to C_T = −1."),
        (
            misaligned and not theory.knows_yaw,
            "This model knows no yaw or tilt: its power is the aligned rotor's times cos³θ.",
        ),
        (
            unified and abs(s.beta / DEFAULT_BETA - 1) > _BETA_SPREAD + _ROUNDING,
            f"β is more than {100 * _BETA_SPREAD:g} % from the paper's calibrated {DEFAULT_BETA}.",
        ),
        (
            theory == Unified(nonlinear=True)
            and s.x0 > X_NODES[-1]
            and s.dp_nonlinear < -_NEGLIGIBLE_DP,
            f"x_0 is past the pressure table's {X_NODES[-1]:.2f} D, "
            "so the nonlinear pressure is extrapolated.",
        ),
    )
    return tuple(note for applies, note in notes if applies)
