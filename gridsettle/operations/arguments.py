"""The days, times, amounts, references and paths that callers give as text or as objects."""

import os
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path

from engine.local_time import EARLIEST, LATEST, Days, LocalTime
from engine.numbers.decimals import parse_number
from engine.problems import refuse
from engine.wording import reversed_days

PathLike = str | os.PathLike[str]

LONGEST_REFERENCE = 200


def to_paths(paths: PathLike | Iterable[PathLike]) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]


def to_day(day: date | str) -> date:
    if isinstance(day, datetime):
        raise refuse(f"{day} is a time, but an operating day is needed")
    try:
        parsed = date.fromisoformat(day) if isinstance(day, str) else day
    except ValueError:
        raise refuse(f"{day} is not a day like 2024-06-03") from None
    if not EARLIEST <= parsed <= LATEST:
        raise refuse(f"{day} is not between {EARLIEST.year} and {LATEST.year}")
    return parsed


def to_days(first: date | str, last: date | str | None) -> Days:
    days = Days(to_day(first), to_day(first if last is None else last))
    check_order(*days)
    return days


def check_order(first: date | None, last: date | None) -> None:
    """Either end may be open."""
    if first and last and last < first:
        raise refuse(reversed_days(first, last))


def to_instant(at: datetime | str, day: date, local_time: LocalTime) -> int:
    """A time on the operating day: on the local clock (`18:05`), or in ISO 8601."""
    try:
        if isinstance(at, str) and re.match(r"[0-9]{1,2}:", at):
            moment = datetime.combine(day, time.fromisoformat(at if at[2] == ":" else f"0{at}"))
        else:
            moment = datetime.fromisoformat(at) if isinstance(at, str) else at
    except (ValueError, IndexError):
        raise refuse(f"{at} is not a time like 18:05 or {day}T18:05-07:00") from None
    if abs((moment.date() - day).days) > 1:
        raise refuse(f"{at} is not on the operating day {day}")
    if moment.tzinfo is None:
        first, second = (moment.replace(tzinfo=local_time.zone, fold=fold) for fold in (0, 1))
        if first.astimezone(UTC).astimezone(local_time.zone).time() != moment.time():
            raise refuse(f"the clock skips {moment:%H:%M} on {day}")
        if first.utcoffset() != second.utcoffset():
            choices = " or ".join(each.timetz().strftime("%H:%M") + each.isoformat()[-6:] for each in (first, second))
            raise refuse(f"{moment:%H:%M} comes twice on {day}", hint=f"Write {choices}.")
        moment = first
    instant = int(moment.timestamp())
    if local_time.moment(instant).date() != day:
        raise refuse(f"{at} is not on the operating day {day}")
    return instant


def to_cents(dollars: Decimal | int | str) -> int:
    if isinstance(dollars, float):
        raise refuse(f"{dollars} is a float, which is not exact", hint="Give it as text, or as a Decimal.")
    number = parse_number(str(dollars).strip())
    if number is None or (number * 100).denominator != 1:
        raise refuse(f"{dollars} is not an amount of dollars and cents, like -1200.50")
    return int(number * 100)


def to_reference(reference: str) -> str:
    reference = reference.strip()
    if not 0 < len(reference) <= LONGEST_REFERENCE or not reference.isprintable():
        raise refuse(f"a reference is one line of plain text, of 1 to {LONGEST_REFERENCE} characters")
    return reference
