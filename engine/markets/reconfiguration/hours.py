"""The hours that rights are held for, and the products that an auction cuts them into."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.calendars import Calendar
from engine.grains import HOUR, MONTH
from engine.local_time import Days, LocalTime, period_of
from engine.markets.reconfiguration.timetable import Increment

ALL, PEAK, OFF_PEAK = "all", "peak", "off_peak"

Mask = NDArray[np.bool_]
Whole = NDArray[np.int64]


@dataclass(frozen=True)
class Block:
    """Some hours of each day in a range. `hours` is as `parse_hours` spells it."""

    days: Days
    hours: str = ALL

    def __str__(self) -> str:
        return f"{'all hours' if self.hours == ALL else self.hours} of {self.days}"


def parse_hours(text: str) -> str:
    """Raises ValueError."""
    word = re.sub(r"[ -]", "_", text.strip().lower()) or ALL
    if word in (ALL, PEAK, OFF_PEAK):
        return word
    if found := re.fullmatch(r"he_?([0-9]{1,2})(?:_(?:he)?([0-9]{1,2}))?", word):
        first, last = int(found[1]), int(found[2] or found[1])
        if 1 <= first <= last <= 24:
            return f"HE{first:02}" if first == last else f"HE{first:02}-{last:02}"
    raise ValueError(f"{text!r} is none of {ALL}, {PEAK}, {OFF_PEAK}, and hours ending like HE17 or HE7-22")


class Hours:
    """Every hour of some days, in order. The repeated hour of the long day has the same hour ending both times."""

    def __init__(self, local_time: LocalTime, peak: Calendar, days: Days) -> None:
        self.local_time, self.days = local_time, days
        starts = local_time.starts(HOUR, days)
        clock = local_time.moments(starts)
        self.starts: Whole = starts.to_numpy()
        self._day: Whole = (clock.dt.date() - days.first).dt.total_days().to_numpy()
        self._ending: Whole = clock.dt.hour().to_numpy() + 1
        peak_days = np.array([peak.has_day(day) for day in days.each()])
        self.is_peak: Mask = peak_days[self._day] & np.isin(self._ending, list(peak.hours_ending))
        self._masks: dict[Block, Mask] = {}

    def __len__(self) -> int:
        return len(self.starts)

    def of(self, block: Block) -> Mask:
        if block not in self._masks:
            first, last = ((day - self.days.first).days for day in block.days)
            self._masks[block] = (self._day >= first) & (self._day <= last) & self._in_each_day(block.hours)
        return self._masks[block]

    def day_at(self, place: int) -> date:
        return self.local_time.moment(int(self.starts[place])).date()

    def show(self, place: int) -> str:
        return f"{self.day_at(place)} HE{self._ending[place]:02}"

    def _in_each_day(self, hours: str) -> Mask:
        if hours in (PEAK, OFF_PEAK):
            return self.is_peak if hours == PEAK else ~self.is_peak
        first, last = (1, 24) if hours == ALL else (int(hours[2:4]), int(hours[-2:]))
        return (self._ending >= first) & (self._ending <= last)


class Products:
    """What an auction sells. Each hour is in exactly one product, and the labels sort in order of time."""

    def __init__(self, hours: Hours, every: Increment) -> None:
        self.hours, self.every = hours, every
        self.blocks = {label: block for label, block in _blocks(hours.days, every) if hours.of(block).any()}
        self.labels = list(self.blocks)
        places = [np.flatnonzero(hours.of(block)) for block in self.blocks.values()]
        self.lengths: Whole = np.array([len(each) for each in places])
        self._order, self._edges = np.concatenate(places), np.cumsum(self.lengths) - self.lengths

    def least(self, hourly: Whole) -> Whole:
        return np.minimum.reduceat(hourly[self._order], self._edges)

    def most(self, hourly: Whole) -> Whole:
        return np.maximum.reduceat(hourly[self._order], self._edges)

    def covered_by(self, block: Block) -> Mask:
        return self.least(self.hours.of(block).astype(np.int64)) > 0

    def making_up(self, block: Block) -> list[str]:
        """The products whose hours are exactly the block's. Raises ValueError."""
        sells, hourly = self.hours.days, self.hours.of(block).astype(np.int64)
        if block.days.first > block.days.last:
            raise ValueError("its last day is before its first")
        if block.days.first < sells.first or block.days.last > sells.last:
            raise ValueError(f"it is for {block.days}, but this auction sells {sells}")
        whole, touched = self.least(hourly), self.most(hourly)
        if not touched.any():
            raise ValueError(f"there are no {block}")
        if len(partial := np.flatnonzero(whole < touched)):
            raise ValueError(f"it covers only part of the product {self.labels[partial[0]]}")
        return [self.labels[place] for place in np.flatnonzero(whole)]

    @cached_property
    def spans(self) -> tuple[Whole, Whole]:
        """Each product's first instant, and the first after its last hour."""
        return self.least(self.hours.starts), self.most(self.hours.starts) + HOUR.seconds


def _blocks(sells: Days, every: Increment) -> Iterator[tuple[str, Block]]:
    kinds = [f"HE{hour:02}" for hour in range(1, 25)] if every == "hour" else [OFF_PEAK, PEAK]
    for days in dict.fromkeys(period_of(MONTH, day) if every == "month" else Days(day, day) for day in sells.each()):
        label = f"{days.first:%Y-%m}" if every == "month" else str(days.first)
        inside = Days(max(days.first, sells.first), min(days.last, sells.last))
        yield from ((f"{label} {kind}", Block(inside, kind)) for kind in kinds)
