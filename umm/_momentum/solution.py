"""The result of a solve."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Flags, Floats
from .domain import REGIMES
from .models import MODELS
from .status import Cause, reasons, statuses

if TYPE_CHECKING:
    import pandas as pd

QUANTITIES = ("ct_prime", "ct", "cp", "an", "u4", "v4", "w4", "x0", "dp", "dp_nonlinear")
_SETTINGS = ("yaw_deg", "tilt_deg", "beta")


def _choose(choices: list[Any], index: Any) -> Any:
    chosen = np.array(choices, dtype=object)[index]
    if isinstance(chosen, np.ndarray):
        chosen.flags.writeable = False
    return chosen


@dataclass(frozen=True, eq=False)
class Solution:
    """One operating point as floats, or many as read-only arrays of one shape.

    Lengths are in rotor diameters, speeds in u∞ and pressures in ρu∞². A point without an answer
    is NaN in every result, and so is a quantity that the model does not predict.

    Attributes:
        ct_prime: C_T′, thrust over ½ρA(u_d·n)².
        ct: C_T, thrust over ½ρAu∞².
        cp: C_P, power over ½ρAu∞³.
        an: a_n, the rotor-normal induction.
        u4, v4, w4: The streamwise, lateral and vertical velocity at the near wake's outlet.
        x0: The near wake's length; infinite at zero thrust.
        dp: The outlet's pressure above ambient, negative for a turbine.
        dp_nonlinear: The nonlinear part of `dp`.
        yaw_deg, tilt_deg, beta, model: As given, also where there is no answer.
    """

    ct_prime: Floats
    ct: Floats
    cp: Floats
    an: Floats
    u4: Floats
    v4: Floats
    w4: Floats
    x0: Floats
    dp: Floats
    dp_nonlinear: Floats
    yaw_deg: Floats
    tilt_deg: Floats
    beta: Floats
    model: str
    _cause: Any = field(repr=False)
    _thrust: str = field(repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # NumPy hands back writable arrays from a pickle or a deep copy.
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        self.__dict__.update(state)

    @cached_property
    def ok(self) -> Flags:
        """Whether each point has an answer."""
        ok = self._cause == Cause.SOLVED.value
        if isinstance(ok, np.ndarray):
            ok.flags.writeable = False
        return ok

    @cached_property
    def status(self) -> Any:
        """The `Status` of each point."""
        return _choose(statuses(), self._cause)

    @cached_property
    def reason(self) -> Any:
        """A sentence that explains each point's status."""
        return _choose(reasons(MODELS[self.model], self._thrust), self._cause)

    @cached_property
    def regime(self) -> Any:
        """The name in `REGIMES` of each point; empty where there is no answer."""
        starts = [low for low, _ in REGIMES.values()][1:]
        index = np.searchsorted(starts, self.an, side="right")
        return _choose([*REGIMES, ""], np.where(self.ok, index, len(REGIMES)))

    def to_frame(self) -> "pd.DataFrame":
        """A table with a row for each point, in C order.

        >>> import umm
        >>> umm.solve(ct_prime=[2, -9]).to_frame()[["cp", "status"]].round(4)
               cp        status
        0  0.5977            ok
        1     NaN  out_of_range
        """
        import pandas as pd

        columns: dict[str, Any] = {"model": self.model}
        for name in (*_SETTINGS, *QUANTITIES):
            columns[name] = np.ravel(getattr(self, name))
        columns["regime"] = np.ravel(self.regime)
        columns["status"] = _choose([str(status) for status in statuses()], np.ravel(self._cause))
        columns["reason"] = np.ravel(self.reason)
        return pd.DataFrame(columns)


def require_solution(value: object) -> Solution:
    if not isinstance(value, Solution):
        kind = type(value).__name__
        raise TypeError(f"Expected a Solution from umm.solve or umm.max_power, not {kind}.")
    return value
