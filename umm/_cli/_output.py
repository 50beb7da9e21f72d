"""Columns to standard output, as a table, CSV or JSON."""

import json
import math
import sys
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from umm._cli import _console
from umm.tables._errors import printable
from umm.tables._saved import json_number
from umm.tables._write import csv_rows

Block = Mapping[str, Any]  # equally long columns, by name


def write(blocks: Iterable[Block], form: str) -> None:
    """Write one table that arrives in blocks, each as soon as it comes."""
    out = sys.stdout
    widths: list[int] = []
    if form == "csv":
        _console.write_utf8()
    for index, block in enumerate(blocks):
        if form == "csv":
            out.write("" if index else csv_rows([name] for name in block))
            out.write(csv_rows(block.values()))
        elif form == "json":
            out.write(",\n" if index else "[\n")
            out.write(",\n".join(json.dumps(row, allow_nan=False) for row in records(block)))
        else:
            out.write(_aligned(block, widths))
    out.write("\n]\n" if form == "json" else "")


def write_json(value: object) -> None:
    print(json.dumps(_strict(value), indent=2, allow_nan=False))


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line))


def records(block: Block) -> list[dict[str, Any]]:
    columns = [map(_strict, _items(values)) for values in block.values()]
    return [dict(zip(block, row, strict=True)) for row in zip(*columns, strict=True)]


def shown(value: object) -> str:
    """A value for people to read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return printable(str(value))
    if math.isnan(value):
        return "-"
    if value == 0 or 5e-5 <= abs(value) < 1000:
        return f"{value + 0.0:.4f}"
    return f"{value:.1f}" if 1000 <= abs(value) < 1e9 else f"{value:.1e}"


def _items(values: Any) -> list[Any]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _strict(value: object) -> object:
    if isinstance(value, float):
        return json_number(value)
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_strict, value))
    return value.item() if isinstance(value, np.generic) else value


def _aligned(block: Block, widths: list[int]) -> str:
    """The first block brings the header and sets `widths`; later ones can only widen them."""
    first = not widths
    widths += [0] * len(block) * first
    columns = []
    for index, (name, values) in enumerate(block.items()):
        items = _items(values)
        texts = [printable(name)] * first + list(map(shown, items))
        sizes = list(map(_width, texts))
        widths[index] = max(widths[index], *sizes)
        gaps = (" " * (widths[index] - size) for size in sizes)
        left = isinstance(items[0], str)
        columns.append([t + gap if left else gap + t for t, gap in zip(texts, gaps, strict=True)])
    return "".join("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )
