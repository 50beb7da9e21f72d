"""The rotor that a visitor has loaded."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

from dashboards._state.attachments import refusing
from dashboards._state.store import Refusal
from umm import blades


@dataclass(frozen=True, eq=False)
class LoadedRotor:
    rotor: blades.Rotor
    reference: str = ""  #: its name among the reference rotors, which a link can carry

    def to_dict(self) -> dict[str, Any]:
        return {"reference": self.reference, "blades": self.rotor.to_dict()}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> LoadedRotor:
        if set(saved) != {"reference", "blades"} or not isinstance(saved["reference"], str):
            raise Refusal("Its rotor is damaged.")
        with refusing():
            return cls(blades.Rotor.from_dict(saved["blades"]), saved["reference"])


@cache
def reference_rotor(name: str) -> LoadedRotor:
    with refusing():
        return LoadedRotor(blades.reference_rotor(name), name)
