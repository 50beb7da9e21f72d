"""Finds room for a label among a plot's lines.

The server cannot measure text or a card, so it reckons with wide letters in the smallest card.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from dashboards._plotting.marks import Axis, Line, Mark, Text, Values
from dashboards._text import plain

#: The area inside the axes of the smallest card, in pixels.
SMALLEST = (215.0, 190.0)
#: A letter's width and a line's height, over the size of the type.
_LETTER, _LINE = 0.56, 1.1
_ALONG = {"left": 0.0, "center": 0.5, "right": 1.0}
_ACROSS = {"bottom": 0.0, "middle": 0.5, "top": 1.0}

Box = tuple[float, float, float, float]  # left, right, bottom, top


class Room:
    """A plot's lines, in pixels from the lower left of its axes."""

    def __init__(
        self, x: Axis, y: Axis, marks: Iterable[Mark], size: tuple[float, float] = SMALLEST
    ) -> None:
        self._axes, self._size = (x, y), size
        lines = [mark for mark in marks if isinstance(mark, Line)]
        gap = [np.nan]
        xs = np.concatenate([gap, *(part for line in lines for part in (line.x, gap))])
        ys = np.concatenate([gap, *(part for line in lines for part in (line.y, gap))])
        #: Every vertex, with NaN between lines.
        self.x, self.y = self.pixels(xs, ys)
        self._left, self._right = _ends(self.x)
        self._bottom, self._top = _ends(self.y)

    def pixels(self, x: Values, y: Values) -> tuple[Values, Values]:
        (across, up), (width, height) = self._axes, self._size
        return (
            (x - across.start) * (width / (across.end - across.start)),
            (y - up.start) * (height / (up.end - up.start)),
        )

    def box(self, text: Text) -> Box:
        """Of a label that lies flat, or stands upright if it has any angle."""
        x, y = self.pixels(text.x, text.y)
        x, y = x + text.offset[0], y + text.offset[1]
        length, height = _LETTER * text.size * len(plain(text.text)), _LINE * text.size
        start, foot = -length * _ALONG[text.align], -height * _ACROSS[text.baseline]
        if text.angle:
            return x - foot - height, x - foot, y + start, y + start + length
        return x + start, x + start + length, y + foot, y + foot + height

    def is_clear(self, text: Text) -> bool:
        """Whether no line comes through it. A segment counts as the rectangle that it spans."""
        left, right, bottom, top = self.box(text)
        beside = (self._right >= left) & (self._left <= right)
        return not (beside & (self._top >= bottom) & (self._bottom <= top)).any()

    def first_clear(self, choices: Sequence[Text]) -> Text | None:
        return next(filter(self.is_clear, choices), None)


def _ends(values: Values) -> tuple[Values, Values]:
    return np.minimum(values[:-1], values[1:]), np.maximum(values[:-1], values[1:])
