"""A turbine's thrust curve, from a file or a reference library, under yaw and tilt.

>>> from umm import turbines
>>> turbine = turbines.read_turbine(b"ws,ct,power [MW]\\n6,0.8,1\\n8,0.8,2.4\\n", "rotor.csv")
>>> turbines.misalign(turbine, yaw_deg=0).power_kw.tolist()
[1000.0, 2400.0]
"""

from umm.turbines._adjust import adjust
from umm.turbines._energy import CONTROLLERS, Energy, yearly_energy
from umm.turbines._library import idealised_turbine, reference_turbine, reference_turbines
from umm.turbines._misalign import misalign
from umm.turbines._read import read_turbine
from umm.turbines._turbine import UNITS, Turbine

__all__ = [
    "CONTROLLERS",
    "UNITS",
    "Energy",
    "Turbine",
    "adjust",
    "idealised_turbine",
    "misalign",
    "read_turbine",
    "reference_turbine",
    "reference_turbines",
    "yearly_energy",
]
