"""Why two runs of a day differ."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

import polars as pl
from sqlmodel import col, select

from engine.comparison.attribution import Totals, as_totals, attribute, moved
from engine.comparison.blending import blend
from engine.comparison.rule_changes import HEAD, Key, RuleTexts, rule_changes
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece
from engine.local_time import Days
from engine.numbers.decimals import to_dollars
from engine.problems import refuse
from engine.settlement.run import Settlement
from engine.settlement.statements import totals_table
from engine.settlement.whole_day import settle_day
from engine.tariff.sections import SECTIONS
from gridsettle.operations.comparing.stored_runs import run_named
from gridsettle.operations.customers import check_customer
from gridsettle.operations.rule_sources import charges_of
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.store.adjustments import carried
from gridsettle.store.bases import Filing
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.runs import runs_of, stored_rules, stored_totals
from gridsettle.store.tables import FileRow, PieceRow, RunRow

INPUT, RULE, ADJUSTMENT = "input", "rule", "adjustment"
_MOST_FILES = 5  # named for one input
_SCHEMA = {
    "operating_day": pl.Date(),
    **dict.fromkeys(("from_run", "to_run"), pl.String()),
    "step": pl.Int64(),
    **dict.fromkeys(("kind", "cause", "change", "customer", "charge_type"), pl.String()),
    "amount": pl.Decimal(38, 2),
}


@dataclass(frozen=True)
class _Cause:
    kind: str
    name: str
    change: str
    rule: Key | None = None
    notable: bool = True  # worth a row even if it moves nothing


class _Replayed:
    """A stored run, worked out again to learn what it read."""

    def __init__(self, site: Site, run: RunRow) -> None:
        self.rules = RuleTexts(run.tariff, stored_rules(site.objects, run))
        self.tariff = charges_of(run.tariff, self.rules.files)
        self.shelf = StoredShelf.pinned(site.database, site.objects, run.id)
        settlement = Settlement(Holdings(self.tariff, self.shelf), run.day, run.kind)
        self.totals = as_totals(totals_table(settle_day(settlement, None)))
        for name in self.tariff.lists:
            self.shelf(name, None)
        with site.database.reading() as session:
            billed = dict(as_totals(stored_totals(session, run)))
            self.adjustments = {each.id: each for each in carried(session, run.day, run.sequence)}
        for each in self.adjustments.values():
            billed[each.customer, each.charge_type] = billed.get((each.customer, each.charge_type), 0) - each.cents
        if moved(billed, self.totals):
            cause = f"replaying the {run.name} run of {run.day} does not give its stored totals"
            raise refuse(cause, hint="Run: gridsettle verify")


def diff(
    site: Site, day: date, first: str | None, second: str | None, customer: str | None, progress: Progress
) -> pl.DataFrame:
    """By default the day's latest run, from the one before it."""
    earlier, later = pair_of_runs(site, day, first, second)
    progress(f"Replaying {day}", 0, 1)
    before, after = _Replayed(site, earlier), _Replayed(site, later)
    if customer is not None and not any(key[0] == customer for key in (*before.totals, *after.totals)):
        check_customer(site, after.tariff, customer)
    steps = [*_calculated(site, later, before, after, progress), *_adjusted(before, after)]
    rows: list[tuple[object, ...]] = []
    for number, (causes, amounts) in enumerate(steps, 1):
        kind = " and ".join(dict.fromkeys(each.kind for each in causes))
        change = "; ".join(f"{each.name}: {each.change}" for each in causes) if causes[1:] else causes[0].change
        lead = (day, earlier.name, later.name, number, kind, ", ".join(each.name for each in causes), change)
        own = [(*key, to_dollars(cents)) for key, cents in amounts.items() if customer in (None, key[0])]
        rows += [(*lead, *row) for row in own] or [(*lead, None, None, to_dollars(0))]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def pair_of_runs(site: Site, day: date, first: str | None, second: str | None) -> tuple[RunRow, RunRow]:
    later = run_named(site, day, second)
    if first is not None:
        earlier = run_named(site, day, first)
        if earlier.id == later.id:
            raise refuse(f"both runs are the {later.name} run of {day}", hint="`gridsettle runs` lists the runs.")
        return earlier, later
    if later.sequence == 1:
        raise refuse(f"{day} has no run before its {later.name} run to compare with")
    with site.database.reading() as session:
        return runs_of(session, day)[later.sequence - 2], later


