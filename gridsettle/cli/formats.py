"""Tables as aligned text, CSV or JSON."""

import io
from typing import IO, cast

import polars as pl
import polars.selectors as cs

from adapters.tables import write_csv
from engine.wording import heading
from gridsettle.cli.options import Format
from gridsettle.cli.terminal import CONTROL_CHARACTERS

_ISO_TIME = "%Y-%m-%dT%H:%M:%S%:z"
_ROWS_AT_ONCE = 100_000


def write_aligned(table: pl.DataFrame, file: IO[bytes]) -> None:
    cells = []
    for column in table:
        text = pl.concat([pl.Series(column.name, [heading(column.name)]), _as_text(column).fill_null("")])
        width = cast(int, text.str.len_chars().max())
        cells.append(text.str.pad_start(width) if column.dtype.is_numeric() else text.str.pad_end(width))
    lines = pl.DataFrame(cells).select(pl.concat_str(pl.all(), separator="  ").str.strip_chars_end()).to_series()
    for start in range(0, len(lines), _ROWS_AT_ONCE):
        file.write(("\n".join(lines.slice(start, _ROWS_AT_ONCE)) + "\n").encode())


def aligned(table: pl.DataFrame) -> str:
    """As text, for a table that is only part of a result."""
    write_aligned(table, buffer := io.BytesIO())
    return buffer.getvalue().decode().rstrip("\n")


def clock_format(times: pl.Series) -> str:
    """To the minute, unless that would make some of them look alike."""
    return "%H:%M:%S %Z" if (times.dt.second() != 0).any() else "%H:%M %Z"


def with_deadlines_in_words(table: pl.DataFrame) -> pl.DataFrame:
    """For people, to whom a `due` at midnight belongs to the day before."""
    from engine.protocol.facts import show_due

    return table.with_columns(pl.Series("due", [due and show_due(due) for due in table["due"]], pl.String))


def write_data(table: pl.DataFrame, form: Format, file: IO[bytes]) -> None:
    """In slices, through Python's own file, so that a closed pipe or a full disk is an ordinary OSError."""
    for start in range(0, max(1, len(table)), _ROWS_AT_ONCE):
        rows, buffer = table.slice(start, _ROWS_AT_ONCE), io.BytesIO()
        if form is Format.CSV:
            write_csv(rows, buffer, header=not start)
            file.write(buffer.getvalue())
        else:
            # Numbers go as text, since most JSON readers would turn them into floats.
            rows.with_columns(cs.decimal().cast(pl.String), cs.datetime().dt.strftime(_ISO_TIME)).write_ndjson(buffer)
            file.write((b",\n" if start else b"[\n") + buffer.getvalue().rstrip(b"\n").replace(b"\n", b",\n"))
    if form is Format.JSON:
        file.write(b"\n]\n")


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Decimal(38, 2):
        return _grouped(column)
    if column.dtype == pl.Boolean:
        return column.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
    if column.dtype == pl.Datetime:
        return column.dt.strftime(f"%Y-%m-%d {clock_format(column)}")
    return column.cast(pl.String).str.replace_all(f"{CONTROL_CHARACTERS}|\n", "?")


def _grouped(money: pl.Series) -> pl.Series:
    backwards = money.cast(pl.String).str.reverse().str.replace_all(r"([0-9]{3})", "$1,")
    return backwards.str.reverse().str.replace(r"^(-?),", "$1")
