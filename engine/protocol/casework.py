"""Opening cases, taking their events, firing their deadlines, and carrying out the effects."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import UTC, date, datetime
from fractions import Fraction
from typing import cast

from engine.formula.nodes import Node
from engine.formula.types import Type
from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.numbers.decimals import show_money
from engine.problems import refuse
from engine.protocol import admission
from engine.protocol.case import Case, Step
from engine.protocol.corrections import corrected_rows
from engine.protocol.facts import Evidence, Facts, Finding, assess
from engine.protocol.fields import hours_of, moment_of, written
from engine.protocol.model import (
    Action,
    Adjust,
    Advance,
    Enter,
    Event,
    Notify,
    NotifyEach,
    Open,
    Record,
    Resettle,
    Trigger,
)
from engine.protocol.registry import Registry
from engine.protocol.scope import CASE, OPENED_AT, UNMET
from engine.protocol.transitions import applies, findings_for, outcome_of
from engine.tariff.model import CUSTOMER, Tariff, Value


class Casework:
    def __init__(self, registry: Registry, now: datetime) -> None:
        # In UTC, since two local times in the repeated hour would compare by the clock on the wall.
        self._registry, self._now = registry, now.astimezone(UTC).replace(microsecond=0)

    def open(self, protocol: str, role: str, customer: str, fields: Mapping[str, str]) -> Case:
        case = self._new_case(protocol, customer, self._now)
        admission.check_party(case, role, customer)
        admission.check_sender(case.procedure.opening, role)
        return self.catch_up(self._send(case, case.procedure.opening, role, fields, self._now))

    def start(
        self, action: Open, customer: str, values: Mapping[str, Value | None], parent: str, at: datetime | None = None
    ) -> Case:
        """A case that no party opens: `parent` says which case or watch does."""
        case, fields = self._new_case(action.protocol, customer, at or self._now, parent), {}
        for name, value in values.items():
            try:
                if (field := case.procedure.fields.get(name)) and value is not None:
                    fields[name] = field.write(value, case.tariff.local_time)
            except ValueError as error:
                raise _unwritable(action.values[name], error) from None
        return self.catch_up(self._send(case, case.procedure.opening, "", fields, at or self._now))

    def advance(self, case: Case, event: str, role: str, customer: str, fields: Mapping[str, str]) -> Case:
        """`customer` is the sender, if that is one."""
        admission.check_party(case, role, customer)
        case = self._brought_to_now(case)
        return self.catch_up(self._send(case, admission.event_named(case, event, role), role, fields, self._now))

    def prompt(self, action: Advance, case: Case) -> Case | None:
        """An event that no party sends. None if the case is in no state to take it."""
        if case.protocol != action.protocol or not (event := case.procedure.events.get(action.event)):
            raise refuse(f"{case.id} is not a case of {action.protocol} whose rules have the event {action.event}")
        if case.state not in event.states or (case := self._brought_to_now(case)).state not in event.states:
            return None
        return self.catch_up(self._send(case, event, "", {}, self._now))

    def catch_up(self, case: Case) -> Case:
        """Fire the deadlines that have passed, in order. Each is dated when it was due, and may start others."""
        while (soonest := next(iter(case.running.items()), None)) and soonest[1] <= self._now:
            name, due = soonest
            step = _begun(case, max(due, case.steps[-1].at), name, "", {})
            case = self._take(case, case.procedure.deadlines[name], replace(step, passed=due))
        return case

    def assess(self, name: str, customer: str, fields: Mapping[str, str]) -> Finding:
        tariff = self._registry.tariff
        rule_set, evidence = admission.rule_set_named(tariff, name), self._evidence(tariff, self._now)
        terms = rule_set.required_on(tariff.timekeeper.day_of(self._now)).rule
        admission.check_customer(customer, evidence.holdings)
        texts = admission.admitted(terms, name, (), list(terms.fields), fields, customer, evidence)
        return assess(rule_set, {CUSTOMER: customer, **admission.parsed(terms, texts, tariff)}, evidence)

    def _brought_to_now(self, case: Case) -> Case:
        if self._now < (latest := case.steps[-1].at):
            shown = case.tariff.local_time.show(int(latest.timestamp()))
            raise refuse(f"{case.id} has a step at {shown}, so it cannot take one before that")
        return self.catch_up(case)

    def _new_case(self, name: str, customer: str, at: datetime, parent: str = "") -> Case:
        tariff = self._registry.tariff
        procedure = admission.protocol_named(tariff, name).required_on(tariff.timekeeper.day_of(at)).rule
        if bool(customer) != (CUSTOMER in procedure.roles):
            raise refuse(f"a case of {name} {'has no' if customer else 'needs its'} customer")
        if customer:
            admission.check_customer(customer, self._evidence(tariff, at).holdings)
        return self._registry.add_case(name, customer, at, parent)

    def _send(self, case: Case, event: Event, role: str, fields: Mapping[str, str], at: datetime) -> Case:
        evidence = self._evidence(case.tariff, at)
        texts = admission.admitted(
            case.procedure, event.name, event.needs, event.takes, fields, case.customer, evidence
        )
        return self._take(case, event, _begun(case, at, event.name, role, texts))

    def _take(self, case: Case, trigger: Trigger, step: Step) -> Case:
        """Conditions see the step's fields in the old state. Effects and deadlines see the new state."""
        procedure, evidence = case.procedure, self._evidence(case.tariff, step.at)
        facts = _facts(case.with_step(step), evidence)
        outcome = outcome_of(procedure, trigger, case.state, facts)
        step = replace(step, findings=findings_for(trigger, facts))
        if outcome and outcome.to:
            step = replace(step, state=outcome.to, entered=True)
        moved = case.with_step(step)
        facts = _facts(moved, evidence)
        effects = [effect.action for effect in (outcome.effects if outcome else ()) if applies(effect.wanted, facts)]
        done = tuple(words for action in effects if (words := self._carry_out(action, moved, trigger, facts)))
        case = case.with_step(replace(step, effects=done, running=_running(moved, facts)))
        self._registry.add_step(case)
        return case

    def _evidence(self, tariff: Tariff, at: datetime) -> Evidence:
        return Evidence(Holdings(tariff, self._registry.shelf), self._registry.find_bill, at)

    def _carry_out(self, action: Action, case: Case, trigger: Trigger, facts: Facts) -> str:
        """What was done, in words; "" if there was nothing to do."""
        registry = self._registry
        match action:
            case Notify():
                return self._notify((_party(case, name) for name in action.recipients), action, case, trigger, facts)
            case NotifyEach():
                return self._notify(
                    facts.members_where(action.condition, action.dimension), action, case, trigger, facts
                )
            case Adjust():
                if not (cents := _cents(cast(Fraction, facts.required(action.amount)))):
                    return ""
                customer = str(facts.required(action.customer))
                registry.adjust(case, customer, cents, action.code, facts.worded(action.text))
                return f"{'charged' if cents > 0 else 'credited'} {customer} {show_money(abs(cents))} as {action.code}"
            case Resettle():
                day = _day(facts.required(action.day), case)
                registry.resettle(day, facts.worded(action.text))
                return f"asked for {day} to be resettled"
            case Record():
                return self._record(action, case, facts)
            case Enter():
                return self._enter(action, case, facts)
            case Open():
                customer = str(facts.required(action.customer)) if action.customer else ""
                values = {name: facts.value(node) for name, node in action.values.items()}
                return f"opened {self.start(action, customer, values, case.id, case.steps[-1].at).id}"

    def _notify(
        self, parties: Iterable[str], action: Notify | NotifyEach, case: Case, trigger: Trigger, facts: Facts
    ) -> str:
        recipients = dict.fromkeys(filter(None, parties))
        subject = f"{case.id} {case.title}: {trigger.title}{' has passed' if case.steps[-1].passed else ''}"
        for recipient in recipients:
            self._registry.notify(case, case.steps[-1].at, recipient, subject, facts.worded(action.text))
        return f"notified {', '.join(recipients)}" if recipients else ""

    def _record(self, action: Record, case: Case, facts: Facts) -> str:
        declared = case.tariff.lists[action.list_name]
        member, last = facts.wholly_worded(action.member), facts.value(action.last) if action.last else None
        usual = date.min if declared.event_time else case.tariff.timekeeper.day_of(case.steps[-1].at)
        first = _day(facts.required(action.first), case) if action.first else usual
        days = Days(first, date.max if last is None else _day(last, case))
        if days.last < days.first:
            raise refuse(f"{member} cannot be changed from {days.first} through {days.last}, which is earlier")
        changes = {name: _as_text(node, declared.attributes[name].type, facts) for name, node in action.values.items()}
        rows = corrected_rows(declared, self._registry.shelf(declared.name, None), member, days, changes)
        self._registry.import_rows(f"{declared.name}-{case.id}.csv", declared.name, rows)
        edges = (
            f" {word} {day}" for word, day in zip(("from", "through"), days, strict=True) if date.min < day < date.max
        )
        return f"recorded {member} in {declared.name}{''.join(edges)}"

    def _enter(self, action: Enter, case: Case, facts: Facts) -> str:
        series = case.tariff.inputs[action.input_name]
        keys = {name: str(facts.required(node)) for name, node in action.keys.items()}
        start, end = (_as_text(node, node.type, facts) for node in (action.start, action.end))
        value = _as_text(action.value, series.type, facts)
        row = {**keys, "interval_start": start, "interval_end": end, "value": value}
        self._registry.import_rows(f"{series.name}-{case.id}.csv", series.name, [row])
        return f"entered {' '.join(filter(None, (value, series.type.unit.symbol)))} in {series.name}"


