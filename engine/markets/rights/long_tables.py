"""Bids and past flows from tables of text, a column at a time, since they can have a million rows."""

import polars as pl

from engine.intake.faults import Faults
from engine.intake.pieces import Table
from engine.markets.network.rows import check_columns
from engine.markets.rights.fixed import exact
from engine.markets.rights.records import BID_NUMBERS, BID_TEXTS
from engine.numbers.decimals import parse_numbers, to_decimals

_MOST_PLACES = 18


def bids_of(table: Table, notices: list[str]) -> tuple[pl.DataFrame, dict[str, str]]:
    """The bids with each one's `line`, and the reasons for rejecting those whose numbers cannot be read."""
    optional = ("right", "period")
    check_columns(table, [name for name in (*BID_TEXTS, *BID_NUMBERS) if name not in optional], optional, notices)
    texts = _trimmed(table, *BID_TEXTS, *BID_NUMBERS)
    faults = Faults(table.file, table.lines)
    faults.in_rows(texts["bid"].is_null(), lambda _: "bid is blank", "Without an id, a bid cannot even be rejected.")
    faults.raise_any()
    bids = texts.with_columns(pl.col("side").str.to_lowercase(), *(_numbers(texts[name]) for name in BID_NUMBERS))
    rejected: dict[str, str] = {}
    for name in reversed(BID_NUMBERS):
        unread = texts.filter(bids[name].is_null() & texts[name].is_not_null()).select("bid", name).sort(pl.all())
        rejected |= {bid: f"its {name} is {text!r}, which is not a number like 1234.5" for bid, text in unread.rows()}
    return bids.with_columns(line=table.lines), rejected


def history_of(table: Table, notices: list[str]) -> pl.DataFrame:
    check_columns(table, ("flowgate", "mw"), ("period", "interval_start"), notices)
    texts, faults = _trimmed(table, "flowgate", "period", "mw"), Faults(table.file, table.lines)
    history = texts.with_columns(_numbers(texts["mw"]))
    faults.in_rows(history["flowgate"].is_null(), lambda _: "flowgate is blank")
    faults.in_rows(history["mw"].is_null(), lambda row: f"mw is {texts['mw'][row] or ''!r}, which is not a number")
    faults.raise_any()
    return history


def _trimmed(table: Table, *columns: str) -> pl.DataFrame:
    absent = {name: pl.lit(None) for name in columns if name not in table.rows}
    return table.rows.with_columns(**absent).select(pl.col(columns).cast(pl.String).str.strip_chars().replace("", None))


def _numbers(texts: pl.Series) -> pl.Series:
    """With as few decimal places as hold them all exactly; null where a text spells no number that fits."""
    numbers = parse_numbers(texts.fill_null(""))
    readable = (exact(to_decimals(numbers, _MOST_PLACES)) - numbers).is_zero()
    for places in range(_MOST_PLACES + 1):
        decimals = to_decimals(numbers, places)
        if ((exact(decimals) - numbers).is_zero() | ~readable).all():
            break
    return decimals.scatter((~readable).arg_true(), None).alias(texts.name)
