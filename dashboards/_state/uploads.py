"""Files from the browser. They come in pieces, for one large message closes the websocket."""

import base64
from dataclasses import dataclass

import umm.tables
from dashboards._state.store import Refusal
from dashboards._text import quoted

#: A study or a report may hold a turbine and a table at their limits, written out in full.
MAX_STUDY_BYTES = 50_000_000
LIMITS = {"turbine": umm.tables.MAX_BYTES, "data": umm.tables.MAX_BYTES, "study": MAX_STUDY_BYTES}


@dataclass(frozen=True, eq=False)
class Upload:
    kind: str
    name: str
    content: bytes


class Inbox:
    def __init__(self) -> None:
        self._content = bytearray()

    def add(self, kind: str, name: str, size: int, at: int, piece: str) -> Upload | None:
        """Take the next piece, and return the file once it is whole."""
        content, self._content = (self._content if at else bytearray()), bytearray()
        if size > LIMITS[kind]:
            raise Refusal(
                f"{quoted(name)} is {size / 1e6:.1f} MB, over the limit of "
                f"{LIMITS[kind] / 1e6:.0f} MB. Nothing changed."
            )
        in_order = at == len(content)
        content += base64.b64decode(piece)
        if not in_order or len(content) > size:
            raise Refusal(f"{quoted(name)} did not arrive whole. Choose it again.")
        if len(content) == size:
            return Upload(kind, name, bytes(content))
        self._content = content
        return None
