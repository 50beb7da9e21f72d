"""The state as the query of a link. Values at their defaults are left out."""

from collections.abc import Iterable
from urllib.parse import quote, urlencode

from dashboards._state import settings as _settings
from dashboards._state.cache import derived
from dashboards._state.store import DEFAULTS, INPUTS, Point, Refusal, Scenario, State
from dashboards._text import exact, quoted
from dashboards._views.data import loaded as _loaded
from dashboards._views.learn import lessons as _lessons

#: What is too large for a link. A link names these under ``omits``, so that its reader is told.
_OMITTED = {"turbine": "a loaded turbine", "data": "loaded data", "notes": "notes"}


def omitted(state: State) -> list[str]:
    own_turbine = state.turbine is not None and not state.turbine.reference
    own_data = state.data is not None and not state.data.is_les
    held = {"turbine": own_turbine, "data": own_data, "notes": bool(state.notes)}
    return [name for name in _OMITTED if held[name]]


def describe(names: Iterable[str]) -> str:
    return " or ".join(_OMITTED[name] for name in names)


@derived
def query(state: State) -> str:
    defaults = DEFAULTS | Point().arguments() | {"theme": "auto"}
    values = state.point.arguments() | {key: getattr(state, key) for key in _settings.OPTIONS}
    # These would be read as something else if they were left out.
    if state.lesson:
        defaults.pop("ct_prime")
    if any(values[key] != defaults[key] for key in _settings.PHYSICAL):
        defaults.pop("units")
    del values["notes"]
    pairs = [(k, _text(v)) for k, v in values.items() if k not in defaults or v != defaults[k]]
    pairs += [("scenario", _scenario_text(scenario)) for scenario in state.scenarios]
    if state.turbine is not None and state.turbine.reference:
        pairs.append(("turbine", state.turbine.reference))
    if state.data is not None and state.data.is_les:
        pairs.append(("data", "les"))
    if names := omitted(state):
        pairs.append(("omits", ",".join(names)))
    if state.room:
        pairs.append(("room", state.room))
    return urlencode(pairs, safe=":,", quote_via=quote)


def restore(state: State, given: list[tuple[str, str]]) -> str:
    """Apply the good keys of a link, give notice of the others, and return its room's name."""
    room = ""
    settings = []
    for key, value in given:
        try:
            if key == "scenario":
                _settings.add_scenario(state, *_read_scenario(value))
            elif key == "turbine":
                state.turbine = _loaded.reference_turbine(value)
            elif key == "data":
                if value != "les":
                    raise Refusal("The only data that a link can name is les.")
                state.data = _loaded.les(download=False)
            elif key == "omits":
                _tell_omitted(state, value, in_room=any(key == "room" for key, _ in given))
            elif key == "room":
                room = value
            else:
                settings.append((key, value))
        except Refusal as reason:
            state.notify(f"{key} = {quoted(value)} was not used. {reason}")
    problems = _settings.apply(state, settings)
    if state.lesson and not any(key in INPUTS for key, _ in settings):
        # A link written by hand, such as ?lesson=betz: the step sets what the link does not.
        _lessons.set_controls(state)
        _settings.apply(state, settings)
    for problem in problems:
        state.notify(problem)
    return room


def _tell_omitted(state: State, names: str, *, in_room: bool) -> None:
    if not set(names.split(",")) <= set(_OMITTED):
        raise Refusal(f"It must list some of {', '.join(_OMITTED)}.")
    if not in_room:
        state.notify(
            f"A link cannot carry {describe(names.split(','))}, so this page lacks what it was "
            "made with. Open the saved study to get everything."
        )


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ",".join(value)
    return exact(value) if isinstance(value, float) else str(value)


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
    return name, _settings.read_point(values)
