"""Settling one stored day again under other rules. A trial and its result can cross to another process."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from engine.comparison.rule_changes import REWORDED, Key, RuleTexts, rule_changes
from engine.comparison.trial import brought_forward, with_settings
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf
from engine.problems import Problem, Refusal
from engine.settlement.run import Settlement
from engine.settlement.statements import TOTAL_COLUMNS, TOTAL_KEY, difference, totals_of, totals_table
from engine.settlement.whole_day import settle_day
from engine.tariff.model import Tariff
from gridsettle.operations.rule_sources import charges_of
from gridsettle.operations.site import Site
from gridsettle.store.adjustments import carried
from gridsettle.store.bases import Basis, bases_of
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.runs import runs_of, stored_rules, stored_totals


@dataclass(frozen=True)
class Trial:
    tariff: str
    files: Mapping[str, str]
    settings: Mapping[str, str] = field(default_factory=dict)
    early: Mapping[Key, date] = field(default_factory=dict)  # rules that are taken as they are on another day

    def rules(self) -> Tariff:
        return with_settings(charges_of(self.tariff, self.files), self.settings)


@dataclass(frozen=True)
class TriedDay:
    day: date
    run: str  # the stored run that it is set beside
    totals: pl.DataFrame | None = None  # `current`, `previous` and `amount` by customer and charge type
    problems: tuple[Problem, ...] = ()  # why there are no totals
    left_out: tuple[str, ...] = ()  # lists and inputs that have changed since the run
    on_todays_input: bool = False


def try_day(site: Site, trial: Trial, day: date) -> TriedDay:
    """The day's latest run, on that run's own input, so that any difference is due to the rules."""
    tariff = brought_forward(trial.rules(), trial.early, day)
    with site.database.reading() as session:
        run = runs_of(session, day)[-1]
        basis, _ = bases_of(session, [run], [*tariff.lists, *tariff.inputs])[run.id]
        stored = stored_totals(session, run)
        adjusted = [(each.customer, each.charge_type, each.cents) for each in carried(session, day, run.sequence)]
    changes = rule_changes(RuleTexts(run.tariff, stored_rules(site.objects, run)), RuleTexts(trial.tariff, trial.files))
    redeclared = {each.name for each in changes if each.section in ("lists", "inputs") and each.kind != REWORDED}
    own = _OwnInput(site, {filing: ids for filing, ids in basis.items() if filing[0] not in redeclared})

    def settled(shelf: Shelf) -> pl.DataFrame:
        totals = totals_table(settle_day(Settlement(Holdings(tariff, shelf), day, run.kind), None))
        totals = totals_of(pl.concat([totals, pl.DataFrame(adjusted, TOTAL_COLUMNS, orient="row")]))
        return difference(totals, stored, TOTAL_KEY)

    try:
        try:
            totals = settled(own)
        except Refusal:
            if not own.outdated:
                raise
            return TriedDay(day, run.name, settled(own.standing), on_todays_input=True)
    except Refusal as refusal:
        return TriedDay(day, run.name, problems=refusal.problems)
    return TriedDay(day, run.name, totals, left_out=tuple(sorted(own.outdated)))


class _OwnInput:
    """A shelf of what a run found wherever it looked, and elsewhere of what stands now."""

    def __init__(self, site: Site, basis: Basis) -> None:
        self._site, self._basis = site, basis
        self.standing = StoredShelf.standing(site.database, site.objects)
        self.outdated: set[str] = set()

    def __call__(self, table: str, day: date | None) -> Sequence[Piece]:
        pieces, ids = self.standing(table, day), self._basis.get((table, day))
        if ids is None or sorted(ids) == self.standing.looked_at[table, day]:
            return pieces
        self.outdated.add(table)
        return StoredShelf.of_pieces(self._site.database, self._site.objects, ids)(table, day)
