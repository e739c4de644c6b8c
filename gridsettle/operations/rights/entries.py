"""Reading and adding to the registry of rights."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

from sqlalchemy import insert
from sqlmodel import Session, col, func, select

from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.markets.reconfiguration.hours import Block, Hours
from engine.markets.reconfiguration.inventory import Entry, Inventory, existing_rights
from engine.markets.reconfiguration.terms import RightsTerms
from gridsettle.store.rights_tables import RightEntryRow


class Event(StrEnum):
    BOUGHT = "bought"
    SOLD = "sold"
    RECEIVED = "transferred in"
    TRANSFERRED = "transferred out"
    UNSOLD = "left unsold"
    RELEASED = "released"
    GRANTED = "granted"
    RETIRED = "retired"


class Change(NamedTuple):
    """An entry with no `right` makes a new one."""

    event: Event
    entry: Entry
    counterpart: str = ""


def right_id(number: int) -> str:
    """After the entry that made it."""
    return f"IWR-{number:06}"


def next_entry(session: Session) -> int:
    return (session.exec(select(func.max(RightEntryRow.number))).one() or 0) + 1


def record(
    session: Session, now: datetime, changes: Iterable[Change], reference: str, auction: int | None = None
) -> list[str]:
    """The right of each. The caller holds the writers' lock, and has checked that nothing is given up twice."""
    rows = [
        {
            "number": number,
            "recorded_at": now,
            "event": event.value,
            "right_id": entry.right or right_id(number),
            "customer": entry.customer,
            "source": entry.source,
            "sink": entry.sink,
            "first_day": entry.block.days.first,
            "last_day": entry.block.days.last,
            "hours": entry.block.hours,
            "micro_mw": entry.units,
            "counterpart": counterpart,
            "reference": reference,
            "auction_number": auction,
        }
        for number, (event, entry, counterpart) in enumerate(changes, next_entry(session))
    ]
    if rows:
        session.connection().execute(insert(RightEntryRow), rows)
    return [str(row["right_id"]) for row in rows]


def rows_where(session: Session, *conditions: Any) -> Sequence[RightEntryRow]:
    return session.exec(select(RightEntryRow).where(*conditions).order_by(col(RightEntryRow.number))).all()


def entry_of(row: RightEntryRow) -> Entry:
    block = Block(Days(row.first_day, row.last_day), row.hours)
    is_release, unsold_in = row.event == Event.RELEASED, row.auction_number if row.event == Event.UNSOLD else None
    return Entry(row.right_id, row.customer, row.source, row.sink, block, row.micro_mw, is_release, unsold_in)


def entries_in(session: Session, days: Days) -> list[Entry]:
    rows = rows_where(session, RightEntryRow.last_day >= days.first, RightEntryRow.first_day <= days.last)
    return [entry_of(row) for row in rows]


def inventory_of(session: Session, holdings: Holdings, terms: RightsTerms, days: Days) -> Inventory:
    hours = Hours(holdings.tariff.local_time, terms.peak, days)
    return Inventory(hours, existing_rights(holdings.whole_list(terms.lists.existing)), entries_in(session, days))
