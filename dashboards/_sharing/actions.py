"""What leaves the dashboard as a file or as text, and studies coming back."""

from typing import Any

from dashboards._sharing import export as _export
from dashboards._sharing import report as _report
from dashboards._state import link as _link
from dashboards._state import study as _study
from dashboards._state.actions import Job, Outcome, action, download
from dashboards._state.attachments import ATTACHMENTS
from dashboards._state.store import SHARED, Refusal, State
from dashboards._state.uploads import Upload
from dashboards._text import exact, quoted
from dashboards._views import PLOTS, VIEWS


@action
def export(state: State, plot: str, format: str) -> Outcome:
    if format == "csv":
        return download(f"{plot}.csv", _export.csv(state, PLOTS[plot]))
    return {"picture": {"plot": plot, "format": format, **_export.picture(state, PLOTS[plot])}}


@action
def export_table(state: State, table: str) -> Outcome:
    copy = state.copy()
    frame = {name: f for view in VIEWS.values() for name, f in view.tables.items()}[table]
    return Job(
        "Writing the table",
        lambda: _export.spreadsheet(frame(copy)),
        lambda text: download(f"{table}.csv", text),
    )


@action
def python(state: State) -> Outcome:
    arguments = ", ".join(f"{key}={exact(v)}" for key, v in state.point.arguments().items())
    lines = ["import umm", "", f"s = umm.solve({arguments})", "print(s.to_frame().T)"]
    if state.units:
        sizes = (f"{key}={exact(getattr(state, key))}" for key in ("diameter", "speed", "density"))
        lines.append(f"print(umm.physical(s, {', '.join(sizes)}))")
    return {"copy": {"title": "Python for this point", "text": "\n".join(lines) + "\n"}}


@action
def link(state: State) -> Outcome:
    """A link to the present state, not to the room that it may be shown in."""
    lacks = _link.describe(_link.omitted(state))
    note = f"A link cannot carry {lacks}. Save a study to keep everything." if lacks else ""
    return {"copy": {"title": "Link", "query": _link.query(state.copy()), "note": note}}


@action
def audience_link(state: State) -> Outcome:
    return {"copy": {"title": "Link for the audience", "query": f"room={state.room}"}}


@action
def save_study(state: State) -> Outcome:
    copy = state.copy()
    return Job("Saving", lambda: _study.write(copy), lambda text: download("study.json", text))


@action
def report(state: State) -> Outcome:
    copy = state.copy()
    return Job(
        "Writing the report",
        lambda: _report.write(copy),
        lambda text: download("review.html", text),
    )


@action
def open_study(state: State, upload: Upload) -> Outcome:
    def adopt(values: dict[str, Any]) -> None:
        uploads = {f"{key}_upload": None for key in ATTACHMENTS}
        state.allow_return("opening the study", (*SHARED, *uploads))
        # Every view counts as seen, or a first click on its tab could load an example.
        state.take(values | uploads | {"seen": frozenset(VIEWS)})
        state.notify(f"{quoted(upload.name)} is open.", problem=False, undo=True)

    return Job("Opening the study", lambda: _study.read(upload.content, upload.name), adopt)


@action
def unreadable(state: State, name: str) -> None:
    raise Refusal(f"The browser could not read {quoted(name)}. Nothing changed.")
