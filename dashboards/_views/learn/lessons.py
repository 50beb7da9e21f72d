"""Lessons: TOML files of steps, whose numbers the solver fills in when they are read."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import umm
from dashboards._assets import ASSETS
from dashboards._state import settings as _settings
from dashboards._state import values
from dashboards._state.store import POINT, Refusal, State
from dashboards._views.learn import formulas as _formulas
from dashboards._views.view import PLOTS, VIEWS, owner


def controls() -> tuple[str, ...]:
    """What a step may decide."""
    return (*POINT, *(key for key, setting in _settings.SETTINGS.items() if setting.in_lesson))


@dataclass(frozen=True, eq=False)
class Step:
    text: str
    question: str
    choices: tuple[str, ...]
    correct: int
    answer: str
    plots: tuple[str, ...]
    reveal_plots: tuple[str, ...]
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

    def set_controls(self, state: State) -> None:
        step = current_step(state)
        state.take(step.reveal if state.guess else step.start)


@cache
def catalogue(extra: Path | None = None) -> Catalogue:
    """Our own lessons, then those of a lecturer's folder."""
    return Catalogue(ASSETS / "lessons", *([extra] if extra else []))


def current_step(state: State) -> Step:
    step: Step = state.lessons[state.lesson].steps[state.step - 1]
    return step


def check_lesson(changes: Mapping[str, Any], state: State) -> None:
    if changes["lesson"]:
        values.choice(list(state.lessons))(changes["lesson"])


def check_place(changes: Mapping[str, Any], state: State) -> None:
    """Refuse a step or a choice that does not exist."""
    name = changes.get("lesson", state.lesson)
    steps = state.lessons[name].steps if name else ()
    step = changes.get("step", state.step if name == state.lesson else 1)
    if step > max(len(steps), 1):
        raise Refusal("the lesson has no such step" if name else "no lesson is open")
    if changes.get("guess", 0) > (len(steps[step - 1].choices) if steps else 0):
        raise Refusal("the step has no such choice")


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
        points: dict[str, _formulas.Point] = {}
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


def _point(given: Any, points: _formulas.Points) -> _formulas.Point:
    if not isinstance(given, dict):
        raise Refusal("it must be a table, like { ct_prime = 2 }")
    arguments: dict[str, Any] = {k: _formulas.setting(v, points) for k, v in given.items()}
    if "view" in arguments:
        solvers = {name: view.lesson_point for name, view in VIEWS.items() if view.lesson_point}
        if (name := str(arguments.pop("view"))) not in solvers:
            raise Refusal(f"“view” must be one of {', '.join(solvers)}")
        return solvers[name](arguments)
    best = arguments.pop("max_power", False)
    solution = umm.max_power(**arguments) if best else umm.solve(**arguments)
    if not solution.ok:
        raise Refusal(solution.reason)
    return solution


def _step(table: Any, points: _formulas.Points) -> Step:
    _fields(
        table,
        {"question": str, "choices": list, "correct": int, "answer": str, "plots": list},
        {"text": str, "start": dict, "reveal": dict, "reveal_plots": list},
    )
    if not 1 <= table["correct"] <= len(table["choices"]):
        raise Refusal("“correct” must be the number of a choice, counted from 1")
    plots = _plots(table, "plots")
    reveal_plots = _plots(table, "reveal_plots") if "reveal_plots" in table else plots
    decided = _decided((*plots, *reveal_plots), [*table.get("start", {}), *table.get("reveal", {})])
    state = State()
    stages = []
    for stage in ("start", "reveal"):
        given = {k: _formulas.setting(v, points) for k, v in table.get(stage, {}).items()}
        if other := [key for key in given if key in _settings.SETTINGS and key not in controls()]:
            raise Refusal(f"a step cannot set “{other[0]}”")
        if problems := _settings.apply(state, given.items()):
            raise Refusal(problems[0])
        stages.append({name: getattr(state, name) for name in decided})
    text, question, answer = (
        _formulas.fill(table.get(key, ""), points) for key in ("text", "question", "answer")
    )
    choices = tuple(_formulas.fill(str(choice), points) for choice in table["choices"])
    return Step(text, question, choices, table["correct"], answer, plots, reveal_plots, *stages)


def _plots(table: dict[str, Any], key: str) -> tuple[str, ...]:
    plots = tuple(table[key])
    # A lesson cannot count on loaded data.
    offered = [name for name, plot in PLOTS.items() if not plot.needs]
    if not plots or not set(plots) <= set(offered) or len(set(plots)) < len(plots):
        raise Refusal(f"“{key}” must name some of {', '.join(offered)}, once each")
    return plots


def _decided(plots: Iterable[str], given: list[str]) -> list[str]:
    """What a step sets, if only to its default. It spares a farm or rotor that is not shown."""
    scopes = {True, *(owner(plot).name for plot in plots)}
    settings = _settings.SETTINGS.items()
    return [*POINT, *(key for key, each in settings if each.in_lesson in scopes or key in given)]
