"""Optimised set points. A page finds them in the background; without one they are found at once."""

import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from dashboards._state.actions import Job
from dashboards._state.store import State
from dashboards._views.farm.layout import Site, Turbine, Turbines, site
from dashboards._views.farm.results import MOST_THRUST, OFFSETS, own_thrust
from umm import farms

#: The plans that a visitor keeps: a few curves' worth.
_KEPT = 100
#: A search starts once the farm has been still this long, so that it does not slow a drag.
_STILL_SECONDS = 0.3


class Question(NamedTuple):
    site: Site
    vary: Any
    yaw_limit_deg: float
    error_deg: float
    cosine_rule: bool = False


class Plan(NamedTuple):
    turbines: Turbines
    gain: float
    cosine_gain: float
    #: With the question's error in the direction.
    gain_with_error: float


def ask(state: State, vary: str, **changes: Any) -> Question:
    question = Question(site(state), vary, state.yaw_limit_deg, state.direction_error_deg)
    return question._replace(**changes)


def search(question: Question, progress: Callable[[float], object] | None = None) -> Plan:
    place, limit = question.site, question.yaw_limit_deg
    best = farms.max_power(
        **place._asdict(),
        vary=question.vary,
        yaw_bounds_deg=(-limit, limit),
        # The bounds must admit the farm without control, which a steep tilt loads heavily.
        ct_prime_bounds=(0, max(MOST_THRUST, own_thrust(place.tilt_deg, place.beta))),
        cosine_rule=question.cosine_rule,
        progress=progress,
    )
    # Rounded for the sliders and the link. At a peak that costs under a millionth of the power.
    thrusts = zip(best.ct_prime.tolist(), best.baseline.ct_prime, strict=True)
    turbines = map(
        Turbine,
        place.x,
        place.y,
        (best.yaw_deg.round(2) + 0.0).tolist(),
        [None if abs(chosen - own) < 1e-3 else round(chosen, 3) for chosen, own in thrusts],
    )
    kept = best.direction_gain(error_deg=question.error_deg)
    return Plan(tuple(turbines), best.gain, best.cosine_gain, kept)


class Plans:
    """Answers by question, the latest last. It never changes, so results can be cached by it."""

    def __init__(self, found: dict[Question, Plan] | None = None) -> None:
        self.found = found or {}

    def adding(self, question: Question, plan: Plan) -> "Plans":
        return Plans(dict([*self.found.items(), (question, plan)][-_KEPT:]))


def keep(state: State, question: Question, plan: Plan) -> None:
    state.farm_plans = state.farm_plans.adding(question, plan)


def _answer(state: State, question: Question) -> Plan | None:
    known: Plan | None = state.farm_plans.found.get(question)
    return known or (None if state.live else search(question))


def rivals(state: State) -> list[Question]:
    """The unified model's question and the cos³ rule's. Without yaw the two would agree."""
    vary = "both" if state.vary == "both" else "yaw"
    return [ask(state, vary, cosine_rule=rule) for rule in (False, True)]


def comparison(state: State) -> list[Plan | None]:
    return [_answer(state, question) for question in rivals(state)]


def _winds(state: State) -> dict[float, Question]:
    """By the turn of the wind. They are whole degrees, so that turning the wind reuses them."""
    if not state.each_direction:
        return {}
    place = site(state)
    wind = place.wind_direction_deg
    directions = range(math.floor(wind + OFFSETS[0]), math.ceil(wind + OFFSETS[-1]) + 1)
    return {
        each - wind: ask(state, state.vary, site=place._replace(wind_direction_deg=each % 360.0))
        for each in directions
    }


def each_direction(state: State) -> Any:
    """Three rows: turns of the wind, the best gain at each, and what the error leaves of it."""
    rows = []
    for offset, question in _winds(state).items():
        plan = _answer(state, question)
        rows.append((offset, plan.gain, plan.gain_with_error) if plan else (offset, np.nan, np.nan))
    return np.reshape(rows, (-1, 3)).T


def share_of_directions(state: State) -> float:
    """How much of `each_direction` is done."""
    questions = _winds(state).values() if state.live else ()
    return float(np.mean([q in state.farm_plans.found for q in questions])) if questions else 1.0


class _OutdatedError(Exception):
    """The farm has moved on, and a search for the earlier one would only slow its drawing."""


def refine(state: State) -> Job | None:
    """The next search that the page is waiting for. A room's followers get the presenter's."""
    winds = _winds(state)
    wanted = [*rivals(state), *(winds[offset] for offset in sorted(winds, key=abs))]
    question = next((each for each in wanted if each not in state.farm_plans.found), None)
    if question is None or state.role == "follower":
        return None
    if (place := site(state)) != state.farm_still:
        return Job(
            "Waiting",
            lambda: time.sleep(_STILL_SECONDS),
            lambda _: state.take({"farm_still": place}),
        )

    def still_wanted(share: float) -> None:
        # From the job's thread, but it only reads values that never change in place.
        if site(state) != place:
            raise _OutdatedError

    def work() -> Plan | None:
        try:
            return search(question, still_wanted)
        except _OutdatedError:
            return None

    return Job("Optimising", work, lambda plan: keep(state, question, plan) if plan else None)
