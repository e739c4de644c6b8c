"""The real-time reserve market under the scheduler. BIRCH offers reserve for 13:00 at $5, and 15 MW are wanted."""

from decimal import Decimal

import pytest

import gridsettle
from tests.dispatch.test_bad_rows import NEEDS, SUPPLY
from tests.dispatch.test_closing import HOUR, told
from tests.dispatch.test_workspace import BIDS, EVE, Market
from tests.intake.area import DAY, METER, at, refusal, table

OFFERS = "offer,resource,product,interval_start,mw,price,market"


@pytest.fixture
def market(tmp_path):
    (market := Market(tmp_path)).congest(mw=120)
    market.schedule("12:05", EVE)
    offers = f"SPIN,GEN_B,spinning,{HOUR},50,5,real_time", f"DEAR,GEN_C,spinning,{HOUR},50,251,real_time"
    market.take("12:00", offers=table(OFFERS, *offers), rt_reserve_requirement=table(NEEDS, f"ALL,spinning,{HOUR},15"))
    return market


def test_each_interval_clears_when_it_is_due_and_customers_hear_once_an_hour(market):
    market.take("12:29", rt_self_supply=table(SUPPLY, f"CEDAR,ALL,spinning,{HOUR},4", f"ALDER,ALL,spinning,{HOUR},-1"))
    market.take("12:30", rt_self_supply=table(SUPPLY, f"DOGWOOD,ALL,spinning,{HOUR},6"))
    for clock in ("12:55", "13:00"):
        market.schedule(clock)
        offers = market.at(clock).auctions.show(DAY, market="real-time-reserves").offers().filter(offer="SPIN")
        assert offers["award"].to_list() == [11]
    assert offers["interval_start"].item().strftime("%H:%M") == "13:05"
    (results,) = told(market, "BIRCH", "Real-time reserve market: your results")
    assert results.splitlines() == [
        "1 of your 2 offers won.",
        "DEAR was rejected: its price is below zero, or above the shortage price",
        "SPIN won 11 MW of spinning in ALL at 13:00 PDT",
    ]
    assert len(told(market, "ALDER", "rows that were rejected")) == 1
    assert told(market, "DOGWOOD", "too late")[0].endswith("DOGWOOD, ALL, spinning for 2024-06-03 13:00 PDT")


def test_after_a_pause_reserve_is_bought_before_the_dispatch_that_must_leave_it(market):
    """GEN_B has 20 MW, and bids 12 as energy. Its 15 MW of reserve leave it 5."""
    market.take(
        "12:10",
        available_capacity=table(METER, f"GEN_B,{HOUR},20"),
        rt_reserve_requirement=table(NEEDS, f"ALL,spinning,{at('14:00')},1"),
        expected_output=table(METER, f"LOAD_C,{HOUR},145"),
        bids=table(BIDS, f"B,GEN_B,increment,{HOUR},12,40,real_time", f"C,GEN_C,increment,{HOUR},90,50,real_time"),
    )
    stages = [job.split()[1] for job in market.schedule("15:00")]
    assert [each for each in stages if "real-time" in each or "ex-" in each] == [
        "real-time-merit-order",
        "real-time-reserves",
        "ex-ante",
    ]
    blocks = market.at("15:00").dispatch.blocks("ex-ante", DAY)
    assert dict(blocks.select("id", "accepted").rows()) == {"B": 5, "C": 20}
    prices = market.at("15:00").report("real_time_reserve_prices", DAY)["price"]
    # All 12 MW are displaced by the 20 MW that are offered within its room, at a margin of $10.
    assert prices.head(2).to_list() == [Decimal(11), Decimal(5)]


def test_an_offer_cannot_be_for_less_than_an_interval(tmp_path):
    workspace, path = gridsettle.init(tmp_path, tariff="rto-west"), tmp_path / "rules/rto-west/reserve_markets.yaml"
    path.write_text(path.read_text().replace("offers_every: hour", "offers_every: 1min"))
    assert "a whole number of the market's intervals" in refusal(workspace.check)
