"""When it is too late for a customer to send a row, by the rules of its input and of the markets that read it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from engine.evaluation.evaluator import Evaluator
from engine.formula.nodes import Node
from engine.grains import HOUR
from engine.intake.holdings import Holdings
from engine.local_time import ONE_DAY
from engine.markets.dispatch.timing import times, whole_day
from engine.markets.reconfiguration.terms import sitting_of, sittings_on
from engine.tariff.model import Tariff

AUCTION = "auction"  # the column of a list of rights that names its auction
_DAYS_AHEAD = 14


@dataclass(frozen=True)
class Close:
    at: int
    what: str
    inclusive: bool = False  # whether that very second is still in time

    def is_past(self, now: int) -> bool:
        return now >= self.at + self.inclusive


def is_for_rights(tariff: Tariff, name: str) -> bool:
    lists = (version.rule.lists for market in tariff.rights_markets.values() for version in market.versions)
    return any(name in (each.bids, each.retained) for each in lists)


def next_close(closes: list[Close], received: int) -> Close | None:
    """The one that fixes a row which came then: the first that it was in time for, or else the last."""
    return next((each for each in closes if not each.is_past(received)), closes[-1] if closes else None)


class Closes:
    def __init__(self, holdings: Holdings) -> None:
        self._tariff, self._evaluator = holdings.tariff, Evaluator(holdings)
        self._hourly: dict[tuple[int, date], dict[int, int]] = {}
        self._found: dict[tuple[str, date, int | str], list[Close]] = {}

    def of(self, name: str, day: date, slot: int | str) -> list[Close]:
        """In order. `slot` is a row's time, or its auction of rights, which is refused if it is not held that day."""
        if (name, day, slot) not in self._found:
            by_time = {each.at: each for each in self._all(name, day, slot)}
            self._found[name, day, slot] = [by_time[at] for at in sorted(by_time)]
        return self._found[name, day, slot]

    def on(self, name: str, day: date) -> list[Close]:
        """All of a day's, in order."""
        slots: list[int | str]
        if not self._tariff.first_day <= day <= self._tariff.last_day:
            slots = []
        elif is_for_rights(self._tariff, name):
            slots = [each.name for each in sittings_on(self._tariff, day)]
        else:
            slots = whole_day(self._evaluator, day, HOUR).rows["t"].to_list()
        return sorted({each for slot in slots for each in self.of(name, day, slot)}, key=lambda each: each.at)

    def upcoming(self, name: str, now: int) -> tuple[date, Close] | None:
        """The next close, and the day that it is for."""
        today = self._tariff.local_time.moment(now).date()
        if not is_for_rights(self._tariff, name) and not self.on(name, today):
            return None
        days = (today + count * ONE_DAY for count in range(_DAYS_AHEAD))
        return next(((day, each) for day in days for each in self.on(name, day) if not each.is_past(now)), None)

    def _all(self, name: str, day: date, slot: int | str) -> Iterator[Close]:
        tariff, series = self._tariff, self._tariff.inputs.get(name)
        if is_for_rights(tariff, name):
            sitting = sitting_of(tariff, str(slot), day)
            yield Close(int(sitting.closes.timestamp()), sitting.title)
            return
        t = slot if isinstance(slot, int) else tariff.local_time.start(day)
        if series and series.sent_until:
            yield Close(self._for_hour(series.sent_until, day, t), series.title)
            return
        if series and series.closes_seconds is not None:
            yield Close(t - t % (series.type.grain.seconds or 1) - series.closes_seconds, series.title, inclusive=True)
        for market in tariff.markets.values():
            if (version := market.version_on(day)) and version.rule.offers.name == name:
                for number, each in enumerate(version.rule.rounds, 1):
                    yield Close(int(each.closes(day, tariff.timekeeper).timestamp()), f"{market.title}, round {number}")
        stages = [(its.rule, stage.title) for stage in tariff.stages.values() if (its := stage.version_on(day))]
        for terms, title in sorted(stages, key=lambda each: each[0].notify):  # the last of a time gives it its name
            if terms.closes and name in terms.takes:
                yield Close(self._for_hour(terms.closes, day, t), title)

    def _for_hour(self, formula: Node, day: date, t: int) -> int:
        if (key := (id(formula), day)) not in self._hourly:
            hours = whole_day(self._evaluator, day, HOUR)
            self._hourly[key] = dict(zip(hours.rows["t"], times(formula, self._evaluator, hours), strict=True))
        return self._hourly[key][t - t % HOUR.seconds]
