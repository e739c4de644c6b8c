"""Transfers, and the rights that have not begun, as tables."""

from datetime import date

import polars as pl
from sqlalchemy.orm import aliased
from sqlmodel import col, or_, select

from engine.markets.reconfiguration.inventory import to_mw
from gridsettle.operations.audience import Whose
from gridsettle.operations.rights.entries import Event, rows_where
from gridsettle.operations.rights.views import DAY, MOMENT, MW, TEXT, table
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.rights_tables import RightEntryRow

_TERMS = {"source": TEXT, "sink": TEXT, "first_day": DAY, "last_day": DAY, "hours": TEXT, "mw": MW}


def transfers(site: Site, whose: Whose) -> pl.DataFrame:
    """Those that they made or received, newest first. The buyer's entry always follows the seller's."""
    given, taken = aliased(RightEntryRow), aliased(RightEntryRow)
    query = select(given, taken).where(given.event == Event.TRANSFERRED.value, taken.number == given.number + 1)
    if whose is not None:
        query = query.where(or_(col(given.customer).in_(whose), col(taken.customer).in_(whose)))
    with site.database.reading() as session:
        rows = [
            (out.recorded_at, out.customer, out.right_id, its.customer, its.right_id, *_terms(its), its.reference)
            for out, its in session.exec(query.order_by(col(given.number).desc()))
        ]
    names = dict.fromkeys(("seller", "right", "buyer", "new_right"), TEXT)
    return in_local_time(site, table(rows, recorded_at=MOMENT, **names, **_TERMS, reference=TEXT))


def starting_after(site: Site, day: date, whose: Whose) -> pl.DataFrame:
    """The rights that begin after a day, with the MW that they were made with."""
    new = col(RightEntryRow.event).in_([each.value for each in (Event.BOUGHT, Event.RECEIVED, Event.GRANTED)])
    own = [] if whose is None else [col(RightEntryRow.customer).in_(whose)]
    with site.database.reading() as session:
        found = rows_where(session, new, RightEntryRow.last_day > day, RightEntryRow.first_day > day, *own)
    rows = [(row.customer, row.right_id, row.event, *_terms(row)) for row in found]
    return table(rows, customer=TEXT, right=TEXT, event=TEXT, **_TERMS).sort("first_day", maintain_order=True)


def _terms(row: RightEntryRow) -> tuple[object, ...]:
    return row.source, row.sink, row.first_day, row.last_day, row.hours, to_mw(row.micro_mw)
