"""`auction reserves`, and what it does with bad input."""

from decimal import Decimal

import pytest
from ortools.graph.python import min_cost_flow
from typer.testing import CliRunner

import gridsettle
from gridsettle.cli.commands import app
from tests.markets.books import HOUR, OFFERS, awards_of, rows_of, table, write

NEEDS = "region,product,interval_start,value"
FILES = {
    "resources.csv": table(
        "resource,customer,region,capacity", "A,C01,WEST,30", "B,C02,WEST,50", "C,C03,WEST,50", "BARE,C03,WEST,"
    ),
    "offers.csv": table(
        OFFERS,
        f"A-REG,A,regulation,{HOUR},30,10",
        f"A-SPIN,A,spinning,{HOUR},30,1",
        f"B-REG,B,regulation,{HOUR},30,50",
        f"B-SPIN,B,spinning,{HOUR},30,4",
        f"C-SPIN,C,spinning,{HOUR},10,4",
        f"C-NON,C,non_spinning,{HOUR},10,6",
    ),
    "reserve_requirement.csv": table(
        NEEDS, f"WEST,regulation,{HOUR},30", f"WEST,spinning,{HOUR},12", f"WEST,non_spinning,{HOUR},8"
    ),
}
USUAL = {"A-REG": 30, "B-SPIN": 15, "C-SPIN": 5}


def test_the_command_writes_awards_and_series(tmp_path):
    words = ["auction", "reserves", str(write(tmp_path / "in", FILES)), "--out", str(tmp_path / "out")]
    assert "6 offers: 1 won, 2 partly won, 3 lost, 0 rejected." in CliRunner().invoke(app, words).stdout
    awards = {row["offer"]: Decimal(row["mw"]) for row in rows_of(tmp_path / "out/awards.csv")}
    assert awards == USUAL | {"A-SPIN": 0, "B-REG": 0, "C-NON": 0}
    assert (tmp_path / "out/reserve_price.csv").read_text() == table(
        NEEDS, f"WEST,regulation,{HOUR},10", f"WEST,spinning,{HOUR},4"
    )
    assert (tmp_path / "out/reserve_award.csv").read_text() == table(
        "resource,product,interval_start,value",
        f"A,regulation,{HOUR},30",
        f"B,spinning,{HOUR},15",
        f"C,spinning,{HOUR},5",
    )


def test_each_offer_is_told_why(tmp_path):
    auction = gridsettle.auction_reserves(write(tmp_path, FILES))
    assert auction.why("A-SPIN") == (
        "A-SPIN · A · spinning · WEST · 2025-06-03 13:00 PDT  (offers.csv, row 3)\n"
        "Offered 30 MW at 1 USD/MWh. Awarded 0 MW.\n"
        "Lost: all 30 MW that A can provide is taken, where it lowers the total cost most: "
        "30 MW of regulation in A-REG."
    )
    assert "sets the price of 10 USD/MWh" in auction.why("A-REG")
    assert "asks more than any winner of this product, whose price is 10 USD/MWh" in auction.why("B-REG")
    assert "equal offers share pro rata" in auction.why("C-SPIN")
    assert "another product met the need for 8 MW" in auction.why("C-NON")
    with pytest.raises(gridsettle.Refusal, match="C02 has no offer A-REG"):
        auction.why("A-REG", customer="C02")


