"""Pin, restore, rename and delete scenarios."""

from dataclasses import replace
from itertools import count

from dashboards._state import settings as _settings
from dashboards._state.actions import action
from dashboards._state.store import Refusal, State
from dashboards._text import quoted


def _index(state: State, name: str) -> int:
    for index, scenario in enumerate(state.scenarios):
        if scenario.name == name:
            return index
    raise Refusal(f"No scenario is named {quoted(name)}.")


def _unused(state: State, stem: str, start: int) -> str:
    taken = {scenario.name for scenario in state.scenarios}
    return next(name for n in count(start) if (name := f"{stem} {n}") not in taken)


@action
def pin(state: State, name: str = "") -> None:
    name = name.strip() or _unused(state, "Scenario", len(state.scenarios) + 1)
    _settings.add_scenario(state, name, state.point)


@action
def restore(state: State, name: str) -> None:
    state.move_to(state.scenarios[_index(state, name)].point)


@action
def rename(state: State, name: str, value: str) -> None:
    at = _index(state, name)
    before, after = state.scenarios[:at], state.scenarios[at + 1 :]
    renamed = replace(state.scenarios[at], name=_settings.scenario_name(value, before + after))
    state.scenarios = (*before, renamed, *after)
    if state.baseline == name:
        state.baseline = renamed.name


@action
def delete(state: State, name: str) -> None:
    at = _index(state, name)
    point, was_baseline = state.scenarios[at].point, state.baseline == name

    def bring_back(state: State) -> None:
        taken = any(scenario.name == name for scenario in state.scenarios)
        free = _unused(state, name[: _settings.MAX_NAME - 2], 2) if taken else name
        _settings.add_scenario(state, free, point, at)
        if taken:
            state.notify(
                f"{quoted(name)} is taken, so it is back as {quoted(free)}.", problem=False
            )
        if was_baseline:
            state.baseline = free

    state.scenarios = state.scenarios[:at] + state.scenarios[at + 1 :]
    if was_baseline:
        state.baseline = ""
    state.allow_undo(f"deleting {quoted(name)}", bring_back)
    state.notify(f"{quoted(name)} is deleted.", problem=False, undo=True)
