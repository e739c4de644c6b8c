"""Inputs and determinants, checked."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.formula.grain_rules import at_grain, finest, retyped
from engine.formula.nodes import Node
from engine.formula.operators import common, unit_hint
from engine.formula.types import Kind, Timing, Type, Visible, merged, series_timing
from engine.grains import HOUR, TIMELESS
from engine.problems import Place, all_of, did_you_mean, refuse
from engine.tariff.declarations import known_dimensions
from engine.tariff.entry import Entry
from engine.tariff.model import Determinant, Input
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import TAG_FEED, DeterminantRule, FeedRule, InputRule
from engine.tariff.values import parse_ramps, parse_seconds
from engine.units import POWER, Unit, parse_quantity, parse_unit


def in_unit(node: Node, unit: Unit, what: str) -> Node:
    if node.type.kind is not Kind.NUMBER or not (node.type.any_unit or node.type.unit == unit):
        hint = unit_hint(node, replace(node, type=Type(unit=unit)))
        raise refuse(f"{what} must be in {unit}, but this is {node.type}", node.place, hint)
    return node


def within_dimensions(node: Node, allowed: tuple[str, ...], what: str) -> Node:
    if extra := [name for name in node.type.dimensions if name not in allowed]:
        hint = f"Sum over {extra[0]}, or pick one with `at`."
        raise refuse(f"{what} is not by {extra[0]}, but this is", node.place, hint)
    return node


def read_input(entry: Entry[InputRule], book: Rulebook) -> Input:
    rule = entry.fields
    unit, by, grain = all_of(
        lambda: entry.parsed("unit", parse_unit),
        lambda: known_dimensions(entry, "by", book.dimensions),
        lambda: book.every(entry),
    )
    own = Type(Kind.NUMBER, unit, by, grain, series_timing(unit, grain), Visible[rule.visible.upper()])

    def condition(key: str) -> Node | None:
        if entry.get(key) is None:
            return None
        node = within_dimensions(book.check(entry, key, Kind.TRUTH), by, entry.name)
        if node.type.grain != TIMELESS or book.used_so_far("inputs"):
            raise refuse(f"{key} can use lists and parameters, but no series", node.place)
        return node

    def fallback() -> Node | None:
        if rule.fallback is None:
            return None
        node = in_unit(book.check(entry, "fallback"), unit, f"a fallback for {entry.name}")
        return at_grain(within_dimensions(node, by, entry.name), grain)

    def sent_until() -> Node | None:
        if rule.sent_until is None:
            return None
        if rule.sent_by != "owner" or not grain.seconds:
            cause = "`sent_until` is for an input with `sent_by: owner`, per hour or part of an hour"
            raise refuse(cause, entry.place("sent_until"))
        node = within_dimensions(book.check(entry, "sent_until", Kind.TIME), (), "a closing time")
        return at_grain(node, HOUR)

    required_for, only_for, sent_for, standby, until, between, *_ = all_of(
        lambda: condition("required_for"),
        lambda: condition("only_for"),
        lambda: condition("sent_for"),
        fallback,
        sent_until,
        lambda: _sent_between(entry, unit),
        lambda: _check_settings(entry, own, book),
        lambda: _check_sent(entry, by, book),
    )
    return Input(
        entry.name,
        rule.title,
        entry.place(),
        own,
        rule.missing == "zero",
        standby,
        required_for or only_for,
        only_for,
        rule.coarser == "spread",
        rule.replaces,
        rule.must_arrive,
        rule.fed_by,
        rule.sampled,
        None if rule.closes is None else entry.parsed("closes", parse_seconds),
        rule.sent_by == "owner",
        until,
        sent_for,
        between,
    )


def _sent_between(entry: Entry[InputRule], unit: Unit) -> tuple[Fraction, ...]:
    try:
        limits = tuple(parse_quantity(text, unit)[0] for text in entry.fields.sent_between)
        if limits and (len(limits) != 2 or limits[0] > limits[1]):
            raise ValueError("give the least value and then the most")
    except ValueError as error:
        raise refuse(str(error), entry.place("sent_between")) from None
    return limits


def _check_sent(entry: Entry[InputRule], by: tuple[str, ...], book: Rulebook) -> None:
    """One customer's rows must do nothing to another's."""
    rule, place, lists = entry.fields, entry.place("sent_by"), book.files.readable("lists")
    if rule.sent_by != "owner":
        for key in filter(entry.get, ("sent_for", "sent_between")):
            raise refuse(f"`{key}` is for an input with `sent_by: owner`", entry.place(key))
        return
    sent = {each.fields.id: each.fields for each in lists.values() if each.fields.sent_by == "owner"}
    owned = {name for name in by if book.dimensions[name].has_owner or name in sent}
    if not owned:
        raise refuse(f"nothing says whose a row of {entry.name} is", place, "It must be by something with an owner.")
    if book.every(entry) == TIMELESS or any(sent[name].daily for name in owned & sent.keys()):
        raise refuse("customers cannot send an input that is timeless, or by the id of a daily list", place)
    if rule.replaces is not None and not owned <= set(rule.replaces):
        hint = f"Add {', '.join(sorted(owned))} to `replaces`."
        raise refuse("one customer's file would replace the rows of others", place, hint)
    if rule.must_arrive or any(feed.kind == TAG_FEED for feed in rule.fed_by):
        raise refuse(f"customers cannot send an input that must arrive, or that {TAG_FEED} feeds", place)


def _check_settings(entry: Entry[InputRule], own: Type, book: Rulebook) -> None:
    rule = entry.fields
    if rule.missing and rule.fallback is not None:
        raise refuse("give `missing` or `fallback`, not both", entry.place("fallback"))
    if rule.missing == "zero" and rule.required_for is not None:
        raise refuse("a row cannot be both required and zero if missing", entry.place("required_for"))
    if rule.coarser == "spread" and not (own.flows and own.grain.seconds):
        raise refuse("only MWh or USD per hour or part of an hour can be spread", entry.place("coarser"))
    if rule.sampled and (own.flows or not own.grain.seconds):
        raise refuse("only a level, such as MW, per hour or part of an hour can be sampled", entry.place("sampled"))
    if rule.closes is not None and not rule.fed_by:
        raise refuse("only a message says when it was sent, so `closes` needs `fed_by`", entry.place("closes"))
    if stray := set(rule.replaces or ()) - set(own.dimensions):
        raise refuse(f"{entry.name} is not by {min(stray)}", entry.place("replaces"))
    if arrival := rule.must_arrive:
        daily = book.files.readable("lists").get(arrival.along_with)
        if arrival.along_with and not (daily and daily.fields.daily):
            _check_known(arrival.along_with, "inputs", book, entry.place("must_arrive", "along_with"))
        for run in arrival.runs:
            _check_known(run, "runs", book, entry.place("must_arrive", "runs"))
    if rule.fed_by and own.grain == TIMELESS:
        raise refuse("messages and reports hold intervals, so they cannot feed a timeless input", entry.place("fed_by"))
    if any(feed.keys and len(feed.keys) != len(own.dimensions) for feed in rule.fed_by):
        raise refuse(f"`keys` must name one key for each of {', '.join(own.dimensions)}", entry.place("fed_by"))
    for feed in rule.fed_by:
        _check_tag_feed(entry, feed, own, book)


def _check_tag_feed(entry: Entry[InputRule], feed: FeedRule, own: Type, book: Rulebook) -> None:
    place = entry.place("fed_by")
    if feed.kind != TAG_FEED:
        if feed.ramps or feed.shape_of:
            raise refuse(f"only {TAG_FEED} has `ramps` and `shape_of`", place)
        return
    if own.unit != POWER or not own.grain.seconds or len(own.dimensions) != 1 or feed.sign != "same":
        raise refuse(f"{TAG_FEED} feeds MW by one dimension, per hour or part of an hour, with its own sign", place)
    try:
        parse_ramps(feed.ramps)
    except ValueError as error:
        raise refuse(str(error), place) from None
    if not feed.shape_of:
        return
    _check_known(feed.shape_of, "inputs", book, place)
    if feed.ramps or entry.fields.closes:
        raise refuse(f"a shape has the `closes` and `ramps` of {feed.shape_of}, and none of its own", place)
    if whole := book.files.readable("inputs").get(feed.shape_of):
        is_fed = any(each.kind == TAG_FEED and not each.shape_of for each in whole.fields.fed_by)
        if not is_fed or whole.fields.by != entry.fields.by or not own.grain.within(book.every(whole)):
            raise refuse(f"{feed.shape_of} must be fed by {TAG_FEED}, by the same dimension, and no finer", place)


def _check_known(name: str, section: str, book: Rulebook, place: Place) -> None:
    if name not in (known := book.files.sections[section]):
        raise refuse(f"unknown {section[:-1]} {name}", place, did_you_mean(name, known))


def read_determinant(entry: Entry[DeterminantRule], book: Rulebook) -> Determinant:
    rule = entry.fields
    by = known_dimensions(entry, "by", book.dimensions)
    unit = None if rule.unit is None else entry.parsed("unit", parse_unit)
    grain = None if rule.every is None else book.every(entry)

    def build(version: Entry[Any]) -> Node:
        node = book.check(version, "formula")
        if unit is not None:
            in_unit(node, unit, entry.name)
        if rule.by is not None:
            within_dimensions(node, by, entry.name)
        if grain and node.type.grain == TIMELESS:  # so much in every interval
            return retyped(node, replace(node.type, grain=grain, timing=series_timing(unit or node.type.unit, grain)))
        return at_grain(node, grain) if grain else node

    versions = entry.versions(build)
    nodes = [version.rule for version in versions]
    shared = common(nodes, f"one version of {entry.name} is {{0}}, and another is {{1}}")
    own_grain = finest(nodes)
    timings = {node.type.timing for node in nodes}
    timing = next(each for each in (Timing.FLOW, Timing.STEADY, Timing.LEVEL) if each in timings)
    own = replace(
        shared,
        unit=shared.unit if unit is None else unit,
        any_unit=shared.any_unit and unit is None,
        dimensions=merged(by, *(node.type.dimensions for node in nodes)),
        grain=own_grain,
        timing=timing,
        visible=Visible[rule.visible.upper()] if rule.visible else max(node.type.visible for node in nodes),
    )
    fitted = tuple(replace(version, rule=at_grain(version.rule, own_grain)) for version in versions)
    return Determinant(entry.name, rule.title, entry.place(), fitted, own)
