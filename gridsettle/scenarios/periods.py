"""Times as a scenario words them: "in hour ending 14", "at 14:05", "for the month"."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import NamedTuple

from engine.grains import DAY, HOUR, Grain, parse_grain
from engine.local_time import EARLIEST, LATEST, ONE_DAY, Days, LocalTime, period_of
from engine.wording import reversed_days

# Steps match a period loosely, so that a slip in one is answered with the forms and not with "unknown step".
PERIOD = r"(?:in|at|on|from|for the) [^\"]+?"
DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
FORMS = (
    "in hour ending 14",
    "in hours ending 7 to 22",
    "in 5min interval 7 of hour ending 14",
    "in 5min intervals 7 to 12 of hour ending 14",
    "in hour ending 24 on 2024-06-02",
    "at 14:05",
    "from 14:05:10 until 14:07",
    "for the day",
    "on 2024-06-02",
    "on 2024-06-01 to 2024-06-19",
    "for the month",
    "for the month of 2024-05",
    "for the year",
    "for the fiscal year",
    "at all times",
)
_DAYS = rf"on (?P<day>{DATE})(?: to (?P<last_day>{DATE}))?"
_HOURS = (
    r"in (?:(?P<grain>\w+) intervals? (?P<part>[0-9]+)(?: to (?P<last_part>[0-9]+))? of )?"
    rf"hours? ending (?P<hour>[0-9]+)(?: to (?P<last_hour>[0-9]+))?(?: {_DAYS})?"
)
_LONG = r"for the (?P<grain>day|month|year|fiscal year)|for the (?P<its>month|year|fiscal year) of (?P<month>[0-9-]{7})"
_CLOCK = rf"(?:(?P<day>{DATE}) )?(?P<clock>[0-9]{{2}}:[0-9]{{2}}(?::[0-9]{{2}})?)(?: (?P<zone>[A-Z]{{3,4}}))?"


class Span(NamedTuple):
    """From `start` until `end`. If they are equal, whichever interval holds that instant."""

    start: int
    end: int


def parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text} is not a date like 2024-06-03") from None
    if not EARLIEST <= day <= LATEST:
        raise ValueError(f"{text} is not between {EARLIEST.year} and {LATEST.year}")
    return day


@dataclass(frozen=True)
class Clock:
    """Reads times that are worded from one operating day. Its methods raise ValueError."""

    local_time: LocalTime
    day: date
    fiscal_year_starts: int | None

    def spans(self, text: str) -> list[Span]:
        """Each hour, interval or day that the period names. "At all times" has none."""
        if text == "at all times":
            return []
        forms: dict[str, Callable[[re.Match[str]], list[Span]]] = {
            _HOURS: self._hours,
            _DAYS: lambda found: [self.whole(DAY, day) for day in self._days(found)],
            _LONG: self._long,
            r"at (.+)": lambda found: [Span(self.instant(found[1]), self.instant(found[1]))],
            r"from (.+) until (.+)": self._between,
        }
        for pattern, read in forms.items():
            if found := re.fullmatch(pattern, text):
                return read(found)
        raise ValueError("\n  ".join([f'"{text}" is not a period. Word it like one of these:', *FORMS]))

    def instant(self, text: str) -> int:
        if not (found := re.fullmatch(_CLOCK, text)):
            raise ValueError(f"{text} is not a time like 14:05, 14:05:10 or 2024-06-02 23:55")
        day = parse_day(found["day"]) if found["day"] else self.day
        if found["clock"] == "24:00":
            return self.local_time.start(day + ONE_DAY)
        clock = time.fromisoformat(found["clock"])
        stamps = {int(datetime.combine(day, clock.replace(fold=n), self.local_time.zone).timestamp()) for n in (0, 1)}
        moments = {stamp: self.local_time.moment(stamp) for stamp in sorted(stamps)}
        fitting = [
            stamp
            for stamp, moment in moments.items()
            if moment.time() == clock and found["zone"] in (None, moment.tzname())
        ]
        if len(fitting) > 1:
            choices = " or ".join(f"{text} {moment:%Z}" for moment in moments.values())
            raise ValueError(f"{text} comes twice on {day}. Write {choices}.")
        if not fitting:
            raise ValueError(f"the clock never shows {text} on {day}")
        return fitting[0]

    def whole(self, grain: Grain, day: date) -> Span:
        return Span(*self.local_time.span(period_of(grain, day)))

    def widened(self, span: Span, grain: Grain) -> Span:
        """The whole intervals of the grain that the span touches."""
        edges = (span.start, max(span.start, span.end - 1))
        if step := grain.seconds:
            return Span(edges[0] // step * step, edges[1] // step * step + step)
        first, last = (self.whole(grain, self.local_time.moment(edge).date()) for edge in edges)
        return Span(first.start, last.end)

    def _days(self, found: re.Match[str]) -> list[date]:
        first = parse_day(found["day"]) if found["day"] else self.day
        last = parse_day(found["last_day"]) if found["last_day"] else first
        if last < first:
            raise ValueError(reversed_days(first, last))
        return list(Days(first, last).each())

    def _hours(self, found: re.Match[str]) -> list[Span]:
        wanted, days = _numbers(found["hour"], found["last_hour"], 24, "hours ending"), self._days(found)
        hours = [
            start
            for day in days
            for start in range(*self.whole(DAY, day), HOUR.seconds)
            if self.local_time.moment(start).hour + 1 in wanted
        ]
        if not hours:
            raise ValueError(f"the clock skips hour ending {found['hour']} on {days[0]}")
        if not (step := parse_grain(found["grain"] or HOUR.name).seconds):
            raise ValueError(f"an hour has no {found['grain']} intervals")
        parts = _numbers(found["part"] or "1", found["last_part"], HOUR.seconds // step, f"{found['grain']} intervals")
        return [Span(hour + (part - 1) * step, hour + part * step) for hour in hours for part in parts]

    def _long(self, found: re.Match[str]) -> list[Span]:
        grain = parse_grain((found["grain"] or found["its"]).replace(" ", "_"), self.fiscal_year_starts)
        return [self.whole(grain, parse_day(f"{found['month']}-01") if found["month"] else self.day)]

    def _between(self, found: re.Match[str]) -> list[Span]:
        span = Span(self.instant(found[1]), self.instant(found[2]))
        if span.end <= span.start:
            raise ValueError(f"{found[2]} is not after {found[1]}. For another day, put its date before the time.")
        return [span]


def _numbers(first: str, last: str | None, most: int, what: str) -> range:
    if not 1 <= int(first) <= int(last or first) <= most:
        raise ValueError(f"{what} run from 1 to {most}")
    return range(int(first), int(last or first) + 1)
