"""The choices that the paper leaves open. Each figure is worked out by hand on two or three buses."""

from dataclasses import replace

import polars as pl
import pytest

from engine.markets.network import Hub
from engine.markets.rights import Flexibility, Period, prepare, propose_x_factors, run_auction
from engine.problems import Refusal
from tests.rights.small_auctions import (
    FLEXIBLE,
    D,
    appendix_a,
    appendix_b,
    auction,
    awards,
    buy,
    envelope,
    gate,
    network,
    one_line,
    right,
    sell,
)


def cleared(given, *columns):
    return awards(run_auction(given), *columns)


@pytest.mark.parametrize(("pricing", "price", "net"), [("path", 0, 0), ("bus-difference", -30, -1800)])
def test_counterflow_earns_nothing_unless_priced_by_bus_difference(pricing, price, net):
    rows = buy("B2", "CB", 50, 15), buy("B3", "BA", 60, 1), sell("S", "IWR1", "AB", 15, 0)
    result = run_auction(appendix_a(*rows, pricing=pricing))
    assert awards(result, "mw", "price") == {"B2": (30, 15), "B3": (60, price), "S": (15, 30)}
    assert (result.net_revenue, result.pricing("B3")["price"].sum()) == (net, price)


def test_the_lowest_price_that_clears_is_chosen():
    assert cleared(one_line(50, buy("B", "AB", 50, 20))) == {"B": (50, 0, 0)}
    assert cleared(one_line(50, buy("B", "AB", 50, 20), buy("L", "AB", 5, 7))) == {"B": (50, 7, 350), "L": (0, 7, 0)}
    rights = [right("R", "IWR", "AB", 50)]
    traded = one_line(50, buy("B", "AB", 50, 20), sell("S", "R", "AB", 50, 3), rights=rights)
    assert cleared(traded) == {"B": (50, 3, 150), "S": (50, 3, -150)}


def test_a_full_flowgate_is_priced_at_the_best_bid_that_it_turns_away():
    assert cleared(appendix_a(buy("B1", "AB", 5, 20), buy("B2", "CB", 5, 15))) == {"B1": (0, 30, 0), "B2": (0, 15, 0)}


def test_a_tiny_factor_on_a_full_flowgate_still_shuts_a_bid_out():
    case = network(("AB1", "0.000001"), ("AB2", 100), reference="B")
    result = run_auction(auction(case, [gate("AB2", 0)], [], [buy("B", "AB", 5, 20)]))
    assert awards(result) == {"B": (0, 20, 0)}
    assert float(result.flowgate_prices["price"][0]) == pytest.approx(20 * (10**8 + 1))


def test_equal_bids_share_pro_rata_and_the_odd_step_goes_to_the_lower_id():
    assert cleared(one_line(30, buy("X", "AB", 40, 5), buy("Y", "AB", 20, 5)), "mw") == {"X": (20,), "Y": (10,)}
    thirds = cleared(one_line(10, *(buy(name, "AB", 10, 5) for name in "ZYX")), "mw", "amount")
    assert thirds == {"X": (D("3.334"), D("16.67")), "Y": (D("3.333"), D("16.67")), "Z": (D("3.333"), D("16.67"))}


def test_spare_capacity_goes_to_a_bid_of_nothing_and_no_more_is_sold_than_is_needed():
    rows = buy("B", "AB", 30, 0), sell("S", "R", "AB", 25, 0)
    assert cleared(one_line(50, *rows, rights=[right("R", "IWR", "AB", 25)]), "mw") == {"B": (30,), "S": (5,)}


def test_the_step_is_a_setting():
    given = appendix_a(buy("B", "CB", 50, 15), sell("S", "IWR1", "AB", 30, 20), step_mw=D(5), price_places=2)
    given.flowgates[2] = gate("CB", 76)  # 16 MW are left, and trading 2 MW of B for 1 MW of S takes 1 MW
    assert cleared(given, "mw", "price") == {"B": (30, 15), "S": (20, 20)}


def test_half_a_cent_goes_away_from_zero():
    rows = buy("B", "AB", 2, "0.005"), sell("S", "R", "AB", 1, 0)
    found = cleared(one_line(1, *rows, rights=[right("R", "IWR", "AB", 1)]), "amount")
    assert found == {"B": (D("0.01"),), "S": (D("-0.01"),)}


def test_a_margin_comes_off_the_capacity_before_the_x_factor():
    given = replace(one_line(0, rights=[right("E", "ETR", "BA", 30)]), flowgates=[gate("AB", 100, 0.5, trm=D(10))])
    assert prepare(given).afc().row(0)[2:] == (90, 30)


