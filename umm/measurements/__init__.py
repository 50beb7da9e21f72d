"""Measured or simulated points, and how well each model predicts them.

>>> from umm import measurements
>>> data = measurements.read_measurements(b"CT',yaw,CP\\n2,0,0.60\\n2,30,0.49\\n", "runs.csv")
>>> measurements.compare(data, models=["unified"])[["model", "quantity", "points", "outside"]]
     model quantity  points  outside
0  unified       cp       2        0
"""

from umm.measurements._compare import a_priori, compare, implied_dp, predict
from umm.measurements._download import download_les
from umm.measurements._grid import Grid, as_grid
from umm.measurements._les import LES, load_les
from umm.measurements._measurements import UNITS, Measurements
from umm.measurements._read import read_measurements

__all__ = [
    "LES",
    "UNITS",
    "Grid",
    "Measurements",
    "a_priori",
    "as_grid",
    "compare",
    "download_les",
    "implied_dp",
    "load_les",
    "predict",
    "read_measurements",
]
