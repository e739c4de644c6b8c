"""A table to CSV that a spreadsheet can open safely."""

import io
from typing import IO

import polars as pl
import polars.selectors as cs


def write_csv(table: pl.DataFrame, out: IO[bytes], *, header: bool = True) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe. Negative numbers stay numbers."""
    text = (cs.string() | cs.categorical()).cast(pl.String).str.replace(r"^([=+\-@\t\r])", "'$1").replace("", None)
    table.with_columns(text).write_csv(out, include_header=header, datetime_format="%Y-%m-%dT%H:%M:%S%:z")


def csv_bytes(table: pl.DataFrame, *, guarded: bool = False) -> bytes:
    """Unless it is `guarded` for a spreadsheet, its text is exact, so that it can be read back as input."""
    buffer = io.BytesIO()
    write_csv(table, buffer) if guarded else table.write_csv(buffer)
    return buffer.getvalue()
