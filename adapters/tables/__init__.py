"""Plain tables: lists and series as CSV in, and results as CSV out."""

from adapters.tables.csv_reader import read_csv, table_name
from adapters.tables.csv_writer import csv_bytes, write_csv

__all__ = ["csv_bytes", "read_csv", "table_name", "write_csv"]
