"""Times the blade-element solver against CCBlade: `python -m benchmarks.blades [ROTOR]`.

CCBlade comes with WISDEM: `pip install -e ".[benchmarks]"`, best in an environment of its own. The
rotor is any file that `read_rotor` takes, by default the IEA 15 MW of the package windIO, which
WISDEM brings along. Both codes get the same points, rings and polars, and each keeps its least CPU
time. The exit status is 1 if a target is missed.
"""

import argparse
import os
import platform
import sys
import time
from functools import partial

import numpy as np

from umm import blades
from umm.blades._elements import elements

TSR, PITCH_DEG = np.arange(2, 15, 0.5)[:, None], np.arange(-5.0, 31)
ALPHA_DEG = np.unique(np.r_[-180:181:5.0, -30:30:0.25])
WIND = 10.0
LEAST_RATIO = 10
#: Within this a_n the two codes solve the same equations. Above it CCBlade moves F.
SAME_EQUATIONS_AN = 0.3


class LinearPolar:
    """Our own reading of a ring's polar, in place of CCBlade's smoothing spline."""

    def __init__(self, cl, cd):
        self.cl, self.cd = cl, cd

    def evaluate(self, alpha, reynolds, return_cm=False):
        degrees = np.degrees(alpha)
        return np.interp(degrees, ALPHA_DEG, self.cl), np.interp(degrees, ALPHA_DEG, self.cd)


def ccblade(rotor, *, splines):
    """A function that gives CCBlade's C_T and C_P on the surface."""
    try:
        from wisdem.ccblade.ccblade import CCAirfoil, CCBlade
    except ImportError:
        sys.exit('This benchmark needs CCBlade: pip install -e ".[benchmarks]"')

    blade = elements(rotor, True)
    tables = [blade.polar(ALPHA_DEG, np.array(ring)) for ring in range(blade.mu.size)]
    polars = [CCAirfoil(ALPHA_DEG, [], *t) if splines else LinearPolar(*t) for t in tables]
    radius = rotor.radius
    shape = blade.mu * radius, blade.chord * radius, blade.twist_deg, polars
    code = CCBlade(*shape, rotor.hub_radius, radius, rotor.blades, shearExp=0.0, nSector=1)
    tsr, pitch = (values.ravel() for values in np.broadcast_arrays(TSR, PITCH_DEG))
    rpm = tsr * WIND / radius * 30 / np.pi

    def surface():
        loads, _ = code.evaluate(np.full(tsr.size, WIND), rpm, pitch, coefficients=True)
        return [loads[name].reshape(TSR.size, -1) for name in ("CT", "CP")]

    return surface


def least(work, repeats):
    """The least CPU time of some runs, and the last answer."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        answer = work()
        times.append(time.process_time() - start)
    return min(times), answer


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rotor", nargs="?")
    path = parser.parse_args().rotor
    theirs = partial(
        ccblade,
        rotor := blades.read_rotor(path) if path else blades.reference_rotor("IEA-15-240-RWT"),
    )
    solve = partial(blades.solve, rotor)
    surface = partial(solve, tsr=TSR, pitch_deg=PITCH_DEG)
    print(f"{rotor.name}: Python {platform.python_version()}, {os.cpu_count()} cores")

    splined, _ = least(theirs(splines=True), 2)
    linear, (ct, cp) = least(theirs(splines=False), 2)
    print(f"CCBlade, aligned 36 x 26 surface: {splined:.2f} s; {linear:.2f} s on linear polars")
    missed = False
    for model in ("unified", "buhl", "classical"):
        ours, _ = least(partial(surface, model=model), 5)
        ratio = min(splined, linear) / ours
        missed |= ratio < LEAST_RATIO
        verdict = "met" if ratio >= LEAST_RATIO else "MISSED"
        print(f"  {model:10}{ours:7.3f} s {ratio:6.1f} times faster  >= {LEAST_RATIO} {verdict}")

    buhl = surface(model="buhl")
    same = (buhl.an > 0) & (buhl.an < SAME_EQUATIONS_AN)
    gaps = (abs(ours - other)[same].max() for ours, other in ((buhl.ct, ct), (buhl.cp, cp)))
    print(
        f"Largest difference at the {same.sum()} points with 0 < a_n < {SAME_EQUATIONS_AN}:",
        end=" ",
    )
    print("C_T {:.4f}, C_P {:.4f}".format(*gaps))

    for what, work in {
        "one point": partial(solve, tsr=9),
        "one point at 20 deg of yaw": partial(solve, tsr=9, yaw_deg=20),
        "one point, rotor averaging": partial(solve, tsr=9, averaging="rotor"),
        "the surface at 20 deg of yaw": partial(surface, yaw_deg=20),
        "max_power at 7 yaws": partial(blades.max_power, rotor, yaw_deg=np.arange(0, 61, 10)),
    }.items():
        print(f"{what:30}{1e3 * least(work, 5)[0]:8.1f} ms")
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
