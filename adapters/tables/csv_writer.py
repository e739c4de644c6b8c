"""A table to CSV that a spreadsheet can open safely."""

import io
import re
from typing import IO

import polars as pl
import polars.selectors as cs

_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_NEGATIVE = r"^-[0-9]+(\.[0-9]+)?$"


def write_csv(table: pl.DataFrame, out: IO[bytes], *, header: bool = True) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe. Negative numbers stay numbers."""
    text = (cs.string() | cs.categorical() | cs.enum()).cast(pl.String)
    guarded = pl.when(text.str.contains(_NEGATIVE)).then(text).otherwise(text.str.replace(_FORMULA, "'$1"))
    names = {name: re.sub(_FORMULA, r"'\1", name) for name in table.columns}
    table.with_columns(guarded.replace("", None)).rename(names).write_csv(
        out, include_header=header, datetime_format="%Y-%m-%dT%H:%M:%S%:z"
    )


def csv_bytes(table: pl.DataFrame, *, guarded: bool = False) -> bytes:
    """Unless it is `guarded` for a spreadsheet, its text is exact, so that it can be read back as input."""
    buffer = io.BytesIO()
    write_csv(table, buffer) if guarded else table.write_csv(buffer)
    return buffer.getvalue()
