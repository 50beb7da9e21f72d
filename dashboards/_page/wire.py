"""An update as one message of the component: JSON text, one block of float32, and any images.

Bokeh would send two websocket frames for each of a plot's hundreds of small arrays. A layer is
packed only once, however many visitors see it.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Packed:
    """JSON in which each array is a reference into `floats` or `images`."""

    text: str
    floats: bytes
    images: tuple[Any, ...]

    def __eq__(self, other: object) -> bool:
        """Equal packs need not be sent twice. Images are too large to be worth comparing."""
        if self is other or not isinstance(other, Packed) or self.images:
            return self is other
        return (self.text, self.floats) == (other.text, other.floats)


def pack(columns: Mapping[str, Any]) -> Packed:
    floats = bytearray()
    images: list[Any] = []

    def reference(array: Any) -> Any:
        if array.ndim == 0:
            return array.item()
        if array.ndim == 2:
            images.append(np.ascontiguousarray(array, dtype="<f4"))
            return {"$image": len(images) - 1}
        at = len(floats)
        floats.extend(np.asarray(array, dtype="<f4").tobytes())
        return {"$floats": [at, len(array)]}

    text = json.dumps(columns, default=reference, allow_nan=False)
    return Packed(text, bytes(floats), tuple(images))


def encode(update: Mapping[str, Any], sources: Mapping[str, Packed]) -> list[Any]:
    entries, offset = [], 0
    images: list[Any] = []
    for name, packed in sources.items():
        entries.append(f"[{json.dumps(name)},{offset},{len(images)},{packed.text}]")
        offset += len(packed.floats)
        images += packed.images
    text = f"[{json.dumps(update)},[{','.join(entries)}]]"
    floats = b"".join(packed.floats for packed in sources.values())
    return [text, floats or None, *images]
