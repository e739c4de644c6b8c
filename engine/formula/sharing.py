"""The functions that divide a total among members, each with only so much room."""

from dataclasses import replace

from engine.formula import operators
from engine.formula.call import Call, Function
from engine.formula.grain_rules import on_one_grain
from engine.formula.nodes import Ahead, At, Node, Total, Wording
from engine.formula.operators import ZERO
from engine.formula.totals import Groups, group_keys
from engine.formula.types import Kind, Visible, merged
from engine.problems import refuse


def _waterfall(call: Call) -> Node:
    total, room, groups = _total_and_room(call)
    if not (order := call.several("order")):
        raise call.misuse("waterfall needs an `order`")
    for key in order:
        if not set(key.type.dimensions) <= set(room.type.dimensions):
            raise refuse(f"{key.text} cannot order {room.text}, which has other dimensions", key.place)
    (total, room, *order), _, _ = on_one_grain([total, room, *order])
    left = operators.add("-", _for_members(total, groups), _ahead(room, order, groups))
    return _within_room(left, room, total)


def _pro_rata(call: Call) -> Node:
    """Members fill up in the order of room over weight. Were those ahead of one full, the rest would share what is
    left at some rate for each unit of weight, and the true rate is the greatest of these."""
    total, room, groups = _total_and_room(call)
    weight = operators.need(call.reader.check(call.arguments[1]), Kind.NUMBER)
    if set(weight.type.dimensions) != set(room.type.dimensions):
        raise refuse(f"{weight.text} and {room.text} must be by the same dimensions", weight.place)
    (total, room, weight), _, _ = on_one_grain([total, room, weight])
    takes_part = operators.compare("!=", operators.multiply(room, weight), ZERO)
    rooms, weights = (replace(operators.where(each, takes_part), wording=each.wording) for each in (room, weight))
    order = [operators.divide(room, weight)]
    all_weight = _for_members(_by_group("sum", weights, groups), groups)
    left = operators.add("-", _for_members(total, groups), _ahead(rooms, order, groups))
    rate = operators.divide(left, operators.add("-", all_weight, _ahead(weights, order, groups)))
    unit = f"for each unit of {weight.text}"
    rate = _worded(operators.where(rate, takes_part), f"a share {unit}, if those ahead are full", weight)
    best = _worded(_by_group("max", rate, groups), f"the share {unit}", weight)
    share = operators.where(operators.multiply(_for_members(best, groups), weight), takes_part)
    return _within_room(replace(share, type=replace(share.type, unit=room.type.unit)), room, total)


def _worded(node: Node, text: str, beside: Node) -> Node:
    return replace(node, wording=Wording(text, beside.wording.locate)) if beside.wording else node


def _total_and_room(call: Call) -> tuple[Node, Node, Groups]:
    total, room = call.number(), call.clause("into", Kind.NUMBER)
    operators.common([total, room], "cannot pour {0} into {1}")
    groups = group_keys(call, room)
    if loose := [name for name in total.type.dimensions if name not in dict(groups)]:
        raise refuse(f"{total.text} is by {loose[0]}, so the {call.name} needs a `by` that leads to it", total.place)
    return total, room, groups


def _for_members(node: Node, groups: Groups) -> Node:
    for dimension, key in groups:
        if dimension in node.type.dimensions:
            rest = tuple(name for name in node.type.dimensions if name != dimension)
            node = At(replace(node.type, dimensions=merged(key.type.dimensions, rest)), node, dimension, key)
    return node


def _by_group(operator: str, node: Node, groups: Groups) -> Node:
    wanted = replace(node.type, dimensions=tuple(name for name, _ in groups), visible=Visible.OPERATOR)
    return Total(wanted, operator, node, groups)


def _ahead(room: Node, order: list[Node], groups: Groups) -> Node:
    # What is ahead of a member is other members' room, which its owner has no right to see.
    wanted = replace(operators.joined(room.type, [room, *order]), visible=Visible.OPERATOR)
    return Ahead(wanted, room, tuple(order), tuple(key for _, key in groups))


def _within_room(share: Node, room: Node, total: Node) -> Node:
    poured = operators.extreme("min", [room, operators.extreme("max", [share, ZERO])])
    return replace(poured, type=replace(poured.type, visible=max(total.type.visible, room.type.visible)))


SHARING = {
    "waterfall": Function(
        "waterfall(total, into ROOM, order KEYS, by KEYS)", _waterfall, clauses=("into", "order", "by")
    ),
    "pro_rata": Function("pro_rata(total, weight, into ROOM, by KEYS)", _pro_rata, (2,), ("into", "by")),
}
