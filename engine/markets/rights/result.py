"""What an auction gives."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import polars as pl

from engine.markets.rights.fixed import FACTOR_PLACES, fixed, floats
from engine.markets.rights.market import Market
from engine.problems import did_you_mean, refuse


@dataclass(frozen=True, eq=False)
class Result:
    """Numbers are Decimal. A price is USD per MW for one whole period, and a positive amount is owed by the customer.

    `market` has the AFC, the PUFs and the rejections. A rejected bid has 0 MW and no price in `awards`. An `amount`
    includes its `rounding`: its share of what whole steps and cents would have left short.
    """

    market: Market
    # bid, period, customer, side, right, source, sink, bid_mw, bid_price, mw, price, amount, status, rounding
    awards: pl.DataFrame
    flowgate_prices: pl.DataFrame  # flowgate, period, direction, afc, released_mw, awarded_mw, price
    bus_prices: pl.DataFrame  # point, period, price
    releases: pl.DataFrame  # right, period, customer, amount, rounding
    release_lines: pl.DataFrame  # right, period, customer, flowgate, direction, mw, price
    retained: pl.DataFrame  # right, period, customer, point, min_mw, max_mw, cap_mw
    revenue: pl.DataFrame  # period, bought_mw, sold_mw, purchases, sales, releases, net_revenue
    held_back: frozenset[str] = frozenset()  # day-ahead offers that were cut, since whole steps of them do not fit
    unfunded: frozenset[str] = frozenset()  # offers that were left out, since whole steps cost more than buyers bid

    @property
    def net_revenue(self) -> Decimal:
        return Decimal(self.revenue["net_revenue"].sum())

    def pricing(self, bid: str) -> pl.DataFrame:
        """The flowgates that priced a bid, dearest first: `period, flowgate, direction, factor, shadow_price, price`.

        `factor` is the flow of 1 MW that counts, and `price` is its cost. In each period the prices add up to the
        award's, but for rounding. A rejected bid has no rows.
        """
        own = self.awards.filter(bid=bid)
        if own.is_empty():
            raise refuse(f"there is no bid {bid}", hint=did_you_mean(bid, self.awards["bid"].unique().head(10_000)))
        settings, parts = self.market.settings, [self._lines(self.flowgate_prices.clear(), np.zeros(0))]
        for award in own.filter(pl.col("status") != "rejected").iter_rows(named=True):
            flows = self.market.capacity(award["period"]).factors.path(award["source"], award["sink"])
            flows = np.concatenate([flows, -flows])
            nets = settings.pricing == "bus-difference" or (settings.day_ahead and award["side"] == "sell")
            parts.append(
                self._lines(self.flowgate_prices.filter(period=award["period"]), flows if nets else flows.clip(0))
            )
        return pl.concat(parts).sort("period", pl.col("price").abs(), "flowgate", descending=[False, True, False])

    def _lines(self, rows: pl.DataFrame, flows: np.ndarray) -> pl.DataFrame:
        cost = flows * floats(rows["price"])
        return rows.select(
            "period",
            "flowgate",
            "direction",
            factor=fixed(flows, FACTOR_PLACES),
            shadow_price="price",
            price=fixed(cost, self.market.settings.price_places),
        ).filter(pl.Series(cost != 0))
