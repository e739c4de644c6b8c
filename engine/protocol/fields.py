"""The typed facts that people give in a case. They are kept as text, and read by their type when needed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from typing import cast

from engine.formula.types import Kind, Type
from engine.local_time import EARLIEST, LATEST, LocalTime
from engine.problems import refuse
from engine.protocol.schema import FieldRule
from engine.tariff.entry import Entry
from engine.tariff.model import Dimension, Value
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import ValueRule
from engine.tariff.values import declared_type, parse_value
from engine.units import MONEY

BILL = "a bill"  # what a field of that type refers to; no dimension can have this name
BILL_ATTRIBUTES = {"issued_at": Type(Kind.TIME), "operating_day": Type(Kind.TIME)}
MOST_CHARACTERS = 10_000
MOST_PLACES = 18
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Bill:
    """A statement, or an invoice, which has no one operating day."""

    customer: str
    issued_at: datetime
    operating_day: date | None = None
    invoiced_days: frozenset[date] = frozenset()

    @property
    def days(self) -> list[date]:
        return [self.operating_day] if self.operating_day else sorted(self.invoiced_days)


@dataclass(frozen=True)
class Field:
    rule: FieldRule
    type: Type

    @property
    def form(self) -> str:
        """Its type as rule files spell it."""
        return self.rule.type or ("number" if self.type.kind is Kind.NUMBER else "text")

    def parse(self, text: str, local_time: LocalTime) -> Value:
        """Raises ValueError."""
        if len(text) > MOST_CHARACTERS or _UNPRINTABLE.search(text):
            raise ValueError(f"it must be plain text of at most {MOST_CHARACTERS:,} characters")
        if self.form == "day":
            return Fraction(local_time.start(_day(text)), 3600)
        value = parse_value(text, self.type)
        if self.type.unit == MONEY and (cast(Fraction, value) * 100).denominator > 1:
            raise ValueError(f"{text} is not a whole number of cents")
        return value

    def write(self, value: Value, local_time: LocalTime) -> str:
        """Raises ValueError."""
        if self.form == "day":
            return moment_of(value, local_time).date().isoformat()
        return written(value, self.type, local_time)


def read_field(entry: Entry[FieldRule], book: Rulebook) -> Field:
    rule = entry.fields
    codes = (*book.files.sections["charge_types"], *book.files.sections["adjustments"])
    own = {
        "day": Type(Kind.TIME),
        "charge_type": Type(Kind.TEXT, choices=codes),
        "bill": Type(Kind.TEXT, refers_to=BILL),
    }
    try:
        if rule.type in own and (rule.unit is not None or rule.one_of or rule.refers_to):
            raise ValueError("give only one of unit, type, one_of and refers_to")
        field = Field(rule, own.get(rule.type or "") or _as_an_attribute(rule, book.dimensions))
        if rule.from_line and (field.form != "text" or field.type.choices or field.type.refers_to):
            raise ValueError("only a field of free text can have from_line")
        if rule.default is not None:
            field.parse(rule.default, book.local_time)
    except ValueError as error:
        raise refuse(str(error), entry.place()) from None
    return field


def moment_of(hours: Value, local_time: LocalTime) -> datetime:
    """A formula's time, which is in hours since 1970, on the local clock."""
    seconds = cast(Fraction, hours) * 3600 // 1
    if not local_time.start(EARLIEST) <= seconds < local_time.start(LATEST):
        raise refuse(f"a time in a case must be between {EARLIEST.year} and {LATEST.year}")
    return local_time.moment(seconds)


def hours_of(moment: datetime) -> Fraction:
    return Fraction(int(moment.timestamp()), 3600)


def written(value: Value, its: Type, local_time: LocalTime) -> str:
    """Text that reads back as the very same value. Raises ValueError."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if its.kind is Kind.TIME:
        return moment_of(value, local_time).isoformat()
    units, rest = divmod(abs(value) / its.unit.size * 10**MOST_PLACES, 1)
    if rest:
        raise ValueError("it has no exact decimal form, so its formula needs a round(...)")
    whole, places = divmod(units, 10**MOST_PLACES)
    return f"{'-' if value < 0 else ''}{whole}.{places:0{MOST_PLACES}}".rstrip("0").rstrip(".")


def _as_an_attribute(rule: FieldRule, dimensions: Mapping[str, Dimension]) -> Type:
    plain = ValueRule.model_construct(**{key: getattr(rule, key) for key in ValueRule.model_fields})
    return declared_type(plain, dimensions) or Type(Kind.TEXT)


def _day(text: str) -> date:
    try:
        if EARLIEST <= (day := date.fromisoformat(text)) <= LATEST:
            return day
    except ValueError:
        pass
    raise ValueError(f"{text!r} is not a day like 2024-06-03")
