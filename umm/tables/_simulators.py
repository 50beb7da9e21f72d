"""What simulators mean by the names that they share with our quantities."""

import re
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from umm.tables._errors import FileError, quote
from umm.tables._names import DISK_NORMAL, candidates, heading
from umm.tables._table import Table, parse

_Array = NDArray[np.float64]
_TIP_SPEED = re.compile(r"(?:mean_?|rt)?tsr|tip[ _-]?speed[ _-]?ratio|lambda|λ")
_DRAG = re.compile(r"(?:mean_?)?c_?(?:d|f?x|fax|thrust)|(?:drag|axial force) coefficient")
_NORMAL = re.compile(r"c_?n")
_PROPELLER = re.compile(r"j|advance[ _]ratio|fm|figure[ _]of[ _]merit|c_?t ?/ ?(?:sigma|σ)")
_POWERS = {"ct": 2, "cp": 3}  # of the speed that each is taken over
# Momentum theory and the simulations end near C_T = 1.5, while C_T′ = 2 is the usual set point.
_LARGEST_CT = 1.7
_LIKE_TORQUE = 0.4  # C_Q/C_T is about (1 − a)/λ
_OVER_TIP_SPEED = 0.03


def thrust_column(table: Table, column: str, notes: list[str]) -> str:
    """The column that holds C_T, given the one that is named so. Any doubt gets a note."""
    ct, name = _values(table, column), quote(column)
    cp = next((_values(table, c) for c in candidates(table.columns, "cp")), None)
    tsr, drag = _named(table, _TIP_SPEED), _named(table, _DRAG)
    if cp is not None and tsr is not None:
        with np.errstate(all="ignore"):
            torque = _mostly(np.abs(ct * _values(table, tsr) / cp - 1), below=0.05)
            # Near a tip-speed ratio of 1 a true C_T can equal C_P/λ too.
            torque = torque and _mostly(ct / cp, below=1)
        if torque:
            cause = f"Column {name} equals C_P over the tip-speed ratio, so it is a torque"
            if drag is None:
                raise FileError(
                    f"{cause} coefficient. Choose the column of the thrust coefficient.",
                    columns=table.columns,
                    option="columns",
                )
            notes.append(f"{cause} coefficient. Column {quote(drag)} was taken as C_T.")
            return drag
    with np.errstate(all="ignore"):
        weak = cp is not None and _mostly(np.where((cp > 0) & (cp < 1), ct / cp, np.nan), below=0.8)
    if other := _named(table, _PROPELLER):
        notes.append(
            f"Beside {quote(other)}, column {name} may be a propeller's or helicopter's C_T, over "
            "the speed of rotation. It was taken as thrust over ½ρAu∞²."
        )
    elif other := _named(table, _NORMAL):
        notes.append(
            f"Beside {quote(other)}, column {name} may be a blade section's tangential force. It "
            "was taken as the rotor's thrust coefficient."
        )
    elif cp is None and drag and _mostly(np.abs(ct) - _LIKE_TORQUE * _values(table, drag), below=0):
        notes.append(
            f"Column {name} is far smaller than {quote(drag)}, so it may be a torque coefficient. "
            f"If {quote(drag)} is the thrust, choose it."
        )
    elif len(ct) > 1 and ct.any() and np.all(np.abs(ct) < _OVER_TIP_SPEED):
        notes.append(
            f"Column {name} stays below {_OVER_TIP_SPEED:g}, as a helicopter's C_T over the tip "
            "speed does. It was taken as thrust over ½ρAu∞²."
        )
    elif weak:
        instead = f"If {quote(drag)} is the thrust, choose it." if drag else "Check the column."
        notes.append(
            f"Column {name} is smaller than C_P, which a turbine's thrust coefficient cannot be. "
            f"It may be a torque coefficient. {instead}"
        )
    elif _mostly(-ct, below=-_LARGEST_CT) and _mostly(ct, below=13) and heading(column).unit != "%":
        notes.append(
            f"Column {name} is mostly above {_LARGEST_CT:g}. It was taken as C_T, over the free "
            "stream. If it is over the speed at the disk, it is C_T′."
        )
    return column


def over_free_stream(
    values: Mapping[str, _Array],
    columns: Mapping[str, str],
    units: Mapping[str, str],
    notes: list[str],
) -> dict[str, _Array]:
    """Bring coefficients over the disk-normal wind, u∞ cos θ, to ours over u∞."""
    yaw, tilt = (np.radians(values.get(key, 0.0)) for key in ("yaw_deg", "tilt_deg"))
    converted = dict(values)
    for quantity, power in _POWERS.items():
        if units.get(quantity) != DISK_NORMAL or quantity not in values:
            continue
        with np.errstate(invalid="ignore"):
            cos = np.cos(yaw) * np.cos(tilt)
        if np.any(cos != 1):
            converted[quantity] = values[quantity] * cos**power
            notes.append(
                f"Column {quote(columns[quantity])} is over the wind normal to the disk, as "
                f"AeroDyn's coefficients are, so it was multiplied by cos{'²³'[power - 2]} of the "
                'misalignment. If it is over the free stream, choose the unit "-".'
            )
    return converted


def _named(table: Table, pattern: re.Pattern[str]) -> str | None:
    bare = {re.split(r"[\[(]", c)[0].strip(" _").casefold(): c for c in reversed(table.columns)}
    return next((column for name, column in bare.items() if pattern.fullmatch(name)), None)


def _values(table: Table, column: str) -> _Array:
    try:
        return parse(table, column).values
    except FileError:  # Whoever takes the column reports this.
        return np.full(len(table), np.nan)


def _mostly(values: _Array, *, below: float) -> bool:
    known = values[np.isfinite(values)]
    return bool(known.size and np.mean(known < below) > 0.8)
