"""Clearing some intervals of a stage on the network, from its rules and input."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node
from engine.local_time import LocalTime
from engine.markets.dispatch.blocks import FLAGS, MW_PLACES, Screened, screen, unreadable
from engine.markets.dispatch.program import NOWHERE, Bids, Conflict, Dispatched, Firm, Grid, Penalties, dispatch
from engine.markets.dispatch.terms import ENERGY_PRICES, PRICES, Redispatch
from engine.markets.dispatch.wording import conflict_of, notices_of
from engine.markets.network import utilization_factors
from engine.markets.network.factors import Floats
from engine.markets.reconfiguration.base_cases import BaseCase
from engine.markets.rights.fixed import exact, fixed, floats
from engine.numbers.decimals import to_decimals, with_fewest_places
from engine.problems import Problem, Refusal, at_most
from engine.tariff.model import Input

PRICE_PLACES, FLOW_PLACES = 5, 3
BLOCK_KEY = ("kind", "id", "t")
_MOST_CONFLICTS = 6
_BLOCK_COLUMNS = ("kind", "id", "customer", "t", "source", "sink", "size", "price", "accepted", "rejection")


class Lines:
    """A base case, with its PUFs."""

    def __init__(self, case: BaseCase) -> None:
        self.case, self.points, self.flowgates = case, sorted(case.points), [gate.name for gate in case.flowgates]

    @cached_property
    def grid(self) -> Grid:
        case = self.case
        factors = utilization_factors(case.network, case.flowgates, self.points, hubs=case.hubs, outages=case.outages)
        return Grid(factors.values, np.array([float(gate.capacity - gate.trm) for gate in case.flowgates]))


@dataclass(frozen=True, eq=False)
class Redispatched:
    """MW and prices are Decimal, and `t` is an interval's start."""

    tables: dict[str, pl.DataFrame]  # blocks (those of customers), flowgates (those that bind) and intervals
    series: dict[str, pl.DataFrame]  # each of the results, as a plain table
    notices: tuple[str, ...]
    won: pl.DataFrame  # the kind, id, t, value and fill_or_kill of each block that has a price and won anything

    @property
    def is_short(self) -> bool:
        return bool((self.tables["intervals"]["shortage"] != 0).any() or self.tables["flowgates"]["overload"].sum())


def redispatch(
    terms: Redispatch, evaluator: Evaluator, intervals: Frame, lines: Lines, killed: pl.DataFrame
) -> Redispatched:
    """`intervals` has no dimensions. An interval whose flowgates cannot be kept to refuses them all.

    `killed` has the kind, id and t of blocks that may win nothing.
    """
    screened = [screen(each, evaluator, intervals, lines.points) for each in terms.blocks]
    rows = pl.concat(each.rows for each in screened)
    if len(killed):
        rows = rows.update(killed.with_columns(room=pl.lit(0, rows["room"].dtype)), on=BLOCK_KEY)
    solved, mw = _solve(terms, evaluator, intervals, lines, rows)
    steps = np.floor(mw / float(terms.step) + 0.5).astype(np.int64)
    won = to_decimals(exact(fixed(steps.astype(np.float64), 0)).scaled(terms.step), MW_PLACES)
    in_full = pl.col("firm") | pl.Series(np.abs(mw - floats(rows["room"].fill_null(0))) < 1e-5)
    accepted = pl.when(pl.col("rejection").is_not_null()).then(0).when(in_full).then("room")
    rows = rows.with_columns(accepted=accepted.otherwise(pl.min_horizontal(won, "room")).cast(rows["size"].dtype))
    times = intervals.rows["t"]
    summary = pl.DataFrame(
        {
            "t": times,
            "energy_price": fixed(np.array([each.energy_price for each in solved]), PRICE_PLACES),
            "shortage": fixed(np.array([each.shortage for each in solved], np.float64), FLOW_PLACES),
            "priced": pl.Series([each.priced for each in solved]) | ~times.is_in(rows["t"].implode()),
        }
    )
    aside = [unreadable(each, evaluator, intervals) for each in terms.blocks]
    shown = (
        rows.drop_nulls("customer").with_columns(price=pl.when(~pl.col("firm")).then("price")).select(_BLOCK_COLUMNS)
    )
    nobodys = rows.filter(pl.col("customer").is_null(), pl.col("rejection").is_not_null()).select(_BLOCK_COLUMNS)
    blocks = pl.concat([shown, nobodys, *(each for each in aside if each is not None)], how="diagonal")
    blocks = blocks.unique(maintain_order=True).sort("t", "kind", "id", maintain_order=True)
    tables = {"blocks": blocks, "flowgates": _binding(times, solved, lines), "intervals": summary}
    series = dict(_results(terms, evaluator, screened, rows, summary, solved, lines))
    winners = rows.filter(~pl.col("firm"), pl.col("accepted") != 0)
    winners = winners.select(*BLOCK_KEY, "fill_or_kill", value="accepted")
    return Redispatched(tables, series, notices_of(tables, intervals.local_time), winners)


