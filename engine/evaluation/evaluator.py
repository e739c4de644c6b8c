"""Evaluates checked formulas, on demand: only the rows and the inputs that a result needs."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from engine.columns import is_short
from engine.evaluation import leaves, operations, running, times, totals
from engine.evaluation.column import Column, Marks
from engine.evaluation.domain import Domain
from engine.evaluation.frame import WORTH_PROJECTING, Frame
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.grains import TIMELESS
from engine.intake.holdings import Holdings
from engine.intake.readings import Readings
from engine.local_time import Days
from engine.problems import refuse
from engine.tariff.model import Input


@dataclass(frozen=True)
class Call:
    node: Node
    frame: Frame
    result: Column


class _Record(threading.local):
    calls: list[Call] | None = None


class Evaluator:
    def __init__(self, holdings: Holdings) -> None:
        self.holdings, self.tariff = holdings, holdings.tariff
        self.now: datetime | None = None  # only reports and watches can name it
        self.marks = Marks()
        self.domain = Domain(self)
        self._kept: dict[object, Column] = {}
        self._record = _Record()

    @property
    def is_recording(self) -> bool:
        return self._record.calls is not None

    def evaluate(self, node: Node, frame: Frame) -> Column:
        """The node's value on each row; null where data is missing. The frame has at least the node's dimensions."""
        with self.recording(None):
            if not len(frame):
                result = Column.of(node.type.kind, [])
            elif _repeats(node, frame):
                few, back = frame.project(node.type.dimensions, TIMELESS)
                result = self._step(node, few).gather(back)
            else:
                result = self._step(node, frame)
        if self._record.calls is not None:
            self._record.calls.append(Call(node, frame, result))
        return result

    def kept(self, what: object, dimensions: Sequence[str], frame: Frame, work: Callable[[], Column]) -> Column:
        """The result of `work`, which is done once for the same few rows, however many formulas and days ask."""
        if self.is_recording or not is_short(frame):
            return work()
        columns = (tuple(frame.rows[name].to_list()) for name in (*dimensions, "t"))
        key = what, frame.days, frame.grain, *columns
        if key not in self._kept:
            self._kept[key] = work()
        return self._kept[key]

    def calls(self, node: Node, frame: Frame) -> list[Call]:
        """What the node asks of its operands on these rows. Explanations and blame for missing data both follow it."""
        calls: list[Call] = []
        with self.recording(calls):
            self._step(node, frame.with_rows(frame.rows))  # a new frame, which remembers no result
        return calls

    @contextmanager
    def recording(self, calls: list[Call] | None) -> Iterator[None]:
        before, self._record.calls = self._record.calls, calls
        try:
            yield
        finally:
            self._record.calls = before

    def readings(self, series: Input, days: Days) -> Readings:
        return self.holdings.series(series, days)

    def stand_ins(self, series: Input, days: Days) -> Readings | None:
        """A row for each gap in a meter's day that must not count as zero, with its estimate if it has one."""
        return None

    def billed(self, code: str, days: Days) -> Readings:
        raise refuse(f"the amounts of {code} are not known outside a settlement")

    def _step(self, node: Node, frame: Frame) -> Column:
        return _STEPS[type(node)](node, frame, self)


def _repeats(node: Node, frame: Frame) -> bool:
    simple = isinstance(node, nodes.Constant | nodes.Member)
    return len(frame) > WORTH_PROJECTING and node.type.grain == TIMELESS != frame.grain and not simple


_STEPS: dict[type[Node], Callable[[Any, Frame, Evaluator], Column]] = {
    nodes.Constant: leaves.constant,
    nodes.Member: leaves.member,
    nodes.Attribute: leaves.attribute,
    nodes.Reading: leaves.reading,
    nodes.Arrived: leaves.arrived,
    nodes.SentLate: leaves.sent_late,
    nodes.Present: times.present,
    nodes.Setting: leaves.setting,
    nodes.Derived: leaves.derived,
    nodes.Billed: leaves.billed,
    nodes.Operation: operations.operation,
    nodes.Choice: operations.choice,
    nodes.Where: operations.choice,
    nodes.Fallback: operations.fallback,
    nodes.At: operations.at,
    nodes.Length: times.length,
    nodes.Edge: times.edge,
    nodes.CalendarShift: times.calendar_shift,
    nodes.AsOf: times.as_of,
    nodes.During: times.during,
    nodes.ClockPart: times.clock_part,
    nodes.Total: totals.total,
    nodes.Ahead: running.ahead,
    nodes.Balance: running.balance,
}
