"""The meters that validating some others can depend on, so that the rest of a large area need not be read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from datetime import date
from functools import cache
from typing import cast

import polars as pl

from engine.formula.nodes import Ahead, At, Attribute, Derived, Member, Node, Reading, Total
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf, layout_of
from engine.tariff.model import Tariff

Members = Mapping[str, set[str]]  # by dimension


def neighbourhood(holdings: Holdings, wanted: Members) -> Members | None:
    """These, and all that a list's rows join them to, as shares do. None if a rule can reach further than that."""
    tariff = holdings.tariff
    dimensions, steps = {meter.dimension for meter in tariff.meters.values()}, _steps(tariff)
    joining = {
        each
        for step in steps
        if isinstance(step, Attribute) and step.type.refers_to in dimensions
        for each in step.type.dimensions
    }
    lists = [each for each in tariff.lists.values() if each.id in joining]
    if any(_reaches_far(step, dimensions, dimensions | joining) for step in steps) or any(each.daily for each in lists):
        return None
    joined: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    for declared in lists:
        roster = holdings.whole_list(declared.name)
        for name, column in declared.attributes.items():
            if (dimension := column.type.refers_to) in dimensions:
                for row, member in zip(roster.rows["id"], cast(pl.Series, roster.attributes[name]), strict=True):
                    joined[declared.id, row].append((dimension, member))
                    joined[dimension, member].append((declared.id, row))
    found = {(dimension, member) for dimension, members in wanted.items() for member in members}
    waiting = list(found)
    while waiting:
        new = set(joined[waiting.pop()]) - found
        found |= new
        waiting += new
    return {name: {member for dimension, member in found if dimension == name} for name in dimensions}


def narrowed(tariff: Tariff, shelf: Shelf, members: Members) -> Shelf:
    """With only these members' readings of each meter."""

    @cache
    def filed(table: str, day: date | None) -> list[Piece]:
        pieces, meter = list(shelf(table, day)), tariff.meters.get(table)
        if not meter or any(each.layout != layout_of(tariff.inputs[table]) for each in pieces):
            return pieces
        kept = (
            (each, each.read().filter(pl.col(meter.dimension).is_in(list(members[meter.dimension])))) for each in pieces
        )
        return [replace(each, read=rows.clone) for each, rows in kept if len(rows)]

    return filed


def _reaches_far(step: Node, metered: set[str], near: set[str]) -> bool:
    """Whether it can bring together meters that no row of a list joins."""
    if isinstance(step, At):
        key = step.key.member if isinstance(step.key, Attribute) else step.key
        return step.dimension in near and not (
            isinstance(key, Member) and (key is step.key or step.dimension in metered)
        )
    if isinstance(step, Total):
        return not near.isdisjoint(step.operand.type.dimensions) and near.isdisjoint(step.type.dimensions)
    return isinstance(step, Ahead) and not near.isdisjoint(step.type.dimensions)


def _steps(tariff: Tariff) -> set[Node]:
    """Of every formula that validation or estimation may evaluate."""
    waiting = [version.rule.condition for check in tariff.meter_checks.values() for version in check.versions]
    waiting += [meter.computation.formula for meter in tariff.meters.values() if meter.computation]
    found: set[Node] = set()
    while waiting:
        if (step := waiting.pop()) in found:
            continue
        found.add(step)
        waiting += _nodes(getattr(step, each.name) for each in fields(step))
        if isinstance(step, Derived):
            waiting += [version.rule for version in tariff.determinants[step.name].versions]
        elif isinstance(step, Reading) and (fallback := tariff.inputs[step.name].fallback):
            waiting.append(fallback)
    return found


def _nodes(values: Iterable[object]) -> Iterator[Node]:
    for each in values:
        if isinstance(each, Node):
            yield each
        elif isinstance(each, tuple):
            yield from _nodes(each)
