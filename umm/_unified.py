"""The unified momentum model of Liew, Heck & Howland (2024)."""

from dataclasses import dataclass

import numpy as np

from . import _table
from ._bracketing import bracket
from ._domain import DOMAIN, EDGE_SLACK, LOWEST_AN
from ._equations import State, induction, linear_suction, near_wake_length
from ._newton import newton
from ._roots import bracketed_root
from ._rotor import Rotor
from ._theory import Flow, Theory
from ._types import Flags, Floats, Given


def _on_branch(state: State) -> Flags:
    """Whether a root is the physical one: suction, and flow forwards through disk and wake."""
    w, b, t = state
    return (t > 0) & (t < 0.5 + EDGE_SLACK) & (w * t < 1) & (b > 0) & (b <= 1 - LOWEST_AN)


@dataclass(frozen=True)
class Unified(Theory):
    """Eqs. 1 to 6, with or without the nonlinear pressure."""

    nonlinear: bool

    def flow(self, given: Given, value: Floats, rotor: Rotor) -> Flow:
        return self.flow_at(self.state(given, value, rotor), rotor)

    def best_flow(self, rotor: Rotor, ct_max: Floats) -> Flow:
        low, high = np.full(ct_max.shape, 1.0), np.full(ct_max.shape, 9.0)
        n = np.arange(ct_max.size)
        wide = rotor.pick(np.repeat(n, 17))
        for _ in range(7):
            k = np.linspace(low, high, 17, axis=1)
            w, b, _t = self.state("ct_prime", k.ravel() / wide.cos2, wide)
            best = k[n, (w * b * b).reshape(k.shape).argmax(axis=1)]
            low, high = best - (high - low) / 16, best + (high - low) / 16
        free = self.flow("ct_prime", best / rotor.cos2, rotor)
        binds = free.ct > ct_max
        capped = self.flow("ct", np.where(binds, ct_max, 0.0), rotor)
        return Flow(*(np.where(binds, *pair) for pair in zip(capped, free, strict=True)))

    def flow_at(self, state: State, rotor: Rotor) -> Flow:
        w, b, t = state
        ct, deficit = w * b, w * t
        x0 = near_wake_length(b, deficit, rotor)
        nonlinear = _table.lookup(ct, x0)[0] if self.nonlinear else 0.0
        dp = nonlinear - ct * linear_suction(x0)  # Eq. 5
        ct_prime = w / (b * rotor.cos2)  # Eq. 6
        return Flow(ct_prime, ct, induction(state, rotor), 1 - deficit, 1.0, x0, dp, nonlinear)

    def state(self, given: Given, value: Floats, rotor: Rotor, start: State | None = None) -> State:
        """The state at each point of a scalar or flat `value`; NaN where there is none."""
        state = newton(given, value, rotor, self.nonlinear, start)
        good = _on_branch(state)
        if good.all():
            return state
        rest = np.flatnonzero(~good)
        value_left, rotor_left = np.reshape(value, -1)[rest], rotor.pick(rest)
        mended = np.reshape(state, (3, -1))
        if given == "ct_prime":
            mended[:, rest] = bracket(value_left, rotor_left, self.nonlinear)
        else:
            mended[:, rest] = self._invert(given, value_left, rotor_left)
        return State(*mended.reshape(3, *value.shape))

    def _invert(self, given: Given, value: Floats, rotor: Rotor) -> Floats:
        """The state at C_T or a_n, by bracketing C_T′ between the ends of the domain."""

        def miss(stretched: Floats, target: Floats, *fields: Floats) -> Floats:
            flow = self.flow("ct_prime", np.sinh(stretched), Rotor(*fields))
            return getattr(flow, given) - target

        ends = np.arcsinh(np.multiply(DOMAIN.ct_prime, 1 + EDGE_SLACK / 2))
        below, above = (miss(np.full_like(value, end), value, *rotor) for end in ends)
        found = np.full((3, value.size), np.nan)
        inside = np.flatnonzero((below <= 0) & (above >= 0))
        if inside.size:
            part = rotor.pick(inside)
            root = bracketed_root(miss, ends[0], ends[1], value[inside], *part)
            found[:, inside] = self.state("ct_prime", np.sinh(root), part)
        return found
