"""An uploaded turbine or table, read with the user's corrections."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dashboards._state import values
from dashboards._state.actions import Job, Outcome, action
from dashboards._state.store import INPUTS, Refusal, State
from dashboards._state.uploads import Upload
from dashboards._text import quoted
from umm import measurements, turbines
from umm.tables import FileError, quote

UNITS = {"turbine": turbines.UNITS, "data": measurements.UNITS}
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "mac-roman")
_SIZE = values.number(1e-3, 1e5)
_OPTIONS: dict[str, values.Reader] = {
    "diameter": _SIZE,
    "density": _SIZE,
    "decimal": values.choice((".", ",")),
    "encoding": values.choice(ENCODINGS),
    "thrust_input": values.choice(INPUTS),
}


#: How the readers' notes begin that only keep a record. Any other asks for the user's attention.
_ROUTINE = (
    "An actuator disk",
    "Columns not used",
    "From ",
    "No column gives the yaw",
    "Power and C_T were corrected",
    "Power is from",
    "Power is listed",
    "Read as",
    "Sheet",
    "Skipped",
    "The columns are named",
    "The curve already includes",
    "The file holds",
    "The file's own table",
)


class Record(NamedTuple):
    """What was taken from a file, with its routine notes apart from its doubts."""

    columns: Mapping[str, str]
    units: Mapping[str, str]
    notes: tuple[str, ...]
    doubts: tuple[str, ...]


def record(loaded: turbines.Turbine | measurements.Measurements) -> Record:
    routine = tuple(note for note in loaded.notes if note.startswith(_ROUTINE))
    doubts = tuple(note for note in loaded.notes if note not in routine)
    return Record(loaded.columns, loaded.units, routine, doubts)


def units_in_doubt(loaded: turbines.Turbine | measurements.Measurements) -> list[str]:
    """The quantities whose unit a note invites the user to choose."""
    asking = [note for note in record(loaded).doubts if "unit" in note]
    return [q for q, column in loaded.columns.items() if any(quote(column) in n for n in asking)]


class Found(NamedTuple):
    loaded: Any
    columns: tuple[str, ...]
    parts: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Reading:
    upload: Upload
    #: Reads the upload with `options` as keywords, and puts what was loaded into the state.
    read: Callable[..., Found]
    use: Callable[[State, Any], None]
    #: The reader's keywords, as the user has set them.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: What the last attempt found on offer.
    columns: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    #: Why it failed, and the last reading that did not.
    problem: str = ""
    wants: str | None = None  #: the option that would settle the problem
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
            options.pop("density", None)  # and a density would choose the curve itself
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

    def start(self, state: State) -> Job:
        key = f"{self.upload.kind}_upload"

        def adopt(result: tuple[Reading, Any]) -> None:
            read, loaded = result
            if loaded is not None:
                self.use(state, loaded)
            elif current := getattr(state, key):
                read = replace(read, earlier=current.earlier if current.problem else current)
            setattr(state, key, read)

        return Job(f"Reading {quoted(self.upload.name)}", self._attempt, adopt)

    def _attempt(self) -> tuple[Reading, Any]:
        """Read the file. One that a correction might save comes back with its `problem`."""
        try:
            loaded, columns, parts = self.read(self.upload, **self.options)
            return self._found(columns, parts), loaded
        except FileError as error:
            problem = f"{quoted(self.upload.name)} was not loaded. {error}"
            if not (error.option or error.curves or self.options):
                raise Refusal(problem) from None
            found = self._found(error.columns or self.columns, error.curves or self.parts)
            return replace(found, problem=problem, wants=error.option), None

    def _found(self, columns: tuple[str, ...], parts: tuple[str, ...]) -> Reading:
        return Reading(self.upload, self.read, self.use, self.options, columns, parts)


@action
def correct(state: State, kind: str, option: str, value: str, of: str = "") -> Outcome:
    current: Reading = getattr(state, f"{kind}_upload")
    return current.corrected(option, of, value).start(state)


@action
def give_up(state: State, kind: str) -> None:
    setattr(state, f"{kind}_upload", getattr(state, f"{kind}_upload").earlier)
