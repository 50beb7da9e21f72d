"""Strict JSON for the objects that saved studies carry, and its validation on the way back."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from umm.tables._errors import MAX_ROWS, FileError, quote

_INFINITE = {"Infinity": math.inf, "-Infinity": -math.inf}


def json_number(value: float) -> float | str | None:
    """JSON has neither NaN nor infinity: these become null and "Infinity"."""
    if math.isfinite(value):
        return value
    return None if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"


def as_json(kind: str, instance: Any) -> dict[str, Any]:
    """A dataclass's fields, under the format and version that `opened` checks."""
    saved = {item.name: _plain(getattr(instance, item.name)) for item in fields(instance)}
    return {"format": f"umm-{kind}", "version": 1, **saved}


def _plain(value: object) -> Any:
    if isinstance(value, np.ndarray):
        return list(map(json_number, value.tolist()))
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def frozen(values: ArrayLike, what: str, size: int | None = None) -> NDArray[np.float64]:
    """A copy that cannot be made writable again."""
    array = np.asarray(values, dtype=np.float64)
    if array.ndim != 1 or array.size == 0:
        raise FileError(f"{quote(what)} must be a list of at least one number.")
    if size is not None and array.size != size:
        raise FileError(f"{quote(what)} has {array.size:,} values where {size:,} are needed.")
    return np.frombuffer(array.tobytes(), dtype=np.float64)


class Saved:
    """Typed access to a saved object's fields. Anything unexpected raises `FileError`."""

    def __init__(self, data: object, keys: Iterable[str] | None = None) -> None:
        if not isinstance(data, Mapping):
            raise FileError("A JSON object is missing.")
        self.data = data
        for key in sorted(map(str, set(data).symmetric_difference(keys or data))):
            raise FileError(f"{quote(key)} is {'unknown' if key in data else 'missing'}.")

    def record(self) -> dict[str, Any]:
        """The fields that say how a file was read."""
        return {
            **{key: self.text(key) for key in ("name", "file")},
            **{key: self.names(key) for key in ("columns", "units")},
            **{key: self.texts(key) for key in ("file_columns", "notes")},
        }

    def text(self, key: str) -> str:
        return _text(self.data[key], key)

    def optional_text(self, key: str) -> str | None:
        return None if self.data[key] is None else self.text(key)

    def texts(self, key: str) -> tuple[str, ...]:
        return tuple(_text(item, key) for item in self._list(key))

    def names(self, key: str) -> dict[str, str]:
        if not isinstance(self.data[key], Mapping):
            raise FileError(f"{quote(key)} is not a JSON object.")
        return {_text(k, key): _text(v, key) for k, v in self.data[key].items()}

    def optional_number(self, key: str) -> float | None:
        return None if self.data[key] is None else _number(self.data[key], key)

    def numbers(self, key: str) -> NDArray[np.float64]:
        return np.array([_number(item, key) for item in self._list(key)], dtype=np.float64)

    def optional_numbers(self, key: str) -> NDArray[np.float64] | None:
        return None if self.data[key] is None else self.numbers(key)

    def _list(self, key: str) -> list[Any]:
        items = self.data[key]
        if not isinstance(items, list):
            raise FileError(f"{quote(key)} is not a list.")
        if len(items) > MAX_ROWS:
            raise FileError(f"{quote(key)} has more than {MAX_ROWS:,} values, which is the limit.")
        return items


@contextmanager
def opened(data: object, kind: str, keys: Iterable[str]) -> Iterator[Saved]:
    """Check a saved object's format and version, and say in any error what is damaged."""
    if not isinstance(data, Mapping) or data.get("format") != f"umm-{kind}":
        raise FileError(f"The saved {kind} cannot be read: its format is not umm-{kind}.")
    version = data.get("version")
    if type(version) is int and version > 1:
        raise FileError(f"A newer version saved the {kind}. Update umm-dashboard to open it.")
    try:
        if type(version) is not int or version != 1:
            raise FileError('"version" is not 1.')
        yield Saved(data, ("format", "version", *keys))
    except FileError as error:
        raise FileError(f"The saved {kind} cannot be read. {error}") from error


def _text(value: object, key: str) -> str:
    if not isinstance(value, str) or value.encode("utf-8", "replace").decode() != value:
        raise FileError(f"{quote(key)} holds something that is not text.")
    return value


def _number(value: object, key: str) -> float:
    if value is None:
        return math.nan
    if isinstance(value, str) and value in _INFINITE:
        return _INFINITE[value]
    if (type(value) is float and math.isfinite(value)) or (
        type(value) is int and abs(value) < 2**1023
    ):
        return float(value)
    raise FileError(f"{quote(key)} holds something that is not a number.")
