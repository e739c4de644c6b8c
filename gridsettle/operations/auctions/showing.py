"""A day's auction of reserves, as the operator or some customers may see it."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from engine.markets.reasons import with_reasons
from gridsettle.operations.auctions.overview import is_announced, public_results, state_of
from gridsettle.operations.auctions.records import rules_of
from gridsettle.operations.audience import Whose, belongs_to, in_hour, scanned, timed, without_suggestions
from gridsettle.operations.dispatch.records import standing_of
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import RESERVES, AuctionRow
from gridsettle.store.auctions import auctions_of

_FIGURES = {"prices": "clearing_price", "requirements": "need", "shortfalls": "short"}
_NAMES = {"seller": "resource", "need": "requirement"}


class Showing:
    """A customer sees prices, requirements and shortages only if the market puts them in public inputs.

    It sees no total, nor the size of a shortfall, which could give a seller away. The postings have the safe ones.
    """

    def __init__(
        self, site: Site, rows: Sequence[AuctionRow], replaced: Sequence[AuctionRow], for_operator: bool
    ) -> None:
        self._site, self.rows, self.replaced, self._for_operator = site, rows, replaced, for_operator
        self.day, tariff = rows[-1].day, rules_of(site, rows[-1])
        self.local_time, self.is_stage = tariff.local_time, rows[-1].market in tariff.stages
        market = tariff.markets[rows[-1].market]
        public = public_results(market, self.day)
        self.title, self.state = market.title, state_of(tariff, rows, for_operator or "shortfalls" in public)
        self.hidden = [] if for_operator else [column for of, column in _FIGURES.items() if of not in public]
        self._offers = scanned(site, rows, "offers").with_row_index("#")
        self._needs = scanned(site, rows, "needs").collect()

    def prices(self, hour: int | None = None) -> pl.DataFrame:
        needs = self._needs.filter(in_hour(self.local_time, self.day, hour))
        if not self._for_operator:  # a product that is not needed has a row only because somebody offered it
            needs = needs.filter((pl.col("need") > 0) | pl.col("clearing_price").is_not_null())
        totals = ("offered", "awarded", "shortfall") if self._for_operator else ()
        table = needs.select("t", "region", "product", "need", *totals, "clearing_price", short=pl.col("shortfall") > 0)
        return self._shown(table.sort("t", "region", "product"))

    def calls(self, whose: Whose) -> pl.DataFrame:
        return self._shown(scanned(self._site, self.rows, "calls").filter(belongs_to(whose)).collect())

    def offers(self, whose: Whose, hour: int | None = None, offer: str | None = None) -> pl.LazyFrame:
        """Count them, or take some and have them `explained`."""
        named = pl.lit(True) if offer is None else pl.col("offer") == offer
        return self._offers.filter(belongs_to(whose), in_hour(self.local_time, self.day, hour), named)

    def explained(self, offers: pl.DataFrame) -> pl.DataFrame:
        """A reason depends only on the seller's other offers, and on those at the clearing price."""
        sellers, times = (offers[name].drop_nulls().unique().implode() for name in ("seller", "t"))
        bearing = pl.col("t").is_in(times) & (
            pl.col("seller").is_in(sellers) | (pl.col("price") == pl.col("clearing_price"))
        )
        wanted = pl.col("#").is_in(offers["#"].implode())
        rows = with_reasons(self._offers.filter(wanted | bearing).collect(), self._needs, self.hidden).filter(wanted)
        columns = "offer", "customer", "seller", "region", "product", "t", "size", "price", "award", "clearing_price"
        reason = ("reason", "file", "line") if self._for_operator else (without_suggestions("reason"),)
        return self._shown(rows.select(*columns, "outcome", *reason))

    def _shown(self, table: pl.DataFrame) -> pl.DataFrame:
        return timed(self.local_time, table.drop(self.hidden, strict=False)).rename(_NAMES, strict=False)


def showing(site: Site, market: str, day: date, for_operator: bool, number: int | None = None) -> Showing | None:
    """The day's result as it stands, or else the clearing with this number."""
    tariff = site.tariff()
    with site.database.reading() as session:
        held = auctions_of(session, RESERVES, market, day)
    if not held or not (for_operator or is_announced(tariff, market, day)):
        return None
    stands = standing_of(tariff, held) if market in tariff.stages else held[-1:]
    rows = stands if number is None else [row for row in held if row.number == number]
    replaced = [row for row in held if row.number < stands[0].number]
    return Showing(site, rows, replaced, for_operator) if rows else None
