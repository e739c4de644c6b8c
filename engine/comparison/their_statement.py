"""Someone else's statement, checked: a plain table of customers, charge types and amounts."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

import polars as pl

from engine.intake.faults import Faults
from engine.intake.pieces import Table
from engine.local_time import Days
from engine.numbers.decimals import parse_number
from engine.problems import Place, refuse
from engine.tariff.values import parse_instant

MOST_CENTS = 10**17
_TEXTS = ("item", "bill", "run")
_READ = ("customer", "charge_type", "amount", "current", "operating_day", "interval_start", "interval_end")
_FIGURES = ("quantity", "price")
_OF_OUR_STATEMENTS = ("previous", "part", "method", "unit", "price_unit", "marks")  # expected, and of no use here
_MONEY = re.compile(r"(?P<sign>[+-]?)\$?(?P<digits>[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?|[0-9]*\.?[0-9]*)")


@dataclass(frozen=True)
class TheirStatement:
    """`rows` has `line`, `operating_day`, `customer`, `charge_type`, `cents`, `start` and `end` in seconds or null,
    and `item`, `bill`, `run`, `quantity` and `price` as text, which may be blank. `operating_day` is null
    where only the interval tells it.
    """

    file: str
    rows: pl.DataFrame
    notices: tuple[str, ...]


def read_their_statement(table: Table, days: Days, customer: str | None) -> TheirStatement:
    """`customer` stands in for that column, and an interval or a single day for `operating_day`."""
    faults, text = Faults(table.file, table.lines, table.header_line), _named_columns(table)
    amount = "current" if "current" in text else "amount"  # beside `current`, `amount` is only a run's difference
    needs_day = days.first < days.last and "interval_start" not in text
    needed = [*["customer"] * (customer is None), "charge_type", amount, *["operating_day"] * needs_day]
    faults.need_columns(list(text), needed, "a statement")
    if table.rows.is_empty():
        raise refuse("the statement has no rows", Place(table.file))

    def column(name: str, parse: Callable[[str], Any], dtype: type[pl.DataType], absent: object) -> pl.Series:
        if name not in text:
            return pl.Series(name, [absent], dtype).new_from_index(0, len(table.rows))
        values, places = faults.parsed(text[name].alias(name), parse)
        return pl.Series(name, values, dtype)[places]

    rows = pl.DataFrame(
        [
            table.lines.alias("line"),
            column("operating_day", _day, pl.Date, None),
            column("customer", _id, pl.String, customer),
            column("charge_type", _id, pl.String, None),
            column(amount, _cents, pl.Int64, None).alias("cents"),
            column("interval_start", _instant, pl.Int64, None).alias("start"),
            column("interval_end", _instant, pl.Int64, None).alias("end"),
            *(column(name, _unguarded, pl.String, "") for name in _TEXTS),
            *(column(name, _figure, pl.String, "") for name in _FIGURES),
        ]
    )
    faults.raise_any()
    start, end = pl.col("start"), pl.col("end")
    timed = start.is_not_null().any().over("operating_day", "customer", "charge_type") | end.is_not_null()
    untimed, backward = rows.select(untimed=timed & start.is_null(), backward=(end <= start).fill_null(False))
    faults.in_rows(untimed, lambda _: "interval_start is blank", "Give it in all of a charge type's rows, or in none.")
    faults.in_rows(backward, lambda _: "interval_end is not after interval_start")
    dateless = pl.col("operating_day").is_null() & start.is_null()
    if days.first < days.last:
        faults.in_rows(rows.select(dateless).to_series(), lambda _: "the row has no operating_day or interval_start")
    faults.raise_any()
    rows = rows.with_columns(operating_day=pl.when(dateless).then(days.first).otherwise("operating_day"))
    unread = [name for name in text if name not in (*_READ, *_TEXTS, *_FIGURES, *_OF_OUR_STATEMENTS)]
    notices = [f"{table.file}: these columns are not read: {', '.join(unread)}"] if unread else []
    return TheirStatement(table.file, rows, (*table.notices, *notices))


def _named_columns(table: Table) -> dict[str, pl.Series]:
    """Other people's headings have capitals and spaces."""
    columns: dict[str, pl.Series] = {}
    for column in table.rows:
        if (name := "_".join(column.name.lower().split())) in columns:
            raise refuse(f"the column {name} is given twice", Place(table.file, 1))
        columns[name] = column
    return columns


def _unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub(r"^'(?=[=+\-@])", "", text)


def _id(text: str) -> str:
    if not text:
        raise ValueError
    return _unguarded(text)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a day like 2024-06-03") from None


def _instant(text: str) -> int | None:
    return parse_instant(text) if text else None


def _figure(text: str) -> str:
    if text and parse_number(text) is None:
        raise ValueError(f"{text[:60]!r} is not a number")
    return text


def _cents(text: str) -> int:
    """Also as accountants write it: $1,200.00, or (5.00) for a credit."""
    found = _MONEY.fullmatch(f"-{text[1:-1]}" if text[:1] + text[-1:] == "()" else text)
    dollars: Fraction | None = parse_number(found["sign"] + found["digits"].replace(",", "") if found else text)
    if dollars is None or (dollars * 100).denominator != 1 or abs(dollars) * 100 >= MOST_CENTS:
        raise ValueError(f"{text[:60]!r} is not an amount of dollars and cents, like -1200.50")
    return int(dollars * 100)
