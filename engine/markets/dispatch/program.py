"""One interval's dispatch at least cost. Floats throughout: its caller fixes the decimals."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from engine.markets.glop import Solution, Unsolved, maximise
from engine.markets.network.factors import Floats

Places = NDArray[np.int64]
Flags = NDArray[np.bool_]

NOWHERE = -1
_NUDGE = 1e-6  # MW more that is asked for, so that a price between two bids is that of the next MW
_TOLERANCE = 1e-5  # MW
_FAVOUR = 5e-7  # USD/MWh, less than a price can differ by, so that a fill-or-kill bid wins a tie
_ADDED_AT_ONCE = 30  # overloaded flowgates; relieving the worst few relieves most of the rest


@dataclass(frozen=True, eq=False)
class Grid:
    factors: Floats  # by point and flowgate
    limits: Floats


@dataclass(frozen=True, eq=False)
class Bids:
    """Each injects at its source and withdraws at its sink, up to its size, at its price for each MW."""

    source: Places
    sink: Places
    size: Floats
    price: Floats
    whole: Flags  # all or nothing, whatever the price then is
    fill_or_kill: Flags  # all at its price or better, or nothing
    last_resort: Flags


@dataclass(frozen=True)
class Penalties:
    shortage: float
    surplus: float
    overload: float | None  # None if no flowgate may be overloaded


@dataclass(frozen=True, eq=False)
class Firm:
    """What is injected and withdrawn at each point, whatever the price."""

    injected: Floats
    withdrawn: Floats


@dataclass(frozen=True, eq=False)
class Dispatched:
    mw: Floats  # by bid
    energy_price: float  # at the reference bus
    shadow: Floats  # by flowgate; above zero where the forward limit binds
    flows: Floats
    shortage: float  # below zero, a surplus
    cost: float  # with penalties
    priced: bool  # whether any bid or penalty set the energy price

    def prices(self, grid: Grid) -> Floats:
        binding = np.flatnonzero(self.shadow)
        prices: Floats = self.energy_price - grid.factors[:, binding] @ self.shadow[binding]
        return prices

    def overloads(self, grid: Grid) -> Floats:
        excess = np.abs(self.flows) - grid.limits
        return np.where(excess > _TOLERANCE, excess, 0)


class Conflict(Exception):
    """No dispatch keeps all these flowgates within their limits. `nearest` overloads them least."""

    def __init__(self, nearest: Dispatched) -> None:
        self.nearest = nearest


def dispatch(grid: Grid, firm: Firm, bids: Bids, penalties: Penalties) -> Dispatched:
    """Bids of last resort are used only if the others leave a shortage or an overload."""
    problem = _Problem(grid, firm, bids, penalties)
    if bids.last_resort.any():
        with suppress(Conflict):
            found = problem.filled_or_killed(np.where(bids.last_resort, 0, bids.size))
            if not found.shortage and not found.overloads(grid).any():
                return found
    return problem.filled_or_killed(bids.size)


class _Problem:
    """Bids that differ only in size are one column, and so share pro rata.

    The last column is the shortage or surplus. It cuts every firm withdrawal, or injection, by one fraction, and is no
    larger than the gap between them, so it never stands in for redispatch.
    """

    def __init__(self, grid: Grid, firm: Firm, bids: Bids, penalties: Penalties) -> None:
        self.grid, self.bids, self.penalties = grid, bids, penalties
        alone = np.where(bids.whole, np.arange(len(bids.size)), -1)
        price = bids.price - _FAVOUR * bids.fill_or_kill
        kinds = np.column_stack([bids.source, bids.sink, price, alone])
        _, first, self.column = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
        self.source, self.sink = bids.source[first], bids.sink[first]
        self.gap = float(firm.withdrawn.sum() - firm.injected.sum())
        self.base = _flows(grid, firm.injected - firm.withdrawn)
        cut = firm.withdrawn if self.gap > 0 else firm.injected
        self.cut = np.sign(self.gap) * cut / (cut.sum() or 1)
        self.balance = np.append((self.source != NOWHERE) * 1.0 - (self.sink != NOWHERE), np.sign(self.gap))
        self.price = np.append(price[first], penalties.shortage if self.gap > 0 else -penalties.surplus)
        self.watched = np.zeros(0, np.int64)

    def filled_or_killed(self, most: Floats) -> Dispatched:
        """Fill-or-kill bids that would be split are taken out one at a time, since each leaves room for the rest.

        The one that gets the least share goes first, and of equals the largest. At the end those that won nothing are
        taken out too, so that none sets a price. The winners stay free to move, so none pays more than it bid.
        """
        while True:
            found = self._with_whole_bids_settled(most)
            unfilled = np.flatnonzero(self.bids.fill_or_kill & (found.mw < most - _TOLERANCE))
            if not len(unfilled):
                return found
            most = most.copy()
            if len(split := unfilled[found.mw[unfilled] > _TOLERANCE]):
                shares = (found.mw[split] / most[split]).round(6)
                first = np.lexsort((-split, -most[split], shares))[0]
                most[split[first]] = 0
            else:
                most[unfilled] = 0

    def _with_whole_bids_settled(self, most: Floats) -> Dispatched:
        """A whole bid that would be split goes the cheaper way. Then all are fixed, so that none sets a price."""
        least, whole = np.zeros_like(most), self.bids.whole
        found = self._solved(least, most)
        while len(split := np.flatnonzero(whole & (found.mw > _TOLERANCE) & (found.mw < most - _TOLERANCE))):
            chosen = np.arange(len(most)) == split[0]
            ways, conflict = [], None
            for bounds in ((least, np.where(chosen, 0, most)), (np.where(chosen, most, least), most)):
                try:
                    ways.append((self._solved(*bounds), bounds))
                except Conflict as error:
                    conflict = conflict or error
            if conflict and not ways:
                raise conflict
            found, (least, most) = min(ways, key=lambda way: way[0].cost)
        if not (whole & (most > 0)).any():
            return found
        taken = np.where(found.mw > _TOLERANCE, most, 0)
        return self._solved(np.where(whole, taken, least), np.where(whole, taken, most))

    def _solved(self, least: Floats, most: Floats) -> Dispatched:
        """Where no more can be had, the price is that of the last MW."""
        overload = self.penalties.overload
        for nudge in (_NUDGE, -_NUDGE):
            with suppress(Unsolved):
                return self._within_limits(least, most, self.price, nudge, overload)
        try:
            return replace(self._within_limits(least, most, self.price, 0, overload), priced=False)
        except Unsolved:
            try:
                nearest = self._within_limits(least, most, np.zeros_like(self.price), 0, 1)
            except Unsolved:  # a whole bid was forced on that nothing can balance
                nothing = np.zeros_like(self.base)
                raise Conflict(Dispatched(least, 0, nothing, self.base, self.gap, 0, priced=False)) from None
            if nearest.overloads(self.grid).any():
                raise Conflict(nearest) from None
            raise

    def _within_limits(
        self, least: Floats, most: Floats, price: Floats, nudge: float, overload: float | None
    ) -> Dispatched:
        """Only the flowgates that a dispatch has overloaded are in the program."""
        count = len(price) - 1
        lower, upper = (np.append(np.bincount(self.column, each, count), 0) for each in (least, most))
        upper[-1] = abs(self.gap) + 2 * _NUDGE if abs(self.gap) > _TOLERANCE else 0
        while True:
            solution = self._optimum(lower, upper, price, nudge, overload)
            mw = solution.values[: count + 1]
            flows = self.base + _flows(self.grid, self._injections(mw))
            excess = np.abs(flows) - self.grid.limits
            excess[self.watched] = 0
            if not len(over := np.flatnonzero(excess > _TOLERANCE)):
                break
            self.watched = np.union1d(self.watched, over[np.argsort(-excess[over], kind="stable")[:_ADDED_AT_ONCE]])
        if nudge and 0 < mw[-1] <= _TOLERANCE:
            raise Unsolved  # the bids just suffice, so the nudge alone must not bring in a penalty price
        shadow = np.zeros_like(flows)
        shadow[self.watched] = np.where(np.abs(solution.duals[1:]) > 1e-9, solution.duals[1:], 0)
        share = np.divide(mw - lower, upper - lower, out=np.zeros_like(mw), where=upper > lower)[self.column]
        cost = float(price @ mw + (overload or 0) * solution.values[count + 1 :].sum())
        shortage = float(np.sign(self.gap) * mw[-1]) if mw[-1] > _TOLERANCE else 0
        energy_price = -float(solution.duals[0]) if (self.balance * (upper - lower)).any() else 0
        return Dispatched(least + share * (most - least), energy_price, shadow, flows, shortage, cost, priced=True)

    def _optimum(self, lower: Floats, upper: Floats, price: Floats, nudge: float, overload: float | None) -> Solution:
        factors = np.vstack([self.grid.factors[:, self.watched], np.zeros(len(self.watched))])  # the last is NOWHERE
        uses = np.vstack([factors[self.source] - factors[self.sink], self.cut @ factors[:-1]]).T
        matrix = np.vstack([self.balance, uses])
        if overload is not None:
            beyond = np.eye(len(matrix))[:, 1:]
            matrix, added = np.hstack([matrix, -beyond, beyond]), np.ones(2 * len(self.watched))
            lower, upper, price = (
                np.append(*each) for each in ((lower, 0 * added), (upper, np.inf * added), (price, overload * added))
            )
        # A limit that the schedules just meet must not bind because of the nudge.
        limits, base = self.grid.limits[self.watched] + 4 * _NUDGE, self.base[self.watched]
        wanted = (self.gap if upper[len(self.balance) - 1] else 0) + nudge
        rows = np.append(wanted, -limits - base), np.append(wanted, limits - base)
        return maximise(-price, (lower, upper), matrix, rows, persist=not nudge)

    def _injections(self, mw: Floats) -> Floats:
        points = len(self.cut)
        injected, withdrawn = (
            np.bincount(ends % (points + 1), mw[:-1], points + 1) for ends in (self.source, self.sink)
        )
        injections: Floats = (injected - withdrawn)[:-1] + mw[-1] * self.cut
        return injections


def _flows(grid: Grid, injections: Floats) -> Floats:
    used = np.flatnonzero(injections)
    flows: Floats = (
        injections @ grid.factors if 3 * len(used) > len(injections) else injections[used] @ grid.factors[used]
    )
    return flows
