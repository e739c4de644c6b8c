"""Narrowing a market's results to those who are looking, and to one hour."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date

import polars as pl
import polars.selectors as cs

from engine.grains import HOUR
from engine.local_time import Days, LocalTime
from engine.numbers.decimals import with_fewest_places
from engine.problems import Refusal, refuse
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import AuctionRow
from gridsettle.store.auctions import scanned_table
from gridsettle.store.database import Unavailable

Whose = Collection[str] | None  # some customers, or None for everyone


def belongs_to(whose: Whose, column: str = "customer") -> pl.Expr:
    return pl.lit(True) if whose is None else pl.col(column).is_in(list(whose))


def without_suggestions(column: str) -> pl.Expr:
    """The name that is nearest to a misspelt one may be another customer's."""
    return pl.col(column).str.replace(r"(?s)\s*Did you mean .*\?$", "")


@contextmanager
def discreetly(for_operator: bool, what: str) -> Iterator[None]:
    """A fault in the workspace's data may name anyone's, so only the operator is told what it is."""
    try:
        yield
    except Refusal as refusal:
        if for_operator or isinstance(refusal, Unavailable):
            raise
        raise refuse(f"{what} cannot be worked out from the data that the operator has so far") from None


def scanned(site: Site, clearings: Sequence[AuctionRow], name: str) -> pl.LazyFrame:
    return pl.concat((scanned_table(site.objects, row, name) for row in clearings), how="vertical_relaxed")


def hours_of(local_time: LocalTime, day: date) -> dict[int, int]:
    """When each starts, by its place in the day, from 1."""
    return dict(enumerate(local_time.starts(HOUR, Days(day, day)), 1))


def in_hour(local_time: LocalTime, day: date, hour: int | None) -> pl.Expr:
    """A row whose time could not be read is in every hour, so that it is never lost from sight."""
    if hour is None:
        return pl.lit(True)
    if hour not in (starts := hours_of(local_time, day)):
        raise refuse(f"{day} has the hours 1 to {len(starts)}")
    return pl.col("t").is_between(starts[hour], starts[hour] + HOUR.seconds, closed="left").fill_null(True)


def timed(local_time: LocalTime, table: pl.DataFrame) -> pl.DataFrame:
    """With local times, and no more decimal places than are used."""
    tidied = table.with_columns(local_time.moments(table["t"]), *map(with_fewest_places, table.select(cs.decimal())))
    return tidied.rename({"t": "interval_start", "size": "mw"}, strict=False)
