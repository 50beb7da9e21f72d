"""Files from the browser. They come in pieces, for one large message closes the websocket."""

from __future__ import annotations

import base64
import threading
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from dashboards._state import limits
from dashboards._state.actions import ACTIONS, Job, Outcome
from dashboards._state.attachments import ATTACHMENTS
from dashboards._state.store import Refusal, State
from dashboards._text import quoted

#: The most bytes of each kind of upload, which the action ``open_<kind>`` receives. Views add
#: theirs. A study or a report may hold files at their limits, written out in full.
LIMITS = {"study": 50_000_000}


@dataclass(eq=False)
class _Share:
    """Bytes that count against the process's limit for as long as anything refers to this."""

    size: int = 0


_lock = threading.Lock()
_SHARES: WeakSet[_Share] = WeakSet()
#: What was read from an upload keeps its share, whether a page, an undo or a room holds it.
_READ_FROM: WeakKeyDictionary[Any, _Share] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Upload:
    kind: str
    name: str
    content: bytes
    #: The other files that were chosen with it.
    others: tuple[Upload, ...] = ()
    share: _Share = field(default_factory=_Share, repr=False)


class Inbox:
    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._content, self._share = bytearray(), _Share()

    def add(self, kind: str, files: list[tuple[str, int]], at: int, piece: str) -> Upload | None:
        """Take the next piece of the files, laid end to end, and return them once whole."""
        content, share = (self._content, self._share) if at else (bytearray(), _Share())
        self.clear()
        name, size = files[0][0], sum(size for _, size in files)
        what = f"{quoted(name)}{' with the others' * (len(files) > 1)}"
        if size > LIMITS[kind]:
            raise Refusal(
                f"{what} is {size / 1e6:.1f} MB, over the limit of {LIMITS[kind] / 1e6:.0f} MB. "
                "Nothing changed."
            )
        in_order = at == len(content)
        content += base64.b64decode(piece)
        if not in_order or len(content) > size:
            raise Refusal(f"{quoted(name)} did not arrive whole. Choose it again.")
        if not _reserve(share, len(content), size):
            raise Refusal(
                f"This server is full: {what} would take it over its limit of "
                f"{limits.upload_bytes() / 1e6:.0f} MB for all its visitors' files. Nothing "
                "changed. Try again when other pages have closed."
            )
        if len(content) < size:
            self._content, self._share = content, share
            return None
        uploads, start = [], 0
        for name, size in files:
            part = bytes(memoryview(content)[start : start + size])
            uploads.append(Upload(kind, name, part, share=share))
            start += size
        return replace(uploads[0], others=tuple(uploads[1:]))


def _reserve(share: _Share, arrived: int, whole: int) -> bool:
    """Only what has arrived counts, so a stalled upload holds no more room than it fills."""
    with _lock:
        if (
            sum(other.size for other in _SHARES if other is not share) + whole
            > limits.upload_bytes()
        ):
            share.size = 0
            return False
        share.size = arrived
        _SHARES.add(share)
        return True


def open_upload(state: State, upload: Upload) -> Outcome:
    """Hand a whole upload to its action."""

    def counted(step: Any, *arguments: Any) -> Outcome:
        before = [getattr(state, key) for key in ATTACHMENTS]
        outcome: Outcome = step(*arguments)
        for key, earlier in zip(ATTACHMENTS, before, strict=True):
            if (loaded := getattr(state, key)) is not None and loaded is not earlier:
                _READ_FROM[loaded] = upload.share
        return outcome

    outcome = counted(ACTIONS[f"open_{upload.kind}"], state, upload)
    return (
        replace(outcome, then=partial(counted, outcome.then))
        if isinstance(outcome, Job)
        else outcome
    )
