"""The rights that stand on the network in each product of an auction."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from engine.markets.reconfiguration.hours import Block, Mask, Products, Whole
from engine.markets.reconfiguration.inventory import Inventory, Position, to_mw, to_units
from engine.markets.reconfiguration.submissions import Retained
from engine.markets.rights.flexibility import transfer_bounds
from engine.markets.rights.records import Envelope, Flexibility, Range, Right
from engine.problems import refuse

FLEXIBLE = " (flexible)"  # after its id, since the MW that it offers go by the id alone

_ZERO = Decimal(0)


def for_sale(rights: Iterable[str], inventory: Inventory, products: Products) -> list[Right]:
    """What may be offered of each: the least that is held in any hour of a product."""
    found: list[Right] = []
    for position in (each for right in rights for each in inventory.positions(right)):
        held = products.least(position.tradable)
        if position.row is None or position.in_force is None:
            found += _records(position.right, position, "IWR", held, products)
            continue
        translated = products.most(inventory.of_rows(inventory.existing[position.right], "translated"))
        for place in np.flatnonzero(products.least(position.in_force)):
            kind: Literal["ETR", "IWR"] = "IWR" if translated[place] else "ETR"
            found.append(_record(position.right, position, kind, held[place], products.labels[place]))
    return found


class Subscriptions:
    """`offered` is in each product, by right. Only MW that are traded or offered leave an existing right.

    A right that is held for part of a product counts in full for all of it, but gives no counterflow.
    """

    def __init__(
        self,
        inventory: Inventory,
        products: Products,
        offered: Mapping[str, Whole],
        ranges: Sequence[Mapping[str, Any]],
        retained: Mapping[tuple[str, str], Mapping[str, Retained]],
    ) -> None:
        """`ranges` are the rows of the list of flexibility, and are given only day-ahead."""
        self._inventory, self._products, self._offered, self._retained = inventory, products, offered, retained
        self._ranges: dict[str, list[Mapping[str, Any]]] = defaultdict(list)
        for row in ranges:
            self._ranges[row["right"]].append(row)
        self.rights: list[Right] = []
        self.flexibility: list[Flexibility] = []
        by_path: dict[tuple[str, str], list[str]] = defaultdict(list)
        for right in inventory.rights:
            if right in inventory.existing:
                self._add_existing(right)
            else:
                for position in inventory.positions(right):
                    by_path[position.source, position.sink].append(right)
        for rights in by_path.values():
            self._add_path([position for right in rights for position in inventory.positions(right)])

    def _add_path(self, positions: Sequence[Position]) -> None:
        """A right that changes hands inside a product is on the path once, though nobody holds it throughout."""
        products, first = self._products, positions[0]
        rest = products.most(np.sum([each.tradable for each in positions], axis=0))
        for position in positions:
            rest -= (held := products.least(position.tradable))
            self.rights += _records(position.right, position, "IWR", held, products)
        name = f"{first.right} and others (part of the period)"
        self.rights += _in_part(_records(name, replace(first, customer=""), "IWR", rest, products))

    def _add_existing(self, right: str) -> None:
        inventory, products = self._inventory, self._products
        offered = self._offered.get(right, np.zeros(len(products.labels), np.int64))
        traded, flexible = inventory.traded(right), np.zeros(len(products.labels), bool)
        unsold, active = inventory.unsold(right), np.zeros(len(products.labels), np.int64)
        for position in (positions := inventory.positions(right)):
            assert position.in_force is not None
            whole = products.least(position.in_force) > 0
            active += (own := np.maximum(offered, products.most(unsold)) * whole)
            self.rights += _records(right, position, "IWR", own, products)
            if right in self._ranges:
                flexible |= self._add_flexible(position, whole, products.most(traded) + own)
        for (source, sink), position in {(its.source, its.sink): its for its in positions}.items():
            rows = [row for row in inventory.existing[right] if (row.source, row.sink) == (source, sink)]
            hourly = inventory.expected(rows) - traded
            firm, left = (
                np.minimum(bound(hourly) - offered, np.where(active, bound(hourly - unsold), bound(hourly))).clip(0)
                * ~flexible
                for bound in (products.least, products.most)
            )
            if left.any() and not (source and sink):
                hint = "Give it the path of its expected use, or an expected use of 0."
                raise refuse(f"right {right} has no source and sink, so its flow is unknown", rows[0].place, hint)
            name = f"{right} (existing, from {source} to {sink})"
            self.rights += _records(name, position, "ETR", firm, products)
            self.rights += _in_part(_records(f"{name} (part of the period)", position, "ETR", left - firm, products))

    def _add_flexible(self, position: Position, whole: Mask, taken: Whole) -> Mask:
        products, rows = self._products, self._ranges[position.right]
        certified = products.least(self._inventory.of_rows(self._inventory.existing[position.right], "certified"))
        covers = [products.covered_by(Block(row["days"])) & whole for row in rows]
        stated = self._retained.get((position.right, position.customer), {})
        flexible: Mask = np.logical_or.reduce(covers)
        for place in np.flatnonzero(flexible):
            ranges = [_range(row) for row, its in zip(rows, covers, strict=True) if its[place]]
            held = _less(Envelope(tuple(ranges), to_mw(certified[place])), position, to_mw(taken[place]))
            label = products.labels[place]
            name, where = position.right + FLEXIBLE, rows[0]["place"]
            self.flexibility.append(Flexibility(name, position.customer, held, stated.get(label), label, place=where))
        return flexible


def _range(row: Mapping[str, Any]) -> Range:
    return Range(row["point"], to_mw(to_units(row["min_mw"])), to_mw(to_units(row["max_mw"])))


def _less(envelope: Envelope, path: Position, mw: Decimal) -> Envelope:
    """What remains of a flexible right once so many MW on its path have been taken out."""
    if not mw:
        return envelope

    def toward_zero(limit: Decimal, point: str) -> Decimal:
        if point == path.source and limit > 0:
            return max(limit - mw, _ZERO)
        return min(limit + mw, _ZERO) if point == path.sink and limit < 0 else limit

    ranges = [
        Range(each.point, toward_zero(each.min_mw, each.point), toward_zero(each.max_mw, each.point))
        for each in envelope.ranges
    ]
    left = Envelope(tuple(ranges), max((envelope.cap_mw or _ZERO) - mw, _ZERO))
    least, most = transfer_bounds(left)
    if least <= most:
        return left
    # Too little is left for its other minimums, so they lapse. That only widens what is set aside for it.
    return replace(
        left, ranges=tuple(Range(its.point, min(its.min_mw, _ZERO), max(its.max_mw, _ZERO)) for its in ranges)
    )


def _in_part(rights: Iterable[Right]) -> Iterator[Right]:
    return (replace(right, throughout=False) for right in rights)


def _records(
    name: str, path: Position, kind: Literal["ETR", "IWR"], units: Whole, products: Products
) -> Iterator[Right]:
    if units[0] and (units == units[0]).all():
        yield _record(name, path, kind, units[0], None)
    else:
        yield from (_record(name, path, kind, units[at], products.labels[at]) for at in np.flatnonzero(units))


def _record(name: str, path: Position, kind: Literal["ETR", "IWR"], units: np.int64, period: str | None) -> Right:
    place = path.row.place if path.row else None
    return Right(name, path.customer, kind, path.source, path.sink, to_mw(units), period, place=place)
