"""Which of a day's readings may be used: those that neither a rule nor staff have rejected."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from engine.columns import positions
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.intake.holdings import Holdings
from engine.intake.readings import Readings
from engine.local_time import Days
from engine.metering.rules import Flag, Meter, MeterCheck
from engine.metering.rulings import rulings_on
from engine.tariff.model import Tariff
from engine.tariff.usage import used

_REJECTIONS = pl.Schema({"row": pl.UInt32(), "check": pl.String()})


@dataclass(frozen=True, eq=False)
class Screened:
    """`usable` has the rows of `received`, with no value where a reading is rejected."""

    received: Readings
    usable: Readings
    rejections: pl.DataFrame  # a `row` and the `check` that rejects it, which is null if staff did
    rulings: pl.DataFrame


class Screen:
    def __init__(self, holdings: Holdings) -> None:
        self.holdings, self.tariff = holdings, holdings.tariff
        # Checks see readings as they came, so that no check depends on another, or on an estimate.
        self.as_received = Evaluator(holdings)
        self._days: dict[tuple[str, date], Screened] = {}

    def on(self, meter: Meter, day: date) -> Screened:
        if (meter.name, day) not in self._days:
            self._days[meter.name, day] = self._screened(meter, Days(day, day))
        return self._days[meter.name, day]

    def failing(self, flag: Flag, received: Readings, day: date) -> pl.Series:
        """The positions of the readings that meet the condition. One that cannot be judged passes."""
        frame = Frame(self.tariff.local_time, Days(day, day), received.grain, received.rows)
        met = self.as_received.evaluate((used(flag) if len(frame) else flag).condition, frame).series
        return (met & ~received.values.is_null()).arg_true()

    def _screened(self, meter: Meter, days: Days) -> Screened:
        received = self.holdings.series(self.tariff.inputs[meter.name], days)
        rulings = rulings_on(meter, received, days, self.holdings)
        found = [
            self.failing(flag, received, days.last).to_frame("row").with_columns(check=pl.lit(check.name))
            for check, flag in checks_of(meter, days.last, self.tariff)
            if flag.rejects and len(received.rows)
        ]
        rejections = pl.concat([_REJECTIONS.to_frame(), *found])
        if len(rulings):
            by_staff = rulings.filter("rejects").select("row", check=pl.lit(None, pl.String))
            rejections = pl.concat([rejections.join(rulings, on="row", how="anti"), by_staff])
        if rejections.is_empty():
            return Screened(received, received, rejections, rulings)
        kept = positions(len(received.rows)).scatter(rejections["row"].unique().sort(), None)
        return Screened(received, replace(received, values=received.values.gather(kept)), rejections, rulings)


def checks_of(meter: Meter, day: date, tariff: Tariff) -> Iterator[tuple[MeterCheck, Flag]]:
    for check in tariff.meter_checks.values():
        if check.meter == meter.name and (version := check.version_on(day)):
            yield check, version.rule
