"""The shape of rule files. docs/rules.md says what each key means."""

import re
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from engine.deadlines import Weekday
from engine.yaml_source import Strict

TAG_FEED = "ETag"
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _written_date(value: object) -> object:
    # pydantic would take a bare number as a timestamp.
    if isinstance(value, str) and not re.fullmatch(_DATE, value):
        raise ValueError(f"{value} is not a date; write it like 2024-06-03")
    return value


def written_time(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"[0-9]:[0-9]{2}", value):
        return f"0{value}"
    if isinstance(value, str) and not re.fullmatch(r"[0-9]{2}:[0-9]{2}", value):
        raise ValueError(f"{value} is not a time of day; write it like 09:30")
    return value


def _feed(value: object) -> object:
    return {"kind": value} if isinstance(value, str) else value


Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]
Date = Annotated[date, BeforeValidator(_written_date)]
Month = Annotated[int, Field(ge=1, le=12)]
HourEnding = Annotated[int, Field(ge=1, le=24)]
Audience = Literal["public", "owner", "operator"]
SentBy = Literal["owner", "operator"]


class InForce(Strict):
    first: Date | None = Field(None, alias="from")
    last: Date | None = Field(None, alias="through")
    source: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _no_date_after_to(cls, data: object) -> object:
        if isinstance(data, dict) and re.fullmatch(_DATE, str(data.get("to"))):
            raise ValueError(f"a rule's last day is written `through: {data['to']}`, since `to` says who pays")
        return data


class Described(Strict):
    title: str
    description: str = ""


class TariffFile(InForce, Described):
    time_zone: str
    fiscal_year_starts: Month | None = None
    include: Names = ()


class DimensionRule(Described):
    members: Names = ()
    members_of: str = ""


class ValueRule(Strict):
    unit: str | None = None
    type: Literal["text", "number", "yes/no", "time"] | None = None
    one_of: Names = ()
    refers_to: str = ""


class AttributeRule(ValueRule):
    title: str = ""
    optional: bool = False
    default: str | None = None
    shared: bool = False


class ListRule(Described):
    id: str
    attributes: dict[str, AttributeRule] = Field(default_factory=dict)
    owner: str = ""
    alias: str = ""
    event_time: str = ""
    lasts: str = ""
    daily: bool = False
    dated_by: str = ""
    fixed: Names = ()
    sent_by: SentBy = "operator"


class FeedRule(Strict):
    kind: str
    keys: Names = ()
    only: dict[str, str] = Field(default_factory=dict)
    sign: Literal["same", "reversed"] = "same"
    ramps: dict[str, str] = Field(default_factory=dict)
    shape_of: str = ""


class ArrivalRule(Strict):
    along_with: str = ""
    runs: Names = ()


class InputRule(Described):
    source: str = ""
    unit: str = ""
    by: Names = ()
    every: str
    missing: Literal["error", "zero"] | None = None
    fallback: str | None = None
    required_for: str | None = None
    only_for: str | None = None
    coarser: Literal["refuse", "spread"] = "refuse"
    sampled: bool = False
    closes: str | None = None
    replaces: Names | None = None
    must_arrive: ArrivalRule | None = None
    fed_by: Annotated[tuple[Annotated[FeedRule, BeforeValidator(_feed)], ...], BeforeValidator(_listed)] = ()
    visible: Audience = "owner"
    sent_by: SentBy = "operator"
    sent_until: str | None = None
    sent_for: str | None = None
    sent_between: Names = ()


class ParameterVersion(InForce):
    value: str | None = None
    values: dict[str, Any] | None = None
    placeholder: bool = False


class ParameterRule(ParameterVersion, ValueRule, Described):
    by: Names = ()
    visible: Audience | None = None
    versions: tuple[ParameterVersion, ...] = ()


class DeterminantVersion(InForce):
    formula: str | None = None


class DeterminantRule(DeterminantVersion, Described):
    unit: str | None = None
    by: Names | None = None
    every: str | None = None
    visible: Audience | None = None
    versions: tuple[DeterminantVersion, ...] = ()


class MethodVersion(InForce):
    weight: str | None = None
    fallback: str | None = None


class MethodRule(MethodVersion, Described):
    direct: bool = False
    versions: tuple[MethodVersion, ...] = ()


class PartRule(Strict):
    method: str | None = None
    every: str | None = None
    quantity: str | None = None
    price: str | None = None
    amount: str | None = None
    to: str | None = None
    by: Names | None = None
    pool: str | None = None
    within: Names | None = None
    fallback: str | None = None


class ChargeVersion(PartRule, InForce):
    parts: dict[str, PartRule] | None = None


class ChargeRule(ChargeVersion, Described):
    passes_on: Names = ()
    versions: tuple[ChargeVersion, ...] = ()


class AssertionVersion(InForce):
    holds: str | None = None
    when: str | None = None
    passed_on: str | None = None
    warns: str | None = None


class AssertionRule(AssertionVersion, Described):
    versions: tuple[AssertionVersion, ...] = ()


class HolidayRule(Strict):
    month: Month
    day: Annotated[int, Field(ge=1, le=31)] | None = None
    weekday: Weekday | None = None
    which: Literal["first", "second", "third", "fourth", "last"] | None = None
    first_year: int = 1


class CalendarRule(Described):
    source: str
    weekdays: tuple[Weekday, ...]
    hours_ending: tuple[HourEnding, HourEnding] = (1, 24)
    holidays: dict[str, HolidayRule] = Field(default_factory=dict)
    holiday_moves: dict[Weekday, Annotated[int, Field(ge=-6, le=6)]] = Field(default_factory=dict)


class RunRule(Described):
    source: str = ""
    numbered: bool = False
    on: str = ""
    changed_days: str = ""
    meter_cut_off: str = ""
    placeholder: bool = False


class AdjustmentRule(Described):
    source: str
