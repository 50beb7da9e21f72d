"""Load and remove data."""

from typing import Any

from dashboards._state.actions import Job, Outcome, action
from dashboards._state.store import State
from dashboards._state.uploads import Upload
from dashboards._views import reading
from dashboards._views.data import loaded
from umm import measurements


def _use(state: State, data: loaded.LoadedData | None) -> None:
    state.take({"data": data, "data_upload": None})


def _read(upload: Upload, **options: Any) -> reading.Found:
    points = measurements.read_measurements(upload.content, upload.name, **options)
    data = loaded.LoadedData((points,)).prepared()
    return reading.Found(data, points.file_columns, points.sheets)


@action
def open_data(state: State, upload: Upload) -> Outcome:
    return reading.Reading(upload, _read, _use).start(state)


@action
def load_les(state: State) -> Outcome:
    return Job(
        "Loading the paper's LES", lambda: loaded.les(download=True), lambda data: _use(state, data)
    )


@action
def remove_data(state: State) -> None:
    state.allow_return("removing the data", ("data", "data_upload"))
    _use(state, None)
    state.notify("The data is removed.", problem=False, undo=True)
