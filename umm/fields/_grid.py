"""Put a file's arrays in the order (case, x, y, z), with rising coordinates, without copying."""

from itertools import permutations

import numpy as np

from umm.fields._field import Array, known
from umm.tables import FileError

Dims = tuple[str, ...]
#: An order of axes is taken from continuity only if every other has this much more divergence.
_CLEARLY = 3.0
_PROBES = 17


def arrange(
    grid: dict[str, Array], flow: dict[str, Array], dims: dict[str, Dims], axes: str | None
) -> tuple[dict[str, Array], dict[str, Array], list[str]]:
    """The coordinates, the arrays and notes. All come without their axes of length 1."""
    shape, order = flow["u"].shape, dims["u"]
    for name, values in flow.items():
        if order and sorted(dims[name]) == sorted(order):
            flow[name] = values = values.transpose([dims[name].index(dim) for dim in order])
        elif order or values.shape != shape:
            raise FileError(
                f"{name} is over {dims[name] or values.shape}, but u over {order or shape}. "
                "Interpolate them onto one grid."
            )
    if len(shape) - len(grid) not in (0, 1):
        raise FileError(
            f"u has the shape {shape}. It needs an axis for each of {', '.join(grid)}, "
            "and may have one more for cases."
        )
    lines, places = {}, {}
    for name, values in grid.items():
        lines[name], places[name] = _line(name, values, dims[name], shape, order)
    fitting = [
        each
        for each in permutations(range(len(shape)), len(grid))
        if all(axis in places[name] for name, axis in zip(grid, each, strict=True))
    ]
    if axes is not None:
        stated = axes.lower().replace("r", "y").replace(",", "").replace(" ", "")
        if sorted(stated) != sorted([*grid, *"c" * (len(shape) - len(grid))]):
            raise FileError(
                f"The axes must list {', '.join(grid)} in the order of u's shape {shape}, "
                "with c for an axis of cases.",
                option="axes",
            )
        fitting = [each for each in fitting if each == tuple(map(stated.index, grid))]
    if not fitting:
        sizes = ", ".join(f"{name} of {line.size}" for name, line in lines.items())
        asked = "" if axes is None else " in the order given"
        raise FileError(f"u has the shape {shape}, which does not fit {sizes} points{asked}.")

    def turned(each: tuple[int, ...]) -> dict[str, Array]:
        cases = [axis for axis in range(len(shape)) if axis not in each]
        ways = (slice(None, None, 1 if line[0] < line[-1] else -1) for line in lines.values())
        index = (slice(None) if cases else None, *ways)
        return {name: values.transpose([*cases, *each])[index] for name, values in flow.items()}

    rising = {name: np.sort(line) for name, line in lines.items()}
    if len(fitting) == 1:
        return rising, turned(fitting[0]), []
    scored = sorted((_divergence(rising, turned(each)), each) for each in fitting)
    if not scored[0][0] * _CLEARLY < scored[1][0]:
        raise FileError(
            f"The order of the axes of u's shape {shape} is not clear. Give it, such as "
            f"{''.join(grid)} or {''.join(grid)[::-1]}.",
            option="axes",
        )
    letters = dict(zip(scored[0][1], grid, strict=True))
    taken = "".join(letters.get(axis, "c") for axis in range(len(shape)))
    note = f"Axes of equal length were taken in the order {taken}, which alone conserves mass."
    return rising, turned(scored[0][1]), [note]


def _line(
    name: str, values: Array, dims: Dims, shape: tuple[int, ...], order: Dims
) -> tuple[Array, list[int]]:
    """A coordinate as a list, and the axes of u that it could lie along."""
    along = [axis for axis in range(values.ndim) if np.ptp(values, axis=axis).max() != 0]
    if len(along) > 1:
        raise FileError(f"{name} varies along several axes, so the grid is not rectilinear.")
    axis = along[0] if along else 0
    line = np.moveaxis(values, axis, -1)[(0,) * (values.ndim - 1)].astype(float)
    steps = np.diff(line)
    if not (np.isfinite(line).all() and ((steps > 0).all() or (steps < 0).all())):
        raise FileError(f"{name} must rise or fall steadily, with no repeats and no NaN.")
    if dims and dims[axis] in order:
        return line, [order.index(dims[axis])]
    if values.shape == shape:
        return line, [axis]
    return line, [axis for axis, size in enumerate(shape) if size == line.size]


def _divergence(lines: dict[str, Array], flow: dict[str, Array]) -> float:
    """|∇·u| over the size of its terms, at a lattice of points in the first case."""
    if any(line.size < 3 for line in lines.values()):
        return 1.0
    picks = [np.linspace(1, line.size - 2, _PROBES).astype(int) for line in lines.values()]
    index = np.meshgrid(*picks, indexing="ij")
    terms = []
    for axis, (name, line) in enumerate(lines.items()):
        values = flow["uvw"["xyz".index(name)]][0]
        ahead, back = ([i + step * (n == axis) for n, i in enumerate(index)] for step in (1, -1))
        rise = known(values[tuple(ahead)]) - known(values[tuple(back)])
        terms.append(rise / (line[ahead[axis]] - line[back[axis]]))
    if len(lines) == 2:
        # An axisymmetric flow's v/r, which on the axis is ∂v/∂r.
        radius = line[index[1]]
        terms.append(np.divide(values[tuple(index)], radius, terms[1].copy(), where=radius != 0))
    size = np.nansum(np.abs(terms).sum(axis=0))
    return float(np.nansum(abs(sum(terms))) / size) if size else 1.0
