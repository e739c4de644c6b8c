"""Stored runs with their totals, and the totals that differ between two."""

from datetime import date
from functools import cache
from typing import Any

import polars as pl
from sqlalchemy.orm import aliased
from sqlmodel import Session, col, func, select

from engine.settlement.statements import TOTAL_KEY, difference
from gridsettle.operations.billing.issuing import NOT_INVOICED
from gridsettle.operations.billing.reports import DAY, MONEY, TEXT, table
from gridsettle.operations.listings import Listing, within
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import zone_of
from gridsettle.store.runs import stored_totals
from gridsettle.store.tables import RunRow, TotalRow


def runs_between(site: Site, first: date | None, last: date | None) -> Listing:
    """`total` is over all customers, and `amount` is that less the total of the run before."""
    moment = pl.Datetime("us", zone_of(site).key)

    def run_table(session: Session, *conditions: Any) -> pl.DataFrame:
        @cache
        def total(run: int | None) -> int:
            return int(session.exec(select(func.sum(TotalRow.cents)).where(TotalRow.run_id == run)).one() or 0)

        before = aliased(RunRow)
        follows = (col(before.day) == RunRow.day) & (col(before.sequence) == RunRow.sequence - 1)
        query = select(RunRow, before.id, before.name, NOT_INVOICED).outerjoin(before, follows).where(*conditions)
        rows = [
            (run.day, run.name, name, run.settled_at, total(run.id), total(run.id) - total(earlier), not new)
            for run, earlier, name, new in session.exec(query.order_by(col(RunRow.day), col(RunRow.sequence))).all()
        ]
        texts = {"run": TEXT, "previous_run": TEXT}
        return table(
            rows, operating_day=DAY, **texts, settled_at=moment, total=MONEY, amount=MONEY, invoiced=pl.Boolean()
        )

    return Listing(site, [col(RunRow.day), col(RunRow.sequence)], within(RunRow.day, first, last), run_table)


def totals_between(site: Site, earlier: RunRow, later: RunRow) -> pl.DataFrame:
    """Each customer's charge type whose total differs. It needs no replay, unlike the causes."""
    with site.database.reading() as session:
        both = difference(stored_totals(session, later), stored_totals(session, earlier), TOTAL_KEY)
    return both.filter(pl.col("amount") != 0).with_columns(pl.col(TOTAL_KEY).cast(pl.String))
