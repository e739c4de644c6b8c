"""The form for an event, made from the types of its fields."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from engine.local_time import LocalTime
from engine.problems import refuse
from engine.protocol.fields import BILL, MOST_CHARACTERS, Field
from engine.protocol.model import Event, Procedure
from engine.tariff.model import CUSTOMER, Tariff
from engine.wording import heading
from gridsettle.operations.arguments import to_instant
from gridsettle.operations.statements import Wanted, list_statements
from gridsettle.web import figures
from gridsettle.web.cases import party_of
from gridsettle.web.visit import Visit

PREFIX = "field."  # so that no field can pass for one of the form's own
_SUGGESTED_RUNS = 31
_LOCAL_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9:]+")


@dataclass
class Control:
    """What the macro `ui.field` needs."""

    name: str
    label: str
    value: str
    required: bool
    hint: str
    completes: bool  # whether the outcome turns on its being given
    type: str = "text"
    choices: Mapping[str, str] | None = None
    suggestions: list[str] = field(default_factory=list)
    attributes: dict[str, object] = field(default_factory=dict)


def controls(
    visit: Visit, tariff: Tariff, procedure: Procedure, event: Event, customer: str, values: Mapping[str, str]
) -> list[Control]:
    """Short ones first, each kind in the protocol's order."""
    made, conditions = [], procedure.conditions
    completing = {name for outcome in event.outcomes for each in outcome.wanted for name in conditions[each].given}
    for name in (*event.needs, *event.takes):
        its = procedure.fields[name]
        label = f"{its.rule.title} ({its.type.unit.symbol})" if its.type.unit.symbol else its.rule.title
        hint = " ".join(filter(None, (its.rule.description, its.rule.default and f"If blank: {its.rule.default}.")))
        made.append(
            control := Control(
                PREFIX + name, label, values.get(name, ""), name in event.needs, hint, name in completing
            )
        )
        _suit_to_type(control, its, visit, tariff, customer)
    return sorted(made, key=lambda control: control.type == "lines")


def sent_fields(visit: Visit, tariff: Tariff, procedure: Procedure, event: Event) -> dict[str, str]:
    texts = {name: visit.posted(PREFIX + name) for name in (*event.needs, *event.takes)}
    return {
        name: _with_offset(text.strip(), tariff.local_time) if procedure.fields[name].form == "time" else text
        for name, text in texts.items()
    }


def shown(its: Field, text: str, local_time: LocalTime) -> str:
    """A field's value, as a case's page has it."""
    if its.form == "time":
        return figures.moment(datetime.fromisoformat(text).astimezone(local_time.zone))
    bare_number = its.form == "number" and re.fullmatch(r"[-+0-9.,]+", text)
    return f"{text} {its.type.unit.symbol}".strip() if bare_number else text


def _suit_to_type(control: Control, its: Field, visit: Visit, tariff: Tariff, customer: str) -> None:
    if its.form == "day":
        control.type = "date"
    elif its.form == "time":
        _suit_to_time(control, visit, tariff.local_time)
    elif its.form == "number":
        control.attributes["inputmode"] = "decimal"
    elif its.form == "yes/no":
        control.choices = {"yes": "Yes", "no": "No"}
    elif its.form == "charge_type":
        titled: dict[str, Any] = {**tariff.charge_types, **tariff.adjustments}
        control.choices = {code: f"{code} {titled[code].title}" for code in its.type.choices if code in titled}
    elif its.type.choices:
        control.choices = {each: heading(each) if each.islower() else each for each in its.type.choices}
    elif its.type.refers_to == BILL:
        control.hint = control.hint or "Its id: a statement's is at the top of its page."
        if customer and not visit.has("arbitrator"):
            bills = list_statements(visit.site, Wanted([customer], latest_runs=_SUGGESTED_RUNS))
            control.suggestions = [*bills["statement"], *bills["invoice"].drop_nulls().unique(maintain_order=True)]
    elif its.type.refers_to == CUSTOMER:
        control.suggestions = list(visit.customers)
    elif its.type.refers_to:
        if not visit.has("arbitrator"):
            control.suggestions = party_of(visit).members(tariff, its, customer) or []
    else:
        control.type, control.attributes["maxlength"] = "lines", MOST_CHARACTERS


def _suit_to_time(control: Control, visit: Visit, local_time: LocalTime) -> None:
    """A browser's own control has no offset, which a time in the repeated hour needs. So that one is typed."""
    control.hint = f"{control.hint} In {local_time.zone.key} time.".strip()
    local = datetime.fromisoformat(control.value).astimezone(local_time.zone) if control.value else None
    if not visit.problems and not (local and local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()):
        control.type, control.value = (
            "datetime-local",
            f"{local:%Y-%m-%dT%H:%M:%S}".removesuffix(":00") if local else "",
        )


def _with_offset(text: str, local_time: LocalTime) -> str:
    if not _LOCAL_TIME.fullmatch(text):
        return text
    try:
        return local_time.moment(to_instant(text, date.fromisoformat(text[:10]), local_time)).isoformat()
    except (ValueError, OverflowError):
        raise refuse(f"{text} is not a time like 2024-06-03 18:05") from None
