"""The shape of protocols and eligibility rule sets. docs/protocols.md says what each key means."""

from typing import Literal

from pydantic import Field

from engine.tariff.schema import Described, InForce, Names
from engine.yaml_source import Strict

FieldType = Literal["text", "number", "yes/no", "time", "day", "charge_type", "bill"]


class FieldRule(Described):
    type: FieldType | None = None
    unit: str | None = None
    one_of: Names = ()
    refers_to: str = ""
    default: str | None = None
    from_line: bool = False


class NamedValueRule(Described):
    formula: str


class ConditionRule(Described):
    source: str = ""
    holds: str | None = None
    figure: str | None = None
    given: Names = ()
    covers: Names = ()
    eligibility: str = ""


class Conditional(Strict):
    provided: Names = Field((), alias="if")
    unless: Names = ()


class EffectRule(Conditional):
    notify: Names = ()
    notify_each: str | None = None
    adjust: str | None = None
    resettle: str | None = None
    record: str | None = None
    enter: str | None = None
    open: str | None = None
    text: str | None = None
    code: str | None = None
    customer: str | None = None
    id: str | None = None
    first: str | None = Field(None, alias="from")
    through: str | None = None
    until: str | None = None
    value: str | None = None
    set: dict[str, str] = Field(default_factory=dict)


class OutcomeRule(Conditional):
    to: str = ""
    effects: tuple[EffectRule, ...] = ()


class TriggerRule(OutcomeRule, Described):
    source: str = ""
    states: Names = Field((), alias="in")
    outcomes: tuple[OutcomeRule, ...] = ()


class EventRule(TriggerRule):
    by: Names
    opens: bool = False
    needs: Names = ()
    takes: Names = ()


class DeadlineRule(TriggerRule):
    after: str
    within: str | None = None
    placeholder: bool = False


class StateRule(Described):
    final: bool = False


class TermsVersion(InForce):
    fields: dict[str, FieldRule] = Field(default_factory=dict)
    values: dict[str, NamedValueRule] = Field(default_factory=dict)


class EligibilityVersion(TermsVersion):
    criteria: dict[str, ConditionRule] = Field(default_factory=dict)


class EligibilityRule(EligibilityVersion, Described):
    versions: tuple[EligibilityVersion, ...] = ()


class ProtocolVersion(TermsVersion):
    placeholder: bool = False
    roles: dict[str, Described] = Field(default_factory=dict)
    conditions: dict[str, ConditionRule] = Field(default_factory=dict)
    states: dict[str, StateRule] = Field(default_factory=dict)
    events: dict[str, EventRule] = Field(default_factory=dict)
    deadlines: dict[str, DeadlineRule] = Field(default_factory=dict)


class ProtocolRule(ProtocolVersion, Described):
    based_on: str = ""
    template: bool = False
    versions: tuple[ProtocolVersion, ...] = ()
