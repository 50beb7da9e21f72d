"""The kinds of file that hold tables. A new one is a module here, and a line in `WORKBOOKS`.

A workbook's module has ``holds(data)``, which tells it by its contents, and ``sheets(data, *,
limits)``, which gives a `Grid` for each sheet. Whatever none of them holds is delimited text.
"""

from umm.tables._formats import xls_ods, xlsx

WORKBOOKS = (
    xls_ods,
    xlsx,
)
