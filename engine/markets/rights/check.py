"""The check of a result against every flowgate and every bid. It shares no arithmetic with the solver's side.

The awards before rounding are its witness: if they are feasible, and fill every flowgate that has a price, and each
bid got what it would choose at its price, then no other awards are worth more. The awards in whole steps must be
worth as much, but for a few steps.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

from engine.markets.network.factors import Floats
from engine.markets.network.soundness import raise_first
from engine.markets.rights.capacity import Capacity
from engine.markets.rights.fixed import Flags, Integers, floats
from engine.markets.rights.result import Result
from engine.markets.rights.solvency import solvency_faults
from engine.problems import Problems

OVERLOAD_MW = 1e-6  # a watt
_NO_MW = 1e-7
_PRICE_NOISE = 2e-7
_RELATIVE_NOISE = 1e-12
_HALF_A_CENT = 0.005
_ROUNDING_STEPS = 4  # of each award that was rounded, at its own price, is the most that rounding may cost
_ROUNDING_SHARE = 1e-4  # of the auction's value, which day-ahead it may cost besides
_CELLS_AT_ONCE = 1 << 16


@dataclass(frozen=True, eq=False)
class _Bids:
    """The rows of the valid bids, as posted."""

    names: pl.Series
    stage: Integers
    source: Integers
    sink: Integers
    sign: Floats  # 1 to buy, -1 to sell
    nets: Flags
    mw: Floats
    unrounded: Floats

    def flows(self, pufs: Floats, rows: Integers) -> tuple[Floats, Floats]:
        """What 1 MW of each row counts for, forward and reverse."""
        flow = pufs.take(self.source[rows], axis=0) - pufs.take(self.sink[rows], axis=0)
        forward = np.maximum(flow, 0)
        reverse = forward - flow
        nets = self.nets[rows]
        forward[nets], reverse[nets] = flow[nets], -flow[nets]
        return forward, reverse


def check_result(result: Result, unrounded_mw: Floats) -> None:
    """Raise a Refusal unless the awards are feasible, the prices support them, and there is no deficit."""
    _Check(result, unrounded_mw).run()


class _Check:
    def __init__(self, result: Result, unrounded_mw: Floats) -> None:
        self.result, self.settings, self.problems = result, result.market.settings, Problems()
        self.given = given = result.market.bids.filter(pl.col("reason").is_null())
        self.awards = result.awards.filter(pl.col("status") != "rejected")
        stage, source, sink = (given[name].to_numpy().astype(np.int64) for name in ("stage", "source_at", "sink_at"))
        sells = (given["side"] == "sell").to_numpy()
        nets, mw = sells & self.settings.day_ahead, floats(self.awards["mw"])
        self.bids = _Bids(given["bid"], stage, source, sink, np.where(sells, -1.0, 1.0), nets, mw, unrounded_mw)
        self.step, self.half_unit = float(self.settings.step_mw), 0.5 / 10**self.settings.price_places
        self.price, self.unadjusted = floats(self.awards["price"]), _unadjusted(self.awards)
        self.cost, self.cost_error = np.zeros(len(mw)), np.zeros(len(mw))
        self.room: list[Floats] = []

    def run(self) -> None:
        start, shadow = 0, floats(self.result.flowgate_prices["price"])
        for stage, capacity in enumerate(self.result.market.capacities):
            prices = shadow[start : start + capacity.afc.size].reshape(2, -1)
            rows = np.flatnonzero(self.bids.stage == stage)
            self._flowgates(capacity, rows, prices)
            self._prices(capacity, rows, prices)
            self._revenue(capacity, rows, prices)
            start += capacity.afc.size
        self._awards()
        self._rounding()
        for fault in solvency_faults(self.result):
            self._fail(fault)
        raise_first(self.problems)

    def _flowgates(self, capacity: Capacity, rows: Integers, prices: Floats) -> None:
        bids, pufs = self.bids, capacity.factors.values
        used = np.zeros((2, *capacity.afc.shape))
        for part in _parts(rows[(bids.mw[rows] != 0) | (bids.unrounded[rows] != 0)], pufs.shape[1]):
            moved = np.stack([bids.mw[part], bids.unrounded[part]]) * bids.sign[part]
            used += np.stack([moved @ flows for flows in bids.flows(pufs, part)], axis=1)
        room, exact_room = capacity.for_sale - used
        self.room.append(room)

        def name(row: int) -> str:
            reverse, gate = divmod(row, pufs.shape[1])
            during = f" in period {capacity.period}" if capacity.period else ""
            return f"flowgate {capacity.factors.flowgates[gate]} ({'reverse' if reverse else 'forward'}){during}"

        self._need(np.minimum(room, exact_room) >= -OVERLOAD_MW, name, "is overloaded")
        self._need(prices >= 0, name, "has a negative price")
        self._need((prices == 0) | (exact_room <= OVERLOAD_MW), name, "has a price, but is not full")

    def _prices(self, capacity: Capacity, rows: Integers, prices: Floats) -> None:
        priced = np.flatnonzero(prices.any(axis=0))
        pufs, (forward, reverse) = np.ascontiguousarray(capacity.factors.values[:, priced]), prices[:, priced]
        for part in _parts(rows, len(priced)):
            ahead, back = self.bids.flows(pufs, part)
            self.cost[part] = ahead @ forward + back @ reverse
        # Each posted shadow price is off by up to half its last place, and so may be those that are posted as zero.
        counted = np.flatnonzero(((prices > 0) | (self.room[-1] <= self.step * len(prices.T))).any(axis=0))
        spread = np.ptp(capacity.factors.values[:, counted], axis=0).sum() if len(rows) else 0
        scale = np.abs(pufs).max(axis=0, initial=0) @ (forward + reverse)
        self.cost_error[rows] = self.half_unit * (2 + 2 * spread) + _PRICE_NOISE + _RELATIVE_NOISE * scale
        due = self.cost[rows]
        if self.settings.pricing == "bus-difference":
            at_points = pufs @ (forward - reverse)
            due = at_points[self.bids.source[rows]] - at_points[self.bids.sink[rows]]
        is_right = np.abs(self.price[rows] - due) <= self.cost_error[rows]
        self._need(is_right, lambda row: self._bid(rows[row]), "has a price that the flowgates' prices do not give")

    def _revenue(self, capacity: Capacity, rows: Integers, prices: Floats) -> None:
        """The amounts before any charge for rounding. Under path prices, only rounding can leave those short."""
        bids, price = self.bids, self.price[rows]
        amounts = self.unadjusted[rows]
        is_due = np.abs(
            amounts - bids.sign[rows] * bids.mw[rows] * price
        ) <= _HALF_A_CENT + 1e-9 + _RELATIVE_NOISE * np.abs(amounts)
        self._need(is_due, lambda row: self._bid(rows[row]), "has an amount that is not its MW times its price")
        paid = _unadjusted(self.result.releases.filter(period=capacity.period))
        worth = (prices * (capacity.for_sale - capacity.afc)).sum()
        slack = len(paid) * (_HALF_A_CENT + OVERLOAD_MW * prices[capacity.for_sale > capacity.afc].sum())
        during = f" in period {capacity.period}" if capacity.period else ""
        self._need(
            np.abs(paid.sum() + worth) <= slack, lambda _: f"what is paid for releases{during}", "is not their value"
        )
        if self.settings.pricing == "path":
            rounding = np.abs((bids.mw[rows] - bids.unrounded[rows]) * price).sum() + slack
            rounding += (
                _HALF_A_CENT * np.count_nonzero(bids.mw[rows] * price) + self.half_unit * bids.unrounded[rows].sum()
            )
            rounding += self.half_unit * (capacity.for_sale - capacity.afc).sum()
            is_explained = amounts.sum() + paid.sum() >= -rounding
            self._need(is_explained, lambda _: f"the net revenue{during}", "is short by more than rounding explains")

    def _awards(self) -> None:
        bids, asked = self.bids, floats(self.given["mw"])
        number = bids.names.rle_id().to_numpy()
        first = np.flatnonzero(np.diff(number.astype(np.int64), prepend=-1))[number]
        steps = bids.mw / self.step
        is_sound = (np.abs(steps - np.rint(steps)) < 1e-4) & (bids.mw >= 0) & (bids.mw <= asked)
        is_sound &= (bids.unrounded >= -OVERLOAD_MW) & (bids.unrounded <= asked + OVERLOAD_MW)
        self._need(is_sound, self._bid, "has an award that is not a whole number of steps within its MW")
        self._need(bids.mw == bids.mw[first], self._bid, "is a strip, but its award differs between periods")

        is_path = self.settings.pricing == "path"
        cost = self.price if is_path else self.cost
        error = np.full(len(cost), self.half_unit + _PRICE_NOISE) if is_path else self.cost_error
        surplus = np.bincount(number, bids.sign * (floats(self.given["price"]) - cost))[number]
        error = np.bincount(number, error + _RELATIVE_NOISE * np.abs(cost))[number]
        has_won = (bids.mw > 0) | (bids.unrounded > OVERLOAD_MW)
        self._need(~has_won | (surplus >= -error), self._bid, "has won at a worse price than it named")
        is_met = (surplus <= error) | (bids.unrounded >= asked - OVERLOAD_MW)
        for row in np.flatnonzero((surplus > error) & (bids.mw < asked)):
            is_met[row] &= not self._has_room(np.flatnonzero(number == number[row]))
        is_held_back = bids.names.is_in(list(self.result.held_back)).to_numpy()
        self._need(bids.nets | ~is_held_back, self._bid, "is held back, but is not a day-ahead offer")
        is_unfunded = bids.names.is_in(list(self.result.unfunded)).to_numpy()
        may_be_unfunded = is_path & (bids.sign < 0) & (bids.mw == 0)
        self._need(may_be_unfunded | ~is_unfunded, self._bid, "is left out, but is not an unsold offer at a path price")
        self._need(
            is_met | is_held_back | is_unfunded, self._bid, "has not won in full at a better price than it named"
        )

    def _rounding(self) -> None:
        """This bounds the charge for rounding too: the AFC that is left unsold is worth no more than was lost."""
        bids, named = self.bids, floats(self.given["price"])
        moved = np.abs(bids.unrounded - bids.mw) > _NO_MW
        lost = (bids.sign * named * (bids.unrounded - bids.mw))[moved].sum()
        allowed = _ROUNDING_STEPS * self.step * np.abs(named[moved]).sum() + _HALF_A_CENT
        allowed += _ROUNDING_SHARE * self.settings.day_ahead * (bids.sign * named) @ bids.unrounded
        self._need(lost <= allowed, lambda _: "rounding the awards", "has cost more than a few steps are worth")

    def _has_room(self, rows: Integers) -> bool:
        """Whether one more step of a bid that rounding cut short would fit."""
        capacities, bids = self.result.market.capacities, self.bids
        for row in rows:
            use = np.vstack(bids.flows(capacities[bids.stage[row]].factors.values, np.array([row]))) * bids.sign[row]
            if ((use > 0) & (use * self.step > self.room[bids.stage[row]])).any():
                return False
        return True

    def _bid(self, row: int) -> str:
        return f"bid {self.bids.names[int(row)]}"

    def _need(self, holds: Flags | np.bool_, name: Callable[[int], str], fault: str) -> None:
        for row in np.flatnonzero(~holds):
            self._fail(f"{name(int(row))} {fault}")

    def _fail(self, fault: str) -> None:
        self.problems.add(f"the result fails its check, so nothing is awarded: {fault}")


def _unadjusted(lines: pl.DataFrame) -> Floats:
    return floats(lines["amount"] - lines["rounding"])


def _parts(rows: Integers, width: int) -> list[Integers]:
    count = max(1, _CELLS_AT_ONCE // max(1, width))
    return [rows[start : start + count] for start in range(0, len(rows), count)]
