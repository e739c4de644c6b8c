"""Invalid bids, faults in the operator's data, and results that must not get out."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from engine.markets import glop
from engine.markets.rights import auction, run_auction
from engine.markets.rights.check import check_result
from engine.problems import Refusal
from tests.rights.small_auctions import FLEXIBLE, D, appendix_a, appendix_b, awards, buy, gate, one_line, right, sell

GOOD = buy("GOOD", "BA", 1, 1, "1")


def reasons(result):
    return dict(result.market.rejections().select("id", "reason").rows())


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([buy("X", "AZ", 1, 1)], "Z is an unknown bus or hub"),
        ([buy("X", "AA", 1, 1)], "its source and sink are the same"),
        ([buy("X", "AB", 0, 1)], "its MW must be more than zero"),
        ([buy("X", "AB", "1e25", 1)], "it is for more than 1,000,000 MW"),
        ([buy("X", "AB", "1.0005", 1)], "its MW is not a multiple of 0.001"),
        ([buy("X", "AB", 1, "1.0000001")], "its price has more than 6 decimal places"),
        ([buy("X", "AB", 1, "100.01")], "its price is above the cap of 100 USD/MW"),
        ([buy("X", "AB", 1, 1, "3")], "period 3 is not in this auction"),
        ([buy("X", "AB", 1, 1, customer="")], "it has no customer"),
        ([buy("X", "AB", 1, 1), buy("X", "AB", 1, 1, "1")], "its id is used twice for the same period"),
        ([buy("X", "AB", 1, 1, "1"), buy("X", "AB", 2, 1, "2")], "its periods are not all for the same MW"),
        ([buy("X", "AB", 1, 1, "1"), buy("X", "AC", 1, 1, "2")], "its periods do not all have the same sink"),
        ([sell("X", None, "AB", 1, 1)], "it is a sale, but names no right"),
        ([sell("X", "IWR1", "AB", 1, 1, "2", "OTHER")], "OTHER holds no right IWR1 in period 2"),
        ([sell("X", "IWR9", "AB", 1, 1, "1")], "HOLDER holds no right IWR9 in period 1"),
        ([sell("X", "ETR3", "AB", 1, 1)], "ETR3 is an existing right, and must first be translated"),
        ([sell("X", "IWR1", "BA", 1, 1)], "IWR1 runs from A to B"),
        ([sell("X", "IWR1", "AB", 31, 1)], "only 30 MW of IWR1 is left to sell"),
    ],
)
def test_an_invalid_bid_is_rejected_alone(rows, reason):
    result = run_auction(appendix_a(GOOD, *rows, periods=("1", "2"), price_cap=D(100)))
    assert reasons(result) == {"X": reason}
    assert awards(result, "mw", "price", "status") == {"GOOD": (1, 0, "won"), "X": (0, None, "rejected")}


def test_the_same_mw_cannot_be_offered_twice():
    rows = sell("DEAR", "IWR1", "AB", 20, 9), sell("CHEAP", "IWR1", "AB", 20, 1), sell("REST", "IWR1", "AB", 10, 10)
    assert reasons(run_auction(appendix_a(*rows))) == {"DEAR": "only 10 MW of IWR1 is left to sell"}


def test_the_holding_cap_counts_what_is_held_and_keeps_the_highest_bids():
    rows = [buy(f"AT{price}", "BA", 30, price, customer="HOLDER") for price in (1, 2)]
    result = run_auction(appendix_a(*rows, buy("OTHER", "BA", 100, 1), holding_cap_mw=D(100)))
    assert reasons(result) == {"AT1": "HOLDER may bid for only 10 MW more under the holding cap of 100 MW"}


def test_the_caller_can_reject_a_bid():
    given = replace(one_line(10, buy("X", "AB", 10, 9), buy("Y", "AB", 10, 1)), rejected={"X": "no credit"})
    result = run_auction(given)
    assert (reasons(result), awards(result, "mw")) == ({"X": "no credit"}, {"X": (0,), "Y": (10,)})


def test_an_auction_without_bids_still_posts_its_afc():
    result = run_auction(one_line(10))
    assert (len(result.awards), result.net_revenue, result.market.afc()["forward"].item()) == (0, 0, 10)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rights": [right("R", "IWR", "AZ", 1)]}, "right R names the unknown bus or hub Z"),
        ({"rights": [right("R", "IWR", "AB", -1)]}, "which is negative"),
        ({"rights": [right("R", "IWR", "AB", 1)] * 2}, "right R is given twice"),
        ({"rights": [right("R", "IWR", "AB", 1, period="May")]}, "unknown period May"),
        ({"points": ["Z"]}, "Z is an unknown bus or hub"),
        ({"flowgates": []}, "there is no flowgate"),
        ({"flowgates": [gate("BA", 1)]}, "unknown branch BA"),
        ({"flowgates": [gate("AB", 1, trm=D(2))]}, "more than its capacity"),
        ({"rejected": {"NONE": "no credit"}}, "there is no bid NONE"),
        ({"bids": one_line(1).bids.cast({"price": pl.Float64})}, "price, of type Decimal"),
        ({"settings": one_line(1, step_mw=D(0)).settings}, "the step is 0 MW"),
    ],
)
def test_a_fault_in_the_operators_data_stops_the_auction(change, message):
    with pytest.raises(Refusal, match=message):
        run_auction(replace(one_line(10), **change))


def test_a_solver_that_gives_up_is_a_refusal(monkeypatch):
    monkeypatch.setattr(glop, "_WAYS", ("max_number_of_iterations:0 use_preprocessing:false",))
    with pytest.raises(Refusal, match="the solver found no optimum"):
        run_auction(appendix_a(buy("B1", "AB", 50, 20), buy("B2", "CB", 50, 15), sell("S", "IWR1", "AB", 30, 0)))


@pytest.mark.parametrize(
    ("mw", "price", "message"),
    [
        ([40, 10.001], 5, r"flowgate AB \(forward\) is overloaded"),
        ([40, 9], 5, "has a price, but is not full"),
        ([40, 10], 6, "bid LOW has won at a worse price"),
        ([40, 10], 4, "bid LOW has not won in full"),
        ([30, 20], 5, "bid HIGH has not won in full"),
        ([50, 0], 5, "bid HIGH has an award that is not a whole number of steps within its MW"),
        ([40, 10], -1, "has a negative price"),
    ],
)
def test_a_wrong_answer_from_the_solver_is_refused(monkeypatch, mw, price, message):
    solve = auction.clearing_of

    def wrongly(lots, step):
        steps, prices = np.rint(np.array(mw) / step).astype(int), (np.array([[price], [0.0]]),)
        return replace(solve(lots, step), steps=steps, unrounded_mw=steps * step, shadow_prices=prices)

    monkeypatch.setattr(auction, "clearing_of", wrongly)
    with pytest.raises(Refusal, match=message):
        run_auction(one_line(50, buy("HIGH", "AB", 40, 9), buy("LOW", "AB", 40, 5)))


@pytest.mark.parametrize(
    ("table", "column", "message"),
    [
        ("releases", "amount", "the net revenue is negative"),
        ("awards", "amount", "not its MW times its price"),
        ("awards", "price", "a price that the flowgates' prices do not give"),
    ],
)
def test_wrong_money_is_refused(table, column, message):
    result = run_auction(appendix_b(FLEXIBLE))
    wrong = getattr(result, table).with_columns(pl.col(column) - D("0.02"))
    with pytest.raises(Refusal, match=message):
        check_result(replace(result, **{table: wrong}), np.array([75.0]))
