"""An uploaded turbine or table, read with the user's corrections."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from dashboards._state import values
from dashboards._state.store import INPUTS, Refusal
from dashboards._state.uploads import Upload
from dashboards._text import quoted
from dashboards._views.data.loaded import LoadedData, LoadedTurbine
from umm import measurements, turbines
from umm.tables import FileError

UNITS = {"turbine": turbines.UNITS, "data": measurements.UNITS}
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "mac-roman")
_SIZE = values.number(1e-3, 1e5)
_OPTIONS: dict[str, values.Reader] = {
    "diameter": _SIZE,
    "density": _SIZE,
    "decimal": values.choice(".,"),
    "encoding": values.choice(ENCODINGS),
    "thrust_input": values.choice(INPUTS),
}


@dataclass(frozen=True, eq=False)
class Reading:
    upload: Upload
    #: The reader's keywords, as the user has set them.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: What the last attempt found on offer.
    columns: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    #: Why it failed, and the last reading that did not.
    problem: str = ""
    earlier: Reading | None = None

    @property
    def part_key(self) -> str:
        return "curve" if self.upload.kind == "turbine" else "sheet"

    def corrected(self, option: str, quantity: str, value: str) -> Reading:
        """Set one option. Columns and parts go by position; an empty value is automatic."""
        options = dict(self.options)
        holder, key = options, option
        if option in ("columns", "units"):
            holder = options[option] = dict(options.get(option, {}))
            key = quantity
        elif option == self.part_key:
            options.pop("columns", None)  # another sheet has other columns
        if not value.strip():
            holder.pop(key, None)
        elif option == "columns":
            holder[key] = None if value == "none" else self.columns[int(value)]
            options["units"] = {q: u for q, u in options.get("units", {}).items() if q != key}
        elif option == self.part_key:
            holder[key] = self.parts[int(value)]
        else:
            try:
                holder[key] = value if option == "units" else _OPTIONS[option](value)
            except Refusal as reason:
                raise Refusal(f"{option} = {quoted(value)} was not used: {reason}.") from None
        return replace(self, options=options)

    def attempt(self) -> tuple[Reading, LoadedTurbine | LoadedData | None]:
        """Read the file. One that a correction might save comes back with its `problem`."""
        content, name = self.upload.content, self.upload.name
        try:
            if self.upload.kind == "turbine":
                turbine = turbines.read_turbine(content, name, **self.options)
                return self._found(turbine.file_columns, turbine.curves), LoadedTurbine(turbine)
            points = measurements.read_measurements(content, name, **self.options)
            return self._found(points.file_columns, points.sheets), LoadedData((points,)).prepared()
        except FileError as error:
            problem = f"{quoted(name)} was not loaded. {error}"
            if not (error.option or error.curves or self.options):
                raise Refusal(problem) from None
            found = self._found(error.columns or self.columns, error.curves or self.parts)
            return replace(found, problem=problem), None

    def _found(self, columns: tuple[str, ...], parts: tuple[str, ...]) -> Reading:
        return Reading(self.upload, self.options, columns, parts)
