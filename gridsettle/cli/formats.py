"""Tables as aligned text, CSV or JSON."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

import polars as pl
import polars.selectors as cs

from adapters.documents.wording import code_order
from adapters.tables import write_csv
from engine.problems import refuse
from gridsettle.cli.options import Format
from gridsettle.cli.terminal import CONTROL_CHARACTERS
from gridsettle.statement import Statement

_MONEY = ("current", "previous", "amount")
_ISO_TIME = "%Y-%m-%dT%H:%M:%S%:z"
_ABBREVIATIONS = {"mw": "MW", "mwh": "MWh", "afc": "AFC", "puf": "PUF", "hhi": "HHI"}
_ROWS_AT_ONCE = 100_000


def write_statement(statement: Statement, wanted: str, out: Path | None = None, *, detail: bool = False) -> None:
    if wanted not in list(Format):
        write_document(statement.document(wanted, detail=detail), wanted, out)
        return
    form, table = Format(wanted), statement.detail() if detail else statement.summary()
    with output(out) as file:
        if form is not Format.TABLE:
            _write_data(table, form, file)
            return
        heading = f"Operating day {statement.day}, {statement.run} run. Positive amounts are owed by the customer."
        file.write(f"{heading}\n\n".encode())
        if table.is_empty():
            file.write(b"There are no lines.\n")
            return
        money = _MONEY if (table["previous"] != 0).any() else _MONEY[-1:]
        _write_aligned(_detail(table, money) if detail else _summary(table, statement.titles(), money), file)


def write_document(content: bytes, form: str, out: Path | None) -> None:
    if out is None and form != "xml" and sys.stdout.isatty():
        raise refuse(f"a terminal cannot show {form.upper()}", hint="Name a file with --out FILE.")
    with output(out) as file:
        file.write(content)


def write_table(table: pl.DataFrame, form: Format, out: Path | None = None) -> None:
    with output(out) as file:
        if form is Format.TABLE:
            words = cs.boolean().replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
            _write_aligned(table.with_columns(cs.datetime().dt.strftime("%Y-%m-%d %H:%M %Z"), words), file)
        else:
            _write_data(table, form, file)


def aligned(table: pl.DataFrame) -> str:
    """As text, for a table that is only part of a result."""
    _write_aligned(table, buffer := io.BytesIO())
    return buffer.getvalue().decode().rstrip("\n")


def with_deadlines_in_words(table: pl.DataFrame) -> pl.DataFrame:
    """For people, to whom a `due` at midnight belongs to the day before."""
    from engine.protocol.facts import show_due

    return table.with_columns(pl.Series("due", [due and show_due(due) for due in table["due"]], pl.String))


@contextmanager
def output(path: Path | None) -> Iterator[IO[bytes]]:
    if path:
        with path.open("wb") as file:
            yield file
    else:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()


def _write_data(table: pl.DataFrame, form: Format, file: IO[bytes]) -> None:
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


def _summary(table: pl.DataFrame, titles: dict[str, str], money: tuple[str, ...]) -> pl.DataFrame:
    order = pl.col("charge_type").cast(pl.Enum(sorted(table["charge_type"].unique(), key=code_order)))
    rows = table.select("customer", "charge_type", pl.col("charge_type").replace(titles).alias("title"), *money)
    rows = rows.sort("customer", order)
    totals = rows.group_by("customer").agg(pl.col(money).sum()).with_columns(title=pl.lit("Total"))
    gaps = totals.select("customer", gap=True)
    rows = pl.concat([rows, totals, gaps], how="diagonal").sort("customer", maintain_order=True)
    rows = rows.with_columns(customer=pl.when(pl.col("customer").is_first_distinct()).then("customer")).drop("gap")
    if len(totals) == 1:
        return rows.head(-1)
    return pl.concat([rows, totals.select(pl.col(money).sum(), title=pl.lit("All customers"))], how="diagonal")


def _detail(table: pl.DataFrame, money: tuple[str, ...]) -> pl.DataFrame:
    seconds = ":%S" if (table["interval_start"].dt.second() != 0).any() else ""
    start = pl.col("interval_start").dt.strftime(f"%m-%d %H:%M{seconds} %Z").alias("start")
    quantity, price = (
        pl.col(name).round(5, "half_away_from_zero").cast(pl.Decimal(38, 5)) for name in ("quantity", "price")
    )
    return table.select(
        "customer", "charge_type", "item", start, quantity, "unit", price, "price_unit", *money, "marks"
    )


def _write_aligned(table: pl.DataFrame, file: IO[bytes]) -> None:
    cells = []
    for column in table:
        text = (
            _grouped(column)
            if column.dtype == pl.Decimal(38, 2)
            else column.cast(pl.String).str.replace_all(f"{CONTROL_CHARACTERS}|\n", "?")
        )
        text = pl.concat([pl.Series(column.name, [_heading(column.name)]), text.fill_null("")])
        width = cast(int, text.str.len_chars().max())
        cells.append(text.str.pad_start(width) if column.dtype.is_numeric() else text.str.pad_end(width))
    lines = pl.DataFrame(cells).select(pl.concat_str(pl.all(), separator="  ").str.strip_chars_end()).to_series()
    for start in range(0, len(lines), _ROWS_AT_ONCE):
        file.write(("\n".join(lines.slice(start, _ROWS_AT_ONCE)) + "\n").encode())


def _heading(name: str) -> str:
    words = " ".join(_ABBREVIATIONS.get(word, word) for word in name.lower().split("_"))
    return words[:1].upper() + words[1:]


def _grouped(money: pl.Series) -> pl.Series:
    backwards = money.cast(pl.String).str.reverse().str.replace_all(r"([0-9]{3})", "$1,")
    return backwards.str.reverse().str.replace(r"^(-?),", "$1")
