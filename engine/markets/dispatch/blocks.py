"""A stage's schedules, bids and withdrawals: what its formulas make of each, and why any is rejected."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import cast

import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.column import Column
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node
from engine.formula.types import CUSTOMER
from engine.grains import HOUR
from engine.intake.daily_lists import FAULT
from engine.local_time import Days
from engine.markets.dispatch.terms import Blocks
from engine.markets.dispatch.timing import instants
from engine.markets.offers import MOST_PRICE
from engine.markets.rules import PLACES
from engine.numbers.decimals import show_number, to_decimals, without_zeros
from engine.numbers.exact import Exact
from engine.problems import refuse
from engine.tariff.model import ListTable

MOST_MW = 10**6
MW_PLACES = 9
FLAGS = ("whole", "fill_or_kill", "last_resort")  # of a block that has a price
_NONE = Decimal(0)


@dataclass(frozen=True, eq=False)
class Screened:
    """`rows` has one row for each of the frame's. A `rejection` is null on a block that takes part."""

    blocks: Blocks
    frame: Frame
    rows: pl.DataFrame


def screen(blocks: Blocks, evaluator: Evaluator, intervals: Frame, points: Collection[str]) -> Screened:
    frame, misdated = _frame(blocks, evaluator, intervals)
    is_own = blocks.customer is None

    def value(node: Node) -> Column:
        return require(evaluator, node, frame) if is_own else evaluator.evaluate(node, frame)

    def text(node: Node | None) -> pl.Series:
        return value(node).series.cast(pl.String) if node else _filled(None, pl.String(), frame)

    def flag(node: Node | None, *, default: bool = False) -> pl.Series:
        return value(node).series if node else _filled(default, pl.Boolean(), frame)

    def number(node: Node | None, most: int, places: int) -> tuple[pl.Series, pl.Series]:
        """As decimals, null beyond the bound; and where it is missing."""
        found = value(node).numbers if node else Exact.constant(0, len(frame))
        beyond = ((abs(found) - Exact.constant(most, len(frame))).signs() > 0).fill_null(False)
        within = Exact.constant(0, len(frame)).choose(beyond, found)
        return to_decimals(within, places).scatter(beyond.arg_true(), None), found.is_null()

    (size, no_size), (price, no_price) = (
        number(blocks.quantity, MOST_MW, MW_PLACES),
        number(blocks.price, MOST_PRICE, PLACES),
    )
    most, no_most = number(blocks.most, MOST_MW, MW_PLACES)
    if blocks.most and most.has_nulls():  # beyond the bound there is no limit, unless it is below zero
        most = most.scatter((value(blocks.most).numbers.signs() < 0).fill_null(False).arg_true(), _NONE)
    rows = pl.DataFrame(
        {
            "kind": _filled(blocks.name, pl.String(), frame),
            "id": frame.rows[blocks.dimension].cast(pl.String),
            "customer": text(blocks.customer),
            "t": frame.rows["t"],
            "source": text(blocks.source),
            "sink": text(blocks.sink),
            "size": size,
            "price": price,
            "firm": flag(blocks.firm, default=blocks.price is None),
            "whole": flag(blocks.whole),
            "fill_or_kill": flag(blocks.fill_or_kill),
            "last_resort": flag(blocks.last_resort),
            "seller": text(blocks.seller),
            "most": most,
            "group": text(blocks.balanced_by),
        }
    )
    priced, verdicts = ~pl.col("firm"), [value(check.holds).series for check in blocks.checks]
    ends = [pl.col(name) for name, node in (("source", blocks.source), ("sink", blocks.sink)) if node]
    faults: list[tuple[pl.Expr | pl.Series, str | pl.Expr]] = [
        (pl.col("id").str.contains(r"\p{Cc}"), "its id holds a control character"),
        (misdated, "its time is not the start of an hour"),
        (pl.col("customer").fill_null("").eq("") & (not is_own), f"it has no customer on {frame.days}"),
        *((~verdict, check.title) for verdict, check in zip(verdicts, blocks.checks, strict=True)),
        *((end.fill_null("") == "", "it has no node") for end in ends),
        *((~end.is_in(list(points)), pl.format("the network has no point {}", end)) for end in ends),
        (no_size, "it has no quantity"),
        (pl.col("size").is_null(), f"its quantity is beyond {show_number(MOST_MW)} MW"),
        (pl.any_horizontal(pl.col("firm", *FLAGS).is_null()), "a rule on its kind lacks data"),
        (priced & (pl.col("size") < 0), "its quantity is below zero"),
        (priced & no_price, "it has no price"),
        (priced & pl.col("price").is_null(), f"its price is beyond {MOST_PRICE:,} USD/MWh"),
        (no_most, "the most that its seller can give is not known"),
        *(
            (verdict.is_null(), f"a check lacks data: {check.title}")
            for verdict, check in zip(verdicts, blocks.checks, strict=True)
        ),
    ]
    reasons = (pl.when(faulty).then(pl.lit(why) if isinstance(why, str) else why) for faulty, why in faults)
    rows = rows.with_columns(rejection=pl.coalesce(*reasons))
    if is_own and len(faulty := rows["rejection"].is_not_null().arg_true()):
        where = frame.describe(faulty[0], [blocks.dimension], frame.grain)
        raise refuse(
            f"{blocks.name} {where} cannot be dispatched: {rows['rejection'][faulty[0]]}", blocks.quantity.place
        )
    rows = _balanced(rows, blocks) if blocks.balanced_by else rows
    return Screened(blocks, frame, _within_limits(rows) if blocks.most else rows.with_columns(room="size"))


