"""A run's lines as tables, and the difference between two runs."""

from collections.abc import Sequence
from fractions import Fraction

import polars as pl

from engine.columns import run_ends
from engine.keyed import Index
from engine.numbers.decimals import dollars
from engine.settlement.lines import Lines
from engine.settlement.listing import LINE_COLUMNS as LINE_COLUMNS
from engine.settlement.listing import LINE_KEY as LINE_KEY
from engine.settlement.listing import Listing
from engine.settlement.run import Settlement
from engine.tariff.model import CUSTOMER

TOTAL_KEY = ("customer", "charge_type")
TOTAL_COLUMNS = pl.Schema({"customer": pl.String, "charge_type": pl.String, "cents": pl.Int128})


def totals_table(settled: Sequence[Lines]) -> pl.DataFrame:
    tables = [TOTAL_COLUMNS.to_frame()]
    for lines in settled:
        keys, amounts = lines.fewest()
        payers, owed = keys[CUSTOMER], amounts.numbers
        if (ends := run_ends(payers)) is not None and (sums := owed.sum_runs(ends)) is not None:
            payers, owed = payers[ends], sums
        customers, customer = Index(payers.to_frame()).slots()
        cents = owed.sum_by(customer, len(customers)).scaled(Fraction(100)).rounded().numerator
        tables.append(customers.with_columns(charge_type=pl.lit(lines.code), cents=cents).cast(TOTAL_COLUMNS))
    return totals_of(pl.concat(tables))


def totals_of(lines: pl.DataFrame) -> pl.DataFrame:
    return lines.group_by(TOTAL_KEY).agg(pl.col("cents").cast(pl.Int128).sum()).cast(TOTAL_COLUMNS).sort(TOTAL_KEY)


def totals_with(totals: pl.DataFrame, lines: pl.DataFrame) -> pl.DataFrame:
    """With some more lines added in."""
    return totals_of(pl.concat([totals, totals_of(lines)])) if len(lines) else totals


def lines_table(settled: Sequence[Lines], run: Settlement) -> pl.DataFrame:
    return Listing.of(settled, run).table()


def difference(current: pl.DataFrame, previous: pl.DataFrame | None, key: Sequence[str]) -> pl.DataFrame:
    """`current`, `previous` and `amount` in dollars, in place of `cents`. A row that has gone is still listed."""
    if previous is None:
        both = current.with_columns(before=pl.col("cents") * 0)
    else:
        both = current.join(previous.select(*key, before="cents"), on=key, how="left")
        gone = previous.join(current, on=key, how="anti")
        kept = [name for name in gone.columns if name not in ("quantity", "price", "marks", "cents")]
        both = pl.concat([both, gone.select(*kept, before="cents")], how="diagonal").sort(key)
    now, before = (both[name].cast(pl.Int128).fill_null(0) for name in ("cents", "before"))
    return both.drop("cents", "before").with_columns(
        current=dollars(now), previous=dollars(before), amount=dollars(now - before)
    )
