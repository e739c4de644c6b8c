"""Statements: what one run bills one customer."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy.orm import aliased
from sqlmodel import Session, col, func, select

from gridsettle.store.tables import RunRow, TotalRow


@dataclass(frozen=True)
class StatementRecord:
    run_id: int
    day: date
    run: str
    customer: str
    issued_at: datetime
    cents: int  # the customer's total in this run, less that in the run before

    @property
    def id(self) -> str:
        return statement_id(self.day, self.run, self.customer)


def statement_id(day: date, run: str, customer: str) -> str:
    return f"{day}/{run}/{customer}"


def statements_of(
    session: Session, *conditions: Any, customers: Collection[str] | None = None
) -> list[StatementRecord]:
    """Those of the runs that meet the conditions on `RunRow`, in order of settlement.

    A customer has one if it has a line in the run or in the run before, even when the difference is zero.
    """
    total, before = func.sum(TotalRow.cents), aliased(RunRow)
    own = select(RunRow.id, TotalRow.customer, total).join(TotalRow, col(TotalRow.run_id) == RunRow.id)
    previous = (
        select(RunRow.id, TotalRow.customer, total)
        .join(before, (col(before.day) == RunRow.day) & (col(before.sequence) == RunRow.sequence - 1))
        .join(TotalRow, col(TotalRow.run_id) == before.id)
    )
    theirs = [] if customers is None else [col(TotalRow.customer).in_(customers)]
    cents: dict[tuple[int, str], int] = {}
    for sign, query in ((1, own), (-1, previous)):
        for run_id, customer, amount in session.exec(
            query.where(*conditions, *theirs).group_by(col(RunRow.id), col(TotalRow.customer))
        ):
            cents[run_id, customer] = cents.get((run_id, customer), 0) + sign * int(amount)
    runs = {run.id: run for run in session.exec(select(RunRow).where(*conditions))}
    return [
        StatementRecord(run_id, runs[run_id].day, runs[run_id].name, customer, runs[run_id].settled_at, amount)
        for (run_id, customer), amount in sorted(cents.items())
    ]


def find_statement(session: Session, reference: str) -> StatementRecord | None:
    try:
        day, run, customer = reference.split("/", 2)
        found = statements_of(session, RunRow.day == date.fromisoformat(day), RunRow.name == run, customers=[customer])
    except ValueError:
        return None
    return next((each for each in found if each.id == reference), None)
