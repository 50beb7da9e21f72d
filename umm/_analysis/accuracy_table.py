"""Summarises the unified model's errors against the paper's simulations, region by region.

`python -m umm._analysis.accuracy_table` regenerates the shipped `accuracy.csv`.
"""

import argparse
import itertools
from decimal import ROUND_CEILING, Context
from pathlib import Path

import numpy as np
import pandas as pd

import umm
from umm.measurements import LES, load_les
from umm.tables import FileError

from .accuracy import ANGLE_BANDS, LONGEST_X0, QUANTITIES, TABLE_FILE, THRUST_BANDS, thrust_band

_TWO_DIGITS_UP = Context(prec=2, rounding=ROUND_CEILING)


def simulations(les: LES) -> pd.DataFrame:
    """The authors' own runs with thrust. Those of NREL come from another code and set-up."""
    sets = les.ct_prime_input, les.ct_input, les.power_map, les.yawed
    runs = pd.concat([pd.DataFrame(dict(data.values)) for data in sets], ignore_index=True)
    implied = umm.equations.local_thrust(ct=runs.ct, yaw_deg=runs.yaw_deg, an=runs.an)
    runs["ct_prime"] = runs.ct_prime.fillna(pd.Series(implied).where(runs.an < 1))
    runs["x0"] = runs.x0.where(runs.x0 < LONGEST_X0)
    return runs[runs.ct_prime != 0]


def summarise(les: LES) -> str:
    """The table as CSV. A run lies where the model puts it, as the point asked about does."""
    runs = simulations(les)
    lines = [f"given,ct_prime_from,ct_prime_to,angle_from,angle_to,runs,{','.join(QUANTITIES)}"]
    for given in ("ct_prime", "ct", "an"):
        model = umm.solve(**{given: runs[given]}, yaw_deg=runs.yaw_deg)
        errors = pd.DataFrame({name: abs(getattr(model, name) - runs[name]) for name in QUANTITIES})
        errors[given] = np.nan
        bands = list(map(thrust_band, model.ct_prime))
        for thrust, angle in itertools.product(THRUST_BANDS, ANGLE_BANDS):
            near = errors[runs.yaw_deg.between(*angle) & np.array([b == thrust for b in bands])]
            if len(near):
                place = (f"{number:g}" for number in (*thrust, *angle, len(near)))
                lines.append(",".join([given, *place, *map(_rounded_up, near.max())]))
    return "\n".join(lines) + "\n"


def _rounded_up(error: float) -> str:
    return "" if np.isnan(error) else f"{_TWO_DIGITS_UP.create_decimal(error):f}"


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m umm._analysis.accuracy_table",
        description="Regenerate the table of errors against the paper's simulations.",
    )
    parser.add_argument("output", nargs="?", type=Path, default=TABLE_FILE)
    parser.add_argument("--les-dir", help="their folder (default: UMM_LES_DIR, or the cache)")
    args = parser.parse_args(argv)
    try:
        args.output.write_text(summarise(load_les(folder=args.les_dir)), encoding="utf-8")
    except (FileError, OSError) as error:
        parser.exit(1, f"{error}\n")
    print(f"Wrote {args.output}")


if __name__ == "__main__":
    main()
