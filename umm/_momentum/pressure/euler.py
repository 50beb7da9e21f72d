"""The nonlinear pressure behind a loaded strip, from the steady 2-D Euler equations.

`python -m umm._momentum.pressure.euler` regenerates the shipped table. Lengths here are in rotor
radii, and (u, v) is the departure from the free stream. The grid, the steps and the number of
passes are those of Liew, Heck & Howland (2024). They are part of the published model, not a
converged solution.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import fft, integrate

from ..._types import Floats
from .table import CT_NODES, TABLE_FILE, X_NODES

_HALF_WIDTH = 30.0
_HX, _HY = 0.1, 1.0
_STEPS = (1.0, 0.9, 0.8)
_PASSES = 3


def _cell_centres(spacing: float) -> Floats:
    return (np.arange(round(2 * _HALF_WIDTH / spacing)) + 0.5) * spacing - _HALF_WIDTH


_X = _cell_centres(_HX)[:, None]
_Y = _cell_centres(_HY)[None, :]


def _dx(field: Floats) -> Floats:
    slope = np.zeros_like(field)
    slope[1:-1] = (field[2:] - field[:-2]) / (2 * _HX)
    return slope


def _dy(field: Floats) -> Floats:
    slope = np.zeros_like(field)
    slope[:, 1:-1] = (field[:, 2:] - field[:, :-2]) / (2 * _HY)
    return slope


def _along_x(field: Floats) -> Floats:
    return integrate.cumulative_trapezoid(field, dx=_HX, axis=0, initial=0)


class _Poisson:
    """Solves ∇²p = ∇·g in free space, as a zero-padded convolution with the Green's function."""

    def __init__(self) -> None:
        self._padded = (2 * _X.size, 2 * _Y.size)
        rows, columns = (fft.fftfreq(n, 1 / n) for n in self._padded)
        dx, dy = rows[:, None] * _HX, columns[None, :] * _HY
        distance2 = dx**2 + dy**2
        distance2[0, 0] = np.inf  # A cell does not act on itself.
        weight = _HX * _HY / (2 * np.pi) / distance2
        self._kernels = fft.rfft2(weight * dx), fft.rfft2(weight * dy)

    def __call__(self, gx: Floats, gy: Floats) -> Floats:
        kx, ky = self._kernels
        spectrum = kx * fft.rfft2(gx, self._padded) + ky * fft.rfft2(gy, self._padded)
        return fft.irfft2(spectrum, self._padded)[: _X.size, : _Y.size]


def _linear_flow(ct: float) -> tuple[Floats, Floats]:
    jump = ct / 2
    p = -jump / (2 * np.pi) * (np.arctan((1 - _Y) / _X) + np.arctan((1 + _Y) / _X))
    u = -p - jump * ((_X > 0) & (np.abs(_Y) < 1))
    v = jump / (4 * np.pi) * np.log((_X**2 + (_Y + 1) ** 2) / (_X**2 + (_Y - 1) ** 2))
    return u, v


def _passes(ct: float, step: float, poisson: _Poisson) -> Iterator[Floats]:
    """The pressure after each pass, with advection treated as a body force (gx, gy)."""
    u_linear, v_linear = _linear_flow(ct)
    gx = gy = p = np.zeros_like(u_linear)
    for _ in range(_PASSES):
        side_force = gy - _dy(p)
        u, ux = u_linear - p + _along_x(gx), _dx(u_linear) + gx - _dx(p)
        v, vx = v_linear + _along_x(side_force), _dx(v_linear) + side_force
        gx = gx + step * (-u * ux - v * _dy(u) - gx)
        gy = gy + step * (-u * vx - v * _dy(v) - gy)
        p = poisson(gx, gy)
        yield p


def compute_table() -> Floats:
    """p^NL on the centreline, with a row for each of CT_NODES and a column for each of X_NODES."""
    poisson = _Poisson()
    beside_axis = np.abs(_Y[0]) < _HY
    rows = []
    for ct in CT_NODES:
        fields = [p for step in _STEPS for p in _passes(ct, step, poisson)]
        centreline = np.min(fields, axis=0, initial=0.0)[:, beside_axis].mean(axis=1)
        rows.append(np.interp(2 * X_NODES, _X[:, 0], centreline))
    return np.array(rows)


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m umm._momentum.pressure.euler",
        description="Regenerate the table of nonlinear pressure.",
    )
    parser.add_argument("output", nargs="?", type=Path, default=TABLE_FILE)
    output = parser.parse_args(argv).output
    table = compute_table()
    try:
        with output.open("wb") as file:
            np.save(file, table)
    except OSError as error:
        parser.exit(1, f"Cannot write {output}: {error.strerror}.\n")
    print(f"Wrote {output}")


if __name__ == "__main__":
    main()
