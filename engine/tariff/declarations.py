"""Rules that hold no formula: dimensions, lists, parameters and calendars."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any

from engine.calendars import Calendar, Holiday
from engine.deadlines import WEEKDAYS
from engine.formula.types import Kind, Type, Visible
from engine.problems import Problems, all_of, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import CUSTOMER, AttributeColumn, Dimension, ListTable, Parameter, Value, Values
from engine.tariff.rule_files import RuleFiles, check_name
from engine.tariff.schema import CalendarRule, HolidayRule, ListRule, ParameterRule
from engine.tariff.values import declared_type, evident_type, parse_value
from engine.units import HOURS, parse_quantity

# Columns of input tables, of the engine's working tables, and of a statement's lines.
RESERVED = frozenset(
    {"interval_start", "interval_end", "value", "unit", "t", "seconds", "line", "numerator", "denominator", "cents"}
)
_NTH = {"first": 1, "second": 2, "third": 3, "fourth": 4, "last": -1}


def read_dimensions(files: RuleFiles, problems: Problems) -> dict[str, Dimension]:
    dimensions: dict[str, Dimension] = {}
    lists = files.readable("lists")
    taken = {name for section in ("inputs", "parameters", "determinants") for name in files.sections[section]}

    def add(entry: Entry[Any], dimension: Dimension) -> None:
        with problems.gathering():
            check_name(dimension.name, entry.place("id"))
            if dimension.name in RESERVED | taken | dimensions.keys():
                raise refuse(f"the name {dimension.name} is taken", entry.place("id"))
            dimensions[dimension.name] = dimension

    for name, entry in lists.items():
        rule: ListRule = entry.fields
        usual = CUSTOMER if CUSTOMER in rule.attributes else ""
        add(entry, Dimension(rule.id, name, owner=rule.owner or usual))
    for name, entry in files.readable("dimensions").items():
        origin = entry.fields.members_of
        if origin and entry.fields.members:
            problems.add("give members or members_of, not both", entry.place("members_of"))
        if origin == "charge_types":
            charges = files.sections["charge_types"].items()
            codes = {claim for code, charge in charges for claim in (charge and charge.fields.passes_on) or [code]}
            add(entry, Dimension(name, members=tuple(sorted(codes)), of_charge_types=True))
        elif origin and origin not in files.sections["lists"]:
            problems.add(f"unknown list {origin}", entry.place("members_of"), did_you_mean(origin, lists))
        else:
            add(entry, Dimension(name, origin, entry.fields.members))
    return dimensions


def read_list(entry: Entry[ListRule], dimensions: Mapping[str, Dimension]) -> ListTable:
    rule = entry.fields

    def attribute(name: str) -> AttributeColumn:
        declared, place = rule.attributes[name], entry.place("attributes", name)
        check_name(name, place)
        if name == rule.id:
            raise refuse(f"{name} is the list's id already", place)
        try:
            wanted = declared_type(declared, dimensions) or Type(Kind.TEXT)
            if declared.default is not None:
                parse_value(declared.default, wanted)
        except ValueError as error:
            raise refuse(str(error), place) from None
        return AttributeColumn(
            replace(wanted, is_shared=declared.shared), declared.optional, declared.default, declared.title
        )

    columns = dict(zip(rule.attributes, all_of(*(partial(attribute, name) for name in rule.attributes)), strict=True))
    types = {name: column.type for name, column in columns.items()}
    owner = "" if rule.id == CUSTOMER else dimensions[rule.id].owner if rule.id in dimensions else ""
    if owner and (owner not in types or types[owner].refers_to != CUSTOMER):
        raise refuse(f"{owner} must be an attribute with `refers_to: {CUSTOMER}`", entry.place("owner"))
    if owner:
        columns[owner] = replace(columns[owner], type=replace(types[owner], is_owner=True))
    for key, kind in (("alias", Kind.TEXT), ("event_time", Kind.TIME), ("dated_by", Kind.TEXT)):
        if (name := getattr(rule, key)) and (name not in types or types[name].kind is not kind):
            raise refuse(f"{key} must name an attribute that is {kind.value}", entry.place(key))
    if rule.event_time and columns[rule.event_time].optional:
        raise refuse("an event's time cannot be optional", entry.place("event_time"))
    if rule.lasts and not rule.event_time:
        raise refuse("only an event lasts; name its time with event_time", entry.place("lasts"))
    hours = entry.parsed("lasts", lambda text: parse_quantity(text, HOURS)[0]) if rule.lasts else 0
    if rule.daily and (bool(rule.event_time) == bool(rule.dated_by) or rule.lasts):
        raise refuse("a daily list needs an event_time or dated_by, and its rows do not last", entry.place("daily"))
    if rule.dated_by and (not rule.daily or columns[rule.dated_by].optional):
        raise refuse("`dated_by` names an attribute of a daily list that is not optional", entry.place("dated_by"))
    if rule.fixed and not (rule.daily and set(rule.fixed) <= set(columns)):
        raise refuse("`fixed` names attributes of a daily list", entry.place("fixed"))
    if rule.sent_by == "owner":
        _check_sent(entry, columns, dimensions)
    lasts = max(1, ceil(hours * 3600))
    timing = rule.event_time, lasts, rule.daily, rule.dated_by
    return ListTable(entry.name, rule.title, rule.id, columns, rule.alias, *timing, rule.fixed, rule.sent_by == "owner")


def _check_sent(
    entry: Entry[ListRule], columns: Mapping[str, AttributeColumn], dimensions: Mapping[str, Dimension]
) -> None:
    rule, place = entry.fields, entry.place("sent_by")
    if not (rule.daily or rule.event_time) or rule.alias:
        raise refuse("customers can send only a daily list or a list of events, with no alias", place)
    named = (column.type.refers_to for column in columns.values() if not column.optional and column.default is None)
    if not any(name in dimensions and dimensions[name].has_owner for name in named):
        hint = "It needs an attribute that is never blank, and refers to a customer or to something that one owns."
        raise refuse(f"nothing says whose a row of {entry.name} is", place, hint)


def known_dimensions(entry: Entry[Any], key: str, dimensions: Mapping[str, Dimension]) -> tuple[str, ...]:
    names: tuple[str, ...] = entry.get(key) or ()
    for index, name in enumerate(names):
        if name not in dimensions:
            raise refuse(f"unknown dimension {name}", entry.place(key, index), did_you_mean(name, dimensions))
        if name in names[:index]:
            raise refuse(f"{name} is given twice", entry.place(key, index))
    return names


def read_parameter(entry: Entry[ParameterRule], dimensions: Mapping[str, Dimension], override: str | None) -> Parameter:
    rule = entry.fields
    by = known_dimensions(entry, "by", dimensions)
    try:
        wanted = declared_type(rule, dimensions)
    except ValueError as error:
        raise refuse(str(error), entry.place()) from None

    def value(version: Entry[Any], path: tuple[str, ...], text: object) -> Value:
        nonlocal wanted
        try:
            if not isinstance(text, str):
                raise ValueError(f"one value is needed for each {', '.join(by)}")
            for dimension, key in zip(by, path[1:], strict=True):
                parse_value(key, Type(Kind.TEXT, choices=dimensions[dimension].members))
            wanted = wanted or evident_type(text)
            return parse_value(text, wanted)
        except ValueError as error:
            raise refuse(str(error), version.place(*path)) from None

    def build(version: Entry[Any]) -> Values:
        key, other = ("values", "value") if by else ("value", "values")
        if version.get(other) is not None:
            raise refuse(f"a parameter {'with' if by else 'without'} `by` takes `{key}`", version.place(other))
        leaves = list(_leaves(version.required(key), len(by), (key,)))
        found = all_of(*(partial(value, version, path, text) for path, text in leaves))
        return Values(
            {path[1:]: each for (path, _), each in zip(leaves, found, strict=True)}, version.get("placeholder")
        )

    versions = entry.versions(build)
    if wanted is None:
        raise refuse(f"{entry.name} has no values", entry.place())
    if override is not None:
        try:
            if by:
                raise ValueError(f"it has a value for each {', '.join(by)}")
            values = Values({(): parse_value(override, wanted)})
        except ValueError as error:
            raise refuse(f"cannot set {entry.name}: {error}") from None
        versions = tuple(replace(version, rule=values, source="set for this calculation") for version in versions)
    private = any(name == CUSTOMER or dimensions[name].owner for name in by)
    visible = Visible[(rule.visible or ("owner" if private else "public")).upper()]
    return Parameter(entry.name, rule.title, entry.place(), versions, replace(wanted, dimensions=by, visible=visible))


def _leaves(tree: object, depth: int, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], object]]:
    if depth and isinstance(tree, dict):
        for key, branch in tree.items():
            yield from _leaves(branch, depth - 1, (*path, key))
    else:
        yield path, None if depth else tree


def read_calendar(entry: Entry[CalendarRule]) -> Calendar:
    rule = entry.fields

    def holiday(name: str, its: HolidayRule) -> Holiday:
        if its.day and not (its.weekday or its.which):
            return Holiday(its.month, its.day, first_year=its.first_year)
        if its.weekday and its.which and not its.day:
            return Holiday(its.month, None, WEEKDAYS.index(its.weekday), _NTH[its.which], its.first_year)
        raise refuse("a holiday has a day, or else a weekday and which", entry.place("holidays", name))

    first, last = rule.hours_ending
    if not rule.weekdays:
        raise refuse("a calendar needs at least one weekday", entry.place("weekdays"))
    if first > last:
        raise refuse("hours_ending gives the first hour, then the last", entry.place("hours_ending"))
    return Calendar(
        frozenset(map(WEEKDAYS.index, rule.weekdays)),
        range(first, last + 1),
        tuple(all_of(*(partial(holiday, *item) for item in rule.holidays.items()))),
        {WEEKDAYS.index(weekday): days for weekday, days in rule.holiday_moves.items()},
    )
