"""The state as the query of a link. Values at their defaults are left out."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, urlencode

from dashboards._state import settings
from dashboards._state.attachments import ATTACHMENTS
from dashboards._state.cache import cached
from dashboards._state.settings import SETTINGS
from dashboards._state.store import INPUTS, Point, Refusal, Scenario, State, default
from dashboards._text import exact, quoted


def _omissible() -> dict[str, str]:
    """What is too large for a link. A link names these under ``omits``, to tell its reader."""
    return {key: attachment.what for key, attachment in ATTACHMENTS.items()} | {"notes": "notes"}


def _named(state: State) -> dict[str, str]:
    """The name by which a link can ask for each attachment that is loaded; empty if it cannot."""
    loaded = {key: getattr(state, key) for key in ATTACHMENTS}
    return {key: ATTACHMENTS[key].name(held) for key, held in loaded.items() if held is not None}


def omitted(state: State) -> list[str]:
    own = [key for key, name in _named(state).items() if not name]
    return [*own, "notes"] if state.notes else own


def describe(names: Iterable[str]) -> str:
    return " or ".join(_omissible()[name] for name in names)


@cached
def query(state: State) -> str:
    defaults = Point().arguments() | {key: default(key) for key in SETTINGS}
    values = state.point.arguments() | {key: getattr(state, key) for key in SETTINGS}
    # These would be read as something else if they were left out.
    if state.lesson:
        defaults.pop("ct_prime")
    if any(values[key] != defaults[key] for key in settings.PHYSICAL):
        defaults.pop("units")
    del values["notes"]
    pairs = [(k, _text(k, v)) for k, v in values.items() if k not in defaults or v != defaults[k]]
    pairs += [("scenario", _scenario_text(scenario)) for scenario in state.scenarios]
    pairs += [(key, name) for key, name in _named(state).items() if name]
    if names := omitted(state):
        pairs.append(("omits", ",".join(names)))
    if state.room:
        pairs.append(("room", state.room))
    return urlencode(pairs, safe=":,", quote_via=quote)


def restore(state: State, given: list[tuple[str, Any]]) -> str:
    """Apply the good keys of a link, give notice of the others, and return its room's name."""
    room = ""
    chosen = []
    for key, value in given:
        try:
            if key == "scenario":
                settings.add_scenario(state, *_read_scenario(str(value)))
            elif key in ATTACHMENTS:
                setattr(state, key, ATTACHMENTS[key].find(str(value)))
            elif key == "omits":
                _tell_omitted(state, str(value), in_room=any(key == "room" for key, _ in given))
            elif key == "room":
                room = str(value)
            else:
                chosen.append((key, value))
        except Refusal as reason:
            state.notify(f"{key} = {quoted(value)} was not used. {reason}")
    problems = settings.apply(state, chosen)
    if state.lesson and not any(key in INPUTS for key, _ in chosen):
        # A link written by hand, such as ?lesson=betz: the step sets what the link does not.
        state.lessons.set_controls(state)
        settings.apply(state, chosen)
    for problem in problems:
        state.notify(problem)
    return room


def _tell_omitted(state: State, names: str, *, in_room: bool) -> None:
    if not set(names.split(",")) <= set(_omissible()):
        raise Refusal(f"It must list some of {', '.join(_omissible())}.")
    if not in_room:
        state.notify(
            f"A link cannot carry {describe(names.split(','))}, so this page lacks what it was "
            "made with. Open the saved study to get everything."
        )


def _text(key: str, value: object) -> str:
    write = SETTINGS[key].text if key in SETTINGS else None
    return (write or settings.as_text)(value)


def _scenario_text(scenario: Scenario) -> str:
    """``key:value`` pairs. The name comes last, so it may hold commas and colons."""
    defaults = Point().arguments()
    values = scenario.point.arguments().items()
    pairs = [f"{k}:{exact(v)}" for k, v in values if k in INPUTS or v != defaults[k]]
    return ",".join([*pairs, f"name:{scenario.name}"])


def _read_scenario(text: str) -> tuple[str, Point]:
    numbers, found, name = text.partition("name:")
    pairs = [pair.partition(":") for pair in numbers.split(",") if pair]
    values = {key: value for key, _, value in pairs}
    if not found or len(values) < len(pairs):
        raise Refusal("Write it like ct_prime:2,yaw_deg:30,name:Steered, with each key once.")
    return name, settings.read_point(values)
