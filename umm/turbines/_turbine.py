"""A turbine's curve, with the record of how it was read."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import check_record, units_on_offer
from umm.tables._errors import FileError, quote
from umm.tables._saved import Saved, as_json, frozen, opened
from umm.turbines._curve import STANDARD_DENSITY
from umm.turbines._rated import Knee, knee, operating

UNITS = units_on_offer(("wind_speed", "ct", "power", "thrust", "diameter", "density", "tilt_deg"))
"""The quantities that `read_turbine` looks for, each with the units that it can be in."""

_SAVED = (
    "name wind_speed ct power_kw diameter density ref_tilt_deg rated_speed power_curve file curve "
    "curves columns units file_columns notes"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Turbine:
    """A thrust curve. It is immutable, and hashed by identity.

    Attributes
    ----------
    name : the turbine's name in its file, or else the file's.
    wind_speed : m/s, ascending.
    ct : C_T at each wind speed; NaN where the file has none.
    power_kw : likewise, or None.
    diameter : m, or None.
    density : the air density that the curve is for, in kg/m³, or None.
    ref_tilt_deg : the tilt that is already in the curve; 0 unless stated.
    rated_speed : m/s if the file or the user states it, or None. See `above_rated`.
    power_curve : wind speeds and kW, only if the file lists power at other speeds than C_T.
    file : the file's name.
    curve, curves : the curve in use and all that the file holds; None and () if it holds one.
    columns, units : for each quantity taken from a column, that column and its unit.
    file_columns : all the columns on offer.
    notes : what was assumed or skipped, as plain sentences.
    """

    name: str
    wind_speed: NDArray[np.float64] = field(repr=False)
    ct: NDArray[np.float64] = field(repr=False)
    power_kw: NDArray[np.float64] | None = field(default=None, repr=False)
    diameter: float | None = None
    density: float | None = None
    ref_tilt_deg: float = 0.0
    rated_speed: float | None = None
    power_curve: tuple[NDArray[np.float64], NDArray[np.float64]] | None = field(
        default=None, repr=False
    )
    file: str = ""
    curve: str | None = None
    curves: tuple[str, ...] = field(default=(), repr=False)
    columns: Mapping[str, str] = field(default_factory=dict, repr=False)
    units: Mapping[str, str] = field(default_factory=dict, repr=False)
    file_columns: tuple[str, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        speed = _speeds(self.wind_speed, "wind_speed")
        settled: dict[str, object] = {"wind_speed": speed, "ct": _values(self.ct, "ct", speed)}
        if self.power_kw is not None:
            settled["power_kw"] = _values(self.power_kw, "power_kw", speed)
        if self.power_curve is not None:
            if self.power_kw is None:
                raise FileError('"power_curve" needs "power_kw".')
            own = _speeds(self.power_curve[0], "power_curve")
            settled["power_curve"] = (own, _values(self.power_curve[1], "power_curve", own))
        for key in ("diameter", "density", "rated_speed"):
            if (value := getattr(self, key)) is not None:
                if not 0 < value < math.inf:
                    raise FileError(f"The {key.replace('_', ' ')} must be above 0, not {value:g}.")
                settled[key] = float(value)
        if not abs(self.ref_tilt_deg) < 90:
            raise FileError(f"The reference tilt must be within ±90°, not {self.ref_tilt_deg:g}.")
        if self.curve not in (self.curves or (None,)):
            raise FileError(f"Curve {quote(self.curve)} is not among the turbine's curves.")
        check_record(self.columns, self.units, self.file_columns, UNITS)
        settled["ref_tilt_deg"] = float(self.ref_tilt_deg)
        for key in ("columns", "units"):
            settled[key] = MappingProxyType(dict(getattr(self, key)))
        for key in ("curves", "file_columns", "notes"):
            settled[key] = tuple(getattr(self, key))
        for key, item in settled.items():
            object.__setattr__(self, key, item)

    @cached_property
    def above_rated(self) -> tuple[float, float] | None:
        """The wind speeds from rated to cut-out, where a real controller would re-pitch.

        Rated speed is `rated_speed` if stated, or else the curve's knee: where power stops rising,
        or without power, where thrust peaks. None if the curve ends before it.
        """
        found, last = knee_of(self), self.speed_range[1]
        rated = self.rated_speed or (found and found.speed)
        return (float(rated), last) if rated and rated < last and (self.ct > 0).any() else None

    @cached_property
    def speed_range(self) -> tuple[float, float]:
        """The wind speeds over which the rotor runs, without any padding or standstill rows."""
        curve = on_all_speeds(self)
        running = curve.wind_speed[operating(curve.wind_speed, curve.ct, curve.power_kw)]
        speeds = running if running.size else curve.wind_speed
        return float(speeds[0]), float(speeds[-1])

    def to_dict(self) -> dict[str, Any]:
        """Everything, as strict JSON. A missing value is null."""
        saved = as_json("turbine", self)
        if self.power_curve is not None:
            saved["power_curve"] = dict(
                zip(("wind_speed", "power_kw"), saved["power_curve"], strict=True)
            )
        return saved

    @classmethod
    def from_dict(cls, data: object) -> "Turbine":
        """Undo `to_dict`. Damaged input raises `umm.tables.FileError`."""
        with opened(data, "turbine", _SAVED.split()) as saved:
            power_curve = None
            if saved.data["power_curve"] is not None:
                own = Saved(saved.data["power_curve"], ("wind_speed", "power_kw"))
                power_curve = own.numbers("wind_speed"), own.numbers("power_kw")
            tilt = saved.optional_number("ref_tilt_deg")
            return cls(
                wind_speed=saved.numbers("wind_speed"),
                ct=saved.numbers("ct"),
                power_kw=saved.optional_numbers("power_kw"),
                diameter=saved.optional_number("diameter"),
                density=saved.optional_number("density"),
                ref_tilt_deg=math.nan if tilt is None else tilt,
                rated_speed=saved.optional_number("rated_speed"),
                power_curve=power_curve,
                curve=saved.optional_text("curve"),
                curves=saved.texts("curves"),
                **saved.record(),
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_dict, (self.to_dict(),)


def knee_of(turbine: Turbine) -> Knee | None:
    curve = on_all_speeds(turbine)
    return knee(curve.wind_speed, curve.ct, curve.power_kw)


def on_all_speeds(turbine: Turbine) -> Turbine:
    """The turbine with a row at each speed of its own power curve too, inside its C_T curve."""
    if turbine.power_curve is None:
        return turbine
    own, power = turbine.power_curve
    speed = turbine.wind_speed
    kept = ~np.isin(speed, own)
    inside = (own >= speed[0]) & (own <= speed[-1])
    merged = np.concatenate([speed[kept], own[inside]])
    order = np.argsort(merged, kind="stable")
    ct = np.concatenate([turbine.ct[kept], within(own[inside], speed, turbine.ct)])
    power = np.concatenate([within(speed[kept], own, power), power[inside]])
    return replace(
        turbine, wind_speed=merged[order], ct=ct[order], power_kw=power[order], power_curve=None
    )


def within(
    at: NDArray[np.float64], speeds: NDArray[np.float64], values: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Interpolate linearly, with NaN past the table."""
    return np.asarray(np.interp(at, speeds, values, left=np.nan, right=np.nan))


def swept_area(diameter: float) -> float:
    return math.pi / 4 * diameter * diameter


def wind_power_kw(
    speed: NDArray[np.float64], diameter: float, density: float | None
) -> NDArray[np.float64]:
    """½ρAu³, which C_P multiplies."""
    with np.errstate(over="ignore", invalid="ignore"):
        return 0.5e-3 * (density or STANDARD_DENSITY) * swept_area(diameter) * speed**3


def _speeds(values: NDArray[np.float64], what: str) -> NDArray[np.float64]:
    speed = frozen(values, what)
    if not (np.isfinite(speed).all() and (speed >= 0).all() and (np.diff(speed) >= 0).all()):
        raise FileError(f"The speeds of {quote(what)} must be numbers that ascend from 0 or above.")
    return speed


def _values(
    values: NDArray[np.float64], what: str, speed: NDArray[np.float64]
) -> NDArray[np.float64]:
    array = frozen(values, what, speed.size)
    if np.isinf(array).any():
        raise FileError(f"{quote(what)} holds an infinite value.")
    return array
