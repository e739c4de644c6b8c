"""Awards in whole steps that stay feasible."""

import numpy as np

from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Integers
from engine.markets.rights.program import MW_TOLERANCE, Program

_OVERLOAD_MW = 5 * MW_TOLERANCE


def in_steps(program: Program, mw: Floats, surplus: Floats, step: float) -> Integers:
    """Purchases round down. Sales round up, which frees more, except day-ahead, where a sale can also use AFC up."""
    down = np.floor((mw + MW_TOLERANCE) / step).astype(np.int64)
    up = np.ceil((mw - MW_TOLERANCE) / step).astype(np.int64)
    wanted = down if program.periods[0].nets else np.where(program.sells, up, down)
    steps, over = wanted.copy(), program.loads(wanted.astype(float) * step) - program.limit

    # What is left is a row that counted on the part of a day-ahead sale that was rounded away.
    while over.max() > _OVERLOAD_MW:
        row = np.array([over.argmax()])
        use = program.matrix(row).toarray()[0]
        users = np.flatnonzero((use > 0) & (steps > 0))
        needed = np.ceil((over[row] - MW_TOLERANCE) / (use[users] * step))
        cheapest = np.lexsort((needed, np.round(surplus[users].clip(min=0) / use[users], 4)))[0]
        cut = min(int(needed[cheapest]), steps[users[cheapest]])
        steps[users[cheapest]] -= cut
        over -= cut * step * _column(program, users[cheapest])
    # A later cut may have made room for an earlier one.
    is_changed = True
    while is_changed:
        is_changed = False
        for column in sorted(np.flatnonzero(steps < wanted), key=lambda column: -surplus[column]):
            use = step * _column(program, int(column))
            fits = ((_OVERLOAD_MW - over[use > 0]) / use[use > 0]).min(initial=wanted[column] - steps[column])
            if fits >= 1:
                steps[column] += int(fits)
                over += int(fits) * use
                is_changed = True
    return steps


def _column(program: Program, column: int) -> Floats:
    return program.only(np.array([column])).loads(np.ones(1))
