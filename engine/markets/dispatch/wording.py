"""What a dispatch has to say: rejections, shortages, overloads and conflicts."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from engine.intake.faults import MOST_OF_A_KIND
from engine.local_time import LocalTime
from engine.markets.dispatch.program import Dispatched, Grid
from engine.numbers.decimals import without_zeros
from engine.problems import Problem

_MOST_NAMED = 5
_PENALTY = "so it clears at the penalty price: {price} USD/MWh at the reference bus."


def notices_of(tables: Mapping[str, pl.DataFrame], local_time: LocalTime) -> tuple[str, ...]:
    intervals, short = tables["intervals"], pl.col("shortage")
    figures = without_zeros(short.abs()).alias("mw"), without_zeros(pl.col("energy_price")).alias("price")
    overloaded = tables["flowgates"].filter(pl.col("overload") > 0)
    kinds = (
        (
            intervals.filter(short > 0).with_columns(figures),
            "Bids fall {mw} MW short{at}, " + _PENALTY,
            "intervals have a shortage",
        ),
        (
            intervals.filter(short < 0).with_columns(figures),
            "No bid takes a surplus of {mw} MW{at}, " + _PENALTY,
            "intervals have a surplus",
        ),
        (
            overloaded.with_columns(without_zeros(pl.col("overload")), without_zeros(pl.col("shadow_price"))),
            "Flowgate {flowgate} stays {overload} MW over its limit{at}, at a penalty of {shadow_price} USD/MWh.",
            "overloads remain",
        ),
        (intervals.filter(~pl.col("priced")), "No bid sets the price of energy{at}.", "intervals have no such bid"),
    )
    others = (line for kind in kinds for line in _first_few(*kind, local_time))
    return *notices_of_rejections(tables["blocks"], local_time), *others


def notices_of_rejections(blocks: pl.DataFrame, local_time: LocalTime) -> list[str]:
    return _first_few(rejections(blocks), "{id} is rejected{at}: {rejection}.", "are rejected", local_time)


def _first_few(rows: pl.DataFrame, line: str, more: str, local_time: LocalTime) -> list[str]:
    shown = rows.head(MOST_OF_A_KIND).rows(named=True)
    found = [line.format(**row, at=f" at {local_time.show(row['t'])}" if row["t"] else "") for row in shown]
    return found + [f"{len(rows) - len(shown):,} more {more}."] * (len(rows) > len(shown))


def rejections(blocks: pl.DataFrame) -> pl.DataFrame:
    """Each with the first interval in which it had that fault."""
    rejected = blocks.drop_nulls("rejection").unique(
        ["kind", "id", "customer", "rejection"], keep="first", maintain_order=True
    )
    return rejected.with_columns(pl.col("id").replace("", "(blank)"), pl.col("rejection").str.strip_chars_end("."))


def conflict_of(
    nearest: Dispatched, grid: Grid, flowgates: Sequence[str], points: Sequence[str], firm: pl.DataFrame, when: str
) -> Problem:
    """The flowgates that have a shadow price when overloads are all that counts cannot be kept to together."""
    overloads, binding = nearest.overloads(grid), np.flatnonzero(nearest.shadow)
    if not overloads.any():
        return Problem(f"at {when} no choice of whole bids balances injections with withdrawals")
    binding = binding[np.argsort(-overloads[binding], kind="stable")]
    named = [
        f"{flowgates[gate]} (limit {grid.limits[gate]:,.6g} MW"
        + (f", at least {overloads[gate]:,.6g} MW over)" if len(binding) == 1 else ")")
        for gate in binding[: 2 * _MOST_NAMED]
    ]
    more = f" and {len(binding) - len(named):,} more" if len(binding) > len(named) else ""
    cause = f"at {when} the bids cannot keep to flowgate{'s' * (len(binding) > 1)} {', '.join(named)}{more}"
    cause += f" together: {overloads.sum():,.6g} MW is over" if len(binding) > 1 else ""
    factors = dict(zip(points, grid.factors[:, binding] @ nearest.shadow[binding], strict=True))
    loads = [
        (float(size) * (factors.get(source, 0) - factors.get(sink, 0)), name)
        for name, source, sink, size in firm.drop_nulls("customer").select("id", "source", "sink", "size").iter_rows()
    ]
    heaviest = [name for load, name in sorted(loads, reverse=True)[:_MOST_NAMED] if load > 0]
    advice = "Get more bids, or cut schedules"
    return Problem(
        cause, hint=f"{advice}. These add most to the flow: {', '.join(heaviest)}." if heaviest else f"{advice}."
    )
