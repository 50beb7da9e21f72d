"""Tables as people really save them: one reader for delimited text and xlsx, and a safe writer."""

from umm.tables._errors import MAX_BYTES, MAX_ROWS, FileError
from umm.tables._read import read_table
from umm.tables._table import Table
from umm.tables._write import to_csv

__all__ = ["MAX_BYTES", "MAX_ROWS", "FileError", "Table", "read_table", "to_csv"]
