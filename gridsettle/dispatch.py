"""A workspace's nodal market."""

from datetime import date
from pathlib import Path

import polars as pl

from engine.local_time import EARLIEST, LATEST
from gridsettle.operations.arguments import PathLike, to_day, to_days
from gridsettle.operations.dispatch import holding, networks, results
from gridsettle.operations.site import Site
from gridsettle.results import AddedNetwork


class Dispatch:
    def __init__(self, site: Site) -> None:
        self._site = site

    def add_network(
        self, folder: PathLike, *, first: date | str | None = None, last: date | str | None = None
    ) -> AddedNetwork:
        """Store a base case. Each day uses the latest one that is for it."""
        number, notices = networks.add_network(self._site, Path(folder), to_days(first or EARLIEST, last or LATEST))
        return AddedNetwork(number=number, notices=notices)

    def run(self, day: date | str, stage: str | None = None) -> list[str]:
        """Clear the day's stages now, with all that was received, in place of any earlier results. Says how it went.

        What is cleared before it is due is provisional: the scheduler clears it again.
        """
        return list(holding.run_by_hand(self._site, to_day(day), stage))

    def blocks(self, stage: str, day: date | str, *, customer: str | None = None) -> pl.DataFrame:
        """Every schedule and bid, or one customer's, with the MW accepted or the reason for its rejection."""
        return results.result_table(self._site, stage, to_day(day), "blocks", customer)

    def flowgates(self, stage: str, day: date | str) -> pl.DataFrame:
        """Those that bind, with their shadow prices."""
        return results.result_table(self._site, stage, to_day(day), "flowgates")

    def intervals(self, stage: str, day: date | str) -> pl.DataFrame:
        """The price at the reference bus, and any shortage."""
        return results.result_table(self._site, stage, to_day(day), "intervals")
