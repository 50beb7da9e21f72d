"""Studies: the state as JSON, with a format version. A report carries one too."""

import json
import re
from typing import Any

import umm
from dashboards._state import settings as _settings
from dashboards._state.attachments import ATTACHMENTS
from dashboards._state.settings import SETTINGS
from dashboards._state.store import Refusal, State
from dashboards._text import quoted

FORMAT = "umm-study"
#: Version 2 only adds settings and attachments, so version 1 opens with those at their defaults.
VERSION = 2
_PARTS = ("format", "version", "written_by", "settings", "scenarios")
_IN_REPORT = re.compile(r'<script type="application/json" id="umm-study">([^<]*)</script>')


def _saved(state: State, key: str) -> Any:
    text, value = SETTINGS[key].text, getattr(state, key)
    return text(value) if text else value


def to_dict(state: State) -> dict[str, Any]:
    options = {key: _saved(state, key) for key, setting in SETTINGS.items() if setting.in_study}
    attached = {key: getattr(state, key) for key in ATTACHMENTS}
    return {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"umm-dashboard {umm.__version__}",
        "settings": state.point.arguments() | options,
        "scenarios": [{"name": s.name, **s.point.arguments()} for s in state.scenarios],
        **{key: None if held is None else held.to_dict() for key, held in attached.items()},
    }


def write(state: State) -> str:
    """One line for each part, so that the file is readable and long tables stay small."""
    parts = (
        f'"{key}": {json.dumps(value, ensure_ascii=False, allow_nan=False)}'
        for key, value in to_dict(state).items()
    )
    return "{\n  " + ",\n  ".join(parts) + "\n}\n"


def read(content: bytes, name: str) -> dict[str, Any]:
    """The shared values of the study in a file. It is read whole or refused."""
    try:
        return _values(_parse(content))
    except Refusal as reason:
        raise Refusal(f"{quoted(name)} was not opened, and nothing changed. {reason}") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise Refusal(f"It gives {quoted(key)} twice.")
        found[key] = value
    return found


def _parse(content: bytes) -> dict[str, Any]:
    try:
        text = content.decode(json.detect_encoding(content))
        if text.lstrip().startswith("<"):
            if not (embedded := _IN_REPORT.search(text)):
                raise Refusal("It is not a study, nor a report that carries one.")
            text = embedded[1]
        study = json.loads(text, object_pairs_hook=_unique)
    except Refusal:
        raise
    except json.JSONDecodeError as error:
        raise Refusal(f"It is damaged or is not JSON: {error}.") from None
    except (ValueError, RecursionError):
        raise Refusal("It is damaged or is not JSON.") from None
    if not isinstance(study, dict) or study.get("format") != FORMAT:
        raise Refusal(f"It is not a study: its “format” is not “{FORMAT}”.")
    version = study.get("version")
    if type(version) is not int or version < 1:
        raise Refusal("It is damaged: it has no valid format version.")
    if version > VERSION:
        raise Refusal(
            f"It has format version {version}, newer than the {VERSION} that this release reads. "
            "Upgrade umm-dashboard."
        )
    return study


def _part(holder: dict[str, Any], key: str, kind: type) -> Any:
    if not isinstance(holder.get(key), kind):
        raise Refusal(f"It is damaged: “{key}” is missing or has the wrong form.")
    return holder[key]


def _values(study: dict[str, Any]) -> dict[str, Any]:
    settings = _part(study, "settings", dict)
    unknown = [key for key in study if key not in (*_PARTS, *ATTACHMENTS)]
    unknown += [key for key in settings if key in SETTINGS and not SETTINGS[key].in_study]
    if unknown:
        raise Refusal(f"It is damaged: {quoted(unknown[0])} is not part of a study.")
    state = State()
    for entry in _part(study, "scenarios", list):
        if not isinstance(entry, dict):
            raise Refusal("It is damaged: a scenario has the wrong form.")
        name = _part(entry, "name", str)
        del entry["name"]
        _settings.add_scenario(state, name, _settings.read_point(entry))
    for key, attachment in ATTACHMENTS.items():
        if study.get(key) is not None:
            setattr(state, key, attachment.from_dict(_part(study, key, dict)))
    if problems := _settings.apply(state, settings.items()):
        raise Refusal(problems[0])
    return state.shared()
