"""Settling a day in a workspace, and storing the run."""

from datetime import date, datetime
from importlib.metadata import version

import polars as pl
from sqlmodel import Session

from engine.numbers.decimals import show_money, to_dollars
from engine.problems import did_you_mean, refuse
from engine.settlement.statements import totals_of
from engine.tariff.model import Tariff
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.reckoning import Reckoning, reckon, same_lines
from gridsettle.operations.site import Site
from gridsettle.results import Progress, Settled
from gridsettle.store import adjustments
from gridsettle.store.bases import add_basis, bases_of
from gridsettle.store.cycle_tables import PlacementRow
from gridsettle.store.runs import add_run, put_rules, runs_of, stored_lines, stored_totals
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
    kind = _known_kind(tariff, kind)
    numbered = tariff.runs[kind].numbered
    while True:  # again if another command stores a run of this day, or takes one of its adjustments, first
        with site.database.reading() as session:
            earlier = runs_of(session, day)
        same = [run for run in earlier if run.kind == kind]
        if same and unless_made and not numbered:
            return _result(site, same[-1], (), new=False)
        if numbered or not same:
            _check_turn(tariff, day, kind, earlier)
        now = reckon(site, tariff, day, kind, progress, cut_off)
        if len(now.earlier) != len(earlier):
            continue
        # Staff may ask for a numbered run just to bill adjustments, which could otherwise wait for ever.
        adjusts = numbered and not unless_made and now.for_any_day
        if earlier and (numbered or same) and not adjusts:
            if same_lines(now.lines, stored_lines(site.objects, earlier[-1])):
                _note_unchanged(site, tariff, now)
                return _result(site, (same or earlier)[-1], now.warnings, new=False)
            if not numbered:
                cause = f"the {kind} run of {day} is settled, and input or rules have changed since"
                raise refuse(cause, hint=_next_run(tariff, day, earlier[-1]))
        progress(f"Storing {day}", 0, 1)
        if run := _store(site, tariff, day, kind, f"{kind}-{len(same) + 1}" if numbered else kind, now):
            return _result(site, run, now.warnings, new=True)


def _note_unchanged(site: Site, tariff: Tariff, now: Reckoning) -> None:
    """So that the day is not listed as changed again for the same input."""
    with site.database.writing() as session:
        known = bases_of(session, now.earlier[-1:], [*tariff.lists, *tariff.inputs])[now.earlier[-1].id]
        if known != (now.shelf.looked_at, now.last_request):
            add_basis(session, now.earlier[-1], now.shelf.looked_at, now.last_request)


def _store(site: Site, tariff: Tariff, day: date, kind: str, name: str, now: Reckoning) -> RunRow | None:
    lines = adjustments.with_adjustments(now.lines, now.for_any_day, day, tariff.local_time)
    totals = totals_of(lines)
    if totals["cents"].cast(pl.Int64, strict=False).has_nulls():
        raise refuse("a customer's total is beyond 90 quadrillion dollars", hint="Check the inputs and their units.")
    run = RunRow(
        day=day,
        sequence=len(now.earlier) + 1,
        kind=kind,
        name=name,
        settled_at=site.clock(),
        tariff=tariff.name,
        rules_digest=put_rules(site.objects, tariff.files),
        lines_digest=site.objects.put_table(lines),
        settled_by=version("gridsettle"),
    )
    taken = {each.id for each in (*now.for_this_day, *now.for_any_day)}
    with site.database.writing() as session:
        if len(runs_of(session, day)) != len(now.earlier) or not taken <= {
            each.id for each in adjustments.waiting(session)
        }:
            return None
        add_run(session, run, totals, {piece for ids in now.shelf.looked_at.values() for piece in ids})
        add_basis(session, run, now.shelf.looked_at, now.last_request)
        session.add_all(PlacementRow(adjustment_id=each, run_id=run.id) for each in taken)
        _announce(session, run)
        if now.warnings:
            notify(session, run.settled_at, OPERATOR, f"The {name} run of {day} has warnings", "\n".join(now.warnings))
    return run


def _announce(session: Session, run: RunRow) -> None:
    for statement in statements_of(session, RunRow.id == run.id):
        amount = f"{show_money(abs(statement.cents))} {'in your favor' if statement.cents < 0 else 'owed by you'}"
        text = f"Statement {statement.id} comes to {amount}. It will be on your next invoice."
        notify(
            session, run.settled_at, statement.customer, f"Your {run.name} statement for {run.day}", text, statement.id
        )


def _known_kind(tariff: Tariff, kind: str | None) -> str:
    if not tariff.runs:
        raise refuse(f"{tariff.name} names no kind of run", hint="Add a section `runs`, or include one.")
    if kind is not None and kind not in tariff.runs:
        raise refuse(f"{tariff.name} has no kind of run {kind}", hint=did_you_mean(kind, tariff.runs))
    return kind or next(iter(tariff.runs))


def _check_turn(tariff: Tariff, day: date, kind: str, earlier: list[RunRow]) -> None:
    kinds = list(tariff.runs)
    done = {run.kind for run in earlier}
    if done & set(kinds[kinds.index(kind) + 1 :]):
        cause = f"{day} has had its {earlier[-1].name} run, so it is past the {kind} run"
        raise refuse(cause, hint=_next_run(tariff, day, earlier[-1]))
    if tariff.runs[kind].numbered and kinds.index(kind) and (before := kinds[kinds.index(kind) - 1]) not in done:
        raise refuse(
            f"{day} has no {before} run for a {kind} to follow", hint=f"Run: gridsettle settle {day} --run {before}"
        )


def _next_run(tariff: Tariff, day: date, last: RunRow) -> str:
    kinds = list(tariff.runs)
    later = kinds[kinds.index(last.kind) + (not tariff.runs[last.kind].numbered) :] if last.kind in kinds else kinds
    return (
        f"To bill the difference, run: gridsettle settle {day} --run {later[0]}"
        if later
        else "The tariff has no later run."
    )


def _result(site: Site, run: RunRow, notices: tuple[str, ...], *, new: bool) -> Settled:
    with site.database.reading() as session:
        runs = runs_of(session, run.day)[: run.sequence]
        totals = [0, *(sum(stored_totals(session, each)["cents"]) for each in runs[-2:])]
    lines = len(site.objects.get_table(run.lines_digest))
    amount = to_dollars(totals[-1] - totals[-2])
    return Settled(day=run.day, run=run.name, new=new, lines=lines, amount=amount, notices=notices)