def test_an_invalid_offer_is_rejected_alone_with_its_reason(tmp_path):
    faulty = {
        f"X1,NOBODY,spinning,{HOUR},5,0": "unknown resource NOBODY",
        f"X2,C,spining,{HOUR},5,0": "Did you mean spinning?",
        "X3,C,spinning,noon,5,0": "is not a time",
        "X4,C,spinning,2025-06-03T13:30-07:00,5,0": "not the start of an interval",
        f"X5,C,spinning,{HOUR},five,0": "mw",
        f"X6,C,spinning,{HOUR},,0": "mw is blank",
        f"X7,C,spinning,{HOUR},-5,0": "its quantity is not between 0 and",
        f"X8,C,spinning,{HOUR},1e38,0": "its quantity is not between 0 and",
        f"X9,C,spinning,{HOUR},5,": "it has no price",
        f"X10,C,spinning,{HOUR},5,-1": "below the least that may be offered",
        f"X11,C,spinning,{HOUR},5,1e30": "its price is beyond",
        f"X12,C,spinning,{HOUR},5,0.0000001": "more than 6 decimal places",
        f"X13,BARE,spinning,{HOUR},5,0": "its resource has no capacity",
        f"X14,C,spinning,{HOUR},5,0": "two rows that differ",
        f"X14,C,spinning,{HOUR},6,0": "two rows that differ",
        f"X\x1b16,C,spinning,{HOUR},5,0": "its id holds a control character",
        f",C,spinning,{HOUR},5,0": "offer is blank",
        f"=X15,,spinning,{HOUR},5,0": "resource is blank",
    }
    files = FILES | {"offers-more.csv": table(OFFERS, *faulty, f"A-REG,A,regulation,{HOUR},30,10")}
    auction = gridsettle.auction_reserves(write(tmp_path / "in", files), out=tmp_path / "out")
    assert awards_of(auction) == USUAL
    rejected = auction.offers().filter(outcome="rejected").sort("line")
    assert len(rejected) == len(faulty)
    for reason, wanted in zip(rejected["reason"], faulty.values(), strict=True):
        assert wanted in reason
    assert "offers-more.csv:2: offer X1 is rejected: unknown resource NOBODY" in "\n".join(auction.notices)
    assert {"offer": "'=X15", "mw": "0"} in rows_of(tmp_path / "out/awards.csv")


def test_a_shortage_clears_what_there_is_and_says_so(tmp_path):
    files = FILES | {"reserve_requirement.csv": table(NEEDS, f"WEST,regulation,{HOUR},60.0004")}
    auction = gridsettle.auction_reserves(write(tmp_path, files))
    assert awards_of(auction) == {"A-REG": 30, "B-REG": 30}
    assert "Offers fall 0.001 MW short of regulation in WEST at 2025-06-03 13:00 PDT." in auction.notices


def test_the_repeated_hour_of_the_long_day_clears_twice(tmp_path):
    first, second = "2025-11-02T01:00-07:00", "2025-11-02T01:00-08:00"
    files = FILES | {
        "offers.csv": table(OFFERS, f"1,A,spinning,{first},30,2", f"2,A,spinning,{second},30,3"),
        "reserve_requirement.csv": table(NEEDS, f"WEST,spinning,{first},30", f"WEST,spinning,{second},20"),
    }
    gridsettle.auction_reserves(write(tmp_path / "in", files), out=tmp_path / "out")
    assert [(row["interval_start"], row["value"]) for row in rows_of(tmp_path / "out/reserve_award.csv")] == [
        (first, "30"),
        (second, "20"),
    ]


