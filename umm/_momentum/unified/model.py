"""The unified momentum model of Liew, Heck & Howland (2024)."""

from dataclasses import dataclass

import numpy as np

from ..._types import Flags, Floats, Given
from ..domain import CT_PRIME_LIMITS, EDGE_SLACK, LOWEST_AN
from ..pressure import table
from ..roots import bracketed_root
from ..rotor import Rotor
from ..theory import Flow, Theory
from .bracketing import bracket
from .newton import newton
from .reduced import State, induction, linear_suction, near_wake_length
from .set_points import power_peaks

#: The most by which Eqs. 2 and 5 may disagree on dp in an answer from Newton's method.
_MISMATCH = 1e-11


def _sound(state: State, flow: Flow) -> Flags:
    """Whether a state is a root, and the physical one: suction, and flow forwards throughout."""
    w, b, t = state
    excess = t - 0.5
    return (
        (abs(flow.u4 * w * excess - flow.dp) < _MISMATCH)
        & (excess < EDGE_SLACK)
        & (t > 0)
        & (flow.u4 > 0)
        & (b > 0)
        & (b <= 1 - LOWEST_AN)
    )


@dataclass(frozen=True)
class Unified(Theory):
    """Eqs. 1 to 6, with or without the nonlinear pressure."""

    nonlinear: bool

    def flow(self, given: Given, value: Floats, rotor: Rotor, start: State | None = None) -> Flow:
        state = newton(given, value, rotor, self.nonlinear, start)
        flow = self._flow_at(state, rotor)
        sound = _sound(state, flow)
        if sound.all():
            return flow
        rest = np.flatnonzero(~sound)
        mended = np.reshape(state, (3, -1))
        mended[:, rest] = self._mend(
            given, np.reshape(value, -1)[rest], rotor.pick(rest), State(*mended[:, rest])
        )
        return self._flow_at(State(*mended.reshape(3, *value.shape)), rotor)

    def best_flow(self, rotor: Rotor, ct_max: Floats) -> Flow:
        owner, k, start, capped = power_peaks(rotor, ct_max, self.nonlinear)
        part = rotor.pick(owner)
        peaks = self.flow("ct_prime", k / part.cos2, part, start)
        allowed = peaks.ct <= ct_max[owner]
        candidates = np.array(np.broadcast_arrays(*peaks))[:, allowed]
        # The search only comes close to a cap, so the point exactly on it competes too.
        owner = np.concatenate([owner[allowed], capped])
        if capped.size:
            at_cap = self.flow("ct", ct_max[capped], rotor.pick(capped))._replace(ct=ct_max[capped])
            candidates = np.concatenate([candidates, np.broadcast_arrays(*at_cap)], axis=1)
        flows = Flow(*candidates)
        order = np.lexsort((flows.ct * (flows.an - 1), owner))
        return Flow(*candidates[:, order[np.searchsorted(owner[order], np.arange(ct_max.size))]])

    def _flow_at(self, state: State, rotor: Rotor) -> Flow:
        w, b, t = state
        ct, deficit = w * b, w * t
        x0 = near_wake_length(b, deficit, rotor)
        nonlinear = table.lookup(ct, x0)[0] if self.nonlinear else 0.0
        dp = nonlinear - ct * linear_suction(x0)  # Eq. 5
        ct_prime = w / (b * rotor.cos2)  # Eq. 6
        return Flow(ct_prime, ct, induction(state, rotor), 1 - deficit, 1.0, x0, dp, nonlinear)

    def _mend(self, given: Given, value: Floats, rotor: Rotor, state: State) -> Floats:
        """Newton's method again, for a last step that crossed a kink; failing that, bracketing."""
        state = newton(given, value, rotor, self.nonlinear, state)
        rest = np.flatnonzero(~_sound(state, self._flow_at(state, rotor)))
        mended = np.array(state)
        if rest.size and given == "ct_prime":
            mended[:, rest] = bracket(value[rest], rotor.pick(rest), self.nonlinear)
        elif rest.size:
            mended[:, rest] = self._invert(given, value[rest], rotor.pick(rest))
        return mended

    def _invert(self, given: Given, value: Floats, rotor: Rotor) -> Floats:
        """The state at C_T or a_n, by bracketing asinh C_T′; NaN past the end of the domain."""

        def miss(stretched: Floats, target: Floats, *fields: Floats) -> Floats:
            flow = self.flow("ct_prime", np.sinh(stretched), Rotor(*fields))
            return getattr(flow, given) - target

        # Zero thrust is the other end of every bracket, since all three inputs share their sign.
        end = np.arcsinh(np.where(value < 0, *CT_PRIME_LIMITS))
        inside = np.flatnonzero(miss(end, value, *rotor) * end >= 0)
        found = np.full((3, value.size), np.nan)
        if inside.size:
            end, part = end[inside], rotor.pick(inside)
            root = bracketed_root(miss, np.fmin(end, 0), np.fmax(end, 0), value[inside], *part)
            found[:, inside] = bracket(np.sinh(root), part, self.nonlinear)
        return found
