"""Cases, protocols and decisions as callers see them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, cast

import polars as pl
from sqlmodel import col

from engine.protocol import case as engine_case
from engine.protocol.admission import protocol_named
from engine.protocol.facts import Finding
from engine.protocol.fields import BILL, Field
from engine.protocol.model import Procedure
from engine.tariff.model import Tariff
from gridsettle.operations.cases.records import running_after, standing
from gridsettle.operations.customers import check_customer
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseRow, StepRow

_MOMENT = pl.Datetime("us", "UTC")


@dataclass(frozen=True, kw_only=True)
class CaseStep:
    """An event that was taken, or a deadline that passed."""

    at: datetime
    name: str
    role: str | None  # None for a deadline, and for an opening by another case
    state: str  # after the step
    fields: Mapping[str, str]
    conditions: tuple[Finding, ...]
    effects: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Case:
    """A case as it stands. Times are on the tariff's clock."""

    id: str
    protocol: str
    title: str
    customer: str | None
    parent: str | None  # the case or watch that opened it
    state: str
    closed: bool
    fields: Mapping[str, str]
    deadlines: Mapping[str, datetime]  # those that are running, each with the first instant that is too late
    overdue: tuple[str, ...]  # those of them that have passed, and wait for the scheduler or the next event
    events: Mapping[str, tuple[str, ...]]  # those that can be sent in this state, each with the roles that may
    history: tuple[CaseStep, ...]


def case_view(case: engine_case.Case, now: datetime) -> Case:
    zone, procedure = case.tariff.local_time.zone, case.procedure
    history = (
        CaseStep(
            at=step.at.astimezone(zone),
            name=step.trigger,
            role=step.role or None,
            state=step.state,
            fields=dict(step.fields),
            conditions=step.findings,
            effects=step.effects,
        )
        for step in case.steps
    )
    return Case(
        id=case.id,
        protocol=case.protocol,
        title=case.title,
        customer=case.customer or None,
        parent=case.parent or None,
        state=case.state,
        closed=procedure.states[case.state].final,
        fields=case.fields,
        deadlines={name: due.astimezone(zone) for name, due in case.running.items()},
        overdue=tuple(name for name, due in case.running.items() if due <= now),
        events={name: event.roles for name, event in procedure.events.items() if case.state in event.states},
        history=tuple(history),
    )


def list_cases(site: Site, protocol: str | None, customer: str | None, *, only_open: bool) -> pl.DataFrame:
    wanted = (CaseRow.protocol, protocol), (CaseRow.customer, customer)
    table = case_table(
        site, *(col(column) == value for column, value in wanted if value is not None), only_open=only_open
    )
    if protocol is not None and table.is_empty():
        protocol_named(site.tariff(), protocol)  # a misspelt name must not look like a protocol with no cases
    if customer is not None and table.is_empty():
        check_customer(site, site.tariff(), customer)
    return table


def case_table(site: Site, *conditions: Any, only_open: bool) -> pl.DataFrame:
    with site.database.reading() as session:
        found = standing(session, *conditions, *([~col(StepRow.closed)] if only_open else []))
    now = site.clock()
    rows = [
        (
            engine_case.case_id(case.number),
            case.protocol,
            case.customer or None,
            case.opened_at,
            step.state,
            step.closed,
            next(iter(running_after(step)), None),
            step.next_due,
            step.next_due and step.next_due <= now,
        )
        for case, step in found
    ]
    names = dict.fromkeys(("case", "protocol", "customer"), pl.String())
    rest = {"opened_at": _MOMENT, "state": pl.String(), "closed": pl.Boolean(), "deadline": pl.String(), "due": _MOMENT}
    return pl.DataFrame(rows, {**names, **rest, "overdue": pl.Boolean()}, orient="row")


def with_titles(cases: pl.DataFrame, tariff: Tariff) -> pl.DataFrame:
    """In place of the names of protocols, states and deadlines. One that the rules no longer have keeps its name."""
    titles = {
        (name, column, key): rule.title
        for name, protocol in tariff.protocols.items()
        for version in protocol.versions
        for column, rules in (
            ("protocol", {name: protocol}),
            ("state", version.rule.states),
            ("deadline", version.rule.deadlines),
        )
        for key, rule in cast(Mapping[str, Any], rules).items()
    }
    return cases.with_columns(
        pl.Series(
            column,
            [titles.get((name, column, key), key) for name, key in zip(cases["protocol"], cases[column], strict=True)],
            pl.String,
        )
        for column in ("protocol", "state", "deadline")
    )


def list_protocols(tariff: Tariff) -> pl.DataFrame:
    rows = [
        *((name, "protocol", each.title) for name, each in tariff.protocols.items() if each.versions),
        *((name, "eligibility", each.title) for name, each in tariff.eligibility.items()),
    ]
    return pl.DataFrame(rows, dict.fromkeys(("name", "kind", "title"), pl.String()), orient="row")


def list_events(procedure: Procedure) -> pl.DataFrame:
    """A row for each field of each event, and one for an event with none."""
    rows = []
    for event in sorted(procedure.events.values(), key=lambda event: not event.opens):
        own = (event.name, event.title, ", ".join(event.roles), event.opens, ", ".join(event.states))
        fields: list[tuple[object, ...]] = [
            (name, name in event.needs, *_described(procedure.fields[name])) for name in (*event.needs, *event.takes)
        ]
        rows += [(*own, *field) for field in fields or [(None,) * 6]]
    names = ("event", "title", "by", "opens", "in", "field", "required", "label", "type", "accepts", "default")
    return pl.DataFrame(
        rows, {name: pl.Boolean() if name in ("opens", "required") else pl.String() for name in names}, orient="row"
    )


def _described(field: Field) -> tuple[str, str, str, str | None]:
    its = field.type
    choices = "" if field.form == "charge_type" else ", ".join(its.choices)
    member = f"any {its.refers_to}" if its.refers_to not in ("", BILL) else ""
    return field.rule.title, field.form, its.unit.symbol or choices or member, field.rule.default
