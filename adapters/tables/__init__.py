"""Tables: lists and series in, however they were saved, and results out as CSV."""

from adapters.tables.csv_writer import csv_bytes, write_csv
from adapters.tables.reader import SUFFIXES, csv_name, read_csv, read_tables, table_name
from adapters.tables.shapes import Shape, shape_of

__all__ = [
    "SUFFIXES",
    "Shape",
    "csv_bytes",
    "csv_name",
    "read_csv",
    "read_tables",
    "shape_of",
    "table_name",
    "write_csv",
]
