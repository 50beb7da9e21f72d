"""Finds one farm's set points of most power, with no random numbers and no slopes.

Power has a peak for most ways of sending the wakes left or right, and zero yaw is a stationary
point of any row in line. So the search has four stages:

1. Going downwind, try a coarse grid of set points at each turbine, and keep the best plan for each
   pattern of roles. A role is left, straight or right, at eased or at full thrust; or stopped.
2. In each plan, give every turbine in turn its best point of that grid, with the others held.
3. Do the same on a 3 × 3 grid about each turbine's set point, which shrinks when its centre wins.
   Plans that fall behind are dropped on the way.
4. Put each turbine of the best plan in each other role, let the rest answer, and go back to 2,
   until that brings nothing. This finds the changes that pay only if several turbines make them.
"""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import umm
from umm.farms._farm import Farm, outlet_of
from umm.farms._solution import cosine_cp
from umm.farms._wake import Floats, Outlet, Path

_YAWS = np.linspace(0, 1, 11)
#: Over the C_T′ of a turbine's own maximum. The upper bound is tried too.
_THRUSTS = np.array([0.0, 0.3, 0.55, 0.8, 1.0, 1.35])
_ROLES, _EASED = 7, 0.7
_STENCIL = np.array([0.0, 1.0, -1.0])
#: Plans kept, in a farm small enough. A sweep costs the cube of the turbines for each.
_PLANS, _PLANS_BY_TURBINES = 96, 200_000
#: A change must bring this much C_P, so that rounding never moves a turbine.
_WORTHWHILE = 1e-13
#: The search ends at this share of the coarse grid's step, or after so many sweeps.
_FINEST, _SWEEPS = 2e-4, 120
#: How often stage 4 may be repeated, and the sweeps by which progress is measured.
_RECASTS, _USUAL_SWEEPS = 6, 25
#: The coarse grid misses at most about this share of a plan's power.
_COARSENESS = 0.02


class Bounds(NamedTuple):
    """For each turbine. A control that is held has equal bounds."""

    yaw_low: Floats
    yaw_high: Floats
    ct_prime_low: Floats
    ct_prime_high: Floats
    ct_max: Floats


class Points(NamedTuple):
    """Set points and what they give. `cp` is −∞ for one that is not allowed."""

    yaw_deg: Floats
    ct_prime: Floats
    cp: Floats
    deficit: Floats
    v4: Floats
    w4: Floats

    def at(self, index: object) -> "Points":
        return Points(*(values[index] for values in self))

    @property
    def outlet(self) -> Outlet:
        return Outlet(self.deficit, self.v4, self.w4)


