"""Allocation methods, charge types and assertions, checked."""

from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from engine.formula.checker import check_keys_meet
from engine.formula.grain_rules import at_grain, coarsest, finest, own_keys, summed
from engine.formula.nodes import At, Constant, Node, Operation, Reading, Where
from engine.formula.operators import YES, ZERO, unit_hint
from engine.formula.types import Kind, Timing, Type, Visible, merged
from engine.grains import DAY, TIMELESS, Grain
from engine.problems import Place, all_of, refuse
from engine.tariff.declarations import known_dimensions
from engine.tariff.entry import Entry
from engine.tariff.model import (
    CUSTOMER,
    PAYER,
    Assertion,
    ChargeType,
    Dated,
    DirectPart,
    Holds,
    Input,
    Method,
    Part,
    PassedOn,
    PoolPart,
    Weighting,
)
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import AdjustmentRule, AssertionRule, ChargeRule, MethodRule
from engine.tariff.series import in_unit, within_dimensions
from engine.units import MONEY, POWER

_DIRECT_KEYS, _POOL_KEYS = ("quantity", "price", "amount", "to", "by"), ("pool", "within", "fallback")


def read_method(entry: Entry[MethodRule], book: Rulebook) -> Method:
    def build(version: Entry[Any]) -> Weighting:
        if entry.fields.direct:
            _refuse_keys(version, ("weight", "fallback"), "a direct method")
            return Weighting(ZERO, "")
        weight = book.check(version, "weight", Kind.NUMBER)
        if CUSTOMER not in weight.type.dimensions:
            hint = f"Sum it by customer, as in sum(x, by resource.{CUSTOMER})."
            raise refuse(f"a weight must be by {CUSTOMER}", weight.place, hint)
        return Weighting(weight, _fallback(version, book))

    return Method(entry.name, entry.fields.title, entry.place(), entry.versions(build), entry.fields.direct)


def read_charge_type(entry: Entry[ChargeRule], book: Rulebook) -> ChargeType:
    def build(version: Entry[Any]) -> tuple[Part, ...]:
        holder = version.giving("parts")
        parts = [
            replace(holder.child(name, fields, "parts", name), parent=version)
            for name, fields in (version.get("parts") or {}).items()
        ]
        return tuple(all_of(*(partial(_part, part, book) for part in parts or [replace(version, name="")])))

    versions = entry.versions(build)
    parts = [part for version in versions for part in version.rule]
    shared = [name for name in parts[0].dimensions if all(name in part.dimensions for part in parts)]
    grain = coarsest([Constant(Type(grain=part.grain), None) for part in parts])
    dimensions = merged((CUSTOMER,), tuple(name for name in shared if name != PAYER))
    own = Type(Kind.NUMBER, MONEY, dimensions, grain, Timing.FLOW, Visible.OWNER)
    return ChargeType(
        entry.name, entry.fields.title, entry.place(), versions, own, entry.fields.passes_on or (entry.name,)
    )


def _part(entry: Entry[Any], book: Rulebook) -> Part:
    method, grain = all_of(
        lambda: book.rule("methods", entry.required("method"), entry.place("method")), lambda: book.every(entry)
    )
    if grain == TIMELESS:
        raise refuse("a charge needs a length of time, such as hour or month", entry.place("every"))
    _refuse_keys(entry, _POOL_KEYS if method.direct else _DIRECT_KEYS, f"the method {method.name}")
    return (_direct if method.direct else _pooled)(entry, grain, book)


def _direct(entry: Entry[Any], grain: Grain, book: Rulebook) -> DirectPart:
    priced = entry.get("amount") is None
    if not priced:
        _refuse_keys(entry, ("quantity", "price"), "a charge with an amount")
    first = "quantity" if priced else "amount"
    quantity, price, to, by = all_of(
        lambda: book.check(entry, first, Kind.NUMBER),
        lambda: book.check(entry, "price", Kind.NUMBER) if priced else None,
        lambda: book.check(entry, "to", Kind.TEXT) if entry.get("to") else None,
        lambda: known_dimensions(entry, "by", book.dimensions),
    )
    dimensions = merged(by, quantity.type.dimensions)
    if price:
        if (unit := quantity.type.unit * price.type.unit) != MONEY and not (
            quantity.type.any_unit or price.type.any_unit
        ):
            cause = f"{quantity.type.unit} times {price.type.unit} is {unit}, which cannot be booked as {MONEY}"
            raise refuse(cause, quantity.place, unit_hint(quantity) if quantity.type.unit == POWER else "")
        check_keys_meet([quantity, price], book)
        at_grain(within_dimensions(price, dimensions, "the quantity"), grain)
        price = at_grain(price, grain) if price.type.flows else price
    else:
        in_unit(quantity, MONEY, "an amount")
    to = _payer(to, dimensions, entry.place("to"), book)
    if grain.months and quantity.type.flows and quantity.type.grain.within(DAY) and to.type.dimensions != (CUSTOMER,):
        # Each day goes to whoever was the owner on that day.
        quantity = summed(quantity, (*own_keys(quantity.type.dimensions), (PAYER, to)), grain)
        dimensions, to = (*dimensions, PAYER), own_keys([PAYER])[0][1]
    place = entry.place(first)
    return DirectPart(entry.name, entry.get("method"), grain, dimensions, place, at_grain(quantity, grain), price, to)


