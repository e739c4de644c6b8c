"""When a kind of auction is held, and which days it sells."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from typing import Literal

from engine.calendars import Calendar
from engine.deadlines import Span, Timekeeper
from engine.grains import MONTH, Grain
from engine.local_time import ONE_DAY, Days, period_of

Week = Literal["first", "second", "third", "last"]
Increment = Literal["month", "day", "hour"]

_WEEKS = {"first": 0, "second": 1, "third": 2, "last": -1}


@dataclass(frozen=True)
class Sitting:
    """One auction on one day."""

    name: str
    title: str
    day: date
    opens: datetime  # when AFC and PUFs are posted
    closes: datetime
    runs: datetime
    sells: Days
    every: Increment
    day_ahead: bool

    def __str__(self) -> str:
        return f"the {self.name} auction of {self.day}"


@dataclass(frozen=True)
class Timetable:
    name: str
    title: str
    calendar: Calendar
    months: frozenset[int]  # empty for all
    week: Week | None  # None for every day of the calendar
    at: time
    opens: Span
    closes: Span
    every: Increment
    first: Span | Grain  # a grain stands for the start of the next such period
    last: Span | Grain  # and here, for the end of the one that holds the first day
    day_ahead: bool

    def is_held_on(self, day: date) -> bool:
        if not self.calendar.has_day(day) or (self.months and day.month not in self.months):
            return False
        if self.week is None:
            return True
        month = period_of(MONTH, day)
        mondays = [each for each in month.each() if each.weekday() == 0 and each + 6 * ONE_DAY <= month.last]
        monday = mondays[_WEEKS[self.week]]
        return day == next(filter(self.calendar.has_day, Days(monday, monday + 6 * ONE_DAY).each()), None)

    def sitting(self, day: date, timekeeper: Timekeeper) -> Sitting:
        runs = datetime.combine(day, self.at, timekeeper.local_time.zone)
        if isinstance(self.first, Span):
            first = timekeeper.shifted(day, self.first)
        else:
            first = period_of(self.first, day).last + ONE_DAY
        last = timekeeper.shifted(day, self.last) if isinstance(self.last, Span) else period_of(self.last, first).last
        opens, closes = (_before(runs, span, timekeeper) for span in (self.opens, self.closes))
        sells = Days(first, max(first, last))
        return Sitting(self.name, self.title, day, opens, closes, runs, sells, self.every, self.day_ahead)

    def days_from(self, day: date) -> Iterator[date]:
        """Those on which it is held, within a year and a month."""
        return filter(self.is_held_on, (day + ONE_DAY * count for count in range(400)))


def _before(moment: datetime, span: Span, timekeeper: Timekeeper) -> datetime:
    back = replace(span, count=-span.count)
    if span.unit == "minute":
        return timekeeper.deadline(moment, back)
    return datetime.combine(timekeeper.shifted(moment.date(), back), moment.timetz())
