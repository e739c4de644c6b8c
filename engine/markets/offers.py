"""A day's offers: what the market's formulas make of each, and why any is rejected."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import cast

import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.column import Column
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node
from engine.intake.daily_lists import FAULT
from engine.local_time import Days
from engine.markets.flows import MOST_UNITS
from engine.markets.rules import PLACES, Terms
from engine.numbers.decimals import show_number
from engine.numbers.exact import Exact

MOST_PRICE = 10**6  # with PLACES, it keeps the solver's costs within 64 bits


@dataclass(frozen=True, eq=False)
class Offers:
    """`rows` has each offer in each of its intervals, with MW in steps and prices in millionths.

    A `rejection` is null on an offer that takes part.
    """

    frame: Frame
    rows: pl.DataFrame


def screen(
    terms: Terms, evaluator: Evaluator, day: date, called: pl.DataFrame | None, starts: pl.Series | None = None
) -> Offers:
    """`called` holds the regions and intervals in which offers that came after the first round are wanted.

    `starts` holds the intervals to clear, if that is not all of them.
    """
    holdings, declared = evaluator.holdings, terms.offers
    entries = holdings.entries(declared.name, day)
    t = cast(Exact, entries.roster.attributes[declared.event_time]).scaled(Fraction(3600)).whole_numbers()
    length = terms.offer_grain.seconds
    offsets = range(0, length, terms.grain.seconds) if starts is None else sorted(set(starts % length))
    named = entries.roster.rows.select(pl.col("id").alias(declared.id))
    keys = pl.concat(named.with_columns(t=t - t % length + offset) for offset in offsets)
    t, standing = pl.concat(t + offset for offset in offsets), pl.concat([entries.standing] * len(offsets))
    frame = Frame(evaluator.tariff.local_time, Days(day, day), terms.grain, keys)
    wanted = require(evaluator, terms.where, frame).series
    wanted = wanted if starts is None else wanted & keys["t"].is_in(starts.implode())
    if not wanted.all():
        t, keys, standing = t.filter(wanted), keys.filter(wanted), standing.filter(wanted)
        frame = frame.with_rows(keys)

    def value(node: Node) -> Column:
        return evaluator.evaluate(node, frame)

    roles = {"customer": terms.customer, "seller": terms.seller, "region": terms.region, "product": terms.product}
    names = {role: value(node).series.cast(pl.String) for role, node in roles.items()}
    sellers = frame.with_rows(keys.select(value(terms.seller).series.alias(terms.dimensions["seller"]), "t"))
    few, back = sellers.project([terms.dimensions["seller"]], terms.grain)
    size, capacity = (
        column.numbers.scaled(1 / terms.step).floor()
        for column in (value(terms.quantity), evaluator.evaluate(terms.capacity, few).gather(back))
    )
    price = value(terms.price).numbers.scaled(Fraction(10**PLACES))
    most = f"{show_number(MOST_UNITS * terms.step)} MW"
    sizes, capacities = (_within(each, 0, MOST_UNITS) for each in (size, capacity))
    prices = _within(price, -MOST_PRICE * 10**PLACES, MOST_PRICE * 10**PLACES)
    faults = [
        (keys[declared.id].cast(pl.String).str.contains(r"\p{Cc}"), "its id holds a control character"),
        (
            t != keys["t"],
            f"its time is not the start of an interval of the market, which is {terms.offer_grain.adjective}",
        ),
        *((column.fill_null("") == "", f"it has no {role} on {day}") for role, column in names.items()),
        *((~value(check.holds).series, check.title) for check in terms.checks),
        (size.is_null(), "it has no quantity"),
        (price.is_null(), "it has no price"),
        (capacity.is_null(), f"its {terms.dimensions['seller']} has no capacity"),
        (sizes.is_null(), f"its quantity is not between 0 and {most}"),
        (capacities.is_null(), f"its {terms.dimensions['seller']}'s capacity is not between 0 and {most}"),
        (prices.is_null(), f"its price is beyond {MOST_PRICE:,} USD/MWh"),
        (~(price - price.floor()).is_zero(), f"its price has more than {PLACES} decimal places"),
        *((value(check.holds).is_null(), f"a check lacks data: {check.holds.text.strip()}") for check in terms.checks),
    ]
    rows = standing.select(
        offer=declared.id, **names, t=t, size=sizes, price=prices, capacity=capacities, file="#file", line="#line"
    )
    if called is not None:
        asked = rows.join(called.with_columns(asked=True), on=["region", "t"], how="left", maintain_order="left")
        late = standing["#order"].is_in(list(holdings.closing.adding_only)) & asked["asked"].is_null()
        faults.insert(0, (late, "it came after the close, and none was called for in its region and interval"))
    reasons = (pl.when(faulty).then(pl.lit(reason)) for faulty, reason in faults)
    return Offers(frame, rows.with_columns(rejection=pl.coalesce(*reasons)))


def unreadable(terms: Terms, evaluator: Evaluator, day: date) -> pl.DataFrame:
    """The rows that never became offers, with as much as can be told of whose they are."""
    declared, seller = terms.offers, terms.dimensions["seller"]
    rows = evaluator.holdings.entries(declared.name, day).set_aside
    named = next((name for name, its in declared.attributes.items() if its.type.refers_to == seller), None)
    sellers = rows[named] if named else pl.Series([None] * len(rows), dtype=pl.String)
    owners = pl.Series([None] * len(rows), dtype=pl.String)
    if owner := evaluator.tariff.dimensions[seller].owner:
        roster = evaluator.holdings.roster(seller, Days(day, day))
        owners = cast(pl.Series, roster.attributes[owner]).gather(roster.find(sellers.cast(pl.Categorical)))
    return rows.select(
        offer=declared.id, customer=owners.cast(pl.String), seller=sellers, file="#file", line="#line", rejection=FAULT
    )


def _within(numbers: Exact, least: int, most: int) -> pl.Series:
    """As Int64; null outside the bounds."""
    whole = numbers.floor().numerator.cast(pl.Int64, strict=False)
    return whole.set(~whole.is_between(least, most).fill_null(False), None)
