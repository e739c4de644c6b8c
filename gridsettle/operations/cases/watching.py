"""Acting on what the tariff's watches find: opening and advancing cases, and writing messages to the outbox."""

from collections.abc import Iterator
from datetime import date
from urllib.parse import quote

from sqlmodel import Session, col, select

from adapters.eide.writer import Heading, write
from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.problems import Refusal, refuse
from engine.protocol.casework import Casework
from engine.protocol.model import Advance, Open
from engine.protocol.watch_rules import Send, Watch
from engine.protocol.watches import Doubt, Sighting, look, message_text
from engine.tariff.model import Tariff
from gridsettle.operations.cases.records import load_case
from gridsettle.operations.cases.registry import StoredRegistry
from gridsettle.operations.folders import write_whole
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseRow
from gridsettle.store.cycle_tables import NoticeRow
from gridsettle.store.inputs import StoredShelf

OUTBOX = "outbox"


def watch_days(site: Site, days: Days) -> list[str]:
    tariff = site.tariff()
    if outside := [day for day in days.each() if not tariff.first_day <= day <= tariff.last_day]:
        raise refuse(f"{tariff.name} is not in force on {outside[0]}")
    return [line for day in days.each() for line in watch_day(site, tariff, day, repeat_doubts=True)]


def watch_day(site: Site, tariff: Tariff, day: date, *, repeat_doubts: bool = False) -> Iterator[str]:
    """What was done, in words. Nothing is done twice, and the operator is told of each doubt once."""
    for watch in tariff.watches.values():
        holdings = Holdings(tariff, StoredShelf.standing(site.database, site.objects))
        try:
            found = look(watch, holdings, day, site.clock())
        except Refusal as refusal:
            doubts = [Doubt(f"the watch {watch.name} on {day}", str(refusal))]
        else:
            doubts = found.doubts
            if isinstance(watch.action, Send):
                yield from _send(site, tariff, watch, watch.action, found.sightings, found.quiet)
            elif isinstance(watch.action, Advance):
                yield from _advance(site, watch.action, found.sightings, doubts)
            else:
                yield from _open(site, watch.action, found.sightings, doubts)
        for doubt in doubts:
            with site.database.writing() as session:
                if is_new := not _last_told(session, OPERATOR, [doubt.reference]):
                    subject = f"A watch needs attention: {watch.title}"
                    notify(session, site.clock(), OPERATOR, subject, str(doubt), doubt.reference)
            if is_new or repeat_doubts:
                yield str(doubt)


def _open(site: Site, action: Open, rows: list[Sighting], doubts: list[Doubt]) -> Iterator[str]:
    for row in rows:
        try:
            with site.database.writing() as session:
                if session.exec(select(CaseRow.number).where(CaseRow.parent == row.reference)).first():
                    continue
                work = Casework(StoredRegistry(site, session), site.clock())
                case = work.start(action, row.customer, row.values, row.reference)
        except Refusal as refusal:
            doubts.append(Doubt(row.reference, str(refusal)))
        else:
            yield f"{case.id} ({case.title}) was opened by {row.reference}."


def _advance(site: Site, action: Advance, rows: list[Sighting], doubts: list[Doubt]) -> Iterator[str]:
    for row in rows:
        try:
            with site.database.writing() as session:
                work = Casework(StoredRegistry(site, session), site.clock())
                case = work.prompt(action, load_case(session, site, row.case))
        except Refusal as refusal:
            doubts.append(Doubt(row.reference, str(refusal)))
        else:
            if case:
                yield f"{case.id} ({case.title}) was sent {action.event} by {row.reference}, and is {case.state}."


def _send(
    site: Site, tariff: Tariff, watch: Watch, action: Send, rows: list[Sighting], quiet: list[Sighting]
) -> list[str]:
    """A figure is sent again if it has changed, and as zero if it is no longer called for."""
    done, moment, sender = [], tariff.local_time.moment, site.settings.oasis.provider_code or OPERATOR
    with site.database.writing() as session:
        told = _last_told(session, None, [row.reference for row in (*rows, *quiet)])
        for row in (*rows, *(row for row in quiet if row.reference in told)):
            text = message_text(watch, row, tariff)
            if told.get(row.reference) != text:
                number = notify(session, site.clock(), row.customer, watch.title, text, row.reference)
                heading = Heading(action.method, number, site.clock(), sender, row.customer)
                content = write(heading, {row.customer: [(moment(row.start), moment(row.end), row.quantity)]}, "MWh")
                name = f"{OUTBOX}/{quote(row.customer, safe='').replace('.', '%2E')}/{watch.name}-{number:06}.xml"
                write_whole(site.root / name, content)
                done.append(f"{name}: {text}")
    return done


def _last_told(session: Session, recipient: str | None, references: list[str]) -> dict[str, str]:
    """The latest notice's text for each reference. With no recipient, of those that went to customers."""
    to = NoticeRow.recipient == recipient if recipient else NoticeRow.recipient != OPERATOR
    told: dict[str, str] = {}
    for start in range(0, len(references), 5000):  # a database takes only so many values in one query
        query = select(NoticeRow).where(to, col(NoticeRow.reference).in_(references[start : start + 5000]))
        told |= {notice.reference: notice.text for notice in session.exec(query.order_by(col(NoticeRow.id)))}
    return told
