"""Under path prices, an auction is never short in the cents that it bills."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import polars as pl
import pytest

from engine.markets.rights import Flexibility, run_auction
from engine.markets.rights.check import check_result
from engine.problems import Refusal
from gridsettle.operations.rights.reports import deficits, verdict
from tests.rights.small_auctions import (
    D,
    DenseModel,
    auction,
    awards,
    buy,
    envelope,
    gate,
    network,
    one_line,
    right,
    sell,
    varied_auction,
)

MONEY = "mw", "price", "rounding", "amount"


def full_triangle(*rows, **more):
    """AB has no AFC. It carries 2/3 of what goes from A to B, and 1/3 of what goes from C to B."""
    rights = [right("FROM_A", "IWR", "AB", 30), right("FROM_C", "IWR", "CB", 30)]
    return auction(network(("AB", 1), ("AC", 1), ("CB", 1)), [gate("AB", 30)], rights, rows, **more)


def half_a_step_oversold(**more):
    """10.001 MW from C need 5.0005 MW from A, so 5.001 are sold, and the last half step costs $2."""
    return full_triangle(buy("B", "CB", "10.001", 5000), sell("S", "FROM_A", "AB", 30, 4000), **more)


def test_a_buyer_pays_for_the_whole_step_that_a_seller_at_the_margin_gives_up():
    result = run_auction(half_a_step_oversold())
    assert awards(result, *MONEY) == {"B": (D("10.001"), 2000, 2, 20004), "S": (D("5.001"), 4000, 0, -20004)}
    assert deficits(result) == ["winners are charged $2.00 that rounding to whole steps and cents left short"]
    assert "Its amount includes $2.00" in verdict(result, "B") and "includes" not in verdict(result, "S")


def test_a_seller_is_not_paid_for_what_a_buyer_at_the_margin_cannot_take():
    rows = buy("B", "AB", 50, 4000), sell("S", "FROM_C", "CB", "10.001", 0), buy("FREE", "BA", 5, 9000)
    assert awards(run_auction(full_triangle(*rows)), *MONEY) == {
        "B": (5, 4000, 0, 20000),
        "FREE": (5, 0, 0, 0),
        "S": (D("10.001"), 2000, 2, -20000),
    }


def test_the_shortfall_is_shared_in_proportion_to_gains():
    # They gain 5.001 x $3,000 and 5 x $1,000.
    rows = buy("X", "CB", "5.001", 5000), buy("Y", "CB", 5, 3000), sell("S", "FROM_A", "AB", 30, 4000)
    assert awards(run_auction(full_triangle(*rows)), "rounding") == {"X": (D("1.5"),), "Y": (D("0.5"),), "S": (0,)}


def test_nothing_is_charged_under_bus_differences():
    result = run_auction(half_a_step_oversold(pricing="bus-difference"))
    assert (result.net_revenue, result.awards["rounding"].sum()) == (-2, 0)


THIRDS = [buy(name, "AB", 10, 1) for name in "ZYX"]  # of 10 MW, each comes to $3.33


def test_an_odd_cent_is_found_where_all_are_at_the_margin():
    given = one_line(10, *THIRDS, sell("S", "R", "AB", 10, 1), rights=[right("R", "IWR", "AB", 10)])
    assert awards(run_auction(given), "amount") == {
        "X": (D("3.34"),),
        "Y": (D("3.33"),),
        "Z": (D("3.33"),),
        "S": (-10,),
    }


def test_a_release_is_paid_no_more_than_buyers_are_billed():
    released = Flexibility("F", "OWNER", envelope(A=(0, 60), B=(-60, 0)), envelope(A=(0, 50), B=(-50, 0)))
    result = run_auction(one_line(60, *THIRDS, flexibility=[released], day_ahead=True))
    assert (result.releases.select("rounding", "amount").row(0), result.net_revenue) == ((D("0.01"), D("-9.99")), 0)


def test_a_trade_that_cannot_pay_for_itself_is_not_made():
    """The seller asks $20,002 for what makes room for 5 MW, and the buyer bids $20,000 for those."""
    rows = buy("B", "AB", 50, 4000, "1"), sell("S", "FROM_C", "CB", "10.001", 2000, "1")
    rows += buy("B2", "AB", 5, 4000, "2"), sell("S2", "FROM_C", "CB", 10, 2000, "2")
    result = run_auction(full_triangle(*rows, periods=("1", "2")))
    assert awards(result, "mw", "amount") == {"B": (0, 0), "S": (0, 0), "B2": (5, 20000), "S2": (10, -20000)}
    assert (result.unfunded, result.held_back) == ({"S"}, set())
    assert "It was left out" in verdict(result, "S")


def test_a_strip_is_not_lost_for_a_period_that_its_other_periods_can_pay_for():
    """The strip and ONE are at the margin, so nobody in period 1 can pay the $2 that its last step leaves short.

    Period 1 prices the strip at $2,000, and period 2 at the other $500 that it asks. There, TWO gains plenty.
    """
    rows = sell("S", "FROM_C", "CB", 30, 1250), buy("ONE", "AB", 50, 4000, "1"), buy("TWO", "CB", "10.001", 900, "2")
    result = run_auction(full_triangle(*rows, periods=("1", "2")))
    assert awards(result, "mw", "rounding") == {"S": (D("10.001"), 0), "ONE": (5, 0), "TWO": (D("10.001"), 2)}
    assert result.revenue["net_revenue"].to_list() == [-2, 2]
    assert "a deficit of $2.00 in period 1, which the other periods of its strips cover" in deficits(result)[0]


def cents(dollars):
    """To the nearest, a half going away from zero."""
    return math.floor(abs(dollars) * 100 + Fraction(1, 2)) * (1 if dollars > 0 else -1)


def assert_solvent(given):
    """Bill the awards afresh in fractions, and give the cents that each period was short before any charge."""
    result, dense = run_auction(given), DenseModel(given)
    won = awards(result, "mw")
    assert (dense.matrix @ [float(won[bid][0]) for bid in dense.names] <= dense.limit + 1e-6).all()
    before, after, billed, named, periods = Counter(), Counter(), Counter(), Counter(), {}
    for line in result.awards.filter(pl.col("mw") > 0).rows(named=True):
        mw = Fraction(line["mw"]) * (1 if line["side"] == "buy" else -1)
        due, charge = cents(mw * Fraction(line["price"])), int(line["rounding"] * 100)
        assert charge >= 0 and line["amount"] * 100 == due + charge
        before[line["period"]] += due
        after[line["period"]] += due + charge
        billed[line["bid"]] += due + charge
        named[line["bid"]] += math.ceil(mw * Fraction(line["bid_price"]) * 100)
        periods.setdefault(line["bid"], []).append(line["period"])
    tied = {period for own in periods.values() if len(own) > 1 for period in own}
    assert result.net_revenue * 100 == after.total() >= 0
    assert all(after[period] == max(0, before[period]) for period in before.keys() - tied)
    assert sum(after[period] for period in tied) >= 0
    assert after.total() - before.total() <= -sum(min(0, each) for each in before.values())
    assert all(billed[bid] <= named[bid] for bid in result.awards.filter(pl.col("rounding") > 0)["bid"])
    return [-before[period.label] for period in given.periods]


@pytest.mark.parametrize(
    ("seed", "short"),
    [(18, [2]), (20, [4]), (64, [6, 8]), (68, [1, 5, 10]), (171, [1, 1]), (208, [8, 4]), (464, [1, 8, 8])],
)
def test_auctions_that_rounding_leaves_short_are_made_whole(seed, short):
    assert assert_solvent(varied_auction(seed)) == short


@pytest.mark.parametrize(("step", "places"), [("0.001", 6), ("1", 2)])
def test_no_random_auction_is_short(step, places):
    seeds = [*range(54, 72), 171, 175, 176, 244, 395, 538]  # these have many sales
    found = [assert_solvent(varied_auction(seed, step_mw=D(step), price_places=places)) for seed in seeds]
    assert sum(max(short) > 0 for short in found) >= 5


@pytest.mark.parametrize(
    ("charges", "message"),
    [
        (["1.99", "0"], "the net revenue is negative"),
        (["2.01", "0"], "the charge for rounding is more than was short"),
        (["1.99", "0.01"], "bid S is charged more for rounding than it gains"),
        (["2.01", "-0.01"], "a charge for rounding is negative"),
    ],
)
def test_a_result_that_is_a_cent_out_is_refused(charges, message):
    result = run_auction(half_a_step_oversold())
    rounding = pl.Series([D(each) for each in charges], dtype=result.awards.schema["rounding"])
    wrong = result.awards.with_columns(amount=pl.col("amount") - pl.col("rounding") + rounding, rounding=rounding)
    with pytest.raises(Refusal, match=message):
        check_result(replace(result, awards=wrong), np.array([10.001, 5.0005]))


def test_only_an_unsold_offer_can_be_left_out():
    result = run_auction(half_a_step_oversold())
    with pytest.raises(Refusal, match="bid S is left out, but is not an unsold offer"):
        check_result(replace(result, unfunded=frozenset("S")), np.array([10.001, 5.0005]))
