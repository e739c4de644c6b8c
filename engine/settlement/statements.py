"""A run's lines as tables, and the difference between two runs."""

from collections.abc import Sequence
from fractions import Fraction

import polars as pl

from engine.columns import run_ends
from engine.evaluation.column import Marks
from engine.formula.types import Type
from engine.keyed import Index, ids
from engine.numbers.decimals import dollars, to_decimals
from engine.numbers.exact import Exact
from engine.ordering import in_order
from engine.settlement.lines import Lines
from engine.settlement.run import Settlement
from engine.tariff.model import CUSTOMER, DirectPart

PLACES = 9  # of a quantity or price as shown; an amount comes from the exact values
TOTAL_KEY = ("customer", "charge_type")
LINE_KEY = (*TOTAL_KEY, "interval_start", "part", "item")
TOTAL_COLUMNS = pl.Schema({"customer": pl.String, "charge_type": pl.String, "cents": pl.Int128})
LINE_COLUMNS = pl.Schema(
    {
        **dict.fromkeys(("customer", "charge_type", "part", "item"), pl.Categorical()),
        **dict.fromkeys(("interval_start", "interval_end"), pl.Datetime("us", "UTC")),
        "method": pl.Categorical(),
        "quantity": pl.Decimal(38, PLACES),
        "unit": pl.Categorical(),
        "price": pl.Decimal(38, PLACES),
        "price_unit": pl.Categorical(),
        "marks": pl.Categorical(),
        "cents": pl.Int64(),
    }
)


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


def lines_table(settled: Sequence[Lines], run: Settlement) -> pl.DataFrame:
    tables = (_table(lines, run) for lines in settled if len(lines.frame))
    return in_order(pl.concat([LINE_COLUMNS.to_frame(), *tables]), LINE_KEY)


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


def _table(lines: Lines, run: Settlement) -> pl.DataFrame:
    frame, part = lines.frame, lines.part
    if isinstance(part, DirectPart):
        quantity, price = part.quantity.type, part.price.type if part.price else None
    else:
        quantity, price = run.tariff.methods[lines.method].required_on(frame.days.last).rule.weight.type, None
    start = frame.rows["t"] * 10**6

    def word(text: str) -> pl.Series:
        return ids([text]).new_from_index(0, len(frame))

    return pl.select(
        customer=lines.customers,
        charge_type=word(lines.code),
        part=word(part.name),
        item=lines.items(),
        interval_start=start,
        interval_end=start + frame.local_time.step(frame.grain, frame.days) * 10**6,
        method=word(lines.method),
        quantity=_shown(lines.quantities, quantity),
        unit=word(quantity.unit.symbol),
        price=_shown(lines.prices, price) if price and lines.prices is not None else None,
        price_unit=word(price.unit.symbol if price else ""),
        marks=word("") if lines.marks is None else _mark_texts(lines.marks, run.marks),
        cents=lines.cents,
    ).cast(LINE_COLUMNS)


def _shown(values: Exact, its: Type) -> pl.Series:
    return to_decimals(values.scaled(1 / its.unit.size), PLACES)


def _mark_texts(bits: pl.Series, marks: Marks) -> pl.Series:
    distinct = bits.unique().sort()
    return ids(map(marks.text, distinct)).gather(distinct.search_sorted(bits))
