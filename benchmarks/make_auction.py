"""Made-up bids, offers and rights on a real network. They are the same on every run."""

from decimal import Decimal

import numpy as np
import polars as pl

from engine.markets.network import rated_flowgates
from engine.markets.rights import Auction, Period, Right, Settings

SETTINGS = Settings(Decimal("0.001"), 6, "path")
CUSTOMERS = 30
SALES = 0.05  # of all bids
MOST_SALES = 1000
STRIPS = 0.05  # of all bids, where there are several periods


def make_auction(network, bids, *, flowgates=None, periods=1, seed=1):
    """Bids join two buses drawn at random, for 1 to 150 MW, at log-normal prices around $8."""
    random = np.random.default_rng(seed)
    gates = rated_flowgates(network)
    if flowgates:
        gates = [gates[number] for number in sorted(random.choice(len(gates), flowgates, replace=False))]
    buses = np.array([bus.name for bus in network.buses if bus.in_service])
    labels = np.array([f"{number + 1:02}" for number in range(periods)])
    source = random.integers(len(buses), size=bids)
    sells = np.arange(bids) < min(SALES * bids, MOST_SALES)
    is_strip = random.random(bids) < STRIPS
    table = pl.DataFrame(
        {
            "bid": [f"B{number}" for number in range(bids)],
            "customer": [f"C{number}" for number in random.integers(CUSTOMERS, size=bids)],
            "side": np.where(sells, "sell", "buy"),
            "source": buses[source],
            "sink": buses[(source + random.integers(1, len(buses), size=bids)) % len(buses)],
            "period": np.where(is_strip, "", random.choice(labels, bids)),
            "mw": np.where(sells, random.integers(1, 11, size=bids), random.integers(1, 151, size=bids)),
            "price": np.ceil(100 * random.lognormal(np.log(8), 1, size=bids)).astype(int),
        }
    ).with_columns(
        pl.col("period").replace("", None),
        pl.col("mw").cast(pl.Decimal(38, 0)),
        pl.col("price").cast(pl.Decimal(38, 2)) * Decimal("0.01"),
        right=pl.when(pl.col("side") == "sell").then("R" + pl.col("bid")),
    )
    offered = table.filter(side="sell").select("right", "customer", "source", "sink", "mw", "period")
    rights = [Right(name, customer, "IWR", *terms) for name, customer, *terms in offered.iter_rows()]
    return Auction([Period(str(label), network) for label in labels], gates, rights, table, SETTINGS)