class Search:
    """A farm in the wind's frame, upstream first, whose set points are those to improve on.

    Arrays of plans have the turbine on their first axis, then the plan, then the trial.
    """

    def __init__(self, farm: Farm, bounds: Bounds, model: str, cosine_rule: bool) -> None:
        self.count = farm.x.size
        self.farm = Farm(*(values[:, None, None] for values in farm))
        self.bounds = Bounds(*(values[:, None, None] for values in bounds))
        self.model, self.cosine_rule = model, cosine_rule
        self.yaws = bool((bounds.yaw_low < bounds.yaw_high).any())
        self.thrusts = bool((bounds.ct_prime_low < bounds.ct_prime_high).any())
        self.grid = self._coarse_grid()
        self.roles = self._roles(self.grid)

        lateral = 1.1 * abs(self.grid.v4).max()
        #: For each turbine, those that its wake can reach, and the paths to them.
        self.reached: list[Floats] = []
        self.paths: list[Path] = []
        for x, y, spreading in zip(farm.x, farm.y, farm.spreading, strict=True):
            path = Path.to(farm.x - x, farm.y - y, spreading)
            self.reached.append(np.flatnonzero(path.within_reach(lateral)))
            self.paths.append(Path(*(values[self.reached[-1], None, None] for values in path)))
        #: For each turbine, all whose inflow depends on it.
        self.affected: list[list[int]] = [[] for _ in range(self.count)]
        for i in reversed(range(self.count)):
            near = self.reached[i].tolist()
            self.affected[i] = sorted(set(near).union(*(self.affected[j] for j in near)))

    def points(self, yaw_deg: Floats, ct_prime: Floats) -> Points:
        """The nearest set points within the bounds, solved."""
        bounds, model = self.bounds, self.model
        yaw_deg, ct_prime = np.broadcast_arrays(
            np.clip(yaw_deg, bounds.yaw_low, bounds.yaw_high),
            np.clip(ct_prime, bounds.ct_prime_low, bounds.ct_prime_high),
        )
        farm = self.farm._replace(yaw_deg=yaw_deg, ct_prime=ct_prime)
        rotor = farm.rotors(model)
        if (over := rotor.ct > bounds.ct_max).any():
            farm = farm._replace(ct_prime=np.where(over, capped(farm, bounds, model), ct_prime))
            rotor = farm.rotors(model)
        cp = cosine_cp(farm, model) if self.cosine_rule else rotor.cp
        allowed = rotor.ok & np.isfinite(cp) & (farm.ct_prime >= bounds.ct_prime_low)
        return Points(
            yaw_deg.copy(),
            farm.ct_prime.copy(),
            np.where(allowed, cp, -np.inf),
            *(np.where(allowed, values, 0.0) for values in outlet_of(rotor)),
        )

    def _trials(self, yaws: Floats, thrusts: Floats) -> Points:
        """Every pair of these, on the last axis. The first is the pair of the first of each."""
        yaws, thrusts = (
            yaws if self.yaws else yaws[..., :1],
            thrusts[..., : None if self.thrusts else 1],
        )
        return self.points(np.repeat(yaws, thrusts.shape[-1], -1), np.tile(thrusts, yaws.shape[-1]))

    def _coarse_grid(self) -> Points:
        farm, (low, high, _, most, _) = self.farm, self.bounds
        yaws = [farm.yaw_deg, high + (low - high) * _YAWS]
        thrusts = [
            farm.ct_prime,
            farm.ct_prime * _THRUSTS[_THRUSTS != 1],
            np.minimum(most, 2 * farm.ct_prime),
        ]
        return self._trials(np.concatenate(yaws, -1), np.concatenate(thrusts, -1))

    def _roles(self, points: Points) -> Floats:
        side = np.sign(points.yaw_deg.round(1)) + 1
        full = points.ct_prime > _EASED * self.farm.ct_prime
        return np.where(points.ct_prime > 0, 1 + 2 * side + full, 0).astype(int)

    def _shed(self, i: int, inflow: Floats, points: Points) -> Floats:
        """What turbine i takes from the inflow of each that it reaches."""
        return self.paths[i].disk_deficit(np.maximum(inflow, 0), points.outlet)

    @staticmethod
    def _power(cp: Floats, inflow: Floats) -> Floats:
        """Summed over the turbines. A plan that stops the wind is not allowed."""
        with np.errstate(invalid="ignore"):
            return np.where(inflow > 0, cp * inflow * inflow * inflow, -np.inf).sum(0)

    def _flow(self, plans: Points) -> tuple[Floats, list[Floats]]:
        """Each turbine's inflow, and what each sheds."""
        inflow, shed = np.ones(plans.cp.shape), []
        for i, reached in enumerate(self.reached):
            shed.append(self._shed(i, inflow[i], plans.at(i)))
            inflow[reached] -= shed[i]
        return inflow, shed

    def power(self, plans: Points) -> Floats:
        return self._power(plans.cp, self._flow(plans)[0])[:, 0]

    def _first_plans(self, most: int) -> Points:
        """Stage 1. A plan is judged as if the turbines still to be set had no wakes."""
        grid = self.grid
        chosen = np.zeros((self.count, 1), dtype=int)
        inflow, pattern = np.ones((self.count, 1, 1)), np.zeros(1, dtype=int)
        cp = grid.cp[..., :1].copy()
        for i, reached in enumerate(self.reached):
            if not reached.size:
                continue
            tried = np.repeat(inflow, grid.cp.shape[-1], -1)
            tried[reached] -= self._shed(i, inflow[i], grid.at(i))
            cp = np.broadcast_to(cp, tried.shape).copy()
            cp[i] = grid.cp[i]
            ranked = np.argsort(-self._power(cp, tried), axis=None, kind="stable")
            patterns = _ROLES * pattern[:, None] + self.roles[i]
            _, firsts = np.unique(patterns.ravel()[ranked], return_index=True)
            plan, trial = np.unravel_index(ranked[np.sort(firsts)[:most]], patterns.shape)
            chosen, pattern = chosen[:, plan], np.arange(plan.size)
            chosen[i] = trial
            inflow, cp = tried[:, plan, trial, None], cp[:, plan, trial, None]
        # The plan of changing nothing comes first, and so wins a tie.
        chosen = np.column_stack([np.zeros(self.count, dtype=int), chosen])
        return Points(
            *(np.take_along_axis(v, chosen[:, None], -1).swapaxes(1, 2).copy() for v in grid)
        )

    def _sweep(self, plans: Points, trials: Points, held: Floats = -1) -> Floats:
        """Give each turbine in turn the best of its trials, in place. Returns which ones moved.

        `held` names a turbine in each plan that stays as it is.
        """
        inflow, shed = self._flow(plans)
        moved = np.zeros(plans.cp.shape, dtype=bool)
        trials = Points(*(np.broadcast_to(v, (*moved.shape[:2], v.shape[-1])) for v in trials))
        for i, affected in enumerate(self.affected):
            tried = np.repeat(inflow, trials.cp.shape[-1], -1)
            sheds = {}
            for j in (i, *affected):
                if self.reached[j].size:
                    sheds[j] = self._shed(j, tried[j], (trials if j == i else plans).at(j))
                    tried[self.reached[j]] += shed[j] - sheds[j]
            power = self._power(plans.cp[affected], tried[affected])
            power = power + self._power(trials.cp[i, None], tried[i, None])
            before = self._power(plans.cp[[i, *affected]], inflow[[i, *affected]])[:, 0]
            plan = np.flatnonzero((power.max(-1) > before + _WORTHWHILE) & (held != i))
            trial = power[plan].argmax(-1)
            moved[i, plan] = True
            for old, new in zip(plans, trials, strict=True):
                old[i, plan, 0] = new[i, plan, trial]
            inflow[:, plan, 0] = tried[:, plan, trial]
            for j, new in sheds.items():
                shed[j][:, plan, 0] = new[:, plan, trial]
        return moved

    def _leaders(self, plans: Points, most: int, margin: float) -> Floats:
        """The best plans within a share of the very best, without repeats, in their own order."""
        power = self.power(plans).round(11)
        _, distinct = np.unique(-power, return_index=True)
        close = power[distinct] >= power.max() - margin * abs(power.max())
        return np.sort(distinct[close][:most])

    def _recast(self, best: Points, most: int) -> Points:
        """Stage 4: the best few plans that have one turbine in another role."""
        turbine, trial = np.nonzero((self.roles != self._roles(best))[:, 0])
        steers = np.array([reached.size > 0 for reached in self.reached])
        turbine, trial = turbine[steers[turbine]], trial[steers[turbine]]
        plans = Points(*(np.repeat(values, turbine.size, 1) for values in best))
        for old, new in zip(plans, self.grid, strict=True):
            old[turbine, np.arange(turbine.size), 0] = new[turbine, 0, trial]
        ranked = np.argsort(-self.power(plans), kind="stable")
        kinds = _ROLES * turbine + self.roles[turbine, 0, trial]
        keep = ranked[np.sort(np.unique(kinds[ranked], return_index=True)[1])[:most]]
        plans = plans.at(np.s_[:, keep])
        self._sweep(plans, self.grid, turbine[keep])
        return plans

    def _climb(self, plans: Points, most: int, to_beat: float, tick: Callable[[], None]) -> Points:
        """Stages 2 and 3: the best plan that these lead to. It gives up on any below `to_beat`."""
        for share in (1, 2, 3):
            plans = plans.at(np.s_[:, self._leaders(plans, max(most // share, 2), np.inf)])
            tick()
            if not self._sweep(plans, self.grid).any():
                break
        yaw_step = (self.bounds.yaw_high - self.bounds.yaw_low) * _YAWS[1]
        thrust_step = 0.25 * np.maximum(self.farm.ct_prime, 0.1)
        scale = np.full(plans.cp.shape, 0.5)
        for _ in range(_SWEEPS):
            margin = _COARSENESS * scale.max()
            if scale.max() < _FINEST or self.power(plans).max() * (1 + margin) < to_beat:
                break
            tick()
            keep = self._leaders(plans, most, margin)
            plans, scale = plans.at(np.s_[:, keep]), scale[:, keep]
            trials = self._trials(
                plans.yaw_deg + scale * yaw_step * _STENCIL,
                plans.ct_prime + scale * thrust_step * _STENCIL,
            )
            scale = np.where(self._sweep(plans, trials), np.minimum(1.3 * scale, 0.5), 0.4 * scale)
        return plans.at(np.s_[:, self._leaders(plans, 1, 0)])

    def best(self, progress: Callable[[float], object]) -> Points:
        """The best plan, with the turbine as its only axis."""
        sweeps = itertools.count(1)

        def tick() -> None:
            progress(1 - math.exp(-next(sweeps) / _USUAL_SWEEPS))

        most = int(np.clip(_PLANS_BY_TURBINES // self.count**3, 2, _PLANS))
        best = self._climb(self._first_plans(max(most, 64)), most, -np.inf, tick)
        for _ in range(min(most // 2, _RECASTS)):
            if not (plans := self._recast(best, most)).cp.size:
                break
            to_beat = self.power(best)[0] * (1 + 1e-7)
            rival = self._climb(plans, most, to_beat, tick)
            if self.power(rival)[0] < to_beat:
                break
            best = rival
        return best.at(np.s_[:, 0, 0])


def capped(farm: Farm, bounds: Bounds, model: str) -> Floats:
    """The C_T′ that gives the cap on C_T, a rounding below it. NaN where none does."""
    return umm.solve(
        ct=bounds.ct_max * (1 - 1e-11),
        yaw_deg=farm.yaw_deg,
        tilt_deg=farm.tilt_deg,
        beta=farm.beta,
        model=model,
    ).ct_prime
