"""Times the solver against the published algorithm: `python -m benchmarks.solver`.

Each figure is a ratio within one run. The two sides of a ratio take turns, and each keeps its least
CPU time. The exit status is 1 if a target is missed. `--against DIR` times it against a checkout of
another commit instead.
"""

import argparse
import importlib.util
import os
import platform
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import scipy

import umm
from benchmarks import baseline

Work = Callable[[], Any]

SIDE = 121
YAWS = np.linspace(0, 50, SIDE)
MAP: dict[str, Any] = {"ct_prime": np.linspace(2.5, 12, SIDE)[:, None], "yaw_deg": YAWS}
CT_MAP = {"ct": np.linspace(0.9, 1.3, SIDE)[:, None], "yaw_deg": YAWS}
POINT = {"ct_prime": 2.0, "yaw_deg": 30.0}
RESULTS = ("ct_prime", "ct", "cp", "an", "u4", "v4", "w4", "x0", "dp", "dp_nonlinear")


class Row(NamedTuple):
    work: str
    measured: str
    ratio: float
    target: float
    higher_is_better: bool = False

    @property
    def met(self) -> bool:
        return self.ratio >= self.target if self.higher_is_better else self.ratio <= self.target


def race(first: Work, second: Work, rounds: int, repeats: tuple[int, int]) -> list[float]:
    """The least CPU seconds for one call of each.

    `repeats` makes the two samples about equally long. On a busy machine a short sample can fall
    in a quiet moment that a long one cannot, which would flatter the quicker side.
    """
    best = [np.inf, np.inf]
    for _ in range(rounds):
        for side, (work, count) in enumerate(zip((first, second), repeats, strict=True)):
            start = time.process_time()
            for _ in range(count):
                work()
            best[side] = min(best[side], (time.process_time() - start) / count)
    return best


def against_baseline(
    name: str, inputs: dict[str, Any], target: float, rounds: int, repeats: tuple[int, int]
) -> Row:
    ours, theirs = partial(umm.solve, **inputs), partial(baseline.solve, **inputs)
    answer = theirs()
    np.testing.assert_allclose(ours().an, answer.an, rtol=0, atol=baseline.TOLERANCE)
    fast, slow = race(ours, theirs, rounds, repeats)
    measured = f"{1e3 * fast:.3g} ms; baseline {1e3 * slow:.4g} ms in {answer.rounds} rounds"
    return Row(name, measured, slow / fast, target, higher_is_better=True)


def at_scale(power: int, rounds: int) -> Iterator[Row]:
    """Scattered points over the map's ranges, so that nothing is shared along a row."""
    size = 10**power
    random = np.random.default_rng(power)
    many = partial(
        umm.solve, ct_prime=random.uniform(2.5, 12, size), yaw_deg=random.uniform(0, 50, size)
    )
    maps = size // SIDE**2
    in_kernel = []

    def clocked() -> None:
        start = os.times().system
        many()
        in_kernel.append(1e9 * (os.times().system - start) / size)

    large, small = race(clocked, partial(umm.solve, **MAP), rounds, (1, maps))
    each, map_each = 1e9 * large / size, 1e9 * small / SIDE**2
    measured = f"{each:.0f} ns a point (kernel {min(in_kernel):.0f}); map {map_each:.0f} ns"
    yield Row(f"10^{power} points, time", measured, each / map_each, 1.3)

    tracemalloc.start()
    solution = many()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    if not solution.ok.all():
        raise RuntimeError("Some points were not solved.")
    results = sum(getattr(solution, name).nbytes for name in RESULTS)
    measured = f"peak {peak / 1e6:.0f} MB; results {results / 1e6:.0f} MB"
    yield Row(f"10^{power} points, memory", measured, peak / results, 2)


def rows(largest: int) -> Iterator[Row]:
    yield against_baseline("map of C_T'", MAP, 12, rounds=20, repeats=(15, 1))
    yield against_baseline("map of C_T", CT_MAP, 50, rounds=3, repeats=(200, 1))
    yield against_baseline("one point", POINT, 8, rounds=30, repeats=(200, 10))
    for power in range(6, largest + 1):
        yield from at_scale(power, rounds=7 if power == 6 else 5)
    search, one_map = race(
        partial(umm.max_power, yaw_deg=YAWS), partial(umm.solve, **MAP), 20, (10, 5)
    )
    measured = f"{1e3 * search:.3g} ms; map {1e3 * one_map:.3g} ms"
    yield Row("121 set points", measured, search / one_map, 1)


def checkout(folder: str) -> ModuleType:
    """Another checkout's solver, under a name of its own. Its imports are all relative."""
    file = Path(folder) / "umm" / "__init__.py"
    if not file.is_file() or not (spec := importlib.util.spec_from_file_location("other", file)):
        raise argparse.ArgumentTypeError(f"there is no {file}")
    module = sys.modules["other"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def against(other: ModuleType) -> Iterator[Row]:
    for name, function, inputs, repeats in (
        ("map of C_T'", "solve", MAP, 2),
        ("map of C_T", "solve", CT_MAP, 2),
        ("one point", "solve", POINT, 50),
        ("121 set points", "max_power", {"yaw_deg": YAWS}, 2),
    ):
        ours, theirs = (partial(getattr(side, function), **inputs) for side in (umm, other))
        np.testing.assert_allclose(ours().cp, theirs().cp, rtol=0, atol=1e-9)
        new, old = race(ours, theirs, 100, (repeats, repeats))
        yield Row(name, f"{1e3 * new:.3g} ms; the other {1e3 * old:.3g} ms", new / old, 1.05)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="skip 10^7 points, which need 1.2 GB")
    parser.add_argument("--against", type=checkout, metavar="DIR", help="another commit's checkout")
    args = parser.parse_args()
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}")
    missed = False
    for row in against(args.against) if args.against else rows(6 if args.quick else 7):
        bound = ">=" if row.higher_is_better else "<="
        verdict = "ok" if row.met else "MISSED"
        print(
            f"{row.work:<20} {row.ratio:6.2f}x {bound} {row.target:<4g} {verdict:<7}{row.measured}",
            flush=True,
        )
        missed |= not row.met
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
