"""However a table gives its intervals, the columns interval_start and interval_end."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import pairwise

from adapters.tables.clock import Faults, end_after, ends_in_order, instants_at, starts_in_order
from adapters.tables.dating import Dating
from adapters.tables.headings import DATE, END_DATE, HOUR, HOUR_BEGINNING, HOUR_ENDING, PART, TIME, ZONE, hour_label
from adapters.tables.hours import Hours
from adapters.tables.profiles import Profile
from adapters.tables.shapes import END, START, VALUE, Holds, Shape
from adapters.tables.sheet import Body, converted, refuse_rows
from adapters.tables.stamps import Stamp
from engine.grains import DAY, part_of_hour
from engine.intake.grid import FINEST_STAMP
from engine.local_time import LocalTime, period_of
from engine.problems import refuse

Instants = list[int | None]
_HOUR = 3600
_OFFSET = "Give such times their offset from UTC, as in 2024-11-03T01:00-07:00, or name the file's zone in a profile."


class Intervals:
    def __init__(self, body: Body, shape: Shape, profile: Profile, dating: Dating) -> None:
        self._body, self._shape, self._profile, self._dating = body, shape, profile, dating
        self._keys = body.keys(shape.holding(Holds.ID))
        self._values = body.columns.get(VALUE) or ["-"] * len(body.lines)
        self._series = shape.series
        self._grain = shape.series.type.grain if shape.series else part_of_hour(_HOUR)
        # An amount on a bill is stamped at an instant, and has no length.
        self._sparse = bool(shape.series and shape.series.type.flows and shape.series.missing_is_zero)

    def tidy(self) -> None:
        columns = self._body.columns
        hour = next((name for name in (HOUR_ENDING, HOUR_BEGINNING, HOUR) if name in columns), None)
        if hour and DATE not in columns and START in columns and self._are_days(START):
            columns[DATE] = columns.pop(START)
        if self._series and hour and hour != HOUR and not {DATE, START, END} & columns.keys():
            columns[END if hour == HOUR_ENDING else START] = columns.pop(hour)
            self._from_stamps(hour, length=_HOUR)
        elif not self._series and START in columns:
            return
        elif START in columns or END in columns:
            self._from_stamps(START, END)
        elif hour and DATE in columns:
            self._from_hours(hour)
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
            key: gap for key, gap in gaps.items() if gap and _HOUR % gap == 0 and not any(t % gap for t in times[key])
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
                return end - (FINEST_STAMP if self._sparse and end % (own or _HOUR) else own)
            day = local.moment(end - 1).date()
            if local.span(period_of(DAY, day))[1] != end:
                return end - FINEST_STAMP
            return local.start(day if daily else period_of(self._grain, day).first)

        distinct = sorted({end for end in ends if end is not None})
        daily = any(later - earlier < 27 * 86400 for earlier, later in pairwise(distinct))
        pairs = zip(ends, self._keys, strict=True)
        return [None if end is None else start(end, steps.get(key, 0)) for end, key in pairs]

    def _from_hours(self, name: str) -> None:
        body, dating, columns = self._body, self._dating, self._body.columns
        stamps, texts, zone = dating.stamps(DATE), columns[name], dating.zone(name, DATE)
        labels = converted(texts, hour_label)
        # One zone for every row is the file's, so that its long and short days are read as any other file's are.
        stated = {each.zone for each in stamps if each} if ZONE in columns else set()
        if len(stated) == 1 and (only := stated.pop()):
            zone, stamps = only, [each and each._replace(zone=None) for each in stamps]
        days = [self._day(each, zone) for each in stamps]
        faults = [
            (row, f"{columns[DATE][row]!r} is not a date like 2024-06-03") for row, its in enumerate(days) if not its
        ]
        faults += [(row, f"{texts[row]!r} is not an hour from 1 to 25") for row, its in enumerate(labels) if not its]
        numbers = {each[0] for each in labels if each}
        if name == HOUR and numbers and (0 in numbers) == (max(numbers) >= 24):
            hint = "Name the column hour_ending or hour_beginning, in the file or in a profile."
            raise refuse("nothing says whether the hours are numbered by their ends or starts", body.header, hint)
        if beginning := name == HOUR_BEGINNING or (name == HOUR and 0 in numbers):
            labels = [each and (each[0] + 1, each[1]) for each in labels]
        body.notes.append(f"each row has a date and an hour {'beginning' if beginning else 'ending'}")
        is_zoned = ZONE in columns and all(columns[ZONE])
        dating.note_zones([each and each._replace(zone=zone if is_zoned else None) for each in stamps], zone)
        parts, length = self._parts()
        # A list's rows stand alone. Those of one request in a tag's history run in order, as a series' do.
        owners = self._keys if self._series else body.keys(self._shape.holding(Holds.ID, Holds.TIME))
        in_order = self._series or (VALUE in columns and not self._shape.stands_alone)
        keys = list(zip(owners, parts, strict=True)) if in_order else list(range(len(parts)))
        hours = Hours(body, zone, labels, keys, self._values, self._profile.hour_25)
        zoned = [each.zone if each and ZONE in columns else None for each in stamps]
        hours.place([None if its else day for day, its in zip(days, zoned, strict=True)])
        for row, its in enumerate(zoned):
            if its and (day := days[row]) and (label := labels[row]):
                found = instants_at(datetime.combine(day, time.min) + timedelta(hours=label[0] - 1), its)
                hours.starts[row] = found[0] if len(found) == 1 and 1 <= label[0] <= 24 else None
                faults += [(row, f"hour {texts[row]} of {day} is not one hour in {its}")] * (hours.starts[row] is None)
        starts = [None if at is None else at + part * length for at, part in zip(hours.starts, parts, strict=True)]
        self._check_whole_hours(starts, (name, DATE, PART, ZONE))
        has_ends = END in self._shape.columns and not self._sparse
        columns[START] = [""] * len(starts)
        self._write(starts, [at and at + length for at in starts] if has_ends else None, faults + hours.faults, "")
        for each in (name, DATE, PART, ZONE):
            body.columns.pop(each, None)
        if not all(body.columns[START]):
            body.notes.append("blanks and zeros in hours that their day does not have are passed over")
            body.keep([bool(text) for text in body.columns[START]])

    def _day(self, stamp: Stamp | None, zone: tzinfo) -> date | None:
        """A date may be written as its midnight, with or without the offset that the zone then has."""
        if not stamp or stamp.month_only or stamp.clock.time() != time.min:
            return None
        elsewhere = stamp.zone and stamp.zone.utcoffset(stamp.clock) != zone.utcoffset(stamp.clock)
        return None if elsewhere and ZONE not in self._body.columns else stamp.clock.date()

    def _check_whole_hours(self, starts: Instants, used: Sequence[str]) -> None:
        """Equal quarters told apart by a column that is not understood would pass for copies of one hour."""
        body = self._body
        spare = [name for name in body.columns if name not in (*self._shape.columns, *used)]
        seen: dict[Hashable, int] = {}
        for row, key in enumerate(zip(self._keys, starts, strict=True) if spare and self._series else ()):
            first = seen.setdefault(key, row)
            for name in (each for each in spare if key[1] and body.columns[each][row] != body.columns[each][first]):
                cause = f"this has the same hour as line {body.lines[first]}, but another {name.lstrip('#')}"
                hint = "Number the parts of an hour in a column named interval, or give each row its own time."
                refuse_rows(body.file, [(body.lines[row], cause)], hint)

    def _parts(self) -> tuple[list[int], int]:
        """Each row's place in its hour, from 0, and the length of the parts."""
        body = self._body
        if PART not in body.columns or set(body.columns[PART]) <= {"", "0"}:
            return [0] * len(body.lines), self._profile.seconds or _HOUR
        parts = converted(body.columns[PART], lambda text: int(text) if re.fullmatch("[0-9]{1,3}", text) else 0)
        most, own = max(parts), _HOUR // (self._grain.seconds or _HOUR)
        if not (length := self._profile.seconds):
            if most in (4, 12) and most >= own:
                length = _HOUR // most
            elif most <= own and (most == own or most not in (1, 4)):
                length = _HOUR // own
            else:
                cause = f"the intervals of an hour are numbered up to {most}, which does not tell how long they are"
                raise refuse(cause, body.header, "Give a profile with `length`.")
        rows = zip(body.lines, parts, body.columns[PART], strict=True)
        count = _HOUR // length
        strays = (
            (line, f"{text!r} is not an interval from 1 to {count}") for line, at, text in rows if not 0 < at <= count
        )
        refuse_rows(body.file, strays)
        return [part - 1 for part in parts], length

    def _write(self, starts: Instants, ends: Instants | None, faults: Faults, hint: str) -> None:
        """A time that cannot be read stays as written, to be named with the file's other faults."""
        body = self._body
        refuse_rows(body.file, ((body.lines[row], cause) for row, cause in faults if self._values[row]), hint)
        for name, instants in ((START, starts), (END, ends)):
            if instants is not None:
                texts = {each: self._dating.written(each) for each in set(instants) if each is not None}
                pairs = zip(instants, body.columns.get(name, body.columns[START]), strict=True)
                body.columns[name] = [written if each is None else texts[each] for each, written in pairs]
