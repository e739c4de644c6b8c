"""Days whose input has changed since their last run, when only a resettlement can bill the difference."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache

import polars as pl
from sqlmodel import Session, col, select

from engine.evaluation.column import Column
from engine.intake.rosters import merge_list
from engine.local_time import Days
from engine.numbers.decimals import to_dollars
from engine.problems import Refusal
from engine.settlement.statements import totals_of
from engine.tariff.model import Tariff
from gridsettle.operations.reckoning import reckon, same_lines
from gridsettle.operations.site import Site
from gridsettle.results import Progress, no_progress
from gridsettle.store import adjustments
from gridsettle.store.bases import Basis, Filing, add_basis, bases_of
from gridsettle.store.cycle_tables import AdjustmentRow, RequestRow
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.runs import runs_of, stored_lines
from gridsettle.store.tables import FileRow, ImportRow, PieceRow, RunRow, WithdrawalRow

_Entry = tuple[date, date, tuple[object, ...]]  # a list's row: from, to, and its id and attributes


def repeatable_kind(tariff: Tariff) -> str | None:
    return next((name for name, kind in tariff.runs.items() if kind.numbered), None)


def touched_days(
    site: Site,
    tariff: Tariff,
    before: datetime | None = None,
    meters_before: datetime | None = None,
    *,
    among: Days | None = None,
) -> dict[date, list[str]]:
    """Each day that may have changed, with the reasons. It looks only at records, so it is quick."""
    kinds, kind = list(tariff.runs), repeatable_kind(tariff)
    if kind is None:
        return {}
    with site.database.reading() as session:
        latest = {run.day: run for run in runs_of(session) if not among or among.first <= run.day <= among.last}
        runs = [run for run in latest.values() if run.kind in kinds[max(0, kinds.index(kind) - 1) :]]
        if not runs:
            return {}
        bases = bases_of(session, runs, [*tariff.lists, *tariff.inputs])
        read = {day for basis, _ in bases.values() for _, day in basis if day} | {runs[0].day}
        reach = Days(min(read), max(read))
        arrived, withdrawn = _movements(session, reach, tariff.meters.keys(), before, meters_before or before)
        requests = session.exec(select(RequestRow)).all()
        waiting = adjustments.waiting(session)
    lists = _Lists(site, tariff)
    touched: dict[date, list[str]] = {}
    for run in runs:
        basis, answered = bases[run.id]
        tables = set()
        for (table, day), ids in basis.items():
            standing = (set(ids) | arrived.get((table, day), set())) - withdrawn
            if standing != set(ids) and (
                table not in tariff.lists
                or tariff.lists[table].daily
                or lists.differ(table, ids, standing, _reach(run, basis))
            ):
                tables.add(table)
        calls: list[RequestRow | AdjustmentRow] = [*(each for each in requests if each.id > answered), *waiting]
        reasons = [each.reason for each in calls if each.day == run.day and (before is None or each.made_at < before)]
        if tables or reasons:
            touched[run.day] = [*sorted(tables), *reasons]
    return touched


def list_changes(site: Site, progress: Progress) -> pl.DataFrame:
    """Settle each touched day again, without storing it, and list those whose lines would change."""
    tariff = site.tariff()
    rows: list[tuple[date, str, str, Decimal | None, str]] = []
    touched = touched_days(site, tariff)
    for done, (day, reasons) in enumerate(touched.items()):
        progress(f"Rechecking {day}", done, len(touched))
        with site.database.reading() as session:
            run = runs_of(session, day)[-1]
        try:
            now = reckon(site, tariff, day, str(repeatable_kind(tariff)), no_progress)
        except Refusal as refusal:
            rows.append((day, run.name, "; ".join(reasons), None, refusal.problems[0].cause))
            continue
        stored = stored_lines(site.objects, now.earlier[-1])
        if same_lines(now.lines, stored):
            with site.database.writing() as session:
                add_basis(session, now.earlier[-1], now.shelf.looked_at, now.last_request)
        else:
            cents = sum(totals_of(now.lines)["cents"]) - sum(totals_of(stored)["cents"])
            rows.append((day, run.name, "; ".join(reasons), to_dollars(cents), ""))
    schema = {
        "operating_day": pl.Date(),
        "last_run": pl.String(),
        "changed": pl.String(),
        "amount": pl.Decimal(38, 2),
        "problem": pl.String(),
    }
    return pl.DataFrame(rows, schema, orient="row")


def _movements(
    session: Session, days: Days, meters: Collection[str], before: datetime | None, meters_before: datetime | None
) -> tuple[dict[Filing, set[int]], set[int]]:
    """The pieces that had arrived by then and still stand, and those that had been withdrawn."""
    query = select(PieceRow, ImportRow.received_at, WithdrawalRow.withdrawn_at).select_from(PieceRow).join(FileRow)
    query = query.where(col(PieceRow.day).is_(None) | col(PieceRow.day).between(days.first, days.last))
    arrived: dict[Filing, set[int]] = defaultdict(set)
    withdrawn = set()
    for piece, received, gone in session.exec(query.join(ImportRow).outerjoin(WithdrawalRow)):
        limit = meters_before if piece.table_name in meters else before
        if gone is None and (limit is None or received < limit):
            arrived[piece.table_name, piece.day].add(piece.id)
        elif gone is not None and (before is None or gone < before):
            withdrawn.add(piece.id)
    return arrived, withdrawn


def _reach(run: RunRow, basis: Basis) -> Days:
    days = [run.day, *(day for _, day in basis if day)]
    return Days(min(days).replace(day=1), max(days))  # a month's inputs are filed on its last day


class _Lists:
    """A new row is usually from a date, so most changes to a list touch no settled day."""

    def __init__(self, site: Site, tariff: Tariff) -> None:
        self._site, self._tariff = site, tariff
        self._rows, self._only_in = cache(self._merged), cache(self._lacking)

    def differ(self, name: str, one: Sequence[int], other: Collection[int], days: Days) -> bool:
        """An id's rows never overlap, so those that both sides have can be left out, once for all days."""
        was, now = frozenset(one), frozenset(other)
        try:
            return _clipped(self._only_in(name, was, now), days) != _clipped(self._only_in(name, now, was), days)
        except Refusal:
            return True

    def _lacking(self, name: str, one: frozenset[int], other: frozenset[int]) -> set[_Entry]:
        return self._rows(name, one) - self._rows(name, other)

    def _merged(self, name: str, ids: frozenset[int]) -> set[_Entry]:
        shelf = StoredShelf(self._site.database, self._site.objects, col(PieceRow.id).in_(ids))
        roster = merge_list(self._tariff.lists[name], shelf(name, None))
        attributes = (Column(column).values() for column in roster.attributes.values())
        values = zip(roster.rows["id"], *attributes, strict=True)
        return set(zip(roster.rows["from"], roster.rows["to"], values, strict=True))


def _clipped(rows: set[_Entry], days: Days) -> set[_Entry]:
    clipped = ((max(first, days.first), min(last, days.last), values) for first, last, values in rows)
    return {row for row in clipped if row[0] <= row[1]}
