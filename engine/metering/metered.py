"""Evaluating formulas on meters as they are billed: without rejected readings, and with estimates in the gaps."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node
from engine.intake.holdings import Holdings
from engine.intake.readings import Readings
from engine.keyed import no_rows
from engine.local_time import Days
from engine.metering.estimation import Estimates, Estimator
from engine.metering.rules import Meter
from engine.metering.screening import Screen
from engine.tariff.model import Input


class Metered(Evaluator):
    def __init__(self, holdings: Holdings, only: Mapping[str, set[str]] | None = None) -> None:
        """`only` has, by dimension, the members whose gaps and computed values are wanted."""
        super().__init__(holdings)
        self._only = only
        self.screen = Screen(holdings)
        self._estimates: dict[tuple[str, date], Estimates] = {}

    def readings(self, series: Input, days: Days) -> Readings:
        meter = self.tariff.meters.get(series.name)
        return self.screen.on(meter, days.last).usable if meter else super().readings(series, days)

    def stand_ins(self, series: Input, days: Days) -> Readings:
        return self.estimates(self.tariff.meters[series.name], days.last).values

    def estimates(self, meter: Meter, day: date) -> Estimates:
        if (meter.name, day) not in self._estimates:
            self._estimates[meter.name, day] = Estimator(self.screen, meter, day).estimates(self._gaps(meter, day))
        return self._estimates[meter.name, day]

    def computed_keys(self, meter: Meter, day: date) -> pl.DataFrame:
        if not meter.computation:
            return no_rows([meter.dimension])
        return self._keys_where(meter.computation.applies, meter, day)

    def unread(self, meter: Meter, day: date, keys: pl.DataFrame) -> Frame:
        """The intervals of these keys that have no usable reading."""
        usable = self.screen.on(meter, day).usable
        frame = Frame.over(self.tariff.local_time, Days(day, day), usable.grain, keys)
        return frame.take(usable.values.gather(usable.find(frame.rows)).is_null().arg_true())

    def _gaps(self, meter: Meter, day: date) -> pl.DataFrame:
        """Readings that are required and absent, or rejected, and that no formula gives."""
        series, screened = self.tariff.inputs[meter.name], self.screen.on(meter, day)
        gaps = [screened.received.rows[screened.rejections["row"]]]
        if not series.missing_is_zero:
            required = screened.received.covered(self._keys_where(series.required_for, meter, day), meter.dimension)
            gaps.append(self.unread(meter, day, required).rows)
        rows = pl.concat(gaps).unique().sort(meter.dimension, "t")
        return rows.join(self.computed_keys(meter, day), on=meter.dimension, how="anti", maintain_order="left")

    def _keys_where(self, condition: Node | None, meter: Meter, day: date) -> pl.DataFrame:
        evaluator = self.screen.as_received
        everyone = evaluator.domain.frame(None, [meter.dimension], Days(day, day))
        if self._only is not None:
            everyone = everyone.take(everyone.rows[meter.dimension].is_in(list(self._only[meter.dimension])).arg_true())
        if condition is None:
            return everyone.rows
        return everyone.rows.filter(evaluator.evaluate(condition, everyone).series.fill_null(True))
