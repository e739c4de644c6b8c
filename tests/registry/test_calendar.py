"""When auctions are held and what they sell. The dates are read off a wall calendar."""

from datetime import date

import pytest

from gridsettle import Refusal
from tests.registry.conftest import ANNUAL, NETWORK, afc


def held(office, kind, first, last):
    table = office.at().rights.calendar(first, last).filter(auction=kind)
    return [tuple(map(str, row)) for row in table.select("day", "sells_from", "sells_through").rows()]


def test_the_annual_auction_sells_the_next_operating_year(office):
    assert held(office, "annual", "2025-01-01", "2026-12-31") == [
        ("2025-06-09", "2025-09-01", "2026-08-31"),
        ("2026-06-08", "2026-09-01", "2027-08-31"),
    ]


def test_the_monthly_auction_is_in_the_last_full_week_and_sells_the_rest_of_the_year(office):
    assert held(office, "monthly", "2025-07-01", "2025-09-30") == [
        ("2025-07-21", "2025-08-01", "2025-08-31"),
        ("2025-08-25", "2025-09-01", "2026-08-31"),
        ("2025-09-22", "2025-10-01", "2026-08-31"),
    ]
    assert held(office, "monthly", "2026-05-01", "2026-05-31")[0][0] == "2026-05-26"  # the 25th is Memorial Day


def test_daily_auctions_are_held_on_business_days_and_leave_no_day_unsold(office):
    assert held(office, "day-ahead", "2025-08-21", "2025-08-25") == [
        ("2025-08-21", "2025-08-22", "2025-08-22"),
        ("2025-08-22", "2025-08-23", "2025-08-25"),
        ("2025-08-25", "2025-08-26", "2025-08-26"),
    ]
    assert held(office, "day-ahead", "2025-08-29", "2025-09-01") == [("2025-08-29", "2025-08-30", "2025-09-02")]
    assert held(office, "intra-monthly", "2025-07-29", "2025-07-30") == [
        ("2025-07-29", "2025-07-31", "2025-07-31"),
        ("2025-07-30", "2025-08-01", "2025-08-31"),
    ]


def test_windows_follow_the_paper(office):
    table = office.at().rights.calendar("2025-06-09", "2025-06-09")
    assert [
        (row[0], *(f"{at:%m-%d %H:%M}" for at in row[1:]))
        for row in table["auction", "opens_at", "closes_at", "runs_at"].rows()
    ] == [
        ("day-ahead", "06-08 23:00", "06-09 06:00", "06-09 07:00"),
        ("intra-monthly", "06-08 09:00", "06-09 08:00", "06-09 09:00"),
        ("annual", "05-26 14:00", "06-08 14:00", "06-09 14:00"),
    ]


def test_products_share_out_every_hour(office):
    products = office.at().rights.open(*ANNUAL).products()
    hours = dict(products["product", "hours"].rows())
    assert len(hours) == 24 and sum(hours.values()) == 365 * 24
    assert hours["2025-09 peak"] == 25 * 16  # 26 days from Monday to Saturday, less Labor Day
    assert hours["2025-11 off_peak"] == 30 * 24 + 1 - 24 * 16  # 25 such days, less Thanksgiving
    week = office.at().rights.open("intra-monthly", "2025-08-27").products()["product"].to_list()
    assert week[-3:] == ["2025-08-30 off_peak", "2025-08-30 peak", "2025-08-31 off_peak"]  # Sunday has no peak


@pytest.mark.parametrize(("friday", "count", "hours"), [("2025-10-31", 72, 73), ("2026-03-06", 71, 71)])
def test_a_friday_sells_each_hour_of_a_weekend_with_a_clock_change(office, friday, count, hours):
    products = office.at().rights.open("day-ahead", friday).products()
    assert (len(products), products["hours"].sum()) == (count, hours)


def test_a_day_with_no_such_auction_names_the_next(office):
    with pytest.raises(Refusal, match=r"no monthly auction is held on 2025-08-01\n.*next is on 2025-08-25"):
        office.at().rights.clear("monthly", date(2025, 8, 1))
    with pytest.raises(Refusal, match="Did you mean monthly"):
        office.at().rights.open("montly", "2025-08-25")


def test_each_product_uses_the_latest_base_case_that_is_for_all_its_hours(office):
    rights = office.at().rights
    outage = office.folder({**NETWORK, "outages.csv": "branch\nAC\n"})
    rights.add_network(outage, first="2025-10-01", last="2025-11-15", hours="peak")
    rights.add_network(outage, auction="monthly")
    opened = rights.open(*ANNUAL)
    assert opened.products().filter(base_case=2)["product"].to_list() == ["2025-10 peak"]
    # With A-C out, ETR1 and ETR3 put 120 MW on A-B, and ETR1 and ETR2 cancel on C-B.
    assert afc(opened, "2025-10 peak") == [("A-B", "0", "90"), ("A-C", "120", "120"), ("C-B", "120", "120")]
    assert afc(opened, "2025-11 peak")[0] == ("A-B", "10", "90")
    assert rights.networks()["auction"].to_list() == ["all", "all", "monthly"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"outage.csv": "branch\nAC\n"}, "Did you mean outages.csv"),
        ({"outages.csv": "branch\nAC\nAB\n"}, "island"),
        ({"points.csv": "point\nD\n"}, "points.csv:2: there is no bus or hub D"),
        ({"outages.csv": "branch,period\nAC,peak\n"}, "a base case has no column period"),
        ({"network.m": ""}, "needs one network"),
    ],
)
def test_a_faulty_base_case_is_refused(office, files, message):
    with pytest.raises(Refusal, match=message):
        office.at().rights.add_network(office.folder(NETWORK | files))
    assert len(office.at().rights.networks()) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("from: next year", "from: next week", "next week is none of `next month`, `next year`"),
        ("held_on: business_days", "held_on: work_days", "unknown calendar work_days"),
        ("bids: rights_bids", "bids: offers", "offers must be a daily list with `dated_by`"),
        ("bought: rights_bought", "bought: rights_price", "rights_price must be MW every day"),
        ("credit_limit: customer.credit_limit", "credit_limit: 5 MW", "credit_limit"),
        ('"{mw}"', '"{customer}"', "afc has no customer"),
        ('ATTRIBUTE_VALUE: "{mw}"', 'ATTRIBUTE_VALUE: "{product}"', "ATTRIBUTE_VALUE holds number, but this is text"),
        ("step: 0.001 MW", "step: 0 MW", "must be above zero"),
    ],
)
def test_check_finds_a_faulty_rule(office, old, new, message):
    office.edit(old, new)
    with pytest.raises(Refusal, match=rf"reconfiguration.yaml:\d+:\d+: .*{message}"):
        office.at().check()
