"""Tell a layout file's format by its name or its contents."""

import contextlib
from collections.abc import Mapping
from pathlib import Path

from umm.farms._layouts import plant, table
from umm.farms._layouts.layout import Layout
from umm.tables import MAX_BYTES, FileError, Source, read_table, read_yaml


def read_layout(
    source: Source,
    name: str | None = None,
    *,
    diameter: float | None = None,
    layout: str | int | None = None,
    columns: Mapping[str, str | None] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Layout:
    r"""Read a table of turbines, or a FLORIS or windIO farm; or raise `FileError`.

    Args:
        source, name: A path; or the file's bytes, and its name.
        diameter: The rotor's, in metres, in place of the file's. With one, positions that state
            no unit are in metres; without, they are in diameters.
        layout: One of the file's layouts, by name or by number from 1. By default the first.
        columns: For a table: the column, by name or number, of x, y, name, layout, diameter or a
            set point. None for no column.
        units: For a table: the unit of a quantity. x and y can be in "D", "m", "km" or "ft".
        sheet, decimal, encoding: As for `umm.tables.read_table`.

    >>> farm = read_layout(b"x [m];y [m];yaw\n0;0;20\n800;50;0\n", "pair.csv", diameter=100)
    >>> farm.x.tolist(), farm.y.tolist(), farm.set_points["yaw_deg"].tolist()
    ([0.0, 8.0], [0.0, 0.5], [20.0, 0.0])
    """
    if not isinstance(source, bytes | bytearray | memoryview):
        # Read once, since a pipe cannot be read again. The readers say why a path fails.
        path = Path(source)
        name = name or path.name
        with contextlib.suppress(OSError, ValueError), path.open("rb") as stream:
            source = stream.read(MAX_BYTES + 1)
    name, layout = name or "upload", None if layout is None else str(layout)
    is_yaml = name.lower().endswith((".yaml", ".yml", ".json"))
    try:
        tree = read_yaml(source, name, encoding=encoding)
    except FileError:
        if is_yaml:
            raise
        tree = {}
    if not (is_yaml or plant.is_plant(tree)):
        rows = read_table(source, name, sheet=sheet, decimal=decimal, encoding=encoding)
        return table.read(rows, diameter, layout, columns or {}, units or {})
    options = {"columns": columns, "units": units, "sheet": sheet, "decimal": decimal}
    for option in filter(options.get, options):
        raise FileError(f"The file is not a table, so it has no {option} to choose.", option=option)
    return plant.read(tree, name, diameter, layout)