def unreadable(blocks: Blocks, evaluator: Evaluator, intervals: Frame) -> pl.DataFrame | None:
    """The rows of a daily list that never became blocks, each with its customer if that can be told.

    Each goes with the interval that starts its hour, or with the day's first if its time cannot be read.
    """
    tariff = evaluator.tariff
    declared = tariff.lists.get(tariff.dimensions[blocks.dimension].list_name)
    if not declared or not declared.daily:
        return None
    rows = evaluator.holdings.entries(declared.name, intervals.days.last).set_aside
    at = instants(rows[declared.event_time]).fill_null(intervals.local_time.start(intervals.days.first))
    rows = rows.filter((at - at % HOUR.seconds).is_in(intervals.rows["t"].implode()))
    owners = _owners(declared, rows, evaluator, intervals.days)
    return rows.select(kind=pl.lit(declared.name), id=declared.id, customer=owners, rejection=FAULT)


def _owners(declared: ListTable, rows: pl.DataFrame, evaluator: Evaluator, days: Days) -> pl.Series:
    """Each row's own customer, or else that of what it is for, as a bid is for a resource."""
    dimensions = evaluator.tariff.dimensions
    if own := dimensions[declared.id].owner:
        return rows[own].set(~rows[own].is_in(_customers(evaluator, days).implode()), None)
    for name, column in declared.attributes.items():
        if (holder := column.type.refers_to) and (owner := dimensions[holder].owner):
            roster = evaluator.holdings.roster(holder, days)
            owners = cast(pl.Series, roster.attributes[owner]).cast(pl.String)
            return owners.gather(roster.find(rows[name].cast(pl.Categorical)))
    return pl.Series([None] * len(rows), dtype=pl.String)


def _customers(evaluator: Evaluator, days: Days) -> pl.Series:
    return evaluator.holdings.roster(CUSTOMER, days).rows["id"].cast(pl.String)


def _frame(blocks: Blocks, evaluator: Evaluator, intervals: Frame) -> tuple[Frame, pl.Series]:
    """A row of a daily list is for the hour that holds its time. Anything else is a block wherever it is not zero."""
    tariff, name, days = evaluator.tariff, blocks.dimension, intervals.days
    declared, times = tariff.lists.get(tariff.dimensions[name].list_name), intervals.rows.select("t")
    if declared and declared.daily:
        roster = evaluator.holdings.entries(declared.name, days.last).roster
        at = cast(Exact, roster.attributes[declared.event_time]).scaled(Fraction(3600)).whole_numbers()
        keys = roster.rows.select(
            pl.col("id").alias(name),
            (at - at % HOUR.seconds).alias("#hour"),
            (at % HOUR.seconds != 0).alias("#misdated"),
        )
        times = times.with_columns((pl.col("t") - pl.col("t") % HOUR.seconds).alias("#hour"))
        rows = keys.join(times, on="#hour", maintain_order="left_right")
    else:
        keys = evaluator.domain.frame(blocks.quantity, [name], days).rows.select(name)
        rows = (
            keys.sort(pl.col(name).cast(pl.String))
            .join(times, how="cross")
            .with_columns(pl.lit(False).alias("#misdated"))
        )
    rows = rows.filter(require(evaluator, blocks.where, intervals.with_rows(rows.select(name, "t"))).series)
    if not (declared and declared.daily):
        sizes = evaluator.evaluate(blocks.quantity, intervals.with_rows(rows.select(name, "t")))
        rows = rows.filter(sizes.is_null() | ~sizes.numbers.is_zero())
    return intervals.with_rows(rows.select(name, "t")), rows["#misdated"]


def _filled(value: object, kind: pl.DataType, frame: Frame) -> pl.Series:
    return pl.Series([value], dtype=kind).new_from_index(0, len(frame))


def _balanced(rows: pl.DataFrame, blocks: Blocks) -> pl.DataFrame:
    """A group stands or falls together."""
    group, sign = ("customer", "group", "t"), (blocks.source is not None) - (blocks.sink is not None)
    net, faulty = (pl.col("size") * sign).sum().over(group), pl.col("rejection").is_not_null()
    side = pl.when(net > 0).then(pl.lit("more")).otherwise(pl.lit("less"))
    reason = (
        pl.when(faulty.any().over(group))
        .then(
            pl.format("{} is rejected, and is part of {} too", pl.col("id").filter(faulty).first().over(group), "group")
        )
        .when(net != 0)
        .then(
            pl.format(
                "{} is unbalanced: it injects {} MW {} than it withdraws", "group", without_zeros(net.abs()), side
            )
        )
    )
    return rows.with_columns(rejection=pl.coalesce("rejection", reason))


def _within_limits(rows: pl.DataFrame) -> pl.DataFrame:
    """A seller's cheapest blocks get its room first. One that cannot be split, and does not fit, gets none."""
    live = rows.with_row_index("#").filter(pl.col("rejection").is_null(), ~pl.col("firm"))
    room, left, holder = rows["size"].to_list(), _NONE, None
    ordered = live.sort("seller", "t", "last_resort", "price", "id")
    ordered = ordered.select("#", "seller", "t", "size", "most", pl.col("whole") | pl.col("fill_or_kill"))
    is_tight = (pl.col("size").sum().over("seller", "t") > pl.col("most")).fill_null(False)
    for place, seller, t, size, most, whole in ordered.filter(is_tight).iter_rows():
        if holder != (seller, t):
            holder, left = (seller, t), max(most, _NONE)
        room[place] = _NONE if whole and size > left else min(size, left)
        left -= room[place]
    return rows.with_columns(room=pl.Series(room, dtype=rows["size"].dtype))
