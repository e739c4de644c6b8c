"""Explaining a formula on one row, by following the evaluator's own calls."""

from dataclasses import replace

from engine.evaluation.frame import Frame
from engine.explanation.naming import GATHERING, HIDDEN, NAMED, Context, in_context, label_of, written
from engine.explanation.privacy import Viewer
from engine.explanation.sources import reading
from engine.explanation.terms import terms
from engine.explanation.tree import Explanation
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.metering.metered import Metered
from engine.settlement.wording import show_value


class FormulaExplainer:
    def __init__(self, evaluator: Metered, viewer: Viewer, *, full: bool) -> None:
        self.evaluator, self.viewer, self.full = evaluator, viewer, full
        self.tariff = evaluator.tariff
        self._explained: dict[object, Explanation] = {}

    def role(self, label: str, node: Node, frame: Frame, context: Context) -> Explanation:
        """A formula with a part in a line, such as its quantity. The line's customer always sees its value."""
        own = written(node)
        source = own.place.file_and_line if own.place else ""
        if isinstance(node, GATHERING):
            formula, steps = label_of(node), terms(self, node, frame, context)
        else:
            formula, steps = own.text, self._within(node, frame, context)
        return Explanation(label, self.value(node, frame), formula, source, steps)

    def value(self, node: Node, frame: Frame) -> str:
        return show_value(self.evaluator.evaluate(node, frame).values()[0], node.type, frame.local_time)

    def operands(self, node: Node, frame: Frame, context: Context) -> tuple[Explanation, ...]:
        calls = [call for call in self.evaluator.calls(node, frame) if len(call.frame)]
        return tuple(dict.fromkeys(step for call in calls for step in self._within(call.node, call.frame, context)))

    def step(self, node: Node, frame: Frame, context: Context) -> Explanation:
        """Formulas name the same determinants over and over, so each is explained once for a row."""
        what = node.name if isinstance(node, nodes.Derived) else node
        row = frame.keys(node.type.dimensions, node.type.grain).row(0)
        key = what, frame.days, row, *sorted(context.items())
        if key not in self._explained:
            self._explained[key] = self._new_step(node, frame, context)
        return self._explained[key]

    def _within(self, node: Node, frame: Frame, context: Context) -> tuple[Explanation, ...]:
        """The named values and totals that the node is made of."""
        if isinstance(node, NAMED + GATHERING):
            return (self.step(node, frame, context),)
        return self.operands(node, frame, context)

    def _new_step(self, node: Node, frame: Frame, context: Context) -> Explanation:
        name = node.name if isinstance(node, nodes.Reading | nodes.Derived | nodes.Setting) else label_of(node)
        name = f"exists({node.name})" if isinstance(node, nodes.Arrived) else name
        if not self.viewer.sees(node, frame)[0]:
            is_plain_total = isinstance(node, nodes.Total) and node.window is None
            return Explanation(name, HIDDEN, steps=terms(self, node, frame, context) if is_plain_total else ())
        news, context = in_context(node, frame, context)
        label = " · ".join([name, *news])
        step = Explanation(label, self.value(node, frame))
        match node:
            case nodes.Derived():
                formula = self.tariff.determinants[node.name].required_on(frame.days.last).rule
                return replace(self.role(label, formula, frame, context), value=step.value)
            case nodes.Reading():
                return reading(self, node, frame, step, context)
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
                return replace(step, steps=terms(self, node, frame, context))
        return step
