"""The section `watches`: conditions on the data that open a case, advance one or send a message."""

from dataclasses import dataclass
from functools import partial
from typing import Literal

from pydantic import Field

from engine.formula.checker import check_formula
from engine.formula.grain_rules import at_grain
from engine.formula.nodes import Node
from engine.formula.operators import need
from engine.formula.parser import Formula
from engine.formula.types import Kind, Visible
from engine.grains import DAY, TIMELESS, Grain
from engine.problems import all_of, refuse
from engine.protocol.effects import other_protocol, read_opening
from engine.protocol.layers import known_names
from engine.protocol.model import Advance, Open
from engine.tariff.declarations import known_dimensions
from engine.tariff.entry import Entry
from engine.tariff.model import CUSTOMER
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import Described, Names
from engine.tariff.series import in_unit, within_dimensions
from engine.units import ENERGY

QUANTITY = "quantity"
_KEYS = {"open": ("set", "customer"), "advance": ("case", "event"), "send": (QUANTITY,)}


class WatchRule(Described):
    source: str
    by: Names = ()
    every: str
    where: str
    open: str | None = None
    customer: str | None = None
    set: dict[str, str] = Field(default_factory=dict)
    advance: str | None = None
    case: str | None = None
    event: str | None = None
    send: Literal["PutMeter", "PutSchedule"] | None = None
    quantity: str | None = None


@dataclass(frozen=True)
class Send:
    method: str
    customer: Node
    values: dict[str, Node]  # the quantity


@dataclass(frozen=True)
class Watch:
    name: str
    title: str
    dimensions: tuple[str, ...]
    grain: Grain
    where: Node
    action: Open | Advance | Send
    reads: frozenset[str]  # inputs and lists


def read_watch(entry: Entry[WatchRule], book: Rulebook) -> Watch:
    rule = entry.fields
    by, grain = all_of(lambda: known_dimensions(entry, "by", book.dimensions), lambda: book.every(entry))
    if not grain.seconds and grain not in (DAY, TIMELESS):
        raise refuse(
            "a watch looks at days, hours, parts of an hour, or with none at the present", entry.place("every")
        )
    if len(kinds := [kind for kind in _KEYS if entry.get(kind)]) != 1:
        raise refuse("a watch has one of open and send, or else advance", entry.place())
    own = _KEYS[kinds[0]]
    if stray := [key for keys in _KEYS.values() for key in keys if entry.get(key) and key not in own]:
        raise refuse(f"{kinds[0]} takes no {stray[0]}", entry.place(stray[0]), f"It takes {', '.join(own)}.")

    def read(text: str, *path: str) -> Node:
        node = check_formula(Formula(text, partial(entry.file.place_within, (*entry.path, *path))), book)
        fitted = at_grain(within_dimensions(node, by, entry.name), grain)
        return fitted if node.type.flows else node

    def customer() -> Node:
        if rule.customer is None and CUSTOMER not in by:
            raise refuse("say whose case it is, with `customer`", entry.place())
        return need(read(rule.customer, "customer") if rule.customer else read(CUSTOMER, "by"), Kind.TEXT)

    def message(method: str) -> Send:
        if by != (CUSTOMER,) or not grain.seconds:
            raise refuse("a watch that sends is by customer alone, and hourly or finer", entry.place("send"))
        quantity = in_unit(read(entry.required(QUANTITY), QUANTITY), ENERGY, "a message's quantity")
        if quantity.type.visible is Visible.OPERATOR:
            hint = "If it gives no other customer's figure away, make it a determinant with `visible: owner`."
            raise refuse(f"a customer may not see {quantity.text}", quantity.place, hint)
        return Send(method, customer(), {QUANTITY: quantity})

    where = need(read(rule.where, "where"), Kind.TRUTH)
    sent = message(rule.send) if rule.send else None
    case = need(read(entry.required("case"), "case"), Kind.TEXT) if rule.advance else None
    reads = book.used_so_far("inputs") | book.used_so_far("lists")  # before the protocol adds what it reads
    action: Open | Advance | Send
    if case:
        action = _read_advance(entry, book, case)
    else:
        action = sent or read_opening(entry, book, lambda name: read(rule.set[name], "set", name), customer)
    return Watch(entry.name, rule.title, by, grain, where, action, reads)


def _read_advance(entry: Entry[WatchRule], book: Rulebook, case: Node) -> Advance:
    protocol, name = other_protocol(entry, "advance", book), entry.required("event")
    procedures = [version.rule for version in protocol.versions]
    known_names(entry, "event", [name], {each for procedure in procedures for each in procedure.events}, "event")
    for event in (procedure.events[name] for procedure in procedures if name in procedure.events):
        if event.needs:
            raise refuse(f"{name} needs {event.needs[0]}, but a watch gives an event no fields", entry.place("event"))
        if not event.states or any(outcome.to in ("", *event.states) for outcome in event.outcomes):
            hint = "Otherwise the watch would send it again at every look."
            raise refuse(f"{name} must take a case out of the states that it is sent in", entry.place("event"), hint)
    return Advance(protocol.name, name, case)
