"""The entry point."""

import polars as pl

from engine.markets.rights.check import check_result
from engine.markets.rights.clearing import clearing_of
from engine.markets.rights.lots import lots_of
from engine.markets.rights.market import Market, prepare
from engine.markets.rights.records import Auction
from engine.markets.rights.result import Result
from engine.markets.rights.settling import result_of


def run_auction(auction: Auction) -> Result:
    """Validate the bids, work out AFC, clear the auction, and check the result against every constraint.

    An invalid bid is rejected alone. A Refusal is raised for a fault in the networks, flowgates, rights or settings,
    if the solver fails, or if the result fails its check.
    """
    return clear(prepare(auction))


def clear(market: Market) -> Result:
    """The second half of `run_auction`, from PUFs, AFC and validated bids."""
    valid = market.bids.filter(pl.col("reason").is_null())
    lots = lots_of(market, valid)
    clearing = clearing_of(lots, float(market.settings.step_mw))
    result = result_of(market, valid, lots, clearing)
    check_result(result, clearing.unrounded_mw)
    return result
