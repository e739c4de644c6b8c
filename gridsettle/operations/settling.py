"""Settling a day in a workspace, and storing the run."""

from datetime import date, datetime
from importlib.metadata import version

from sqlmodel import Session, insert

from engine.numbers.decimals import show_money, to_dollars
from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.preparing import NewRun, Prepared, known_kind, prepare
from gridsettle.operations.site import Site
from gridsettle.results import Progress, Settled
from gridsettle.store import adjustments
from gridsettle.store.bases import add_basis, bases_of
from gridsettle.store.cycle_tables import NoticeRow, PlacementRow
from gridsettle.store.runs import add_run, count_lines, runs_of, stored_totals
from gridsettle.store.statements import statements_of
from gridsettle.store.tables import RunRow


def settle(
    site: Site,
    day: date,
    kind: str | None,
    progress: Progress,
    *,
    cut_off: datetime | None = None,
    unless_made: bool = False,
) -> Settled:
    """The scheduler gives a `cut_off` for meter data, and `unless_made` to pass over a run that staff have made."""
    tariff = site.tariff()
    kind = known_kind(tariff, kind)

    def made() -> RunRow | None:
        if not unless_made or tariff.runs[kind].numbered:
            return None
        with site.database.reading() as session:
            return next((run for run in runs_of(session, day) if run.kind == kind), None)

    while not (run := made()):  # again if another command stores a run of this day, or takes its adjustments, first
        try:
            prepared = prepare(site, tariff, day, kind, progress, cut_off=cut_off, by_hand=not unless_made)
        except Refusal:
            if made():
                continue
            raise
        if settled := record(site, tariff, prepared):
            return settled
    return _result(site, run, count_lines(site.objects, run), (), new=False)


def record(site: Site, tariff: Tariff, prepared: Prepared) -> Settled | None:
    """None if the run was overtaken, and must be prepared again."""
    run = _store(site, tariff, prepared, prepared.new) if prepared.new else _note_unchanged(site, tariff, prepared)
    return _result(site, run, prepared.lines, prepared.warnings, new=bool(prepared.new)) if run else None


def _note_unchanged(site: Site, tariff: Tariff, now: Prepared) -> RunRow:
    """So that the day is not listed as changed again for the same input. Gives the run that stands."""
    with site.database.writing() as session:
        earlier = runs_of(session, now.day)[: now.earlier]
        known = bases_of(session, earlier[-1:], [*tariff.lists, *tariff.inputs])[earlier[-1].id]
        if known != (now.looked_at, now.last_request):
            add_basis(session, earlier[-1], now.looked_at, now.last_request)
    return ([run for run in earlier if run.kind == now.kind] or earlier)[-1]


def _store(site: Site, tariff: Tariff, now: Prepared, new: NewRun) -> RunRow | None:
    run = RunRow(
        day=now.day,
        sequence=now.earlier + 1,
        kind=now.kind,
        name=new.name,
        settled_at=site.clock(),
        tariff=tariff.name,
        rules_digest=new.rules_digest,
        lines_digest=new.lines_digest,
        settled_by=version("gridsettle"),
    )
    with site.database.writing() as session:
        waiting = {each.id for each in adjustments.waiting(session)}
        if len(runs_of(session, run.day)) != now.earlier or not new.taken <= waiting:
            return None
        add_run(session, run, new.totals, {piece for ids in now.looked_at.values() for piece in ids})
        add_basis(session, run, now.looked_at, now.last_request)
        session.add_all(PlacementRow(adjustment_id=each, run_id=run.id) for each in sorted(new.taken))
        _announce(session, run)
        if now.warnings:
            subject = f"The {run.name} run of {run.day} has warnings"
            notify(session, run.settled_at, OPERATOR, subject, "\n".join(now.warnings))
    return run


def _announce(session: Session, run: RunRow) -> None:
    notices = []
    for statement in statements_of(session, RunRow.id == run.id):
        amount = f"{show_money(abs(statement.cents))} {'in your favor' if statement.cents < 0 else 'owed by you'}"
        text = f"Statement {statement.id} comes to {amount}. It will be on your next invoice."
        notices.append({"recipient": statement.customer, "text": text, "reference": statement.id})
    if notices:  # all at once, since a market has hundreds
        alike = insert(NoticeRow).values(made_at=run.settled_at, subject=f"Your {run.name} statement for {run.day}")
        session.connection().execute(alike, notices)


def _result(site: Site, run: RunRow, lines: int, notices: tuple[str, ...], *, new: bool) -> Settled:
    with site.database.reading() as session:
        runs = runs_of(session, run.day)[: run.sequence]
        totals = [0, *(sum(stored_totals(session, each)["cents"]) for each in runs[-2:])]
    amount = to_dollars(totals[-1] - totals[-2])
    return Settled(day=run.day, run=run.name, new=new, lines=lines, amount=amount, notices=notices)
