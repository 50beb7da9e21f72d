"""The result of a blade-element solve: the rotor's totals, and the rings behind them."""

from dataclasses import dataclass, field, fields
from enum import IntEnum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import umm
from umm import Status

from ._closure import lowest
from ._elements import Elements, inflow_deg
from ._polar import Array
from ._rotor import Rotor

if TYPE_CHECKING:
    import pandas as pd

MAX_TSR = 50.0
#: A rotor keeps its answer while rings without one sweep no more than this share of its area.
MAX_OVERLOADED = 0.1
#: Liew, Heck & Howland (2024) find the unified model's pressure less accurate above this a_n.
_ACCURATE_AN = 0.7

SETTINGS = ("tsr", "pitch_deg", "yaw_deg", "tilt_deg", "beta")
TOTALS = ("ct", "cp", "an", "ct_prime", "overloaded_share")


class Cause(IntEnum):
    SOLVED = 0
    TSR_NOT_FINITE = auto()
    PITCH_NOT_FINITE = auto()
    CAP_NOT_FINITE = auto()
    TSR = auto()
    PITCH = auto()
    #: The yaw, the tilt or β, for which `umm.solve` has the status and the reason.
    INFLOW = auto()
    OVERLOADED = auto()
    PROPELLER = auto()
    CAP = auto()
    NO_PEAK = auto()


_NOT_FINITE = " is missing or not a finite number."
_OUTCOMES = {
    Cause.SOLVED: (Status.ok, "Solved."),
    Cause.TSR_NOT_FINITE: (Status.invalid_input, "The tip-speed ratio" + _NOT_FINITE),
    Cause.PITCH_NOT_FINITE: (Status.invalid_input, "The pitch" + _NOT_FINITE),
    Cause.CAP_NOT_FINITE: (Status.invalid_input, "The cap on C_T" + _NOT_FINITE),
    Cause.TSR: (
        Status.out_of_range,
        f"The tip-speed ratio must be above 0 and at most {MAX_TSR:g}.",
    ),
    Cause.PITCH: (Status.out_of_range, "The pitch must be between −180° and 180°."),
    Cause.INFLOW: (Status.out_of_range, ""),
    Cause.OVERLOADED: (
        Status.no_solution,
        "The {label} model has no solution on {share} of the swept area: the blades there ask for "
        "more thrust than it can give while air still flows through the rotor.",
    ),
    Cause.PROPELLER: (
        Status.out_of_range,
        "On {share} of the swept area the blades drive the air, as a propeller does, beyond the "
        "range of the {label} model (C_T′ ≥ {lowest}).",
    ),
    Cause.CAP: (
        Status.no_solution,
        "No pitch and tip-speed ratio make power under this cap on C_T.",
    ),
    Cause.NO_PEAK: (
        Status.no_maximum,
        "There is no maximum: the rotor makes no power, or its power still rises at the end of the "
        "search.",
    ),
}
_HELD = (
    "Solved, but for rings that sweep {share} of the area. They are loaded beyond the {label} "
    "model's range, and count with the induction at its limit."
)
_STATUSES = np.array([_OUTCOMES[cause][0] for cause in Cause], dtype=object)


def frozen(values: Any) -> Any:
    """A plain value for one point, otherwise a read-only array."""
    values = np.asarray(values)
    values.flags.writeable = False
    return values if values.ndim else values.item()


def free_stream(yaw_deg: Any, tilt_deg: Any, beta: Any) -> umm.Solution:
    """The unloaded disk, whose status judges the yaw, the tilt and β."""
    return umm.solve(an=0, yaw_deg=yaw_deg, tilt_deg=tilt_deg, beta=beta, model="classical")


class Working(NamedTuple):
    """What the solver found on each ring, held rings included."""

    blade: Elements
    cos: Array
    s: Array
    speed: Array
    excess: Array
    ct: Array
    cp: Array


@dataclass(frozen=True, eq=False)
class Rings:
    """Distributions along the blade. The last axis runs over the rings, from root to tip.

    A ring without a solution is NaN. Under misalignment the loads are means over a turn, and the
    angles, `cl`, `cd` and `loss` are those of the mean flow.

    Attributes:
        mu, area, chord, twist_deg: r/R, the share of the disk's area, c/R and the twist. These four
            have the rings' axis alone.
        an, a_prime: The axial and tangential induction.
        phi_deg, alpha_deg: The inflow angle, and the angle of attack.
        cl, cd: The lift and drag coefficients.
        loss: Prandtl's factor F.
        ct, cp: Thrust and power on the ring's own area; times `area` they sum to the rotor's.
        status: Each ring's `umm.Status`.
    """

    mu: Array
    area: Array
    chord: Array
    twist_deg: Array
    an: Array
    a_prime: Array
    phi_deg: Array
    alpha_deg: Array
    cl: Array
    cd: Array
    loss: Array
    ct: Array
    cp: Array
    status: Array


