"""Cases of any protocol, and the disputes among them, for programs."""

from dataclasses import asdict
from datetime import datetime
from typing import Annotated

import polars as pl
from fastapi import Query, Response
from pydantic import BaseModel, Field

from engine.problems import refuse
from engine.protocol.case import Case
from gridsettle.operations.cases import assignments, views
from gridsettle.operations.cases.disputes import dispute_protocols, names_a_bill
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.web.api.shapes import Body, Page, Paging, Text
from gridsettle.web.cases import PARTIES, case_of, party_of, procedure_of, whose
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.routes import API, CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes(tag="cases and disputes")
OnlyOpen = Annotated[bool, Query(alias="open", description="Leave out closed cases.")]


class CaseEntry(BaseModel):
    """`due` is the first instant that is too late for its next `deadline`."""

    case: str
    protocol: str
    customer: str | None
    opened_at: datetime
    state: str
    closed: bool
    deadline: str | None
    due: datetime | None
    overdue: bool | None


class CaseCondition(BaseModel):
    name: str
    title: str
    holds: bool | None
    figure: str
    criteria: list["CaseCondition"]


class CaseStep(BaseModel):
    at: datetime
    name: str
    role: str | None
    state: str
    fields: dict[str, str]
    conditions: list[CaseCondition]


class CaseInFull(BaseModel):
    """`events` are those that you can send now."""

    case: str
    protocol: str
    title: str
    customer: str | None
    state: str
    closed: bool
    fields: dict[str, str]
    deadlines: dict[str, datetime]
    events: list[str]
    history: list[CaseStep]


class EventField(BaseModel):
    """An event with no fields has one entry, whose `field` is null."""

    event: str
    title: str
    by: str
    opens: bool
    field: str | None
    required: bool | None
    label: str | None
    type: str | None
    accepts: str | None


class ProtocolEntry(BaseModel):
    protocol: str
    title: str
    fields: list[EventField]


class NewDispute(Body):
    protocol: Text | None = Field(None, description="The default is the tariff's first for disputing a bill.")
    customer: Text | None = None
    fields: dict[Text, Text] = Field(default_factory=dict)


class NewCase(NewDispute):
    protocol: Text


class NewEvent(Body):
    event: Text
    fields: dict[Text, Text] = Field(default_factory=dict)


class Assignment(Body):
    arbitrator: Text = Field(description="A user's name, or blank for none.")


@routes.get("/protocols", CUSTOMER | SETTLEMENT)
def list_protocols(visit: Visiting, paging: Paging) -> Page[ProtocolEntry]:
    """The protocols in which you can open a case, with the fields of each event."""
    entries = [
        {"protocol": name, "title": visit.tariff.protocols[name].title, "fields": views.list_events(its).to_dicts()}
        for name, its in party_of(visit).procedures().items()
    ]
    return paging.holding(map(ProtocolEntry.model_validate, paging.part(entries)), len(entries))


@routes.get("/cases", PARTIES)
def list_cases(
    visit: Visiting, paging: Paging, customer: str = "", protocol: str = "", only_open: OnlyOpen = False
) -> Page[CaseEntry]:
    """Your cases, the soonest deadline first."""
    found = in_local_time(visit.site, party_of(visit).cases(customer, only_open=only_open))
    return paging.of(found.filter(protocol=protocol) if protocol else found, CaseEntry)


@routes.post("/cases", CUSTOMER | SETTLEMENT, status_code=201)
def open_case(visit: Visiting, response: Response, body: NewCase) -> CaseInFull:
    """Open a case. Every field is text."""
    customer = whose(visit, procedure_of(visit, body.protocol), body.customer)
    case = party_of(visit).open(body.protocol, customer, body.fields)
    visit.detail, response.headers["Location"] = case.id, link(f"{API}/cases", case.id)
    return _in_full(visit, case)


@routes.get("/cases/{case}", PARTIES)
def get_case(visit: Visiting, case: str) -> CaseInFull:
    """A case, with its history."""
    return _in_full(visit, case_of(visit, case))


@routes.post("/cases/{case}/events", PARTIES)
def send_event(visit: Visiting, case: str, body: NewEvent) -> CaseInFull:
    """Send an event in a case or a dispute."""
    visit.detail = body.event
    return _in_full(visit, party_of(visit).advance(case_of(visit, case), body.event, body.fields))


@routes.post("/cases/{case}/arbitrator", SETTLEMENT)
def assign_arbitrator(visit: Visiting, case: str, body: Assignment) -> Assignment:
    """Put a case before an arbitrator, in place of any other."""
    visit.detail = body.arbitrator
    assignments.assign(visit.site, case_of(visit, case).id, body.arbitrator)
    return body


@routes.get("/disputes", PARTIES)
def list_disputes(visit: Visiting, paging: Paging, customer: str = "", only_open: OnlyOpen = False) -> Page[CaseEntry]:
    """Those of your cases that can come before an arbitrator."""
    found = in_local_time(visit.site, party_of(visit).cases(customer, only_open=only_open))
    return paging.of(found.filter(pl.col("protocol").is_in(dispute_protocols(visit.tariff))), CaseEntry)


@routes.post("/disputes", CUSTOMER, status_code=201)
def open_dispute(visit: Visiting, response: Response, body: NewDispute) -> CaseInFull:
    """Open a dispute. Every field is text."""
    usual = next((name for name, its in party_of(visit).procedures().items() if names_a_bill(its)), None)
    if (protocol := body.protocol or usual) not in (known := dispute_protocols(visit.tariff)):
        raise refuse("name a protocol for disputes", hint=f"The tariff has: {', '.join(known) or 'none'}.")
    return open_case(visit, response, NewCase.model_validate(body.model_dump() | {"protocol": protocol}))


@routes.get("/disputes/{case}", PARTIES)
def get_dispute(visit: Visiting, case: str) -> CaseInFull:
    """A dispute, with its history."""
    if (found := case_of(visit, case)).protocol not in dispute_protocols(found.tariff):
        raise NotFound("dispute")
    return _in_full(visit, found)


def _in_full(visit: Visit, case: Case) -> CaseInFull:
    view = asdict(views.case_view(case, visit.site.clock()))
    return CaseInFull.model_validate(view | {"case": case.id, "events": list(party_of(visit).events(case))})
