"""Many bracketed roots at once.

SciPy's `find_root` would evaluate both ends again, and its bookkeeping for one step costs more
than a whole rotor's residual. The tests hold these answers against it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ._polar import Array

_TOLERANCE = 1e-9
#: After this many steps every other one bisects, which bounds the work at a kink or a jump.
_PATIENCE = 10


class Brackets(NamedTuple):
    """For each problem: the two ends, and the misses there, below zero and not below."""

    low: Array
    high: Array
    below: Array
    above: Array


def first_crossing(values: Array, row: Array, target: Array) -> Array:
    """The first column, from 1, at which a row of `values` reaches a target; else the last."""
    columns = values.shape[1]
    record = np.maximum.accumulate(values, axis=1).ravel()
    start = row * columns
    under = start
    for power in reversed(range(columns.bit_length())):
        ahead = np.minimum(under + 2**power, start + (columns - 2))
        under = np.where(record[ahead] < target, ahead, under)
    return under - start + 1  # type: ignore[no-any-return]


def bracket(nodes: Array, values: Array, row: Array, target: Array) -> Brackets:
    """The cell of a scan that holds each first crossing. `nodes` broadcasts against `values`."""
    j = first_crossing(values, row, target)
    nodes = np.broadcast_to(nodes, values.shape)
    low, high = (row, j - 1), (row, j)
    return Brackets(nodes[low], nodes[high], values[low] - target, values[high] - target)


def close(value: Callable[[Array, Array], Array], brackets: Brackets, target: Array) -> Array:
    """The x at which `value(x, problems)` meets each target, by Anderson & Björck's (1973) method.

    A problem leaves as soon as it settles, so its neighbours cannot affect it. One whose ends do
    not differ in sign keeps its high end.
    """
    roots = brackets.high.copy()
    todo = np.flatnonzero((brackets.below < 0) & (brackets.above > 0))
    kept, last, kept_miss, last_miss = (part[todo] for part in brackets)
    step = 0
    while todo.size:
        step += 1
        bisect = step > _PATIENCE and step % 2
        x = last + (kept - last) * (0.5 if bisect else last_miss / (last_miss - kept_miss))
        goal = target[todo]
        miss = value(x, todo) - goal
        crossed = (miss < 0) != (last_miss < 0)
        shrink = 1 - miss / last_miss
        kept_miss = np.where(crossed, last_miss, kept_miss * np.where(shrink > 0, shrink, 0.5))
        kept, last, last_miss = np.where(crossed, last, kept), x, miss
        roots[todo] = x
        going = (abs(miss) > _TOLERANCE * goal) & (abs(x - kept) > 1e-12 * (1 + abs(x)))
        if not going.all():
            todo, kept, last, kept_miss, last_miss = (
                part[going] for part in (todo, kept, last, kept_miss, last_miss)
            )
    return roots
