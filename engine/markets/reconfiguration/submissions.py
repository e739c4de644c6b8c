"""What customers hand in for one auction: their bids, and the rights that they mean to retain."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, cast

import polars as pl

from engine.intake.daily_lists import FAULT
from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.markets.reconfiguration.hours import Block, Products, parse_hours
from engine.markets.reconfiguration.inventory import MOST_MW, rows_of, to_mw, to_units
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights.records import Envelope, Range
from engine.numbers.decimals import to_decimals, with_fewest_places
from engine.numbers.exact import Exact

WHEN = ("first_day", "last_day", "hours")
REJECTIONS = {**dict.fromkeys(("id", "kind", "customer", "reason", "file"), pl.String()), "line": pl.UInt32()}

_READ_PLACES = 18  # far more than a bid may have, so that one with too many is rejected and not rounded

Retained = Envelope | Literal["operator"]


@dataclass(frozen=True, eq=False)
class Bids:
    """`rows` has one for each bid that could be read, with its `products`, and a `reason` if it is rejected."""

    rows: pl.DataFrame
    unread: pl.DataFrame  # as REJECTIONS


@dataclass(frozen=True, eq=False)
class Retentions:
    by_holder: Mapping[tuple[str, str], Mapping[str, Retained]]  # by right and customer, and then by product
    places: Mapping[tuple[str, str], tuple[str, int]]
    unread: pl.DataFrame


def block_of(when: Mapping[str, Any], sells: Days) -> Block:
    """A blank first or last day is the auction's own. Raises ValueError."""
    days = []
    for text, usual in zip((when["first_day"], when["last_day"]), sells, strict=True):
        try:
            days.append(date.fromisoformat(text) if text else usual)
        except ValueError:
            raise ValueError(f"{text!r} is not a date like 2024-06-03") from None
    return Block(Days(*days), parse_hours(when["hours"]))


def bids_for(sitting: Sitting, products: Products, holdings: Holdings, name: str) -> Bids:
    """One for 0 MW has been withdrawn."""
    entries, own = holdings.entries(name, sitting.day), holdings.tariff.lists[name].id
    numbers = {
        column: to_decimals(cast(Exact, entries.roster.attributes[column]), _READ_PLACES) for column in ("mw", "price")
    }
    texts = "customer", "side", "right", "source", "sink", *WHEN
    rows = entries.standing.select("auction", *texts, bid=own, **numbers, file="#file", line="#line")
    rows = rows.filter(pl.col("auction") == sitting.name, pl.col("mw").ne_missing(0)).drop("auction")
    rows = rows.with_columns(map(with_fewest_places, rows.select("mw", "price")))
    blocks = [(*when.values(), *_products(when, products)) for when in rows.select(WHEN).unique().rows(named=True)]
    schema = {**dict.fromkeys(WHEN, pl.String()), "products": pl.List(pl.String), "reason": pl.String()}
    rows = rows.join(pl.DataFrame(blocks, schema, orient="row"), on=WHEN, maintain_order="left")
    return Bids(rows, _rejections(_set_aside(sitting, holdings, name), own, "bid"))


def retentions_for(sitting: Sitting, products: Products, holdings: Holdings, name: str) -> Retentions:
    """A point that is left out is given up, so one faulty row voids all that its customer says of that right."""
    entries, own = holdings.entries(name, sitting.day), holdings.tariff.lists[name].id
    aside = _set_aside(sitting, holdings, name)
    in_time = ~pl.col("#order").is_in(list(holdings.closing.barred))
    lost = aside.filter(in_time, ~pl.col(own).is_in(entries.standing[own].implode()))
    void = set(lost.select("right", "customer").iter_rows())
    groups: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for row in rows_of(entries.roster):
        if row["auction"] == sitting.name:
            groups[row["right"], row["customer"]].append(row)
    stated, places, rejected = {}, {}, []
    for (right, customer), rows in groups.items():
        places[right, customer] = rows[0]["place"].file, rows[0]["place"].line
        try:
            if (right, customer) in void:
                raise ValueError("one of its rows was rejected")
            if not sitting.day_ahead:
                raise ValueError("flexibility is released only day-ahead")
            stated[right, customer] = _by_product(rows, products)
        except ValueError as error:
            rejected.append((right, "retained right", customer, str(error), *places[right, customer]))
    unread = [_rejections(aside, "right", "retained right"), pl.DataFrame(rejected, REJECTIONS, orient="row")]
    return Retentions(stated, places, pl.concat(unread))


def _by_product(rows: Iterable[dict[str, Any]], products: Products) -> dict[str, Retained]:
    filed: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for row in rows:
        for label in products.making_up(block_of(row, products.hours.days)):
            filed[label].append(row)
    return {label: _retained(its) for label, its in filed.items()}


def _retained(rows: list[dict[str, Any]]) -> Retained:
    ranged = [row for row in rows if row["point"] or (row["min_mw"], row["max_mw"], row["cap_mw"]) != (None,) * 3]
    if any(row["operator_chooses"] for row in rows):
        if ranged:
            raise ValueError("it both states a retained right and lets the operator choose")
        return "operator"
    if any(not row["point"] or row["min_mw"] is None or row["max_mw"] is None for row in rows):
        raise ValueError("each row needs a point, min_mw and max_mw, unless the operator is to choose")
    if len(caps := {row["cap_mw"] for row in rows} - {None}) > 1:
        raise ValueError("its rows give different caps for the same hour")
    if any(abs(row[name] or 0) > MOST_MW for row in rows for name in ("min_mw", "max_mw", "cap_mw")):
        raise ValueError(f"it has a limit beyond {MOST_MW:,} MW")
    ranges = (Range(row["point"], *(to_mw(to_units(row[end])) for end in ("min_mw", "max_mw"))) for row in rows)
    return Envelope(tuple(sorted(ranges, key=lambda each: each.point)), to_mw(to_units(caps.pop())) if caps else None)


def _products(when: Mapping[str, str], products: Products) -> tuple[list[str], str | None]:
    try:
        return products.making_up(block_of(when, products.hours.days)), None
    except ValueError as error:
        return [""], str(error)


def _set_aside(sitting: Sitting, holdings: Holdings, name: str) -> pl.DataFrame:
    return holdings.entries(name, sitting.day).set_aside.filter(pl.col("auction") == sitting.name)


def _rejections(set_aside: pl.DataFrame, own: str, kind: str) -> pl.DataFrame:
    return set_aside.select(id=own, kind=pl.lit(kind), customer="customer", reason=FAULT, file="#file", line="#line")