def _as_text(node: Node, its: Type, facts: Facts) -> str:
    try:
        return written(facts.required(node), its, facts.tariff.local_time)
    except ValueError as error:
        raise _unwritable(node, error) from None


def _begun(case: Case, at: datetime, trigger: str, role: str, fields: Mapping[str, str]) -> Step:
    return Step(at, trigger, role, case.state, entered=False, fields=fields, findings=(), effects=(), running={})


def _facts(case: Case, evidence: Evidence) -> Facts:
    known: dict[str, Value | None] = {name: hours_of(at) for name, at in case.times.items()}
    known |= {OPENED_AT: hours_of(case.opened_at), **admission.parsed(case.procedure, case.fields, case.tariff)}
    failed = "; ".join(str(finding) for finding in case.steps[-1].findings if finding.holds is False)
    return Facts(case.procedure, {**known, CUSTOMER: case.customer, CASE: case.id, UNMET: failed}, evidence)


def _running(case: Case, facts: Facts) -> dict[str, datetime]:
    """A deadline fires once for each time that it is due. Ties keep the order of the rules."""
    fired = {(step.trigger, step.passed) for step in case.steps}
    names = [name for name, deadline in case.procedure.deadlines.items() if case.state in deadline.states]
    dues = [(name, due.astimezone(UTC)) for name in names if (due := facts.due(name))]
    return dict(sorted((each for each in dues if each not in fired), key=lambda each: each[1]))


def _party(case: Case, name: str) -> str:
    """The customer that a role or a field stands for, or else the role itself. "" for a field that is blank."""
    if (field := case.procedure.fields.get(name)) and field.type.refers_to == CUSTOMER:
        return case.fields.get(name) or field.rule.default or ""
    return case.customer if name == CUSTOMER else name


def _cents(dollars: Fraction) -> int:
    """A half goes away from zero, as in a statement's lines."""
    size = int(abs(dollars) * 100 + Fraction(1, 2))
    return -size if dollars < 0 else size


def _day(hours: Value, case: Case) -> date:
    return moment_of(hours, case.tariff.local_time).date()


def _unwritable(node: Node, error: ValueError) -> Exception:
    return refuse(f"{node.text} cannot be kept: {error}", node.place)
