"""A workspace's auctions."""

from datetime import date
from pathlib import Path

import polars as pl

from gridsettle.auction import Auction
from gridsettle.operations.arguments import to_day
from gridsettle.operations.auctions import clearing, posting, records
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time


class Auctions:
    """`market` may be left out where the tariff has only one."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def run(self, day: date | str, market: str | None = None) -> Auction:
        """Clear the day now, with every offer received. Its results replace any earlier ones, and are posted."""
        return clearing.run_by_hand(self._site, to_day(day), market)

    def show(self, auction: int | date | str, market: str | None = None) -> Auction:
        """An auction by its number, or a day's latest."""
        return records.recall(self._site, records.find(self._site, auction, market))

    def post(self, auction: int | date | str, market: str | None = None) -> tuple[Path, ...]:
        """Write an auction's postings to their folder again."""
        return posting.post(self._site, records.find(self._site, auction, market))

    def list(self) -> pl.DataFrame:
        return in_local_time(self._site, records.list_auctions(self._site))
