"""Meter readings that are missing, late, flagged, rejected or estimated."""

from datetime import date, datetime

import polars as pl

from engine.metering.rulings import ACCEPT, REJECT
from gridsettle.operations.arguments import to_day, to_days
from gridsettle.operations.metering.report import report
from gridsettle.operations.metering.ruling import rule
from gridsettle.operations.site import Site


class Meters:
    def __init__(self, site: Site) -> None:
        self._site = site

    def report(self, first: date | str, last: date | str | None = None, *, customer: str | None = None) -> pl.DataFrame:
        """A row for each finding on each interval of these operating days, under the input and rules that stand."""
        return report(self._site, to_days(first, last), customer)

    def reject(
        self,
        meter: str,
        member: str,
        day: date | str,
        *,
        reason: str,
        at: datetime | str | None = None,
        through: datetime | str | None = None,
    ) -> int:
        """Have readings estimated instead: the day's, one interval's, or a range's. Returns how many."""
        return rule(self._site, REJECT, meter, member, to_day(day), at, through, reason)

    def accept(
        self,
        meter: str,
        member: str,
        day: date | str,
        *,
        reason: str,
        at: datetime | str | None = None,
        through: datetime | str | None = None,
    ) -> int:
        """Have readings used, even if staff or a check rejected them. Returns how many."""
        return rule(self._site, ACCEPT, meter, member, to_day(day), at, through, reason)
