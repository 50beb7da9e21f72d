"""Checks on the form of a call. Values are judged point by point, elsewhere."""

import difflib
import functools
import inspect
from collections.abc import Callable, Iterable
from decimal import Decimal
from numbers import Real
from typing import ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._types import Floats

_P = ParamSpec("_P")
_R = TypeVar("_R")


def name_choices(wrong: object, choices: Iterable[str]) -> str:
    """The end of a message about a wrong name: the likely one, and all that there are."""
    names = list(choices)
    close = difflib.get_close_matches(str(wrong).lower(), names, n=1)
    hint = f"Did you mean {close[0]!r}? " if close else ""
    return f"{hint}Choose from: {', '.join(names)}."


def names_its_keywords(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Make a misspelt keyword, or a value given without its keyword, list the right ones."""
    parameters = inspect.signature(function).parameters
    keywords = [name for name, p in parameters.items() if p.kind is p.KEYWORD_ONLY]
    positional = len(parameters) - len(keywords)

    @functools.wraps(function)
    def checked(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        if len(args) > positional:
            raise TypeError(
                f"{function.__name__}() takes these by keyword only: {', '.join(keywords)}."
            )
        for name in kwargs:
            if name not in parameters:
                raise TypeError(
                    f"{function.__name__}() has no keyword {name!r}. {name_choices(name, keywords)}"
                )
        return function(*args, **kwargs)

    return checked


def as_floats(name: str, value: object) -> NDArray[np.float64]:
    """Real numbers as a float array. Text, None, booleans and complex numbers are refused."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be a rectangular array, but its rows differ.") from None
    if array.dtype.kind not in "fiu":
        for item in array.flat:
            if isinstance(item, bool | np.timedelta64) or not isinstance(item, Real | Decimal):
                shown = item.item() if isinstance(item, np.generic) else item
                raise TypeError(f"{name} must hold real numbers, not {shown!r}.")
    array = array.astype(np.float64, copy=False)
    if isinstance(value, np.ma.MaskedArray):
        # np.asarray drops a mask, and would solve the values hidden under it.
        return np.where(np.ma.getmaskarray(value), np.nan, array)
    return array


def broadcast(**values: object) -> tuple[list[NDArray[np.float64]], tuple[int, ...]]:
    """The arguments as float arrays, each in its own shape, and the shape that they share."""
    arrays = [as_floats(name, value) for name, value in values.items()]
    try:
        return arrays, np.broadcast(*arrays).shape
    except ValueError:
        shapes = ", ".join(f"{n} {a.shape}" for n, a in zip(values, arrays, strict=True) if a.ndim)
        raise ValueError(f"These shapes do not broadcast together: {shapes}.") from None


def result(values: Floats) -> Floats:
    """A float for one point, otherwise a read-only array."""
    if np.ndim(values) == 0:
        return float(values)
    values.flags.writeable = False
    return values
