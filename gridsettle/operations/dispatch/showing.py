"""A day's stages and reports, as the operator or some customers may see them."""

from collections.abc import Sequence
from datetime import date

import polars as pl
from sqlmodel import col, func, select

from engine.intake.holdings import Holdings
from engine.markets.dispatch.terms import Redispatch, Stage
from engine.markets.dispatch.timing import has_results
from engine.numbers.decimals import with_fewest_places
from engine.reports.tables import whole_report
from engine.settlement.run import Settlement
from gridsettle.operations.auctions.overview import days_with, is_announced, state_of
from gridsettle.operations.audience import Whose, belongs_to, discreetly, in_hour, scanned, timed, without_suggestions
from gridsettle.operations.dispatch.records import clearings
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import DISPATCH, AuctionRow
from gridsettle.store.inputs import StoredShelf


def dispatch_days(site: Site, for_operator: bool) -> pl.DataFrame:
    """Newest first. Only the operator learns that a day which is not cleared has input."""
    tariff = site.tariff()
    titles = {name: its.title for name, its in tariff.stages.items() if for_operator or is_announced(tariff, name)}
    query = select(col(AuctionRow.day), col(AuctionRow.market), func.max(AuctionRow.cleared_at))
    query = query.where(col(AuctionRow.market).in_(titles)).group_by(col(AuctionRow.day), col(AuctionRow.market))
    needs = [name for stage in tariff.stages.values() for version in stage.versions for name in version.rule.needs]
    with site.database.reading() as session:
        cleared = {(day, stage): at for day, stage, at in session.exec(query)}
        days = {*(day for day, _ in cleared), *(days_with(session, needs) if for_operator else ())}
    rows = []
    for day in sorted(days, reverse=True):
        done = [name for name in titles if (day, name) in cleared]
        last = max((cleared[day, name] for name in done), default=None)
        rows.append((day, ", ".join(titles[name] for name in done) or "None", last))
    table = pl.DataFrame(
        rows, {"day": pl.Date, "stages": pl.String, "cleared_at": pl.Datetime("us", "UTC")}, orient="row"
    )
    return table.with_columns(pl.col("cleared_at").dt.convert_time_zone(tariff.local_time.zone.key))


def stages_on(site: Site, day: date, for_operator: bool) -> pl.DataFrame:
    """In the order in which they clear."""
    tariff, shelf, rows = site.tariff(), StoredShelf.standing(site.database, site.objects), []
    for name, stage in tariff.stages.items():
        if not (version := stage.version_on(day)) or not (for_operator or is_announced(tariff, name, day)):
            continue
        with site.database.reading() as session:
            held = clearings(session, tariff, name, day)
        if held:
            state = state_of(tariff, held, for_operator)
        elif has_results(version.rule, shelf, day):
            state = "imported"
        elif for_operator:
            state = "waiting" if any(shelf(table, day) for table in version.rule.needs) else "no input"
        else:
            state = "not cleared"
        through = held[-1].closed_at if held and state != "provisional" else None
        is_auction = not isinstance(version.rule.work, Redispatch)
        rows.append((name, stage.title, is_auction, state, through, held[-1].cleared_at if held else None))
    times = dict.fromkeys(("cleared_until", "cleared_at"), pl.Datetime("us", "UTC"))
    schema = {"stage": pl.String(), "title": pl.String(), "is_auction": pl.Boolean(), "state": pl.String(), **times}
    table = pl.DataFrame(rows, schema, orient="row")
    return table.with_columns(pl.col(*times).dt.convert_time_zone(tariff.local_time.zone.key))


class Dispatched:
    """One stage's results for a day. Flowgates and intervals are for the operator alone."""

    def __init__(self, site: Site, stage: Stage, rows: Sequence[AuctionRow], for_operator: bool) -> None:
        tariff = site.tariff()
        self._site, self.rows, self._for_operator = site, rows, for_operator
        self.title, self.day, self.local_time, self.state = (
            stage.title,
            rows[-1].day,
            tariff.local_time,
            state_of(tariff, rows, for_operator),
        )

    def table(self, name: str, whose: Whose = None, hour: int | None = None) -> pl.LazyFrame:
        """Count its rows, or take some and have them `shown`."""
        rows = scanned(self._site, self.rows, name)
        return rows.filter(belongs_to(whose), in_hour(self.local_time, self.day, hour))

    def shown(self, table: pl.DataFrame) -> pl.DataFrame:
        hidden = [without_suggestions("rejection")] if "rejection" in table and not self._for_operator else []
        return timed(self.local_time, table.with_columns(hidden))


def dispatched(site: Site, name: str, day: date, for_operator: bool) -> Dispatched | None:
    tariff = site.tariff()
    if name not in tariff.stages or not (for_operator or is_announced(tariff, name, day)):
        return None
    with site.database.reading() as session:
        rows = [row for row in clearings(session, tariff, name, day) if row.kind == DISPATCH]
    return Dispatched(site, tariff.stages[name], rows, for_operator) if rows else None


def day_report(site: Site, name: str, day: date, whose: Whose) -> pl.DataFrame:
    """Customers get their own rows and the public ones, without the columns that they may not see."""
    tariff = site.tariff()
    rule, viewers = tariff.reports[name], [None] if whose is None else list(whose)
    with discreetly(whose is None, f"{rule.title} for {day}"):
        run = Settlement(Holdings(tariff, StoredShelf.standing(site.database, site.objects)), day, now=site.clock())
        parts = [whole_report(rule, run, day, each) for each in viewers]
    table = pl.concat([each for each in parts if len(each)] or parts[:1], how="diagonal_relaxed")
    table = table.unique(maintain_order=True) if len(parts) > 1 else table
    return table.with_columns(with_fewest_places(column) for column in table if column.dtype.is_decimal())
