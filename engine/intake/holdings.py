"""All the input that a calculation can see, read from its shelf as it is needed."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import partial
from typing import cast

import polars as pl

from engine.grains import TIMELESS
from engine.intake.daily_lists import Closing, Entries, read_entries
from engine.intake.lateness import late_times
from engine.intake.members import member_check
from engine.intake.pieces import Piece, Shelf, layout_of
from engine.intake.readings import Readings, resolve
from engine.intake.rosters import Roster, merge_list
from engine.intake.tag_history import Scheduling, tag_rule
from engine.keyed import ids
from engine.local_time import Days, period_of
from engine.numbers.exact import Exact
from engine.tariff.model import Input, Tariff


class Holdings:
    def __init__(self, tariff: Tariff, shelf: Shelf, closing: Closing | None = None) -> None:
        self.tariff, self._shelf, self.closing = tariff, shelf, closing or Closing()
        self._entries: dict[tuple[str, date], Entries] = {}
        self._pieces: dict[tuple[str, date | None], Sequence[Piece]] = {}
        self._lists: dict[str, Roster] = {}
        self._rosters: dict[tuple[str, Days], Roster] = {}
        self._readings: dict[tuple[str, date | None], Readings] = {}
        self._late: dict[tuple[str, Days], Readings] = {}

    def with_more_readings(self, shelf: Shelf) -> "Holdings":
        """The holdings of a shelf whose lists are the same as these."""
        holdings = Holdings(self.tariff, shelf)
        holdings._lists, holdings._rosters = self._lists, self._rosters
        holdings._pieces = {
            key: pieces for key, pieces in self._pieces.items() if key[0] in self.tariff.lists and not key[1]
        }
        return holdings

    def forget_readings(self) -> None:
        """Free their memory. They are read again if they are needed."""
        self._readings.clear()

    @property
    def pieces_used(self) -> list[Piece]:
        """Every piece that has been looked at. A shelf of these alone gives the same results."""
        return [piece for pieces in self._pieces.values() for piece in pieces]

    @property
    def longest_series(self) -> int:
        """The most rows in any input that has been read so far."""
        return max((len(readings.rows) for readings in self._readings.values()), default=0)

    def has_arrived(self, series: Input, days: Days) -> bool:
        return bool(self._filed(series.name, _filed_on(series, days)))

    def series(self, series: Input, days: Days) -> Readings:
        key = series.name, _filed_on(series, days)
        if key not in self._readings:
            self._readings[key] = resolve(series, days, self._scheduled(series, days), self.tariff.local_time)
        return self._readings[key]

    def sent_late(self, series: Input, days: Days) -> Readings:
        if (series.name, days) not in self._late:
            pieces = self._filed(series.name, _filed_on(series, days))
            self._late[series.name, days] = late_times(series, days, pieces, self.tariff.local_time)
        return self._late[series.name, days]

    def whole_list(self, name: str) -> Roster:
        if name not in self._lists:
            self._lists[name] = merge_list(self.tariff.lists[name], self._filed(name, None))
        return self._lists[name]

    def entries(self, name: str, day: date) -> Entries:
        """A daily list's rows."""
        if (name, day) not in self._entries:
            declared, pieces = self.tariff.lists[name], self._filed(name, day)
            self._entries[name, day] = read_entries(
                declared, pieces, partial(member_check, holdings=self), self.closing
            )
        return self._entries[name, day]

    def roster(self, dimension: str, days: Days) -> Roster:
        name = self.tariff.dimensions[dimension].list_name
        if self.tariff.lists[name].daily:
            return self.entries(name, days.last).roster
        if self.tariff.lists[name].event_time:  # an event keeps its attributes on any day that looks back at it
            days = Days(date.min, date.max)
        if (name, days) not in self._rosters:
            self._rosters[name, days] = self.whole_list(name).during(days)
        return self._rosters[name, days]

    def members(self, name: str, days: Days) -> pl.Series:
        dimension = self.tariff.dimensions[name]
        if not dimension.list_name:
            return ids(dimension.members) if dimension.members else self._named_anywhere(name, days)
        roster, declared = self.roster(name, days), self.tariff.lists[dimension.list_name]
        if not declared.event_time:
            return roster.rows["id"]
        times = cast(Exact, roster.attributes[declared.event_time]).scaled(Fraction(3600)).whole_numbers()
        start, end = self.tariff.local_time.span(days)
        return roster.rows["id"].filter((times < end) & (times + declared.lasts_seconds > start))

    def _scheduled(self, series: Input, days: Days) -> Sequence[Piece]:
        pieces = self._filed(series.name, _filed_on(series, days))
        if not (pieces and (rule := tag_rule(series))) or any(each.layout != layout_of(series) for each in pieces):
            return pieces
        whole, (dimension,) = self.tariff.inputs[rule.shape_of or series.name], series.type.dimensions
        listed = set(self.members(dimension, days)) if self.tariff.dimensions[dimension].list_name else None
        scheduling = Scheduling(series, whole, days, self.tariff.local_time)
        return scheduling.pieces(pieces, self._filed(whole.name, days.last), listed)

    def _named_anywhere(self, name: str, days: Days) -> pl.Series:
        found = [ids([])]
        for series in self.tariff.inputs.values():
            if name in series.type.dimensions:
                periods = sorted({period_of(series.type.grain, day) for day in days.each()})
                found.extend(self.series(series, period).keys[name] for period in periods)
        for declared in self.tariff.lists.values():
            named = [attribute for attribute, column in declared.attributes.items() if column.type.refers_to == name]
            found.extend(cast(pl.Series, self.roster(declared.id, days).attributes[attribute]) for attribute in named)
        for parameter in self.tariff.parameters.values():
            if name in parameter.type.dimensions and (version := parameter.version_on(days.last)):
                found.append(ids(key[parameter.type.dimensions.index(name)] for key in version.rule.by_key))
        members = pl.concat(found).unique()
        return members.filter(members != "")

    def _filed(self, table: str, day: date | None) -> Sequence[Piece]:
        if (table, day) not in self._pieces:
            self._pieces[table, day] = self._shelf(table, day)
        return self._pieces[table, day]


def _filed_on(series: Input, days: Days) -> date | None:
    return None if series.type.grain == TIMELESS else days.last
