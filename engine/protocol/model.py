"""Protocols and eligibility rule sets whose rules have all been checked."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.deadlines import Span
from engine.formula.nodes import Node
from engine.formula.template import Template
from engine.protocol.fields import Field
from engine.protocol.layers import Layers
from engine.protocol.schema import StateRule
from engine.tariff.model import Dated, Version

Wanted = Mapping[str, bool]  # conditions that must hold, or must not


@dataclass(frozen=True)
class Condition:
    """It has one of `holds`, `given`, `rule_set` and `covers`."""

    title: str
    source: str
    holds: Node | None = None
    figure: Node | None = None
    given: tuple[str, ...] = ()
    rule_set: "RuleSet | None" = None
    covers: tuple[str, ...] = ()  # a field that is a bill, and one that is a day


@dataclass(frozen=True)
class Notify:
    recipients: tuple[str, ...]  # roles, and fields that name a customer
    text: Template


@dataclass(frozen=True)
class NotifyEach:
    condition: Node
    dimension: str  # whose members are customers
    text: Template


@dataclass(frozen=True)
class Adjust:
    customer: Node
    amount: Node
    code: str
    text: Template


@dataclass(frozen=True)
class Resettle:
    day: Node
    text: Template


@dataclass(frozen=True)
class Record:
    list_name: str
    member: Template
    first: Node | None
    last: Node | None
    values: Mapping[str, Node]


@dataclass(frozen=True)
class Enter:
    input_name: str
    keys: Mapping[str, Node]
    start: Node
    end: Node
    value: Node


@dataclass(frozen=True)
class Open:
    protocol: str
    customer: Node | None
    values: Mapping[str, Node]


@dataclass(frozen=True)
class Advance:
    """An event that a watch sends to a case."""

    protocol: str
    event: str
    case: Node


Action = Notify | NotifyEach | Adjust | Resettle | Record | Enter | Open


@dataclass(frozen=True)
class Effect:
    wanted: Wanted
    action: Action


@dataclass(frozen=True)
class Outcome:
    wanted: Wanted
    to: str  # "" to stay
    effects: tuple[Effect, ...]


@dataclass(frozen=True)
class Trigger:
    """What can move a case: an event that someone sends, or a deadline that passes."""

    name: str
    title: str
    states: tuple[str, ...]
    guard: Wanted
    outcomes: tuple[Outcome, ...]


@dataclass(frozen=True)
class Event(Trigger):
    roles: tuple[str, ...]
    opens: bool
    needs: tuple[str, ...]
    takes: tuple[str, ...]


@dataclass(frozen=True)
class Deadline(Trigger):
    after: Node
    within: Span | None


@dataclass(frozen=True, eq=False)
class Terms:
    """The names that formulas can use. A rule set's conditions are its criteria, and it has no deadlines."""

    fields: Mapping[str, Field]
    values: Mapping[str, Node]
    conditions: Mapping[str, Condition]
    deadlines: Mapping[str, Deadline]


@dataclass(frozen=True, eq=False)
class Procedure(Terms):
    """One version of a protocol."""

    roles: tuple[str, ...]
    states: Mapping[str, StateRule]
    events: Mapping[str, Event]

    @property
    def opening(self) -> Event:
        return next(event for event in self.events.values() if event.opens)


@dataclass(frozen=True)
class RuleSet(Dated[Terms]):
    pass


@dataclass(frozen=True)
class Protocol(Dated[Procedure]):
    """A template has drafts, for others to build on, but no versions."""

    drafts: tuple[Version[Layers], ...]
    description: str
