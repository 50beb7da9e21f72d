"""What a steady misalignment costs in a year of Weibull winds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

import umm
from umm.turbines._misalign import misalign
from umm.turbines._rated import Knee
from umm.turbines._turbine import Turbine, knee_of, on_all_speeds

CONTROLLERS: Mapping[str, str] = MappingProxyType(
    {
        "repitch": "The controller holds C_T′ below rated speed, and near and above it delays "
        "pitching, so that each power in the file comes at a slightly higher wind speed.",
        "hold": "The controller holds the aligned C_T′ at every wind speed. This overstates the "
        "loss, because above rated speed a real one would re-pitch.",
    }
)
"""What `yearly_energy` can assume about the controller, by name."""

_Array = NDArray[np.float64]
_HOURS = 8760  # a year, as IEC 61400-12-1 counts it
_STEPS = 4000  # Enough to place the kink where re-pitching reaches full power.
_MOST_UNCOVERED = 0.05  # of the year, above the curve's last speed, without a note


@dataclass(frozen=True, kw_only=True)
class Energy:
    """A year's energy with and without the misalignment.

    Attributes
    ----------
    aligned_mwh, misaligned_mwh, loss_mwh, loss_percent : NaN if no part of the curve counts.
    assumption : what the controller is taken to do, as sentences.
    notes : what had to be left out of both sums, and what else to know about them.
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

    At one C_T′ and one angle, power grows as u³. So a row whose power ratio is r reaches its
    aligned power at r^(−⅓) times its wind speed, and "repitch" moves the curve by that much from
    its best C_P on. This needs no threshold, and hardly depends on the table's step or its noise.
    A `rated_speed` within the curve's knee agrees with the curve and changes nothing. Up to a later
    one C_T′ is held, and from an earlier one power recovers as it otherwise does from the knee.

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
    counted = known[:-1] & known[1:]
    notes: list[str] = []
    if not known.all():
        gaps = nodes[~known]
        span = f"{gaps[0]:g}" if gaps.size == 1 else f"{gaps[0]:g} to {gaps[-1]:g}"
        notes.append(
            f"The file or the model gives no power at {gaps.size:,} of the wind speeds "
            f"({span} m/s). The intervals next to them count in neither sum."
        )

    def total(power: _Array) -> float:
        return _mean(speed[counted], power[counted], mean_speed, weibull_shape) * _HOURS / 1000

    before, after = total(aligned), total(turned)
    knee = knee_of(curve)
    if controller == "repitch" and knee and knee.power_kw and counted.any():
        ratio = rows["power_ratio"].to_numpy()
        with np.errstate(all="ignore"):
            repitched = total(_repitched(curve, knee, ratio, speed, aligned, turned))
        # A controller can always hold C_T′, and one that gains by the angle must still shed power.
        after = max(after, repitched) if after <= before else repitched
        notes += _about_rated(curve.rated_speed, knee)
    elif controller == "repitch" and counted.any():
        notes.append("The curve ends before its power levels off, so re-pitching gains nothing.")
    last = curve.speed_range[1]
    if (beyond := float(_exceeded(np.array(last), mean_speed, weibull_shape))) > _MOST_UNCOVERED:
        notes.append(
            f"The curve ends at {last:g} m/s. The wind is stronger for {100 * beyond:.0f} % of "
            "the year, in which no energy counts."
        )
    if before <= 0:
        notes.append("The aligned turbine yields no energy, so the loss has no percentage.")
    return Energy(
        aligned_mwh=before,
        misaligned_mwh=after,
        loss_mwh=before - after,
        loss_percent=100 * (before - after) / before if before > 0 else math.nan,
        assumption=CONTROLLERS[controller],
        notes=tuple(notes),
    )


def _repitched(
    curve: Turbine, knee: Knee, ratio: _Array, speed: _Array, aligned: _Array, held: _Array
) -> _Array:
    """The misaligned power at each `speed`, under a controller that delays pitching."""
    assert curve.power_kw is not None
    usable = (curve.power_kw > 0) & (ratio > 0) & (curve.wind_speed > 0)
    if not usable.any():
        return held
    nodes, power, ratio = curve.wind_speed[usable], curve.power_kw[usable], ratio[usable]
    # Only the rise to rated power is delayed. Ripple, creep and storm control stay where they are.
    rise = np.minimum(np.maximum.accumulate(power), knee.power_kw or np.inf)
    delayed = np.maximum.accumulate(nodes / np.cbrt(ratio))

    def share(at: _Array) -> _Array:
        """Of the aligned power. Before the first delayed row, C_T′ is held."""
        start = rise[0] * np.minimum(at / delayed[0], 1) ** 3
        moved = np.where(at < delayed[0], start, np.interp(at, delayed, rise))
        return np.asarray(moved / np.interp(at, nodes, rise))

    rated = curve.rated_speed or knee.speed
    early = knee.earliest / rated if rated < knee.earliest else 1.0
    recovering = aligned * share(np.where(speed > rated, speed * early, speed))
    best = nodes[np.argmax(np.where(nodes < knee.speed, power / nodes**3, 0))]
    # The hold spreads from the knee's end both ways, so that the loss grows from its value there.
    late = np.abs(speed - knee.latest) < rated - knee.latest
    holding = (speed < min(best, rated)) | (aligned <= 0) | late
    return np.where(holding, held, recovering)


def _about_rated(rated: float | None, knee: Knee) -> list[str]:
    if rated is None or 0.98 * knee.earliest <= rated <= 1.02 * knee.latest:
        return []
    effect = "C_T′ is held up to it" if rated > knee.latest else "power recovers from there"
    return [
        f"The curve levels off at {knee.speed:.4g} m/s, but the rated speed is given as "
        f"{rated:.4g} m/s, so {effect}."
    ]


def _exceeded(speed: _Array, mean_speed: float, shape: float) -> _Array:
    """The share of the time that the wind is stronger."""
    with np.errstate(over="ignore", invalid="ignore"):
        return np.exp(-((speed / mean_speed * math.gamma(1 + 1 / shape)) ** shape))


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
        exceeded = _exceeded(speed, mean_speed, shape)
        return float(np.sum(-np.diff(exceeded) * (power[:, :-1] + power[:, 1:]) / 2))
