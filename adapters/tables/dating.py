"""How one file writes its dates and times: the order of day and month, and the zone."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import cached_property, partial
from itertools import pairwise

from adapters.tables.clock import instants_at
from adapters.tables.headings import DATE, END_DATE, HOUR_BEGINNING, HOUR_ENDING, TIME, ZONE
from adapters.tables.layout import Layout
from adapters.tables.plain_form import is_plain_time
from adapters.tables.profiles import Profile
from adapters.tables.remarks import column_zones, unknown_zone, zones_in
from adapters.tables.shapes import END, START, Holds, Shape
from adapters.tables.sheet import converted, refuse_rows
from adapters.tables.stamps import Stamp, date_orders, parse_stamp, parse_time
from adapters.tables.zones import zone_named
from engine.problems import Place, refuse


class Dating:
    def __init__(self, layout: Layout, shape: Shape, profile: Profile, *, continental: bool) -> None:
        """`continental` says that the file has semicolons or decimal commas, so its dates need not be US ones."""
        self._layout, self._body, self._shape, self._profile = layout, layout.body, shape, profile
        self._continental, self.edge = continental, layout.edge
        self._by_remarks = False  # whether neither a heading nor the profile gave the zone last asked for

    @cached_property
    def day_first(self) -> bool:
        if self._profile.dates:
            return self._profile.dates == "day_first"
        body, names = (
            self._body,
            [*self._shape.holding(Holds.TIME, Holds.DATE), DATE, END_DATE, TIME, HOUR_ENDING, HOUR_BEGINNING],
        )
        cells = [body.columns[name] for name in names if name in body.columns]
        examples = date_orders(text for column in cells for text in dict.fromkeys(column))

        def place(order: str) -> Place:
            lines = (
                line for its in cells for line, text in zip(body.lines, its, strict=True) if examples[order] in text
            )
            return Place(body.file, next(lines, 0))

        if "day_first" in examples and "month_first" in examples:
            cause = f"{examples['day_first']} has its day first, but {examples['month_first']} its month"
            raise refuse(cause, place("day_first"), "Write all the dates one way, such as 2024-06-03.")
        if list(examples) != ["either"]:
            if "day_first" in examples:
                body.notice(
                    f"dates are read with the day first, as in {examples['day_first']}", place("day_first").line
                )
            return "day_first" in examples
        example, hint = examples["either"], "Write it like 2024-06-03, or give a profile with `dates`."
        if self._continental and "." not in example:
            raise refuse(f"{example} could have its day or its month first", place("either"), hint)
        if stamp := parse_stamp(example, day_first="." in example):
            body.notice(f"{example} is read as {stamp.clock:%B} {stamp.clock.day}", place("either").line)
        return "." in example

    def zone(self, *names: str) -> tzinfo:
        """Of the times in these columns that state none."""
        headed = [zone for name in names if (its := self._layout.headings.get(name)) and (zone := its.zone)]
        stated = headed[0] if headed else zone_named(self._profile.zone)
        self._by_remarks = not stated
        return stated or next(iter(self._titled), None) or self._shape.zone or UTC

    @cached_property
    def _titled(self) -> list[tzinfo]:
        return zones_in(self._layout.titles)

    def _check_remarks(self, clocks: Sequence[datetime], zone: tzinfo) -> None:
        """Nothing in the titles or the notes may say that these times, which state no zone, are in another."""
        layout, hint = self._layout, "Put the zone in the header, as in interval_start (UTC), or in a profile."
        if text := unknown_zone(layout.titles):
            raise refuse(f"the title {text[:80]!r} names no time zone that is known", self._body.header, hint)
        remarks = [(self._body.header_line, text) for text in layout.titles] + list(layout.footnotes.items())
        for line, text in remarks:
            for other in zones_in([text]):
                if any(other.utcoffset(each) != zone.utcoffset(each) for each in clocks):
                    cause = f"{text[:80]!r} mentions {other}, but the times would be read in {zone}"
                    raise refuse(cause, Place(self._body.file, line), hint)
        spare = [name for name, its in layout.headings.items() if not its.role and name in self._body.columns]
        for name in spare:
            for other in column_zones(self._body.columns[name]):
                if all(other.utcoffset(each) != zone.utcoffset(each) for each in clocks):
                    cause = f"the column {name} looks meant to be time_zone, since it holds {other}"
                    raise refuse(cause, self._body.header, "Rename it if so. If not, remove it.")
        if self._titled:
            self._body.notice(f"times that state no zone are read in {zone}, as the title says")

    def stamps(self, name: str) -> list[Stamp | None]:
        """A time of day takes its date from the column of dates, and any time its zone from the column of zones."""
        body, parse = self._body, partial(parse_stamp, day_first=self.day_first)
        stamps = converted(body.columns[name], parse)
        if name not in (DATE, END_DATE) and DATE in body.columns and not all(stamps):
            dated_by = END_DATE if name == END and END_DATE in body.columns else DATE
            days, times = self.stamps(dated_by), converted(body.columns[name], parse_time)
            stamps = [
                stamp or (Stamp(day.clock + its[0], its[1]) if day and its and day.clock.hour == 0 else None)
                for stamp, day, its in zip(stamps, days, times, strict=True)
            ]
        if name in (END, TIME) and self._shape.series:
            stamps = self._with_late_midnights(stamps)
        if ZONE in body.columns and not all(each and each.zone for each in stamps):
            written = body.columns[ZONE]
            zones = converted(written, zone_named)
            rows = zip(body.lines, written, zones, strict=True)
            refuse_rows(
                body.file, ((line, f"{text!r} is not a time zone") for line, text, its in rows if text and not its)
            )
            stamps = [each and each._replace(zone=each.zone or its) for each, its in zip(stamps, zones, strict=True)]
        return stamps

    def _with_late_midnights(self, stamps: list[Stamp | None]) -> list[Stamp | None]:
        """In an id's times that are otherwise in order, 00:00 next to 23:00 of the same date is 24:00."""
        if not any(each and each.timed and each.clock.hour == 23 for each in set(stamps)):
            return stamps
        keys = self._body.keys(self._shape.holding(Holds.ID))
        clocks: dict[Hashable, dict[datetime, None]] = defaultdict(dict)
        for key, each in zip(keys, stamps, strict=True):
            if each:
                clocks[key][each.clock] = None
        late = {key for key, its in clocks.items() if _midnights_are_late(list(its))}
        if not late:
            return stamps
        self._body.notes.append("00:00 at the end of a date is that day's end")
        # An id with no 23:00 to tell by follows the others.
        late |= {key for key, its in clocks.items() if not any(each.hour == 23 for each in its)}
        return [
            each._replace(clock=each.clock + timedelta(days=1))
            if each and key in late and each.clock.time() == time.min
            else each
            for key, each in zip(keys, stamps, strict=True)
        ]

    def note_zones(self, stamps: Sequence[Stamp | None], zone: tzinfo) -> None:
        distinct = set(filter(None, stamps))
        if any(not each.zone for each in distinct):
            self._body.notes.append(f"times that state no zone are clock time in {zone}")
            if self._by_remarks:
                self._check_remarks([each.clock for each in distinct if not each.zone], zone)
        # People write PST all year round, and so do meters that really keep it.
        local = self._shape.zone
        for each in sorted(distinct, key=lambda each: each.clock):
            stated = each.zone or zone
            if local and not self._profile.zone and re.fullmatch("[PMCE]ST", str(stated)):
                there = each.clock.replace(hour=12, tzinfo=local)
                if there.dst() and stated.utcoffset(None) == there.replace(month=1, day=1).utcoffset():
                    self._body.notice(f"{stated} is read as standard time, though {there:%Y-%m-%d} is in daylight time")
                    return

    def tidy_dates(self, name: str) -> None:
        def tidy(text: str) -> str:
            if re.fullmatch(r"(?:12/31/9999|31[./]12[./]9999|9999-12-31)(?:[ T]0?0:00(?::00)?)?", text):
                return "9999-12-31"  # how a database says that there is no end
            stamp = parse_stamp(text, day_first=self.day_first)
            is_day = stamp and stamp.clock.time() == time.min and not (stamp.zone or stamp.month_only)
            return str(stamp.clock.date()) if stamp and is_day else text

        self._body.columns[name] = converted(self._body.columns[name], tidy)

    def tidy_times(self, name: str) -> None:
        """For a list, whose rows have no order that could tell the repeated hour. Such a time stays as written."""
        zone = self.zone(name, *((START, END, DATE) if name in (START, END) else ()))
        stamps, texts = self.stamps(name), self._body.columns[name]
        if name == END and {DATE, START} <= self._body.columns.keys():  # 22:00 to 00:00, beside one date
            stamps = [
                each._replace(clock=each.clock + timedelta(days=1))
                if each and each.clock.time() == time.min and parse_time(text) and each.clock == day
                else each
                for each, text, day in zip(stamps, texts, (its and its.clock for its in self.stamps(DATE)), strict=True)
            ]
        self.note_zones(stamps, zone)
        if not any(each and each.timed for each in stamps):  # dates alone have lost their times
            return
        for row, stamp in enumerate(stamps):
            if stamp and not is_plain_time(texts[row]):
                instants = instants_at(stamp.clock, stamp.zone or zone)
                texts[row] = self.written(instants[0]) if len(instants) == 1 else f"{stamp.clock:%Y-%m-%dT%H:%M}"

    def written(self, instant: int) -> str:
        moment = datetime.fromtimestamp(instant, self._shape.zone or UTC)
        return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def _midnights_are_late(clocks: Sequence[datetime]) -> bool:
    """Whether these distinct times are in order, oldest or newest first, only if each 00:00 ends its date."""
    moved = [each + timedelta(days=1) if each.time() == time.min else each for each in clocks]
    for written, meant in ((clocks, moved), (clocks[::-1], moved[::-1])):
        if meant == sorted(meant) and any(one.hour == 23 and other < one for one, other in pairwise(written)):
            return len(clocks) > 2 or written is clocks
    return False
