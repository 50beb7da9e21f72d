"""Blade-element momentum theory, with any of `umm.MODELS` as the closure.

>>> from umm import blades
>>> rotor = blades.design_rotor(tsr=7, blades=3)
>>> blades.solve(rotor, tsr=[5, 7, 9], pitch_deg=0).cp.round(3)
array([0.443, 0.494, 0.45 ])
"""

from ._design import design_rotor
from ._files import MAX_BYTES, read_rotor, reference_rotor, reference_rotors
from ._max_power import max_power
from ._polar import Polar
from ._rosco import to_rosco
from ._rotor import Rotor
from ._solution import MAX_OVERLOADED, Rings, Solution
from ._solve import AVERAGINGS, solve

__all__ = [
    "AVERAGINGS",
    "MAX_BYTES",
    "MAX_OVERLOADED",
    "Polar",
    "Rings",
    "Rotor",
    "Solution",
    "design_rotor",
    "max_power",
    "read_rotor",
    "reference_rotor",
    "reference_rotors",
    "solve",
    "to_rosco",
]
