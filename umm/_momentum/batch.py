"""Runs a model over broadcast inputs, judging each point on its own."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._arguments import broadcast
from .._types import Flags, Floats
from .domain import CT_PRIME_LIMITS, DOMAIN, EDGE_SLACK, LOWEST_AN
from .rotor import Rotor, orientation, pick
from .solution import QUANTITIES, Solution
from .status import Cause
from .theory import Flow

#: Points solved together: enough to hide Python's overhead, few enough to stay in the cache.
BLOCK = 16384

# Until a process has once freed a large allocation, glibc returns a block's temporaries after
# every call, and faulting them in again costs a third of a solve. This one is never touched.
np.empty(4 << 20, dtype=np.uint8)

_LEAST_COS = math.cos(math.radians(DOMAIN.misalignment_deg)) * (1 - EDGE_SLACK)
_LOW_CT_PRIME, _HIGH_CT_PRIME = CT_PRIME_LIMITS


class Job(NamedTuple):
    """What to do at each point. The functions take the thrust input first, and dp last if given."""

    model: str
    #: The name of the thrust input. A result of that name repeats the input exactly.
    thrust: str
    #: (thrust, rotor, *dp) -> Flow
    flow: Callable[..., Flow]
    #: (thrust) -> the Cause to report wherever the flow is missing or outside the domain.
    blame: Callable[[Floats], Any]


def _in_domain(flow: Flow) -> Flags:
    ct_prime, an = flow.ct_prime, flow.an
    return (
        (ct_prime >= _LOW_CT_PRIME)
        & (ct_prime <= _HIGH_CT_PRIME)
        & (an >= LOWEST_AN - EDGE_SLACK)
        & (an < 1)
    )


def _checks(
    job: Job, cos: Floats, thrust: Floats, yaw: Floats, tilt: Floats, beta: Floats, *dp: Floats
) -> list[tuple[Cause, Flags]]:
    """Each test that the inputs must pass, the first to be reported first."""
    checks = [
        # An infinite cap is no cap.
        (Cause.THRUST_NOT_FINITE, (thrust if job.thrust == "ct_max" else -abs(thrust)) > -np.inf),
        (Cause.YAW_NOT_FINITE, abs(yaw) < np.inf),
        (Cause.TILT_NOT_FINITE, abs(tilt) < np.inf),
        (Cause.BETA_NOT_FINITE, abs(beta) < np.inf),
        *((Cause.DP_NOT_FINITE, abs(pressure) < np.inf) for pressure in dp),
        (Cause.MISALIGNMENT, (cos >= _LEAST_COS) & (abs(yaw) < 90) & (abs(tilt) < 90)),
        (Cause.BETA, (beta >= DOMAIN.beta[0]) & (beta <= DOMAIN.beta[1])),
    ]
    if job.thrust == "ct_prime":
        checks.append((Cause.CT_PRIME, (thrust >= _LOW_CT_PRIME) & (thrust <= _HIGH_CT_PRIME)))
    return checks


def _solve_block(job: Job, *inputs: Floats) -> tuple[list[Floats], Any]:
    """The QUANTITIES and the cause at each point. The thrust has the block's full length."""
    thrust, yaw, tilt, beta, *dp = inputs
    cos, sideways, upwards = orientation(yaw, tilt)
    cause: Any = Cause.SOLVED.value
    checks = _checks(job, cos, *inputs)
    failed = [(why, good) for why, good in checks if not (good.all() if good.ndim else good)]
    if failed:
        for why, good in reversed(failed):
            cause = np.where(good, cause, why.value)
        # Refused points are solved as the free stream and then blanked, which spares a gather.
        fine = np.broadcast_to(cause == Cause.SOLVED.value, thrust.shape)
        thrust, *dp = (np.where(fine, values, 0.0)[()] for values in (thrust, *dp))
        cos, beta = (np.where(fine, values, 1.0)[()] for values in (cos, beta))

    flow = job.flow(thrust, Rotor.facing(cos, beta), *dp)
    if job.thrust in Flow._fields:
        flow = flow._replace(**{job.thrust: thrust})
    ct, lateral = flow.ct, flow.ct * flow.deflection
    cp = ct * (1 - flow.an) * cos
    # Adding zero turns −0.0 into 0.0.
    v4, w4 = lateral * sideways + 0.0, lateral * upwards + 0.0
    values = [flow.ct_prime, ct, cp, flow.an, flow.u4, v4, w4, flow.x0, flow.dp, flow.dp_nonlinear]

    solved = _in_domain(flow)
    if failed or not solved.all():
        cause = np.where(solved | (cause != Cause.SOLVED.value), cause, job.blame(thrust))
        solved = cause == Cause.SOLVED.value
        values = [np.where(solved, quantity, np.nan) for quantity in values]
    return values, cause


def run(job: Job, block: int = BLOCK, **arguments: object) -> Solution:
    """Solve a job at `arguments`: the thrust input, yaw, tilt, β and perhaps dp, in that order."""
    arrays, shape = broadcast(**arguments)
    # Trial steps and refused points overflow and divide by zero; each result is checked instead.
    with np.errstate(all="ignore"):
        if not shape:
            values, cause = _solve_block(job, *(array[()] for array in arrays))
            numbers: list[Floats] = [float(number) for number in (*values, *arrays[1:4])]
            return Solution(*numbers, job.model, int(cause), job.thrust)  # type: ignore[call-arg]

        size = math.prod(shape)
        flat = [
            array.flat[0] if i and array.size == 1 else np.broadcast_to(array, shape).reshape(-1)
            for i, array in enumerate(arrays)
        ]
        results, causes = np.empty((len(QUANTITIES), size)), np.empty(size, dtype=np.uint8)
        for start in range(0, size, block):
            part = slice(start, start + block)
            values, causes[part] = _solve_block(job, *(pick(array, part) for array in flat))
            for row, quantity in zip(results, values, strict=True):
                row[part] = quantity

    results.flags.writeable = causes.flags.writeable = False
    numbers = [
        *results.reshape(len(QUANTITIES), *shape),
        *(np.broadcast_to(array.copy(), shape) for array in arrays[1:4]),
    ]
    return Solution(*numbers, job.model, causes.reshape(shape), job.thrust)  # type: ignore[call-arg]
