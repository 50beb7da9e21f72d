"""Earlier momentum theories of a misaligned rotor."""

import numpy as np

from ..._types import Floats, Given
from ..domain import EDGE_SLACK, LOWEST_AN
from ..roots import rising_root
from ..rotor import Rotor
from ..theory import Flow, Theory
from ..unified.reduced import State, disk_speed, induction, loading


class Heck(Theory):
    """Heck, Johlas & Howland (2023): the unified model's balance at ambient pressure, t = ½."""

    def flow(self, given: Given, value: Floats, rotor: Rotor) -> Flow:
        if given == "an":
            w, b = loading(value, 0.5, rotor), 1 - value
        elif given == "ct":
            stretch = 1 + rotor.skew * value
            b = (1 + np.sqrt(1 - value * stretch)) / (2 * stretch)
            w = value / b
        else:
            k = value * rotor.cos2
            b = disk_speed(k, 0.5, rotor)
            w = k * b
        an = induction(State(w, b, 0.5), rotor)
        return Flow(w / (b * rotor.cos2), w * b, an, 1 - w / 2, 1.0, dp=0.0, dp_nonlinear=0.0)


class Autogyro(Theory):
    """Glauert's (1926) theory of a rotor in skewed flow."""

    def flow(self, given: Given, value: Floats, rotor: Rotor) -> Flow:
        tan2 = 1 / rotor.cos2 - 1

        def thrust(an: Floats) -> tuple[Floats, Floats]:
            """C_T / cos²θ and its slope."""
            b = 1 - an
            speed = np.sqrt(b * b + tan2)
            return 4 * an * speed, 4 * (speed - an * b / speed)

        def miss_ct(an: Floats) -> tuple[Floats, Floats]:
            f, slope = thrust(an)
            return f - value / rotor.cos2, slope

        def miss_ct_prime(an: Floats) -> tuple[Floats, Floats]:
            f, slope = thrust(an)
            b = 1 - an
            return f - value * b * b, slope + 2 * value * b

        low = np.float64(LOWEST_AN - EDGE_SLACK)
        high: Floats = np.float64(1 - EDGE_SLACK)
        if given == "an":
            an = value
        elif given == "ct":
            # Below 19.5° the thrust has a hump. The lowest a_n is before it, if it is high enough.
            hump = (3 - np.sqrt(1 - 8 * tan2)) / 4
            high = np.where(miss_ct(hump)[0] >= 0, hump, high)
            an = rising_root(miss_ct, value / (4 * rotor.cos), low, high)
        else:
            # This start is exact when aligned, and right to leading order as a_n nears 1.
            heavy = 1 - 2 * np.sqrt(np.sqrt(tan2) / (abs(value) + 4 * np.sqrt(tan2)))
            an = rising_root(miss_ct_prime, np.fmin(value / (4 + value), heavy), low, high)
        f = thrust(an)[0]
        return Flow(f / ((1 - an) * (1 - an)), f * rotor.cos2, an)
