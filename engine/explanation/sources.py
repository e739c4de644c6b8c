"""Where an input's value on one row came from: a file, a fallback or an estimate."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from engine.evaluation.frame import Frame
from engine.evaluation.meter_gaps import is_computed
from engine.explanation.naming import HIDDEN, Context, in_context
from engine.explanation.tree import Explanation
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.intake.pieces import Origin
from engine.intake.readings import Readings
from engine.local_time import Days
from engine.metering.rules import Meter
from engine.settlement.wording import show_value

if TYPE_CHECKING:
    from engine.explanation.formulas import FormulaExplainer


def reading(
    explainer: FormulaExplainer, node: nodes.Reading, frame: Frame, step: Explanation, context: Context
) -> Explanation:
    series = explainer.tariff.inputs[node.name]
    readings = explainer.evaluator.readings(series, frame.days_of(node.type.grain))
    found = readings.find(frame.keys(node.type.dimensions, node.type.grain))
    if not readings.values.gather(found).is_null()[0]:
        return replace(step, source=_source(readings, found[0]))
    if (meter := explainer.tariff.meters.get(node.name)) and (
        filled := _gap(explainer, meter, node, frame, step, context)
    ):
        return filled
    if series.fallback and any(call.node is series.fallback for call in explainer.evaluator.calls(node, frame)):
        standby = explainer.role(step.label, series.fallback, frame, context)
        return replace(standby, source=f"no row, so the fallback at {standby.source}")
    return replace(step, source="no row" if step.value == "missing" else "no row, which counts as zero")


def _gap(
    explainer: FormulaExplainer, meter: Meter, node: Node, frame: Frame, step: Explanation, context: Context
) -> Explanation | None:
    """What stood in for a meter's reading, and why. None if the input's own rule for missing rows applied."""
    keys, rejected = frame.keys(node.type.dimensions, node.type.grain), _rejection(explainer, meter, node, frame)
    why = "rejected" if rejected else "no row"
    if meter.computation and is_computed(meter, frame, explainer.evaluator)[0]:
        computed = explainer.role(step.label, meter.computation.formula, frame, context)
        source = f"{why}, so the formula at {computed.source}"
        return replace(computed, value=step.value, source=source, steps=(*rejected, *computed.steps))
    estimates = explainer.evaluator.estimates(meter, frame.days.last)
    gap = estimates.values.find(keys)[0]
    basis = estimates.basis.filter(pl.col("gap").eq_missing(gap))
    if basis.is_empty() or not meter.estimation:
        return replace(step, source=why, steps=rejected) if rejected else None
    return replace(
        step,
        formula="a straight line between" if basis["on_line"][0] else "the mean on like days of",
        source=f"{why}, so estimated by {meter.estimation.place.file_and_line}",
        steps=(*rejected, *(_used(explainer, meter, node, keys, t, context) for t in basis["t"])),
    )


def _used(
    explainer: FormulaExplainer, meter: Meter, node: Node, keys: pl.DataFrame, t: int, context: Context
) -> Explanation:
    """A reading that went into an estimate. On its own day, the meter may have had another owner."""
    day = explainer.tariff.local_time.moment(t).date()
    then = Frame(explainer.tariff.local_time, Days(day, day), node.type.grain, keys.with_columns(t=pl.lit(t, pl.Int64)))
    label = " · ".join([meter.name, *in_context(node, then, context)[0]])
    if not explainer.viewer.sees(node, then)[0]:
        return Explanation(label, HIDDEN)
    readings = explainer.evaluator.screen.on(meter, day).received
    return _received(explainer, label, node, readings, readings.find(then.rows))


def _rejection(explainer: FormulaExplainer, meter: Meter, node: Node, frame: Frame) -> tuple[Explanation, ...]:
    screened = explainer.evaluator.screen.on(meter, frame.days.last)
    row = screened.received.find(frame.keys(node.type.dimensions, node.type.grain))
    its = pl.col("row").eq_missing(row[0])
    checks = [explainer.tariff.meter_checks[name] for name in screened.rejections.filter(its)["check"].drop_nulls()]
    grounds = [Explanation(check.title, source=check.place.file_and_line) for check in checks]
    for file, line, number in screened.rulings.filter(its, "rejects").select("file", "line", "import").rows():
        grounds.append(Explanation("A ruling by staff", source=_cite(Origin(file, number), [line])))
    if not grounds:
        return ()
    return (replace(_received(explainer, "the rejected reading", node, screened.received, row), steps=tuple(grounds)),)


def _received(explainer: FormulaExplainer, label: str, node: Node, readings: Readings, row: pl.Series) -> Explanation:
    value = show_value(readings.values.gather(row).fractions()[0], node.type, explainer.tariff.local_time)
    return Explanation(label, value, source=_source(readings, row[0]))


def _source(readings: Readings, row: int) -> str:
    spread = readings.spread is not None and readings.spread[row]
    return "; ".join(_cite(*each) for each in readings.sources_of(row)) + (", spread evenly" if spread else "")


def _cite(origin: Origin, lines: list[int]) -> str:
    word = "line" if origin.message_id else "row"
    numbers = ", ".join(map(str, lines)) if len(lines) <= 4 else f"{lines[0]} and {len(lines) - 1} more"
    message = f", message {origin.message_id}" if origin.message_id else ""
    later_import = f" (import {origin.order})" if origin.order > 1 else ""
    return f"{origin.file}{message}, {word}{'s' * (len(lines) > 1)} {numbers}{later_import}"
