"""What templates may use beside the state."""

from dashboards import _solver as _results
from dashboards._state import link as _link
from dashboards._state import store as _state
from dashboards._views import reading as _reading
from dashboards._views.data import loaded as _loaded
from dashboards._views.data import results as _file_results
from dashboards._views.learn import equations
from dashboards._views.scenarios import table as _tables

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
