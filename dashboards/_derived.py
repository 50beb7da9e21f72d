"""Recompute only what depends on a change.

A `derived` function takes the state and notes which of its values it reads. Its result is
reused, as the same object, until one of those changes. Results are pure, so a few recent
ones are also shared between visitors.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from ._state import FILES, State

P = ParamSpec("P")
T = TypeVar("T")
Entry = tuple[dict[str, Any], Any]  # the values read, and the result

#: Shared results kept for each function and set of arguments.
SHARED_RESULTS = 8

_lock = threading.Lock()
_shared: dict[object, OrderedDict[object, Entry]] = {}


class _Reader:
    """Stands in for the state and records what is read."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._read: dict[str, Any] = {}

    def __getattr__(self, name: str) -> Any:
        value = self._read[name] = getattr(self._state, name)
        return value


def _holds(entry: Entry, state: State) -> bool:
    return all(getattr(state, name) == value for name, value in entry[0].items())


def _find(key: object, state: State) -> Entry | None:
    own: Entry | None = state.memo.get(key)
    if own is not None and _holds(own, state):
        return own
    with _lock:
        recent = _shared.get(key, OrderedDict())
        for values, entry in reversed(recent.items()):
            if _holds(entry, state):
                recent.move_to_end(values)
                return entry
    return None


def _keep(key: object, entry: Entry) -> None:
    with _lock:
        recent = _shared.setdefault(key, OrderedDict())
        recent[tuple(entry[0].items())] = entry
        if len(recent) > SHARED_RESULTS:
            recent.popitem(last=False)


def forget_files() -> None:
    """Drop the shared results that hold on to somebody's files."""
    with _lock:
        for recent in _shared.values():
            for values, (read, _) in list(recent.items()):
                if any(read.get(name) is not None for name in FILES):
                    del recent[values]


def derived(function: Callable[Concatenate[State, P], T]) -> Callable[Concatenate[State, P], T]:
    """Cache a pure function of the state. Other arguments must come from a small, fixed set."""

    @wraps(function)
    def cached(view: State, /, *args: P.args, **kwargs: P.kwargs) -> T:
        outer = view if isinstance(view, _Reader) else None
        state = view if outer is None else outer._state
        key = (function, args, tuple(kwargs.items()))
        entry = _find(key, state)
        if entry is None:
            reader = _Reader(state)
            entry = (reader._read, function(cast(State, reader), *args, **kwargs))
            _keep(key, entry)
        state.memo[key] = entry
        if outer is not None:
            outer._read.update(entry[0])
        return cast(T, entry[1])

    return cached
