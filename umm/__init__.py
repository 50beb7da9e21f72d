"""The Unified Momentum Model of rotor aerodynamics, and the models that it is compared with.

>>> import umm
>>> round(umm.solve(ct_prime=2.0, yaw_deg=30).cp, 4)
0.4885
"""

import importlib
from types import ModuleType

from . import equations
from ._analysis.accuracy import accuracy
from ._analysis.caveats import caveats
from ._analysis.cosine_law import cosine_exponent
from ._analysis.flow_field import FlowField, flow_field
from ._analysis.physical import Physical, physical
from ._analysis.streamtube import power_budget, streamtube
from ._momentum.domain import CITATION, DEFAULT_BETA, DOMAIN, REGIMES
from ._momentum.models import MODELS
from ._momentum.pressure.centreline import centreline_pressure, implied_pressure, nonlinear_pressure
from ._momentum.solution import Solution
from ._momentum.solve import max_power, solve
from ._momentum.status import Status
from ._momentum.theory import Model

__version__ = "0.1.0"

__all__ = [
    "CITATION",
    "DEFAULT_BETA",
    "DOMAIN",
    "MODELS",
    "REGIMES",
    "FlowField",
    "Model",
    "Physical",
    "Solution",
    "Status",
    "__version__",
    "accuracy",
    "caveats",
    "centreline_pressure",
    "cosine_exponent",
    "equations",
    "flow_field",
    "implied_pressure",
    "max_power",
    "nonlinear_pressure",
    "physical",
    "power_budget",
    "solve",
    "streamtube",
]

_PACKAGES = ("blades", "farms", "fields", "measurements", "tables", "turbines")


def __getattr__(name: str) -> ModuleType:
    """Import a subpackage at its first use, so that `import umm` costs only NumPy."""
    if name in _PACKAGES:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