def _payer(to: Node | None, dimensions: tuple[str, ...], place: Place, book: Rulebook) -> Node:
    if to is None:
        if CUSTOMER not in dimensions:
            owned = [f"{name}.{owner}" for name in dimensions if (owner := book.dimensions[name].owner)]
            raise refuse("`to` is missing here", place, f"Say who pays{f', as in to: {owned[0]}' if owned else ''}.")
        return own_keys([CUSTOMER])[0][1]
    refers_to = book.dimensions.get(to.type.refers_to)
    if (refers_to and refers_to.list_name != book.dimensions[CUSTOMER].list_name) or to.type.choices:
        raise refuse(f"{to.text} is not a {CUSTOMER}", to.place)
    return at_grain(within_dimensions(to, dimensions, "the quantity"), TIMELESS)


def _pooled(entry: Entry[Any], grain: Grain, book: Rulebook) -> PoolPart:
    pool, within, fallback = all_of(
        lambda: in_unit(book.check(entry, "pool"), MONEY, "a pool"),
        lambda: known_dimensions(entry, "within", book.dimensions),
        lambda: _fallback(entry, book),
    )
    _check_passes_on(pool, entry, book)
    if stray := [name for name in within if name not in pool.type.dimensions or name == CUSTOMER]:
        raise refuse(f"the pool cannot be shared within each {stray[0]}", entry.place("within"))
    for name in filter(None, (entry.get("method"), fallback)):
        _check_weights(book.rule("methods", name, None), grain, within, entry.place("method"), book)
    if pool.type.flows and pool.type.grain.within(grain):
        pool = (
            pool
            if (pool.type.dimensions, pool.type.grain) == (within, grain)
            else summed(pool, own_keys(within), grain)
        )
    else:
        pool = at_grain(pool, grain)
        pool = pool if pool.type.dimensions == within else summed(pool, own_keys(within), grain)
    return PoolPart(entry.name, entry.get("method"), grain, within, entry.place("pool"), pool, fallback)


def _check_passes_on(pool: Node, entry: Entry[Any], book: Rulebook) -> None:
    """A copied file that still shares out its original's code would bill that money twice, unseen by `passed_on`."""
    code = str(entry.path[1]) if entry.path[:1] == ("charge_types",) else PurePosixPath(entry.file.name).stem
    bill, member, key = pool, "", None
    if isinstance(pool, At):
        bill, member, key = pool.operand, pool.dimension, pool.key
    elif isinstance(pool, Where) and isinstance(test := pool.condition, Operation) and test.operator == "==":
        bill, member, key = pool.then, test.operands[0].type.refers_to, test.operands[1]
    by_code = isinstance(bill, Reading) and member in book.dimensions and book.dimensions[member].of_charge_types
    if by_code and isinstance(key, Constant) and key.value not in (entry.get("passes_on") or [code]):
        hint = f'Did you mean "{code}"? If not, add `passes_on: {key.value}`.'
        raise refuse(f"{code} shares out the bill for {key.value}, which it does not pass on", key.place, hint)


def _check_weights(method: Method, grain: Grain, within: tuple[str, ...], place: Place, book: Rulebook) -> None:
    for version in method.versions:
        weight = version.rule.weight
        finest([Constant(Type(grain=grain), None), weight])
        if extra := [name for name in weight.type.dimensions if name not in (CUSTOMER, *within)]:
            hint = f"Add `within: [{extra[0]}]`, or sum the weight by {CUSTOMER} alone."
            raise refuse(f"the weight of {method.name} is by {extra[0]}, but this pool is not", place, hint)
        if version.rule.fallback:
            _check_weights(book.rule("methods", version.rule.fallback, None), grain, within, place, book)


def _fallback(entry: Entry[Any], book: Rulebook) -> str:
    name: str = entry.get("fallback") or ""
    if name and book.rule("methods", name, entry.place("fallback")).direct:
        raise refuse(f"{name} has no weight, so it cannot share a pool", entry.place("fallback"))
    return name


def _refuse_keys(entry: Entry[Any], keys: tuple[str, ...], what: str) -> None:
    if given := [key for key in keys if entry.get(key) is not None]:
        raise refuse(f"{what} takes no `{given[0]}`", entry.place(given[0]))


def read_assertion(entry: Entry[AssertionRule], book: Rulebook) -> Assertion:
    def build(version: Entry[Any]) -> Holds | PassedOn:
        if name := version.get("passed_on"):
            _refuse_keys(version, ("holds", "when", "warns"), "an assertion with passed_on")
            bill: Input = book.rule("inputs", name, version.place("passed_on"))
            coded = [each for each in bill.type.dimensions if book.dimensions[each].of_charge_types]
            if bill.type.unit != MONEY or not bill.type.flows or len(coded) != 1:
                hint = "It must be in USD over time, by one dimension that has `members_of: charge_types`."
                raise refuse(f"{name} is not a bill", version.place("passed_on"), hint)
            return PassedOn(name)
        condition, when = all_of(
            lambda: book.check(version, "holds", Kind.TRUTH),
            lambda: book.check(version, "when", Kind.TRUTH) if version.get("when") else YES,
        )
        finest([condition, when])
        warning = " ".join((version.get("warns") or "").split())
        if version.get("warns") is not None and warning.lower() in ("", "yes", "no", "true", "false"):
            hint = "To have the run refused, leave the key out."
            raise refuse("`warns` takes the words of the warning", version.place("warns"), hint)
        return Holds(condition, when, book.used_so_far("charge_types"), warning)

    return Dated(entry.name, entry.fields.title, entry.place(), entry.versions(build))


def read_adjustment(entry: Entry[AdjustmentRule], book: Rulebook) -> AdjustmentRule:
    """A code under which staff or a protocol can bill an amount that no formula gives."""
    if entry.name in book.files.sections["charge_types"]:
        raise refuse(f"{entry.name} is a charge type's code already", entry.place())
    return entry.fields
