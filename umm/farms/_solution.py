"""The result of solving a farm, and what follows from it."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

import umm
from umm.farms._farm import OUTCOMES, Cause, Farm, as_floats, inflows, outlet_of, shared_shape
from umm.farms._speed import Wakes, speed_at
from umm.farms._wake import Floats, Outlet

if TYPE_CHECKING:
    import pandas as pd

#: Directions this far apart resolve a wake as seen from 50 diameters.
_DIRECTION_STEP = 0.5
#: The error in the direction is followed to this many standard deviations.
_TAILS = 4.5
_LARGEST_ERROR = 45.0


def _result(values: Any) -> Any:
    """A float for one value, and otherwise a read-only array."""
    if np.ndim(values) == 0:
        return float(values)
    values.flags.writeable = False
    return values


@dataclass(frozen=True, eq=False)
class FarmSolution:
    """One farm or many. Arrays are read-only, and their last axis is the turbine, as given.

    What belongs to a whole farm lacks that axis, and is a float for one farm. A turbine without
    an answer is NaN in `inflow` and `cp`, and so are its farm's total and gains.

    Attributes:
        inflow: The mean speed that the wakes leave over each rotor, in u∞.
        cp: Each turbine's power over ½ρAu∞³, on the free stream: its own C_P times `inflow`³.
        x, y, ct_prime, yaw_deg, tilt_deg, beta, spreading, wind_direction_deg, model: As given
            or chosen.
    """

    inflow: Floats
    cp: Floats
    x: Floats
    y: Floats
    ct_prime: Floats
    yaw_deg: Floats
    tilt_deg: Floats
    beta: Floats
    spreading: Floats
    wind_direction_deg: Floats
    model: str
    _farm: Farm = field(repr=False)
    #: In the shape of the set points alone.
    _rotor: umm.Solution = field(repr=False)
    _cause: Any = field(repr=False)
    #: The baseline's set points, where bounds have moved them.
    _uncontrolled: Farm | None = field(repr=False)

    @cached_property
    def rotor(self) -> umm.Solution:
        """Each turbine's own operating point, on its own inflow: C_T, a_n, u4 and the rest."""
        if self._rotor.cp.shape == self.cp.shape:
            return self._rotor
        return self._farm._replace(ct_prime=self.ct_prime).rotors(self.model)

    @cached_property
    def ok(self) -> Any:
        """Whether each turbine has an answer."""
        return _result(self._cause == Cause.SOLVED)

    @cached_property
    def status(self) -> Any:
        """The `umm.Status` of each turbine."""
        return self._outcome([status for status, _ in OUTCOMES.values()], "status")

    @cached_property
    def reason(self) -> Any:
        """A sentence that explains each turbine's status."""
        label = umm.MODELS[self.model].label
        return self._outcome([text.format(label=label) for _, text in OUTCOMES.values()], "reason")

    def _outcome(self, choices: list[Any], name: str) -> Any:
        chosen = np.array(choices, dtype=object)[self._cause]
        if (own := self._cause == Cause.ROTOR).any():
            chosen[own] = getattr(self.rotor, name)[own]
        return _result(chosen)

    @cached_property
    def total_cp(self) -> Floats:
        """The sum of `cp` over the farm."""
        # Sorted, so that the order of the rows does not even change the rounding.
        return _result(np.sort(self.cp).sum(-1))

    @cached_property
    def baseline(self) -> "FarmSolution":
        """The farm without control: every turbine faces the wind, at its own maximum of power.

        From `max_power`, that is its maximum within the bounds.
        """
        farm = self._uncontrolled
        if farm is None:
            farm = at_own_maximum(self._farm._replace(yaw_deg=np.zeros(())), self.model)
        return evaluate(farm, self.model, farm)

    @cached_property
    def gain(self) -> Floats:
        """The total power over the `baseline`'s, less 1."""
        return _gain(self.total_cp, self.baseline.total_cp)

    @cached_property
    def cosine_gain(self) -> Floats:
        """The gain that the cos³ rule promises for these set points.

        The wakes stay the model's. Each turbine's C_P is that without yaw, times cos³γ.
        """
        ours, base = (
            ((cosine_cp(s._farm, s.model) if s.yaw_deg.any() else s._rotor.cp) * s.inflow**3).sum(
                -1
            )
            for s in (self, self.baseline)
        )
        return _gain(ours, base)

    def direction_gain(self, *, offset_deg: ArrayLike = 0.0, error_deg: ArrayLike = 0.0) -> Floats:
        """The gain that these set points keep when the wind is not where it was thought to be.

        Each turbine holds its C_T′, and its yaw to the true wind. The baseline meets the same wind.
        The arguments broadcast, and their axes follow the farms' in the result.

        Args:
            offset_deg: Added to the wind direction.
            error_deg: The standard deviation of a normal error about that direction, 0 to 45.
                The gain is then that of the mean power.
        """
        offsets, errors = as_floats("offset_deg", offset_deg), as_floats("error_deg", error_deg)
        shared_shape(offset_deg=offsets, error_deg=errors)
        if not ((errors >= 0) & (errors <= _LARGEST_ERROR)).all():
            raise ValueError(f"error_deg must be from 0 to {_LARGEST_ERROR:g}.")
        if not np.isfinite(offsets).all():
            raise ValueError("offset_deg must be finite.")
        turns, weights = _normal_nodes(offsets[..., None], errors[..., None])
        distinct, index = np.unique(turns, return_inverse=True)
        # These set points and the baseline's go on a new first axis, and share the geometry.
        both = {
            name: np.stack(np.broadcast_arrays(getattr(self, name), getattr(self.baseline, name)))
            for name in ("ct_prime", "yaw_deg")
        }
        farm = Farm(*(np.atleast_1d(v)[..., None, :] for v in self._farm._replace(**both)))
        farm = farm._replace(wind_direction_deg=farm.wind_direction_deg + distinct[:, None])
        totals = evaluate(farm, self.model).total_cp[..., index.reshape(turns.shape)]
        return _gain(*(totals * weights).sum(-1))

    def speed(
        self, *, x: ArrayLike, y: ArrayLike, z: ArrayLike = 0.0, near_wake: bool = False
    ) -> Floats:
        """The speed along the wind at any points, in u∞. Their axes follow the farms'.

        Args:
            x, y, z: In diameters, on the layout's axes, with z up from the hubs. They broadcast.
            near_wake: Within 3 diameters of a rotor the far wake does not hold, and can be
                negative. True draws that stretch from `umm.flow_field`, as a picture needs.

        Behind a turbine that has no answer the speed is NaN.
        """
        points = {"x": as_floats("x", x), "y": as_floats("y", y), "z": as_floats("z", z)}
        speeds = np.empty(self.cp.shape[:-1] + shared_shape(**points))
        whole = np.broadcast_arrays(*self._farm)
        for index in np.ndindex(self.cp.shape[:-1]):
            farm = Farm(*(values[index] for values in whole))
            outlet = Outlet(*(values[index] for values in outlet_of(self.rotor)))
            wakes = Wakes(farm, self.model, self.inflow[index], outlet)
            speeds[index] = speed_at(wakes, near_wake, **points)
        return _result(speeds)

    def to_frame(self) -> "pd.DataFrame":
        """A table with a row for each turbine, in C order. `turbine` counts from 1."""
        import pandas as pd

        shape = self.cp.shape
        columns: dict[str, Any] = {"turbine": np.arange(1, shape[-1] + 1), "model": self.model}
        columns |= self._farm._asdict() | {"ct": self.rotor.ct, "an": self.rotor.an}
        columns |= {"inflow": self.inflow, "cp": self.cp}
        columns |= {"status": self.status.astype(str), "reason": self.reason}
        return pd.DataFrame({k: np.broadcast_to(v, shape).ravel() for k, v in columns.items()})


