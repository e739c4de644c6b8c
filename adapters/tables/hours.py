"""A date with a numbered hour to an instant, on days of 23, 24 and 25 hours."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, tzinfo

from adapters.tables.clock import Faults
from adapters.tables.sheet import Body
from engine.numbers.decimals import parse_number

Label = tuple[int, bool]  # an hour ending, and whether it is marked as the repeated one
_HOUR = 3600
_EXTRA = 25
_SETTING = "To read it the other way, give a profile with `hour_25: {}`."


@dataclass
class Hours:
    """`starts` stays None for a row that is faulty, or that only fills the place of an hour which its day lacks."""

    body: Body
    zone: tzinfo
    labels: Sequence[Label | None]
    keys: Sequence[Hashable]
    values: Sequence[str]
    hour_25: str | None
    starts: list[int | None] = field(default_factory=list)
    faults: Faults = field(default_factory=list)

    def place(self, days: Sequence[date | None]) -> None:
        self.starts = [None] * len(days)
        by_day: dict[date, dict[int, Label]] = defaultdict(dict)
        for row, (day, label) in enumerate(zip(days, self.labels, strict=True)):
            if day and label:
                by_day[day][row] = label
        for day, labels in by_day.items():
            first, end = (
                int(datetime.combine(day + timedelta(days=ahead), time.min, self.zone).timestamp()) for ahead in (0, 1)
            )
            starts = range(first, end, _HOUR)
            clock: dict[Label, int] = {}
            for start in starts:
                number = datetime.fromtimestamp(start, self.zone).hour + 1
                clock[number, (number, False) in clock] = start
            if len(starts) > 24:
                clock = self._long_day(day, labels, clock)
            elif len(starts) < 24:
                clock = self._short_day(day, labels, clock)
            for row, label in labels.items():
                self.starts[row] = clock.get(label)
                if label not in clock and not (label[0] and self._is_filler(row)):
                    name = f"{'second ' * label[1]}hour ending {label[0]}"
                    self.faults.append((row, f"{day} has {len(starts)} hours, and no {name}"))

    def _is_filler(self, row: int) -> bool:
        return not self.values[row] or parse_number(self.values[row]) == 0

    def _long_day(self, day: date, labels: dict[int, Label], clock: dict[Label, int]) -> dict[Label, int]:
        again = next(label for label in clock if label[1])
        once, after, extra = (again[0], False), (again[0] + 1, False), (_EXTRA, False)
        runs: dict[Hashable, list[int]] = defaultdict(list)
        for row in labels:
            runs[self.keys[row]].append(row)
        orders = [list(dict.fromkeys(labels[row] for row in rows)) for rows in (*runs.values(), labels)]
        if (following := (after[0], True)) in labels.values():  # some mark the hour after the one that it repeats
            clock = {**clock, following: clock[again]}
        if any(marked and self.values[row] for row, (_, marked) in labels.items()):
            return clock
        if extra not in labels.values() and self._mark_repeats(labels, runs, once):
            return clock
        by_clock = {**clock, extra: clock[again]}
        for order in orders:
            at = order.index(extra) if extra in order else 0
            if 0 < at < len(order) - 1 and {order[at - 1], order[at + 1]} == {once, after}:
                self.body.notes.append(f"on {day}, hour 25 stands third, so it is the repeated hour")
                return by_clock
        if max(labels.values()) < after:
            return clock
        line = self.body.lines[next(iter(labels))]
        if self.hour_25 == "repeated" or (self.hour_25 is None and extra not in labels.values()):
            how = "by the clock, with hour 25 as the repeated hour (hour_25: repeated)"
            self.body.notice(f"the hours of {day} are read {how}. {_SETTING.format('last')}", line)
            return by_clock
        how = "as they ran, with hour 3 as the repeated hour and 25 as the last (hour_25: last)"
        self.body.notice(f"the hours of {day} are read {how}. {_SETTING.format('repeated')}", line)
        return _as_they_ran(clock)

    def _mark_repeats(self, labels: dict[int, Label], runs: dict[Hashable, list[int]], once: Label) -> bool:
        """Where a key has the same hour twice, the later in the day's order is the repeated one."""
        found = False
        for rows in runs.values():
            numbers = list(dict.fromkeys(labels[row][0] for row in rows))
            twice = [row for row in rows if labels[row] == once]
            if len(twice) < 2:
                continue
            found = True
            if numbers != sorted(numbers):
                twice.reverse()
                if numbers != sorted(numbers, reverse=True):
                    cause = f"hour ending {once[0]} is given twice, and the rows are not in order of time"
                    self.faults.append((twice[0], cause))
            later = [row for row in twice if self.values[row] != self.values[twice[0]]] or twice[1:]
            labels.update(dict.fromkeys(later, (once[0], True)))
        return found

    def _short_day(self, day: date, labels: dict[int, Label], clock: dict[Label, int]) -> dict[Label, int]:
        skipped = next(number for number in range(1, 25) if (number, False) not in clock)
        given = {number for row, (number, _) in labels.items() if self.values[row]}
        used = {number for row, (number, _) in labels.items() if not self._is_filler(row)}
        if given == set(range(1, 24)) or (max(used, default=0) == 23 and {skipped - 1, skipped} <= used):
            self.body.notes.append(f"the hours of {day} are read as they ran, 1 to 23")
            return _as_they_ran(clock)
        # The hour before the change starts at 01:00 and ends at 03:00, so it goes by either number.
        if (skipped in used and skipped - 1 not in used) or (skipped in given and skipped - 1 not in given):
            return {(skipped, False) if label == (skipped - 1, False) else label: at for label, at in clock.items()}
        if {skipped, 24} <= given - used and max(used, default=0) > skipped:
            how = f"by the clock, with hour {skipped} as the one that the day lacks, though hour 24 is zero too"
            line = self.body.lines[next(iter(labels))]
            self.body.notice(f"the hours of {day} are read {how}. If they ran 1 to 23, leave hour 24 out.", line)
        return clock


def _as_they_ran(clock: dict[Label, int]) -> dict[Label, int]:
    return {(number, False): start for number, start in enumerate(sorted(set(clock.values())), 1)}
