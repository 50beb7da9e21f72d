"""Memory and time for a 256³ field in each format, and the time for one picture's grid.

Run `python -m benchmarks.fields`. It exits with 1 if a target is missed.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
import timeit
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import umm
from benchmarks.targets import Targets, heading
from tests.umm.fields import exact
from tests.umm.fields.test_read import WRITERS
from umm import fields

SHAPE = (256, 256, 256)
SIZE = 4 * 4 * np.prod(SHAPE)  # u, v, w and p in single precision


def write(kind, path, shape):
    arrays = exact.arrays(shape, v4=-0.1)
    WRITERS[kind](path, {name: values.astype(np.float32) for name, values in arrays.items()})


def analyse(path):
    (flow,) = fields.read_fields(path, yaw_deg=20, ct_prime=2)
    tube, disk = fields.streamtube(flow), fields.filtered_disk(flow, filter_width=0.3)
    assert abs(tube.u4 - 0.4) < 1e-3
    assert disk.ok


def peak():
    """The most resident memory so far, in bytes."""
    most = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return most if sys.platform == "darwin" else most * 1024


def measure(small, large):
    analyse(small)  # Imports are not the field's.
    before, start = peak(), time.process_time()
    analyse(large)
    return peak() - before, time.process_time() - start


def afresh(function, *arguments):
    """A process's peak never falls, so each measurement has its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main():
    heading("Fields")
    targets = Targets()
    for kind in WRITERS:
        with tempfile.TemporaryDirectory() as folder:
            small, large = Path(folder, "small.dat"), Path(folder, "large.dat")
            write(kind, small, (31, 25, 21))
            afresh(write, kind, large, SHAPE)
            memory, seconds = afresh(measure, small, large)
        detail = f"{memory / 1e6:.0f} MB, {seconds:.1f} s"
        targets.check(f"{kind}: peak memory over the field's size", memory / SIZE, detail, most=2)
    solution = umm.solve(ct_prime=4, yaw_deg=30)
    x, y = np.linspace(-3, 5, 160), np.linspace(-2, 2, 100)[:, None]
    best = min(timeit.repeat(lambda: umm.flow_field(solution).at(x, y), number=1, repeat=20))
    print(f"The schematic on 160 × 100 points: {1e3 * best:.1f} ms")
    targets.finish()


if __name__ == "__main__":
    main()
