"""A turbine's curve under yaw and tilt, at the C_T′ that its file implies."""

from typing import TYPE_CHECKING

import numpy as np

import umm
from umm.turbines._curve import STANDARD_DENSITY
from umm.turbines._turbine import Turbine, swept_area

if TYPE_CHECKING:
    import pandas as pd


def misalign(
    turbine: Turbine,
    *,
    yaw_deg: float = 0.0,
    tilt_deg: float | None = None,
    beta: float = umm.DEFAULT_BETA,
    model: str = "unified",
) -> "pd.DataFrame":
    """Invert each C_T to C_T′, hold C_T′, and apply the misalignment.

    The inversion is at the turbine's `ref_tilt_deg`, which is already in its curve. `tilt_deg` is
    the rotor's whole tilt, and by default that same angle, so that zero yaw gives back the file.
    Above rated speed a real controller would re-pitch instead of holding C_T′.

    Returns
    -------
    One row for each row of the curve, with the columns

    - ``wind_speed``, ``ct_aligned``, ``power_aligned_kw``: the file's;
    - ``ct_prime``, ``an_aligned``: from the inversion;
    - ``an``, ``ct``, ``cp``, ``power_ratio``, ``power_kw``: misaligned. The power is the file's
      times the model's ratio, and ``cp`` is the model's own, without losses;
    - ``thrust_aligned_kn``, ``thrust_kn``: if the diameter is known, at the file's density or
      else 1.225 kg/m³;
    - ``above_rated``, ``status``, ``reason``.

    Rows at 0 m/s or C_T = 0 have zero thrust and the file's own power. What the file lacks or the
    model cannot answer is NaN.

    >>> from umm.turbines import idealised_turbine
    >>> rows = misalign(idealised_turbine(), yaw_deg=20).set_index("wind_speed")
    >>> rows.loc[8.0, ["ct_aligned", "ct", "power_ratio"]].astype(float).round(3).tolist()
    [0.8, 0.748, 0.904]
    """
    import pandas as pd

    speed = turbine.wind_speed
    ct = np.where(speed == 0, 0.0, turbine.ct)
    tilt = turbine.ref_tilt_deg if tilt_deg is None else float(tilt_deg)
    aligned = umm.solve(ct=ct, tilt_deg=turbine.ref_tilt_deg, beta=float(beta), model=model)
    turned = aligned
    if yaw_deg != 0 or tilt != turbine.ref_tilt_deg:
        turned = umm.solve(
            ct_prime=aligned.ct_prime,
            yaw_deg=float(yaw_deg),
            tilt_deg=tilt,
            beta=float(beta),
            model=model,
        )
    ratio = np.divide(turned.cp, aligned.cp, out=np.ones_like(ct), where=aligned.cp != 0)
    ratio[~np.asarray(turned.ok)] = np.nan
    power = np.full_like(ct, np.nan) if turbine.power_kw is None else turbine.power_kw
    area = np.nan if turbine.diameter is None else swept_area(turbine.diameter)
    rated, last = turbine.above_rated or (np.inf, np.inf)
    with np.errstate(over="ignore", invalid="ignore"):
        force = 0.5e-3 * (turbine.density or STANDARD_DENSITY) * area * speed**2
        return pd.DataFrame(
            {
                "wind_speed": speed,
                "ct_aligned": turbine.ct,
                "power_aligned_kw": power,
                "ct_prime": aligned.ct_prime,
                "an_aligned": aligned.an,
                "an": turned.an,
                "ct": turned.ct,
                "cp": turned.cp,
                "power_ratio": ratio,
                "power_kw": power * ratio,
                "thrust_aligned_kn": np.where(speed == 0, 0.0, force * ct),
                "thrust_kn": np.where(speed == 0, 0.0, force * turned.ct),
                "above_rated": (speed > rated) & (speed <= last),
                "status": [str(s) for s in np.where(aligned.ok, turned.status, aligned.status)],
                "reason": [str(s) for s in np.where(aligned.ok, turned.reason, aligned.reason)],
            }
        )
