"""Checking the section `rights_markets`."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

from engine.calendars import Calendar
from engine.deadlines import WEEKDAYS, Span
from engine.formula.grain_rules import at_grain
from engine.formula.nodes import Node
from engine.formula.types import CUSTOMER, Kind
from engine.grains import DAY, MONTH, Grain, parse_grain
from engine.markets.reconfiguration.layouts import LISTS, PUBLIC, RESULTS
from engine.markets.reconfiguration.schema import AuctionRule, ListsRule, PublicRule, ResultsRule, RightsMarketRule
from engine.markets.reconfiguration.terms import Field, PublicPosting, RightsTerms
from engine.markets.reconfiguration.timetable import Timetable
from engine.markets.rules import Check, Round
from engine.numbers.decimals import show_number
from engine.problems import Place, all_of, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import Dated, Input, ListTable
from engine.tariff.rulebook import Rulebook
from engine.tariff.series import in_unit, within_dimensions
from engine.units import MONEY, parse_quantity, parse_unit

MOST_PLACES = 5  # of the step and the caps


def read_rights_market(entry: Entry[RightsMarketRule], book: Rulebook) -> Dated[RightsTerms]:
    if entry.name != next(iter(book.files.sections["rights_markets"])):
        raise refuse("a tariff has one registry of rights, and so one such market", entry.place())
    return Dated(entry.name, entry.fields.title, entry.place(), entry.versions(partial(_terms, book=book)))


def _terms(entry: Entry[Any], book: Rulebook) -> RightsTerms:
    def by_customer(holder: Entry[Any], key: str, kind: Kind) -> Node:
        node = within_dimensions(book.check(holder, key, kind), (CUSTOMER,), key)
        if book.used_so_far("charge_types"):
            raise refuse("an auction comes before settlement, so it cannot use amount(...)", node.place)
        at_grain(node, DAY)
        return node

    def participant(name: str, rule: Any) -> Check:
        its = entry.giving("participants").child(name, rule, "participants", name)
        return Check(rule.title, by_customer(its, "holds", Kind.TRUTH), "")

    def number(key: str, unit: str) -> Decimal:
        return entry.parsed(key, partial(_positive, unit))

    def each(key: str, read: Any) -> list[Any]:
        return all_of(*(partial(read, name, rule) for name, rule in entry.required(key).items()))

    return RightsTerms(
        *all_of(
            lambda: _lists(entry, book),
            lambda: _results(entry, book),
            lambda: book.rule("calendars", entry.required("peak"), entry.place("peak")),
            lambda: number("step", "MW"),
            lambda: entry.required("price_places"),
            lambda: entry.required("pricing"),
            lambda: number("price_cap", "USD/MW") if entry.get("price_cap") else None,
            lambda: number("holding_cap", "MW") if entry.get("holding_cap") else None,
            lambda: tuple(each("participants", participant)),
            lambda: in_unit(by_customer(entry, "credit_limit", Kind.NUMBER), MONEY, "credit_limit"),
            lambda: _registration(entry, book),
            lambda: number("x_factor_confidence", ""),
            lambda: entry.required("x_factor_places"),
            lambda: {its.name: its for its in each("auctions", partial(_timetable, entry, book))},
            lambda: tuple(each("postings", partial(_posting, entry))),
            lambda: entry.get("placeholder"),
        )
    )


def _positive(unit: str, text: str) -> Decimal:
    value: Fraction = parse_quantity(text, parse_unit(unit))[0]
    if value <= 0 or (value * 10**MOST_PLACES).denominator != 1:
        raise ValueError(f"{text} must be above zero, with at most {MOST_PLACES} decimal places")
    return Decimal(show_number(value).replace(",", ""))


def _lists(entry: Entry[Any], book: Rulebook) -> ListsRule:
    lists: ListsRule = entry.required("lists")
    for role, (daily, columns) in LISTS.items():
        place = entry.place("lists", role)
        declared: ListTable = book.rule("lists", getattr(lists, role), place)
        if bool(declared.dated_by) != daily or declared.event_time:
            raise refuse(f"{declared.name} must be a {'daily list with `dated_by`' if daily else 'dated list'}", place)
        for name, wanted in columns.items():
            own = declared.attributes[name].type if name in declared.attributes else None
            if wanted in ("text", "yes/no"):
                fits = own and own.kind is (Kind.TEXT if wanted == "text" else Kind.TRUTH)
            else:
                fits = own and own.kind is Kind.NUMBER and own.unit == parse_unit(wanted)
            if not fits:
                raise refuse(f"{declared.name} needs the attribute {name} ({wanted})", place)
    return lists


def _results(entry: Entry[Any], book: Rulebook) -> ResultsRule:
    results: ResultsRule = entry.required("results")
    for role, unit in RESULTS.items():
        if (name := getattr(results, role)) is None:
            continue
        place = entry.place("results", role)
        series: Input = book.rule("inputs", name, place)
        by = [book.dimensions[name] for name in series.type.dimensions]
        keyed = len(by) == 2 and by[0].name == CUSTOMER and not (by[1].list_name or by[1].members)
        if not keyed or series.type.grain != DAY or series.type.unit != parse_unit(unit):
            raise refuse(f"{series.name} must be {unit} every day, by customer and then an open dimension", place)
    return results


def _registration(entry: Entry[Any], book: Rulebook) -> Round:
    rule, place = entry.required("registration"), entry.place("registration")
    if (span := book.span(rule.offset, place)).unit == "minute":
        raise refuse("the offset counts days or business days from a transfer's first day", place)
    return Round(span, rule.at)


def _timetable(entry: Entry[Any], book: Rulebook, name: str, rule: AuctionRule) -> Timetable:
    place = partial(entry.place, "auctions", name)
    if not re.fullmatch(r"[A-Za-z0-9_-]+", name) or name in book.files.sections["markets"]:
        raise refuse("an auction needs a name of its own, made of letters, digits, - and _", place())
    periods = {"month": MONTH, "year": parse_grain("fiscal_year", entry.required("year_starts"))}

    def ahead(text: str, where: Place) -> Span:
        if (span := book.span(text, where)).count < 0:
            raise refuse(f"{text} is below zero", where)
        return span

    def edge(text: str, lead: str, where: Place) -> Span | Grain:
        if text.startswith(lead) and text.removeprefix(lead) in periods:
            return periods[text.removeprefix(lead)]
        if not re.match(r"[1-9].* (day|month)s?$", text):
            raise refuse(f"{text} is none of `{lead}month`, `{lead}year`, and a time ahead like `2 days`", where)
        return ahead(text, where)

    if rule.day_ahead and rule.sells.every != "hour":
        raise refuse("a day-ahead auction sells by the hour", place("day_ahead"))
    calendar: Calendar = book.rule("calendars", rule.held_on, place("held_on"))
    if not (weekdays := calendar.weekdays - set(map(WEEKDAYS.index, rule.not_on))):
        raise refuse("that leaves no day to hold it on", place("not_on"))
    return Timetable(
        name,
        rule.title,
        replace(calendar, weekdays=weekdays),
        frozenset(rule.months),
        rule.full_week,
        rule.at,
        ahead(rule.opens_before, place("opens_before")),
        ahead(rule.closes_before, place("closes_before")),
        rule.sells.every,
        edge(rule.sells.first, "next ", place("sells", "from")),
        edge(rule.sells.last, "end of ", place("sells", "through")),
        rule.day_ahead,
    )


def _posting(entry: Entry[Any], name: str, rule: PublicRule) -> PublicPosting:
    fields = PUBLIC[rule.of]
    places = {column: entry.place("postings", name, "columns", column) for column in rule.columns}

    def parts(column: str) -> tuple[str | Field, ...]:
        found: list[str | Field] = []
        for number, part in enumerate(re.split(r"\{([^{}]*)\}", rule.columns[column])):
            if number % 2 and part not in fields:
                raise refuse(f"{rule.of} has no {part}", places[column], did_you_mean(part, fields, list_up_to=20))
            if part:
                found.append(Field(part, fields[part]) if number % 2 else part)
        return tuple(found)

    columns = dict(zip(rule.columns, all_of(*(partial(parts, column) for column in rule.columns)), strict=True))
    return PublicPosting(rule.of, rule.template, columns, {**places, "": entry.place("postings", name, "template")})
