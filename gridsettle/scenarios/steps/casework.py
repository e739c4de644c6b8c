"""Given a bill, and When the clock moves or a party acts in a case."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime

from engine.formula.types import Kind
from engine.protocol.admission import protocol_named, rule_set_named
from engine.protocol.fields import Bill, Field
from engine.tariff.model import CUSTOMER
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.literals import plain
from gridsettle.scenarios.periods import DATE, parse_day
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story

_WITH = r"(?P<table> with:)?"


@worded(
    "given",
    r'"(?P<customer>[^"]+)" was sent the (?:statement "(?P<statement>[^"]+)" for (?P<day>\S+)'
    r'|invoice "(?P<invoice>[^"]+)"(?: for (?P<days>.+?))?) on (?P<issued>.+)',
    '"CUSTOMER" was sent the statement "ID" for 2024-06-03 on 2024-06-17',
    '"CUSTOMER" was sent the invoice "ID" for 2024-06-03 and 2024-06-04 on 2024-06-24',
)
def a_bill(
    story: Story, customer: str, statement: str | None, day: str | None, invoice: str, days: str | None, issued: str
) -> None:
    with written_at():
        invoiced = frozenset(map(parse_day, re.split(r",? and |, ", days) if days else ()))
        bill = Bill(customer, moment(story, issued), parse_day(day) if day else None, invoiced)
    story.proceedings.bills[statement or invoice] = bill


@worded("when", r"the clock reaches (?P<time>.+)", "the clock reaches 2024-06-18 09:00")
def the_clock_moves(story: Story, time: str) -> None:
    story.proceed().move_clock(moment(story, time))


@worded(
    "when",
    rf'"(?P<party>[^"]+)" opens "(?P<protocol>[^"]+)"(?: for "(?P<customer>[^"]+)")?{_WITH}',
    '"PARTY" opens "PROTOCOL" with:',
    '"PARTY" opens "PROTOCOL" for "CUSTOMER" with:',
)
def a_case_is_opened(story: Story, party: str, protocol: str, customer: str | None, table: str | None) -> None:
    proceedings, tariff = story.proceed(), story.rules.tariff
    with written_at():
        procedure = protocol_named(tariff, protocol).required_on(tariff.timekeeper.day_of(proceedings.now)).rule
    role, sender = _sender(party, procedure.roles)
    if sender and customer not in (None, sender):
        raise Failure(f"{party} is not a role of {protocol}, and a customer can open a case only for itself")
    fields = _fields(story, procedure.fields) if table else {}
    if case := proceedings.attempt(lambda work: work.open(protocol, role, customer or sender, fields)):
        proceedings.in_hand = case.id


@worded(
    "when",
    rf'"(?P<party>[^"]+)" sends "(?P<event>[^"]+)"(?: in "(?P<reference>[^"]+)")?{_WITH}',
    '"PARTY" sends "EVENT" with:',
    '"PARTY" sends "EVENT" in "CASE-000002" with:',
)
def an_event_is_sent(story: Story, party: str, event: str, reference: str | None, table: str | None) -> None:
    proceedings = story.proceed()
    case = proceedings.case(reference)
    role, sender = _sender(party, case.procedure.roles)
    fields = _fields(story, case.procedure.fields) if table else {}
    proceedings.attempt(lambda work: work.advance(case, event, role, sender, fields))


@worded(
    "when",
    rf'"(?P<customer>[^"]+)" is assessed under "(?P<name>[^"]+)"{_WITH}',
    '"CUSTOMER" is assessed under "RULE SET" with:',
)
def a_customer_is_assessed(story: Story, customer: str, name: str, table: str | None) -> None:
    proceedings, tariff = story.proceed(), story.rules.tariff
    with written_at():
        terms = rule_set_named(tariff, name).required_on(tariff.timekeeper.day_of(proceedings.now)).rule
    fields = _fields(story, terms.fields) if table else {}
    proceedings.decision = proceedings.attempt(lambda work: work.assess(name, customer, fields))


@worded("when", r"the day is watched", "the day is watched")
def the_day_is_watched(story: Story) -> None:
    story.proceed().watch(story.day)


def moment(story: Story, text: str) -> datetime:
    """A day by itself stands for its start."""
    with written_at():
        return datetime.fromtimestamp(story.clock.instant(f"{text} 00:00" if re.fullmatch(DATE, text) else text), UTC)


def _sender(party: str, roles: tuple[str, ...]) -> tuple[str, str]:
    """The role, and the customer if the party is one."""
    return (party, "") if party in roles else (CUSTOMER, party)


def _fields(story: Story, declared: Mapping[str, Field]) -> dict[str, str]:
    texts = {}
    for row in story.table(["field", "value"], []):
        name, text = row["field"], row["value"]
        if name in texts:
            raise Failure(f"this table gives {name} twice", line=row.line)
        field = declared.get(name)
        if text and field and field.form == "time":
            text = moment(story, text).astimezone(story.clock.local_time.zone).isoformat()
        texts[name] = plain(text) if field and field.type.kind is Kind.NUMBER else text
    return texts
