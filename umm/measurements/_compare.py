"""Each model's predictions at the measured points, and its errors."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import umm
from umm.measurements._measurements import ANGLES, RESULTS, Measurements

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = "model quantity points outside mean_abs_error rms_error max_abs_error bias"


def predict(
    data: Measurements, *, model: str = "unified", beta: float = umm.DEFAULT_BETA
) -> umm.Solution:
    """Solve a model at each point's thrust input, yaw and tilt."""
    return umm.solve(**_inputs(data), model=model, beta=beta)


def a_priori(data: Measurements) -> umm.Solution | None:
    """The unified model with the measured pressure in place of Eq. 5; None without a pressure.

    One C_T and one pressure can have two inductions, so the model is given C_T′ or else a_n where
    the data has them. With C_T alone it takes the lower induction.
    """
    return umm.solve(**_a_priori_inputs(data)) if "dp" in data.values else None


def implied_dp(data: Measurements) -> NDArray[np.float64] | None:
    """The pressure that the energy equation implies; None without u4 and a measured thrust.

    A lateral speed that was not measured comes from the measured thrust (Eq. 3).
    """
    known = data.to_frame()
    if "u4" not in known or "ct" not in known:
        return None
    ct = known["ct"].to_numpy()
    yaw, tilt = (np.radians(data.values[key]) for key in ANGLES)
    return np.asarray(
        umm.implied_pressure(
            ct=ct,
            u4=data.values["u4"],
            v4=data.values.get("v4", -ct / 4 * np.sin(yaw)),
            w4=data.values.get("w4", ct / 4 * np.sin(tilt) * np.cos(yaw)),
        )
    )


def compare(
    data: Measurements, *, models: Iterable[str] | None = None, beta: float = umm.DEFAULT_BETA
) -> "pd.DataFrame":
    """Each model's error in each measured quantity. By default, all of `umm.MODELS`.

    Returns
    -------
    One row for each model and quantity, with the columns

    - ``model``, ``quantity``;
    - ``points``: how many the errors are taken over;
    - ``outside``: how many more have the measurement, but lie outside the model's range;
    - ``mean_abs_error``, ``rms_error``, ``max_abs_error``, ``bias``: of model minus measurement.
      They are NaN without points, as for a quantity that the model does not predict.

    Where the data has a pressure, rows for the model ``"a-priori"`` (`a_priori`) and for
    ``"implied-by-energy"`` (`implied_dp`) follow.
    """
    import pandas as pd

    if not (idle := umm.solve(ct=0.0, beta=float(beta))).ok:
        raise ValueError(idle.reason)  # and not a table that blames the points
    names = umm.MODELS if models is None else [models] if isinstance(models, str) else models
    rows = []
    for model in dict.fromkeys(names):
        solution = predict(data, model=model, beta=beta)
        rows += _rows(data, model, solution, _inputs(data), data.measured)
    if (given_pressure := a_priori(data)) is not None:
        inputs = _a_priori_inputs(data)
        # Its x0 would bring β back in.
        judged = [key for key in RESULTS if key in data.values and key not in (*inputs, "x0")]
        rows += _rows(data, "a-priori", given_pressure, inputs, judged)
        if (implied := implied_dp(data)) is not None:
            rows.append(("implied-by-energy", "dp", *_errors(implied, data.values["dp"], 0)))
    return pd.DataFrame(rows, columns=_COLUMNS.split())


def _inputs(data: Measurements) -> dict[str, Any]:
    return {key: data.values[key] for key in (data.thrust_input, *ANGLES)}


def _a_priori_inputs(data: Measurements) -> dict[str, Any]:
    thrust = data.thrust_input
    if thrust == "ct":
        thrust = next(key for key in ("ct_prime", "an", "ct") if key in data.values)
    return {key: data.values[key] for key in (thrust, *ANGLES, "dp")}


def _rows(
    data: Measurements,
    model: str,
    solution: umm.Solution,
    inputs: dict[str, Any],
    quantities: Iterable[str],
) -> list[tuple[Any, ...]]:
    posed = np.isfinite(list(inputs.values())).all(axis=0)
    failed = posed & ~np.asarray(solution.ok)
    rows = []
    for key in quantities:
        outside = int(np.sum(failed & np.isfinite(data.values[key])))
        predicted = np.where(solution.ok, getattr(solution, key), np.nan)
        rows.append((model, key, *_errors(predicted, data.values[key], outside)))
    return rows


def _errors(
    predicted: NDArray[np.float64], measured: NDArray[np.float64], outside: int
) -> tuple[float, ...]:
    both = np.isfinite(predicted) & np.isfinite(measured)
    if not both.any():
        return 0, outside, np.nan, np.nan, np.nan, np.nan
    with np.errstate(over="ignore", invalid="ignore"):
        error = predicted[both] - measured[both]
        size = np.abs(error)
        return error.size, outside, size.mean(), np.sqrt(np.mean(size**2)), size.max(), error.mean()
