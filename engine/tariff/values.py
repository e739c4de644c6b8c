"""Single values of parameters and attributes: their declared types, and reading them from text."""

from collections.abc import Mapping
from datetime import datetime
from fractions import Fraction

from engine.formula.types import Kind, Type
from engine.grains import parse_grain
from engine.local_time import EARLIEST, LATEST
from engine.problems import did_you_mean
from engine.tariff.model import Dimension, Value
from engine.tariff.schema import ValueRule
from engine.units import HOURS, parse_quantity, parse_unit

TRUTHS = {"yes": True, "true": True, "no": False, "false": False}
_KINDS = {"text": Kind.TEXT, "number": Kind.NUMBER, "yes/no": Kind.TRUTH, "time": Kind.TIME}


def declared_type(rule: ValueRule, dimensions: Mapping[str, Dimension]) -> Type | None:
    """None if the rule declares nothing. Raises ValueError."""
    kinds = {_KINDS[rule.type]} if rule.type else set()
    kinds |= {Kind.NUMBER} if rule.unit is not None else set()
    kinds |= {Kind.TEXT} if rule.one_of or rule.refers_to else set()
    if len(kinds) > 1:
        raise ValueError("give only one of unit, type, one_of and refers_to")
    if rule.refers_to and rule.refers_to not in dimensions:
        raise ValueError(f"unknown dimension {rule.refers_to}. {did_you_mean(rule.refers_to, dimensions)}".strip())
    choices = rule.one_of or (dimensions[rule.refers_to].members if rule.refers_to else ())
    return Type(kinds.pop(), parse_unit(rule.unit or ""), refers_to=rule.refers_to, choices=choices) if kinds else None


def evident_type(text: str) -> Type:
    """The type that a value shows by itself, as `yes` and `2 MW` do. Raises ValueError."""
    return Type(Kind.TRUTH) if text.lower() in TRUTHS else Type(unit=parse_quantity(text)[1])


def parse_value(text: str, wanted: Type) -> Value:
    """Raises ValueError."""
    if wanted.kind is Kind.NUMBER:
        return parse_quantity(text, wanted.unit)[0]
    if wanted.kind is Kind.TIME:
        return Fraction(parse_instant(text), 3600)
    if wanted.kind is Kind.TRUTH:
        if text.lower() not in TRUTHS:
            raise ValueError(f"{text!r} is neither yes nor no")
        return TRUTHS[text.lower()]
    if wanted.choices and text not in wanted.choices:
        raise ValueError(f"{text!r} is not a possible value. {did_you_mean(text, wanted.choices)}".strip())
    return text


def parse_seconds(text: str) -> int:
    """A time such as `57 min`. Raises ValueError."""
    return int(parse_quantity(text, HOURS)[0] * 3600)


def parse_ramps(ramps: Mapping[str, str]) -> list[tuple[int, int]]:
    """The seconds between the edges at which each ramp applies, longest first, and its own. Raises ValueError."""
    found = sorted(
        ((parse_grain(every).seconds, parse_seconds(length)) for every, length in ramps.items()), reverse=True
    )
    if not all(every and 0 <= length <= every for every, length in found):
        raise ValueError("a ramp is at the edges of an hour or an even part of one, and lasts no longer than that")
    return found


def parse_instant(text: str) -> int:
    """An ISO 8601 time with its offset from UTC. Raises ValueError."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a time like 2024-06-03T14:00-07:00") from None
    if moment.tzinfo is None:
        raise ValueError(f"{text} has no offset from UTC, as 2024-06-03T14:00-07:00 has")
    if moment.microsecond:
        raise ValueError(f"{text} is not a whole second")
    if not EARLIEST <= moment.date() <= LATEST:
        raise ValueError(f"{text} is not between {EARLIEST.year} and {LATEST.year}")
    return int(moment.timestamp())
