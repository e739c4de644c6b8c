"""Settling one operating day."""

from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from threading import Lock

import polars as pl

from engine.evaluation.column import Column
from engine.formula.types import Kind
from engine.grains import Grain
from engine.intake.holdings import Holdings
from engine.intake.readings import Readings
from engine.intake.vetting import check_billable
from engine.keyed import Index, no_rows
from engine.local_time import Days, period_of
from engine.metering.metered import Metered
from engine.problems import Problems, Refusal, refuse
from engine.settlement.assertions import broken_by_inputs, check_assertions
from engine.settlement.direct import direct_lines
from engine.settlement.lines import Lines
from engine.settlement.pools import pool_lines
from engine.settlement.weights import Weights
from engine.tables import selected, stacked
from engine.tariff.model import DirectPart, Input, PoolPart

LARGE_DAY = 500_000  # readings of one input


class Settlement(Metered):
    """Lines are worked out when first asked for, so a charge type costs nothing unless it is wanted."""

    def __init__(self, holdings: Holdings, day: date, run_kind: str = "", *, now: datetime | None = None) -> None:
        super().__init__(holdings)
        tariff = self.tariff
        if not tariff.first_day <= day <= tariff.last_day:
            edge = f"from {tariff.first_day}" if day < tariff.first_day else f"through {tariff.last_day}"
            raise refuse(f"{tariff.name} is in force {edge}, so not on {day}")
        self.day, self.run_kind, self.now = day, run_kind, now
        self.weights = Weights(self)
        self._lines: dict[tuple[str, date], list[Lines] | Refusal] = {}
        self._locks: dict[tuple[str, date], Lock] = {}
        self._billed: dict[tuple[str, Days], Readings] = {}
        self._vetted: set[tuple[str, Days]] = set()

    def settle(
        self, only: Collection[str] | None = None, starting: Callable[[str], None] = lambda _: None
    ) -> list[Lines]:
        """The day's lines for these charge types, or for all. Raises a Refusal with every reason why not."""
        problems, lines = Problems(), []
        codes = list(self.tariff.charge_types if only is None else dict.fromkeys(only))
        with ThreadPoolExecutor() as pool:
            # On a large day direct lines keep Polars busy, which leaves Python free for the pools meanwhile.
            for code in filter(self._is_direct, codes if self.holdings.longest_series > LARGE_DAY else ()):
                pool.submit(self.lines, code, self.day)
            for code in codes:
                starting(code)
                with problems.gathering():
                    lines.extend(self.lines(code, self.day))
        if only is None:
            for series in self.tariff.inputs.values():
                with problems.gathering():
                    if series.must_arrive:
                        self._check_arrival(series, period_of(series.type.grain, self.day))
            if problems.found:
                problems.found[:0] = broken_by_inputs(self)
        problems.raise_any()
        check_assertions(self, None if only is None else frozenset(codes))
        return lines

    def lines(self, code: str, day: date) -> list[Lines]:
        """The lines booked on the day. Those of a month or year are booked on its last."""
        with self._locks.setdefault((code, day), Lock()):
            if (code, day) not in self._lines:
                try:
                    self._lines[code, day] = self._worked_out(code, day)
                except Refusal as refusal:
                    self._lines[code, day] = Refusal(*refusal.problems)  # without the tables that its traceback holds
        if isinstance(result := self._lines[code, day], Refusal):
            raise Refusal(*result.problems)
        return result

    def readings(self, series: Input, days: Days) -> Readings:
        if (series.name, days) not in self._vetted:
            with self.recording(None):
                self._check_arrival(series, days)
                check_billable(series, days, self)
            self._vetted.add((series.name, days))
        return super().readings(series, days)

    def billed(self, code: str, days: Days) -> Readings:
        if (code, days) not in self._billed:
            own = self.tariff.charge_types[code].type
            found = [each for day in days.each() for each in self.amounts(code, day, own.grain)]
            rows = stacked([no_rows(own.dimensions), *(selected(keys, (*own.dimensions, "t")) for keys, _ in found)])
            amounts = Column.stack(Kind.NUMBER, [dollars for _, dollars in found])
            cells, cell = Index(rows, own.grain.seconds or 1).slots()
            totals, marks = amounts.numbers.sum_by(cell, len(cells)), amounts.marks_by(cell, len(cells))
            self._billed[code, days] = Readings(cells, totals, own.grain, marks=marks)
        return self._billed[code, days]

    def amounts(self, code: str, day: date, grain: Grain) -> list[tuple[pl.DataFrame, Column]]:
        """The keys and dollars of everyone's lines, for each part."""
        return [lines.per(grain) for lines in self.lines(code, day)]

    def _is_direct(self, code: str) -> bool:
        version = self.tariff.charge_type(code).version_on(self.day)
        return bool(version and any(isinstance(part, DirectPart) for part in version.rule))

    def _worked_out(self, code: str, day: date, payer: str | None = None) -> list[Lines]:
        version = self.tariff.charge_type(code).version_on(day)
        in_force = self.tariff.first_day <= day <= self.tariff.last_day
        problems, lines = Problems(), []
        for part in version.rule if version and in_force else ():
            days = period_of(part.grain, day)
            with problems.gathering(), self.recording(None):
                if isinstance(part, DirectPart) and days.last == day:
                    lines.extend(direct_lines(code, part, days, self, payer))
                elif isinstance(part, PoolPart) and days.last == day:
                    lines.extend(pool_lines(code, part, days, self.weights))
        if problems.found:
            raise Refusal(*problems.found)
        return lines

    def _check_arrival(self, series: Input, days: Days) -> None:
        rule = series.must_arrive
        if rule is None or self.holdings.has_arrived(series, days):
            return
        reason = f"the {self.run_kind} run needs it" if rule.runs else "the tariff requires it"
        if rule.runs and not (self.run_kind in rule.runs and days.first <= self.day <= days.last):
            return
        if other := self.tariff.inputs.get(rule.along_with):
            if self.holdings.series(other, period_of(other.type.grain, days.last)).rows.is_empty():
                return
            reason = f"{other.name} has rows then"
        hint = "Import it. If there is truly nothing to report, import a row with the value 0."
        if rule.along_with in self.tariff.lists:
            if self.holdings.entries(rule.along_with, days.last).standing.is_empty():
                return
            reason, hint = f"{rule.along_with} has rows then", "Clear the day's auction, or import its results."
        raise refuse(f"{series.name} has not arrived for {days}, and {reason}", hint=hint)
