"""From a report's text rows to its prices: check each row, and leave out the components."""

from dataclasses import replace

import polars as pl

from adapters.oasis.layouts import Report, catalogue
from adapters.oasis.table import Table, by_spelling
from engine.intake.feed import FEED_COLUMNS

_NUMBER = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$"
_TIME = r"^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:[0-5]\d)?(?:\.0+)?(?:Z|([+-]\d\d):?(\d\d))?$"


def prices_by_report(table: Table) -> dict[str, pl.DataFrame]:
    """The feed rows of each report in the table, none if it has only components. Faults join `table.problems`."""
    names = table.rows.select(pl.col("report").unique(maintain_order=True)).to_series()
    return {name: _prices(replace(table, rows=table.rows.filter(pl.col("report") == name)), name) for name in names}


def _prices(table: Table, name: str) -> pl.DataFrame:
    report = catalogue().reports[name]
    _keep_prices(table, name, report)
    for key, by_item in report.keys_from_item.items():
        if key not in table.labels:
            table.rows = table.rows.with_columns(pl.col("item").replace(by_item).alias(key))
    for field in (*report.keys, "value"):
        table.reject(pl.col(field) == "", f"{table.labels.get(field, field)} is blank", keep=True)
    # Checked here too, because 53,750 from a spreadsheet with decimal commas must not pass for thousands.
    cause = f"{table.labels['value']} is '{{value}}', which is not a number such as -1234.5"
    table.reject((pl.col("value") != "") & ~pl.col("value").str.contains(_NUMBER), cause, keep=True)
    _measure_intervals(table, name, report)
    rows = table.rows.with_columns(start=pl.col("start_at"), unit=pl.lit(report.unit))
    return rows.select(*report.keys, *(pl.col(column).cast(kind) for column, kind in FEED_COLUMNS.items()))


def _keep_prices(table: Table, name: str, report: Report) -> None:
    item, market = pl.col("item"), pl.col("market")
    _in_capitals(table, "item")
    table.rows = table.rows.filter(~item.is_in(report.components))
    table.reject(
        ~item.is_in(report.prices),
        f"{table.labels['item']} is '{{item}}', which is neither a price nor a component in {name}",
        f"Its prices are marked {' or '.join(report.prices)}.",
    )
    if report.markets or report.except_markets:
        _in_capitals(table, "market")
        foreign = ~market.is_in(report.markets) if report.markets else market.is_in(report.except_markets)
        table.reject(foreign, f"{table.labels['market']} is '{{market}}', which is not a market of {name}")


def _measure_intervals(table: Table, name: str, report: Report) -> None:
    for field in ("start", "end"):
        table.rows = table.rows.with_columns(by_spelling(table.rows[field], _epoch_seconds).alias(f"{field}_at"))
        table.reject(
            pl.col(f"{field}_at").is_null(),
            f"{table.labels[field]} is '{{{field}}}', which is not a time such as 2023-07-25T07:00:00-00:00",
            "If a spreadsheet rewrote the times, import the file as it was downloaded.",
            keep=True,
        )
    seconds = pl.col("end_at") - pl.col("start_at")
    if report.end_is_inclusive:
        seconds += (pl.col("end_at") % 60 == 59).cast(pl.Int64)
    table.rows = table.rows.with_columns(seconds=seconds)
    table.reject(pl.col("seconds") <= 0, "the interval from {start} to {end} does not end after it starts")
    if report.minutes:
        cause = f"the interval from {{start}} to {{end}} is not the {report.minutes} minutes of {name}"
        table.reject(pl.col("seconds") != report.minutes * 60, cause)


def _epoch_seconds(text: pl.Expr) -> pl.Expr:
    """Null where the text is no time. The columns are named GMT, so a time needs no offset."""
    date, clock, second, hours, minutes = (text.str.extract(_TIME, group) for group in range(1, 6))
    whole = pl.concat_str(
        date, pl.lit("T"), clock, second.fill_null(":00"), hours.fill_null("+00"), minutes.fill_null("00")
    )
    return whole.str.to_datetime("%Y-%m-%dT%H:%M:%S%z", strict=False).dt.epoch("s")


def _in_capitals(table: Table, field: str) -> None:
    table.rows = table.rows.with_columns(
        by_spelling(table.rows[field], lambda text: text.str.to_uppercase()).alias(field)
    )
