"""Reads the shipped table of nonlinear pressure, which `_euler` generates."""

import functools
from pathlib import Path

import numpy as np

from ._types import Floats

TABLE_FILE = Path(__file__).with_name("nonlinear_pressure.npy")

CT_STEP, X_STEP = 0.2, 0.1
CT_NODES = CT_STEP * np.arange(11)
X_NODES = X_STEP * (np.arange(100) + 0.5)
_X_END = float(X_NODES[-1])
_ROWS, _COLUMNS = float(CT_NODES.size), float(X_NODES.size + 1)


@functools.cache
def _cells() -> Floats:
    """For each cell, the coefficients of p^NL = c0 + c1 C_T + (c2 + c3 C_T) x.

    The first row (C_T < 0) and the first column (x < 0.05) are zero. The last column holds the
    values at the table's end.
    """
    table = np.load(TABLE_FILE)
    slope = np.diff(table, axis=1, append=table[:, -1:]) / X_STEP
    cells = np.zeros((CT_NODES.size, X_NODES.size + 1, 4))
    for first, part in ((0, table - slope * X_NODES), (2, slope)):
        per_ct = np.diff(part, axis=0) / CT_STEP
        cells[1:, 1:, first] = part[:-1] - per_ct * CT_NODES[:-1, None]
        cells[1:, 1:, first + 1] = per_ct
    return cells.reshape(-1, 4).T.copy()


def lookup(ct: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
    """p^NL, ∂p^NL/∂C_T and x ∂p^NL/∂x, for x > 0.

    Past the table's end the pressure decays as 1/x. Above its top C_T the last cells are extended,
    which an iteration may need on its way.
    """
    # fmin and fmax drop NaN, so the index is valid whatever comes in.
    row = np.fmax(np.fmin(np.ceil(ct * (1 / CT_STEP)), _ROWS - 1), 0.0)
    column = np.fmin(x * (1 / X_STEP) + 0.5, _COLUMNS - 1)
    c0, c1, c2, c3 = _cells().take((row * _COLUMNS + column).astype(np.intp), axis=1)
    inside = np.fmin(x, _X_END)
    decay = inside / x
    x_slope = (c2 + c3 * ct) * inside
    pressure = (c0 + c1 * ct + x_slope) * decay
    return pressure, (c1 + c3 * inside) * decay, x_slope - pressure * (x > _X_END)
