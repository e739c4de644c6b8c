"""The types of functions that bring many rows together: totals and balances."""

from dataclasses import replace
from datetime import date

from engine.formula import operators
from engine.formula.call import Call, Function, over_time
from engine.formula.grain_rules import at_grain, finest, own_keys
from engine.formula.nodes import Balance, Node, Total
from engine.formula.operators import need
from engine.formula.ownership import mixes_owners
from engine.formula.scope import Scope
from engine.formula.types import Kind, Timing, Visible, merged
from engine.grains import TIMELESS, Grain
from engine.problems import refuse
from engine.units import POWER, PURE

Groups = tuple[tuple[str, Node], ...]

_ACCEPTS = {
    "sum": [Kind.NUMBER],
    "mean": [Kind.NUMBER],
    "min": [Kind.NUMBER, Kind.TIME],
    "max": [Kind.NUMBER, Kind.TIME],
    "count": [Kind.TRUTH],
    "any": [Kind.TRUTH],
    "all": [Kind.TRUTH],
    "first": list(Kind),
    "last": list(Kind),
}


def group_key(key: Node, operand: Node, scope: Scope) -> tuple[str, Node]:
    """A `by` item: the dimension that it groups into, and the way to each row's member."""
    dimension, own = key.type.refers_to, operand.type.dimensions
    if not dimension or key.type.grain != TIMELESS:
        hint = "Group by a dimension, or by an attribute that refers to one."
        raise refuse(f"cannot group by {key.text}", key.place, hint)
    if not set(key.type.dimensions) <= set(own):
        paths = [
            f"{name}.{attribute}"
            for name in own
            for attribute, its in scope.attributes(name).items()
            if its.refers_to == dimension
        ]
        hint = f"Did you mean {paths[0]}?" if paths else f"It is by {', '.join(own) or 'nothing'}."
        raise refuse(f"{operand.text} is not by {key.type.dimensions[0]}", key.place, hint)
    return dimension, key


def _total(call: Call) -> Node:
    if len(call.arguments) > 1:
        if call.clauses:
            raise call.misuse(f"{call.name} takes several values or one value to combine, not both")
        return operators.extreme(call.name, call.operands())
    operand = need(call.operands()[0], *_ACCEPTS[call.name])
    own, groups = operand.type, _groups(call, operand)
    wanted = replace(own, dimensions=tuple(name for name, _ in groups))
    window = None
    if "from" in call.clauses or "until" in call.clauses:
        if "per" in call.clauses:
            raise call.misuse("give `per` or a window, not both")
        window = call.clause("from", Kind.TIME), call.clause("until", Kind.TIME)
        reach = merged(*(edge.type.dimensions for edge in window))
        if lost := sorted(set(reach) & set(own.dimensions) - set(wanted.dimensions)):
            raise refuse(f"the window differs by {lost[0]}, so the result must stay by {lost[0]}")
        wanted = replace(wanted, dimensions=merged(wanted.dimensions, reach), grain=finest(window), timing=Timing.LEVEL)
    elif "per" in call.clauses:
        wanted = replace(wanted, grain=_longer(call, operand))
        wanted = replace(wanted, timing=Timing.FLOW if call.name == "sum" and own.flows else Timing.LEVEL)
    elif not own.dimensions:
        raise call.misuse(f"{operand.text} has one value per interval already, so there is nothing to combine")
    if window or "per" in call.clauses:
        _check_adds_over_time(over_time(operand), adding=call.name == "sum")
    if call.name in ("first", "last") and not (set(own.dimensions) <= set(wanted.dimensions) and call.clauses):
        raise call.misuse(f"{call.name} picks among intervals, so it takes `per` or a window and keeps every dimension")
    if call.name == "count":
        wanted = replace(wanted, kind=Kind.NUMBER, unit=PURE)
    # A least, greatest, first or last value is some one customer's, so only these make an area total.
    if call.name in ("sum", "mean", "count") and own.dimensions and not wanted.dimensions:
        wanted = replace(wanted, visible=Visible.OPERATOR if own.visible is Visible.OPERATOR else Visible.PUBLIC)
    elif own.visible is Visible.OWNER and mixes_owners(own.dimensions, groups, call.reader.scope):
        wanted = replace(wanted, visible=Visible.OPERATOR)
    return Total(wanted, call.name, operand, groups, window)


def _groups(call: Call, operand: Node) -> Groups:
    own = operand.type.dimensions
    if "by" in call.clauses and "over" in call.clauses:
        raise call.misuse("give `by` or `over`, not both")
    if "by" in call.clauses:
        return group_keys(call, operand)
    dropped = [call.reader.text(tree) for tree in call.clauses.get("over", ())]
    if unknown := [name for name in dropped if name not in own]:
        raise refuse(f"{operand.text} is not by {unknown[0]}", hint=f"It is by {', '.join(own) or 'nothing'}.")
    return own_keys([name for name in own if name not in dropped] if call.clauses else [])


def group_keys(call: Call, operand: Node) -> Groups:
    groups = tuple(group_key(key, operand, call.reader.scope) for key in call.several("by"))
    if len(dict(groups)) < len(groups):
        raise refuse("two of the `by` items are the same dimension")
    return groups


def _longer(call: Call, operand: Node) -> Grain:
    grain, own = call.grain(call.syntax("per")), over_time(operand).type.grain
    if not own.within(grain):
        raise refuse(f"{operand.text} is {own.adjective}, and its intervals do not fit in {grain}", operand.place)
    return grain


def _check_adds_over_time(operand: Node, *, adding: bool) -> None:
    if adding and operand.type.unit == POWER:
        raise refuse(f"{operand.type.unit} does not add up over time", operand.place, operators.unit_hint(operand))


def _balance(call: Call) -> Node:
    operand = over_time(call.number())
    _check_adds_over_time(operand, adding=True)
    if ("since" in call.clauses) == ("per" in call.clauses):
        raise call.misuse(f"{call.name} needs to know when it starts from zero")
    start: date | Grain
    if "per" in call.clauses:
        start = _longer(call, operand)
    elif call.syntax("since").data == "date" and call.clause("since", Kind.TIME):
        start = date.fromisoformat(call.reader.text(call.syntax("since")))
    else:
        raise call.misuse("`since` takes a date, such as 2024-10-01")
    floor, cap = (_bound(call, word, operand) for word in ("floor", "cap"))
    parts = [node for node in (operand, floor, cap) if node]
    return Balance(replace(operators.joined(operand.type, parts), timing=Timing.LEVEL), operand, start, floor, cap)


def _bound(call: Call, word: str, operand: Node) -> Node | None:
    if word not in call.clauses:
        return None
    bound = call.clause(word, Kind.NUMBER)
    operators.common([operand, bound], f"the balance is in {{0}}, but its {word} is {{1}}")
    return at_grain(bound, operand.type.grain)


TOTALS = {
    **{
        name: Function(
            f"{name}(x, by KEYS or over DIMENSIONS, per GRAIN or from TIME until TIME)",
            _total,
            range(1, 100) if name in ("min", "max") else (1,),
            ("by", "over", "per", "from", "until"),
        )
        for name in _ACCEPTS
    },
    "to_date": Function("to_date(x, per GRAIN)", _balance, clauses=("per",)),
    "balance": Function(
        "balance(change, since DATE or per GRAIN, floor LEAST, cap MOST)",
        _balance,
        clauses=("since", "per", "floor", "cap"),
    ),
}