def test_no_offers_at_all_is_a_shortfall(tmp_path):
    auction = gridsettle.auction_reserves(
        write(tmp_path / "in", FILES | {"offers.csv": table(OFFERS)}), out=tmp_path / "o"
    )
    assert sorted(auction.prices()["shortfall"]) == [8, 12, 30]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("reserve_requirement.csv", None, "nothing is required for"),
        ("offers.csv", None, "there is no offers.csv"),
        ("resources.csv", None, "there is no resources.csv"),
        ("resources.csv", table("resource,customer,region", "A,C01,WEST"), "there is no column capacity"),
        ("resources.csv", FILES["resources.csv"] + "D,C\t4,WEST,5\n", "resources.csv:6: customer holds a control"),
        ("offers.csv", table("offer,resource,product,interval_start,price"), "there is no column mw"),
        ("reserve_requirement.csv", table(NEEDS, f"WEST,spinning,{HOUR},-1"), "is not between 0 and"),
    ],
)
def test_input_that_cannot_be_cleared_is_refused(tmp_path, name, text, message):
    files = {key: value for key, value in (FILES | {name: text}).items() if value}
    with pytest.raises(gridsettle.Refusal, match=message):
        gridsettle.auction_reserves(write(tmp_path / "in", files), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_solver_failure_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(min_cost_flow.SimpleMinCostFlow, "solve", lambda solver: solver.BAD_RESULT)
    with pytest.raises(gridsettle.Refusal, match="the solver failed: BAD_RESULT"):
        gridsettle.auction_reserves(write(tmp_path / "in", FILES), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_shared_case_costs_what_it_should(shared):
    case = shared / "cases/reserve-auction"
    prices = {row["offer"]: Decimal(row["price"]) for row in rows_of(case / "inputs/offers.csv")}
    cost = sum(
        award * prices[offer] for offer, award in awards_of(gridsettle.auction_reserves(case / "inputs")).items()
    )
    assert cost == Decimal(rows_of(case / "expected.csv")[0]["offered_cost"])


def test_the_total_offered_counts_capacity_once(tmp_path):
    offers = table(OFFERS, f"1,A,spinning,{HOUR},30,1", f"2,A,spinning,{HOUR},30,2", f"3,B,spinning,{HOUR},7,2")
    auction = gridsettle.auction_reserves(write(tmp_path, FILES | {"offers.csv": offers}))
    assert auction.prices().filter(product="spinning")["offered"].to_list() == [37]


def test_an_offer_with_a_mistyped_date_is_rejected_alone(tmp_path):
    hours = (f"S,2025-06-03T{hour:02}:00-07:00,100" for hour in range(24))
    files = {
        "resources.csv": table("resource,customer,region,capacity,fuel", "A,C01,WEST,30,hydro", "TOWN,C02,WEST,,"),
        "schedules.csv": table("schedule,customer,source,sink,firm", "S,C02,A,TOWN,yes"),
        "scheduled_energy.csv": table("schedule,interval_start,value", *hours),
        "offers.csv": table(OFFERS, f"GOOD,A,spinning,{HOUR},30,1", "TYPO,A,spinning,2025-03-06T13:00-08:00,30,1"),
    }
    auction = gridsettle.auction_reserves(write(tmp_path / "in", files), out=tmp_path / "out")
    assert awards_of(auction) == {"GOOD": 5}  # 5% of 100 MW
    assert "Rejected: the folder has no requirement or other input for 2025-03-06." in auction.why("TYPO")


def test_an_id_that_is_used_on_two_days_is_pointed_out(tmp_path):
    starts = HOUR, "2025-06-04T13:00-07:00"
    files = FILES | {
        "offers.csv": table(OFFERS, *(f"SAME,A,spinning,{start},30,1" for start in starts)),
        "reserve_requirement.csv": table(NEEDS, *(f"WEST,spinning,{start},20" for start in starts)),
    }
    assert "Ids such as SAME are used on several days" in gridsettle.auction_reserves(write(tmp_path, files)).notices[1]


def test_an_offer_that_could_win_nothing_is_told_so(tmp_path):
    files = FILES | {
        "resources.csv": FILES["resources.csv"] + "IDLE,C03,WEST,0\n",
        "offers.csv": table(
            OFFERS, f"1,IDLE,spinning,{HOUR},5,1", f"2,A,spinning,{HOUR},0.0004,1", f",A,spinning,{HOUR},1,1"
        ),
    }
    auction = gridsettle.auction_reserves(write(tmp_path, files))
    assert auction.why("1").endswith("Lost: IDLE has no capacity to offer then.")
    assert "less than the least step" in auction.why("2")
    assert "offers.csv:4: offer (blank) is rejected: offer is blank" in auction.notices
