"""The wire between a visit and its page: one JSON request in, one binary update out.

Bokeh would send each changed data source as a message of its own, and two websocket frames
for each array in it. One update for everything is painted at once, and a layer is packed
only once however many visitors see it.
"""

import json
import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh.document import Document
from bokeh.document.events import MessageSentEvent

MESSAGE_TYPE = "umm"


@dataclass(frozen=True)
class Packed:
    """Columns as JSON, in which each array is a reference into `floats`."""

    columns: str
    floats: bytes


def pack(columns: Mapping[str, Any]) -> Packed:
    floats = bytearray()

    def reference(array: Any) -> dict[str, Any]:
        at = len(floats)
        floats.extend(np.asarray(array, dtype="<f4").tobytes())
        return {"at": at, "shape": array.shape}

    return Packed(json.dumps(columns, default=reference, allow_nan=False), bytes(floats))


def encode(update: Mapping[str, Any], sources: Mapping[str, Packed]) -> bytes:
    """The length of a JSON header, the header padded to four bytes, then the sources' floats."""
    entries, offset = [], 0
    for source, packed in sources.items():
        entries.append(f"[{json.dumps(source)},{offset},{packed.columns}]")
        offset += len(packed.floats)
    header = f"[{json.dumps(update)},[{','.join(entries)}]]".encode()
    header += b" " * (-len(header) % 4)
    return b"".join([struct.pack("<I", len(header)), header, *(p.floats for p in sources.values())])


def listen(document: Document, receive: Callable[[str], None]) -> None:
    """Call `receive` with each request, while the document is locked."""
    document.on_message(MESSAGE_TYPE, receive)


def stop_batching(document: Document) -> None:
    """Turn off Nagle's algorithm, which holds each update's last frames back for about 40 ms."""
    context: Any = document.session_context
    for connection in tuple(context.session._subscribed_connections):
        connection._socket.set_nodelay(True)


def send(document: Document, update: Mapping[str, Any], sources: Mapping[str, Packed]) -> None:
    event = MessageSentEvent(document, MESSAGE_TYPE, encode(update, sources))
    document.callbacks.trigger_on_change(event)
