"""The section `markets`: what is offered, what is needed, which offers count, and where the results go."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from fractions import Fraction
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from engine.deadlines import Span, Timekeeper
from engine.formula.grain_rules import at_grain
from engine.formula.nodes import Node
from engine.formula.operators import YES
from engine.formula.types import CUSTOMER, Kind
from engine.grains import HOUR, Grain
from engine.problems import all_of, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import Dated, Input, ListTable
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import Described, InForce, Names, written_time
from engine.tariff.series import in_unit, within_dimensions
from engine.units import POWER, Unit, parse_quantity, parse_unit
from engine.yaml_source import Strict

PLACES = 6  # of MW and prices in results
PRICE = parse_unit("USD/MWh")
Outcome = Literal["awards", "offers", "prices", "requirements", "shortfalls"]


class CheckRule(Described):
    source: str = ""
    holds: str
    needs: str = ""


class ResultRule(Strict):
    of: Outcome
    where: str | None = None


class RoundRule(Strict):
    offset: str
    at: Annotated[time, BeforeValidator(written_time)]


class RegistryRule(Strict):
    traded: str
    acquired: str


class MarketVersion(InForce):
    offers: str | None = None
    where: str | None = None
    every: str | None = None
    offers_every: str | None = None
    seller: str | None = None
    customer: str | None = None
    product: str | None = None
    region: str | None = None
    quantity: str | None = None
    price: str | None = None
    capacity: str | None = None
    requirement: str | None = None
    obligation: str | None = None
    meets: dict[str, Names] | None = None
    step: str | None = None
    checks: dict[str, CheckRule] = Field(default_factory=dict)
    results: dict[str, ResultRule] | None = None
    registry: RegistryRule | None = None
    rounds: tuple[RoundRule, ...] = ()
    placeholder: bool = False


class MarketRule(MarketVersion, Described):
    folder: dict[str, Names] = Field(default_factory=dict)
    versions: tuple[MarketVersion, ...] = ()


@dataclass(frozen=True)
class Check:
    title: str
    holds: Node
    needs: str  # a list without which the folder form leaves the check out


@dataclass(frozen=True)
class Result:
    series: Input
    of: Outcome
    where: Node


@dataclass(frozen=True)
class Registry:
    """The inputs that are filled from the registry of transmission rights before a clearing."""

    traded: Input  # by existing right: what has been sold or transferred out of it
    acquired: Input  # by customer, source and sink: what is held of the registry's own rights


@dataclass(frozen=True)
class Round:
    offset: Span
    at: time

    def closes(self, day: date, timekeeper: Timekeeper) -> datetime:
        return datetime.combine(timekeeper.shifted(day, self.offset), self.at, timekeeper.local_time.zone)


@dataclass(frozen=True)
class Terms:
    offers: ListTable
    grain: Grain
    offer_grain: Grain  # an offer stands in each interval of one of these
    where: Node  # by offer, like the next six
    seller: Node
    customer: Node
    product: Node
    region: Node
    quantity: Node
    price: Node
    capacity: Node  # by seller
    requirement: Node  # by region and product
    obligation: Node | None  # by customer as well
    meets: Mapping[str, tuple[str, ...]]  # with the products in order of priority
    step: Fraction
    checks: tuple[Check, ...]
    results: tuple[Result, ...]
    registry: Registry | None
    rounds: tuple[Round, ...]
    placeholder: bool

    @property
    def dimensions(self) -> dict[str, str]:
        """The tariff's name for each of the market's own."""
        keys = {"seller": self.seller, "region": self.region, "product": self.product}
        return {role: key.type.refers_to for role, key in keys.items()}


@dataclass(frozen=True)
class Market(Dated[Terms]):
    folder: Mapping[str, tuple[str, ...]]  # the lists of the folder form, with the columns that each needs there


def read_market(entry: Entry[MarketRule], book: Rulebook) -> Market:
    for name, columns in entry.fields.folder.items():
        known = book.rule("lists", name, entry.place("folder", name)).attributes
        if unknown := [column for column in columns if column not in known]:
            raise refuse(f"{name} has no {unknown[0]}", entry.place("folder", name), did_you_mean(unknown[0], known))
    versions = entry.versions(partial(_terms, book=book))
    return Market(entry.name, entry.fields.title, entry.place(), versions, entry.fields.folder)


def _terms(entry: Entry[Any], book: Rulebook) -> Terms:
    offers: ListTable = book.rule("lists", entry.required("offers"), entry.place("offers"))
    if not (offers.daily and offers.event_time):
        raise refuse(f"{offers.name} must be a list with `daily: yes` and an event_time", entry.place("offers"))
    if not (grain := book.every(entry)).seconds:
        raise refuse("a market clears by the hour, or by an even part of one", entry.place("every"))
    offer_grain = book.grain(text, entry.place("offers_every")) if (text := entry.get("offers_every")) else grain
    if not (offer_grain.seconds and grain.within(offer_grain)):
        cause = "an offer must be for a whole number of the market's intervals, within an hour"
        raise refuse(cause, entry.place("offers_every"))

    def formula(holder: Entry[Any], key: str, kind: Kind, *by: str) -> Node:
        node = within_dimensions(book.check(holder, key, kind), by, key)
        if book.used_so_far("charge_types"):
            raise refuse("an auction comes before settlement, so it cannot use amount(...)", node.place)
        at_grain(node, grain)
        return node

    def number(key: str, unit: Unit, *by: str) -> Node:
        return in_unit(formula(entry, key, Kind.NUMBER, *by), unit, key)

    def member(key: str) -> Node:
        node = formula(entry, key, Kind.TEXT, offers.id)
        if not node.type.refers_to or (key == CUSTOMER) != (node.type.refers_to == CUSTOMER):
            raise refuse(f"{key} must be an attribute that refers to the offer's {key}", node.place)
        return node

    seller, customer, product, region = all_of(
        *(partial(member, key) for key in ("seller", CUSTOMER, "product", "region"))
    )
    cell = region.type.refers_to, product.type.refers_to

    def check(name: str, rule: CheckRule) -> Check:
        its = entry.giving("checks").child(name, rule, "checks", name)
        if rule.needs:
            book.rule("lists", rule.needs, its.place("needs"))
        return Check(rule.title, formula(its, "holds", Kind.TRUTH, offers.id), rule.needs)

    def result(name: str, rule: ResultRule) -> Result:
        its = entry.giving("results").child(name, rule, "results", name)
        series: Input = book.rule("inputs", name, its.place())
        of_offers, own = rule.of in ("awards", "offers"), series.type
        by, unit = (seller.type.refers_to, cell[1]) if of_offers else cell, PRICE if rule.of == "prices" else POWER
        if set(own.dimensions) != set(by) or own.grain != grain or own.unit != unit:
            raise refuse(f"to hold {rule.of}, {name} must be {unit} by [{', '.join(by)}] every {grain}", its.place())
        if rule.where and not of_offers:
            raise refuse("only awards and offers can be picked with `where`", its.place("where"))
        return Result(series, rule.of, formula(its, "where", Kind.TRUTH, offers.id) if rule.where else YES)

    return Terms(
        offers,
        grain,
        offer_grain,
        formula(entry, "where", Kind.TRUTH, offers.id) if entry.get("where") else YES,
        seller,
        customer,
        product,
        region,
        *all_of(
            lambda: number("quantity", POWER, offers.id),
            lambda: number("price", PRICE, offers.id),
            lambda: number("capacity", POWER, seller.type.refers_to),
            lambda: number("requirement", POWER, *cell),
            lambda: number("obligation", POWER, CUSTOMER, *cell) if entry.get("obligation") else None,
            lambda: _meets(entry, product.type.choices),
            lambda: entry.parsed("step", read_step),
            lambda: tuple(all_of(*(partial(check, *item) for item in entry.get("checks").items()))),
            lambda: tuple(all_of(*(partial(result, *item) for item in entry.required("results").items()))),
            lambda: _registry(entry, book),
            lambda: _rounds(entry, book),
            lambda: entry.get("placeholder"),
        ),
    )


def _meets(entry: Entry[Any], products: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    meets: dict[str, tuple[str, ...]] = entry.required("meets")
    if set(meets) != set(products):
        hint = f"They are {', '.join(products)}." if products else "Give the products' dimension its `members`."
        raise refuse("`meets` must name each product, and no other", entry.place("meets"), hint)
    for product, met in meets.items():
        if unknown := [each for each in met if each not in products]:
            raise refuse(
                f"unknown product {unknown[0]}", entry.place("meets", product), did_you_mean(unknown[0], products)
            )
    return meets


def _registry(entry: Entry[Any], book: Rulebook) -> Registry | None:
    if not (rule := entry.get("registry")):
        return None

    def filled(key: str, *by: str) -> Input:
        place = entry.place("registry", key)
        series: Input = book.rule("inputs", getattr(rule, key), place)
        own = series.type
        fits = len(own.dimensions) == len(by) and (own.dimensions[0] == CUSTOMER) == (by[0] == CUSTOMER)
        if not fits or own.grain != HOUR or own.unit != POWER:
            raise refuse(f"to hold what is {key}, {series.name} must be MW by [{', '.join(by)}] every hour", place)
        return series

    return Registry(
        *all_of(partial(filled, "traded", "RIGHT"), partial(filled, "acquired", CUSTOMER, "SOURCE", "SINK"))
    )


def read_step(text: str) -> Fraction:
    step = parse_quantity(text, POWER)[0]
    if step <= 0 or (step * 10**PLACES).denominator != 1:
        raise ValueError(f"a step is above zero, and has at most {PLACES} decimal places in MW")
    return step


def _rounds(entry: Entry[Any], book: Rulebook) -> tuple[Round, ...]:
    rounds: list[Round] = []
    for index, rule in enumerate(entry.get("rounds")):
        place = entry.place("rounds", index)
        span = book.span(rule.offset, place)
        if span.unit == "minute":
            raise refuse("a round's offset counts days or business days from the operating day", place)
        if rounds and (span.count, rule.at) <= (rounds[-1].offset.count, rounds[-1].at):
            raise refuse("this round must close after the one before it", place)
        rounds.append(Round(span, rule.at))
    return tuple(rounds)
