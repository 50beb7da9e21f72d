"""Read one value from a box, a link or a study. A bad one raises a `Refusal` that says why."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection

import umm
from dashboards._state.store import Refusal

Reader = Callable[[object], object]

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}


def number(low: float = -math.inf, high: float = math.inf) -> Callable[[object], float]:
    def read(raw: object) -> float:
        typed = str(raw).strip().replace("−", "-").removesuffix("°")
        if not _NUMBER.fullmatch(typed) or not math.isfinite(value := float(typed)):
            hint = " (write decimals with a point)" if "," in typed else ""
            raise Refusal(f"it must be a number{hint}")
        if not low <= value <= high:
            raise Refusal(f"it must be from {low:,.10g} to {high:,.10g}")
        return value + 0.0  # no negative zero

    return read


def whole(low: int, high: int) -> Reader:
    def read(raw: object) -> int:
        value = number(low, high)(raw)
        if not value.is_integer():
            raise Refusal("it must be a whole number")
        return int(value)

    return read


def optional(reader: Reader) -> Reader:
    return lambda raw: None if raw is None or not str(raw).strip() else reader(raw)


def choice(options: Collection[str]) -> Callable[[object], str]:
    def read(raw: object) -> str:
        if not isinstance(raw, str) or raw not in tuple(options):
            raise Refusal(f"it must be one of {', '.join(options)}")
        return str(raw)

    return read


def switch(raw: object) -> bool:
    return _SWITCH[choice(_SWITCH)(str(raw).lower())]


def text(longest: int, *, lines: bool = False) -> Callable[[object], str]:
    allowed = "\n\t" if lines else ""

    def read(raw: object) -> str:
        if not isinstance(raw, str):
            raise Refusal("it must be text")
        if len(raw) > longest:
            raise Refusal(f"it has {len(raw):,} characters, and the limit is {longest:,}")
        if any(unicodedata.category(c) in ("Cc", "Cs") and c not in allowed for c in raw):
            raise Refusal("it holds a control character")
        return raw

    return read


def models(raw: object) -> tuple[str, ...]:
    """Comparison models, in the library's order. The unified model is always shown."""
    names = raw if isinstance(raw, list | tuple) else [n for n in str(raw).split(",") if n]
    chosen = {choice(umm.MODELS)(name) for name in names}
    return tuple(name for name in umm.MODELS if name in chosen and name != "unified")
