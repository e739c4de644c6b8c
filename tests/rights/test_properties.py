"""Random auctions against a dense model of the whole auction, solved by SciPy."""

from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest
from polars.testing import assert_frame_equal
from scipy.optimize import linprog

from engine.markets.network import Factors
from engine.markets.rights import run_auction
from engine.markets.rights.flexibility import envelope_fault, worst_case
from tests.rights.small_auctions import DenseModel, awards, envelope, random_auction

SMALL = [{"seed": seed, "count": 14, "periods": 1 + seed % 3, "day_ahead": seed % 4 > 1} for seed in range(24)]
# These are large enough to be estimated from a sample first.
LARGE = [
    {"seed": 100, "count": 3600, "buses": 70},
    {"seed": 101, "count": 500, "buses": 14, "periods": 3},
    {"seed": 102, "count": 500, "buses": 20, "periods": 2, "day_ahead": True},
]


def name(shape):
    return str(shape["seed"])


@pytest.mark.parametrize("shape", SMALL + LARGE, ids=name)
def test_awards_are_feasible_and_worth_the_most(shape):
    given = random_auction(**shape)
    result, dense = run_auction(given), DenseModel(given)
    won = awards(result, "mw")
    mw = np.array([float(won[bid][0]) for bid in dense.names])
    assert (dense.matrix @ mw <= dense.limit + 1e-6).all()
    # Only lots at the margin are rounded, and there is at most one for each full row.
    rounded = np.count_nonzero(dense.matrix @ mw > dense.limit - 0.1)
    assert -1e-6 <= dense.best_value() - dense.value @ mw <= 1e-6 + 0.002 * rounded * np.abs(dense.value).max()
    for side, size, price, amount in result.awards.select("side", "mw", "price", "amount").rows():
        assert size % Decimal("0.001") == 0
        assert amount == (size * price * (1 if side == "buy" else -1)).quantize(Decimal("0.01"), ROUND_HALF_UP)
    assert result.net_revenue == result.awards["amount"].sum()
    if shape in SMALL:
        bought = dense.matrix @ np.where(given.bids["side"] == "buy", mw, 0)
        paid = result.awards.filter(side="buy")["amount"].sum()
        assert float(paid) == pytest.approx(dense.least_payment(bought), abs=0.1)


@pytest.mark.parametrize("shape", [*SMALL[1:12:2], LARGE[1]], ids=name)
def test_the_order_of_rows_changes_nothing(shape):
    given = random_auction(**shape)
    case = given.periods[0].network
    case = replace(case, buses=case.buses[::-1], branches=case.branches[::-1])
    shuffled = replace(
        given,
        periods=[replace(period, network=case) for period in given.periods[::-1]],
        flowgates=given.flowgates[::-1],
        rights=given.rights[::-1],
        bids=given.bids.sample(fraction=1, shuffle=True, seed=1),
    )
    first, second = run_auction(given), run_auction(shuffled)
    for table in ("awards", "flowgate_prices", "bus_prices", "revenue"):
        assert_frame_equal(getattr(first, table), getattr(second, table), check_exact=True)


def test_a_flexible_rights_worst_case_is_that_of_a_linear_program():
    random, tried = np.random.default_rng(1), 0
    while tried < 25:
        ranges = {point: sorted(random.integers(-4, 5, size=2) * 10) for point in "ABCDE"}
        held = envelope(int(random.integers(1, 90)), **ranges)
        if envelope_fault(held, "ABCDE"):
            continue
        tried += 1
        factors = Factors(tuple("ABCDE"), ("G",), random.integers(-3, 4, size=(5, 1)) / 3)
        # The last five variables are at least each injection, and share the cap.
        rows = np.block([[np.eye(5), -np.eye(5)], [np.zeros(5), np.ones(5)]])
        model = rows, [0] * 5 + [float(held.cap_mw)], [[1] * 5 + [0] * 5], [0], [*ranges.values(), *[(0, None)] * 5]
        wanted = [-linprog(np.append(-sign * factors.values, np.zeros(5)), *model).fun for sign in (1, -1)]
        assert worst_case(held, factors)[:, 0] == pytest.approx(wanted, abs=1e-7)
