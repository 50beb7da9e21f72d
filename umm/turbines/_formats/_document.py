"""A turbine file as the formats see it: text, XML or YAML, each parsed once and only on demand."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from umm.tables._errors import MAX_ROWS, FileError, too_many_rows
from umm.tables._read import is_workbook
from umm.tables._source import File, decode
from umm.tables._yaml import MAX_VALUES, Include, get, is_null, load

_XML = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|(?!html|table)[\w:.-]+[\s>/])", re.IGNORECASE)
_YAML = re.compile(
    r"\A\s*(?:\{\s*\"|%YAML)|!include "
    r"|^[ \t]{0,80}(?:power_thrust_table|ct_curve|turbine_type|layout_x)[ \t]*:",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass
class Document:
    """A file, and what the user says about reading it."""

    file: File
    columns: Mapping[str, str | None] | None
    decimal: str | None
    encoding: str | None
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.file.name

    @cached_property
    def text(self) -> str:
        """Empty for a workbook."""
        if is_workbook(self.file):
            return ""
        text, self.notes = decode(self.file.data, self.encoding)
        return text

    @cached_property
    def xml(self) -> Any:
        """The root element, or None if the file is not XML."""
        from defusedxml import DefusedXmlException, ElementTree

        text = re.sub(r"(?m)^```\w*$", "", self.text).replace("\u00a0", " ")
        named = self.name.lower().endswith((".wtg", ".owtg")) and "<" in text[:200]
        if not (named or (_XML.match(text) and text.rstrip().endswith(">")) or "<?xml" in text[:9]):
            return None
        if len(re.findall(r"<(?:\w+:)?DataPoint\b", text, re.IGNORECASE)) > MAX_ROWS:
            raise too_many_rows()
        if text.count("<") > MAX_VALUES:
            raise FileError(f"The XML has more than {MAX_VALUES:,} tags, which is the limit.")
        try:
            return ElementTree.fromstring(text.lstrip())
        except DefusedXmlException as error:
            raise FileError("The XML declares entities, which are not allowed.") from error
        except ElementTree.ParseError as error:
            raise FileError(f"The XML is not valid: {error}.") from error

    @cached_property
    def mappings(self) -> list[dict[str, Any]] | None:
        """Every mapping in the file's order, or None if the file is neither YAML nor JSON."""
        named = self.name.lower().endswith((".yaml", ".yml", ".json"))
        if not self.text or self.xml is not None or not (named or _YAML.search(self.text)):
            return None
        return [node for node in _nodes(load(self.text)) if isinstance(node, dict)]


def _nodes(tree: Any) -> Iterator[Any]:
    """Mappings and lists, each once however often it is aliased."""
    waiting, seen = [tree], set()
    while waiting:
        node = waiting.pop()
        if id(node) not in seen and not isinstance(node, Include):
            seen.add(id(node))
            yield node
            inside = node.values() if isinstance(node, dict) else node
            waiting += [child for child in reversed(inside) if not isinstance(child, str)]


def scalars(values: Any) -> list[str] | None:
    """A YAML list of scalars as cells, or None if it is anything else."""
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        return None
    return ["" if is_null(v) or v.lower() == ".nan" else v.strip() for v in values]


def lists_in(node: Any) -> dict[str, list[str]]:
    """A mapping's lists of scalars."""
    items = node.items() if isinstance(node, dict) else ()
    return {key: cells for key, values in items if (cells := scalars(values)) is not None}


def text_in(node: Any, *keys: str) -> str | None:
    value = get(node, *keys)
    return value if isinstance(value, str) else None


def tag(element: Any) -> str:
    """An XML element's name, in lower case and without its namespace."""
    return str(element.tag).rpartition("}")[2].lower()


def children(element: Any, name: str) -> list[Any]:
    """The children whose `tag` matches a pattern."""
    return [child for child in element if re.fullmatch(name, tag(child))]


def attributes(element: Any) -> dict[str, str]:
    return {key.lower(): value.strip() for key, value in element.items() if value.strip()}
