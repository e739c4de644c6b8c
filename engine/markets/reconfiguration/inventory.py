"""Who holds what, hour by hour. MW are counted in millionths, so that sums are exact."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from math import floor
from typing import Any

import numpy as np

from engine.evaluation.column import Column
from engine.intake.rosters import Roster
from engine.local_time import Days
from engine.markets.reconfiguration.hours import Block, Hours, Whole
from engine.problems import Place, refuse

MW_PLACES = 6
MOST_MW = 10**6


def to_units(mw: Fraction | Decimal) -> int:
    return floor(Fraction(mw) * Fraction(10) ** MW_PLACES)


def to_mw(units: int | np.int64) -> Decimal:
    return Decimal(f"{units}e-{MW_PLACES}")


@dataclass(frozen=True)
class Entry:
    """A change in what is held of a right. Against an existing right it is MW traded away, and so below zero."""

    right: str
    customer: str
    source: str
    sink: str
    block: Block
    units: int
    is_release: bool = False  # the MW went to nobody, so they only limit what is left to trade
    unsold_in: int | None = None  # the auction in which these MW of an existing right were offered in vain


@dataclass(frozen=True)
class Existing:
    """One dated row of an existing right or an owner's obligation."""

    right: str
    customer: str
    kind: str
    source: str
    sink: str
    days: Days
    certified: int
    translated: int
    expected: int
    expected_off_peak: int
    place: Place


@dataclass(frozen=True, eq=False)
class Position:
    """One customer's right on one path. An injection-withdrawal right of the registry has only `tradable`."""

    right: str
    customer: str
    source: str
    sink: str
    tradable: Whole  # what can still be sold or transferred
    row: Existing | None = None  # the first that it is made from
    in_force: Whole | None = None  # 1 in the hours for which an existing right is this customer's


def rows_of(roster: Roster) -> Iterator[dict[str, Any]]:
    """Each row's attributes, with its `id`, `days` and `place`."""
    columns = {name: Column(column).values() for name, column in roster.attributes.items()}
    for number, (member, first, last) in enumerate(roster.rows.select("id", "from", "to").iter_rows()):
        own = {"id": member, "days": Days(first, last), "place": roster.place(number)}
        yield {**{name: values[number] for name, values in columns.items()}, **own}


def existing_rights(roster: Roster) -> list[Existing]:
    """Expected use is the certified MW unless it is given, and no more than is certified can be translated."""
    found = []
    for row in rows_of(roster):
        amounts = [row[name] for name in ("certified", "translated", "expected", "expected_off_peak")]
        if any(not 0 <= mw <= MOST_MW for mw in amounts if mw is not None):
            raise refuse(f"right {row['id']} has MW that are not between 0 and {MOST_MW:,}", row["place"])
        certified, translated, peak, off_peak = (None if mw is None else to_units(mw) for mw in amounts)
        certified = certified or 0
        peak = certified if peak is None else peak
        off_peak = peak if off_peak is None else off_peak
        translated, peak, off_peak = (min(certified, mw) for mw in (translated or 0, peak, off_peak))
        names = row["id"], row["customer"], row["kind"], row["source"], row["sink"]
        found.append(Existing(*names, row["days"], certified, translated, peak, off_peak, row["place"]))
    return found


class Inventory:
    def __init__(self, hours: Hours, existing: Iterable[Existing], entries: Iterable[Entry]) -> None:
        """`entries` are in the order in which they were made."""
        self.hours = hours
        self.existing: dict[str, list[Existing]] = defaultdict(list)
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        self._history: dict[str, list[Entry]] = defaultdict(list)
        for row in existing:
            self.existing[row.right].append(row)
        for entry in entries:
            self._history[entry.right].append(entry)
            if not entry.is_release and entry.unsold_in is None:
                self._entries[entry.right].append(entry)
        for right in self.existing.keys() & self._entries.keys():
            if any(entry.units > 0 for entry in self._entries[right]):
                cause = f"right {right} has the id of one in the registry"
                raise refuse(cause, self.existing[right][0].place, "Give it another id.")

    @property
    def rights(self) -> list[str]:
        return sorted({*self.existing, *self._entries})

    def traded(self, right: str) -> Whole:
        """What has been sold or transferred out of an existing right, by whoever held it."""
        return -self.hourly((entry.block, entry.units) for entry in self._entries.get(right, ()))

    def released(self, right: str) -> Whole:
        return -self.hourly((entry.block, entry.units) for entry in self._history.get(right, ()) if entry.is_release)

    def unsold(self, right: str) -> Whole:
        """The MW of an existing right that an offer made active, and that are still held. Trades take them first."""
        left = np.zeros(len(self.hours), np.int64)
        entries = (entry for entry in self._history.get(right, ()) if not entry.is_release)
        for auction, run in groupby(entries, key=lambda entry: entry.unsold_in):
            units = self.hourly((entry.block, entry.units) for entry in run)
            left = (left + units).clip(0) if auction is None else np.maximum(left, units)
        held: Whole = (self.of_rows(self.existing[right], "translated") - self.traded(right)).clip(0)
        return np.minimum(left, held)

    def of_rows(self, rows: Sequence[Existing], column: str) -> Whole:
        return self.hourly((Block(row.days), getattr(row, column)) for row in rows)

    def expected(self, rows: Sequence[Existing]) -> Whole:
        return np.where(self.hours.is_peak, self.of_rows(rows, "expected"), self.of_rows(rows, "expected_off_peak"))

    def positions(self, right: str) -> list[Position]:
        """An existing right has several if its holder or its path changes."""
        if right not in self.existing:
            held = -self.traded(right)
            owners = [entry for entry in self._entries.get(right, ()) if entry.units > 0]
            return [Position(right, each.customer, each.source, each.sink, held.clip(0)) for each in owners[:1]]
        groups: dict[tuple[str, str, str], list[Existing]] = defaultdict(list)
        for row in self.existing[right]:
            groups[row.customer, row.source, row.sink].append(row)
        traded, found = self.traded(right), []
        released = self.released(right)
        for key, rows in groups.items():
            if (in_force := self.hourly((Block(row.days), 1) for row in rows)).any():
                most = np.minimum(self.of_rows(rows, "translated"), self.of_rows(rows, "certified") - released)
                tradable = (most - traded).clip(0)
                found.append(Position(right, *key, tradable, rows[0], in_force))
        return found

    def held_by(self, customer: str) -> Whole:
        """Of the registry's rights, on all paths."""
        own = (entries for right, entries in self._entries.items() if right not in self.existing)
        return self.hourly(
            (its.block, its.units) for entries in own for its in entries if its.customer == customer
        ).clip(0)

    def hourly(self, blocks: Iterable[tuple[Block, int]]) -> Whole:
        total = np.zeros(len(self.hours), np.int64)
        for block, units in blocks:
            total[self.hours.of(block)] += units
        return total
