"""The exact optimum, from small programs: only doubtful columns are free, and only rows that were broken are held."""

from dataclasses import dataclass

import numpy as np

from engine.markets import glop
from engine.markets.network.factors import Floats
from engine.markets.rights.estimate import doubt, estimate
from engine.markets.rights.fixed import Flags, Integers
from engine.markets.rights.program import MW_TOLERANCE, PRICE_TOLERANCE, Program

_FEW = 100  # columns or rows that cost the solver next to nothing
_MARGIN = 1.5  # times as many columns are free as the estimate left undecided
_NEARLY_FULL = 0.93
_FIRST_FINE = 30  # times the highest price
_FINE_GROWTH = 30  # whenever it proves too low
_MOST_FINE = 1e8


@dataclass(frozen=True, eq=False)
class Optimum:
    mw: Floats
    prices: Floats
    loads: Floats
    surplus: Floats  # each column's value less its cost


def optimum(program: Program) -> Optimum:
    """The estimate only decides where to start. The loop ends when no row is broken and no column wrongly fixed."""
    if len(program.size) > _FEW:
        mw, prices, loads = estimate(program)
    else:
        mw, prices, loads = 0 * program.size, 0 * program.limit, 0 * program.limit
    by_doubt = doubt(program, program.value - program.costs(prices))
    free = (mw > 0) & (mw < program.size)
    free[by_doubt[: _FEW + int(_MARGIN * np.count_nonzero(free))]] = True
    held = (prices > 0) | (loads > _NEARLY_FULL * program.limit)
    fine = _FIRST_FINE * (1 + np.abs(program.value).max(initial=0))
    while True:
        try:
            mw, prices, is_within = _solve_part(program, mw, free, np.flatnonzero(held), fine)
        except glop.Unsolved:
            # With every column free, awarding nothing is feasible.
            if free.all():
                raise
            free[by_doubt[: 2 * np.count_nonzero(free)]] = True
            continue
        loads, surplus = program.loads(mw), program.value - program.costs(prices)
        overload = np.where(held, 0, loads - program.limit)
        regret = np.where(free, 0, np.where(mw > 0, -surplus, surplus))
        broken = _worst(overload / (1 + program.limit), overload > MW_TOLERANCE, held)
        wrong = _worst(regret, regret > PRICE_TOLERANCE, free)
        if not len(broken) and not len(wrong):
            if is_within:
                return Optimum(mw, prices, loads, surplus)
            fine = fine * _FINE_GROWTH if fine < _MOST_FINE else np.inf
        held[broken], free[wrong] = True, True


def _solve_part(program: Program, mw: Floats, free: Flags, rows: Integers, fine: float) -> tuple[Floats, Floats, bool]:
    """The awards, the prices, and whether the rows hold.

    The fixed columns may overload a row between them. That is allowed at a fine for each MW, which then shows in the
    prices, and so points to the columns that must be freed.
    """
    from scipy import sparse

    mw, prices = np.where(free, 0, mw), np.zeros(len(program.limit))
    room = (program.limit - program.loads(mw))[rows]
    part = program.only(np.flatnonzero(free))
    gains, most, matrix = part.value, part.size, part.matrix(rows)
    if len(over := np.flatnonzero((room < 0) & (fine < np.inf))):
        gains, most = np.append(gains, np.full(len(over), -fine)), np.append(most, 1 - 2 * room[over])
        matrix = sparse.hstack([matrix, -sparse.eye_array(len(rows), format="csc")[:, over]])
    limits = np.full(len(rows), -np.inf), room
    solution = glop.maximise(gains, (0 * most, most), matrix, limits, persist=bool(free.all()))
    mw[free], prices[rows] = solution.values[: len(part.size)], solution.duals.clip(min=0)
    return mw, prices, not solution.values[len(part.size) :].any()


def _worst(fault: Floats, faulty: Flags, taken: Flags) -> Integers:
    """No more than would double those taken already, since mending the worst mends most of the rest."""
    found = np.flatnonzero(faulty)
    return found[np.argsort(-fault[found], kind="stable")[: max(_FEW, np.count_nonzero(taken))]]
