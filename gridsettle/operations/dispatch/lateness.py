"""Telling each customer which of its rows came too late for a stage."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

import polars as pl
from sqlmodel import col, select

from engine.markets.dispatch.late_rows import left_out
from engine.markets.dispatch.terms import Stage
from engine.tariff.model import Tariff
from gridsettle.operations.auctions.announcing import listed
from gridsettle.operations.auctions.clearing import times_received
from gridsettle.operations.dispatch.records import is_provisional
from gridsettle.operations.jobs import Job
from gridsettle.operations.notices import notify
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import BY_HAND, AuctionRow
from gridsettle.store.cycle_tables import AttemptRow, NoticeRow
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.tables import FileRow, ImportRow, PieceRow


def due_jobs(site: Site, tariff: Tariff, stage: Stage, day: date, earlier: Sequence[AuctionRow]) -> Iterator[Job]:
    """Once the stage has been cleared, one job looks at all the imports that no job or clearing by hand has seen."""
    terms = stage.required_on(day).rule
    if not (earlier and terms.takes and terms.notify) or is_provisional(tariff, earlier[0]):
        return
    prefix = f"late rows for {stage.name} {day} through import "
    of_the_day = select(ImportRow).join(FileRow).join(PieceRow).where(PieceRow.day == day)
    done = select(AttemptRow.job).where(
        col(AttemptRow.succeeded), col(AttemptRow.job).startswith(prefix, autoescape=True)
    )
    with site.database.reading() as session:
        seen = [int(name.removeprefix(prefix)) for name in session.exec(done)]
        seen.append(earlier[0].import_number or 0 if earlier[0].round == BY_HAND else 0)
        query = of_the_day.where(col(PieceRow.table_name).in_(terms.takes), ImportRow.number > max(seen))
        unseen = {each.number: each.received_at for each in session.exec(query)}
    if unseen:
        due = max(earlier[0].cleared_at, *unseen.values())
        yield Job(f"{prefix}{max(unseen)}", due, partial(_tell, site, tariff, stage, day, sorted(unseen)))


def _tell(site: Site, tariff: Tariff, stage: Stage, day: date, numbers: Sequence[int]) -> str:
    terms, subject = stage.required_on(day).rule, f"{stage.title} for {day}: rows that came too late"
    told: set[str] = set()
    with site.database.writing() as session:
        shelf = StoredShelf.standing(site.database, site.objects)
        times = times_received(session, [piece for table in terms.takes for piece in shelf(table, day)])
        received = {number: int(at.timestamp()) for number, at in times.items()}
        noticed = set(session.exec(select(NoticeRow.reference).where(NoticeRow.subject == subject)))
        for number in numbers:
            if number not in received or (reference := f"import {number}") in noticed:
                continue
            rows = left_out(terms, tariff, day, shelf, received, number)
            rows = rows.with_columns(pl.Series("hour", map(tariff.local_time.show, rows["t"]), pl.String))
            opening = (
                f"These came at {tariff.local_time.show(received[number])}, after the close, and are left out of this "
                "market. What you had sent for them in time stands."
            )
            for (customer,), own in rows.group_by("customer", maintain_order=True):
                text = "\n".join([opening, *listed("{id} for {hour}", own)])
                notify(session, site.clock(), str(customer), subject, text, reference)
                told.add(str(customer))
    return f"told {', '.join(sorted(told))} of rows that came after the close." if told else ""
