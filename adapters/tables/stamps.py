"""Dates and times as people and spreadsheets write them."""

import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, tzinfo
from fractions import Fraction
from typing import NamedTuple

from adapters.tables.zones import zone_named
from engine.local_time import EARLIEST, LATEST

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_NUMERIC = re.compile(rf"(?P<month>[0-9]{{1,2}})(?P<mark>[/.-])(?P<day>[0-9]{{1,2}})(?P=mark){_YEAR}(?![0-9])")
_DATES = (
    re.compile(r"(?P<year>[0-9]{4})(?P<mark>[/.-])(?P<month>[0-9]{1,2})(?P=mark)(?P<day>[0-9]{1,2})(?![0-9])"),
    re.compile(r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})(?![0-9.])"),
    _NUMERIC,
    re.compile(rf"(?P<day>[0-9]{{1,2}})[ -]?(?P<month>[A-Za-z]{{3,9}})[.,]?[ -]?{_YEAR}(?![0-9])"),
    re.compile(rf"(?P<month>[A-Za-z]{{3,9}})\.? (?P<day>[0-9]{{1,2}})(?:st|nd|rd|th)?,? {_YEAR}(?![0-9:])"),
    re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{2})$"),
    re.compile(r"(?P<month>[A-Za-z]{3,9}|[0-9]{1,2})[ /-](?P<year>[0-9]{4})$"),
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_TIME = re.compile(
    r"(?P<hour>[0-9]{2}(?=[0-9]{2}(?![0-9])|[0-9]{4})|[0-9]{1,2})(?::?(?P<minute>[0-9]{2})(?::?(?P<second>[0-9]{2})"
    r"(?:[.,]0+)?)?)? ?(?:(?P<half>[AP])\.?M\b\.?)? ?(?P<zone>[^0-9.,:].*)?",
    re.IGNORECASE,
)
_SERIAL_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001 - a spreadsheet's dates have no zone


class Stamp(NamedTuple):
    clock: datetime  # with no zone
    zone: tzinfo | None = None
    timed: bool = True  # False for a date alone
    month_only: bool = False

    @property
    def following(self) -> datetime:
        """The midnight that ends the day or month which a stamp with no time names."""
        return self.clock + timedelta(days=monthrange(self.clock.year, self.clock.month)[1] if self.month_only else 1)


def parse_stamp(text: str, *, day_first: bool = False) -> Stamp | None:
    """None if the text is no date, or one out of range."""
    text = _WEEKDAY.sub("", " ".join(text.split()))
    try:
        stamp = _counted(text) or _written(text, day_first)
    except (ValueError, OverflowError):
        return None
    return stamp if stamp and EARLIEST <= stamp.clock.date() <= LATEST else None


def parse_time(text: str) -> tuple[timedelta, tzinfo | None] | None:
    """A time of day, up to 24:00, and its zone if it names one."""
    if re.fullmatch(r"0\.[0-9]{1,20}", text):
        return _part_of_day(text), None
    if not (found := _TIME.fullmatch(text)):
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (found["half"].upper() == "P")
    time = timedelta(hours=hour, minutes=minute, seconds=second)
    # Where an offset and a name are both given, as in -07:00[America/Los_Angeles], the offset is the more exact.
    named = re.sub(r"(?<=[0-9])\s*[\[(A-Z].*", "", found["zone"] or "").strip("[]() ")
    zone = zone_named(named) if named else None
    return None if minute > 59 or second > 59 or time > timedelta(days=1) or (named and not zone) else (time, zone)


def date_orders(texts: Iterable[str]) -> dict[str, str]:
    """An example of each kind among dates like 11/3/2024: `day_first`, `month_first`, and `either`."""
    examples: dict[str, str] = {}
    for text in texts:
        if (found := _NUMERIC.match(_WEEKDAY.sub("", text))) and int(found["month"]) != int(found["day"]):
            first, second = int(found["month"]), int(found["day"])
            examples.setdefault("day_first" if first > 12 else "month_first" if second > 12 else "either", found[0])
    return examples


def _written(text: str, day_first: bool) -> Stamp | None:
    if not (found := next(filter(None, (pattern.match(text) for pattern in _DATES)), None)):
        return None
    month, day = found["month"], found.groupdict().get("day")
    if day_first and found.re is _NUMERIC:
        month, day = found["day"], month
    year = int(found["year"])
    if len(found["year"]) == 2:
        year += 2000 if year < EARLIEST.year % 100 else 1900
    midnight = datetime.combine(date(year, _month(month), int(day or 1)), datetime.min.time())
    if not (rest := text[found.end() :]):
        return Stamp(midnight, timed=False, month_only=day is None)
    parts = re.fullmatch(r"(?:T|,? |[:_])(.+)", rest, re.IGNORECASE)
    # A bare number after a date could be an hour ending.
    if not parts or (parts[1].isdigit() and len(parts[1]) < 3 and rest[0] != "T") or not (time := parse_time(parts[1])):
        return None
    return Stamp(midnight + time[0], time[1])


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next((number for number, name in enumerate(_MONTHS, 1) if name.startswith(text.lower())), 0)


def _counted(text: str) -> Stamp | None:
    """A spreadsheet's days since 1900, or Unix seconds or milliseconds."""
    if found := re.fullmatch(r"([0-9]{5})(?:[.,]([0-9]{1,20}))?", text):
        time = _part_of_day(f"0.{found[2] or 0}")
        return Stamp(_SERIAL_ZERO + timedelta(days=int(found[1])) + time, timed=bool(time))
    if found := re.fullmatch(r"(1[0-9]{9})(?:000|\.0+)?", text):
        return Stamp(datetime.fromtimestamp(int(found[1]), UTC).replace(tzinfo=None), UTC)
    return None


def _part_of_day(fraction: str) -> timedelta:
    """To the minute if the digits given cannot tell it from one, and otherwise to the second."""
    seconds, blur = Fraction(fraction) * 86400, Fraction(86400, 10 ** max(len(fraction) - 2, 4))
    minute = round(seconds / 60) * 60
    return timedelta(seconds=minute if abs(seconds - minute) <= blur else round(seconds))
