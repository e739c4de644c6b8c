"""Rows with no AFC, which no sale frees. They shut out every bid that would use them, however little.

The price that turns away a bid with a tiny factor is huge, so these rows are kept out of the main program.
"""

import numpy as np

from engine.markets import glop
from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Flags
from engine.markets.rights.program import PRICE_TOLERANCE, Program

_AT_ONCE = 100
_CLOSE_ENOUGH = 1e-6  # of the shortfall that is left after the solver's part


def closed_rows(program: Program) -> Flags:
    closed: Flags = program.limit == 0
    rows = np.flatnonzero(closed)
    for legs, own, signed in program.by_period(rows):
        for sales in legs.only(legs.sells).batches(signed.shape[1]):
            closed[rows[own]] &= (sales.use(signed) >= 0).all(axis=0)
    return closed


def closing_prices(shut_out: Program, closed: Flags, others: Floats) -> Floats:
    """The closed rows' prices with the least sum that, on top of the other rows' prices, turns these columns away."""
    rows, prices = np.flatnonzero(closed), np.zeros(len(closed))
    need = shut_out.value - shut_out.costs(others)
    keen = shut_out.only(np.flatnonzero(need > PRICE_TOLERANCE))
    need = need[need > PRICE_TOLERANCE]
    reach = keen.costs(closed.astype(float))
    short, held = need, np.zeros(len(need), dtype=bool)
    while len(broken := np.flatnonzero((short > _CLOSE_ENOUGH * need) & ~held)):
        held[broken[np.argsort(-(short / reach)[broken], kind="stable")[:_AT_ONCE]]] = True
        uses = keen.only(np.flatnonzero(held)).matrix(rows).toarray().T / reach[held, None]
        least = (need / reach)[held]
        scale = np.sqrt(least.min() * least.max())
        bounds, limits = (np.zeros(len(rows)), np.full(len(rows), np.inf)), (least / scale, np.full(len(least), np.inf))
        prices[rows] = scale * glop.maximise(-np.ones(len(rows)), bounds, uses, limits).values
        short = need - keen.costs(prices)
    # The solver's tolerance is relative, and each price must reach its bid outright.
    for column in np.flatnonzero(short > PRICE_TOLERANCE):
        uses = keen.only(np.array([column])).matrix(rows).toarray()[:, 0]
        prices[rows[uses.argmax()]] += max(0, need[column] - uses @ prices[rows]) / uses.max()
    return prices
