"""The section `watches`: conditions on the data that open a case or send a message."""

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
from engine.grains import Grain
from engine.problems import all_of, refuse
from engine.protocol.effects import read_opening
from engine.protocol.model import Open
from engine.tariff.declarations import known_dimensions
from engine.tariff.entry import Entry
from engine.tariff.model import CUSTOMER
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import Described, Names
from engine.tariff.series import in_unit, within_dimensions
from engine.units import ENERGY

QUANTITY = "quantity"


class WatchRule(Described):
    source: str
    by: Names = ()
    every: str
    where: str
    open: str | None = None
    customer: str | None = None
    set: dict[str, str] = Field(default_factory=dict)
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
    action: Open | Send
    reads: frozenset[str]  # inputs and lists


def read_watch(entry: Entry[WatchRule], book: Rulebook) -> Watch:
    rule = entry.fields
    by, grain = all_of(lambda: known_dimensions(entry, "by", book.dimensions), lambda: book.every(entry))
    if not grain.seconds and grain.name != "day":
        raise refuse("a watch looks at days, hours or parts of an hour", entry.place("every"))
    if (rule.open is None) == (rule.send is None):
        raise refuse("a watch has one of open and send", entry.place())

    def read(text: str, *path: str) -> Node:
        node = check_formula(Formula(text, partial(entry.file.place_within, (*entry.path, *path))), book)
        fitted = at_grain(within_dimensions(node, by, entry.name), grain)
        return fitted if node.type.flows else node

    def customer() -> Node:
        if rule.customer is None and CUSTOMER not in by:
            raise refuse("say whose case it is, with `customer`", entry.place())
        return need(read(rule.customer, "customer") if rule.customer else read(CUSTOMER, "by"), Kind.TEXT)

    def message(method: str) -> Send:
        if by != (CUSTOMER,) or rule.customer or rule.set or not grain.seconds:
            cause = "a watch that sends is by customer alone, hourly or finer, and takes no customer or set"
            raise refuse(cause, entry.place("send"))
        quantity = in_unit(read(entry.required(QUANTITY), QUANTITY), ENERGY, "a message's quantity")
        if quantity.type.visible is Visible.OPERATOR:
            hint = "If it gives no other customer's figure away, make it a determinant with `visible: owner`."
            raise refuse(f"a customer may not see {quantity.text}", quantity.place, hint)
        return Send(method, customer(), {QUANTITY: quantity})

    if rule.open and rule.quantity:
        raise refuse("open takes no quantity", entry.place(QUANTITY), "Give the case's fields under `set`.")
    where = need(read(rule.where, "where"), Kind.TRUTH)
    sent = message(rule.send) if rule.send else None
    reads = book.used_so_far("inputs") | book.used_so_far("lists")  # before the protocol adds what it reads
    action = sent or read_opening(entry, book, lambda name: read(rule.set[name], "set", name), customer)
    return Watch(entry.name, rule.title, by, grain, where, action, reads)
