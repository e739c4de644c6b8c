"""Everything that a customer's lines were worked out from, as tables. It follows the evaluator a column at a time."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from engine.columns import positions
from engine.evaluation.frame import Frame
from engine.explanation.naming import KINDS, name_of, on_one_line
from engine.explanation.operands import operands, standbys
from engine.explanation.privacy import Viewer
from engine.explanation.tables import SHARE_COLUMNS, VALUE_COLUMNS, share_rows, value_rows, weight_of
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.formula.types import Kind, Type
from engine.grains import TIMELESS
from engine.keyed import Index
from engine.settlement.lines import Lines
from engine.settlement.run import Settlement
from engine.settlement.statements import LINE_KEY
from engine.settlement.weights import weight_per
from engine.tariff.model import DirectPart, PoolPart

RULE_COLUMNS = pl.Schema(
    dict.fromkeys(("kind", "name", "title", "part", "every", "role", "formula", "source"), pl.String())
)


@dataclass(frozen=True, eq=False)
class Workings:
    values: pl.DataFrame
    shares: pl.DataFrame
    rules: pl.DataFrame
    withheld: tuple[str, ...]  # what the lines depend on, but the viewer may not see


def workings(run: Settlement, codes: Iterable[str], viewer: Viewer) -> Workings:
    """What the viewer's lines of these charge types rest on; for the operator, everyone's."""
    trail, shares = _Trail(run, viewer), [SHARE_COLUMNS.to_frame()]
    for code in codes:
        for lines in run.lines(code, run.day):
            own = lines.customers.is_not_null() if viewer.customer is None else lines.customers == viewer.customer
            if own.any():
                trail.follow_lines(lines, own.arg_true())
                if isinstance(lines.part, PoolPart):
                    shares.append(share_rows(lines, lines.part, own.arg_true(), run))
    values = pl.concat(trail.values).unique().sort("name", "key", pl.exclude("name", "key"))
    rules = pl.DataFrame(list(trail.rules), RULE_COLUMNS, orient="row").sort("kind", "name", maintain_order=True)
    return Workings(values, pl.concat(shares).sort(LINE_KEY), rules, tuple(sorted(trail.withheld)))


class _Trail:
    def __init__(self, run: Settlement, viewer: Viewer) -> None:
        self.run, self.tariff, self.viewer = run, run.tariff, viewer
        self.values = [VALUE_COLUMNS.to_frame()]
        self.rules: dict[tuple[str, ...], None] = {}
        self.withheld: set[str] = set()
        self._done: dict[object, pl.DataFrame] = {}
        self._last_asked: dict[object, pl.DataFrame] = {}

    def follow_lines(self, lines: Lines, own: pl.Series) -> None:
        part, frame = lines.part, lines.frame.take(own)
        charge, day = self.tariff.charge_types[lines.code], frame.days.last
        source = charge.required_on(day).source
        roles: dict[str, Node | None] = {}
        if isinstance(part, DirectPart):
            roles = {"quantity" if part.price else "amount": part.quantity, "price": part.price, "to": part.to}
        elif isinstance(part, PoolPart):
            roles = {"pool": part.pool, "weight": weight_per(weight_of(lines, self.run), part.grain)}
            method = self.tariff.methods[lines.method]
            formula, cited = on_one_line(weight_of(lines, self.run)), method.required_on(day).source
            self.rules["method", method.name, method.title, "", "", "weight", formula, cited] = None
        for role, node in roles.items():
            if node is not None:
                if formula := on_one_line(node):
                    row = ("charge type", lines.code, charge.title, part.name, str(part.grain), role, formula, source)
                    self.rules[row] = None
                self._follow(node, frame)

    def _follow(self, node: Node, frame: Frame, *, summed: bool = False) -> None:
        if len(frame) and (name := name_of(node)):
            visible = self.viewer.sees(node, frame)
            if not visible.all():
                self.withheld.add(name)
            frame = frame.take(visible.arg_true())
            frame = self._unseen(name, node.type, self._without_blanks(node, frame) if summed else frame)
            if len(frame):
                self.values.append(value_rows(name, node, frame, self.run))
                self._describe(node, frame)
        if len(frame):
            summed = node.operator == "sum" if isinstance(node, nodes.Total) else summed
            for operand, rows in operands(node, frame, self.run, self.viewer):
                self._follow(operand, rows, summed=summed)

    def _without_blanks(self, node: Node, frame: Frame) -> Frame:
        """One amount a month, in a five-minute input, would otherwise be listed among 8,927 zeros."""
        sparse = isinstance(node, nodes.Reading) and self.tariff.inputs[node.name].missing_is_zero
        if not sparse or not len(frame) or node.type.kind is not Kind.NUMBER:
            return frame
        found = self.run.evaluate(node, frame)
        return frame.take((~found.numbers.is_zero() | (found.bits != 0)).fill_null(True).arg_true())

    def _unseen(self, name: str, its: Type, frame: Frame) -> Frame:
        """One row for each key that is not in the table yet. Many charge types rest on the same values."""
        if not len(frame):
            return frame
        asked, slot = frame.keys(its.dimensions, its.grain), (name, its.dimensions, its.grain, frame.days)
        if slot in self._last_asked and asked.equals(self._last_asked[slot]):
            return frame.take(positions(0))
        index, self._last_asked[slot] = Index(asked, its.grain.seconds or 1), asked
        keys, places = index.distinct, index.examples
        if (done := self._done.get(slot)) is not None:
            new = Index(done, its.grain.seconds or 1).find(keys).is_null()
            keys, places = pl.concat([done, keys.filter(new)]), places.filter(new)
        self._done[slot] = keys
        return frame.take(places)

    def _describe(self, node: Node, frame: Frame) -> None:
        formulas: dict[str, Node] = {}
        match node:
            case nodes.Derived():
                version = self.tariff.determinants[node.name].required_on(frame.days.last)
                title, source = self.tariff.determinants[node.name].title, version.source
                formulas = {"formula": version.rule}
            case nodes.Setting():
                parameter = self.tariff.parameters[node.name]
                title, source = parameter.title, parameter.required_on(frame.days.last).source
            case nodes.Reading():
                title, source, formulas = self.tariff.inputs[node.name].title, "", standbys(node, self.tariff)
            case _:
                return
        every = "" if node.type.grain == TIMELESS else str(node.type.grain)
        for role, formula in [(role, on_one_line(each)) for role, each in formulas.items()] or [("", "")]:
            self.rules[KINDS[type(node)], node.name, title, "", every, role, formula, source] = None
