"""The prices that a workspace needs: which report, at which nodes, on which days."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import cast

import polars as pl

from adapters.oasis.layouts import catalogue
from adapters.oasis.queries import NODE
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.grains import TIMELESS
from engine.intake.holdings import Holdings
from engine.keyed import ids
from engine.local_time import Days, period_of
from engine.tariff.model import Input, Tariff
from engine.tariff.schema import FeedRule


@dataclass(frozen=True)
class Need:
    day: date
    report: str
    node: str  # as CAISO names it
    input: str
    member: str  # the node's id in the input; blank if the input is for that node alone


def routes(tariff: Tariff) -> list[tuple[Input, FeedRule]]:
    """The inputs that a download can feed."""
    downloadable = catalogue().queries
    return [(series, rule) for series in tariff.inputs.values() for rule in series.fed_by if rule.kind in downloadable]


def needs_on(day: date, holdings: Holdings) -> list[Need]:
    return [
        Need(day, rule.kind, node, series.name, member)
        for series, rule in routes(holdings.tariff)
        for member, node in sorted(_nodes(series, rule, Days(day, day), holdings).items())
    ]


def is_required(need: Need, tariff: Tariff) -> bool:
    series = tariff.inputs[need.input]
    return series.fallback is None and not series.missing_is_zero


def unmet(needs: Iterable[Need], holdings: Holdings) -> Iterator[Need]:
    """Those whose input lacks a price for some interval of the day, wherever the others came from."""
    counts: dict[tuple[str, date], tuple[Counter[str], int]] = {}
    for need in needs:
        if (key := (need.input, need.day)) not in counts:
            counts[key] = _priced(holdings.tariff.inputs[need.input], need.day, holdings)
        priced, intervals = counts[key]
        if priced[need.member] < intervals:
            yield need


def _priced(series: Input, day: date, holdings: Holdings) -> tuple[Counter[str], int]:
    """How many intervals each member has a price for, and how many there are."""
    days = period_of(series.type.grain, day)
    readings = holdings.series(series, days)
    rows = readings.rows.filter(~readings.values.is_null())
    members = rows[series.type.dimensions[0]].to_list() if series.type.dimensions else [""] * len(rows)
    return Counter(members), len(holdings.tariff.local_time.starts(series.type.grain, days))


def _nodes(series: Input, rule: FeedRule, days: Days, holdings: Holdings) -> dict[str, str]:
    """CAISO's name for each of the input's members."""
    if not series.type.dimensions:
        return {"": rule.only[NODE]} if NODE in rule.only else {}
    name, tariff = series.type.dimensions[0], holdings.tariff
    dimension = tariff.dimensions[name]
    if dimension.list_name or dimension.members:
        members = holdings.members(name, days).to_list()
    else:
        members = sorted(_named_by_lists(name, days, holdings) - {"", None})
    if series.only_for is not None and members and len(series.type.dimensions) == 1:
        keys = ids(members, name).to_frame().with_columns(t=pl.lit(tariff.local_time.start(days.first), pl.Int64))
        suited = Evaluator(holdings).evaluate(series.only_for, Frame(tariff.local_time, days, TIMELESS, keys)).series
        members = [member for member, suits in zip(members, suited, strict=True) if suits]
    aliases: dict[str, str] = {}
    if dimension.list_name and (alias := tariff.lists[dimension.list_name].alias):
        roster = holdings.roster(name, days)
        aliases = dict(zip(roster.rows["id"], cast(pl.Series, roster.attributes[alias]), strict=True))
    nodes = {member: aliases.get(member) or member for member in members}
    return {member: node for member, node in nodes.items() if node == rule.only.get(NODE, node)}


def _named_by_lists(dimension: str, days: Days, holdings: Holdings) -> set[str]:
    """Not the nodes that only earlier prices name: a file of those may have had thousands."""
    named: set[str] = set()
    for declared in holdings.tariff.lists.values():
        for attribute, column in declared.attributes.items():
            if column.type.refers_to == dimension:
                roster = holdings.roster(declared.id, days)
                present = roster.find(holdings.members(declared.id, days))
                named.update(cast(pl.Series, roster.attributes[attribute]).gather(present))
    return named