def _calculated(
    site: Site, later: RunRow, before: _Replayed, after: _Replayed, progress: Progress
) -> Iterator[tuple[list[_Cause], Totals]]:
    """Inputs change first, under the earlier rules, and then the rules."""
    sections = [name for name in SECTIONS if getattr(before.tariff, name) or getattr(after.tariff, name)]
    causes = [*_inputs(site, before, after), *_rules(before, after, sections, later.day)]
    unread = StoredShelf.as_of(site.database, site.objects, later.settled_at)
    tried = 0

    @cache
    def pieces(side: _Replayed, table: str, day: date | None) -> Sequence[Piece]:
        """Where only one run looked, what it found counts for both."""
        lookers = (each.shelf for each in (side, before, after) if (table, day) in each.shelf.looked_at)
        return next(lookers, unread)(table, day)

    def settle(made: frozenset[_Cause]) -> Totals:
        nonlocal tried
        progress(f"Trying one change at a time for {later.day}", min(tried, len(causes)), len(causes))
        tried += 1
        rules = {each.rule for each in made if each.rule}
        tables = {each.name for each in made if each.kind == INPUT}
        tariff = before.tariff
        if rules:
            tariff = charges_of(after.rules.tariff, blend(before.rules, after.rules, rules, sections))
        holdings = Holdings(tariff, lambda table, day: pieces(after if table in tables else before, table, day))
        # Without assertions, which a half-made change may well break.
        run = Settlement(holdings, later.day)
        return as_totals(totals_table([lines for code in tariff.charge_types for lines in run.lines(code, run.day)]))

    if not causes and moved(before.totals, after.totals):
        raise refuse(f"the runs of {later.day} differ, but their input and rules do not", hint="Run: gridsettle verify")
    for step, amounts in attribute(causes, before.totals, after.totals, settle):
        if amounts or any(each.notable for each in step):
            yield step, amounts


def _inputs(site: Site, before: _Replayed, after: _Replayed) -> Iterator[_Cause]:
    old, new = before.shelf.looked_at, after.shelf.looked_at
    changed: list[Filing] = [filing for filing in old if filing in new and old[filing] != new[filing]]
    tables = sorted({table for table, _ in changed}, key=lambda table: (table not in after.tariff.lists, table))
    for table in tables:
        was, now = ({id_ for filing in changed if filing[0] == table for id_ in side[filing]} for side in (old, new))
        parts = (f"{word} {_files(site, ids)}" for word, ids in (("with", now - was), ("without", was - now)) if ids)
        yield _Cause(INPUT, table, "; ".join(parts))


def _files(site: Site, pieces: Iterable[int]) -> str:
    query = select(FileRow.import_number, FileRow.name).join(PieceRow).where(col(PieceRow.id).in_(pieces)).distinct()
    with site.database.reading() as session:
        names = [f"{name} (import {number})" for number, name in sorted(session.exec(query))]
    more = f" and {len(names) - _MOST_FILES:,} more" if len(names) > _MOST_FILES else ""
    return ", ".join(names[:_MOST_FILES]) + more


def _rules(before: _Replayed, after: _Replayed, sections: Sequence[str], day: date) -> Iterator[_Cause]:
    """A version for other days is tried as well, since a formula may look back at them."""
    for change in rule_changes(before.rules, after.rules):
        if change.spans and change.section in (HEAD[0], *sections):
            words = f"{change.described(day)} ({change.place(day)})"
            yield _Cause(RULE, change.name, words, change.key, change.touches(Days(day, day)))


def _adjusted(before: _Replayed, after: _Replayed) -> Iterator[tuple[list[_Cause], Totals]]:
    for number in sorted(before.adjustments.keys() ^ after.adjustments.keys()):
        each = (before.adjustments | after.adjustments)[number]
        cents = each.cents if number in after.adjustments else -each.cents
        yield [_Cause(ADJUSTMENT, str(number), each.reason)], {(each.customer, each.charge_type): cents}
