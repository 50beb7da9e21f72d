"""A momentum model as the closure: the speed through the disk at a given C_T′."""

from functools import cache
from typing import NamedTuple

import numpy as np

import umm

from ._polar import Array

HIGHEST = umm.DOMAIN.ct_prime[1]
_AN = np.arange(100) / 100


@cache
def lowest(model: str) -> float:
    """The least C_T′ that a model answers. Some stop short of the domain's end."""
    low, high = umm.DOMAIN.ct_prime[0], 0.0
    if umm.solve(ct_prime=low, model=model).ok:
        return low
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (low, middle) if umm.solve(ct_prime=middle, model=model).ok else (middle, high)
    return high


class Closure(NamedTuple):
    """One model, at the misalignment and β of each row of a problem."""

    model: str
    theta_deg: Array
    beta: Array

    def speed(self, ct_prime: Array, row: Array) -> Array:
        """1 − a_n. Past the model's range it keeps its last value, so that a bracket always closes.

        The caller reports every answer that lies out there.
        """
        within = np.minimum(np.maximum(ct_prime, lowest(self.model)), HIGHEST)
        theta, beta = (_of(values, row) for values in (self.theta_deg, self.beta))
        disk = umm.solve(ct_prime=within, yaw_deg=theta, beta=beta, model=self.model)
        return np.asarray(1 - disk.an)

    def speed_at_peak(self, row: Array) -> Array:
        """1 − a_n where the thrust peaks, as classical theory's does; NaN where it keeps rising."""
        cases, which = np.unique(self.theta_deg[row] + 1j * self.beta[row], return_inverse=True)
        ct = umm.solve(an=_AN[:, None], yaw_deg=cases.real, beta=cases.imag, model=self.model).ct
        peak = np.nan_to_num(ct).argmax(axis=0)
        falls = np.nan_to_num(ct[-1], nan=np.inf) < np.nanmax(ct, axis=0)
        return np.where(falls, 1 - _AN[peak], np.nan)[which]


def _of(values: Array, row: Array) -> Array:
    """A value that all rows share is passed once, which `umm.solve` handles faster."""
    return values[0] if values[0] == values.min() == values.max() else values[row]
