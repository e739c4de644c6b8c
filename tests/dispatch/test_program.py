"""One interval's dispatch, against a full model that is written here and solved by HiGHS."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from engine.markets.dispatch.program import NOWHERE, Bids, Conflict, Firm, Grid, Penalties, dispatch

PENALTIES = Penalties(1000, -150, None)


def random_case(seed):
    """A ring with chords, balanced schedules, some losses, bids both ways at most buses, and two capped schedules."""
    draw = np.random.default_rng(seed)
    buses = int(draw.integers(3, 12))
    ends = [(bus, (bus + 1) % buses) for bus in range(buses)] + [
        draw.choice(buses, 2, False) for _ in range(buses // 2)
    ]
    incidence = np.zeros((len(ends), buses))
    for line, (start, end) in enumerate(ends):
        incidence[line, [start, end]] = 1, -1
    per_angle = incidence[:, 1:] / draw.uniform(0.02, 0.2, (len(ends), 1))
    factors = np.vstack([np.zeros(len(ends)), (per_angle @ np.linalg.inv(incidence[:, 1:].T @ per_angle)).T])
    injected = draw.integers(0, 200, buses) * 1.0
    withdrawn = draw.permutation(injected) + (seed % 3 == 0) * draw.integers(0, 4, buses)
    limits = np.maximum(np.abs((injected - withdrawn) @ factors) * draw.uniform(0.6, 1.6, len(ends)), 20).round()
    up, down = (draw.choice(buses, buses + 1) for _ in range(2))
    capped = draw.choice(buses, (2, 2))
    source = np.concatenate([up, np.full(len(down), NOWHERE), capped[0]])
    sink = np.concatenate([np.full(len(up), NOWHERE), down, capped[1]])
    price = np.concatenate([draw.integers(25, 90, len(up)), -draw.integers(0, 30, len(down)), -draw.integers(1, 20, 2)])
    no = np.zeros(len(price), bool)
    return (
        Grid(factors, limits),
        Firm(injected, withdrawn),
        Bids(source, sink, draw.integers(5, 90, len(price)) * 1.0, price * 1.0, no, no, no),
    )


def injections(bids, buses):
    matrix = np.zeros((buses + 1, len(bids.size)))
    np.add.at(matrix, (bids.source, range(len(bids.size))), 1)
    np.add.at(matrix, (bids.sink, range(len(bids.size))), -1)
    return matrix[:-1]


def by_highs(grid, firm, bids):
    moves, net = injections(bids, len(firm.injected)), firm.injected - firm.withdrawn
    uses, base = grid.factors.T @ moves, net @ grid.factors
    limits = np.concatenate([grid.limits - base, grid.limits + base])
    bounds = np.column_stack([0 * bids.size, bids.size])
    return linprog(bids.price, np.vstack([uses, -uses]), limits, [moves.sum(axis=0)], [-net.sum()], bounds)


def test_the_cost_is_the_least_and_the_rent_is_shadow_prices_times_limits():
    congested = refused = 0
    for seed in range(300):
        grid, firm, bids = random_case(seed)
        best = by_highs(grid, firm, bids)
        try:
            found = dispatch(grid, firm, bids, PENALTIES)
        except Conflict as conflict:
            refused += 1
            named = conflict.nearest.shadow != 0
            only_those = Grid(grid.factors[:, named], grid.limits[named])
            assert (best.status, by_highs(only_those, firm, bids).status) == (2, 2), seed
            continue
        if found.shortage:
            assert best.status == 2 or best.fun >= found.cost, seed
            continue
        net = firm.injected - firm.withdrawn + injections(bids, len(firm.injected)) @ found.mw
        prices = found.prices(grid)
        assert found.mw @ bids.price == pytest.approx(best.fun, abs=0.02), seed
        assert abs(net.sum()) < 1e-4, seed
        assert (np.abs(net @ grid.factors) <= grid.limits + 1e-4).all(), seed
        assert -net @ prices == pytest.approx(np.abs(found.shadow) @ grid.limits, abs=0.02), seed
        # No bid would rather have more or less at these prices.
        gain = prices @ injections(bids, len(prices)) - bids.price
        assert (gain[found.mw > 1e-4] > -1e-6).all(), seed
        assert (gain[found.mw < bids.size - 1e-4] < 1e-6).all(), seed
        congested += bool(found.shadow.any())
    assert congested > 100
    assert refused > 10


def test_a_fill_or_kill_bid_is_never_split_and_never_pays_more_than_it_bid():
    filled = killed = 0
    for seed in range(150):
        grid, firm, bids = random_case(seed)
        capped = (bids.source != NOWHERE) & (bids.sink != NOWHERE)
        found = dispatch(grid, firm, replace(bids, fill_or_kill=capped), replace(PENALTIES, overload=2000))
        won, prices = capped & (found.mw > 1e-4), found.prices(grid)
        assert found.mw[won] == pytest.approx(bids.size[won]), seed
        assert (prices[bids.sink[won]] - prices[bids.source[won]] <= 1e-5 - bids.price[won]).all(), seed
        best = by_highs(grid, firm, replace(bids, size=np.where(capped & ~won, 0, bids.size)))
        if not (found.shortage or found.overloads(grid).any()):
            assert found.mw @ bids.price == pytest.approx(best.fun, abs=0.02), seed
        filled, killed = filled + won.sum(), killed + (capped & ~won).sum()
    assert min(filled, killed) > 50


def test_of_equal_fill_or_kill_bids_that_do_not_all_fit_the_largest_goes_first():
    size, yes = np.array([30.0, 40, 20]), np.ones(3, bool)
    bids = Bids(np.zeros(3, int), np.ones(3, int), size, np.full(3, -5.0), ~yes, yes, ~yes)
    found = dispatch(Grid(np.array([[1.0], [0]]), np.array([50.0])), Firm(np.zeros(2), np.zeros(2)), bids, PENALTIES)
    assert found.mw == pytest.approx([30, 0, 20])


def test_the_order_of_the_bids_does_not_matter():
    for seed in range(40):
        grid, firm, bids = random_case(seed)
        order = np.random.default_rng(seed).permutation(len(bids.size))
        shuffled = Bids(*(column[order] for column in vars(bids).values()))
        first, second = (dispatch(grid, firm, each, replace(PENALTIES, overload=2000)) for each in (bids, shuffled))
        assert first.mw[order] == pytest.approx(second.mw)
        assert first.prices(grid) == pytest.approx(second.prices(grid))


@pytest.mark.parametrize(("needed", "price", "shortage"), [(9, 40, 0), (10, 40, 0), (10.001, 1000, 0.001)])
def test_the_penalty_applies_only_once_the_bids_fall_short(needed, price, shortage):
    one, no = np.ones(1), np.zeros(1, bool)
    bids = Bids(np.array([0]), np.array([NOWHERE]), 10 * one, 40 * one, no, no, no)
    found = dispatch(Grid(np.zeros((1, 0)), np.zeros(0)), Firm(0 * one, needed * one), bids, PENALTIES)
    assert (found.energy_price, found.shortage) == pytest.approx((price, shortage), abs=1e-5)
