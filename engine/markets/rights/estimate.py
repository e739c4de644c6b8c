"""A fast estimate of the awards and prices, which tells the exact solver which bids and flowgates are in doubt.

It starts from a sample of the bids, each smoothed over a wide band of prices. Each round narrows the band and takes a
larger sample, of which only the bids near the margin need to be looked at closely. Nothing that it gives is awarded.
"""

from dataclasses import replace

import numpy as np

from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Integers
from engine.markets.rights.program import Program
from engine.markets.rights.smoothed import shares, smoothed_prices

_WIDEST = 2.5  # a band, as a multiple of the bid's price
_NARROWING = 2.5
_GROWTH = 4
_ASTRAY = 0.1  # the share of columns or rows that a round may have misjudged, and still count
_SAMPLE = 1500  # columns for each period, in the first round
_NEAR = 2  # bands from the margin, beyond which a column is taken as settled for a round
_NEARLY_FULL = 0.8
_MOST_ROWS = 400  # without a price, for each period
_MOST_ROUNDS = 20
_IN_BAND_PER_PRICE = 3  # with fewer columns than this left in the band, the simplex method is the faster


def estimate(program: Program) -> tuple[Floats, Floats, Floats]:
    """The MW of each column, and the price and load of each row."""
    prices, band = 0 * program.limit, _WIDEST
    stride = max(1, len(program.size) // (_SAMPLE * len(program.periods)))
    sample, surplus = _sample(program, stride), program.value[::stride]
    mw, loads = 0 * sample.size, 0 * program.limit
    for _ in range(_MOST_ROUNDS):
        width = band * _scale(sample)
        near = np.abs(surplus) < _NEAR * width
        mw, loads = _awards(sample, shares(surplus, width), mw, loads)
        rows, part = _rows_to_hold(program, prices, loads), sample.only(np.flatnonzero(near))
        prices[rows] = smoothed_prices(part, width[near], rows, (program.limit - loads)[rows], prices[rows])
        surplus, before = sample.value - sample.costs(prices), mw
        mw, loads = _awards(sample, shares(surplus, width), mw, loads)
        in_band, priced = np.count_nonzero((mw > 0) & (mw < sample.size)), np.count_nonzero(prices)
        strayed = np.count_nonzero((mw != before) & ~near)
        overloaded = np.count_nonzero(loads > (1 + band / 10) * program.limit + 1e-3)
        is_thin = in_band <= _IN_BAND_PER_PRICE * priced + 50
        is_settled = strayed <= _ASTRAY * in_band and overloaded <= _ASTRAY * priced
        if is_settled and is_thin and stride == 1:
            break
        if is_settled and not is_thin:
            band /= _NARROWING
        if stride > 1:
            stride = max(1, stride // _GROWTH)
            sample = _sample(program, stride)
            surplus, mw, loads = sample.value - sample.costs(prices), 0 * sample.size, 0 * loads
    return mw, prices, loads


def _awards(program: Program, won: Floats, mw: Floats, loads: Floats) -> tuple[Floats, Floats]:
    """The MW and loads of these shares, from those before, since few columns change."""
    return won * program.size, loads + program.loads(won * program.size - mw)


def doubt(program: Program, surplus: Floats) -> Integers:
    """The columns, from the one whose cost is nearest to its value, in proportion."""
    return np.argsort(np.abs(surplus) / _scale(program), kind="stable")


def _scale(program: Program) -> Floats:
    prices = np.abs(program.value)
    return prices + 0.05 * float(np.median(prices)) + 1e-6


def _sample(program: Program, stride: int) -> Program:
    sample = program.only(np.arange(0, len(program.size), stride))
    return replace(sample, size=sample.size * stride)


def _rows_to_hold(program: Program, prices: Floats, loads: Floats) -> Integers:
    """Those with a price, and the fullest of the rest."""
    fullness = np.where(prices > 0, np.inf, loads / (program.limit + 1e-6))
    most = np.count_nonzero(prices) + _MOST_ROWS * len(program.periods)
    return np.sort(np.argsort(-fullness)[: np.clip(np.count_nonzero(fullness > _NEARLY_FULL), 1, most)])
