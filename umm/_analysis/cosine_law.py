"""The exponent of the cosine law that wind-farm tools use for a yawed rotor's power."""

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import broadcast, names_its_keywords, result
from .._momentum.domain import DEFAULT_BETA, DOMAIN
from .._momentum.solve import solve
from .._types import Floats

_SHARES = np.linspace(0, 1, 16)
_MOST_ROUNDS = 100
_TOLERANCE = 1e-8


@names_its_keywords
def cosine_exponent(
    *,
    ct_prime: ArrayLike,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = DEFAULT_BETA,
    model: str = "unified",
    max_yaw_deg: ArrayLike = 30.0,
) -> Floats:
    """The p for which cos^p(yaw) best fits C_P(yaw) / C_P(0) at a fixed C_T′.

    The fit is by least squares on the ratio itself, at 16 even steps from 0 to `max_yaw_deg`. It is
    NaN at zero thrust, where the model has no answer at one of those angles, and where the ratio
    is so unlike a cosine that the fit does not settle.

    Raises:
        ValueError: `max_yaw_deg` is not between 0.1 and 89.

    >>> round(cosine_exponent(ct_prime=2, model="classical"), 6)
    3.0
    """
    arrays, _ = broadcast(ct_prime=ct_prime, tilt_deg=tilt_deg, beta=beta, max_yaw_deg=max_yaw_deg)
    thrust, tilt, growth, limit = (array[..., None] for array in arrays)
    if not ((limit >= 0.1) & (limit <= DOMAIN.misalignment_deg)).all():
        raise ValueError(f"max_yaw_deg must be between 0.1 and {DOMAIN.misalignment_deg:g}.")
    yaw = limit * _SHARES
    cp = solve(ct_prime=thrust, yaw_deg=yaw, tilt_deg=tilt, beta=growth, model=model).cp
    log_cos = np.log(np.cos(np.radians(yaw)))

    def total(terms: Floats) -> Floats:
        return terms.sum(axis=-1, keepdims=True)

    with np.errstate(all="ignore"):
        ratio = cp / cp[..., :1]
        # A weighted fit of the logarithms starts Newton's method close to its end.
        p = total(ratio**2 * log_cos * np.log(ratio)) / total((ratio * log_cos) ** 2)
        moving = np.isfinite(p)
        for _ in range(_MOST_ROUNDS):
            fit = np.exp(p * log_cos)
            slope, miss = fit * log_cos, ratio - fit
            # Far from the end the true curvature may vanish; half of Gauss's is a safe floor.
            gauss = total(slope**2)
            curvature = np.maximum(gauss - total(miss * slope * log_cos), gauss / 2)
            step = np.where(moving, total(miss * slope) / curvature, 0.0)
            p = p + step
            moving = abs(step) > _TOLERANCE * (1 + abs(p))
            if not moving.any():
                break
    return result(np.where(moving, np.nan, p)[..., 0])
