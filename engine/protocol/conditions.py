"""Reading conditions, and the eligibility rule sets that are made of them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from engine.formula.nodes import Node, Operation
from engine.formula.types import Kind, Type
from engine.problems import Place, all_of, refuse
from engine.protocol.layers import Layers, drafts_of, known_names
from engine.protocol.model import Condition, RuleSet, Terms, Wanted
from engine.protocol.schema import ConditionRule, EligibilityRule
from engine.protocol.scope import CaseScope
from engine.tariff.entry import Entry
from engine.tariff.rulebook import Rulebook

Built = TypeVar("Built")

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
MOST_CONDITIONS = 200  # durable-rules takes no more than about 250 facts at once


def read_eligibility(entry: Entry[EligibilityRule], book: Rulebook) -> RuleSet:
    def build(layers: Layers, source: str) -> Terms:
        scope = CaseScope(layers, book, has_customer=True)
        if not scope.entries["criteria"]:
            raise refuse(f"{entry.name} has no criteria", layers.top.place())
        values, criteria = all_of(lambda: read_values(scope), lambda: read_conditions(scope, "criteria", source))
        return Terms(scope.fields, values, criteria, {})

    drafts = drafts_of(entry)
    built = all_of(*(partial(build, draft.rule, draft.source) for draft in drafts))
    versions: Any = tuple(replace(draft, rule=terms) for draft, terms in zip(drafts, built, strict=True))
    return RuleSet(entry.name, entry.fields.title, entry.place(), versions)


def read_each(entries: Mapping[str, Entry[Any]], read: Callable[[Entry[Any]], Built]) -> dict[str, Built]:
    return dict(zip(entries, all_of(*(partial(read, entry) for entry in entries.values())), strict=True))


def read_values(scope: CaseScope) -> dict[str, Node]:
    return read_each(scope.entries["values"], lambda entry: scope.definition(entry.name))


def read_conditions(scope: CaseScope, section: str, source: str) -> dict[str, Condition]:
    if extra := list(scope.entries[section].values())[MOST_CONDITIONS:]:
        raise refuse(f"there can be at most {MOST_CONDITIONS} {section}", extra[0].place())
    return read_each(scope.entries[section], lambda entry: _condition(entry, scope, source))


def read_wanted(entry: Entry[Any], scope: CaseScope) -> Wanted:
    """Its `if` and `unless`."""
    rule, known = entry.fields, scope.entries["conditions"]
    provided, unless = all_of(
        lambda: known_names(entry, "if", rule.provided, known, "condition"),
        lambda: known_names(entry, "unless", rule.unless, known, "condition"),
    )
    if both := [name for name in provided if name in unless]:
        raise refuse(f"{both[0]} is under both `if` and `unless`, so this can never happen", entry.place("unless"))
    return dict.fromkeys(provided, True) | dict.fromkeys(unless, False)


def check_fits(given: Type, wanted: Type, name: str, place: Place | None) -> None:
    if given.kind is not wanted.kind or not (given.any_unit or given.unit == wanted.unit):
        raise refuse(f"{name} takes {wanted}, but this is {given}", place)


def _condition(entry: Entry[ConditionRule], scope: CaseScope, source: str) -> Condition:
    rule = entry.fields
    if [rule.holds is not None, bool(rule.given), bool(rule.covers), bool(rule.eligibility)].count(True) != 1:
        raise refuse("a condition has one of holds, given, covers and eligibility", entry.place())
    holds = None if rule.holds is None else scope.definition(entry.name)
    return Condition(
        rule.title,
        rule.source or source,
        holds,
        _evident_figure(holds) if rule.figure is None else scope.at(entry, "figure"),
        known_names(entry, "given", rule.given, scope.fields, "field"),
        _rule_set(entry, scope) if rule.eligibility else None,
        _bill_and_day(entry, scope) if rule.covers else (),
    )


def _bill_and_day(entry: Entry[ConditionRule], scope: CaseScope) -> tuple[str, ...]:
    names = known_names(entry, "covers", entry.fields.covers, scope.fields, "field")
    if [scope.fields[name].form for name in names] != ["bill", "day"]:
        raise refuse("covers names a field of type bill, and then one of type day", entry.place("covers"))
    return names


def _evident_figure(holds: Node | None) -> Node | None:
    """In `deliveries >= 150 MW`, what a reader wants to see is the deliveries."""
    compares = isinstance(holds, Operation) and holds.operator in _COMPARISONS
    left = holds.operands[0] if isinstance(holds, Operation) and compares else None
    return left if left and left.type.kind is not Kind.TEXT else None


def _rule_set(entry: Entry[ConditionRule], scope: CaseScope) -> RuleSet:
    place = entry.place("eligibility")
    rule_set: RuleSet = scope.book.rule("eligibility", entry.fields.eligibility, place)
    for name, field in (item for version in rule_set.versions for item in version.rule.fields.items()):
        if name in scope.fields:
            check_fits(scope.fields[name].type, field.type, f"{name} in {rule_set.name}", place)
        elif field.rule.default is None:
            raise refuse(f"{rule_set.name} needs a field {name}", place, "Add a field of the same name and type.")
    return rule_set
