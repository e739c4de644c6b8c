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
    """The second half of `run_auction`, from PUFs, AFC and validated bids.

    A trade that cannot pay for itself in whole steps is worth less than no trade. Its offers are left out, and the
    auction is cleared again. That ends, since only an offer can leave a shortfall that nobody's gain covers.
    """
    valid = market.bids.filter(pl.col("reason").is_null())
    lots = lots_of(market, valid)
    while True:
        clearing = clearing_of(lots, float(market.settings.step_mw))
        result, unfunded = result_of(market, valid, lots, clearing)
        if not unfunded:
            break
        lots = lots.without(valid["bid"].is_in(list(unfunded)).to_numpy())
    check_result(result, clearing.unrounded_mw)
    return result
