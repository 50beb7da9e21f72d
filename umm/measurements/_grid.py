"""Points that form a map over yaw and C_T′."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from umm.measurements._measurements import Measurements

_DECIMALS = 6  # so that 0.6 and 0.6000000000000001 are one line of the grid
_LEAST_FILLED = 0.75


@dataclass(frozen=True, eq=False, kw_only=True)
class Grid:
    """Measurements over ascending `yaw_deg` and `ct_prime`, at one `tilt_deg`.

    `values` has an array of shape (yaw, C_T′) for each quantity, NaN where a run is absent.
    """

    yaw_deg: NDArray[np.float64]
    ct_prime: NDArray[np.float64]
    tilt_deg: float
    values: Mapping[str, NDArray[np.float64]]


def as_grid(data: Measurements) -> Grid | None:
    """Arrange the points over yaw and C_T′, or return None if they form no grid.

    A grid has at least two values on each axis, one tilt, no point twice, and at least three
    quarters of its places filled.
    """
    if "ct_prime" not in data.values:
        return None
    axes = np.array([data.values[key] for key in ("yaw_deg", "ct_prime", "tilt_deg")])
    placed = np.isfinite(axes).all(axis=0)
    with np.errstate(over="ignore"):
        yaws, thrusts, tilts = axes[:, placed].round(_DECIMALS)
    yaw, row = np.unique(yaws, return_inverse=True)
    ct_prime, column = np.unique(thrusts, return_inverse=True)
    if (
        min(yaw.size, ct_prime.size) < 2
        or np.unique(tilts).size > 1
        or row.size < _LEAST_FILLED * yaw.size * ct_prime.size
        or np.unique(row * ct_prime.size + column).size < row.size
    ):
        return None
    values = {}
    for key in (data.thrust_input, *data.measured):
        if key != "ct_prime":
            values[key] = np.full((yaw.size, ct_prime.size), np.nan)
            values[key][row, column] = data.values[key][placed]
    return Grid(
        yaw_deg=yaw, ct_prime=ct_prime, tilt_deg=float(tilts[0]), values=MappingProxyType(values)
    )
