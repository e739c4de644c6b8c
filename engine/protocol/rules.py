"""Protocols and eligibility rule sets, checked."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from engine.problems import all_of, refuse
from engine.protocol.conditions import read_conditions, read_each, read_eligibility, read_values, read_wanted
from engine.protocol.effects import other_protocol, read_effects
from engine.protocol.layers import Layers, drafts_of, known_names, part_of
from engine.protocol.model import Deadline, Event, Outcome, Procedure, Protocol, RuleSet
from engine.protocol.schema import DeadlineRule, EligibilityRule, EventRule, ProtocolRule
from engine.protocol.scope import CaseScope
from engine.protocol.soundness import check_soundness
from engine.tariff.entry import Entry
from engine.tariff.model import CUSTOMER, Tariff
from engine.tariff.rule_files import check_name
from engine.tariff.rulebook import Rulebook

__all__ = [
    "EligibilityRule",
    "Protocol",
    "ProtocolRule",
    "RuleSet",
    "placeholders",
    "read_eligibility",
    "read_protocol",
]


def read_protocol(entry: Entry[ProtocolRule], book: Rulebook) -> Protocol:
    rule = entry.fields
    drafts = drafts_of(entry, other_protocol(entry, "based_on", book).drafts if rule.based_on else ())
    if not drafts:
        raise refuse(f"{rule.based_on} is never in force when {entry.name} is", entry.place("based_on"))

    def build(layers: Layers, source: str) -> Any:
        return all_of(lambda: _Reader(layers, book).procedure(source), lambda: check_soundness(layers))[0]

    complete = () if rule.template else drafts
    built = all_of(*(partial(build, draft.rule, draft.source) for draft in complete))
    versions: Any = tuple(replace(draft, rule=procedure) for draft, procedure in zip(complete, built, strict=True))
    return Protocol(entry.name, rule.title, entry.place(), versions, drafts, rule.description)


def placeholders(tariff: Tariff) -> list[str]:
    """A line for each protocol and deadline that stands in for something that its source leaves open."""

    def marked(layers: Layers) -> Iterator[Entry[Any]]:
        return (each for each in (*layers.entries, *layers.named("deadlines").values()) if each.fields.placeholder)

    entries = (each for its in tariff.protocols.values() for draft in its.drafts for each in marked(draft.rule))
    return list(dict.fromkeys(f"{each.place().file_and_line}: {each.name} is a placeholder" for each in entries))


class _Reader:
    def __init__(self, layers: Layers, book: Rulebook) -> None:
        self._roles = layers.named("roles")
        self._scope = CaseScope(layers, book, has_customer=CUSTOMER in self._roles)

    def procedure(self, source: str) -> Procedure:
        scope, entries = self._scope, self._scope.entries
        values, conditions, deadlines, events, _ = all_of(
            lambda: read_values(scope),
            lambda: read_conditions(scope, "conditions", source),
            lambda: read_each(entries["deadlines"], self._deadline),
            lambda: read_each(entries["events"], self._event),
            lambda: read_each(self._roles, lambda role: check_name(role.name, role.place())),
        )
        states = {name: entry.fields for name, entry in entries["states"].items()}
        return Procedure(scope.fields, values, conditions, deadlines, tuple(self._roles), states, events)

    def _event(self, entry: Entry[EventRule]) -> Event:
        rule, fields = entry.fields, self._scope.fields
        if not rule.by or not (rule.opens or rule.states):
            raise refuse("an event needs the roles that it is sent `by`, and the states it is sent `in`", entry.place())
        trigger, roles, needs, takes = all_of(
            lambda: self._trigger(entry),
            lambda: known_names(entry, "by", rule.by, self._roles, "role"),
            lambda: known_names(entry, "needs", rule.needs, fields, "field"),
            lambda: known_names(entry, "takes", rule.takes, fields, "field"),
        )
        takes = tuple(name for name in takes if name not in needs)
        return Event(entry.name, rule.title, **trigger, roles=roles, opens=rule.opens, needs=needs, takes=takes)

    def _deadline(self, entry: Entry[DeadlineRule]) -> Deadline:
        rule = entry.fields
        if not rule.states and (rule.to or rule.effects or rule.outcomes):
            raise refuse("this deadline can never pass, as it has no states to run `in`", entry.place())
        trigger, after, within = all_of(
            lambda: self._trigger(entry),
            lambda: self._scope.definition(entry.name),
            lambda: None if rule.within is None else self._scope.book.span(rule.within, entry.place("within")),
        )
        return Deadline(entry.name, rule.title, **trigger, after=after, within=within)

    def _trigger(self, entry: Entry[Any]) -> dict[str, Any]:
        """Each outcome takes the trigger's effects before its own, and the trigger's `to` if it has none."""
        parts = [part_of(entry, "outcomes", index) for index in range(len(entry.fields.outcomes))]
        states, common, *own = all_of(
            lambda: known_names(entry, "in", entry.fields.states, self._scope.entries["states"], "state"),
            *(partial(self._outcome, each) for each in (entry, *parts)),
        )
        for part, outcome in zip(parts, own, strict=True):
            if clash := [name for name, holds in outcome.wanted.items() if common.wanted.get(name, holds) != holds]:
                raise refuse(
                    f"this outcome can never apply: {entry.name} wants the opposite of {clash[0]}", part.place()
                )
        outcomes = [Outcome(each.wanted, each.to or common.to, common.effects + each.effects) for each in own]
        return {"states": states, "guard": common.wanted, "outcomes": tuple(outcomes or [replace(common, wanted={})])}

    def _outcome(self, entry: Entry[Any]) -> Outcome:
        to = entry.fields.to
        wanted, effects, _ = all_of(
            lambda: read_wanted(entry, self._scope),
            lambda: read_effects(entry, self._scope, self._roles),
            lambda: known_names(entry, "to", [to] if to else [], self._scope.entries["states"], "state"),
        )
        return Outcome(wanted, to, effects)
