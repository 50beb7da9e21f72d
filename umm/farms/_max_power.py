"""The set points that give a farm its most power."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

import umm
from umm.farms._farm import DEFAULT_DIRECTION, DEFAULT_SPREADING, Farm, as_floats, shared_shape
from umm.farms._search import Bounds, Search, capped
from umm.farms._solution import FarmSolution, at_own_maximum, evaluate
from umm.farms._wake import Floats

#: The most turbines that `max_power` takes. Its cost grows with up to their cube.
MAX_OPTIMISED = 100
_VARIED = {"yaw": ("yaw_deg",), "thrust": ("ct_prime",), "both": ("yaw_deg", "ct_prime")}


def max_power(
    *,
    x: ArrayLike,
    y: ArrayLike,
    vary: Literal["yaw", "thrust", "both"] = "both",
    ct_prime: ArrayLike | None = None,
    yaw_deg: ArrayLike | None = None,
    tilt_deg: ArrayLike = 0.0,
    beta: ArrayLike = umm.DEFAULT_BETA,
    spreading: ArrayLike = DEFAULT_SPREADING,
    wind_direction_deg: ArrayLike = DEFAULT_DIRECTION,
    model: str = "unified",
    yaw_bounds_deg: tuple[ArrayLike, ArrayLike] = (-40.0, 40.0),
    ct_prime_bounds: tuple[ArrayLike, ArrayLike] = (0.0, 4.0),
    ct_max: ArrayLike | None = None,
    cosine_rule: bool = False,
    progress: Callable[[float], object] | None = None,
) -> FarmSolution:
    """The set points of most total power. The arguments broadcast, and are those of `solve`.

    The answer is deterministic, does not depend on the order of the turbines, and is mirrored in a
    mirrored farm. Where a farm is its own mirror image and left ties with right, the first turbine
    that yaws does so positively.

    Args:
        vary: The controls to choose. The other one is held.
        ct_prime, yaw_deg: The control that is held: by default that of the baseline.
        yaw_bounds_deg, ct_prime_bounds: The lowest and the highest, for all turbines or for each.
        ct_max: A cap on each turbine's C_T, on its own inflow. None or infinity is no cap.
        cosine_rule: Choose as if yaw cost cos³γ of a turbine's power. The result's `cosine_gain`
            is then what that rule promises, and its `gain` is what the model says it brings.
        progress: Called now and then with the share of the work that is done. It may raise, to
            stop the search.

    Returns:
        A `FarmSolution`, whose `gain` is over every turbine at its own maximum within the bounds.
        A farm in which some turbine has no answer is not searched, and carries the statuses.

    Raises:
        TypeError, ValueError: The call is malformed, the bounds leave no set point, or there are
            more than `MAX_OPTIMISED` turbines.

    >>> best = max_power(x=[0, 8], y=[0, 0.5], vary="both")
    >>> round(best.gain, 4), best.yaw_deg.round(1).tolist(), best.ct_prime.round(2).tolist()
    (0.0825, [23.6, 0.0], [2.45, 2.13])
    """
    if not isinstance(vary, str) or vary not in _VARIED:
        raise ValueError(f'vary must be "yaw", "thrust" or "both", not {vary!r}.')
    held = {"ct_prime": ct_prime, "yaw_deg": yaw_deg}
    for name in _VARIED[vary]:
        if held[name] is not None:
            raise TypeError(f"vary={vary!r} chooses {name}, so it cannot be given too.")
    farm = Farm.checked(
        x=x,
        y=y,
        **{name: 0.0 if value is None else value for name, value in held.items()},
        tilt_deg=tilt_deg,
        beta=beta,
        spreading=spreading,
        wind_direction_deg=wind_direction_deg,
    )
    if (count := farm.shape[-1]) > MAX_OPTIMISED:
        raise ValueError(f"At most {MAX_OPTIMISED} turbines can be optimised, not {count:,}.")
    steepest = umm.DOMAIN.misalignment_deg
    bounds = Bounds(
        *_pair("yaw_bounds_deg", yaw_bounds_deg, -steepest, steepest),
        *_pair("ct_prime_bounds", ct_prime_bounds, 0.0, umm.DOMAIN.ct_prime[1]),
        as_floats("ct_max", np.inf if ct_max is None else ct_max),
    )
    if not (bounds.ct_max > 0).all():
        raise ValueError("ct_max must be above 0.")
    if shared_shape(**farm._asdict(), **bounds._asdict())[-1] != count:
        raise ValueError("x and y place one turbine, but the bounds are for several.")

    facing = np.clip(0.0, bounds.yaw_low, bounds.yaw_high)
    uncontrolled = _own_best(farm._replace(yaw_deg=facing), bounds, model)
    start = uncontrolled if yaw_deg is None else _own_best(farm, bounds, model)
    if ct_prime is not None:
        start = start._replace(ct_prime=farm.ct_prime)
    if (start.rotors(model).ct > bounds.ct_max).any():
        cause = "lowest of ct_prime_bounds" if ct_prime is None else "ct_prime that is held"
        raise ValueError(f"The {cause} gives a C_T above ct_max.")
    if vary == "yaw":
        bounds = bounds._replace(ct_prime_low=start.ct_prime, ct_prime_high=start.ct_prime)
    elif vary == "thrust":
        bounds = bounds._replace(yaw_low=start.yaw_deg, yaw_high=start.yaw_deg)

    along, across = start.in_wind()
    arrays = np.broadcast_arrays(*start._replace(x=along, y=across), *bounds)
    table = np.stack(arrays, -2)
    chosen = Farm(*(values.copy() for values in arrays[: len(start)]))
    solvable = np.broadcast_to(evaluate(start, model).ok.all(-1), table.shape[:-2])
    report = progress or (lambda share: None)
    for done, index in enumerate(np.ndindex(solvable.shape)):

        def report_part(share: float, done: int = done) -> None:
            report((done + share) / solvable.size)

        if solvable[index]:
            best = _best(table[index], model, cosine_rule, report_part)
            chosen.yaw_deg[index], chosen.ct_prime[index] = best
        report_part(1.0)
    farm = farm._replace(yaw_deg=chosen.yaw_deg, ct_prime=chosen.ct_prime)
    return evaluate(farm, model, uncontrolled)


def _pair(name: str, pair: Any, least: float, most: float) -> tuple[Floats, Floats]:
    try:
        first, second = pair
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a pair: (lowest, highest).") from None
    low, high = as_floats(name, first), as_floats(name, second)
    shared_shape(lowest=low, highest=high)
    if not ((least <= low) & (low <= high) & (high <= most)).all():
        raise ValueError(f"{name} must be in order, and between {least:.0f} and {most:.0f}.")
    return low, high


def _own_best(farm: Farm, bounds: Bounds, model: str) -> Farm:
    """Each turbine at the C_T′ of its own most power within the bounds."""
    # A model whose power has no peak is NaN here, and takes the highest that is allowed.
    best = np.fmin(at_own_maximum(farm, model).ct_prime, capped(farm, bounds, model))
    return farm._replace(
        ct_prime=np.maximum(np.fmin(best, bounds.ct_prime_high), bounds.ct_prime_low)
    )


def _split(table: Floats) -> tuple[Farm, Bounds]:
    """From a table with a row for each field of both, and a column for each turbine."""
    return Farm(*table[: len(Farm._fields)]), Bounds(*table[len(Farm._fields) :])


def _standard(table: Floats, side: int) -> tuple[Floats, Floats]:
    """The farm about its centre, mirrored if `side` is −1, and upstream first; and that order."""
    farm, bounds = _split(table)
    low, high = np.sort([side * bounds.yaw_low, side * bounds.yaw_high], axis=0)
    farm = farm._replace(
        x=(farm.x - farm.x.min()).round(10),
        y=side * (farm.y - (farm.y.min() + farm.y.max()) / 2).round(10),
        yaw_deg=side * farm.yaw_deg,
        wind_direction_deg=np.full(farm.x.size, DEFAULT_DIRECTION),
    )
    order = np.lexsort((farm.y, farm.x))
    return np.stack([*farm, *bounds._replace(yaw_low=low, yaw_high=high)])[:, order], order


def _best(
    table: Floats, model: str, cosine_rule: bool, progress: Callable[[float], object]
) -> Floats:
    """One farm's yaw and C_T′. A farm and its mirror image are searched as the same problem."""
    forms = {side: _standard(table, side) for side in (1, -1)}
    plain, mirrored = (form.tolist() for form, _ in forms.values())
    across = _split(table)[0].y
    # A farm that is its own image about its centre still has another about the origin.
    side = -1 if (mirrored, across.min() + across.max()) < (plain, -1e-9) else 1
    standard, order = forms[side]
    farm, bounds = _split(standard)
    search = Search(farm, bounds, model, cosine_rule)
    best = search.best(progress)
    # The yaw of a turbine without thrust changes nothing.
    chosen = np.stack([np.where(best.ct_prime == 0, farm.yaw_deg, best.yaw_deg), best.ct_prime])
    if plain == mirrored:
        chosen = _settle_tie(search, farm, chosen)
    answer = np.empty_like(chosen)
    answer[:, order] = chosen * [[side], [1]] + 0.0
    return answer


def _settle_tie(search: Search, farm: Farm, chosen: Floats) -> Floats:
    """For a farm that is its own image: a symmetric plan if one is as good, else positive yaw."""
    image = chosen[:, np.lexsort((-farm.y, farm.x))] * [[-1], [1]]
    if next((yaw for yaw in chosen[0] if abs(yaw) > 0.01), 0) < 0:
        chosen, image = image, chosen
    halves = [np.where(side * farm.y < 0, image, chosen) for side in (1, -1)]
    plans = np.stack([*halves, chosen], -1)
    power = search.power(search.points(*plans[..., None]))
    return plans[..., np.argmax(power >= power.max() * (1 - 1e-8))]
