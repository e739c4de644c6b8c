"""Awards in whole steps that stay feasible.

Purchases round down and sales round up, which can only free AFC. Day-ahead a sale also uses AFC up, so neither way is
safe. Then the awards are moved a little way inside the rows that rounding would overload, and rounded from there.
Where there is no inside to move to, whole steps are searched.
"""

from collections.abc import Iterator

import numpy as np

from engine.markets import glop
from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Integers
from engine.markets.rights.offsets import offsetting_steps
from engine.markets.rights.optimum import Optimum
from engine.markets.rights.program import MW_TOLERANCE, PRICE_TOLERANCE, Program
from engine.markets.rights.ties import lazily

_OVERLOAD_MW = 5 * MW_TOLERANCE
_MOST_TRIES = 12
_MOST_CUT = 1000  # purchases that may give way, the nearest to the margin first
_RELUCTANCE = 1e-6  # to move an award where that costs nothing
_ROUNDING_STEPS = 4  # of each lot at the margin, which is what rounding may cost
_ROUNDING_SHARE = 1e-4  # of the auction's value, which it may cost besides


def in_steps(program: Program, best: Optimum, step: float) -> Integers:
    down = np.floor((best.mw + MW_TOLERANCE) / step).astype(np.int64)
    if not program.periods[0].nets:
        return np.where(program.sells, np.ceil((best.mw - MW_TOLERANCE) / step).astype(np.int64), down)
    tries = list(_roundings(program, best, step))
    # Where no margin can be had, the attempt to make one may have cost more than it gained.
    choices = tries[-1:] if tries[-1][1].max() <= _OVERLOAD_MW else [tries[0], tries[-1]]
    for steps, over in choices:
        _cut_to_fit(program, steps, over, best.surplus, step)
        _restore(program, steps, over, down, best.surplus, step)
    rounded = max((steps for steps, _ in choices), key=lambda steps: program.value @ steps)
    if costs_little(program, best.mw, rounded, step):
        return rounded
    if (found := offsetting_steps(program, best, step, _OVERLOAD_MW - MW_TOLERANCE)) is None:
        return rounded
    over = program.loads(np.multiply(found, step, dtype=np.float64)) - program.limit
    _cut_to_fit(program, found, over, best.surplus, step)
    _restore(program, found, over, down, best.surplus, step)
    return max(rounded, found, key=lambda steps: program.value @ steps)


def costs_little(program: Program, mw: Floats, steps: Integers, step: float) -> bool:
    """Whether these steps are worth as much as the MW that they were rounded from, but for a few steps."""
    is_moved = np.abs(mw - steps * step) > MW_TOLERANCE
    allowed = _ROUNDING_STEPS * step * np.abs(program.value[is_moved]).sum() + _ROUNDING_SHARE * program.value @ mw
    return bool((program.value * (mw - steps * step))[is_moved].sum() <= allowed)


def _roundings(program: Program, best: Optimum, step: float) -> Iterator[tuple[Integers, Floats]]:
    """Rounded awards and each row's overload, from ever wider margins, until one fits."""
    mw, margin = best.mw, np.zeros(len(program.limit))
    for number in range(_MOST_TRIES):
        steps = np.floor((mw + MW_TOLERANCE) / step + program.sells / 2).astype(np.int64)
        over = program.loads(np.multiply(steps, step, dtype=np.float64)) - program.limit
        yield steps, over
        if over.max() <= _OVERLOAD_MW:
            return
        # Mending only the rows that broke would break others, so each row gets a share of its usual rounding error.
        rounded = program.only(np.flatnonzero(program.sells & (np.abs(steps * step - mw) > MW_TOLERANCE)))
        tight = np.flatnonzero(over + margin > -step)
        error = step * np.sqrt(rounded.matrix(tight).power(2).sum(axis=1) / 12)
        margin = np.where(over > _OVERLOAD_MW, 1.5 * margin + over, margin)
        margin[tight] = np.maximum(margin[tight], number * error / 2)
        try:
            mw = _inside(program, best, margin, step)
        except glop.Unsolved:
            return


def _inside(program: Program, best: Optimum, margin: Floats, step: float) -> Floats:
    """The best awards that leave these margins free, as far as they can be. No loser becomes a winner."""
    winners = np.flatnonzero((best.mw > MW_TOLERANCE) & ~program.sells)
    may_fall = program.sells & (best.mw > MW_TOLERANCE)
    may_fall[winners[np.argsort(best.surplus[winners], kind="stable")[:_MOST_CUT]]] = True
    may_rise = np.abs(best.surplus) <= PRICE_TOLERANCE
    columns = np.flatnonzero(may_fall | may_rise)
    part, mw = program.only(columns), best.mw[columns]
    room = (program.limit - program.loads(best.mw)).clip(min=0) - margin
    worth = 1 + np.abs(program.value) @ best.mw

    def solve(rows: Integers) -> Floats:
        """The variables are the steps by which each award rises and falls, and the share of each margin given up."""
        from scipy import sparse

        uses, nothing = part.matrix(rows), np.zeros(2 * len(mw) + len(rows))
        most = np.concatenate([(part.size - mw) * may_rise[columns] / step, mw / step, np.ones(len(rows))])
        gains = np.concatenate([part.value - _RELUCTANCE, -part.value - _RELUCTANCE, np.full(len(rows), -worth)])
        matrix = sparse.hstack([uses, -uses, sparse.diags_array(-margin[rows] / step)])
        moves = glop.maximise(gains, (nothing, most), matrix, (np.full(len(rows), -np.inf), room[rows] / step)).values
        return (moves[: len(mw)] - moves[len(mw) : 2 * len(mw)]) * step

    moved = best.mw.copy()
    moved[columns] += lazily(solve, lambda change: (part.loads(change) - room) / MW_TOLERANCE, room < step)
    return moved.clip(0, program.size)


def _cut_to_fit(program: Program, steps: Integers, over: Floats, surplus: Floats, step: float) -> None:
    """The last resort. It always ends, since awarding nothing is feasible."""
    cuts = np.zeros(len(steps), dtype=np.int64)
    while over.max() > _OVERLOAD_MW:
        row = np.array([over.argmax()])
        use = program.matrix(row).toarray()[0]
        users = np.flatnonzero((use > 0) & (steps > 0))
        needed = np.ceil((over[row] - MW_TOLERANCE) / (use[users] * step))
        cheapest = np.lexsort((needed, np.round(surplus[users].clip(min=0) / use[users], 4)))[0]
        column = users[cheapest]
        # Two sales that lean on each other would otherwise come down a step at a time.
        cut = min(max(int(needed[cheapest]), cuts[column] // 2), steps[column])
        steps[column] -= cut
        cuts[column] += cut
        over -= cut * step * _column(program, column)


def _restore(program: Program, steps: Integers, over: Floats, wanted: Integers, surplus: Floats, step: float) -> None:
    """Give back what was taken from an award, wherever there is room for it after all."""
    short = sorted(np.flatnonzero(steps < wanted), key=lambda column: -surplus[column])
    uses = [step * _column(program, int(column)) for column in short]
    is_changed = True
    while is_changed:
        is_changed = False
        for column, use in zip(short, uses, strict=True):
            fits = int(((_OVERLOAD_MW - over[use > 0]) / use[use > 0]).min(initial=wanted[column] - steps[column]))
            if fits >= 1:
                steps[column] += fits
                over += fits * use
                is_changed = True


def _column(program: Program, column: int) -> Floats:
    return program.only(np.array([column])).loads(np.ones(1))