def _normal_nodes(mean: Floats, deviation: Floats) -> tuple[Floats, Floats]:
    """Directions and their weights, on one lattice so that neighbouring means share solves."""
    spread = deviation > 1e-9
    deviation = np.where(spread, deviation, 1.0)
    step = np.minimum(_DIRECTION_STEP, deviation / 2)
    reach = np.ceil(_TAILS * deviation / step) * spread
    count = np.arange(-reach.max(initial=0), reach.max(initial=0) + 1)
    nodes = np.where(spread, step * (np.round(mean / step) + np.clip(count, -reach, reach)), mean)
    return nodes, np.exp(-0.5 * ((nodes - mean) / deviation) ** 2) * (abs(count) <= reach)


def _gain(power: Floats, baseline: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return _result(np.divide(power, baseline) - 1)


def cosine_cp(farm: Farm, model: str) -> Floats:
    """C_P by the usual rule: that without yaw, times cos³γ."""
    with np.errstate(invalid="ignore"):
        cos = np.cos(np.radians(farm.yaw_deg))
    return farm._replace(yaw_deg=0.0).rotors(model).cp * cos**3


def at_own_maximum(farm: Farm, model: str) -> Farm:
    """The farm with each C_T′ at its rotor's maximum of power, for its yaw and tilt."""
    point = farm.yaw_deg, farm.tilt_deg, farm.beta
    if any(map(np.ndim, point)):
        return farm._replace(ct_prime=_own_maximum(*point, model))
    return farm._replace(ct_prime=_usual_maximum(*map(float, point), model))


def _own_maximum(yaw_deg: Floats, tilt_deg: Floats, beta: Floats, model: str) -> Floats:
    best = umm.max_power(yaw_deg=yaw_deg, tilt_deg=tilt_deg, beta=beta, model=model)
    # Where the angles or β are at fault, any thrust lets the rotor say so.
    at_fault = ~np.asarray(best.ok) & (best.status != umm.Status.no_maximum)
    return np.where(at_fault, 0.0, best.ct_prime)


_usual_maximum = lru_cache(maxsize=32)(_own_maximum)


def evaluate(farm: Farm, model: str, uncontrolled: Farm | None = None) -> FarmSolution:
    rotor = farm.rotors(model)
    inflow, cause = inflows(farm, rotor)
    given = {name: np.broadcast_to(v, inflow.shape) for name, v in farm._asdict().items()}
    given["wind_direction_deg"] = _result(given["wind_direction_deg"][..., 0])
    return FarmSolution(
        inflow=_result(inflow),
        cp=_result(rotor.cp * inflow**3),
        **given,
        model=model,
        _farm=farm,
        _rotor=rotor,
        _cause=cause,
        _uncontrolled=uncontrolled,
    )
