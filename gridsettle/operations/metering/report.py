"""The report of readings that are missing, late, flagged, rejected or estimated, under the rules as they stand."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import cast

import polars as pl
from sqlmodel import select

from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf, shelve
from engine.local_time import Days
from engine.metering.findings import FINDINGS, Findings, has_value
from engine.metering.metered import Metered
from engine.metering.neighbourhood import Members, narrowed, neighbourhood
from engine.metering.rulings import PLACES
from engine.problems import refuse
from engine.tariff.model import CUSTOMER, Tariff
from gridsettle.operations.customers import check_customer
from gridsettle.operations.metering.ruling import StoredReasons
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.tables import ImportRow


def report(site: Site, days: Days, customer: str | None) -> pl.DataFrame:
    tariff = site.tariff()
    for day in days:
        if not tariff.first_day <= day <= tariff.last_day:
            raise refuse(f"{tariff.name} is not in force on {day}")
    if customer is not None:
        check_customer(site, tariff, customer)
    reporter = Reporter(site, tariff)
    tables = (table for day in days.each() for table in reporter.on(day))
    found = pl.concat([reporter.columns.to_frame(), *tables])
    found = found if customer is None else found.filter(customer=customer)
    return found.sort(
        "operating_day", "meter", "id", "interval_start", pl.col("finding").cast(pl.Enum(FINDINGS)), "check"
    )


class Reporter:
    """It takes the `unstored` pieces of a dry run as if they were imported now.

    If only some members are `wanted`, it may leave out the findings on others.
    """

    def __init__(
        self, site: Site, tariff: Tariff, unstored: Sequence[Piece] = (), wanted: Members | None = None
    ) -> None:
        self._tariff, self._reasons = tariff, StoredReasons(site)
        self._shelf = shelve(unstored, StoredShelf.standing(site.database, site.objects))
        self._lists = Holdings(tariff, self._shelf)
        self._near = None if wanted is None else neighbourhood(self._lists, wanted)
        with site.database.reading() as session:
            self._receipts = {row.number: row.received_at for row in session.exec(select(ImportRow))}
        self._receipts = {piece.origin.order: site.clock() for piece in unstored} | self._receipts
        self.columns = pl.Schema(
            {
                "operating_day": pl.Date(),
                **dict.fromkeys(("customer", "meter", "id"), pl.String()),
                "interval_start": pl.Datetime("us", tariff.local_time.zone.key),
                "interval_end": pl.Datetime("us", tariff.local_time.zone.key),
                **dict.fromkeys(("finding", "check"), pl.String()),
                "value": pl.Decimal(38, PLACES),
                **dict.fromkeys(("unit", "detail"), pl.String()),
            }
        )

    def on(self, day: date, only: Collection[str] | None = None) -> Iterator[pl.DataFrame]:
        # Each day starts afresh, so that a long range never holds all its readings at once.
        tariff = self._tariff
        shelf = self._shelf if self._near is None else narrowed(tariff, self._shelf, self._near)
        metered = Metered(self._lists.with_more_readings(shelf), self._near)
        for meter in (each for name, each in tariff.meters.items() if only is None or name in only):
            own, findings = tariff.inputs[meter.name].type, Findings(metered, meter, day)
            if not len(findings.received.rows) and not len(metered.holdings.members(meter.dimension, Days(day, day))):
                continue
            due = meter.due and meter.due.date_for(day, tariff.timekeeper)
            found = pl.concat(
                [
                    *findings.gaps(f"Due by {due}" if due else ""),
                    *(self._late(findings, due, shelf) if due else ()),
                    *findings.checks(),
                    *findings.rulings(self._reasons),
                ]
            )
            yield (
                found.with_columns(
                    operating_day=day,
                    customer=self._owners(meter.dimension, found["id"], day),
                    meter=pl.lit(meter.name),
                    interval_start=tariff.local_time.moments(found["t"]),
                    interval_end=tariff.local_time.moments(found["t"] + own.grain.seconds),
                    unit=pl.lit(own.unit.symbol),
                )
                .select(*self.columns)
                .cast(self.columns)
            )

    def _late(self, findings: Findings, due: date, shelf: Shelf) -> Iterator[pl.DataFrame]:
        """Readings for intervals that had none by the deadline. A correction of one that was in time is not late."""
        received, deadline = findings.received, self._tariff.timekeeper.end_of(due)
        imports = {origin.order for origin in received.origins}
        if not (late := sorted(number for number in imports if self._receipts[number] >= deadline)):
            return
        series, days = self._tariff.inputs[findings.meter.name], Days(findings.day, findings.day)

        def read_in(numbers: set[int]) -> pl.Series:
            pieces = [piece for piece in shelf(series.name, findings.day) if piece.origin.order in numbers]
            return has_value(Holdings(self._tariff, shelve(pieces)).series(series, days), received.rows)

        so_far = imports.difference(late)
        before = read_in(so_far)
        for number in late:
            after = read_in(so_far := so_far | {number})
            came = self._tariff.local_time.show(int(self._receipts[number].timestamp()))
            yield findings.on_readings("late", (after & ~before).arg_true(), f"Due by {due}. Came {came}")
            before = after

    def _owners(self, dimension: str, members: pl.Series, day: date) -> pl.Series | None:
        if dimension == CUSTOMER:
            return members
        if not (attribute := self._tariff.dimensions[dimension].owner):
            return None
        roster = self._lists.roster(dimension, Days(day, day))
        return cast(pl.Series, roster.attributes[attribute]).gather(roster.find(members))
