"""Intervals given as a date, the number of an hour, and perhaps that of a part of the hour."""

import re
from datetime import date, datetime, time, timedelta, tzinfo

from adapters.tables.clock import instants_at
from adapters.tables.headings import DATE, HOUR, HOUR_BEGINNING, PART, ZONE, hour_label
from adapters.tables.hours import Hours
from adapters.tables.shapes import END, START, VALUE, Holds
from adapters.tables.sheet import converted, refuse_rows
from adapters.tables.stamps import Stamp
from adapters.tables.time_columns import AN_HOUR, TimeColumns
from engine.problems import refuse


class NumberedHours(TimeColumns):
    def tidy(self, name: str) -> None:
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

    def _parts(self) -> tuple[list[int], int]:
        """Each row's place in its hour, from 0, and the length of the parts."""
        body = self._body
        if PART not in body.columns or set(body.columns[PART]) <= {"", "0"}:
            return [0] * len(body.lines), self._profile.seconds or AN_HOUR
        parts = converted(body.columns[PART], lambda text: int(text) if re.fullmatch("[0-9]{1,3}", text) else 0)
        most, own = max(parts), AN_HOUR // (self._grain.seconds or AN_HOUR)
        if not (length := self._profile.seconds):
            if most in (4, 12) and most >= own:
                length = AN_HOUR // most
            elif most <= own and (most == own or most not in (1, 4)):
                length = AN_HOUR // own
            else:
                cause = f"the intervals of an hour are numbered up to {most}, which does not tell how long they are"
                raise refuse(cause, body.header, "Give a profile with `length`.")
        rows = zip(body.lines, parts, body.columns[PART], strict=True)
        count = AN_HOUR // length
        strays = (
            (line, f"{text!r} is not an interval from 1 to {count}") for line, at, text in rows if not 0 < at <= count
        )
        refuse_rows(body.file, strays)
        return [part - 1 for part in parts], length
