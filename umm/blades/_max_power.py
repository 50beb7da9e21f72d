"""The pitch and tip-speed ratio of most power.

Linear polars put kinks in C_P, and a closure can have holes, so the search takes no derivatives. It
starts from a coarse map and follows the best point with ever smaller windows, all yaws at once.
Parabolas through a window's samples say where to look next; the answer is always a solved point.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

import umm

from ._polar import Array
from ._rotor import Rotor
from ._solution import Cause, Solution, free_stream
from ._solve import broadcast, check_choices, solve

_TSR = np.array([0.5, 1, 2, 3.5, 5, 6.5, 8, 10, 12.5, 16, 20])
_PITCH_DEG = np.array([-12, -6, -2, 2, 6, 11, 18, 28, 42.0])
#: A window's coordinates are ln λ and the pitch.
_LIMITS = np.array([[np.log(0.2), -30.0], [np.log(30.0), 80.0]])
_FIRST_STEP = np.array([0.1, 2.0])
_ZOOM, _ZOOMS, _MOST_WINDOWS = 4.0, 5, 40
_OFFSETS = np.arange(-2.0, 3.0)
_FINE = np.linspace(-2, 2, 33)
#: Aim this far under a cap, so that the window's middle is allowed.
_MARGIN = 1e-7


def max_power(
    rotor: Rotor,
    *,
    yaw_deg: ArrayLike = 0.0,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = umm.DEFAULT_BETA,
    model: str = "unified",
    averaging: str = "annulus",
    ct_max: ArrayLike | None = None,
    tip_loss: bool = True,
) -> Solution:
    """The operating point of most power. The numbers broadcast, and are those of `solve`.

    Args:
        ct_max: A cap on C_T. None or infinity is no cap.

    Returns:
        A `Solution` whose `tsr` and `pitch_deg` are the set point, within 0.2 ≤ λ ≤ 30 and −30° to
        80°. They are NaN, with a status, where there is none.

    >>> from umm import blades
    >>> best = blades.max_power(blades.design_rotor(tsr=7), yaw_deg=[0, 30])
    >>> best.cp.round(3), best.tsr.round(1)
    (array([0.494, 0.416]), array([7.3, 7. ]))
    """
    check_choices(rotor, model, averaging)
    cap = np.inf if ct_max is None else ct_max
    given = broadcast(yaw_deg=yaw_deg, tilt_deg=tilt_deg, beta=beta, ct_max=cap)
    yaw, tilt, growth, cap = (values.reshape(-1, 1, 1) for values in given)
    at = partial(solve, rotor, model=model, averaging=averaging, tip_loss=tip_loss)
    best, most = np.full((yaw.size, 2), np.nan), np.zeros(yaw.size)

    def sample(i: Array, log_tsr: Array, pitch: Array) -> Solution:
        """Solve a grid for each of some points, and keep the best that is allowed."""
        tsr, pitch = np.exp(log_tsr)[..., None], pitch[..., None, :]
        grid = at(tsr=tsr, pitch_deg=pitch, yaw_deg=yaw[i], tilt_deg=tilt[i], beta=growth[i])
        power, *place = _highest(grid.ct <= cap[i], grid.cp, np.log(grid.tsr), grid.pitch_deg)
        better = power > most[i]
        best[i[better]], most[i[better]] = np.transpose(place)[better], power[better]
        return grid

    sample(np.arange(yaw.size), np.log(_TSR), _PITCH_DEG)
    centre, zooms = best.copy(), np.where(most > 0, 0, _ZOOMS + 1)
    for _ in range(_MOST_WINDOWS):
        if not (i := np.flatnonzero(zooms <= _ZOOMS)).size:
            break
        step = _FIRST_STEP / _ZOOM ** zooms[i, None]
        grid = sample(i, *(centre[i, k, None] + step[:, k, None] * _OFFSETS for k in (0, 1)))
        shift = _promising(grid.cp, grid.ct, cap[i] - _MARGIN)
        aim = np.where(np.isnan(shift), best[i], centre[i] + shift * step)
        aim = np.clip(aim, *_LIMITS)
        # A window whose best lies on its edge moves on at the same size.
        zooms[i] += (abs(aim - centre[i]) < 1.9 * step).all(axis=1)
        centre[i] = aim

    found = (most > 0) & ((best > _LIMITS[0]) & (best < _LIMITS[1])).all(axis=1)
    log_tsr, pitch = (np.where(found, values, np.nan).reshape(given[0].shape) for values in best.T)
    answer = at(
        tsr=np.exp(log_tsr), pitch_deg=pitch, yaw_deg=given[0], tilt_deg=given[1], beta=given[2]
    )
    found, powerless = found.reshape(pitch.shape), most.reshape(pitch.shape) <= 0
    cause = np.select(
        [
            found,
            np.isnan(given[3]),
            ~np.asarray(free_stream(*given[:3]).ok),
            powerless & (given[3] < np.inf),
        ],
        [Cause.SOLVED, Cause.CAP_NOT_FINITE, Cause.INFLOW, Cause.CAP],
        Cause.NO_PEAK,
    )
    return replace(answer, _cause=cause)


def _highest(allowed: Array, power: Array, *place: Array) -> list[Array]:
    """The most allowed power in each grid, or −∞, and the coordinates of that point."""
    power = np.where(allowed, power, -np.inf)
    flat = [
        np.broadcast_to(v, power.shape).reshape(-1, power.shape[1] * power.shape[2])
        for v in (power, *place)
    ]
    return [values[np.arange(len(power)), flat[0].argmax(axis=1)] for values in flat]


def _refined(samples: Array) -> Array:
    """The last axis at `_FINE`, by a parabola through each half. A hole spoils only its half."""
    middle = np.where(_FINE < 0, 1, 3)
    x = _FINE - _OFFSETS[middle]
    left, mid, right = (samples[..., middle + k] for k in (-1, 0, 1))
    fine = mid + x * (right - left) / 2 + x * x * (left - 2 * mid + right) / 2
    fine[..., np.isin(_FINE, _OFFSETS)] = samples
    return fine  # type: ignore[no-any-return]


def _promising(cp: Array, ct: Array, cap: Array) -> Array:
    """Where each window's power seems highest, in steps from its middle; NaN if nowhere allowed."""
    cp, ct = (_refined(_refined(values.mT).mT) for values in (cp, ct))
    # A point over the cap slides along the pitch to meet it, if that is within one fine step.
    with np.errstate(divide="ignore", invalid="ignore"):
        slide = np.where(ct <= cap, 0, (cap - ct) / np.gradient(ct, axis=2))
        power = cp + np.where(slide == 0, 0, slide * np.gradient(cp, axis=2))
    pitch = _FINE + slide * (_FINE[1] - _FINE[0])
    top, *place = _highest(abs(slide) <= 1, power, _FINE[:, None], pitch)
    return np.where(top > -np.inf, place, np.nan).T
