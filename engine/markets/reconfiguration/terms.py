"""The checked rules of a market in transmission rights."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from engine.calendars import Calendar
from engine.formula.nodes import Node
from engine.markets.reconfiguration.schema import ListsRule, Public, ResultsRule
from engine.markets.reconfiguration.timetable import Sitting, Timetable
from engine.markets.rules import Check, Round
from engine.problems import Place, did_you_mean, refuse
from engine.tariff.model import Tariff
from engine.tariff.usage import used


@dataclass(frozen=True)
class Field:
    """A column of a public table, where it stood in braces."""

    name: str
    kind: str  # text, number or time


@dataclass(frozen=True)
class PublicPosting:
    of: Public
    template: str
    columns: Mapping[str, tuple[str | Field, ...]]
    places: Mapping[str, Place]  # of each column, and under "" of the template's name


@dataclass(frozen=True)
class RightsTerms:
    lists: ListsRule
    results: ResultsRule
    peak: Calendar
    step: Decimal
    price_places: int
    pricing: Literal["path", "bus-difference"]
    price_cap: Decimal | None
    holding_cap: Decimal | None
    participants: tuple[Check, ...]  # by customer, like the credit limit
    credit_limit: Node
    registration: Round
    x_factor_confidence: Decimal
    x_factor_places: int
    auctions: Mapping[str, Timetable]
    postings: tuple[PublicPosting, ...]
    placeholder: bool


def terms_in_force(tariff: Tariff, day: date) -> RightsTerms | None:
    versions = [market.version_on(day) for market in tariff.rights_markets.values()]
    return versions[0].rule if versions and versions[0] and tariff.first_day <= day <= tariff.last_day else None


def terms_on(tariff: Tariff, day: date) -> RightsTerms:
    if terms := terms_in_force(tariff, day):
        return used(terms)
    raise refuse(f"{tariff.name} has no market in transmission rights{f' on {day}' * bool(tariff.rights_markets)}")


def sittings_on(tariff: Tariff, day: date) -> list[Sitting]:
    terms = terms_in_force(tariff, day)
    timetables = terms.auctions.values() if terms else ()
    held = [each.sitting(day, tariff.timekeeper) for each in timetables if each.is_held_on(day)]
    return sorted(held, key=lambda each: (each.runs, each.name))


def sitting_of(tariff: Tariff, name: str, day: date) -> Sitting:
    timetables = terms_on(tariff, day).auctions
    if name not in timetables:
        raise refuse(f"there is no {name or 'unnamed'} auction", hint=did_you_mean(name, timetables))
    if not timetables[name].is_held_on(day):
        following = next(timetables[name].days_from(day), None)
        raise refuse(f"no {name} auction is held on {day}", hint=f"The next is on {following}." if following else "")
    return timetables[name].sitting(day, tariff.timekeeper)
