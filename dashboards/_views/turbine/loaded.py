"""The turbine that a visitor has loaded."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

from dashboards._state.attachments import refusing
from dashboards._state.store import Refusal
from umm import turbines

IDEALISED = "idealised"


@dataclass(frozen=True, eq=False)
class LoadedTurbine:
    turbine: turbines.Turbine
    reference: str = ""  #: its name among the reference turbines, which a link can carry

    def to_dict(self) -> dict[str, Any]:
        return {"reference": self.reference, "curve": self.turbine.to_dict()}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> LoadedTurbine:
        if set(saved) != {"reference", "curve"} or not isinstance(saved["reference"], str):
            raise Refusal("Its turbine is damaged.")
        with refusing():
            return cls(turbines.Turbine.from_dict(saved["curve"]), saved["reference"])


@cache
def reference_turbine(name: str) -> LoadedTurbine:
    if name == IDEALISED:
        return LoadedTurbine(turbines.idealised_turbine(), name)
    with refusing():
        return LoadedTurbine(turbines.reference_turbine(name), name)
