"""Reads the shipped table of nonlinear pressure, which `euler` generates."""

import functools
from pathlib import Path

import numpy as np

from ..._types import Floats

TABLE_FILE = Path(__file__).with_name("nonlinear_pressure.npy")

CT_STEP, X_STEP = 0.2, 0.1
CT_NODES = CT_STEP * np.arange(11)
X_NODES = X_STEP * (np.arange(100) + 0.5)
_X_END = float(X_NODES[-1])
_COLUMNS = float(X_NODES.size + 1)


@functools.cache
def _cells(precision: np.dtype[np.floating]) -> Floats:
    """For each cell, the coefficients of p^NL = c0 + c1 C_T + (c2 + c3 C_T) y.

    y is x within the table and 9.95² / x past it, where the last column applies. The first column
    (x < 0.05), the first row (C_T ≤ 0) and the last row (C_T > 2) are zero.
    """
    table = np.load(TABLE_FILE)
    slope = np.column_stack([np.diff(table, axis=1) / X_STEP, table[:, -1] / _X_END])
    cells = np.zeros((4, CT_NODES.size + 1, X_NODES.size + 1))
    for first, part in ((0, table - slope * X_NODES), (2, slope)):
        per_ct = np.diff(part, axis=0) / CT_STEP
        cells[first, 1:-1, 1:] = part[:-1] - per_ct * CT_NODES[:-1, None]
        cells[first + 1, 1:-1, 1:] = per_ct
    cells[:2, :, -1] = 0
    return cells.reshape(4, -1).astype(precision)


def lookup(ct: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
    """p^NL, ∂p^NL/∂C_T and x ∂p^NL/∂x, for x > 0 and arguments of one shape.

    Past the table's end the pressure decays as 1/x. Above C_T = 2, where no operating point lies,
    it is zero. The arithmetic is in place because this is the solver's innermost loop.
    """
    column = np.minimum(x, _X_END)
    column *= 1 / X_STEP
    column += 0.5
    cell = np.ceil(ct * (1 / CT_STEP))
    cell *= _COLUMNS
    cell += column
    # Clipping sends NaN, and a C_T outside the table, to the first or the last cell.
    pressure, ct_slope, x_slope, mixed = _cells(x.dtype).take(cell.astype(np.intp), 1, mode="clip")
    y = np.minimum(x, _X_END**2 / x)
    mixed *= y
    ct_slope += mixed
    x_slope *= y
    pressure += x_slope
    pressure += ct_slope * ct
    mixed *= ct
    x_slope += mixed
    x_slope *= np.sign(_X_END - x)
    return pressure, ct_slope, x_slope
