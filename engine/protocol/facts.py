"""The value of a formula in one case at one moment, and what its conditions come to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from typing import cast

import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.column import Column
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Attribute, Node
from engine.formula.scope import NOW
from engine.formula.template import Template
from engine.formula.types import Kind
from engine.grains import TIMELESS
from engine.intake.holdings import Holdings
from engine.keyed import ids
from engine.local_time import ONE_DAY, period_of
from engine.problems import Refusal
from engine.protocol.decisions import decide
from engine.protocol.fields import BILL, Bill, hours_of, moment_of
from engine.protocol.model import Condition, RuleSet, Terms
from engine.protocol.scope import Fact
from engine.settlement.wording import show_value
from engine.tariff.model import CUSTOMER, Value


@dataclass(frozen=True)
class Finding:
    """What a condition or a criterion came to. `holds` is None if something that it needs is missing."""

    name: str
    title: str
    source: str
    holds: bool | None
    figure: str = ""
    criteria: tuple["Finding", ...] = ()  # of an eligibility decision

    @property
    def result(self) -> str:
        return {True: "passed", False: "failed", None: "unknown"}[self.holds]

    def __str__(self) -> str:
        faults = "; ".join(str(each) for each in self.criteria if not each.holds)
        return f"{self.title} ({'; '.join(filter(None, (self.figure, faults, self.source)))})"


@dataclass(frozen=True)
class Evidence:
    """All that a formula can see beyond its case."""

    holdings: Holdings
    find_bill: Callable[[str], Bill | None]
    now: datetime


class Facts(Evaluator):
    """Works a value out only when it is asked for, so a case reads no more data than its step needs."""

    def __init__(self, terms: Terms, known: Mapping[str, Value | None], evidence: Evidence) -> None:
        super().__init__(evidence.holdings)
        self._terms, self._evidence, self._local_time = terms, evidence, self.tariff.local_time
        self._known: dict[str, Value | None] = {**self._defaults, **known, NOW: hours_of(evidence.now)}
        self._findings: dict[str, Finding] = {}

    def value(self, node: Node) -> Value | None:
        return self.evaluate(node, self._frame(node)).values()[0]

    def required(self, node: Node) -> Value:
        return cast(Value, require(self, node, self._frame(node)).values()[0])

    def members_where(self, condition: Node, dimension: str) -> list[str]:
        own = self._frame(condition)
        members = self.holdings.members(dimension, own.days).alias(dimension)
        frame = own.with_rows(members.to_frame().join(own.rows.drop(dimension), how="cross"))
        return sorted(frame.rows[dimension].filter(require(self, condition, frame).series))

    def due(self, name: str) -> datetime | None:
        """The first instant that is too late for a deadline, or None if what it counts from has not happened."""
        deadline = self._terms.deadlines[name]
        if (start := self.value(deadline.after)) is None:
            return None
        moment = moment_of(start, self._local_time)
        return self.tariff.timekeeper.deadline(moment, deadline.within) if deadline.within else moment

    def finding(self, name: str) -> Finding:
        if name not in self._findings:
            rule = self._terms.conditions[name]
            try:
                self._findings[name] = self._found(name, rule)
            except Refusal as refusal:
                causes = "; ".join(problem.cause for problem in refusal.problems[:3])
                self._findings[name] = Finding(name, rule.title, rule.source, None, causes)
        return self._findings[name]

    def worded(self, template: Template) -> str:
        return "".join(piece if isinstance(piece, str) else self._shown(piece) for piece in template).strip()

    def wholly_worded(self, template: Template) -> str:
        """Refuses if a part is missing."""
        for node in (piece for piece in template if isinstance(piece, Node)):
            self.required(node)
        return self.worded(template)

    @cached_property
    def _defaults(self) -> dict[str, Value]:
        fields = self._terms.fields.items()
        return {name: its.parse(its.rule.default, self._local_time) for name, its in fields if its.rule.default}

    def _found(self, name: str, rule: Condition) -> Finding:
        holds: bool | None
        figure, criteria = "", cast(tuple[Finding, ...], ())
        if rule.holds:
            holds = bool(self.required(rule.holds))
        elif rule.rule_set:
            day = self.tariff.timekeeper.day_of(self._evidence.now)
            shared = {CUSTOMER, *rule.rule_set.required_on(day).rule.fields}
            known = {key: value for key, value in self._known.items() if key in shared}
            decision = assess(rule.rule_set, known, self._evidence)
            holds, criteria = decision.holds, decision.criteria
        elif rule.covers:
            holds, figure = self._covering(*map(self._known.get, rule.covers))
        else:
            lacking = [field for field in rule.given if self._known.get(field) is None]
            holds, figure = not lacking, f"it lacks {', '.join(lacking)}" if lacking else ""
        return Finding(
            name, rule.title, rule.source, holds, self._shown(rule.figure) if rule.figure else figure, criteria
        )

    def _covering(self, reference: Value | None, day: Value | None) -> tuple[bool, str]:
        """It holds until both are given, so that a case can gather them one at a time."""
        if reference is None or day is None:
            return True, ""
        bill = self._evidence.find_bill(str(reference))
        days = bill.days if bill else []
        if moment_of(day, self._local_time).date() in days:
            return True, ""
        return False, f"{reference} is for {', '.join(map(str, days)) or 'no operating day'}"

    def _shown(self, node: Node) -> str:
        value = self.value(node)
        if value is not None and node.type.kind is Kind.TIME:
            moment = moment_of(value, self._local_time)
            if isinstance(node, Fact) and node.name in self._terms.deadlines:
                return show_due(moment)
            if moment.time() == time():
                return str(moment.date())
        return show_value(value, node.type, self._local_time)

    def _named(self, name: str) -> Value | None:
        if name not in self._known:
            if name in self._terms.values:
                self._known[name] = self.value(self._terms.values[name])
            elif name in self._terms.conditions:
                self._known[name] = self.finding(name).holds
            elif name in self._terms.deadlines and (due := self.due(name)):
                self._known[name] = hours_of(due)
        return self._known.get(name)

    def _frame(self, node: Node) -> Frame:
        """One row: the case's own keys, in the interval that holds the present moment."""
        grain, now = node.type.grain, self._evidence.now
        days = period_of(grain, self.tariff.timekeeper.day_of(now))
        step = grain.seconds if grain != TIMELESS else 0
        start = int(now.timestamp()) // step * step if step else self._local_time.start(days.first)
        keys = [ids([str(self._known.get(name) or "")], name) for name in node.type.dimensions]
        return Frame(self._local_time, days, grain, pl.DataFrame([*keys, pl.Series("t", [start], pl.Int64)]))

    def _step(self, node: Node, frame: Frame) -> Column:
        if isinstance(node, Fact):
            with self.recording(None):
                return Column.constant(node.type.kind, self._named(node.name), len(frame))
        if isinstance(node, Attribute) and node.member.type.refers_to == BILL:
            references = self.evaluate(node.member, frame).values()
            return Column.of(Kind.TIME, [self._of_bill(each, node.name) for each in references])
        return super()._step(node, frame)

    def _of_bill(self, reference: Value | None, attribute: str) -> Value | None:
        if not reference or not (bill := self._evidence.find_bill(str(reference))):
            return None
        if attribute == "issued_at":
            return hours_of(bill.issued_at)
        return hours_of(self.tariff.timekeeper.start_of(bill.operating_day)) if bill.operating_day else None


def assess(rule_set: RuleSet, known: Mapping[str, Value | None], evidence: Evidence) -> Finding:
    """Eligible if every criterion passes, not if any fails, and otherwise unknown."""
    version = rule_set.required_on(evidence.holdings.tariff.timekeeper.day_of(evidence.now))
    facts = Facts(version.rule, known, evidence)
    criteria = tuple(facts.finding(name) for name in version.rule.conditions)
    eligible = decide([{each.name: True for each in criteria}], {each.name: each.holds for each in criteria}) == 0
    undecided = not eligible and all(each.holds is not False for each in criteria)
    return Finding(rule_set.name, rule_set.title, version.source, None if undecided else eligible, "", criteria)


def show_due(due: datetime) -> str:
    """`due` is on the local clock. People think of a deadline at midnight as belonging to the day before."""
    if due.time() == time():
        return f"the end of {due.date() - ONE_DAY}"
    return f"{due:%Y-%m-%d %H:%M}{f':{due:%S}' if due.second else ''} {due:%Z}"