@dataclass(frozen=True, eq=False)
class Solution:
    """One operating point as floats, or many as read-only arrays of one shape.

    Attributes:
        ct, cp: C_T and C_P, on the whole disk and the free stream.
        an: a_n, the mean over the area that the blades sweep.
        ct_prime: C_T′ = C_T / ((1 − a_n) cos θ)².
        overloaded_share: The share of the swept area whose rings are loaded beyond the closure's
            range. Above `MAX_OVERLOADED` the rotor has no answer, and the four above are NaN.
        tsr, pitch_deg, yaw_deg, tilt_deg, beta, model, averaging, rotor: As given.
    """

    ct: Any
    cp: Any
    an: Any
    ct_prime: Any
    overloaded_share: Any
    tsr: Any
    pitch_deg: Any
    yaw_deg: Any
    tilt_deg: Any
    beta: Any
    model: str
    averaging: str
    rotor: Rotor
    _cause: Array = field(repr=False)
    _working: Working = field(repr=False)

    @cached_property
    def ok(self) -> Any:
        """Whether each point has an answer."""
        return frozen(self._cause == Cause.SOLVED)

    @cached_property
    def status(self) -> Any:
        """The `umm.Status` of each point."""
        return self._or_inflow(_STATUSES[self._cause.ravel()], "status")

    @cached_property
    def reason(self) -> Any:
        """A sentence that explains each point's status, and any rings that it holds."""
        label, least = umm.MODELS[self.model].label, f"{lowest(self.model):.3g}".replace("-", "−")
        reasons = [
            (_HELD if share > 0 and not cause else _OUTCOMES[cause][1]).format(
                label=label, lowest=least, share=_percent(share)
            )
            for cause, share in zip(self._cause.flat, np.ravel(self.overloaded_share), strict=True)
        ]
        return self._or_inflow(np.array(reasons, dtype=object), "reason")

    def _or_inflow(self, own: Array, name: str) -> Any:
        refused = self._cause.ravel() == Cause.INFLOW
        if refused.any():
            inflow = (
                np.ravel(values)[refused] for values in (self.yaw_deg, self.tilt_deg, self.beta)
            )
            own[refused] = getattr(free_stream(*inflow), name)
        return frozen(own.reshape(self._cause.shape))

    @cached_property
    def rings(self) -> Rings:
        """The distributions along the blade. A ring may be solved where its rotor is not."""
        blade, cos, s, speed, excess, ct, cp = self._working
        s, speed, ct, cp = (np.where(excess == 0, values, np.nan) for values in (s, speed, ct, cp))
        ring, phi = np.arange(blade.mu.size), inflow_deg(s)
        alpha = phi - blade.twist_deg - np.expand_dims(self.pitch_deg, -1)
        a_prime = s * speed * cos[..., None] / (np.expand_dims(self.tsr, -1) * blade.mu) - 1
        status = _STATUSES[np.choose(excess + 1, [Cause.PROPELLER, Cause.SOLVED, Cause.OVERLOADED])]
        refused = np.isnan(self.overloaded_share)
        status[refused] = np.asarray(self.status, dtype=object)[refused][..., None]
        shape = blade.mu, blade.area, blade.chord, blade.twist_deg
        flow = 1 - speed, a_prime, phi, alpha, *blade.polar(alpha, ring)
        return Rings(
            *map(frozen, (*shape, *flow, blade.loss(np.hypot(1, s), ring), ct, cp, status))
        )

    def caveats(self) -> tuple[str, ...]:
        """Short sentences on where one point leaves what was validated; none if it does not."""
        if self._cause.ndim:
            raise ValueError(f"caveats takes one point, not a solution of shape {self.ok.shape}.")
        if not self.ok:
            return (self.reason,)
        notes = [self.reason] if self.overloaded_share else []
        inflow = {name: getattr(self, name) for name in ("yaw_deg", "tilt_deg", "beta", "model")}
        rings = self.rings
        # The mean disk comes last. Where it has a caveat of its own, the rings need not repeat it.
        disks = umm.solve(an=np.r_[rings.an, self.an], **inflow)
        for where, what in (
            (disks.u4 < 0, "the wake flows backwards, so this model has broken down there"),
            (
                (disks.an > _ACCURATE_AN) & ~np.isnan(disks.x0),
                f"a_n is above {_ACCURATE_AN}, where the paper finds the pressure less accurate",
            ),
        ):
            share = rings.area[where[:-1]].sum() / rings.area.sum()
            if share > MAX_OVERLOADED and not where[-1]:
                notes.append(f"On {_percent(share)} of the swept area {what}.")
        return (*notes, *umm.caveats(umm.solve(an=self.an, **inflow)))

    def to_frame(self, *, rings: bool = False) -> "pd.DataFrame":
        """A table with a row for each point in C order, or for each ring of each point."""
        import pandas as pd

        columns = {name: getattr(self, name) for name in SETTINGS}
        if rings:
            columns = {name: np.expand_dims(values, -1) for name, values in columns.items()}
            columns |= {item.name: getattr(self.rings, item.name) for item in fields(Rings)}
        else:
            columns |= {name: getattr(self, name) for name in (*TOTALS, "status", "reason")}
        flat = dict(
            zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True)
        )
        flat["status"] = flat["status"].astype(str)
        return pd.DataFrame({"model": self.model, "averaging": self.averaging, **flat})


def _percent(share: float) -> str:
    return f"{100 * share:.{0 if share >= 0.1 else 1 if share >= 0.001 else 3}f} %"
