"""YAML as plain dicts, lists and text, within fixed bounds.

Scalars stay text, because YAML 1.1 would read 1e-3 as a word, 010 as 8 and the name NO as false.
No tag is ever acted on.
"""

import json
import re
from dataclasses import dataclass
from typing import Any

from umm.tables import _source
from umm.tables._errors import MAX_ROWS, FileError, quote, too_many_rows
from umm.tables._numbers import stated
from umm.tables._source import Source

MAX_VALUES = 10 * MAX_ROWS  # with every alias spelled out
_MAX_DEPTH = 40
_PAIR = re.compile(r"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}")
_NULLS = ("", "~", "null", "none")


@dataclass(frozen=True)
class Include:
    """windIO's `!include`. We never follow it: an upload must not reach the server's files."""

    file: str


@dataclass
class _Open:
    """A list or mapping that is being read."""

    items: list[Any]
    lines: list[int]
    anchor: str | None
    count_before: int
    is_list: bool


def read_yaml(
    source: Source, name: str | None = None, *, encoding: str | None = None
) -> list[Any] | dict[str, Any]:
    """Read YAML or JSON as dicts, lists and text, or raise `FileError`.

    Every scalar stays text, `!include` becomes an `Include`, and several documents become a list.
    The arguments are as for `read_table`.

    >>> read_yaml(b"x: [1e3, 010]")
    {'x': ['1e3', '010']}
    """
    return load(_source.decode(_source.load(source, name).data, encoding)[0])


def load(text: str) -> list[Any] | dict[str, Any]:
    """Read a YAML file. Several documents become a list."""
    import yaml

    # Text pasted from a web page brings these along.
    text = re.sub(r"(?m)^```\w*$", "", text).replace("\u00a0", " ")
    kind = "JSON" if re.match(r"(?:\s*+//.*+)*+\s*+\{", text) else "YAML"
    if kind == "JSON":  # YAML has neither its surrogate pairs nor the comments that people add.
        text = _PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
        text = re.sub(r"(?m)^[ \t]*//.*", "", text)
    try:
        documents = _build(yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)))
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f" at line {mark.line + 1}" if mark else ""
        cause = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
        if mark and "\t" in "".join(text.split("\n")[mark.line : mark.line + 1])[: mark.column + 1]:
            cause = "it has a tab, and YAML needs spaces"
        raise FileError(f"The {kind} is not valid{place}: {cause}.") from error
    return documents[0] if len(documents) == 1 and isinstance(documents[0], dict) else documents


def _build(events: Any) -> list[Any]:
    import yaml

    stack = [_Open([], [], None, 0, True)]
    anchors: dict[str | None, tuple[Any, int]] = {}
    count = 0
    value: Any
    for event in events:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.ScalarEvent):
            value = Include(event.value) if event.tag == "!include" else event.value
            anchors[event.anchor] = value, 1
            count += 1
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise FileError(f"The YAML alias at line {line} refers to itself or to nothing.")
            value, size = anchors[event.anchor]
            count += size
        elif isinstance(event, yaml.CollectionStartEvent):
            if len(stack) > _MAX_DEPTH:
                raise FileError(f"The YAML nests more than {_MAX_DEPTH} deep, which is the limit.")
            is_list = isinstance(event, yaml.SequenceStartEvent)
            stack.append(_Open([], [], event.anchor, count, is_list))
            count += 1
            continue
        elif isinstance(event, yaml.CollectionEndEvent):
            done = stack.pop()
            value = done.items if done.is_list else _mapping(done)
            anchors[done.anchor] = value, count - done.count_before
        else:
            continue
        if count > MAX_VALUES:
            raise FileError(f"The YAML expands to more than {MAX_VALUES:,} values, the limit.")
        parent = stack[-1]
        parent.items.append(value)
        if not parent.is_list:
            parent.lines.append(line)
        elif len(parent.items) > MAX_ROWS:
            raise too_many_rows()
    return stack[0].items


def _mapping(done: _Open) -> dict[str, Any]:
    own: dict[str, Any] = {}
    merged: dict[str, Any] = {}
    for key, value, line in zip(done.items[::2], done.items[1::2], done.lines[::2], strict=True):
        if not isinstance(key, str):
            raise FileError(f"The YAML key at line {line} is not text.")
        if key == "<<":
            for base in reversed(value) if isinstance(value, list) else [value]:
                if not isinstance(base, dict):
                    raise FileError(f"The YAML merge at line {line} is not of a mapping.")
                merged.update(base)
        elif own.setdefault(key, value) != value:
            raise FileError(f"Line {line} gives {quote(key)} a second, different value.")
    return merged | own


def get(node: Any, *keys: str) -> Any:
    """The value under the first of these keys that is there, in any letter case, or None."""
    if isinstance(node, dict):
        for key in keys:
            for name, value in node.items():
                if name.strip().lower() == key and not is_null(value):
                    return value
    return None


def is_null(value: Any) -> bool:
    return isinstance(value, str) and value.lower() in _NULLS


def number(node: Any, *keys: str) -> float | None:
    for key in keys:
        if (value := get(node, key)) is not None:
            return stated(value if isinstance(value, str) else "a list or mapping", key)
    return None
