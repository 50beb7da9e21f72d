"""Times the farm model: `python -m benchmarks.farms`.

With `--against N`, it checks the optimiser against a global search on N random farms instead.
Times are least CPU times, as ratios within one run. The exit status is 1 if a target is missed.
"""

import argparse
import time
from functools import partial

import numpy as np
from scipy import optimize

import umm
from benchmarks.targets import Targets, heading
from umm import farms

SIX = {
    "in line": {"x": 5.0 * np.arange(6), "y": 0.0},
    "staggered": {"x": 6.0 * np.arange(6), "y": [0, 0.3, -0.2, 0.4, 0, 0.5]},
    "two rows": {"x": [0, 0, 7, 7, 14, 14], "y": [0, 3, 0.4, 3.4, 0.8, 3.8]},
}


def seconds(work, rounds):
    times = []
    for _ in range(rounds):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def speed(targets):
    grid = {"ct_prime": np.linspace(2.5, 12, 121)[:, None], "yaw_deg": np.linspace(0, 50, 121)}
    one_map = seconds(partial(umm.solve, **grid), 30)
    for name, layout in SIX.items():
        took = seconds(partial(farms.max_power, **layout, vary="both"), 3)
        detail = f"{1e3 * took:.0f} ms; a 121² map {1e3 * one_map:.2f} ms"
        targets.check(f"optimise six, {name}, in maps", took / one_map, detail, most=250)
    # One long row, in which every wake reaches every turbine behind it. Many farms are solved at
    # once too, so that Python's overhead cannot hide the growth.
    for count in (1, 20):
        thrust = np.full((count, 1), 2.0)
        few, many = (
            seconds(partial(farms.solve, x=7.0 * np.arange(n), y=0, ct_prime=thrust), 5)
            for n in (25, 200)
        )
        detail = f"{1e3 * few:.1f} ms for 25 turbines, {1e3 * many:.1f} ms for 200"
        power = np.log(many / few) / np.log(200 / 25)
        targets.check(f"power of n in the cost of {count} solve(s)", power, detail, most=2)


def random_farm(rng):
    """From two to eight turbines: in line, nearly so, scattered, or in two rows."""
    count = rng.integers(2, 9)
    x = np.cumsum(rng.uniform(3, rng.choice([4, 9]), count))
    y = rng.choice([0, 0.1, 0.5, 1.2]) * rng.uniform(-1, 1, count)
    if rng.random() < 0.25:
        x, y = x / 2, y + 2 * (np.arange(count) % 2)
    return {"x": x, "y": y, "spreading": rng.choice([0.04, 0.07, 0.07, 0.1])}


def global_search(farm, vary):
    """The most power that SciPy's differential evolution finds, polished by L-BFGS-B."""
    count = len(farm["x"])
    limits = {"yaw_deg": (-40, 40), "ct_prime": (0, 4)}
    names = {"yaw": ["yaw_deg"], "thrust": ["ct_prime"], "both": list(limits)}[vary]
    held = {"ct_prime": umm.max_power().ct_prime}

    def loss(controls):
        chosen = dict(zip(names, np.split(controls.T, len(names), -1), strict=True))
        return -np.nan_to_num(farms.solve(**farm, **held | chosen).total_cp)

    bounds = [limits[name] for name in names for _ in range(count)]
    settings = {"vectorized": True, "updating": "deferred", "tol": 1e-4, "maxiter": 300}
    return -min(
        optimize.differential_evolution(loss, bounds, strategy=way, rng=1, **settings).fun
        for way in ("best1bin", "randtobest1bin")
    )


def against_global_search(targets, count, seed):
    rng = np.random.default_rng(seed)
    shortfalls = []
    for number in range(count):
        farm, vary = random_farm(rng), ("both", "yaw", "both", "thrust")[number % 4]
        ours = farms.max_power(**farm, vary=vary)
        shortfalls.append(
            100 * (global_search(farm, vary) - ours.total_cp) / ours.baseline.total_cp
        )
        if shortfalls[-1] > 0.002:
            print(f"farm {number}, {vary}: {shortfalls[-1]:.4f} points short: {farm}", flush=True)
    better = sum(shortfall < -0.02 for shortfall in shortfalls)
    detail = f"worst {max(shortfalls):.1e}; over 0.02 ahead in {better} of {count} farms"
    targets.check("points of gain short of a global search", max(shortfalls), detail, most=0.02)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=int, metavar="N", help="the number of random farms")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    heading("Farms")
    targets = Targets()
    if args.against:
        against_global_search(targets, args.against, args.seed)
    else:
        speed(targets)
    targets.finish()


if __name__ == "__main__":
    main()
