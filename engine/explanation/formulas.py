"""Explaining a formula on one row, by following the evaluator's own calls."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from engine.columns import zeros
from engine.evaluation.column import Column
from engine.evaluation.evaluator import Call
from engine.evaluation.frame import Frame
from engine.evaluation.meter_gaps import is_computed
from engine.explanation.privacy import Viewer
from engine.explanation.tree import Explanation, size_of
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.formula.types import Kind, Visible
from engine.grains import TIMELESS
from engine.intake.pieces import Origin
from engine.intake.readings import Readings
from engine.local_time import Days
from engine.metering.metered import Metered
from engine.metering.rules import Meter
from engine.settlement.wording import show_value
from engine.tariff.model import PAYER

FEW_TERMS = 3
_LONG_TERM = 12  # steps; the terms of a sum that follow such a term are not opened
_HIDDEN = "(not shown to this customer)"
_NAMED = (
    nodes.Reading,
    nodes.Arrived,
    nodes.SentLate,
    nodes.Setting,
    nodes.Derived,
    nodes.Billed,
    nodes.Attribute,
    nodes.During,
)
_GATHERING = (nodes.Total, nodes.Ahead, nodes.Balance)

Context = Mapping[str, str]  # the id in each dimension, and the time, that the steps above have named already


def written(node: Node) -> Node:
    """The part of the formula that its author wrote, inside any steps that the checker added."""
    if node.wording is None and isinstance(node, nodes.Operation | nodes.Total | nodes.At | nodes.Ahead):
        return written(node.operands[0] if isinstance(node, nodes.Operation) else node.operand)
    return node


class FormulaExplainer:
    def __init__(self, evaluator: Metered, viewer: Viewer, *, full: bool) -> None:
        self.evaluator, self.viewer, self.full = evaluator, viewer, full
        self.tariff = evaluator.tariff
        self._explained: dict[object, Explanation] = {}

    def role(self, label: str, node: Node, frame: Frame, context: Context) -> Explanation:
        """A formula with a part in a line, such as its quantity. The line's customer always sees its value."""
        own = written(node)
        source = own.place.file_and_line if own.place else ""
        if isinstance(node, _GATHERING):
            formula, steps = _formula(node), self._terms(node, frame, context)
        else:
            formula, steps = own.text, self._within(node, frame, context)
        return Explanation(label, self._value(node, frame), formula, source, steps)

    def _within(self, node: Node, frame: Frame, context: Context) -> tuple[Explanation, ...]:
        """The named values and totals that the node is made of."""
        if isinstance(node, _NAMED + _GATHERING):
            return (self._step(node, frame, context),)
        return self._operands(node, frame, context)

    def _operands(self, node: Node, frame: Frame, context: Context) -> tuple[Explanation, ...]:
        calls = [call for call in self.evaluator.calls(node, frame) if len(call.frame)]
        return tuple(dict.fromkeys(step for call in calls for step in self._within(call.node, call.frame, context)))

    def _step(self, node: Node, frame: Frame, context: Context) -> Explanation:
        """Formulas name the same determinants over and over, so each is explained once for a row."""
        what = node.name if isinstance(node, nodes.Derived) else node
        row = frame.keys(node.type.dimensions, node.type.grain).row(0)
        key = what, frame.days, row, *sorted(context.items())
        if key not in self._explained:
            self._explained[key] = self._new_step(node, frame, context)
        return self._explained[key]

    def _new_step(self, node: Node, frame: Frame, context: Context) -> Explanation:
        name = node.name if isinstance(node, nodes.Reading | nodes.Derived | nodes.Setting) else _formula(node)
        name = f"exists({node.name})" if isinstance(node, nodes.Arrived) else name
        if not self.viewer.sees(node, frame)[0]:
            is_plain_total = isinstance(node, nodes.Total) and node.window is None
            return Explanation(name, _HIDDEN, steps=self._terms(node, frame, context) if is_plain_total else ())
        news, context = _in_context(node, frame, context)
        label = " · ".join([name, *news])
        step = Explanation(label, self._value(node, frame))
        match node:
            case nodes.Derived():
                formula = self.tariff.determinants[node.name].required_on(frame.days.last).rule
                return replace(self.role(label, formula, frame, context), value=step.value)
            case nodes.Reading():
                return self._reading(node, frame, step, context)
            case nodes.Setting():
                version = self.tariff.parameters[node.name].required_on(frame.days.last)
                caveat = ", a placeholder" if version.rule.placeholder else ""
                return replace(step, source=version.place.file_and_line + caveat)
            case nodes.Attribute():
                roster = self.evaluator.holdings.roster(node.member.type.refers_to, frame.days)
                row = roster.find(self.evaluator.evaluate(node.member, frame).series)[0]
                return (
                    step
                    if row is None
                    else replace(step, source=f"{roster.place(row).file}, row {roster.place(row).line}")
                )
            case nodes.Billed():
                return replace(step, source=f"the rounded lines of {node.name}")
            case nodes.Total() | nodes.Ahead() | nodes.Balance():
                return replace(step, steps=self._terms(node, frame, context))
        return step

    def _reading(self, node: nodes.Reading, frame: Frame, step: Explanation, context: Context) -> Explanation:
        series = self.tariff.inputs[node.name]
        readings = self.evaluator.readings(series, frame.days_of(node.type.grain))
        found = readings.find(frame.keys(node.type.dimensions, node.type.grain))
        if not readings.values.gather(found).is_null()[0]:
            return replace(step, source=_source(readings, found[0]))
        if (meter := self.tariff.meters.get(node.name)) and (filled := self._gap(meter, node, frame, step, context)):
            return filled
        if series.fallback and any(call.node is series.fallback for call in self.evaluator.calls(node, frame)):
            standby = self.role(step.label, series.fallback, frame, context)
            return replace(standby, source=f"no row, so the fallback at {standby.source}")
        return replace(step, source="no row" if step.value == "missing" else "no row, which counts as zero")

    def _gap(self, meter: Meter, node: Node, frame: Frame, step: Explanation, context: Context) -> Explanation | None:
        """What stood in for a meter's reading, and why. None if the input's own rule for missing rows applied."""
        keys, rejected = frame.keys(node.type.dimensions, node.type.grain), self._rejection(meter, node, frame)
        why = "rejected" if rejected else "no row"
        if meter.computation and is_computed(meter, frame, self.evaluator)[0]:
            computed = self.role(step.label, meter.computation.formula, frame, context)
            source = f"{why}, so the formula at {computed.source}"
            return replace(computed, value=step.value, source=source, steps=(*rejected, *computed.steps))
        estimates = self.evaluator.estimates(meter, frame.days.last)
        gap = estimates.values.find(keys)[0]
        basis = estimates.basis.filter(pl.col("gap").eq_missing(gap))
        if basis.is_empty() or not meter.estimation:
            return replace(step, source=why, steps=rejected) if rejected else None
        return replace(
            step,
            formula="a straight line between" if basis["on_line"][0] else "the mean on like days of",
            source=f"{why}, so estimated by {meter.estimation.place.file_and_line}",
            steps=(*rejected, *(self._used(meter, node, keys, t, context) for t in basis["t"])),
        )

    def _used(self, meter: Meter, node: Node, keys: pl.DataFrame, t: int, context: Context) -> Explanation:
        """A reading that went into an estimate. On its own day, the meter may have had another owner."""
        day = self.tariff.local_time.moment(t).date()
        then = Frame(self.tariff.local_time, Days(day, day), node.type.grain, keys.with_columns(t=pl.lit(t, pl.Int64)))
        label = " · ".join([meter.name, *_in_context(node, then, context)[0]])
        if not self.viewer.sees(node, then)[0]:
            return Explanation(label, _HIDDEN)
        readings = self.evaluator.screen.on(meter, day).received
        return self._received(label, node, readings, readings.find(then.rows))

    def _rejection(self, meter: Meter, node: Node, frame: Frame) -> tuple[Explanation, ...]:
        screened = self.evaluator.screen.on(meter, frame.days.last)
        row = screened.received.find(frame.keys(node.type.dimensions, node.type.grain))
        its = pl.col("row").eq_missing(row[0])
        checks = [self.tariff.meter_checks[name] for name in screened.rejections.filter(its)["check"].drop_nulls()]
        grounds = [Explanation(check.title, source=check.place.file_and_line) for check in checks]
        for file, line, number in screened.rulings.filter(its, "rejects").select("file", "line", "import").rows():
            grounds.append(Explanation("A ruling by staff", source=_cite(Origin(file, number), [line])))
        if not grounds:
            return ()
        return (replace(self._received("the rejected reading", node, screened.received, row), steps=tuple(grounds)),)

    def _received(self, label: str, node: Node, readings: Readings, row: pl.Series) -> Explanation:
        value = show_value(readings.values.gather(row).fractions()[0], node.type, self.tariff.local_time)
        return Explanation(label, value, source=_source(readings, row[0]))

    def _terms(self, node: Node, frame: Frame, context: Context) -> tuple[Explanation, ...]:
        """The largest of the rows that the node brings together, and what the rest come to."""
        operand = node.operand if isinstance(node, _GATHERING) else node
        calls = [call for call in self.evaluator.calls(node, frame) if call.node is operand and len(call.frame)]
        edges = node.window or () if isinstance(node, nodes.Total) else ()
        bounds = [self.role(word, edge, frame, context) for word, edge in zip(("from", "until"), edges, strict=False)]
        if not calls:
            return tuple(bounds)
        values = Column.stack(operand.type.kind, [call.result for call in calls])
        rows = pl.concat(self._candidates(call, place) for place, call in enumerate(calls)).with_row_index()
        hidden = not rows["visible"].all()
        rows = rows.filter("visible")
        is_secret = self.viewer.customer is not None and operand.type.visible is Visible.OPERATOR
        adds = isinstance(node, nodes.Total) and node.operator == "sum" and not is_secret
        if is_secret:  # even their order by size would tell something
            rows = rows.with_columns(size=0)
        elif operand.type.kind is Kind.NUMBER:
            numbers = values.numbers.gather(rows["index"])
            direction = {"min": -numbers, "max": numbers}.get(getattr(node, "operator", ""), abs(numbers))
            rows = rows.with_columns(size=direction.ranks())
            rows = rows.filter(~numbers.is_zero()) if adds else rows
        else:
            rows = rows.with_columns(size=values.ranks().gather(rows["index"]))
        limit = len(rows) if self.full or len(rows) <= FEW_TERMS + 1 else FEW_TERMS
        rows = rows.sort("size", descending=True, maintain_order=True)
        if operand.type.grain != node.type.grain:  # so that the first of the finer intervals is named too
            context = {**context, "t": context.get("t", "").split(" ")[0]}
        steps: list[Explanation] = []
        for call, row in rows.head(limit).sort("index").select("call", "row").iter_rows():
            is_open = self.full or all(size_of(each) <= _LONG_TERM for each in steps)
            step = (self._term if is_open else self._figure)(operand, calls[call].frame.take(pl.Series([row])), context)
            repeats = steps and step.formula and (step.formula, step.source) == (steps[0].formula, steps[0].source)
            steps.append(replace(step, formula="", source="") if repeats else step)
        if rest := len(rows) - limit:
            total = values.numbers.gather(rows["index"].tail(rest)).sum_by(zeros(rest, pl.UInt32), 1) if adds else None
            together = "" if total is None else show_value(total.fractions()[0], operand.type, frame.local_time)
            steps.append(Explanation(f"{rest:,} more", together))
        if hidden:
            steps.append(Explanation("rows that are not this customer's are not shown"))
        return (*bounds, *steps)

    def _candidates(self, call: Call, place: int) -> pl.DataFrame:
        visible = self.viewer.sees(call.node, call.frame)
        if call.node.type.visible is Visible.PUBLIC and not isinstance(call.node, nodes.Reading):
            visible = self.viewer.owns(call.node.type.dimensions, call.frame)
        elif self.viewer.has_owner(call.node) and not isinstance(call.node, _NAMED + _GATHERING):
            # The row is the viewer's even if its value draws on another's. Its parts are judged one by one.
            visible = self.viewer.owns(call.node.type.dimensions, call.frame)
        return pl.DataFrame({"visible": visible}).with_row_index("row").with_columns(call=place)

    def _term(self, node: Node, frame: Frame, context: Context) -> Explanation:
        if isinstance(node, _NAMED + _GATHERING):
            return self._step(node, frame, context)
        value, (news, inner) = self._value(node, frame), _in_context(node, frame, context)
        steps = self._operands(node, frame, inner)
        value = value if self.viewer.sees(node, frame)[0] else _HIDDEN
        if len(steps) == 1 and steps[0].value == value:
            return replace(steps[0], label=" · ".join([steps[0].label, *news]))
        return Explanation(" · ".join(news) or written(node).text, value, steps=steps)

    def _figure(self, node: Node, frame: Frame, context: Context) -> Explanation:
        """A term with its value alone."""
        label = " · ".join(_in_context(node, frame, context)[0]) or written(node).text
        return Explanation(label, self._value(node, frame) if self.viewer.sees(node, frame)[0] else _HIDDEN)

    def _value(self, node: Node, frame: Frame) -> str:
        return show_value(self.evaluator.evaluate(node, frame).values()[0], node.type, frame.local_time)


