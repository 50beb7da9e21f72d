"""The kinds of turbine file. A new one is a module here, and a line in `FORMATS`.

A module's ``curves(document)`` gives the file's curves, or nothing if the file is of another kind.
The first to give any has read the file.
"""

from umm.turbines._formats import floris, iec, lists, no_curve, openwind, table, wasp, windio, wrf

FORMATS = (
    wasp,
    openwind,
    floris,
    windio,
    iec,
    lists,
    wrf,
    no_curve,
    table,
)