def test_a_strip_wins_the_same_in_every_period_on_the_sum_of_its_prices():
    rows = buy("STRIP", "AB", 80, 6), buy("PEAK", "AB", 100, 10, "peak"), buy("OFF", "AB", 100, 1, "off")
    result = run_auction(one_line(100, *rows, periods=("peak", "off")))
    assert result.awards.select("bid", "period", "mw", "price").rows() == [
        ("OFF", "off", 20, 1),
        ("PEAK", "peak", 20, 10),
        ("STRIP", "off", 80, 1),
        ("STRIP", "peak", 80, 10),
    ]
    assert result.revenue["net_revenue"].to_list() == [100, 1000]


def test_each_period_has_its_own_outages_and_limits():
    case = network(("AB1", 1), ("AB2", 1), reference="B")
    rows = [buy(label, "AB", 500, 1, label) for label in "123"]
    given = auction(case, [gate("AB1", 50), gate("AB1", 70, period="3")], [], rows)
    given = replace(given, periods=[Period("1", case), Period("2", case, ("AB2",)), Period("3", case)])
    assert cleared(given, "mw") == {"1": (100,), "2": (50,), "3": (140,)}


def test_a_hub_spreads_its_injection_by_weight():
    # A to C puts 1/3 on AB and B to C takes 1/3 off, so three parts of A to one of B put 1/6 on it.
    given = auction(appendix_a().periods[0].network, [gate("AB", 10)], [], [buy("B", "HC", 100, 1)])
    assert cleared(replace(given, hubs=[Hub("H", (("A", D(3)), ("B", D(1))))]), "mw") == {"B": (60,)}


def test_day_ahead_selling_a_counterflow_right_uses_afc():
    rights = [right("E", "ETR", "AB", 130), right("R", "IWR", "BA", 50)]
    given = one_line(100, buy("B", "BA", 150, 5), sell("S", "R", "BA", 50, 0), rights=rights, day_ahead=True)
    assert cleared(given) == {"B": (120, 5, 600), "S": (20, 0, 0)}


def flexible(name, held, retained):
    kept = retained if retained == "operator" else envelope(A=(0, retained), B=(-retained, 0))
    return Flexibility(name, name, envelope(A=(0, held), B=(-held, 0)), kept)


def test_releases_share_what_they_free_between_them():
    # They give up 30 and 10 MW, but the first 20 MW only undo an oversubscription.
    both = [flexible("F1", 60, 30), flexible("F2", 60, 50)]
    result = run_auction(one_line(100, buy("B", "AB", 50, 4), flexibility=both, day_ahead=True))
    assert awards(result) == {"B": (20, 4, 80)}
    assert result.releases.select("right", "amount").rows() == [("F1", -60), ("F2", -20)]


def test_the_operator_retains_the_schedule_that_leaves_the_most_afc():
    given = one_line(100, buy("B", "AB", 500, 4), flexibility=[flexible("F", 60, "operator")], day_ahead=True)
    result = run_auction(replace(given, rights=[right("E", "ETR", "BA", 25), right("F", "ETR", "AB", 7, "F")]))
    assert result.retained.select("point", "min_mw", "max_mw").rows() == [("A", 25, 25), ("B", -25, -25)]
    assert (awards(result), result.releases["amount"].item()) == ({"B": (100, 4, 400)}, -140)


@pytest.mark.parametrize(
    ("retained", "reason"),
    [
        (envelope(A=(0, 301), C=(-300, 0)), "has 0 to 301 MW at A, outside 0 to 300 MW"),
        (envelope(A=(200, 300), C=(-100, 0)), "allows no balanced schedule"),
        (envelope(Z=(0, 1)), "unknown bus or hub Z"),
    ],
)
def test_a_retained_right_that_is_not_held_releases_nothing(retained, reason):
    result = run_auction(appendix_b(replace(FLEXIBLE, retained=retained)))
    assert reason in result.market.rejections()["reason"].item()
    assert (awards(result, "mw"), len(result.releases)) == ({"IWR2": (0,)}, 0)


def test_a_flexible_right_is_never_left_out_of_an_earlier_auction():
    with pytest.raises(Refusal, match="ESF1 would count for nothing"):
        run_auction(appendix_b(FLEXIBLE, day_ahead=False))


def test_x_factors_are_proposed_from_past_flows():
    # 9 in 10 flows on AC were at most 45 MW, which leaves 75 MW where the rights' 30 MW leave 90.
    flows = [("AC", None, D(mw)) for mw in range(5, 55, 5)] + [("AB", None, D(40))]
    history = pl.DataFrame(flows, {"flowgate": pl.String, "period": pl.String, "mw": pl.Decimal(38, 0)}, orient="row")
    report = propose_x_factors(appendix_a(), history, confidence=D("0.9"), places=2)
    assert report["proposed"].to_list() == [D("1.66"), D("0.83"), None]
    assert report["note"][2] == "there are no past flows"
