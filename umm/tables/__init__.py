"""Files as people really save them: readers for tables and YAML, and a safe writer."""

from umm.tables._columns import Quantities, find_quantities
from umm.tables._errors import MAX_BYTES, MAX_ROWS, FileError, quote
from umm.tables._read import read_table
from umm.tables._source import Source
from umm.tables._table import Table
from umm.tables._write import to_csv
from umm.tables._yaml import Include, read_yaml

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "FileError",
    "Include",
    "Quantities",
    "Source",
    "Table",
    "find_quantities",
    "quote",
    "read_table",
    "read_yaml",
    "to_csv",
]
