"""A set of measured points, with the record of how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from umm.tables._columns import check_record, units_on_offer
from umm.tables._errors import FileError, quote
from umm.tables._saved import Saved, as_json, frozen, opened

if TYPE_CHECKING:
    import pandas as pd

THRUST_INPUTS = ("ct_prime", "ct", "an")
ANGLES = ("yaw_deg", "tilt_deg")
RESULTS = ("an", "ct", "ct_prime", "cp", "u4", "v4", "w4", "x0", "dp")
UNITS = units_on_offer((*THRUST_INPUTS, *ANGLES, *RESULTS[3:]))
"""The quantities that `read_measurements` looks for, each with the units that it can be in."""

_SAVED = "name thrust_input values file sheet sheets columns units file_columns notes"


@dataclass(frozen=True, eq=False, kw_only=True)
class Measurements:
    """Measured or simulated operating points. Immutable, and hashed by identity.

    Attributes
    ----------
    name : what to call the set.
    thrust_input : the quantity that the models are given: "ct_prime", "ct" or "an".
    values : an array for each quantity that the set has, NaN where a point lacks it. It always has
        "yaw_deg" and "tilt_deg", zero unless given.
    file : the file's name.
    sheet, sheets : the workbook's sheet in use and all its sheets; None and () for text.
    columns, units : for each quantity taken from a column, that column and its unit.
    file_columns : all the columns on offer.
    notes : what was assumed or skipped, as plain sentences.
    """

    name: str
    thrust_input: str
    values: Mapping[str, NDArray[np.float64]] = field(repr=False)
    file: str = ""
    sheet: str | None = None
    sheets: tuple[str, ...] = field(default=(), repr=False)
    columns: Mapping[str, str] = field(default_factory=dict, repr=False)
    units: Mapping[str, str] = field(default_factory=dict, repr=False)
    file_columns: tuple[str, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        for key in self.values:
            if key not in UNITS:
                raise FileError(f"Unknown quantity {quote(key)}. Choose from {', '.join(UNITS)}.")
        if self.thrust_input not in THRUST_INPUTS or self.thrust_input not in self.values:
            raise FileError(
                f"The thrust input {quote(self.thrust_input)} must be ct_prime, ct or an, "
                "and have values."
            )
        size = frozen(self.values[self.thrust_input], self.thrust_input).size
        given = {key: np.zeros(size) for key in ANGLES} | dict(self.values)
        values = {key: frozen(given[key], key, size) for key in UNITS if key in given}
        for key, array in values.items():
            if key != "x0" and np.isinf(array).any():
                raise FileError(f"{quote(key)} holds an infinite value.")
        if self.sheet not in (self.sheets or (None,)):
            raise FileError(f"Sheet {quote(self.sheet)} is not among the file's sheets.")
        check_record(self.columns, self.units, self.file_columns, UNITS)
        object.__setattr__(self, "values", MappingProxyType(values))
        if not self.measured:
            raise FileError("There is no measured quantity beside the thrust input.")
        for key in ("columns", "units"):
            object.__setattr__(self, key, MappingProxyType(dict(getattr(self, key))))
        for key in ("sheets", "file_columns", "notes"):
            object.__setattr__(self, key, tuple(getattr(self, key)))

    def __len__(self) -> int:
        return self.values[self.thrust_input].size

    @property
    def measured(self) -> tuple[str, ...]:
        """The quantities that a model can be judged by."""
        return tuple(key for key in RESULTS if key in self.values and key != self.thrust_input)

    def matching(
        self, *, yaw_deg: float, tilt_deg: float = 0.0, tolerance_deg: float = 0.5
    ) -> NDArray[np.bool_]:
        """Which points lie at these angles, and so belong on a plot drawn for them."""
        return (np.abs(self.values["yaw_deg"] - yaw_deg) <= tolerance_deg) & (
            np.abs(self.values["tilt_deg"] - tilt_deg) <= tolerance_deg
        )

    def to_frame(self) -> "pd.DataFrame":
        """The values, and whichever of `ct_prime`, `ct`, `an` and `cp` follow by definition.

        Any two of the first three fix the third and C_P, with no model, by
        C_T = C_T′ (1 − a_n)² cos²θ and C_P = C_T (1 − a_n) cos θ. So do C_P and C_T′ or C_T. This
        places a point on any plot; `compare` judges by the measured values alone.
        """
        import pandas as pd

        known = dict(self.values)
        cos = np.cos(np.radians(known["yaw_deg"])) * np.cos(np.radians(known["tilt_deg"]))
        with np.errstate(all="ignore"):
            disk = _disk_speed(known, cos)
            if disk is not None:
                ct = known.get("ct")
                if ct is None:
                    ct = known["ct_prime"] * disk**2 if "ct_prime" in known else known["cp"] / disk
                follows = {
                    "ct_prime": ct / disk**2,
                    "ct": ct,
                    "an": 1 - disk / cos,
                    "cp": ct * disk,
                }
                known = {k: np.where(np.isinf(v), np.nan, v) for k, v in follows.items()} | known
        return pd.DataFrame({key: known[key] for key in UNITS if key in known})

    def to_dict(self) -> dict[str, Any]:
        """Everything, as strict JSON. A missing value is null, and an infinite x0 "Infinity"."""
        return as_json("measurements", self)

    @classmethod
    def from_dict(cls, data: object) -> "Measurements":
        """Undo `to_dict`. Damaged input raises `umm.tables.FileError`."""
        with opened(data, "measurements", _SAVED.split()) as saved:
            values = Saved(saved.data["values"])
            for key in ANGLES:
                if key not in values.data:
                    raise FileError(f"{quote(key)} is missing.")
            return cls(
                thrust_input=saved.text("thrust_input"),
                values={key: values.numbers(key) for key in values.data},
                sheet=saved.optional_text("sheet"),
                sheets=saved.texts("sheets"),
                **saved.record(),
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_dict, (self.to_dict(),)


def _disk_speed(
    known: Mapping[str, NDArray[np.float64]], cos: NDArray[np.float64]
) -> NDArray[np.float64] | None:
    """(1 − a_n) cos θ, if the values fix it."""
    given = {"ct_prime", "ct", "an", "cp"}.intersection(known)
    if len(given) < 2:
        return None
    if "an" in given:
        return (1 - known["an"]) * cos
    if "cp" not in given or {"ct", "ct_prime"} <= given:
        unloaded, disk = known["ct_prime"] == 0, np.sqrt(known["ct"] / known["ct_prime"])
    elif "ct" in given:
        unloaded, disk = known["ct"] == 0, known["cp"] / known["ct"]
    else:
        unloaded, disk = known["ct_prime"] == 0, np.cbrt(known["cp"] / known["ct_prime"])
    return np.where(unloaded, cos, disk)
