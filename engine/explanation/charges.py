"""Explaining what one customer is charged under one charge type."""

from fractions import Fraction
from math import floor
from typing import cast

import polars as pl

from engine.explanation.formulas import FormulaExplainer
from engine.explanation.naming import Context
from engine.explanation.privacy import Viewer
from engine.explanation.tree import Explanation, without_repeats
from engine.formula.types import Type
from engine.local_time import period_of
from engine.numbers.decimals import show_money
from engine.settlement.lines import Lines, to_cents
from engine.settlement.run import Settlement
from engine.settlement.weights import weight_per
from engine.settlement.wording import show_value
from engine.tariff.model import CUSTOMER, DirectPart, PoolPart
from engine.units import MONEY

LINES_LISTED = 5


def explain(
    run: Settlement,
    customer: str,
    code: str,
    *,
    at: int | None = None,
    item: str | None = None,
    viewer: str | None,
    full: bool = False,
) -> Explanation:
    """The customer's lines at an instant, or else the day's largest. A `viewer` of None is the operator."""
    charge, local_time = run.tariff.charge_type(code), run.tariff.local_time
    parts = run.lines(code, run.day)
    found = [_matching(lines, place, customer, at, item) for place, lines in enumerate(parts)]
    chosen = (
        pl.concat(found).sort(pl.col("cents").abs(), descending=True, maintain_order=True) if found else pl.DataFrame()
    )
    explainer = FormulaExplainer(run, Viewer(run.holdings, viewer), full=full)
    listed, opened = (
        (len(chosen), len(chosen)) if full and at is not None else (LINES_LISTED, 1 if at is None else LINES_LISTED)
    )
    steps = [
        _line(parts[part], row, explainer if rank < opened else None)
        for rank, (part, row, _) in enumerate(chosen.head(listed).iter_rows())
    ]
    if not full:
        steps = [without_repeats(step) for step in steps]
    if len(steps) == 1:
        return steps[0]
    if len(chosen) > listed:
        steps.append(Explanation(f"{len(chosen) - listed:,} smaller lines", show_money(sum(chosen["cents"][listed:]))))
    label = " · ".join(
        filter(None, (customer, f"{code} {charge.title}", item, str(run.day) if at is None else local_time.show(at)))
    )
    total = show_money(sum(chosen["cents"]) if steps else 0)
    return Explanation(label, total, steps=tuple(steps) or (Explanation(_why_none(run, code, item)),))


def _matching(lines: Lines, part: int, customer: str, at: int | None, item: str | None) -> pl.DataFrame:
    frame, wanted = lines.frame, lines.customers == customer
    if at is not None:
        wanted &= frame.rows["t"].is_between(at - frame.local_time.step(frame.grain, frame.days) + 1, at)
    if item is not None:
        for_item = lines.items() == item
        for name in lines.item_dimensions:
            for_item |= frame.rows[name] == item
        wanted &= for_item
    return (
        pl.DataFrame({"cents": lines.cents}).with_row_index("row").filter(wanted).select(pl.lit(part), "row", "cents")
    )


def _why_none(run: Settlement, code: str, item: str | None) -> str:
    version = run.tariff.charge_types[code].version_on(run.day)
    if version is None:
        return "no line: the charge type is not in force on this day"
    booked = min(period_of(part.grain, run.day).last for part in version.rule)
    if booked != run.day:
        return f"no line: the charge is booked on the last day of its period, {booked}"
    reason = (
        "quantity is"
        if all(isinstance(part, DirectPart) for part in version.rule)
        else "pool, or the customer's weight, is"
    )
    return f"no line: the {reason} zero" + (f", or the customer has no {item}" if item else "")


def _line(lines: Lines, row: int, explainer: FormulaExplainer | None) -> Explanation:
    place, part = pl.Series([row]), lines.part
    frame = lines.frame.take(place)
    keys = frame.rows.row(0, named=True)
    context = {**keys, "t": frame.local_time.show(keys["t"], part.grain)}
    item = "/".join(keys[name] for name in lines.item_dimensions)
    label = " · ".join(filter(None, (lines.customers[row], lines.code, item, context["t"])))
    if explainer is None:
        return Explanation(label, show_money(lines.cents[row]))
    version = explainer.tariff.charge_types[lines.code].required_on(frame.days.last)
    how = (
        _direct(lines, part, row, explainer, context)
        if isinstance(part, DirectPart)
        else _share(lines, row, explainer, context)
    )
    notes = [Explanation("source", version.source, source=version.place.file_and_line)]
    if lines.marks is not None and lines.marks[row]:
        notes.insert(0, Explanation("marks", explainer.evaluator.marks.text(lines.marks[row])))
    return Explanation(label, show_money(lines.cents[row]), steps=(how, *notes))


def _direct(lines: Lines, part: DirectPart, row: int, explainer: FormulaExplainer, context: Context) -> Explanation:
    place = pl.Series([row])
    frame, quantity = lines.frame.take(place), lines.quantities.gather(place)
    if part.price is None or lines.prices is None:
        return explainer.role("amount", part.quantity, frame, context)
    exact = _dollars(cast(Fraction, (quantity * lines.prices.gather(place)).fractions()[0]), lines)
    steps = tuple(
        explainer.role(*each, frame, context) for each in (("quantity", part.quantity), ("price", part.price))
    )
    return Explanation("quantity x price", exact, source=part.place.file_and_line, steps=steps)


def _share(lines: Lines, row: int, explainer: FormulaExplainer, context: Context) -> Explanation:
    part, everyone = cast(PoolPart, lines.part), lines.frame
    frame, method = everyone.take(pl.Series([row])), explainer.tariff.methods[lines.method]
    weight = weight_per(method.required_on(frame.days.last).rule.weight, part.grain)
    pool = frame.rows.drop(CUSTOMER)
    fellows = everyone.rows.with_row_index("#").join(pool, on=pool.columns, how="semi")["#"].sort()
    weights = dict(zip(fellows, cast(list[Fraction], lines.quantities.gather(fellows).fractions()), strict=True))
    cents, total = (
        to_cents(explainer.evaluator.evaluate(part.pool, frame).numbers, part)[0],
        sum(weights.values(), Fraction()),
    )
    exact = cents * weights[row] / total
    if exact.denominator == 1:
        rounding = "the share is a whole number of cents"
    elif abs(lines.cents[row]) > floor(abs(exact)):
        rounding = "cut to whole cents, plus one of the cents left over, which go to the largest remainders"
    else:
        rounding = "cut to whole cents; the cents left over went to larger remainders, or to lower ids on a tie"
    shares = [
        Explanation(everyone.rows[CUSTOMER][other], show_value(value, weight.type, frame.local_time))
        for other, value in weights.items()
        if explainer.viewer.customer is None
    ]
    steps = (
        explainer.role("pool", part.pool, frame, context),
        explainer.role("weight", weight, frame, context),
        Explanation("total weight", show_value(total, weight.type, frame.local_time), steps=tuple(shares)),
        Explanation(rounding),
    )
    label = f"pool x weight / total weight, by {method.name}"
    return Explanation(label, _dollars(exact / 100, lines), source=part.place.file_and_line, steps=steps)


def _dollars(amount: Fraction, lines: Lines) -> str:
    return show_value(amount, Type(unit=MONEY), lines.frame.local_time)
