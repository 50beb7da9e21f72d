"""Lessons: TOML files of steps, whose numbers the solver fills in when they are read."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import umm
from dashboards._assets import ASSETS
from dashboards._plots import PLOTS
from dashboards._state import settings as _settings
from dashboards._state.store import POINT, Refusal, State
from dashboards._views.learn import formulas as _formulas

#: What a step decides. Whatever it leaves out goes back to its default.
CONTROLS = (*POINT, "model", "x_axis", "mapped", "ct_max")
#: A lesson cannot count on loaded data.
_PLOTS = [name for name in PLOTS if name not in ("parity", "map_data")]


@dataclass(frozen=True, eq=False)
class Step:
    text: str
    question: str
    choices: tuple[str, ...]
    correct: int
    answer: str
    plots: tuple[str, ...]
    start: Mapping[str, Any]
    reveal: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Lesson:
    title: str
    summary: str
    steps: tuple[Step, ...]


class Catalogue:
    """Lessons by name: a file's stem, without the number that orders it."""

    def __init__(self, *folders: Path) -> None:
        self._lessons: dict[str, Lesson] = {}
        for folder in folders:
            if not (paths := sorted(folder.glob("*.toml"))):
                raise Refusal(f"{folder} is not a folder with lessons (.toml files) in it.")
            for path in paths:
                number, _, rest = path.stem.partition("-")
                name = rest if number.isdigit() and rest else path.stem
                if name in self._lessons:
                    raise Refusal(f"{path}: there is a lesson named “{name}” already.")
                self._lessons[name] = _read(path)

    def __getitem__(self, name: str) -> Lesson:
        return self._lessons[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._lessons)


@cache
def catalogue(extra: Path | None = None) -> Catalogue:
    """Our own lessons, then those of a lecturer's folder."""
    return Catalogue(ASSETS / "lessons", *([extra] if extra else []))


def current_step(state: State) -> Step:
    step: Step = state.lessons[state.lesson].steps[state.step - 1]
    return step


def set_controls(state: State) -> None:
    step = current_step(state)
    state.param.update(**(step.reveal if state.guess else step.start))


def _fields(table: Any, required: dict[str, type], optional: dict[str, type]) -> None:
    if not isinstance(table, dict):
        raise Refusal("it must be a table")
    kinds = required | optional
    for key, value in table.items():
        if key not in kinds:
            raise Refusal(f"“{key}” is not one of {', '.join(kinds)}")
        if not isinstance(value, kinds[key]):
            raise Refusal(f"“{key}” must be a {kinds[key].__name__}")
    if missing := [key for key in required if table.get(key) in (None, "", [])]:
        raise Refusal(f"“{missing[0]}” is missing")


def _read(path: Path) -> Lesson:
    where = ""
    try:
        table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        _fields(table, {"title": str, "steps": list}, {"summary": str, "points": dict})
        points: dict[str, umm.Solution] = {}
        for name, given in table.get("points", {}).items():
            where = f", point “{name}”"
            points[name] = _point(given, points)
        steps = []
        for number, given in enumerate(table["steps"], 1):
            where = f", step {number}"
            steps.append(_step(given, points))
        where = ""
        title, summary = (_formulas.fill(table.get(k, ""), points) for k in ("title", "summary"))
    except UnicodeDecodeError:
        raise Refusal(f"{path}: save it as UTF-8.") from None
    except (OSError, TypeError, ValueError) as error:
        raise Refusal(f"{path}{where}: {str(error).rstrip('.')}.") from None
    return Lesson(title, summary, tuple(steps))


def _point(given: Any, points: _formulas.Points) -> umm.Solution:
    if not isinstance(given, dict):
        raise Refusal("it must be a table, like { ct_prime = 2 }")
    arguments: dict[str, Any] = {k: _formulas.setting(v, points) for k, v in given.items()}
    best = arguments.pop("max_power", False)
    solution = umm.max_power(**arguments) if best else umm.solve(**arguments)
    if not solution.ok:
        raise Refusal(solution.reason)
    return solution


def _step(table: Any, points: _formulas.Points) -> Step:
    _fields(
        table,
        {"question": str, "choices": list, "correct": int, "answer": str, "plots": list},
        {"text": str, "start": dict, "reveal": dict},
    )
    if not 1 <= table["correct"] <= len(table["choices"]):
        raise Refusal("“correct” must be the number of a choice, counted from 1")
    plots = tuple(table["plots"])
    if not set(plots) <= set(_PLOTS) or len(set(plots)) < len(plots):
        raise Refusal(f"“plots” must name some of {', '.join(_PLOTS)}, once each")
    state = State()
    stages = []
    for stage in ("start", "reveal"):
        given = {k: _formulas.setting(v, points) for k, v in table.get(stage, {}).items()}
        if other := [key for key in given if key in _settings.OPTIONS and key not in CONTROLS]:
            raise Refusal(f"a step cannot set “{other[0]}”")
        if problems := _settings.apply(state, given.items()):
            raise Refusal(problems[0])
        stages.append({name: getattr(state, name) for name in CONTROLS})
    text, question, answer = (
        _formulas.fill(table.get(key, ""), points) for key in ("text", "question", "answer")
    )
    choices = tuple(_formulas.fill(str(choice), points) for choice in table["choices"])
    return Step(text, question, choices, table["correct"], answer, plots, *stages)
