"""Working out a day's lines from what a workspace holds now, without storing them."""

from dataclasses import dataclass
from datetime import date, datetime

import polars as pl

from engine.intake.holdings import Holdings
from engine.settlement.assertions import warnings_of
from engine.settlement.run import Settlement
from engine.settlement.statements import LINE_KEY, lines_table
from engine.tariff.model import Tariff
from gridsettle.operations.calculating import settle_with_progress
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
    lines: pl.DataFrame  # with the adjustments that the day carries already, and those that wait for it
    for_this_day: list[AdjustmentRow]
    for_any_day: list[AdjustmentRow]
    shelf: StoredShelf
    last_request: int
    warnings: tuple[str, ...]


def reckon(
    site: Site, tariff: Tariff, day: date, kind: str, progress: Progress, cut_off: datetime | None = None
) -> Reckoning:
    with site.database.reading() as session:
        earlier, waiting, request = runs_of(session, day), adjustments.waiting(session), last_request(session)
        carried = adjustments.carried(session, day, len(earlier))
    late = CutOff(cut_off, tuple(tariff.meters), day) if cut_off else None
    shelf = StoredShelf.standing(site.database, site.objects, late)
    run = Settlement(Holdings(tariff, shelf), day, kind)
    lines = lines_table(settle_with_progress(run, None, progress), run)
    for name in tariff.lists:  # statements name customers even if no charge needed them
        run.holdings.whole_list(name)
    own, floating = ([each for each in waiting if each.day == wanted] for wanted in (day, None))
    lines = adjustments.with_adjustments(lines, carried + own, day, tariff.local_time)
    return Reckoning(earlier, lines, own, floating, shelf, request, warnings_of(run))


def same_lines(one: pl.DataFrame, other: pl.DataFrame) -> bool:
    """Whether they bill the same. A mark alone is no reason for a new run."""
    compared = (*LINE_KEY, "quantity", "price", "cents")
    return one.select(compared).equals(other.select(compared))
