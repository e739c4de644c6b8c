"""The functions that a formula can call, and the types of those that work row by row."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce

from engine.formula import operators
from engine.formula.call import Call, Function, over_time
from engine.formula.grain_rules import coarsest, length, own_keys, summed
from engine.formula.nodes import (
    Arrived,
    AsOf,
    At,
    Attribute,
    CalendarShift,
    ClockPart,
    Constant,
    Edge,
    Node,
    Operation,
    Reading,
    SentLate,
)
from engine.formula.operators import ZERO, need
from engine.formula.ownership import is_owned, stays_with_owner
from engine.formula.scope import Scope
from engine.formula.sharing import SHARING
from engine.formula.totals import TOTALS
from engine.formula.types import Kind, Timing, Type, Visible
from engine.grains import DAY, HOUR, MONTH, TIMELESS, Grain
from engine.problems import did_you_mean, refuse
from engine.units import DAYS, ENERGY, HOURS, MONTHS, POWER, PURE


def attribute_of(member: Node, name: str, scope: Scope) -> Node:
    known = scope.attributes(member.type.refers_to)
    if name not in known:
        raise refuse(f"{member.text} has no attribute {name}", hint=did_you_mean(name, known))
    is_anothers = is_owned(member.type.refers_to, scope) and not stays_with_owner(member)
    visible = max(Visible.OPERATOR if is_anothers and not known[name].is_shared else Visible.OWNER, member.type.visible)
    wanted = replace(known[name], dimensions=member.type.dimensions, grain=member.type.grain, visible=visible)
    return Attribute(wanted, member, name)


def _if(call: Call) -> Node:
    condition, then, otherwise = call.operands()
    return operators.choice(condition, then, otherwise)


def _abs(call: Call) -> Node:
    operand = call.number()
    return Operation(operand.type, "abs", (operand,))


def _round(call: Call) -> Node:
    operand, step = call.number(), call.clause("to", Kind.NUMBER)
    operators.common([operand, step], "cannot round {0} to a step of {1}")
    if not isinstance(step, Constant) or not isinstance(step.value, Fraction) or step.value <= 0:
        raise call.misuse("the step must be a number above zero")
    timing = Timing.FLOW if operand.type.flows else Timing.LEVEL
    return Operation(replace(operand.type, timing=timing), "round", (operand, step))


def _tier(call: Call) -> Node:
    operand = call.number()
    if not call.clauses:
        raise call.misuse("tier needs `from`, `to` or both")
    if "to" in call.clauses:
        operand = operators.extreme("min", [operand, call.clause("to", Kind.NUMBER)])
    if "from" in call.clauses:
        operand = operators.add("-", operand, call.clause("from", Kind.NUMBER))
    return operators.extreme("max", [operand, ZERO])


def _energy(call: Call) -> Node:
    level = call.number()
    if level.type.unit != POWER:
        raise refuse(f"energy takes MW, but {level.text} is in {level.type.unit}", level.place)
    grain = HOUR if level.type.grain == TIMELESS else level.type.grain
    return Operation(replace(level.type, unit=ENERGY, grain=grain, timing=Timing.STEADY), "*", (level, length(grain)))


def _power(call: Call) -> Node:
    energy = over_time(call.number())
    if energy.type.unit != ENERGY:
        raise refuse(f"power takes MWh, but {energy.text} is in {energy.type.unit}", energy.place)
    return Operation(replace(energy.type, unit=POWER, timing=Timing.LEVEL), "/", (energy, length(energy.type.grain)))


def _retimed(call: Call) -> Node:
    operand = over_time(call.number())
    if call.name == "spread" and not (operand.type.flows or operand.type.unit.adds_up):
        raise refuse(f"{operand.type.unit} holds through finer intervals, and cannot be spread", operand.place)
    timing = Timing.STEADY if call.name == "spread" else Timing.LEVEL
    return Operation(replace(operand.type, timing=timing), "same", (operand,))


def _exists(call: Call) -> Node:
    def arrived(node: Node) -> Node:
        wanted = operators.joined(Type(Kind.TRUTH), [node])
        if isinstance(node, At):
            return At(wanted, arrived(node.operand), node.dimension, node.key)
        return Arrived(wanted, node.name) if isinstance(node, Reading) else Operation(wanted, "exists", (node,))

    return arrived(call.operands()[0])


def _edge(grain: Grain, instant: Node | None = None, *, end: bool = False) -> Node:
    wanted = operators.joined(Type(Kind.TIME), [instant]) if instant else Type(Kind.TIME, grain=grain)
    return Edge(wanted, grain, end, instant)


def _closing(call: Call) -> Node:
    series = over_time(call.operands()[0])
    if not isinstance(series, Reading) or (lead := call.reader.scope.closing_lead(series.name)) is None:
        raise call.misuse(f"{series.text} is not an input with `closes`")
    if call.name == "sent_late":
        return SentLate(operators.joined(Type(Kind.TIME), [series]), series.name)
    return operators.add("-", _edge(series.type.grain), Constant(Type(unit=HOURS), Fraction(lead, 3600)))


def _start_or_end(call: Call) -> Node:
    instant = need(call.reader.check(call.arguments[1]), Kind.TIME) if len(call.arguments) > 1 else None
    return _edge(call.grain(call.arguments[0]), instant, end=call.name == "end_of")


def _as_of(call: Call) -> Node:
    operand, instant = call.operands()
    wanted = operators.joined(operand.type, [operand, need(instant, Kind.TIME)])
    return AsOf(replace(wanted, grain=instant.type.grain, timing=Timing.LEVEL), operand, instant)


def _offset(call: Call) -> Node:
    operand, distance = call.operands()
    is_time = operand.type.kind is Kind.TIME
    start = operand if is_time else _edge(over_time(operand).type.grain)
    unit, value = need(distance, Kind.NUMBER).type.unit, distance.value if isinstance(distance, Constant) else None
    if unit == HOURS:
        instant = operators.add("+", start, distance)
    elif unit in (DAYS, MONTHS) and isinstance(value, Fraction) and value.denominator == 1:
        instant = CalendarShift(start.type, start, *((int(value), 0) if unit == MONTHS else (0, int(value))))
    else:
        raise call.misuse("an offset is a time in s, min or h, or a whole number of days, months or years")
    if is_time:
        return instant
    if instant.type.grain != operand.type.grain:
        raise refuse(f"{distance.text} changes more often than {operand.text}", distance.place)
    return AsOf(operators.joined(operand.type, [operand, instant]), operand, instant)


def _occurs(call: Call) -> Node:
    event, scope = call.operands()[0], call.reader.scope
    if not (attribute := scope.event_time(event.type.refers_to)):
        raise refuse(f"{event.text} is not an event", event.place, "An event list names its time with `event_time`.")
    grain = call.grain(call.syntax("per"))
    time = _worded(attribute_of(event, attribute, scope), f"{event.text}.{attribute}", event)
    return operators.compare("==", _edge(grain, time), _edge(grain))


def _worded(node: Node, text: str, written: Node) -> Node:
    """A step that its author implied, named so that messages and explanations can speak of it."""
    return replace(node, wording=written.wording and replace(written.wording, text=text))


def _during(call: Call) -> Node:
    return call.reader.scope.calendar(call.reader.text(call.arguments[0]), call.reader.place(call.arguments[0]))


def _amount(call: Call) -> Node:
    charges = []
    for code in call.operands():
        if not isinstance(code, Constant) or not isinstance(code.value, str) or not code.place:
            raise call.misuse("a charge type's code goes in quotes")
        charges.append(_worded(call.reader.scope.billed(code.value, code.place), f"amount({code.text})", code))
    if len(charges) == 1:
        return charges[0]
    shared = [name for name in charges[0].type.dimensions if all(name in each.type.dimensions for each in charges)]
    totals = [summed(charge, own_keys(shared), coarsest(charges)) for charge in charges]
    return reduce(lambda left, right: operators.add("+", left, right), totals)


def _clock_part(name: str, grain: Grain) -> Function:
    return Function(f"{name}()", lambda call: ClockPart(Type(unit=PURE, grain=grain), name), (0,))


FUNCTIONS = {
    **TOTALS,
    **SHARING,
    "if": Function("if(condition, then, else)", _if, (3,)),
    "abs": Function("abs(x)", _abs),
    "round": Function("round(x, to STEP), as in round(x, to 0.1 MW)", _round, clauses=("to",)),
    "tier": Function("tier(x, from LOW to HIGH)", _tier, clauses=("from", "to")),
    "energy": Function("energy(MW)", _energy),
    "power": Function("power(MWh)", _power),
    "spread": Function("spread(x)", _retimed),
    "hold": Function("hold(x)", _retimed),
    "exists": Function("exists(x)", _exists),
    "closes": Function("closes(INPUT)", _closing),
    "sent_late": Function("sent_late(INPUT)", _closing),
    "start_of": Function("start_of(GRAIN) or start_of(GRAIN, time)", _start_or_end, (1, 2)),
    "end_of": Function("end_of(GRAIN) or end_of(GRAIN, time)", _start_or_end, (1, 2)),
    "as_of": Function("as_of(x, time)", _as_of, (2,)),
    "offset": Function("offset(x, -1 h)", _offset, (2,)),
    "occurs": Function("occurs(event, per GRAIN)", _occurs, clauses=("per",)),
    "during": Function("during(CALENDAR)", _during),
    "amount": Function('amount("CODE", ...)', _amount, range(1, 100)),
    "hour_ending": _clock_part("hour_ending", HOUR),
    "day_of_month": _clock_part("day_of_month", DAY),
    "month_number": _clock_part("month_number", MONTH),
    "year_number": _clock_part("year_number", MONTH),  # so that it can meet a fiscal year too
}
