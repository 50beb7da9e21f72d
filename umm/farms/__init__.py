"""Wake steering: what a few turbines gain when those in front yaw, or ease their thrust.

>>> from umm import farms
>>> best = farms.max_power(x=[0, 8], y=[0, 0.5], vary="yaw")
>>> f"{best.gain:.2%}"
'8.09%'
"""

from umm.farms._caveats import LIMITS, caveats
from umm.farms._farm import DEFAULT_SPREADING
from umm.farms._layouts.layout import MAX_TURBINES, Layout
from umm.farms._layouts.read import read_layout
from umm.farms._max_power import MAX_OPTIMISED, max_power
from umm.farms._solution import FarmSolution
from umm.farms._solve import solve

__all__ = [
    "DEFAULT_SPREADING",
    "LIMITS",
    "MAX_OPTIMISED",
    "MAX_TURBINES",
    "FarmSolution",
    "Layout",
    "caveats",
    "max_power",
    "read_layout",
    "solve",
]
