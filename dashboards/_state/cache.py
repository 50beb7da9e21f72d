"""Reuse the results that a change left alone.

Param's watchers decide when results are wanted. A `cached` function takes the state and notes
which of its parameters it reads, and its result is reused, as the same object, while they keep
their values. Results are pure, so a few recent ones are shared between visitors: a room computes
once. Every cache is bounded, so none needs emptying.
"""

import threading
from collections import OrderedDict, defaultdict
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from dashboards._state.store import FILES, State

P = ParamSpec("P")
T = TypeVar("T")
Entry = tuple[dict[str, Any], Any]  # the values read, and the result

#: Shared results kept for each function and set of arguments.
SHARED_RESULTS = 8


class _Values(dict[str, Any]):
    """The state's values, each fetched once: they cannot change during a pure call."""

    def __init__(self, state: State) -> None:
        self.state = state

    def __missing__(self, name: str) -> Any:
        value = self[name] = getattr(self.state, name)
        return value


class _Reader:
    """Stands in for the state and records what is read."""

    def __init__(self, values: _Values) -> None:
        self._values = values
        self._read: dict[str, Any] = {}

    def __getattr__(self, name: str) -> Any:
        value = self._read[name] = self._values[name]
        return value


class _Recent:
    """The latest shared results of one function, by the values that each one read."""

    def __init__(self) -> None:
        self.entries: OrderedDict[object, Entry] = OrderedDict()
        self.signatures: set[tuple[str, ...]] = set()

    def find(self, now: _Values) -> Entry | None:
        for names in self.signatures:
            values = tuple([(name, now[name]) for name in names])
            if (entry := self.entries.get(values)) is not None:
                self.entries.move_to_end(values)
                return entry
        return None

    def keep(self, entry: Entry) -> None:
        self.signatures.add(tuple(entry[0]))
        self.entries[tuple(entry[0].items())] = entry
        if len(self.entries) > SHARED_RESULTS:
            self.entries.popitem(last=False)


_lock = threading.Lock()
_shared: defaultdict[object, _Recent] = defaultdict(_Recent)


def _find(key: object, now: _Values) -> Entry | None:
    own: Entry | None = now.state.memo.get(key)
    if own is not None and [now[name] for name in own[0]] == list(own[0].values()):
        return own
    with _lock:
        return _shared[key].find(now)


def forget_files() -> None:
    """Drop the shared results that hold on to somebody's files."""
    with _lock:
        for recent in _shared.values():
            for values, (read, _) in list(recent.entries.items()):
                if any(read.get(name) for name in FILES):
                    del recent.entries[values]


def cached(function: Callable[Concatenate[State, P], T]) -> Callable[Concatenate[State, P], T]:
    """Cache a pure function of the state. Other arguments must come from a small, fixed set."""

    @wraps(function)
    def reuse(view: State, /, *args: P.args, **kwargs: P.kwargs) -> T:
        outer = view if isinstance(view, _Reader) else None
        now = _Values(view) if outer is None else outer._values
        key = (function, args, tuple(kwargs.items()))
        entry = _find(key, now)
        if entry is None:
            reader = _Reader(now)
            entry = (reader._read, function(cast(State, reader), *args, **kwargs))
            with _lock:
                _shared[key].keep(entry)
        now.state.memo[key] = entry
        if outer is not None:
            outer._read.update(entry[0])
        return cast(T, entry[1])

    return reuse
