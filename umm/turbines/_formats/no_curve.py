"""Files that hold no curve, and what to tell their user."""

import re
from typing import Any

from umm.tables._errors import FileError, listing, quote
from umm.tables._yaml import Include, get
from umm.turbines._curve import NO_CT, SURFACE, Curve
from umm.turbines._formats._document import Document, text_in

_ROSCO = re.compile(r"^#+ ?(?:Pitch angle|TSR) vector", re.IGNORECASE | re.MULTILINE)
# What a windIO file includes, by its key or its name, from the surest way to a turbine.
_LEADS = ("turbine|performance", "farm|plant")
_DEAD_ENDS = re.compile(
    r"site|resource|rose|bound|bathym|layout|cable|analysis|output|\.py$", re.IGNORECASE
)


def curves(document: Document) -> list[Curve]:
    """Raise, unless the file may yet be a table."""
    if document.xml is not None:
        raise FileError(
            "The XML is no turbine file: it has no PerformanceTable, as WAsP's have, and no "
            "Thrust_Table, as Openwind's have."
        )
    if document.mappings is not None:
        raise FileError(f"{NO_CT} {_advice(document.mappings)}".strip())
    if _ROSCO.search(document.text):
        raise FileError(SURFACE)
    return []


def _advice(mappings: list[dict[str, Any]]) -> str:
    for node in mappings:
        if other := text_in(node, "power_thrust_data_file", "power_curve_file"):
            return f"It refers to {quote(other, 120)}: load that file."
    if included := _included(mappings):
        more = f" It also refers to {listing(included[1:])}." if included[1:] else ""
        return f"It refers to {quote(included[0], 120)}: load that file.{more}"
    for node in mappings:
        # The IEA Wind Task 37 case studies refer to files, and with "#" to their own parts.
        other = text_in(node, "$ref") or "#"
        if not other.startswith("#") and not _DEAD_ENDS.search(other):
            return f"It refers to {quote(other, 120)}: load that file."
        named = get(node, "turbine_type", "turbine_types", "turbines", "turbine")
        names = [name for name in _each(named) if isinstance(name, str) and not name.isdecimal()]
        if names and (node is not mappings[0] or get(node, "layout_x", "layouts", "layout")):
            names = list(dict.fromkeys(names))
            return (
                f"It describes a farm, and only names the turbine{'s' * (len(names) > 1)} "
                f"{listing(names)}. Load a turbine's own file, such as {quote(_file(names[0]))}."
            )
    if any(get(node, "blade") and get(node, "hub", "tower", "nacelle") for node in mappings):
        return "It describes a rotor's blades, not a curve over wind speed. Load it as blades."
    if get(mappings[0] if mappings else {}, "energy_resource", "wind_resource", "boundaries"):
        return "It describes a site, not a turbine."
    return ""


def _included(mappings: list[dict[str, Any]]) -> list[str]:
    """The included files that may lead to a turbine, likeliest first."""
    ranks: dict[str, int] = {}
    for node in mappings:
        for key, value in node.items():
            inside = list(value.values()) if isinstance(value, dict) else _each(value)
            for item in inside:
                if isinstance(item, Include) and item.file not in ranks:
                    own = isinstance(value, dict) and not re.search("turbine", key, re.IGNORECASE)
                    if own:
                        continue  # It is met again, under its own key.
                    words = f"{key} {item.file}"
                    leads = [i for i, lead in enumerate(_LEADS) if re.search(lead, words, re.I)]
                    if not _DEAD_ENDS.search(key):
                        ranks[item.file] = min(leads, default=len(_LEADS))
    return sorted(ranks, key=ranks.__getitem__)


def _each(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _file(name: str) -> str:
    return name if name.lower().endswith((".yaml", ".yml", ".json")) else f"{name}.yaml"
