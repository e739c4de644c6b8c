"""What the parts of a formula, and their rows, are called."""

from collections.abc import Mapping

from engine.evaluation.frame import Frame
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.grains import TIMELESS
from engine.tariff.model import PAYER

HIDDEN = "(not shown to this customer)"
NAMED = (
    nodes.Reading,
    nodes.Arrived,
    nodes.SentLate,
    nodes.Setting,
    nodes.Derived,
    nodes.Billed,
    nodes.Attribute,
    nodes.During,
)
GATHERING = (nodes.Total, nodes.Ahead, nodes.Balance)
KINDS: dict[type[Node], str] = {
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

Context = Mapping[str, str]  # the id in each dimension, and the time, that the steps above have named already


def written(node: Node) -> Node:
    """The part of the formula that its author wrote, inside any steps that the checker added."""
    if node.wording is None and isinstance(node, nodes.Operation | nodes.Total | nodes.At | nodes.Ahead):
        return written(node.operands[0] if isinstance(node, nodes.Operation) else node.operand)
    return node


def label_of(node: Node) -> str:
    if node.wording is None and isinstance(node, nodes.Ahead):
        return f"the {written(node).text} ahead in the waterfall"
    if node.wording is None and isinstance(node, nodes.Total):
        period = f" over the {node.type.grain}" if node.type.grain != node.operand.type.grain else ""
        return f"sum{period} of {written(node).text}"
    return f'amount("{node.name}")' if isinstance(node, nodes.Billed) else node.text


def name_of(node: Node) -> str:
    """What formulas call the node; blank for arithmetic, and for steps that no author wrote."""
    match node:
        case nodes.Reading() | nodes.Setting() | nodes.Derived():
            return node.name
        case nodes.Arrived():
            return f"exists({node.name})"
        case nodes.Billed():
            return f'amount("{node.name}")'
        case nodes.Ahead():
            return f"the {on_one_line(node)} ahead in the waterfall"
    return on_one_line(node) if type(node) in KINDS and node.wording else ""


def on_one_line(node: Node) -> str:
    wording = written(node).wording
    return " ".join(wording.text.split()) if wording else ""


def in_context(node: Node, frame: Frame, context: Context) -> tuple[list[str], Context]:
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
