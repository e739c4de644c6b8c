"""Prices from CAISO's OASIS."""

from datetime import date

from gridsettle.operations.arguments import to_days
from gridsettle.operations.site import Site
from gridsettle.results import Imported, Progress


class Oasis:
    def __init__(self, site: Site, progress: Progress) -> None:
        self._site, self._progress = site, progress

    def fetch(self, first: date | str, last: date | str | None = None) -> Imported:
        """Download these operating days' prices at the workspace's nodes, and import the replies that have news.

        If a query fails, the other replies are imported, and then `Refusal` is raised.
        """
        from gridsettle.operations.fetching.prices import fetch  # no other job by hand needs HTTP

        return fetch(self._site, to_days(first, last), self._progress)
