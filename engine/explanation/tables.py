"""Values and shares of pools, as the rows of a workbook."""

from fractions import Fraction

import polars as pl

from engine.evaluation.column import Column
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.explanation.naming import KINDS
from engine.formula.nodes import Node
from engine.formula.types import Kind, Type
from engine.grains import Grain
from engine.keyed import Index
from engine.numbers.decimals import dollars, to_decimals
from engine.numbers.exact import Exact
from engine.settlement.lines import Lines, to_cents
from engine.settlement.run import Settlement
from engine.tariff.model import CUSTOMER, PoolPart

PLACES = 12
_NUMBER, _MONEY, _INSTANT = pl.Decimal(38, PLACES), pl.Decimal(38, 2), pl.Datetime("us", "UTC")
_INTERVAL = dict.fromkeys(("interval_start", "interval_end"), _INSTANT)
VALUE_COLUMNS = pl.Schema(
    {
        **dict.fromkeys(("name", "kind", "by", "key"), pl.String()),
        **_INTERVAL,
        "value": _NUMBER,
        **dict.fromkeys(("unit", "text", "marks"), pl.String()),
    }
)
SHARE_COLUMNS = pl.Schema(
    {
        **dict.fromkeys(("customer", "charge_type", "part", "item"), pl.String()),
        **_INTERVAL,
        "method": pl.String(),
        "pool": _MONEY,
        "weight": _NUMBER,
        "total_weight": _NUMBER,
        "unit": pl.String(),
        "spare_cent": _MONEY,
        "share": _MONEY,
    }
)


def value_rows(name: str, node: Node, frame: Frame, evaluator: Evaluator) -> pl.DataFrame:
    its, found = node.type, evaluator.evaluate(node, frame)
    ids = [pl.col(dimension).cast(pl.String) for dimension in its.dimensions]
    return frame.rows.select(
        name=pl.lit(name),
        kind=pl.lit(KINDS[type(node)]),
        by=pl.lit("/".join(its.dimensions)),
        key=pl.concat_str(ids, separator="/") if ids else pl.lit(""),
        **_intervals(frame, its.grain),
        value=_shown(found.numbers, its) if its.kind is Kind.NUMBER else None,
        unit=pl.lit(its.unit.symbol if its.kind is Kind.NUMBER else ""),
        text=_in_words(found, its, frame),
        marks=_marks(found, evaluator),
    ).cast(VALUE_COLUMNS)


def share_rows(lines: Lines, part: PoolPart, own: pl.Series, run: Settlement) -> pl.DataFrame:
    pools, pool = Index(lines.frame.rows.drop(CUSTOMER), part.grain.seconds or 1).slots()
    totals = lines.quantities.sum_by(pool, len(pools)).gather(pool.gather(own))
    frame, weights, cents = lines.frame.take(own), lines.quantities.gather(own), lines.cents.gather(own)
    size, its = Exact(to_cents(run.evaluate(part.pool, frame).numbers, part)), weight_of(lines, run).type
    cut = (abs(size) * weights / totals).floor().whole_numbers() * size.signs()
    return frame.rows.select(
        customer=lines.customers.gather(own),
        charge_type=pl.lit(lines.code),
        part=pl.lit(part.name),
        item=lines.items().gather(own),
        **_intervals(frame, part.grain),
        method=pl.lit(lines.method),
        pool=dollars(size.numerator),
        weight=_shown(weights, its),
        total_weight=_shown(totals, its),
        unit=pl.lit(its.unit.symbol),
        spare_cent=dollars(cents - cut),
        share=dollars(cents),
    ).cast(SHARE_COLUMNS)


def weight_of(lines: Lines, run: Settlement) -> Node:
    return run.tariff.methods[lines.method].required_on(lines.frame.days.last).rule.weight


def _intervals(frame: Frame, grain: Grain) -> dict[str, pl.Series]:
    """A value with no grain is resolved anew on each day, so it is shown with the days that it was used on."""
    start = frame.keys((), grain)["t"]
    start = start - start % grain.seconds if grain.seconds else start
    end = start + frame.local_time.step(grain, frame.days)
    return {"interval_start": start * 10**6, "interval_end": end * 10**6}


def _shown(values: Exact, its: Type) -> pl.Series:
    return to_decimals(values.scaled(1 / its.unit.size), PLACES)


def _marks(found: Column, evaluator: Evaluator) -> pl.Series | pl.Expr:
    if found.marks is None:
        return pl.lit("")
    labels = {bits: evaluator.marks.text(bits) for bits in found.marks.unique()}
    return found.marks.replace_strict(labels, return_dtype=pl.String)


def _in_words(found: Column, its: Type, frame: Frame) -> pl.Series:
    if its.kind is Kind.NUMBER:
        return pl.Series(["", "missing"])[found.is_null().cast(pl.UInt32)]
    if its.kind is Kind.TRUTH:
        words = found.series.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
    elif its.kind is Kind.TIME:
        seconds = found.numbers.scaled(Fraction(3600)).floor().whole_numbers()
        words = frame.local_time.moments(seconds).dt.to_string("%Y-%m-%dT%H:%M:%S%:z")
    else:
        words = found.series.cast(pl.String)
    return words.fill_null("missing")
