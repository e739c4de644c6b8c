"""From an account's quantities to feed rows: units, sign, and the interval that each time marks."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import compress

import polars as pl

from adapters.eide.faults import Faults, quoted
from adapters.eide.fields import Fields, spelled
from adapters.eide.profiles import Method
from adapters.safe_xml import Element, line_of
from engine.intake.feed import FEED_COLUMNS

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_NUMBERS = re.compile(r"(?:[+-]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][+-]?\d++)?+(?:<(?!$)|$))++", re.ASCII)
_COLUMNS = pl.Schema({"account": pl.String, **FEED_COLUMNS})
_BATCH = 50_000  # rows held as Python objects at one time


@dataclass
class Readings:
    """As columns."""

    times: list[int] = field(default_factory=list)
    values: list[str] = field(default_factory=list)
    units: list[str | None] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def extend(
        self, times: Iterable[int], values: Iterable[str], units: Iterable[str | None], lines: Iterable[int]
    ) -> None:
        self.times += times
        self.values += values
        self.units += units
        self.lines += lines


class Accounts:
    """Takes each quantity and then its account, in the order in which they end."""

    def __init__(self, method: Method, units: dict[str, str], fields: Fields, faults: Faults) -> None:
        self._method, self._paths, self._fields, self._faults = method, method.paths, fields, faults
        self._spellings = list(units)
        self._units = {spelling.casefold(): unit for spelling, unit in units.items()}
        self._readings = Readings()
        self._untimed = 0
        self._rows = Readings()
        self._closed: list[tuple[str, int, int, str, int]] = []  # code, seconds, shift, unit and count of rows
        self._batches: list[pl.DataFrame] = []

    def add_quantity(self, quantity: Element) -> None:
        time = self._fields.epoch_seconds(quantity, self._paths.time)
        value, holder = self._fields.find(quantity, self._paths.value) or ("", quantity)
        if value and not _NUMBER.fullmatch(value):
            self._faults.add("number", holder, f"{self._paths.value} {quoted(value)} is not a number such as 1234.5")
        unit = self._unit(quantity, self._paths.unit)
        if time is None:
            self._untimed += 1
        else:
            self._readings.extend([time], [value], [unit], [line_of(holder)])

    def leaves(self, quantity: Element) -> list[Element]:
        """What holds a sound quantity's time, its value and any unit. Nothing unless each is an element of its own."""
        paths = self._paths.time, self._paths.value, self._paths.unit
        found = {each[1]: path for path in paths if (each := self._fields.find(quantity, path, optional=True))}
        is_plain = list(found.values()) in (list(paths), list(paths[:2])) and len(set(paths)) == len(paths)
        return list(found) if is_plain and not any("@" in path for path in paths) else []

    def add_like(self, texts: list[list[str]], lines: list[int]) -> bool:
        """Add quantities by the texts of their `leaves`. If one may be faulty, add none, and say so."""
        times, values, *spelled_units = texts
        seconds = self._fields.all_epoch_seconds(times)
        units = {text: self._units.get(text.strip().casefold()) for column in spelled_units for text in set(column)}
        values = list(map(str.strip, values))
        if seconds is None or None in units.values() or not _NUMBERS.fullmatch("<".join(values)):
            return False
        self._readings.extend(
            seconds, values, map(units.get, spelled_units[0]) if units else [None] * len(lines), lines
        )
        return True

    def close_account(self, account: Element) -> None:
        readings, untimed, paths = self._readings, self._untimed, self._paths
        self._readings, self._untimed = Readings(), 0
        code, _ = self._fields.find(account, paths.code) or ("", account)
        start, end = (self._fields.epoch_seconds(account, path) for path in (paths.start, paths.end))
        unit = (paths.account_unit and self._unit(account, paths.account_unit)) or self._method.unit
        if not readings.times and not untimed:
            container = account.find("/".join(f"{{*}}{name}" for name in paths.quantity.split("/")[:-1]) or ".")
            self._faults.add(
                "empty", account if container is None else container, f"account {code} has no {paths.quantity}"
            )
        if start is None or end is None:
            return
        if end <= start:
            cause = f"account {code} ends at {spelled(end)}, which is not after its start at {spelled(start)}"
            self._faults.add("backwards", line_of(account), cause)
            return
        inside = self._inside(code, readings, start, end)
        # A time that was refused may be the very one that sets the length.
        if not inside.times or (not self._method.minutes and (untimed or inside is not readings)):
            return
        seconds = self._length(code, inside, start, end)
        shift = seconds if self._method.time_marks == "end" else 0
        is_reversed = self._method.account_signs.get(code, self._method.sign) == "reversed"
        values = map(_negated, inside.values) if is_reversed else inside.values
        self._rows.extend(inside.times, values, inside.units, inside.lines)
        self._closed.append((code, seconds, shift, unit, len(inside.times)))
        if len(self._rows.times) >= _BATCH:
            self._flush()

    def rows(self) -> pl.DataFrame:
        self._flush()
        return pl.concat(self._batches, rechunk=True)

    def _flush(self) -> None:
        rows, schema = self._rows, {"account": str, "seconds": int, "shift": int, "usual": str, "count": int}
        accounts = pl.DataFrame(self._closed, schema, orient="row")
        each = accounts.select(pl.int_range(pl.len()).repeat_by("count").explode().drop_nulls()).to_series()
        table = accounts[each].with_columns(
            start=pl.Series(rows.times, dtype=pl.Int64) - pl.col("shift"),
            value=pl.Series(rows.values, dtype=pl.String),
            unit=pl.coalesce(pl.Series(rows.units, dtype=pl.String), "usual"),
            line=pl.Series(rows.lines, dtype=pl.UInt32),
        )
        self._batches.append(table.select(*_COLUMNS).cast(_COLUMNS))
        self._rows, self._closed = Readings(), []

    def _unit(self, owner: Element, path: str) -> str | None:
        if not (found := self._fields.find(owner, path, optional=True)):
            return None
        text, holder = found
        if not (unit := self._units.get(text.casefold())):
            hint = f"The sender's profile allows {', '.join(self._spellings)}."
            self._faults.add("unit", holder, f"{path} {quoted(text)} is not a known unit", hint)
        return unit

    def _inside(self, code: str, readings: Readings, start: int, end: int) -> Readings:
        marks = self._method.time_marks
        if marks == "end":
            allowed, edge, other = range(start + 1, end + 1), start, "start"
        else:
            allowed, edge, other = range(start, end), end, "end"
        if not readings.times or (min(readings.times) in allowed and max(readings.times) in allowed):
            return readings
        period = f"{spelled(start)} to {spelled(end)}"
        for time, line in zip(readings.times, readings.lines, strict=True):
            if time not in allowed:
                cause = f"an interval that {marks}s at {spelled(time)} is outside {code}'s period, {period}"
                hint = f"If this sender's times mark the {other} of an interval, its profile needs time_marks: {other}."
                self._faults.add("outside", line, cause, hint if time == edge else "")
        kept = [time in allowed for time in readings.times]
        return Readings(*(list(compress(column, kept)) for column in vars(readings).values()))

    def _length(self, code: str, readings: Readings, start: int, end: int) -> int:
        """The length of the account's intervals, in seconds. They must all fit it, or they would overlap."""
        if self._method.minutes:
            seconds, hint = self._method.minutes * 60, "The length is set by the sender's profile."
        elif self._method.time_marks == "end":
            seconds = min(readings.times) - start
            hint = "The length is the gap from the account's start to its earliest time. Is the first interval missing?"
        else:
            seconds = end - max(readings.times)
            hint = "The length is the gap from the account's latest time to its end. Is the last interval missing?"
        first = start + seconds if self._method.time_marks == "end" else start
        count = len(readings.times)
        if count * seconds == end - start and readings.times == list(range(first, first + count * seconds, seconds)):
            return seconds
        length = f"{seconds}-second" if seconds % 60 else f"{seconds // 60}-minute"
        latest = end - seconds if self._method.time_marks == "start" else end
        for time, line in zip(readings.times, readings.lines, strict=True):
            if (time - start) % seconds:
                cause = f"{spelled(time)} does not fit {code}'s {length} intervals from {spelled(start)}"
                self._faults.add("grid", line, cause, hint)
            elif time > latest:
                cause = f"the {length} interval from {spelled(time)} runs past {code}'s end at {spelled(end)}"
                self._faults.add("overrun", line, cause, hint)
        return seconds


def _negated(number: str) -> str:
    digits = number.lstrip("+-")
    return digits if number.startswith("-") or not digits.strip("0.") else f"-{digits}"
