"""What comes before and after a close, on the three buses of test_workspace."""

import pytest

from tests.dispatch.test_workspace import BIDS, EVE, SCHEDULED, Market
from tests.intake.area import DAY, METER, at, table

HOUR = at("13:00")


@pytest.fixture
def market(tmp_path):
    return Market(tmp_path)


def told(market, customer, subject):
    notices = market.at("23:00").notices(customer)
    return notices.filter(notices["subject"].str.contains(subject))["text"].to_list()


def test_a_clearing_by_hand_before_the_close_gives_way_to_the_schedulers(market):
    market.congest()
    assert "provisional" in market.at("10:00", EVE).dispatch.run(DAY)[-1]
    assert market.schedule("10:05", EVE) == {}
    market.take("11:00", EVE, scheduled_energy=table(SCHEDULED, f"S1,{HOUR},150"))
    assert len(market.schedule("12:05", EVE)) == 1
    assert market.schedule("12:10", EVE) == {}
    now = market.at("13:00", EVE)
    assert now.report("redispatch", DAY).is_empty()  # two thirds of 150 MW just fit
    assert now.dispatch.blocks("day-ahead", DAY, customer="CEDAR")["accepted"].to_list() == [150]


def test_a_clearing_by_hand_leaves_open_hours_to_the_scheduler(market):
    market.congest(mw=120)
    market.schedule("12:05", EVE)
    market.take("12:00", expected_output=table(METER, f"LOAD_C,{HOUR},125", f"LOAD_C,{at('15:00')},5"))
    market.schedule("12:55")
    assert "left to the scheduler, from 2024-06-03 14:55 PDT" in market.at("13:10").dispatch.run(DAY, "ex-ante")[-1]
    bids = (f"{name},GEN_B,increment,{at('15:00')},{mw},61,real_time" for name, mw in (("NEW", 50), ("TYPO", "5O")))
    market.take("14:00", bids=table(BIDS, *bids))
    assert list(market.schedule("14:55")) == [f"dispatch ex-ante {DAY} part 2"]
    assert market.price("C", "15:00", "real_time_prices", "ex_ante") == 61
    assert "TYPO was rejected" in told(market, "BIRCH", "Real-time")[0]


def test_a_customer_is_told_once_of_its_own_late_rows(market):
    market.congest()
    offers = "offer,resource,product,interval_start,mw,price"
    market.take("10:00", EVE, offers=table(offers, f"FIRST,GEN_B,spinning,{HOUR},5,5"))
    market.take("12:01", EVE, scheduled_energy=table(SCHEDULED, f"S1,{HOUR},180", f"S2,{HOUR},5"))
    market.schedule("12:05", EVE)
    bids = f"TARDY,GEN_C,increment,{HOUR},5,5,", f"IN_TIME,GEN_A,increment,{HOUR},5,55,real_time"
    market.take("15:00", EVE, bids=table(BIDS, *bids), offers=table(offers, f"SECOND,GEN_B,spinning,{HOUR},5,4"))
    for clock in ("15:05", "15:10"):
        market.schedule(clock, EVE)
    late = {
        customer: [text.splitlines()[1:] for text in told(market, customer, "too late")]
        for customer in ("ALDER", "BIRCH", "CEDAR", "DOGWOOD")
    }
    assert late == {
        "ALDER": [],
        "BIRCH": [["TARDY for 2024-06-03 13:00 PDT"], ["SECOND for 2024-06-03 13:00 PDT"]],
        "CEDAR": [],
        "DOGWOOD": [["S2 for 2024-06-03 13:00 PDT"]],
    }


def test_one_late_change_does_not_stop_real_time(market):
    market.take("09:00", EVE, scheduled_energy=table(SCHEDULED, f"S1,{HOUR},60"))
    market.schedule("12:05", EVE)
    market.take(
        "12:40", revised_energy=table(SCHEDULED, f"S1,{HOUR},70"), expected_output=table(METER, f"LOAD_C,{HOUR},60")
    )
    (outcome,) = market.schedule("12:55").values()
    assert outcome.startswith("cleared")
    assert told(market, "CEDAR", "too late")[0].endswith("S1 for 2024-06-03 13:00 PDT")


def test_a_bid_that_cannot_be_read_is_reported_to_its_resources_customer(market):
    market.congest()
    market.take(
        "10:00",
        EVE,
        bids=table(BIDS, f"TYPO,GEN_B,increment,{HOUR},5,abc,", f"STRAY,NOWHERE,increment,{HOUR},5,5,"),
        legs=table("leg,customer,bundle,resource,interval_start,mw", f"L1,NOBODY,SET,GEN_A,{HOUR},5"),
    )
    market.schedule("12:05", EVE)
    assert told(market, "BIRCH", "results")[0].splitlines()[1:] == ["TYPO was rejected: price 'abc' is not a number."]
    assert "NOBODY" not in market.at("23:00").notices()["recipient"]


def test_a_requirement_with_no_offers_is_a_shortage_unless_its_awards_were_imported(market):
    market.congest()
    cells = "region,product,interval_start,value"
    market.take("10:00", EVE, reserve_requirement=table(cells, f"ALL,spinning,{HOUR},10"))
    market.take("10:00", EVE, reserve_award=table("resource,product,interval_start,value", f"GEN_B,spinning,{HOUR},10"))
    now = market.at("12:05", EVE)
    assert now.dispatch.run(DAY) == ["reserves: passed over, since its results were imported.", "day-ahead: auction 1."]
    now.withdraw(4)
    assert "Offers fall 10 MW short of spinning in ALL" in now.dispatch.run(DAY, "reserves")[1]
    now.withdraw(3)
    assert "its earlier results are withdrawn" in now.dispatch.run(DAY)[0]
    assert now.report("reserve_prices", DAY).is_empty()
