"""A workspace's transmission rights."""

from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import polars as pl

from engine.local_time import EARLIEST, LATEST
from engine.markets.reconfiguration.assembly import settings_of
from engine.markets.reconfiguration.terms import sitting_of, terms_on
from engine.problems import refuse
from gridsettle.operations.arguments import PathLike, to_day, to_days
from gridsettle.operations.auctions import posting, records
from gridsettle.operations.rights import credit, holding, monitoring, networks, registering, views
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.results import AddedNetwork
from gridsettle.rights_auction import RightsAuction
from gridsettle.store.auction_tables import RIGHTS, AuctionRow
from gridsettle.store.auctions import auctions_of, stored_tables

Day = date | str
Megawatts = Decimal | int | str


class Rights:
    """An auction is named by its kind, such as `monthly`, and the day on which it is held.

    `hours` is `all`, `peak`, `off_peak`, or hours ending such as `HE17` or `HE7-22`.
    """

    def __init__(self, site: Site) -> None:
        self._site = site

    def add_network(
        self,
        folder: PathLike,
        *,
        first: Day | None = None,
        last: Day | None = None,
        hours: str = "all",
        auction: str | None = None,
    ) -> AddedNetwork:
        """Store a base case. Each product uses the latest one that is for all of its hours."""
        block = registering.to_block(first or EARLIEST, last or LATEST, hours)
        number, notices = networks.add_base_case(self._site, Path(folder), block, auction or "")
        return AddedNetwork(number=number, notices=notices)

    def networks(self) -> pl.DataFrame:
        return in_local_time(self._site, networks.list_base_cases(self._site))

    def calendar(self, first: Day | None = None, last: Day | None = None) -> pl.DataFrame:
        """The auctions that are held on these days, by default from today for a week."""
        if first is None:
            first = self._site.tariff().timekeeper.day_of(self._site.clock())
            last = last or first + timedelta(days=7)
        return views.calendar(self._site, to_days(first, last))

    def open(self, auction: str, day: Day) -> RightsAuction:
        """Post an auction's AFC and PUFs as they stand now."""
        tariff = self._site.tariff()
        row = holding.open_auction(self._site, tariff, sitting_of(tariff, auction, to_day(day)), again=True)
        return self._recall(row, posting.post_or_say(self._site, row))

    def clear(self, auction: str, day: Day, *, dry_run: bool = False) -> RightsAuction:
        """Clear an auction whose bids have closed. Its awards are final. A dry run stores nothing, at any time."""
        tariff = self._site.tariff()
        sitting = sitting_of(tariff, auction, to_day(day))
        if dry_run:
            settings = settings_of(terms_on(tariff, sitting.day), sitting.day_ahead)
            return RightsAuction(auction, sitting.day, None, holding.try_out(self._site, tariff, sitting), settings)
        row, is_new = holding.clear_auction(self._site, tariff, sitting, by_hand=True)
        return self._recall(row, posting.post_or_say(self._site, row) if is_new else ("It had been cleared before.",))

    def results(self, auction: str, day: Day) -> RightsAuction:
        with self._site.database.reading() as session:
            rows = auctions_of(session, RIGHTS, auction, to_day(day))
        if not rows:
            sitting = sitting_of(self._site.tariff(), auction, to_day(day))
            raise refuse(f"{sitting} has been neither opened nor cleared")
        return self._recall(rows[-1])

    def holdings(self, day: Day, *, customer: str | None = None) -> pl.DataFrame:
        """The rights that are held on a day."""
        return views.holdings_on(self._site, to_day(day), views.only(self._site, customer))

    def history(self, right: str | None = None, *, customer: str | None = None) -> pl.DataFrame:
        found = views.history(self._site, right, views.only(self._site, customer))
        if right and found.is_empty():
            raise refuse(f"{f'{customer} has had' if customer else 'there is'} no right {right}")
        return found

    def transfer(
        self,
        right: str,
        *,
        seller: str,
        buyer: str,
        mw: Megawatts,
        first: Day,
        last: Day,
        hours: str = "all",
        reference: str = "",
    ) -> str:
        """Register a bilateral trade, and return the buyer's new right. With a `reference`, a retry is harmless."""
        block = registering.to_block(first, last, hours)
        return registering.transfer(self._site, right, seller, buyer, mw, block, reference)

    def grant(
        self,
        customer: str,
        *,
        source: str,
        sink: str,
        mw: Megawatts,
        first: Day,
        last: Day,
        hours: str = "all",
        reference: str,
    ) -> str:
        """Register a right that comes from an expansion of the network, and return its id."""
        block = registering.to_block(first, last, hours)
        return registering.grant(self._site, customer, source, sink, mw, block, reference)

    def retire(
        self, right: str, *, customer: str, mw: Megawatts, first: Day, last: Day, hours: str = "all", reference: str
    ) -> None:
        """Take MW out of the registry without payment, as when a grant was mistaken."""
        registering.retire(self._site, right, customer, mw, registering.to_block(first, last, hours), reference)

    def credit(self) -> pl.DataFrame:
        """What each customer could bid now."""
        return credit.credit_now(self._site)

    def concentration(self, first: Day, last: Day | None = None) -> pl.DataFrame:
        """Who holds the rights for these days, with the Herfindahl-Hirschman index."""
        return monitoring.concentration(self._site, to_days(first, last))

    def patterns(self, first: Day, last: Day | None = None) -> pl.DataFrame:
        """Who bought, sold, transferred and resold rights for these days."""
        return monitoring.patterns(self._site, to_days(first, last))

    def x_factors(self, auction: str, day: Day, flows: PathLike) -> pl.DataFrame:
        """Propose X-factors for an auction's products from a table of past flows."""
        return monitoring.x_factors(self._site, sitting_of(self._site.tariff(), auction, to_day(day)), Path(flows))

    def _recall(self, row: AuctionRow, notices: tuple[str, ...] = ()) -> RightsAuction:
        terms = terms_on(records.rules_of(self._site, row), row.day)
        settings = settings_of(terms, terms.auctions[row.market].day_ahead)
        return RightsAuction(row.market, row.day, row.number, stored_tables(self._site.objects, row), settings, notices)
