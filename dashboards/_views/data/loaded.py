"""The data that a visitor has loaded."""

from __future__ import annotations

import os
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import pandas as pd

from dashboards._state.attachments import refusing
from dashboards._state.store import Refusal
from umm import measurements
from umm.tables import FileError

_LES_SETS = [field.name for field in fields(measurements.LES) if field.name != "planes"]


@dataclass(frozen=True, eq=False)
class LoadedData:
    sets: tuple[measurements.Measurements, ...]
    is_les: bool = False

    @property
    def les(self) -> measurements.LES:
        sets: dict[str, Any] = dict(zip(_LES_SETS, self.sets, strict=True))
        return measurements.LES(**sets)

    @cached_property
    def frames(self) -> tuple[pd.DataFrame, ...]:
        return tuple(points.to_frame() for points in self.sets)

    @cached_property
    def predicted(self) -> tuple[pd.DataFrame, ...]:
        """The unified model at each set's points, at the default β."""
        return tuple(measurements.predict(points).to_frame() for points in self.sets)

    @cached_property
    def a_priori(self) -> tuple[pd.DataFrame | None, ...]:
        """Each set's a priori results, with the pressure that energy implies as ``dp``."""

        def results(points: measurements.Measurements) -> pd.DataFrame | None:
            if (solution := measurements.a_priori(points)) is None:
                return None
            implied = measurements.implied_dp(points)
            frame = solution.to_frame().drop(columns=["dp", "x0"])
            return frame if implied is None else frame.assign(dp=implied)

        return tuple(map(results, self.sets))

    @cached_property
    def _grids(self) -> list[measurements.Grid]:
        largest_first = sorted(self.sets, key=len, reverse=True)
        return [grid for points in largest_first if (grid := measurements.as_grid(points))]

    def grid(self, quantity: str) -> measurements.Grid | None:
        return next((grid for grid in self._grids if quantity in grid.values), None)

    def prepared(self) -> LoadedData:
        """Do the once-only work now, in the thread that read the file."""
        _ = self.frames, self.predicted, self.a_priori, self._grids
        return self

    def to_dict(self) -> dict[str, Any]:
        return {"les": self.is_les, "sets": [points.to_dict() for points in self.sets]}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> LoadedData:
        les, sets = saved.get("les"), saved.get("sets")
        if not (len(saved) == 2 and isinstance(les, bool) and isinstance(sets, list)):
            raise Refusal("Its data is damaged.")
        with refusing():
            data = cls(tuple(map(measurements.Measurements.from_dict, sets)), les)
        if len(sets) != (len(_LES_SETS) if les else 1) or (
            les and "cp" not in data.les.power_map.measured
        ):
            raise Refusal("Its data is damaged.")
        return data.prepared()


def les(*, download: bool) -> LoadedData:
    """The paper's simulations. They are fetched only if asked, and if no folder was named."""
    with refusing():
        try:
            found = measurements.load_les()
        except FileError:
            if not download or os.environ.get("UMM_LES_DIR"):
                raise
            found = measurements.load_les(folder=measurements.download_les())
    return LoadedData(found.sets, is_les=True).prepared()


def named(name: str) -> LoadedData:
    if name != "les":
        raise Refusal("The only data that a link can name is les.")
    return les(download=False)
