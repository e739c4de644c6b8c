"""The rows of its operands that a step of a formula rests on, as far as a viewer may know of them."""

from collections.abc import Iterator

from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.explanation.privacy import Viewer
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.formula.types import Visible
from engine.tariff.model import Tariff


def operands(node: Node, frame: Frame, evaluator: Evaluator, viewer: Viewer) -> Iterator[tuple[Node, Frame]]:
    match node:
        case nodes.Reading():
            for formula in standbys(node, evaluator.tariff).values():
                yield from ((formula, rows) for rows in _asked(node, frame, formula, evaluator))
        case nodes.Total():
            for edge in node.window or ():
                yield from ((edge, rows) for rows in _asked(node, frame, edge, evaluator))
            for rows in _terms(node, frame, node.operand, evaluator, viewer):
                yield node.operand, rows
                yield from ((key, rows) for _, key in node.groups)
        case nodes.Balance():
            for part in filter(None, (node.operand, node.floor, node.cap)):
                yield from ((part, rows) for rows in _terms(node, frame, part, evaluator, viewer))
        case nodes.Ahead():
            yield from ((part, frame) for part in (node.operand, *node.order, *node.groups))
        # These three ask for their own rows, so there is no need to evaluate them again to find out.
        case nodes.Operation():
            yield from ((operand, frame) for operand in node.operands)
        case nodes.Attribute():
            yield node.member, frame
        case nodes.Derived():
            yield evaluator.tariff.determinants[node.name].required_on(frame.days.last).rule, frame
        case nodes.Named() | nodes.Constant() | nodes.Length():
            pass
        case _:
            yield from ((call.node, call.frame) for call in evaluator.calls(node, frame))


def standbys(node: nodes.Reading, tariff: Tariff) -> dict[str, Node]:
    """The formulas that can take the place of an input's row, by role."""
    meter, fallback = tariff.meters.get(node.name), tariff.inputs[node.name].fallback
    computed = {"from other meters": meter.computation.formula} if meter and meter.computation else {}
    return computed | ({"fallback": fallback} if fallback else {})


def _asked(node: Node, frame: Frame, operand: Node, evaluator: Evaluator) -> list[Frame]:
    return [call.frame for call in evaluator.calls(node, frame) if call.node is operand and len(call.frame)]


def _terms(node: Node, frame: Frame, operand: Node, evaluator: Evaluator, viewer: Viewer) -> Iterator[Frame]:
    """The viewer's own rows of a total. Even the public prices that other rows look up would say where they are."""
    published = isinstance(operand, nodes.Reading) and operand.type.visible is Visible.PUBLIC
    for rows in _asked(node, frame, operand, evaluator):
        yield rows if published else rows.take(viewer.owns(operand.type.dimensions, rows).arg_true())
