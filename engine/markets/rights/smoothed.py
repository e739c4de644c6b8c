"""Newton's method on a smoothed dual, in which a bid's award falls evenly from all to nothing around its price."""

import numpy as np

from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Flags, Integers
from engine.markets.rights.program import Program

_MOST_ITERATIONS = 12
_ENTERING = 30  # rows that may gain a price in one iteration, in each period
_DAMPING = 1e-3
_LEAST_ROOM = 1e-3
_SETTLED = 0.02  # of a band's width, by which costs still move on average


def shares(surplus: Floats, width: Floats) -> Floats:
    """The part of each column that wins, where `width` is the band of surplus over which that goes from 0 to 1."""
    return np.clip(0.5 + surplus / width, 0, 1)


def smoothed_prices(program: Program, width: Floats, rows: Integers, spare: Floats, prices: Floats) -> Floats:
    """Prices at which the smoothed awards fit in these rows, from `prices`, which leave `spare` MW of each.

    Single precision is enough.
    """
    blocks = [(legs.column, own, legs.use(signed.astype(np.float32))) for legs, own, signed in program.by_period(rows)]
    slope = program.size / width
    damping = np.concatenate([_single(slope[columns]) @ np.square(uses) for columns, _, uses in blocks])
    damping = _DAMPING * damping.astype(float) + 1e-9

    def costs(prices: Floats) -> Floats:
        total = np.zeros(len(width))
        for columns, own, uses in blocks:
            total[columns] += uses @ _single(prices[own])
        return total

    def loads(won: Floats) -> Floats:
        mw = _single(won * program.size)
        return np.concatenate([mw[columns] @ uses for columns, _, uses in blocks]).astype(float)

    surplus = program.value - costs(prices)
    # If other columns overload a row by themselves, a little room keeps its price finite until they are looked at.
    at_first = loads(shares(surplus, width))
    room = np.maximum(at_first + spare, _LEAST_ROOM * at_first)
    for _ in range(_MOST_ITERATIONS):
        won = shares(surplus, width)
        excess, in_band = loads(won) - room, (won > 0) & (won < 1)
        # Each period takes its own step. That leaves out how strips couple them, which the line search makes up for.
        move = np.zeros(len(rows))
        for columns, own, uses in blocks:
            live, band = _live(prices[own], excess[own] / np.sqrt(damping[own])), in_band[columns]
            weighted = uses[band][:, live] * _single(np.sqrt(slope[columns[band]]))[:, None]
            curvature = weighted.T @ weighted + np.diag(damping[own][live])
            move[own][live] = _newton_step(curvature, excess[own][live], prices[own][live])
        dearer = costs(move)
        length = _step_length(program.size * dearer, surplus / width + 0.5, dearer / width, float(move @ room))
        prices, surplus = (prices + length * move).clip(min=0), surplus - length * dearer
        if in_band.any() and np.abs(dearer / width)[in_band].mean() < _SETTLED:
            break
    return prices


def _single(values: Floats) -> Floats:
    return values.astype(np.float32)


def _live(prices: Floats, excess: Floats) -> Flags:
    live = prices > 0
    worst = np.argsort(np.where(live, 0, -excess))[:_ENTERING]
    live[worst[excess[worst] > 0]] = True
    return live


def _newton_step(curvature: Floats, excess: Floats, prices: Floats) -> Floats:
    """A price that the step would take below zero is set to zero, and the step is found again for the rest."""
    move, free = -prices, np.ones(len(prices), dtype=bool)
    while free.any():
        move[free] = 0
        move[free] = np.linalg.solve(curvature[free][:, free], (excess - curvature @ move)[free])
        if not (below := move < -prices).any():
            break
        move[below], free[below] = -prices[below], False
    return move if move @ excess > 0 else np.maximum(excess / curvature.diagonal(), -prices)


def _step_length(weights: Floats, start: Floats, fall: Floats, target: float) -> float:
    """The length, up to 1, at which the dual stops improving."""

    def gain(length: float) -> float:
        return float(weights @ np.clip(start - length * fall, 0, 1) - target)

    if gain(1) >= 0:
        return 1
    short, long = 0.0, 1.0
    for _ in range(7):
        middle = (short + long) / 2
        short, long = (middle, long) if gain(middle) > 0 else (short, middle)
    return (short + long) / 2
