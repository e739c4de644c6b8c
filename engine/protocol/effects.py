"""Reading the effects of an event or a deadline."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from engine.formula.nodes import Node
from engine.formula.parser import Formula
from engine.formula.template import Template, read_template
from engine.formula.types import Kind, Type
from engine.problems import Refusal, all_of, refuse
from engine.protocol.conditions import check_fits, read_wanted
from engine.protocol.layers import known_names, part_of
from engine.protocol.model import Action, Adjust, Effect, Enter, Notify, NotifyEach, Open, Protocol, Record, Resettle
from engine.protocol.schema import EffectRule
from engine.protocol.scope import CaseScope
from engine.tariff.entry import Entry
from engine.tariff.model import CUSTOMER, Input, ListTable
from engine.tariff.rulebook import Rulebook
from engine.units import MONEY

Written = Entry[EffectRule]


def read_effects(entry: Entry[Any], scope: CaseScope, roles: Iterable[str]) -> tuple[Effect, ...]:
    readers: dict[str, tuple[Callable[[Written, CaseScope], Action], tuple[str, ...]]] = {
        "notify": (partial(_notify, roles), ("text",)),
        "notify_each": (_notify_each, ("text",)),
        "adjust": (_adjust, ("code", "customer", "text")),
        "resettle": (_resettle, ("text",)),
        "record": (_record, ("id", "from", "through", "set")),
        "enter": (_enter, ("set", "from", "until", "value")),
        "open": (_open, ("customer", "set")),
    }

    def read(effect: Written) -> Effect:
        keys = effect.fields.model_dump(by_alias=True, exclude_unset=True)
        if len(kinds := [kind for kind in readers if keys.get(kind)]) != 1:
            raise refuse(f"an effect has one of {', '.join(readers)}", effect.place())
        reader, allowed = readers[kinds[0]]
        if stray := [key for key in keys if key not in (*kinds, *allowed, "if", "unless")]:
            raise refuse(f"{kinds[0]} takes no {stray[0]}", effect.place(stray[0]), f"It takes {', '.join(allowed)}.")
        return Effect(*all_of(lambda: read_wanted(effect, scope), lambda: reader(effect, scope)))

    count = len(entry.fields.effects)
    return tuple(all_of(*(partial(read, part_of(entry, "effects", index)) for index in range(count))))


def other_protocol(entry: Entry[Any], key: str, book: Rulebook) -> Protocol:
    try:
        protocol: Protocol = book.rule("protocols", entry.get(key), entry.place(key))
    except Refusal as refusal:
        if loop := next((each for each in refusal.problems if "depends on itself" in each.cause), None):
            raise refuse(loop.cause, loop.place, "Protocols cannot open or build on each other in a circle.") from None
        raise
    return protocol


def _notify(roles: Iterable[str], entry: Written, scope: CaseScope) -> Action:
    parties = [*roles, *(name for name, field in scope.fields.items() if field.type.refers_to == CUSTOMER)]
    return Notify(known_names(entry, "notify", entry.fields.notify, parties, "role"), _template(entry, scope))


def _notify_each(entry: Written, scope: CaseScope) -> Action:
    return NotifyEach(*scope.among_customers(entry.formula("notify_each")), _template(entry, scope))


def _adjust(entry: Written, scope: CaseScope) -> Action:
    amount = scope.at(entry, "adjust")
    check_fits(amount.type, Type(unit=MONEY), "an adjustment", amount.place)
    code = entry.required("code")
    scope.book.rule("adjustments", code, entry.place("code"))
    return Adjust(_customer(entry, scope), amount, code, _template(entry, scope))


def _resettle(entry: Written, scope: CaseScope) -> Action:
    return Resettle(scope.at(entry, "resettle", kind=Kind.TIME), _template(entry, scope))


def _record(entry: Written, scope: CaseScope) -> Action:
    rule = entry.fields
    declared: ListTable = scope.book.rule("lists", str(rule.record), entry.place("record"))
    is_worded = "{" in entry.required("id")
    member, first, last, values = all_of(
        lambda: _template(entry, scope, "id") if is_worded else (scope.at(entry, "id", kind=Kind.TEXT),),
        lambda: None if rule.first is None else scope.at(entry, "from", kind=Kind.TIME),
        lambda: None if rule.through is None else scope.at(entry, "through", kind=Kind.TIME),
        lambda: _settings(entry, scope, {name: its.type for name, its in declared.attributes.items()}, "attribute"),
    )
    return Record(declared.name, member, first, last, values)


def _enter(entry: Written, scope: CaseScope) -> Action:
    series: Input = scope.book.rule("inputs", str(entry.fields.enter), entry.place("enter"))
    for key in ("from", "until", "value"):
        entry.required("first" if key == "from" else key)
    if lacking := [name for name in series.type.dimensions if name not in entry.fields.set]:
        raise refuse(f"{series.name} is by {lacking[0]}", entry.place("enter"), "Give it under `set`.")
    keys, start, end, value = all_of(
        lambda: _settings(entry, scope, dict.fromkeys(series.type.dimensions, Type(Kind.TEXT)), "dimension"),
        lambda: scope.at(entry, "from", kind=Kind.TIME),
        lambda: scope.at(entry, "until", kind=Kind.TIME),
        lambda: scope.at(entry, "value"),
    )
    check_fits(value.type, series.type, series.name, value.place)
    return Enter(series.name, keys, start, end, value)


def _open(entry: Written, scope: CaseScope) -> Action:
    return read_opening(entry, scope.book, partial(scope.at, entry, "set"), partial(_customer, entry, scope))


def read_opening(entry: Entry[Any], book: Rulebook, field: Callable[[str], Node], customer: Callable[[], Node]) -> Open:
    """The keys `open`, `set` and `customer`. The two functions read their formulas."""
    other = other_protocol(entry, "open", book)
    if not other.versions:
        raise refuse(f"{other.name} is a template, so it has no cases", entry.place("open"))
    values: dict[str, Node] = {}
    for procedure in (version.rule for version in other.versions):
        opening = procedure.opening
        types = {name: procedure.fields[name].type for name in (*opening.needs, *opening.takes)}
        values = _fitted(entry, field, types, "field")
        if lacking := [name for name in opening.needs if name not in values]:
            raise refuse(f"{other.name} needs {', '.join(lacking)}", entry.place("open"), "Give each under `set`.")
    has_customer = any(CUSTOMER in version.rule.roles for version in other.versions)
    if entry.fields.customer and not has_customer:
        raise refuse(f"a case of {other.name} has no customer", entry.place("customer"))
    return Open(other.name, customer() if has_customer else None, values)


def _customer(entry: Written, scope: CaseScope) -> Node:
    if entry.fields.customer is not None:
        return scope.at(entry, "customer", kind=Kind.TEXT)
    if not scope.has_customer:
        raise refuse("a case of this protocol has no customer, so name one with `customer`", entry.place())
    return scope.checked(Formula(CUSTOMER, lambda start, end: entry.place()))


def _settings(entry: Written, scope: CaseScope, types: Mapping[str, Type], noun: str) -> dict[str, Node]:
    return _fitted(entry, partial(scope.at, entry, "set"), types, noun)


def _fitted(entry: Entry[Any], formula: Callable[[str], Node], types: Mapping[str, Type], noun: str) -> dict[str, Node]:
    def read(name: str) -> Node:
        known_names(entry, "set", [name], types, noun)
        node = formula(name)
        check_fits(node.type, types[name], name, node.place)
        return node

    names = entry.fields.set
    return dict(zip(names, all_of(*(partial(read, name) for name in names)), strict=True))


def _template(entry: Written, scope: CaseScope, key: str = "text") -> Template:
    return read_template(entry.required(key), partial(entry.file.place_within, (*entry.path, key)), scope.checked)
