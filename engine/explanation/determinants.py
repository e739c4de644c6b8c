"""Everything that a customer's lines were worked out from, as tables. It follows the evaluator a column at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import polars as pl

from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.explanation.formulas import written
from engine.explanation.privacy import Viewer
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.formula.types import Kind, Type, Visible
from engine.grains import TIMELESS, Grain
from engine.keyed import Index
from engine.numbers.decimals import dollars, to_decimals
from engine.numbers.exact import Exact
from engine.settlement.lines import Lines, to_cents
from engine.settlement.run import Settlement
from engine.settlement.statements import LINE_KEY
from engine.settlement.weights import weight_per
from engine.tariff.model import CUSTOMER, DirectPart, PoolPart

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
RULE_COLUMNS = pl.Schema(
    dict.fromkeys(("kind", "name", "title", "part", "every", "role", "formula", "source"), pl.String())
)
_KINDS: dict[type[Node], str] = {
    nodes.Reading: "input",
    nodes.Arrived: "input",
    nodes.SentLate: "input",
    nodes.Setting: "parameter",
    nodes.Derived: "determinant",
    nodes.Billed: "charge",
    nodes.Attribute: "attribute",
    nodes.During: "calendar",
    nodes.Total: "total",
    nodes.Balance: "total",
    nodes.Ahead: "total",
}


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
                    shares.append(_shares(lines, lines.part, own.arg_true(), run))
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

    def follow_lines(self, lines: Lines, own: pl.Series) -> None:
        part, frame = lines.part, lines.frame.take(own)
        charge, day = self.tariff.charge_types[lines.code], frame.days.last
        source = charge.required_on(day).source
        roles: dict[str, Node | None] = {}
        if isinstance(part, DirectPart):
            roles = {"quantity" if part.price else "amount": part.quantity, "price": part.price, "to": part.to}
        elif isinstance(part, PoolPart):
            roles = {"pool": part.pool, "weight": weight_per(_weight(lines, self.run), part.grain)}
            method = self.tariff.methods[lines.method]
            formula, cited = _formula(_weight(lines, self.run)), method.required_on(day).source
            self.rules["method", method.name, method.title, "", "", "weight", formula, cited] = None
        for role, node in roles.items():
            if node is not None:
                if formula := _formula(node):
                    row = ("charge type", lines.code, charge.title, part.name, str(part.grain), role, formula, source)
                    self.rules[row] = None
                self._follow(node, frame)

    def _follow(self, node: Node, frame: Frame, *, summed: bool = False) -> None:
        if len(frame) and (name := _name(node)):
            visible = self.viewer.sees(node, frame)
            if not visible.all():
                self.withheld.add(name)
            frame = frame.take(visible.arg_true())
            frame = self._unseen(name, node.type, self._without_blanks(node, frame) if summed else frame)
            if len(frame):
                self.values.append(self._table(name, node, frame))
                self._describe(node, frame)
        if len(frame):
            summed = node.operator == "sum" if isinstance(node, nodes.Total) else summed
            for operand, rows in self._operands(node, frame):
                self._follow(operand, rows, summed=summed)

    def _without_blanks(self, node: Node, frame: Frame) -> Frame:
        """One amount a month, in a five-minute input, would otherwise be listed among 8,927 zeros."""
        sparse = isinstance(node, nodes.Reading) and self.tariff.inputs[node.name].missing_is_zero
        if not sparse or not len(frame) or node.type.kind is not Kind.NUMBER:
            return frame
        found = self.run.evaluate(node, frame)
        return frame.take((~found.numbers.is_zero() | (found.bits != 0)).fill_null(True).arg_true())

    def _operands(self, node: Node, frame: Frame) -> Iterator[tuple[Node, Frame]]:
        match node:
            case nodes.Reading():
                for formula in self._standbys(node).values():
                    yield from ((formula, rows) for rows in self._asked(node, frame, formula))
            case nodes.Total():
                for edge in node.window or ():
                    yield from ((edge, rows) for rows in self._asked(node, frame, edge))
                for rows in self._terms(node, frame, node.operand):
                    yield node.operand, rows
                    yield from ((key, rows) for _, key in node.groups)
            case nodes.Balance():
                for part in filter(None, (node.operand, node.floor, node.cap)):
                    yield from ((part, rows) for rows in self._terms(node, frame, part))
            case nodes.Ahead():
                yield from ((part, frame) for part in (node.operand, *node.order, *node.groups))
            # These three ask for their own rows, so there is no need to evaluate them again to find out.
            case nodes.Operation():
                yield from ((operand, frame) for operand in node.operands)
            case nodes.Attribute():
                yield node.member, frame
            case nodes.Derived():
                yield self.tariff.determinants[node.name].required_on(frame.days.last).rule, frame
            case nodes.Named() | nodes.Constant() | nodes.Length():
                pass
            case _:
                yield from ((call.node, call.frame) for call in self.run.calls(node, frame))

    def _standbys(self, node: nodes.Reading) -> dict[str, Node]:
        """The formulas that can take the place of an input's row, by role."""
        meter, fallback = self.tariff.meters.get(node.name), self.tariff.inputs[node.name].fallback
        computed = {"from other meters": meter.computation.formula} if meter and meter.computation else {}
        return computed | ({"fallback": fallback} if fallback else {})

    def _asked(self, node: Node, frame: Frame, operand: Node) -> list[Frame]:
        return [call.frame for call in self.run.calls(node, frame) if call.node is operand and len(call.frame)]

    def _terms(self, node: Node, frame: Frame, operand: Node) -> Iterator[Frame]:
        """The viewer's own rows of a total. Even the public prices that other rows look up would say where they are."""
        published = isinstance(operand, nodes.Reading) and operand.type.visible is Visible.PUBLIC
        for rows in self._asked(node, frame, operand):
            yield rows if published else rows.take(self.viewer.owns(operand.type.dimensions, rows).arg_true())

    def _unseen(self, name: str, its: Type, frame: Frame) -> Frame:
        """One row for each key that is not in the table yet. Many charge types rest on the same values."""
        if not len(frame):
            return frame
        index = Index(frame.keys(its.dimensions, its.grain), its.grain.seconds or 1)
        slot = name, its.dimensions, its.grain, frame.days
        keys, places = index.distinct, index.examples
        if (done := self._done.get(slot)) is not None:
            new = Index(done, its.grain.seconds or 1).find(keys).is_null()
            keys, places = pl.concat([done, keys.filter(new)]), places.filter(new)
        self._done[slot] = keys
        return frame.take(places)

    def _table(self, name: str, node: Node, frame: Frame) -> pl.DataFrame:
        its, found = node.type, self.run.evaluate(node, frame)
        ids = [pl.col(dimension).cast(pl.String) for dimension in its.dimensions]
        labels = {bits: self.run.marks.text(bits) for bits in found.bits.unique()}
        return frame.rows.select(
            name=pl.lit(name),
            kind=pl.lit(_KINDS[type(node)]),
            by=pl.lit("/".join(its.dimensions)),
            key=pl.concat_str(ids, separator="/") if ids else pl.lit(""),
            **_intervals(frame, its.grain),
            value=_shown(found.numbers, its) if its.kind is Kind.NUMBER else None,
            unit=pl.lit(its.unit.symbol if its.kind is Kind.NUMBER else ""),
            text=_in_words(found, its, frame),
            marks=found.bits.replace_strict(labels, return_dtype=pl.String),
        ).cast(VALUE_COLUMNS)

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
                title, source, formulas = self.tariff.inputs[node.name].title, "", self._standbys(node)
            case _:
                return
        every = "" if node.type.grain == TIMELESS else str(node.type.grain)
        for role, formula in [(role, _formula(each)) for role, each in formulas.items()] or [("", "")]:
            self.rules[_KINDS[type(node)], node.name, title, "", every, role, formula, source] = None


