"""The figures of Appendices A to C of the Grid West paper, Transmission Rights Reconfiguration Service."""

import numpy as np
import pytest

from engine.markets.network import utilization_factors
from engine.markets.rights import prepare, run_auction
from tests.rights.small_auctions import FLEXIBLE, appendix_a, appendix_b, awards, buy, gate, network, sell

BIDS = buy("BID1", "AB", 50, 20), buy("BID2", "CB", 50, 15)


def afc(market):
    return {name: (forward, reverse) for name, _, forward, reverse in market.afc().rows()}


def test_table_a_a_afc_after_existing_rights():
    given = appendix_a()
    del given.rights[3:]
    assert afc(prepare(given)) == {"AB": (30, 90), "AC": (81, 120), "CB": (81, 120)}


def test_table_a_b_afc_after_iwrs():
    assert afc(prepare(appendix_a())) == {"AB": (0, 90), "AC": (71, 110), "CB": (51, 120)}


def test_table_a_c_pufs():
    thirds = prepare(appendix_a()).pufs("")["puf"].cast(float) * 3
    assert thirds.to_list() == pytest.approx([1, -1, 0, 2, 1, 0, -1, -2, 0], abs=1e-8)


def test_table_a_d_the_lower_bid_wins_since_it_needs_half_as_much():
    result = run_auction(appendix_a(*BIDS, sell("OFFER", "IWR1", "AB", 15, 0)))
    # The paper prints 0 as the price of the bid that loses, but its path is the offer's.
    assert awards(result) == {"BID1": (0, 30, 0), "BID2": (30, 15, 450), "OFFER": (15, 30, -450)}
    assert result.net_revenue == 0
    assert result.bus_prices["price"].to_list() == [-15, 15, 0]
    ((_, flowgate, direction, factor, shadow_price, price),) = result.pricing("BID1").rows()
    assert (flowgate, direction, float(factor), shadow_price, price) == ("AB", "forward", 0.666666667, 45, 30)


@pytest.mark.parametrize("pricing", ["path", "bus-difference"])
def test_table_a_e(pricing):
    result = run_auction(appendix_a(*BIDS, sell("OFFER", "IWR1", "AB", 30, 0), pricing=pricing))
    assert awards(result) == {"BID1": (5, 20, 100), "BID2": (50, 10, 500), "OFFER": (30, 20, -600)}


def test_appendix_b_released_flexibility():
    result = run_auction(appendix_b(FLEXIBLE))
    # Table B-a prints 270 for A-B in reverse, which its own table B-b contradicts.
    assert afc(result.market) == {"AB": (225, 135), "AC": (50, 300), "BC": (0, 300)}
    after = result.flowgate_prices["afc"] + result.flowgate_prices["released_mw"]
    assert after.to_list() == [225, 50, 50, 225, 300, 300]
    assert awards(result) == {"IWR2": (75, 10, 750)}
    assert result.release_lines.select("flowgate", "mw", "price").rows() == [("BC", 50, 15)]
    assert (result.releases["amount"].item(), result.net_revenue) == (-750, 0)


def test_figure_c_a_flow_is_in_inverse_proportion_to_impedance():
    factors = utilization_factors(network(("AC1", 0.05), ("AC2", 0.1)), [gate("AC1", 0), gate("AC2", 0)], "AC")
    assert 30 * factors.path("A", "C") == pytest.approx([20, 10])


def test_figure_c_e_flows_add_up():
    names = "AB", "AC", "BC"
    factors = utilization_factors(network(*((n, 0.05) for n in names)), [gate(n, 0) for n in names], "ABC")
    assert 60 * factors.path("B", "C") == pytest.approx([-20, 20, 40])
    assert np.dot([30, 60], [factors.path("A", "C"), factors.path("B", "C")]) == pytest.approx([-10, 40, 50])
