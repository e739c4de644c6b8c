"""A tariff whose rules have all been checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, TypeVar

from engine.calendars import Calendar
from engine.deadlines import BUSINESS_DAYS, Timekeeper
from engine.formula.nodes import Node
from engine.formula.types import CUSTOMER as CUSTOMER
from engine.formula.types import Type
from engine.grains import Grain
from engine.local_time import LocalTime
from engine.problems import Place, did_you_mean, refuse
from engine.tariff.schema import AdjustmentRule, ArrivalRule, FeedRule
from engine.tariff.usage import used

if TYPE_CHECKING:
    from engine.billing.terms import Billing
    from engine.markets.dispatch.rules import StageTerms
    from engine.markets.reconfiguration.terms import RightsTerms
    from engine.markets.rules import Market
    from engine.metering.rules import Meter, MeterCheck
    from engine.protocol.rules import Protocol, RuleSet
    from engine.protocol.watch_rules import Watch
    from engine.reports.rules import Posting, Report
    from engine.tariff.timeline import Milestone, RunKind

PAYER = "paid by"  # keeps owners apart within a month's line; no rule can spell it

Rule = TypeVar("Rule")
Value = Fraction | bool | str


@dataclass(frozen=True)
class Version(Generic[Rule]):
    first: date
    last: date
    source: str
    place: Place
    rule: Rule


@dataclass(frozen=True)
class Dated(Generic[Rule]):
    name: str
    title: str
    place: Place
    versions: tuple[Version[Rule], ...]

    def version_on(self, day: date) -> Version[Rule] | None:
        return next((version for version in self.versions if version.first <= day <= version.last), None)

    def required_on(self, day: date) -> Version[Rule]:
        if version := self.version_on(day):
            used(version.rule)
            return version
        raise refuse(f"{self.name} has no version in force on {day}", self.place, "Add one, or widen one's dates.")


@dataclass(frozen=True)
class Dimension:
    """Its members are the ids of a list, or are fixed, or else are whatever the data names."""

    name: str
    list_name: str = ""
    members: tuple[str, ...] = ()
    of_charge_types: bool = False
    owner: str = ""  # the attribute that names the customer to whom a member belongs

    @property
    def has_owner(self) -> bool:
        return self.name == CUSTOMER or bool(self.owner)


@dataclass(frozen=True)
class AttributeColumn:
    type: Type
    optional: bool
    default: str | None
    title: str = ""


@dataclass(frozen=True)
class ListTable:
    name: str
    title: str
    id: str
    attributes: Mapping[str, AttributeColumn]
    alias: str
    event_time: str
    lasts_seconds: int
    daily: bool
    dated_by: str  # of a daily list that has no event_time: the attribute that holds its day
    fixed: tuple[str, ...]  # of a daily list: the attributes that a correction may not change
    sent_by_owner: bool = False


@dataclass(frozen=True)
class Input:
    name: str
    title: str
    place: Place
    type: Type
    missing_is_zero: bool = False
    fallback: Node | None = None
    required_for: Node | None = None
    only_for: Node | None = None
    spreads_coarser: bool = False
    replaces: tuple[str, ...] | None = None
    must_arrive: ArrivalRule | None = None
    fed_by: tuple[FeedRule, ...] = ()
    sampled: bool = False
    closes_seconds: int | None = None  # before each interval; a message stamped later cannot change its value
    sent_by_owner: bool = False
    sent_until: Node | None = None  # for each hour, the first instant that is too late for its owner
    sent_for: Node | None = None
    sent_between: tuple[Fraction, ...] = ()  # the least and the most, if there are limits


@dataclass(frozen=True)
class Values:
    by_key: Mapping[tuple[str, ...], Value]
    placeholder: bool = False


@dataclass(frozen=True)
class Parameter(Dated[Values]):
    type: Type


@dataclass(frozen=True)
class Determinant(Dated[Node]):
    type: Type


@dataclass(frozen=True)
class Weighting:
    weight: Node
    fallback: str


@dataclass(frozen=True)
class Method(Dated[Weighting]):
    direct: bool


@dataclass(frozen=True)
class Part:
    """One way in which a charge type makes lines."""

    name: str
    method: str
    grain: Grain
    dimensions: tuple[str, ...]
    place: Place


@dataclass(frozen=True)
class DirectPart(Part):
    quantity: Node
    price: Node | None  # None if the quantity is money already
    to: Node


@dataclass(frozen=True)
class PoolPart(Part):
    pool: Node
    fallback: str


@dataclass(frozen=True)
class ChargeType(Dated[tuple[Part, ...]]):
    type: Type  # of amount("CODE")
    passes_on: tuple[str, ...]


@dataclass(frozen=True)
class Holds:
    condition: Node
    when: Node
    charge_types: frozenset[str]
    warning: str  # what a run that breaks it says, in place of being refused


@dataclass(frozen=True)
class PassedOn:
    bill: str


Assertion = Dated[Holds | PassedOn]


@dataclass(frozen=True)
class Tariff:
    name: str
    title: str
    first_day: date
    last_day: date
    local_time: LocalTime
    dimensions: Mapping[str, Dimension]
    lists: Mapping[str, ListTable]
    inputs: Mapping[str, Input]
    parameters: Mapping[str, Parameter]
    determinants: Mapping[str, Determinant]
    methods: Mapping[str, Method]
    charge_types: Mapping[str, ChargeType]
    assertions: Mapping[str, Assertion]
    calendars: Mapping[str, Calendar]
    timeline: Mapping[str, "Milestone"]
    runs: Mapping[str, "RunKind"]  # in the order of the settlement cycle
    adjustments: Mapping[str, AdjustmentRule]
    meter_checks: Mapping[str, "MeterCheck"]
    meters: Mapping[str, "Meter"]  # by the name of the input
    eligibility: Mapping[str, "RuleSet"]
    protocols: Mapping[str, "Protocol"]
    billing: Mapping[str, "Billing"]
    markets: Mapping[str, "Market"]
    stages: Mapping[str, Dated["StageTerms"]]  # in the order in which they clear
    rights_markets: Mapping[str, Dated["RightsTerms"]]  # one at most
    reports: Mapping[str, "Report"]
    postings: Mapping[str, "Posting"]
    watches: Mapping[str, "Watch"]
    files: Mapping[str, str] = field(repr=False)  # every rule file used, by path: enough to load it again
    uses: Mapping[tuple[str, str], set[tuple[str, str]]] = field(
        repr=False
    )  # what each rule names, by section and name

    @property
    def timekeeper(self) -> Timekeeper:
        return Timekeeper(self.local_time, self.calendars.get(BUSINESS_DAYS))

    def charge_type(self, code: str) -> ChargeType:
        if code not in self.charge_types:
            raise refuse(f"{self.name} has no charge type {code}", hint=did_you_mean(code, self.charge_types))
        return self.charge_types[code]
