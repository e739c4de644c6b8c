"""What a watch finds on one day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import cast

import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.frame import Frame
from engine.grains import TIMELESS
from engine.intake.holdings import Holdings
from engine.keyed import show_key
from engine.local_time import Days
from engine.numbers.decimals import to_decimals, with_fewest_places
from engine.numbers.exact import Exact
from engine.problems import Refusal
from engine.protocol.model import Advance
from engine.protocol.watch_rules import QUANTITY, Send, Watch
from engine.settlement.run import Settlement
from engine.tariff.model import Tariff, Value

GRACE_SECONDS = 2 * 3600  # data takes a while to arrive, so a younger row that lacks some is no cause for doubt
PLACES = 6


@dataclass(frozen=True)
class Sighting:
    reference: str  # the same whenever this row is seen
    customer: str
    start: int
    end: int
    values: Mapping[str, Value | None]
    case: str = ""  # the one to advance

    @property
    def quantity(self) -> Decimal:
        return cast(
            Decimal, with_fewest_places(to_decimals(Exact.of([cast(Fraction, self.values[QUANTITY])]), PLACES))[0]
        )


@dataclass(frozen=True)
class Doubt:
    reference: str
    reason: str

    def __str__(self) -> str:
        return f"Nothing could be done about {self.reference}: {self.reason}"


@dataclass
class Found:
    sightings: list[Sighting] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    quiet: list[Sighting] = field(default_factory=list)  # of a message: the rows that call for none, at zero


def look(watch: Watch, holdings: Holdings, day: date, now: datetime) -> Found:
    """A case can open once its interval has begun. A message waits for the end. A timeless watch sees only today."""
    if watch.grain == TIMELESS and day != holdings.tariff.timekeeper.day_of(now):
        return Found()
    run, days, found = Settlement(holdings, day, now=now), Days(day, day), Found()
    local_time, opens, instant = run.tariff.local_time, not isinstance(watch.action, Send), int(now.timestamp())
    step = 0 if watch.grain == TIMELESS else local_time.step(watch.grain, days)
    keys = run.domain.frame(watch.where, watch.dimensions, days)
    frame = Frame.over(local_time, days, watch.grain, keys.rows)
    frame = frame.take((frame.rows["t"] + (0 if opens else step) <= instant).arg_true())
    holds = run.evaluate(watch.where, frame).series
    places = (holds | holds.is_null()).arg_true() if opens else range(len(frame))
    for place in sorted(places, key=lambda place: frame.rows["t"][place]):
        start = frame.rows["t"][place]
        reference = _reference(watch, frame, place)
        if holds[place] is False:
            customer = frame.rows[watch.dimensions[0]][place]
            found.quiet.append(Sighting(reference, customer, start, start + step, {QUANTITY: Fraction(0)}))
            continue
        row = frame.take(pl.Series([place]))
        try:
            require(run, watch.where, row)
            if isinstance(watch.action, Advance):
                case = str(require(run, watch.action.case, row).values()[0])
                found.sightings.append(Sighting(reference, "", start, start + step, {}, case))
                continue
            values = {name: require(run, node, row).values()[0] for name, node in watch.action.values.items()}
            owner = watch.action.customer
            customer = str(require(run, owner, row).values()[0]) if owner else ""
            found.sightings.append(Sighting(reference, customer, start, start + step, values))
        except Refusal as refusal:
            if start + step + GRACE_SECONDS <= instant:
                found.doubts.append(Doubt(reference, "; ".join(each.cause for each in refusal.problems[:3])))
    return found


def _reference(watch: Watch, frame: Frame, place: int) -> str:
    """That of a timeless watch has no day, so that its key is acted on only once."""
    if watch.grain != TIMELESS:
        return f"the watch {watch.name} {frame.describe(place, watch.dimensions, watch.grain)}"
    key = show_key(frame.rows.row(place, named=True), watch.dimensions)
    return f"the watch {watch.name}{f' for {key}' if key else ''}"


def message_text(watch: Watch, row: Sighting, tariff: Tariff) -> str:
    return f"{watch.title}, from {tariff.local_time.show(row.start)}: {row.quantity:f} MWh"