def _in_context(node: Node, frame: Frame, context: Context) -> tuple[list[str], Context]:
    """What is new about the node's row, and the context for the steps below it."""
    row, grain = frame.rows.row(0, named=True), node.type.grain
    keys = {name: row[name] for name in node.type.dimensions if name != PAYER}
    if grain != TIMELESS:
        keys["t"] = frame.local_time.show(row["t"], grain)
    day = context.get("t", "").split(" ")[0]
    news = [
        key.removeprefix(f"{day} ") if name == "t" else key for name, key in keys.items() if context.get(name) != key
    ]
    return news, {**context, **keys}


def _formula(node: Node) -> str:
    if node.wording is None and isinstance(node, nodes.Ahead):
        return f"the {written(node).text} ahead in the waterfall"
    if node.wording is None and isinstance(node, nodes.Total):
        period = f" over the {node.type.grain}" if node.type.grain != node.operand.type.grain else ""
        return f"sum{period} of {written(node).text}"
    return f'amount("{node.name}")' if isinstance(node, nodes.Billed) else node.text


def _source(readings: Readings, row: int) -> str:
    spread = readings.spread is not None and readings.spread[row]
    return "; ".join(_cite(*each) for each in readings.sources_of(row)) + (", spread evenly" if spread else "")


def _cite(origin: Origin, lines: list[int]) -> str:
    word = "line" if origin.message_id else "row"
    numbers = ", ".join(map(str, lines)) if len(lines) <= 4 else f"{lines[0]} and {len(lines) - 1} more"
    message = f", message {origin.message_id}" if origin.message_id else ""
    later_import = f" (import {origin.order})" if origin.order > 1 else ""
    return f"{origin.file}{message}, {word}{'s' * (len(lines) > 1)} {numbers}{later_import}"
