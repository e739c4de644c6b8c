"""Cases of any protocol. Their forms and buttons come from the protocol's rules."""

from collections.abc import Mapping
from typing import Any

import polars as pl
from fastapi import Response

from engine.protocol.case import Case
from engine.protocol.fields import BILL
from engine.protocol.model import Procedure
from gridsettle.operations.accounts.roles import Role
from gridsettle.operations.accounts.users import all_users
from gridsettle.operations.cases import assignments, views
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.web import case_forms, figures
from gridsettle.web.cases import PARTIES, case_of, party_of, procedure_of, whose
from gridsettle.web.links import link, to_bill
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visit, Visiting

routes = Routes()


@routes.get("/cases", PARTIES, menu=Menu("Work", "Cases", 30))
def cases(visit: Visiting, customer: str = "", closed: bool = False) -> Response:
    found = party_of(visit).cases(customer, only_open=not closed)
    start = "Staff assign you one when it goes to arbitration."
    if not visit.has(Role.ARBITRATOR):
        start = "Disputes, registrations, outages and the tariff's other procedures are listed here."
    table = case_table(visit, found, f"There are no {'' if closed else 'open '}cases. {start}")
    return visit.page("cases.html", table=table, customer=customer, closed=closed)


def case_table(visit: Visit, found: pl.DataFrame, empty: str, **options: Any) -> Table:
    titled = in_local_time(visit.site, views.with_titles(found, visit.tariff))
    status = pl.when("overdue").then(pl.lit("overdue")).when("closed").then(pl.lit("closed")).otherwise(pl.lit("open"))
    return Table(
        visit,
        titled.select("case", "protocol", "customer", "state", "deadline", "due", status=status),
        **{"caption": "Cases", **options},
        empty=empty,
        headings={"protocol": "Kind", "deadline": "Next deadline"},
        links={"case": lambda row: link("/cases", row["case"])},
        shown={"due": figures.deadline},
        hide=["customer"] if visit.for_one_customer else [],
        badges=["status"],
    )


@routes.get("/cases/new", CUSTOMER | SETTLEMENT)
def new_case(visit: Visiting, protocol: str = "", customer: str = "") -> Response:
    if protocol:
        return opening_form(visit, protocol, customer, {}, {})
    return visit.page(
        "case_kinds.html", kinds={name: visit.tariff.protocols[name] for name in party_of(visit).procedures()}
    )


def opening_form(
    visit: Visit, protocol: str, customer: str, values: Mapping[str, str], others: Mapping[str, str]
) -> Response:
    """`others` has the addresses of the same form under other protocols."""
    procedure = procedure_of(visit, protocol)
    customer = visit.customer(customer) if customer or visit.for_one_customer else ""
    return visit.page(
        "case_new.html",
        protocol=visit.tariff.protocols[protocol],
        customer=customer if "customer" in procedure.roles else None,
        controls=case_forms.controls(visit, visit.tariff, procedure, procedure.opening, customer, values),
        others=others,
    )


@routes.post("/cases", CUSTOMER | SETTLEMENT)
def open_case(visit: Visiting) -> Response:
    procedure = procedure_of(visit, protocol := visit.posted("protocol"))
    with visit.trying():
        fields = case_forms.sent_fields(visit, visit.tariff, procedure, procedure.opening)
        return _after(visit, party_of(visit).open(protocol, whose(visit, procedure, visit.posted("customer")), fields))
    return opening_form(visit, protocol, visit.posted("customer"), {}, {})


@routes.get("/cases/{case}", PARTIES)
def show_case(visit: Visiting, case: str, event: str = "") -> Response:
    found = case_of(visit, case)
    procedure, events = found.procedure, party_of(visit).events(found)
    controls, arbitration = None, None
    # The event of a refused form is shown even if the case has moved on, so that nothing typed is lost.
    if chosen := procedure.events.get(event) if visit.problems else events.get(event):
        values = found.fields if chosen.opens else {}
        controls = case_forms.controls(visit, found.tariff, procedure, chosen, found.customer, values)
    if visit.is_staff and Role.ARBITRATOR in procedure.roles:
        names = {
            user.name: user.name
            for user in all_users(visit.site)
            if Role.ARBITRATOR in user.roles and not user.disabled
        }
        awaited = any(Role.ARBITRATOR in its.roles and found.state in its.states for its in procedure.events.values())
        arbitration = {
            "names": names,
            "assigned": assignments.arbitrators(visit.site).get(found.id, ""),
            "awaited": awaited,
        }
    return visit.page(
        "case.html",
        case=views.case_view(found, visit.site.clock()),
        procedure=procedure,
        facts=lambda fields: _facts(visit, found, procedure, fields),
        events=events,
        chosen=chosen,
        controls=controls,
        arbitration=arbitration,
    )


@routes.post("/cases/{case}/events", PARTIES)
def send_event(visit: Visiting, case: str) -> Response:
    found, name = case_of(visit, case), visit.posted("event")
    event = found.procedure.events.get(name)
    with visit.trying():
        fields = case_forms.sent_fields(visit, found.tariff, found.procedure, event) if event else {}
        return _after(visit, party_of(visit).advance(found, name, fields))
    return show_case(visit, case, name if event and party_of(visit).role_for(event) else "")


@routes.post("/cases/{case}/arbitrator", SETTLEMENT)
def assign_arbitrator(visit: Visiting, case: str) -> Response:
    found, name = case_of(visit, case), visit.posted("arbitrator")
    with visit.trying():
        assignments.assign(visit.site, found.id, name)
        return visit.done(link("/cases", found.id), f"{found.id} is now before {name or 'no arbitrator'}.")
    return show_case(visit, case)


def _after(visit: Visit, case: Case) -> Response:
    return visit.done(link("/cases", case.id), f"{case.id}: {case.procedure.states[case.state].title}.")


def _facts(
    visit: Visit, case: Case, procedure: Procedure, fields: Mapping[str, str]
) -> list[tuple[str, str, str | None]]:
    """Each field's title and value, and the address of the bill that it names."""
    rows = []
    for name, text in fields.items():
        its = procedure.fields[name]
        address = to_bill(text) if its.type.refers_to == BILL and not visit.has(Role.ARBITRATOR) else None
        rows.append((its.rule.title, case_forms.shown(its, text, case.tariff.local_time), address))
    return rows
