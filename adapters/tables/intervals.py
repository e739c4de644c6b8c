"""However a table gives its intervals, the columns interval_start and interval_end."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import time, timedelta, tzinfo
from itertools import pairwise

from adapters.tables.clock import end_after, ends_in_order, starts_in_order
from adapters.tables.headings import DATE, END_DATE, HOUR, HOUR_BEGINNING, HOUR_ENDING, PART, TIME, ZONE
from adapters.tables.numbered_hours import NumberedHours
from adapters.tables.shapes import END, START
from adapters.tables.sheet import refuse_rows
from adapters.tables.stamps import Stamp
from adapters.tables.time_columns import AN_HOUR, Instants, TimeColumns
from engine.grains import DAY
from engine.intake.grid import FINEST_STAMP
from engine.local_time import LocalTime, period_of
from engine.problems import refuse

_OFFSET = "Give such times their offset from UTC, as in 2024-11-03T01:00-07:00, or name the file's zone in a profile."


class Intervals(TimeColumns):
    """Times are read here, and numbered hours are handed on."""

    def tidy(self) -> None:
        columns = self._body.columns
        hour = next((name for name in (HOUR_ENDING, HOUR_BEGINNING, HOUR) if name in columns), None)
        if hour and DATE not in columns and START in columns and self._are_days(START):
            columns[DATE] = columns.pop(START)
        if self._series and hour and hour != HOUR and not {DATE, START, END} & columns.keys():
            columns[END if hour == HOUR_ENDING else START] = columns.pop(hour)
            self._from_stamps(hour, length=AN_HOUR)
        elif not self._series and START in columns:
            return
        elif START in columns or END in columns:
            self._from_stamps(START, END)
        elif hour and DATE in columns:
            NumberedHours(self._body, self._shape, self._profile, self._dating).tidy(hour)
        elif TIME in columns and self._series:
            self._from_times(TIME)
        elif DATE in columns and (not self._grain.seconds or self._sparse):
            columns[START] = columns.pop(DATE)
            self._from_stamps(DATE)
        elif DATE in columns and self._series and any(each and each.timed for each in self._dating.stamps(DATE)):
            columns[TIME] = columns.pop(DATE)
            self._from_times(DATE)

    def _are_days(self, name: str) -> bool:
        return all(each and each.clock.time() == time.min for each in self._dating.stamps(name))

    def _from_times(self, headed: str) -> None:
        edge = self._edge()
        self._body.columns[edge] = self._body.columns.pop(TIME)
        self._from_stamps(headed)

    def _edge(self) -> str:
        """A column named only as a time holds starts if it runs from a day's first instant, and ends if to its last."""
        clocks = sorted({each.clock for each in self._dating.stamps(TIME) if each})
        if not clocks or not self._grain.seconds or self._sparse or (self._series and self._series.sampled):
            return START
        if self._dating.edge:
            self._body.notice(f"its times are read as {self._dating.edge}, as the title says")
            return self._dating.edge
        step = min((other - one for one, other in pairwise(clocks)), default=timedelta(0))
        for edge, first, last in ((START, clocks[0], clocks[-1] + step), (END, clocks[0] - step, clocks[-1])):
            if timedelta(0) < step <= timedelta(hours=1) and first.time() == time.min == last.time():
                self._body.notice(f"its times are read as {edge}, since they then fill whole days")
                return edge
        hint = "Name the column interval_start or interval_end, in the file or in a profile."
        raise refuse("nothing says whether the times start their intervals or end them", self._body.header, hint)

    def _from_stamps(self, *headed: str, length: int = 0) -> None:
        body, dating, columns = self._body, self._dating, self._body.columns
        zone, length = dating.zone(*headed, DATE), self._profile.seconds or length
        given = dating.stamps(START if START in columns else END)
        dating.note_zones(given, zone)
        ends: Instants | None = None
        if START in columns:
            if self._grain.seconds and not self._sparse:
                self._check_timed(given)
            starts, faults = starts_in_order(given, zone, self._keys, self._values, closing=False)
            if END in columns:
                pairs = zip(starts, given, dating.stamps(END), strict=True)
                end_zone = dating.zone(END, *headed, DATE)
                ends = [self._end(start, stamp, end, end_zone) for start, stamp, end in pairs]
            elif length or not all(self._values):  # a blank must not make the readings beside it seem longer
                ends = self._finer_ends(starts, length)
        else:
            body.notes.append("each time is the end of its interval")
            closed = [each and self._closing(each) for each in given]
            ends, faults = ends_in_order(closed, zone, self._keys, self._values)
            starts = self._starts_before(ends, length)
            columns[START] = columns.pop(END)
            ends = self._finer_ends(starts, length) if length or not all(self._values) else None
        self._check_whole_hours(starts, [name for name in columns if name != PART])
        self._write(starts, ends, faults, _OFFSET)
        for name in (ZONE, DATE, END_DATE):
            columns.pop(name, None)

    def _check_timed(self, stamps: Sequence[Stamp | None]) -> None:
        """A spreadsheet drops the time from midnight alone. A column with no times at all has lost them."""
        if stamps and all(each and not each.timed for each in stamps):
            cause = f"{self._body.columns[START][0]} has no time of day, and {self._shape.name} is by the {self._grain}"
            refuse_rows(self._body.file, [(self._body.lines[0], cause)], "Add the time, or a column hour_ending.")

    def _closing(self, end: Stamp) -> Stamp:
        """A day or month that ends an interval of whole days is included in it."""
        return end if end.timed or self._grain.seconds else Stamp(end.following, end.zone)

    def _end(self, start: int | None, first: Stamp | None, end: Stamp | None, zone: tzinfo) -> int | None:
        if start is None or not first or not end:
            return None
        if DATE in self._body.columns and end.timed and end.clock.time() == time.min and end.clock <= first.clock:
            end = end._replace(clock=end.clock + timedelta(days=1))  # 23:00 to 00:00, beside one date
        following = period_of(self._grain, first.clock.date()).last + timedelta(days=1)
        return end_after(start, end if end.clock.date() == following else self._closing(end), zone)

    def _steps(self, instants: Instants) -> dict[Hashable, int]:
        """The shortest gap between each key's times, where all of them keep to it and it divides an hour."""
        times: dict[Hashable, set[int]] = defaultdict(set)
        for key, instant in zip(self._keys, instants, strict=True):
            if instant is not None:
                times[key].add(instant)
        gaps = {key: min((b - a for a, b in pairwise(sorted(its))), default=0) for key, its in times.items()}
        return {
            key: gap for key, gap in gaps.items() if gap and AN_HOUR % gap == 0 and not any(t % gap for t in times[key])
        }

    def _finer_ends(self, starts: Instants, length: int) -> Instants | None:
        if self._sparse or (self._series and self._series.sampled and not length):
            return None
        own, steps = self._grain.seconds, self._steps(starts)
        spreads = self._series and self._series.spreads_coarser
        steps = {key: step for key, step in steps.items() if step < own or spreads or not own}
        if not length and not (steps and (own or steps.keys() == set(self._keys))):
            return None
        pairs = zip(starts, self._keys, strict=True)
        return [None if start is None else start + (length or steps.get(key, own)) for start, key in pairs]

    def _starts_before(self, ends: Instants, length: int) -> Instants:
        own, steps = self._grain.seconds, self._steps(ends)
        spreads = self._series and self._series.spreads_coarser
        local = LocalTime(self._shape.zone) if self._shape.zone else None

        def start(end: int, step: int) -> int:
            if length or (step and (step < own or spreads or not own) and not self._sparse):
                return end - (length or step)
            if own or not local:
                return end - (FINEST_STAMP if self._sparse and end % (own or AN_HOUR) else own)
            day = local.moment(end - 1).date()
            if local.span(period_of(DAY, day))[1] != end:
                return end - FINEST_STAMP
            return local.start(day if daily else period_of(self._grain, day).first)

        distinct = sorted({end for end in ends if end is not None})
        daily = any(later - earlier < 27 * 86400 for earlier, later in pairwise(distinct))
        pairs = zip(ends, self._keys, strict=True)
        return [None if end is None else start(end, steps.get(key, 0)) for end, key in pairs]
