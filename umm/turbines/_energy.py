"""What a steady misalignment costs in a year of Weibull winds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

import umm
from umm.turbines._misalign import misalign
from umm.turbines._turbine import Turbine, on_all_speeds

CONTROLLERS: Mapping[str, str] = MappingProxyType(
    {
        "repitch": "The controller holds C_T′ up to rated speed. Above it, it delays pitching "
        "until it has the file's power back.",
        "hold": "The controller holds the aligned C_T′ at every wind speed. This overstates the "
        "loss, because above rated speed a real one would re-pitch.",
    }
)
"""What `yearly_energy` can assume about the controller, by name."""

_HOURS = 8760  # a year, as IEC 61400-12-1 counts it
_STEPS = 4000  # Enough to place the kink where re-pitching reaches full power.


@dataclass(frozen=True, kw_only=True)
class Energy:
    """A year's energy with and without the misalignment.

    Attributes
    ----------
    aligned_mwh, misaligned_mwh, loss_mwh, loss_percent : NaN if no part of the curve counts.
    assumption : what the controller is taken to do, as sentences.
    notes : the wind speeds that had to be left out of both sums.
    """

    aligned_mwh: float
    misaligned_mwh: float
    loss_mwh: float
    loss_percent: float
    assumption: str
    notes: tuple[str, ...] = ()


def yearly_energy(
    turbine: Turbine,
    *,
    yaw_deg: float = 0.0,
    tilt_deg: float | None = None,
    beta: float = umm.DEFAULT_BETA,
    model: str = "unified",
    mean_speed: float = 8.0,
    weibull_shape: float = 2.0,
    controller: str = "repitch",
) -> Energy:
    """Integrate the power of `misalign` over a Weibull wind of `mean_speed` (m/s) at the hub.

    Power is linear between rows, and nothing counts past the table. `controller` is one of
    `CONTROLLERS`. A turbine without power raises ValueError.

    >>> from umm.turbines import idealised_turbine
    >>> round(yearly_energy(idealised_turbine(), yaw_deg=20).loss_percent, 1)
    5.0
    """
    if controller not in CONTROLLERS:
        raise ValueError(f"Unknown controller {controller!r}. Choose {' or '.join(CONTROLLERS)}.")
    if not 0 < mean_speed < math.inf:
        raise ValueError(f"The mean wind speed must be above 0 m/s, not {mean_speed:g}.")
    if not 0.1 <= weibull_shape <= 100:
        raise ValueError(f"The Weibull shape must be from 0.1 to 100, not {weibull_shape:g}.")
    if turbine.power_kw is None:
        raise ValueError("The turbine has no power curve, which yearly energy needs.")

    curve = on_all_speeds(turbine)
    rows = misalign(curve, yaw_deg=yaw_deg, tilt_deg=tilt_deg, beta=beta, model=model)
    nodes, held = curve.wind_speed, rows["power_kw"].to_numpy()
    speed, aligned, turned = map(_subdivided, (nodes, rows["power_aligned_kw"].to_numpy(), held))
    known = np.isfinite(held)
    if controller == "repitch" and curve.above_rated is not None:
        # A coarse table's first row at rated power has already pitched, so try the one before too.
        for row in np.flatnonzero((held > 0) & (nodes > 0) & (nodes <= curve.above_rated[0]))[-2:]:
            with np.errstate(over="ignore"):
                # At one C_T′ and one angle C_P is constant, so power grows as the cube of speed.
                available = np.minimum(aligned, held[row] * (speed / nodes[row]) ** 3)
            turned = np.where(speed > nodes[row], np.maximum(turned, available), turned)

    counted = known[:-1] & known[1:]
    notes: tuple[str, ...] = ()
    if not known.all():
        gaps = nodes[~known]
        span = f"{gaps[0]:g}" if gaps.size == 1 else f"{gaps[0]:g} to {gaps[-1]:g}"
        notes = (
            f"The file or the model gives no power at {gaps.size:,} of the wind speeds "
            f"({span} m/s). The intervals next to them count in neither sum.",
        )
    before, after = (
        _mean(speed[counted], power[counted], mean_speed, weibull_shape) * _HOURS / 1000
        for power in (aligned, turned)
    )
    return Energy(
        aligned_mwh=before,
        misaligned_mwh=after,
        loss_mwh=before - after,
        loss_percent=100 * (before - after) / before if before > 0 else math.nan,
        assumption=CONTROLLERS[controller],
        notes=notes,
    )


def _subdivided(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """One row of evenly spaced values for each interval of the curve."""
    share = np.linspace(0, 1, 2 + _STEPS // values.size)
    return values[:-1, None] * (1 - share) + values[1:, None] * share


def _mean(
    speed: NDArray[np.float64], power: NDArray[np.float64], mean_speed: float, shape: float
) -> float:
    """Each step's mean power times its probability, summed."""
    if speed.size == 0:
        return math.nan
    with np.errstate(over="ignore", invalid="ignore"):
        exceeded = np.exp(-((speed / mean_speed * math.gamma(1 + 1 / shape)) ** shape))
        return float(np.sum(-np.diff(exceeded) * (power[:, :-1] + power[:, 1:]) / 2))
