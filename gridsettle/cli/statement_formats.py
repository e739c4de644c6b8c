"""A statement, for people, as data, or as a document."""

from pathlib import Path

import polars as pl

from adapters.documents.wording import code_order
from gridsettle.cli.formats import clock_format, write_aligned, write_data
from gridsettle.cli.options import Format
from gridsettle.cli.printing import output, write_document
from gridsettle.statement import Statement

_MONEY = ("current", "previous", "amount")


def write_statement(statement: Statement, wanted: str, out: Path | None = None, *, detail: bool = False) -> None:
    if wanted not in list(Format):
        write_document(statement.document(wanted, detail=detail), wanted, out)
        return
    form, table = Format(wanted), statement.detail() if detail else statement.summary()
    with output(out) as file:
        if form is not Format.TABLE:
            write_data(table, form, file)
            return
        heading = f"Operating day {statement.day}, {statement.run} run. Positive amounts are owed by the customer."
        file.write(f"{heading}\n\n".encode())
        if table.is_empty():
            file.write(b"There are no lines.\n")
            return
        money = _MONEY if (table["previous"] != 0).any() else _MONEY[-1:]
        write_aligned(_detail(table, money) if detail else _summary(table, statement.titles(), money), file)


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
    start = pl.col("interval_start").dt.strftime(f"%m-%d {clock_format(table['interval_start'])}").alias("start")
    quantity, price = (
        pl.col(name).round(5, "half_away_from_zero").cast(pl.Decimal(38, 5)) for name in ("quantity", "price")
    )
    return table.select(
        "customer", "charge_type", "item", start, quantity, "unit", price, "price_unit", *money, "marks"
    )
