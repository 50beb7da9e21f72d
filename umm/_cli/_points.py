"""Solve and print every combination of the values that the flags give."""

import argparse
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import umm
from umm._cli import _console, _output
from umm._cli._flags import THRUST_INPUTS, flag, given
from umm._cli._progress import Tally, in_blocks
from umm._cli._results import MEANINGS, scale, solve_rows


def run(args: argparse.Namespace, solver: Callable[..., umm.Solution]) -> int:
    axes = given(args, "yaw_deg", "tilt_deg", "beta", "dp", "ct_max", *THRUST_INPUTS)
    models = np.array(args.model or ["unified"], dtype=object)
    shape = (models.size, *map(len, axes.values()))
    sizes, tally = scale(args), Tally()
    caveats: dict[str, None] = {}

    def blocks() -> Iterator[dict[str, Any]]:
        for part in in_blocks(math.prod(shape)):
            points = np.arange(part.start, part.stop)
            which, *places = np.unravel_index(points, shape)
            inputs = {k: np.take(axes[k], at) for k, at in zip(axes, places, strict=True)}
            inputs.setdefault("yaw_deg", np.zeros(points.size))
            block = solve_rows(solver, inputs, models[which], sizes, caveats)
            tally.add(block, (points + 1).tolist())
            yield block

    for cap in [cap for cap in axes.get("ct_max", ()) if 3 < cap <= 200][:1]:
        caveats[f"A C_T of {cap:g} is no cap. For a percentage, give --ct-max {cap / 100:g}."] = (
            None
        )
    if math.prod(shape) > 1:
        _output.write(blocks(), args.format)
    else:
        (point,) = blocks()
        _write_point(point, args.format, hints(axes))
    _console.notes([*caveats, *(hints(axes) if tally.failed else ())])
    return tally.finish()


def hints(axes: dict[str, list[float]]) -> list[str]:
    """What a value that has no answer may have been meant as."""
    found = []
    for name in ("ct", "an"):
        for value in [v for v in axes.get(name, ()) if 3 < v <= 200][:1]:
            found.append(f"If {value:g} is a percentage, give {flag(name)} {value / 100:g}.")
    for value in [v for v in axes.get("yaw_deg", ()) if 270 < v <= 360][:1]:
        found.append(f"Yaw runs either way from 0: for {value:g}°, give --yaw-deg {value - 360:g}.")
    return found


def _write_point(block: dict[str, Any], form: str, advice: list[str]) -> None:
    point = {name: values.tolist()[0] for name, values in block.items()}
    if point["status"] != umm.Status.ok:
        raise ValueError(" ".join([f"{point['status']}: {point['reason']}", *advice]))
    if form == "csv":
        _output.write([block], form)
    elif form == "json":
        _output.write_json(point)
    else:
        for name, value in point.items():
            if name not in ("status", "reason"):
                line = f"{name:<15}{_output.shown(value):>15}  {MEANINGS.get(name, '')}"
                _output.say(line.rstrip())
