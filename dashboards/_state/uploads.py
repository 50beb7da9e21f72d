"""Files from the browser. They come in pieces, for one large message closes the websocket."""

from __future__ import annotations

import base64
from dataclasses import dataclass

from dashboards._state.store import Refusal
from dashboards._text import quoted

#: The most bytes of each kind of upload, which the action ``open_<kind>`` receives. Views add
#: theirs. A study or a report may hold files at their limits, written out in full.
LIMITS = {"study": 50_000_000}


@dataclass(frozen=True, eq=False)
class Upload:
    kind: str
    name: str
    content: bytes
    #: The other files that were chosen with it.
    others: tuple[Upload, ...] = ()


class Inbox:
    def __init__(self) -> None:
        self._content = bytearray()

    def add(self, kind: str, files: list[tuple[str, int]], at: int, piece: str) -> Upload | None:
        """Take the next piece of the files, laid end to end, and return them once whole."""
        content, self._content = (self._content if at else bytearray()), bytearray()
        name, size = files[0][0], sum(size for _, size in files)
        if size > LIMITS[kind]:
            raise Refusal(
                f"{quoted(name)}{' with the others' * (len(files) > 1)} is {size / 1e6:.1f} MB, "
                f"over the limit of {LIMITS[kind] / 1e6:.0f} MB. Nothing changed."
            )
        in_order = at == len(content)
        content += base64.b64decode(piece)
        if not in_order or len(content) > size:
            raise Refusal(f"{quoted(name)} did not arrive whole. Choose it again.")
        if len(content) < size:
            self._content = content
            return None
        uploads, start = [], 0
        for name, size in files:
            uploads.append(Upload(kind, name, bytes(memoryview(content)[start : start + size])))
            start += size
        return Upload(kind, uploads[0].name, uploads[0].content, tuple(uploads[1:]))
