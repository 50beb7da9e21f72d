"""An action takes the state and a request's arguments. It raises a `Refusal` to say no."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar


@dataclass(frozen=True)
class Job:
    """Slow work. `work` runs in a thread and must not change the state; `then` gets its result."""

    label: str
    work: Callable[..., Any]
    then: Callable[[Any], "Outcome"]
    #: Whether `work` takes a function, to call with the share of it that is done.
    reports_progress: bool = False


#: Nothing, a job to start, or more for the page to do, such as saving a download.
Outcome = Job | dict[str, Any] | None

ACTIONS: dict[str, Callable[..., Outcome]] = {}

F = TypeVar("F", bound=Callable[..., Outcome])


def action(function: F) -> F:
    ACTIONS[function.__name__] = function
    return function


def download(name: str, text: str) -> Outcome:
    return {"download": {"name": name, "text": text}}
