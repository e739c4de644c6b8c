"""Operating days in a tariff's time zone. An instant is a whole number of seconds since 1970 UTC."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import polars as pl

from engine.grains import DAY, TIMELESS, Grain

ONE_DAY = timedelta(days=1)
EARLIEST, LATEST = date(1971, 1, 1), date(2199, 12, 31)


class Days(NamedTuple):
    """One operating day, or the days of a month or year. Both ends are included."""

    first: date
    last: date

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}..{self.last}"

    def each(self) -> Iterator[date]:
        return (self.first + ONE_DAY * count for count in range((self.last - self.first).days + 1))


def period_of(grain: Grain, day: date) -> Days:
    """The month or year that holds the day; for any other grain, the day itself."""
    if not grain.months:
        return Days(day, day)
    month = day.year * 12 + day.month - 1
    month -= (month - grain.first_month + 1) % grain.months
    first, following = (date(each // 12, each % 12 + 1, 1) for each in (month, month + grain.months))
    return Days(first, following - ONE_DAY)


@dataclass(frozen=True)
class LocalTime:
    zone: ZoneInfo

    def start(self, day: date) -> int:
        return int(datetime(day.year, day.month, day.day, tzinfo=self.zone).timestamp())

    def span(self, days: Days) -> tuple[int, int]:
        """The first instant of the days, and the first after them."""
        return self.start(days.first), self.start(days.last + ONE_DAY)

    def moment(self, instant: int) -> datetime:
        return datetime.fromtimestamp(instant, self.zone)

    def step(self, grain: Grain, days: Days) -> int:
        """The length in seconds of the grain's intervals on these days."""
        start, end = self.span(period_of(grain, days.last) if grain != TIMELESS else days)
        return grain.seconds or end - start

    def starts(self, grain: Grain, days: Days) -> pl.Series:
        return pl.int_range(*self.span(days), self.step(grain, days), eager=True).alias("t")

    def periods(self, grain: Grain, start: int, end: int) -> Iterator[Days]:
        """The days, months or years that the time from `start` until `end` touches."""
        day = self.moment(start).date()
        while start < end and self.start(day) < end:
            days = period_of(grain, day)
            yield days
            day = days.last + ONE_DAY

    def moments(self, instants: pl.Series) -> pl.Series:
        return (instants * 10**6).cast(pl.Datetime("us", "UTC")).dt.convert_time_zone(self.zone.key)

    def bounds(self, grain: Grain, instants: pl.Series) -> tuple[pl.Series, pl.Series]:
        """The start and end of the interval that holds each instant."""
        if grain.seconds:
            starts = instants - instants % grain.seconds
            return starts, starts + grain.seconds
        if instants.null_count() == len(instants):
            return instants, instants
        spans = [self.span(days) for days in self.periods(grain, int(instants.min()), int(instants.max()) + 1)]  # type: ignore[arg-type]
        starts, ends = (pl.Series(edge, dtype=pl.Int64) for edge in zip(*spans, strict=True))
        if len(spans) == 1 and not instants.has_nulls():
            return starts.new_from_index(0, len(instants)), ends.new_from_index(0, len(instants))
        which = (starts.search_sorted(instants.fill_null(starts[0]), side="right") - 1).set(instants.is_null(), None)
        return starts.gather(which), ends.gather(which)

    def show(self, instant: int, grain: Grain | None = None) -> str:
        """An instant, or the interval of this grain that holds it, for people to read."""
        moment = self.moment(instant)
        if grain and grain.months:
            return f"{moment:%B %Y}" if grain.months == 1 else str(period_of(grain, moment.date()))
        if grain in (DAY, TIMELESS):
            return str(moment.date())
        return f"{moment:%Y-%m-%d %H:%M}{f':{moment:%S}' if moment.second else ''} {moment:%Z}"