def _solve(
    terms: Redispatch, evaluator: Evaluator, intervals: Frame, lines: Lines, rows: pl.DataFrame
) -> tuple[list[Dispatched], Floats]:
    def prices(node: Node) -> Floats:
        return floats(to_decimals(require(evaluator, node, intervals).numbers, PRICE_PLACES))

    def places(column: str) -> pl.Expr:
        return pl.col(column).replace_strict(
            lines.points, range(len(lines.points)), default=NOWHERE, return_dtype=pl.Int64
        )

    shortage, surplus = prices(terms.shortage_price), prices(terms.surplus_price)
    overload = prices(terms.overload_price) if terms.overload_price else [None] * len(intervals)
    live = rows.with_row_index("#").filter(pl.col("rejection").is_null())
    live = live.select(
        "#",
        "t",
        "firm",
        *FLAGS,
        places("source"),
        places("sink"),
        pl.col("room", "price").cast(pl.Float64),
    )
    by_time, mw = live.partition_by("t", as_dict=True), np.zeros(len(rows))
    solved: list[Dispatched] = []
    conflicts: list[Problem] = []
    for place, t in enumerate(intervals.rows["t"]):
        own = by_time.get((t,), live.clear())
        open_ = own.filter(~pl.col("firm"))
        bids = Bids(*(open_[name].to_numpy() for name in ("source", "sink", "room", "price", *FLAGS)))
        penalties = Penalties(shortage[place], surplus[place], overload[place])
        try:
            solved.append(dispatch(lines.grid, _firm(own.filter("firm"), len(lines.points)), bids, penalties))
            mw[open_["#"].to_numpy()] = solved[-1].mw
        except Conflict as conflict:
            firm = rows[own.filter("firm")["#"]]
            when = intervals.local_time.show(t)
            conflicts.append(conflict_of(conflict.nearest, lines.grid, lines.flowgates, lines.points, firm, when))
    if conflicts:
        raise Refusal(*at_most(conflicts[:_MOST_CONFLICTS], len(conflicts), "there is no feasible dispatch in"))
    return solved, mw


def _firm(rows: pl.DataFrame, points: int) -> Firm:
    """A balanced schedule counts at both ends, so that a shortage is shared by all that is withdrawn."""
    size = rows["room"].to_numpy()
    ends = np.concatenate([rows["source"].to_numpy(), rows["sink"].to_numpy()]) % (points + 1)
    injections = np.concatenate([size, -size])
    return Firm(
        *(np.bincount(ends, (sign * injections).clip(min=0), points + 1)[:-1].astype(np.float64) for sign in (1, -1))
    )


def _binding(times: pl.Series, solved: Sequence[Dispatched], lines: Lines) -> pl.DataFrame:
    shadows, flows = (np.array([getattr(each, name) for each in solved]) for name in ("shadow", "flows"))
    interval, gate = np.nonzero(shadows)
    flow, limit = flows[interval, gate], lines.grid.limits[gate]
    return pl.DataFrame(
        {
            "t": times.gather(interval),
            "flowgate": pl.Series(lines.flowgates, dtype=pl.String).gather(gate),
            "flow": fixed(flow, FLOW_PLACES),
            "limit": fixed(limit, FLOW_PLACES),
            "shadow_price": fixed(np.abs(shadows[interval, gate]), PRICE_PLACES),
            "overload": fixed((np.abs(flow) - limit).clip(min=0), FLOW_PLACES),
        }
    )


def _results(
    terms: Redispatch,
    evaluator: Evaluator,
    screened: Sequence[Screened],
    rows: pl.DataFrame,
    summary: pl.DataFrame,
    solved: Sequence[Dispatched],
    lines: Lines,
) -> Iterator[tuple[str, pl.DataFrame]]:
    for result in terms.results:
        names = result.series.type.dimensions
        if result.of == (PRICES,):
            table = summary.select("t").join(
                pl.DataFrame({names[0]: lines.points}), how="cross", maintain_order="left_right"
            )
            table = table.with_columns(
                value=fixed(np.concatenate([each.prices(lines.grid) for each in solved]), PRICE_PLACES)
            )
        elif result.of == (ENERGY_PRICES,):
            table = summary.select("t", value="energy_price")
        else:
            parts = []
            for each in (each for each in screened if each.blocks.name in result.of):
                own = rows.filter(kind=each.blocks.name)
                taken = (own["accepted"] != 0).arg_true()
                taken = taken.filter(require(evaluator, result.where, each.frame.take(taken)).series)
                keys = [require(evaluator, key, each.frame.take(taken)).series.cast(pl.String) for key in result.keys]
                parts.append(own[taken].select(*map(pl.Series.alias, keys, names), "t", "accepted"))
            table = pl.concat(parts).group_by(*names, "t").agg(value=pl.sum("accepted"))
            table = table.sort("t", *names)
        yield result.series.name, plain_table(result.series, table, evaluator.tariff.local_time)


def plain_table(series: Input, rows: pl.DataFrame, local_time: LocalTime) -> pl.DataFrame:
    """`rows` has the input's dimensions, `t`, and a Decimal `value` in base units."""
    values, size, times = rows["value"], series.type.unit.size, rows["t"].unique()
    if size != 1:
        values = to_decimals(exact(values).scaled(Fraction(1) / size), 2 * MW_PLACES)
    starts = local_time.moments(times).dt.to_string("%Y-%m-%dT%H:%M%:z")
    start = pl.col("t").replace_strict(times, starts, return_dtype=pl.String)
    return rows.select(*series.type.dimensions, interval_start=start, value=with_fewest_places(values))
