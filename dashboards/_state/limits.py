"""How much one process holds. They are variables, so that they work under any server."""

import os

from dashboards._state.store import Refusal


def _limit(variable: str, default: int) -> int:
    text = os.environ.get(variable, "").strip() or str(default)
    if not text.isdecimal() or not int(text):
        raise Refusal(f"{variable} must be a whole number above 0, not {text!r}.")
    return int(text)


def pages() -> int:
    return _limit("UMM_MAX_PAGES", 300)


def upload_bytes() -> int:
    return _limit("UMM_MAX_UPLOAD_MB", 500) * 1_000_000
