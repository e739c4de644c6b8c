"""Working out a day's lines from what a workspace holds now, without storing them."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

import polars as pl

from engine.intake.holdings import Holdings
from engine.local_time import period_of
from engine.problems import Refusal
from engine.settlement.assertions import warnings_of
from engine.settlement.listing import Listing
from engine.settlement.run import Settlement
from engine.settlement.statements import LINE_KEY, totals_table, totals_with
from engine.tariff.model import Tariff
from gridsettle.operations.progress import settle_with_progress
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.store import adjustments
from gridsettle.store.bases import last_request
from gridsettle.store.cycle_tables import AdjustmentRow
from gridsettle.store.inputs import CutOff, StoredShelf
from gridsettle.store.runs import runs_of
from gridsettle.store.tables import RunRow


@dataclass(frozen=True)
class Reckoning:
    earlier: list[RunRow]
    listing: Listing  # with the adjustments that the day carries already, and those that wait for it
    totals: pl.DataFrame  # of the same
    for_this_day: list[AdjustmentRow]
    for_any_day: list[AdjustmentRow]
    shelf: StoredShelf
    last_request: int
    warnings: tuple[str, ...]

    @cached_property
    def lines(self) -> pl.DataFrame:
        return self.listing.table()


def reckon(
    site: Site, tariff: Tariff, day: date, kind: str, progress: Progress, cut_off: datetime | None = None
) -> Reckoning:
    with site.database.reading() as session:
        earlier, waiting, request = runs_of(session, day), adjustments.waiting(session), last_request(session)
        carried = adjustments.carried(session, day, len(earlier))
    late = CutOff(cut_off, tuple(tariff.meters), day) if cut_off else None
    shelf = StoredShelf.standing(site.database, site.objects, late)
    run = Settlement(Holdings(tariff, shelf), day, kind)
    _read_large_inputs(run, shelf)
    settled = settle_with_progress(run, None, progress)
    for name in tariff.lists:  # statements name customers even if no charge needed them
        run.holdings.whole_list(name)
    own, floating = ([each for each in waiting if each.day == wanted] for wanted in (day, None))
    added = adjustments.as_lines(carried + own, day, tariff.local_time)
    listing, totals = Listing.of(settled, run).plus(added), totals_with(totals_table(settled), added)
    return Reckoning(earlier, listing, totals, own, floating, shelf, request, warnings_of(run))


def _read_large_inputs(run: Settlement, shelf: StoredShelf) -> None:
    """On another thread, while this one builds the rules and reads the lists. Whatever fails is met again later."""
    with ThreadPoolExecutor(1) as pool:
        for series in map(run.tariff.inputs.__getitem__, shelf.large_on(run.day, run.tariff.inputs)):
            if (days := period_of(series.type.grain, run.day)).last == run.day:
                pool.submit(run.holdings.series, series, days)
        dict(run.tariff.charge_types)
        dict(run.tariff.assertions)
        for name in run.tariff.lists:
            with suppress(Refusal):
                run.holdings.whole_list(name)


def same_lines(one: pl.DataFrame, other: pl.DataFrame) -> bool:
    """Whether they bill the same. A mark alone is no reason for a new run."""
    compared = (*LINE_KEY, "quantity", "price", "cents")
    return one.select(compared).equals(other.select(compared))
