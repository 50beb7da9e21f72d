"""What templates may use beside the state."""

from .. import _file_results, _link, _loaded, _reading, _results, _state, _tables
from . import equations

#: Sea-level air of the standard atmosphere, and a usual figure for surface sea water, in kg/m³.
FLUIDS = {"Air": 1.225, "Sea water": 1025.0}

CONTEXT: dict[str, object] = {
    "results": _results,
    "tables": _tables,
    "files": _file_results,
    "link": _link,
    "loaded": _loaded,
    "reading": _reading,
    "equations": equations,
    "FLUIDS": FLUIDS,
    "pairs": lambda values, texts: list(zip(values, texts, strict=True)),
    "numbered": lambda texts: list(enumerate(texts)),
    **{
        name: getattr(_state, name)
        for name in ("COMPARED", "INPUTS", "MAPPED", "MAX_SCENARIOS", "TOPICS", "VIEWS")
    },
}
