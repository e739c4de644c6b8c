"""The quick way through a CSV file in the plain form."""

import polars as pl

from adapters.tables.limits import MOST_COLUMNS
from adapters.tables.shapes import VALUE
from engine.intake.pieces import Table

_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def read_quickly(file: str, name: str, content: bytes, separator: str = ",") -> Table | None:
    """None unless the file is UTF-8, with this separator, a header on its first line, and no quotes or blank cells.

    Polars is lenient about short rows, stray quotes and line ends, so it is trusted with nothing else.
    """
    content = content.removeprefix(_BYTE_ORDER_MARK)
    first = content[: 1 << 16].partition(b"\n")[0].removesuffix(b"\r").decode(errors="replace")
    header = first.split(separator)
    if not all(map(str.isidentifier, header)) or len(set(header)) != len(header) or len(header) > MOST_COLUMNS:
        return None
    # Every column but the values repeats a few texts, and is far smaller and faster as Categorical.
    schema = {column: pl.String if column == VALUE else pl.Categorical for column in header}
    try:
        rows = pl.read_csv(
            content, separator=separator, schema=schema, has_header=False, skip_lines=1, raise_if_empty=False
        )
    except pl.exceptions.PolarsError:
        return None
    if b'"' in content or rows.is_empty() or any(column.has_nulls() for column in rows):
        return None
    return Table(file, name, rows, numbered(len(rows)), notes=("CSV in the plain form",))


def numbered(count: int) -> pl.Series:
    """The lines of so many rows below a header."""
    return pl.int_range(2, count + 2, dtype=pl.UInt32, eager=True)
