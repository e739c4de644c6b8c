"""Which inputs have come for a day, and what a run does without each."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

import polars as pl
from sqlmodel import col, func, select

from engine.grains import TIMELESS
from engine.local_time import ONE_DAY, period_of
from engine.numbers.decimals import to_dollars
from engine.tariff.model import Input, Tariff
from gridsettle.operations.reckoning import reckon
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.store.runs import stored_totals
from gridsettle.store.tables import FileRow, ImportRow, PieceRow, WithdrawalRow

LATELY = timedelta(days=7)
_ORDER = ("missing", "arrived", "none")


@dataclass(frozen=True)
class Rehearsal:
    lines: int
    amount: Decimal  # what a run would bill
    absent: list[Input]  # no file brought them, and they are missed or something stands in for them
    warnings: tuple[str, ...]


def inputs_on(site: Site, tariff: Tariff, day: date) -> pl.DataFrame:
    """One that has not come is `missing` if it always must, or if it came lately, and otherwise `none`.

    Most operators never use some of a tariff's inputs, and only a run can tell which a day needs.
    """
    standing = col(PieceRow.file_id).not_in(select(WithdrawalRow.file_id))
    files = select(func.count(col(FileRow.id).distinct()), func.max(ImportRow.received_at)).select_from(PieceRow)
    files = files.join(FileRow).join(ImportRow)
    rows = []
    with site.database.reading() as session:
        for series in _expected(tariff):
            filed, own = _filed_on(series, day), (PieceRow.table_name == series.name, standing)
            count, received = session.exec(files.where(*own, PieceRow.day == filed)).one()
            lately = col(PieceRow.day).between(period_of(series.type.grain, day).first - LATELY, day - ONE_DAY)
            rule = series.must_arrive
            usual = (rule and not rule.along_with) or session.exec(select(PieceRow.id).where(*own, lately)).first()
            state = "arrived" if count else "missing" if usual and filed in (day, None) else "none"
            rows.append((series.name, series.title, state, count, received, if_missing(series, tariff)))
    texts = dict.fromkeys(("input", "title", "state"), pl.String())
    received_at = pl.Datetime("us", tariff.local_time.zone.key)
    schema = {**texts, "files": pl.Int64(), "received_at": received_at, "if_missing": pl.String()}
    return pl.DataFrame(sorted(rows, key=lambda row: (_ORDER.index(row[2]), row[0])), schema, orient="row")


def if_missing(series: Input, tariff: Tariff) -> str:
    if not (rule := series.must_arrive):
        return at_a_gap(series, tariff)
    runs = f"the {' or '.join(rule.runs)} run" if rule.runs else "every run"
    when = f" if {rule.along_with} has rows" if rule.along_with else ""
    return f"Without any file, {runs} stops{when}. {at_a_gap(series, tariff)}"


def at_a_gap(series: Input, tariff: Tariff) -> str:
    meter = tariff.meters.get(series.name)
    if series.fallback:
        outcome = "takes the tariff's fallback"
    elif series.missing_is_zero:
        outcome = "counts as zero"
    elif meter and meter.estimation:
        outcome = "is estimated, or else stops the run"
    else:
        outcome = "stops a run that reads it"
    return f"A gap {'in required values ' if series.required_for and not series.missing_is_zero else ''}{outcome}."


def rehearse(site: Site, tariff: Tariff, day: date, kind: str, progress: Progress) -> Rehearsal:
    """Settle the day and store nothing. It is refused with all that would stop the run."""
    now = reckon(site, tariff, day, kind, progress)
    with site.database.reading() as session:
        before = sum(stored_totals(session, now.earlier[-1])["cents"]) if now.earlier else 0
    cents = int(now.lines["cents"].sum()) + sum(each.cents for each in now.for_any_day) - before
    lacking = inputs_on(site, tariff, day).filter(pl.col("state") != "arrived").select("input", "state")
    absent = [
        series
        for name, state in lacking.iter_rows()
        if (series := tariff.inputs[name]).missing_is_zero or series.fallback or state == "missing"
    ]
    return Rehearsal(len(now.lines) + len(now.for_any_day), to_dollars(cents), absent, now.warnings)


def _expected(tariff: Tariff) -> list[Input]:
    rulings = {meter.rulings for meter in tariff.meters.values()}
    return [series for series in tariff.inputs.values() if series.name not in rulings]


def _filed_on(series: Input, day: date) -> date | None:
    return None if series.type.grain == TIMELESS else period_of(series.type.grain, day).last