def _shares(lines: Lines, part: PoolPart, own: pl.Series, run: Settlement) -> pl.DataFrame:
    pools, pool = Index(lines.frame.rows.drop(CUSTOMER), part.grain.seconds or 1).slots()
    totals = lines.quantities.sum_by(pool, len(pools)).gather(pool.gather(own))
    frame, weights, cents = lines.frame.take(own), lines.quantities.gather(own), lines.cents.gather(own)
    size, its = Exact(to_cents(run.evaluate(part.pool, frame).numbers, part)), _weight(lines, run).type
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


def _weight(lines: Lines, run: Settlement) -> Node:
    return run.tariff.methods[lines.method].required_on(lines.frame.days.last).rule.weight


def _name(node: Node) -> str:
    """What formulas call the node; blank for arithmetic, and for steps that no author wrote."""
    match node:
        case nodes.Reading() | nodes.Setting() | nodes.Derived():
            return node.name
        case nodes.Arrived():
            return f"exists({node.name})"
        case nodes.Billed():
            return f'amount("{node.name}")'
        case nodes.Ahead():
            return f"the {_formula(node)} ahead in the waterfall"
    return _formula(node) if type(node) in _KINDS and node.wording else ""


def _formula(node: Node) -> str:
    wording = written(node).wording
    return " ".join(wording.text.split()) if wording else ""


def _intervals(frame: Frame, grain: Grain) -> dict[str, pl.Series]:
    """A value with no grain is resolved anew on each day, so it is shown with the days that it was used on."""
    start = frame.keys((), grain)["t"]
    start = start - start % grain.seconds if grain.seconds else start
    end = start + frame.local_time.step(grain, frame.days)
    return {"interval_start": start * 10**6, "interval_end": end * 10**6}


def _shown(values: Exact, its: Type) -> pl.Series:
    return to_decimals(values.scaled(1 / its.unit.size), PLACES)


def _in_words(found: Column, its: Type, frame: Frame) -> pl.Series:
    if its.kind is Kind.NUMBER:
        return found.is_null().replace_strict({True: "missing", False: ""}, return_dtype=pl.String)
    if its.kind is Kind.TRUTH:
        words = found.series.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
    elif its.kind is Kind.TIME:
        seconds = found.numbers.scaled(Fraction(3600)).floor().whole_numbers()
        words = frame.local_time.moments(seconds).dt.to_string("%Y-%m-%dT%H:%M:%S%:z")
    else:
        words = found.series.cast(pl.String)
    return words.fill_null("missing")
