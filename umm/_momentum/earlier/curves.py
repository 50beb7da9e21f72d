"""Thrust curves f(a) of an aligned rotor, extended to misalignment by the cosine rule."""

import functools
import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from ..._types import Floats, Given
from ..roots import rising_root
from ..rotor import Rotor
from ..theory import Flow, Theory


class Curve(Theory):
    """C_T′ = f / (1 − a)², C_T = f cos²θ, and the aligned rotor's wake."""

    knows_yaw = False

    @abstractmethod
    def thrust(self, a: Floats) -> Floats:
        """f at an induction; NaN outside the curve's range."""

    @abstractmethod
    def induction(self, f: Floats) -> Floats:
        """The lowest induction that gives f; NaN where none does."""

    @abstractmethod
    def local_induction(self, ct_prime: Floats) -> Floats:
        """The induction at C_T′; NaN where there is none."""

    def wake(self, a: Floats, f: Floats) -> dict[str, Floats]:
        """The fields of `Flow` that describe the wake."""
        return {}

    def flow(self, given: Given, value: Floats, rotor: Rotor) -> Flow:
        if given == "an":
            a, f = value, self.thrust(value)
        elif given == "ct":
            f = value / rotor.cos2
            a = self.induction(f)
        else:
            a = self.local_induction(value)
            f = value * (1 - a) * (1 - a)
        return Flow(f / ((1 - a) * (1 - a)), f * rotor.cos2, a, **self.wake(a, f))


class Classical(Curve):
    """Rankine and Froude's momentum theory, continued past the reversal of its wake."""

    def thrust(self, a: Floats) -> Floats:
        return 4 * a * (1 - a)

    def induction(self, f: Floats) -> Floats:
        return f / (2 + 2 * np.sqrt(1 - f))

    def local_induction(self, ct_prime: Floats) -> Floats:
        return ct_prime / (4 + ct_prime)

    def wake(self, a: Floats, f: Floats) -> dict[str, Floats]:
        return {"u4": 1 - 2 * a, "deflection": 0.0, "dp": 0.0, "dp_nonlinear": 0.0}


class Patched(Classical):
    """Classical theory up to the induction `joint`, then an empirical line or parabola in a."""

    def __init__(self, joint: float, patch: Polynomial) -> None:
        self._joint = joint
        self._joint_thrust = super().thrust(joint)
        # As f = top − fall · b + bend · b², with b = 1 − a.
        top, rise, bend = (float(patch.deriv(n)(1.0)) / math.factorial(n) for n in range(3))
        self._top, self._fall, self._bend = top, rise, bend

    def _patch_induction(self, constant: Floats, bend: Floats) -> Floats:
        """Solves constant − fall · b + bend · b² = 0. A thrust within a step gives the joint."""
        root = np.sqrt(self._fall**2 - 4 * constant * bend)
        return np.maximum(1 - 2 * constant / (self._fall + root), self._joint)

    def thrust(self, a: Floats) -> Floats:
        b = 1 - a
        patch = self._top - b * (self._fall - self._bend * b)
        return np.where(a <= self._joint, super().thrust(a), patch)

    def induction(self, f: Floats) -> Floats:
        patch = self._patch_induction(self._top - f, self._bend)
        return np.where(f <= self._joint_thrust, super().induction(f), patch)

    def local_induction(self, ct_prime: Floats) -> Floats:
        classical = super().local_induction(ct_prime)
        patch = self._patch_induction(self._top, self._bend - ct_prime)
        return np.where(classical <= self._joint, classical, patch)

    def wake(self, a: Floats, f: Floats) -> dict[str, Floats]:
        """The wake that conserves mass, momentum and energy at this thrust."""
        m = f / (2 * (1 - a))
        # On the classical part the root would turn rounding errors into a pressure of 1e-8.
        q = np.where(a < self._joint, 0.0, np.sqrt(np.maximum(m * (m - 2 * a), 0)))
        u4 = 1 - m + q
        return {"u4": u4, "deflection": 0.0, "dp": 0.0 - u4 * q}


@dataclass(frozen=True)
class Cubic(Curve):
    """An empirical fit a = k1 f + k2 f² + k3 f³, which rises everywhere."""

    k1: float
    k2: float
    k3: float

    def _fit(self, f: Floats) -> tuple[Floats, Floats]:
        k1, k2, k3 = self.k1, self.k2, self.k3
        return f * (k1 + f * (k2 + f * k3)), k1 + f * (2 * k2 + 3 * k3 * f)

    @functools.cached_property
    def _limits(self) -> tuple[np.float64, np.float64]:
        """f where C_T′ turns back under negative thrust, and f where a reaches 1."""
        fit, f = Polynomial([0, self.k1, self.k2, self.k3]), Polynomial([0, 1])
        turn, end = 1 - fit + 2 * f * fit.deriv(), 1 - fit
        roots: Floats = np.array([turn.roots(), end.roots()])
        low, high = roots.real[[0, 1], abs(roots.imag).argmin(axis=1)]
        return low, high

    def thrust(self, a: Floats) -> Floats:
        def miss(f: Floats) -> tuple[Floats, Floats]:
            fit, slope = self._fit(f)
            return fit - a, slope

        return rising_root(miss, 4 * a / (1 + 1.5 * abs(a)), *self._limits)

    def induction(self, f: Floats) -> Floats:
        return np.where(f >= self._limits[0], self._fit(f)[0], np.nan)

    def local_induction(self, ct_prime: Floats) -> Floats:
        low, high = self._limits
        root = np.sqrt(abs(ct_prime))

        def miss(f: Floats) -> tuple[Floats, Floats]:
            fit, slope = self._fit(f)
            b = 1 - fit
            return f - ct_prime * b * b, 1 + 2 * ct_prime * b * slope

        start = ct_prime / (1 + ct_prime / high + root / high * (ct_prime > 0))
        return self._fit(rising_root(miss, start, low, high))[0]


class Steiros(Curve):
    """Steiros & Hultmark's (2018) porous plate with base suction, for 0 ≤ a < 1."""

    def thrust(self, a: Floats) -> Floats:
        return np.where(a >= 0, 4 * a * (3 - a) / (3 * (1 + a)), np.nan)

    def induction(self, f: Floats) -> Floats:
        half = 6 - 1.5 * f
        return np.where(f >= 0, 3 * f / (half + np.sqrt(half * half - 12 * f)), np.nan)

    def local_induction(self, ct_prime: Floats) -> Floats:
        def miss(a: Floats) -> tuple[Floats, Floats]:
            b = 1 - a
            return (
                4 * a * (3 - a) - 3 * ct_prime * (1 + a) * b * b,
                12 - 8 * a + 3 * ct_prime * b * (1 + 3 * a),
            )

        start = 1 - 1 / np.sqrt(1 + 0.7 * ct_prime)
        return rising_root(miss, start, np.float64(0), np.float64(1))

    def wake(self, a: Floats, f: Floats) -> dict[str, Floats]:
        share = a / (1 + a)
        return {"u4": 1 - 2 * share, "deflection": 0.0, "dp": 0.0 - 4 / 3 * share * share}
