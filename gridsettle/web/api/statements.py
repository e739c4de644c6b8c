"""Statements, for programs."""

from datetime import date, datetime
from typing import Annotated

from fastapi import Query, Response
from pydantic import BaseModel

from gridsettle.operations import statements
from gridsettle.web.api.shapes import FILE, Day, Exact, Page, Paging
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.statements import ONE, Form, Opening
from gridsettle.web.visit import Visiting

routes = Routes(tag="statements")


class StatementEntry(BaseModel):
    """`statement` is its id, and its address under /statements. `amount` is what it bills."""

    statement: str
    operating_day: date
    run: str
    customer: str
    issued_at: datetime
    invoice: str | None
    amount: Exact


class Billed(BaseModel):
    """`amount` is `current`, of this run, less `previous`, of the run before."""

    charge_type: str
    current: Exact
    previous: Exact
    amount: Exact


class StatementCharge(Billed):
    title: str


class StatementWithCharges(StatementEntry):
    charges: list[StatementCharge]


class StatementLine(Billed):
    part: str | None
    item: str | None
    interval_start: datetime
    interval_end: datetime
    method: str | None
    quantity: Exact | None
    unit: str | None
    price: Exact | None
    price_unit: str | None
    marks: str | None


class ExplanationStep(BaseModel):
    """Its texts are for people, and their wording may change."""

    label: str
    value: str
    formula: str
    source: str
    steps: list["ExplanationStep"]


@routes.get("/statements", CUSTOMER | SETTLEMENT)
def list_statements(
    visit: Visiting,
    paging: Paging,
    customer: str = "",
    first: Annotated[Day | None, Query(description="The first operating day.")] = None,
    last: Annotated[Day | None, Query(description="The last operating day.")] = None,
) -> Page[StatementEntry]:
    """Statements, the last to be issued first."""
    return paging.of(
        statements.list_statements(visit.site, statements.Wanted(visit.scope(customer), first, last)), StatementEntry
    )


@routes.get(f"{ONE}/lines", CUSTOMER | SETTLEMENT)
def list_statement_lines(opened: Opening, paging: Paging, charge_type: str = "", item: str = "") -> Page[StatementLine]:
    """A statement's lines."""
    return paging.of(opened.lines(charge_type, item), StatementLine)


@routes.get(f"{ONE}/explanation", CUSTOMER | SETTLEMENT)
def get_explanation(
    opened: Opening,
    charge_type: str,
    at: Annotated[str, Query(description="As 18:05, or in ISO 8601. The default is the largest line.")] = "",
    item: str = "",
    full: bool = False,
    as_customer: Annotated[bool, Query(description="For staff: leave out what the customer may not see.")] = False,
) -> ExplanationStep:
    """Why a line is what it is, down to rule lines and input rows."""
    return ExplanationStep.model_validate(
        opened.explain(charge_type, at, item, full=full, as_customer=as_customer).to_dict()
    )


@routes.get(f"{ONE}/document", CUSTOMER | SETTLEMENT, response_class=Response, responses=FILE)
def get_statement_document(opened: Opening, format: Form = "pdf") -> Response:
    """A statement as a file."""
    return opened.document(format)


@routes.get(ONE, CUSTOMER | SETTLEMENT)
def get_statement(opened: Opening) -> StatementWithCharges:
    """A statement, with its amount for each charge type."""
    record = opened.record
    (listed,) = (
        statements.list_statements(opened.visit.site, statements.Wanted([record.customer], record.day, record.day))
        .filter(run=record.run)
        .to_dicts()
    )
    return StatementWithCharges.model_validate({**listed, "charges": opened.charges().to_dicts()})
