"""Why a point has no answer: a public status, and a finer cause that words the reason."""

from enum import IntEnum, StrEnum, auto

from .domain import DOMAIN
from .theory import Model


class Status(StrEnum):
    """The outcome at one point. Each member equals its name as a string."""

    ok = auto()
    invalid_input = auto()
    out_of_range = auto()
    no_solution = auto()
    no_maximum = auto()


class Cause(IntEnum):
    SOLVED = 0
    THRUST_NOT_FINITE = auto()
    YAW_NOT_FINITE = auto()
    TILT_NOT_FINITE = auto()
    BETA_NOT_FINITE = auto()
    DP_NOT_FINITE = auto()
    MISALIGNMENT = auto()
    BETA = auto()
    CT_PRIME = auto()
    MODEL_RANGE = auto()
    TOO_MUCH_THRUST = auto()
    PRESSURE = auto()
    NO_PEAK = auto()


_NOT_FINITE = " is missing or not a finite number."
_OUTCOMES = {
    Cause.SOLVED: (Status.ok, "Solved."),
    Cause.THRUST_NOT_FINITE: (Status.invalid_input, "{thrust}" + _NOT_FINITE),
    Cause.YAW_NOT_FINITE: (Status.invalid_input, "The yaw" + _NOT_FINITE),
    Cause.TILT_NOT_FINITE: (Status.invalid_input, "The tilt" + _NOT_FINITE),
    Cause.BETA_NOT_FINITE: (Status.invalid_input, "β" + _NOT_FINITE),
    Cause.DP_NOT_FINITE: (Status.invalid_input, "The pressure dp" + _NOT_FINITE),
    Cause.MISALIGNMENT: (
        Status.out_of_range,
        f"Yaw and tilt must leave the rotor within {DOMAIN.misalignment_deg:g}° of the flow.",
    ),
    Cause.BETA: (Status.out_of_range, "β must be between {:g} and {:g}.".format(*DOMAIN.beta)),
    Cause.CT_PRIME: (
        Status.out_of_range,
        "C_T′ must be between {:.0f} and {:.0f}.".format(*DOMAIN.ct_prime),
    ),
    Cause.MODEL_RANGE: (
        Status.out_of_range,
        "{thrust} is outside the range of the {label} model ({range}).",
    ),
    Cause.TOO_MUCH_THRUST: (
        Status.no_solution,
        "The {label} model has no solution: C_T is above the most that it can give here.",
    ),
    Cause.PRESSURE: (
        Status.no_solution,
        "There is no solution: no wake in the domain has this pressure at this {thrust}.",
    ),
    Cause.NO_PEAK: (
        Status.no_maximum,
        "The {label} model has no maximum: its power still rises at the end of its range.",
    ),
}
_SYMBOLS = {"ct_prime": "C_T′", "ct": "C_T", "an": "a_n", "ct_max": "The cap on C_T"}


def statuses() -> list[Status]:
    """The status of each cause, in the order of their values."""
    return [_OUTCOMES[cause][0] for cause in Cause]


def reasons(model: Model, thrust: str) -> list[str]:
    """The sentence for each cause, when the argument named `thrust` was given."""
    words = {"thrust": _SYMBOLS[thrust], "label": model.label, "range": model.range}
    return [_OUTCOMES[cause][1].format(**words) for cause in Cause]
