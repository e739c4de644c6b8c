"""Rights auctions in a workspace, from bids to postings and statements."""

from decimal import Decimal

import polars as pl
import pytest

from adapters.oasis.postings import read_posting
from gridsettle import Refusal
from tests.registry.conftest import ANNUAL, MONTHLY, NETWORK, SEPTEMBER, afc, new_office, reasons, rows

PEAK = "2025-09-01,2025-09-30,peak"
DAY_AHEAD = "day-ahead", "2025-09-02"
RETAINED = "retention,customer,right,point,min_mw,max_mw,operator_chooses,hours"


def posted(office, day):
    return {path.name: path.read_bytes() for path in (office.root / "postings" / day).glob("*")}


def test_the_scheduler_takes_an_auction_from_posting_to_invoice(tmp_path, database):
    """The 30 MW on offer leave ETR3, and AFC on A-B stays 10. With the 20 that the sale frees, 45 MW fit."""
    office = new_office(tmp_path / "office", database)
    with (office.root / "gridsettle.toml").open("a") as settings:
        settings.write("\n[scheduler]\nfirst_day = 2025-06-09\nlast_day = 2025-06-09\n")
    assert office.at("2025-05-26 13:59").run_due() == []
    assert [done.job for done in office.at("2025-05-26 14:00").run_due()] == [
        "open auction annual 2025-06-09",
        "post auction 1",
    ]
    office.bid(ANNUAL, f"BUY,C04,buy,,A,B,50,20,{PEAK}", f"SELL,C03,sell,ETR3,,,30,5,{PEAK}", when="2025-06-08 13:59")
    late = office.bid(ANNUAL, f"LATE,C01,buy,,A,B,50,99,{PEAK}", when="2025-06-08 14:00")
    assert "closed at 2025-06-08 14:00 PDT" in late.notices[0]
    assert not [done for done in office.at("2025-06-09 13:59").run_due() if "annual" in done.job]
    assert all(done.succeeded for done in office.at("2025-06-09 14:00").run_due())

    workspace = office.at("2025-06-10 09:00")
    cleared = workspace.rights.results(*ANNUAL)
    assert rows(cleared.awards(), "bid", "mw", "price", "amount") == [
        ("BUY", "45", "20", "900"),
        ("SELL", "30", "20", "-600"),
    ]
    assert reasons(cleared) == {"LATE": "it came after the close, at 2025-06-08 14:00 PDT"}
    assert rows(cleared.pricing("BUY"), "flowgate", "direction", "shadow_price", "price") == [
        ("A-B", "forward", "30", "20")
    ]
    assert "at the margin" in cleared.why("BUY", customer="C04") and "after the close" in cleared.why("LATE")
    assert rows(workspace.rights.holdings("2025-09-02", customer="C04"), "hours", "mw") == [("peak", "45")]
    assert "You owe $900.00" in workspace.notices("C04")["text"][-1]
    assert workspace.run_due() == []

    def owed():
        return rows(workspace.rights.credit().filter(customer="C04"), "unpaid", "unbilled", "available")

    assert owed() == [("0", "900", "999100")]
    assert all(done.succeeded for done in office.at("2025-06-24 06:00").run_due())
    assert owed() == [("0", "900", "999100")]
    assert rows(workspace.statement("2025-06-09").summary(), "customer", "charge_type", "amount") == [
        ("C03", "RCS-PAY", "-600"),
        ("C04", "RCS-CHG", "900"),
        ("R3A", "RCS-R3A", "-300"),
    ]
    office.at("2025-06-30 06:00").run_due()
    assert owed() == [("900", "0", "999100")]
    assert rows(workspace.billing.invoices(), "customer", "amount") == [
        ("C03", "-600"),
        ("C04", "900"),
        ("R3A", "-300"),
    ]
    assert workspace.verify().runs == 1


@pytest.mark.parametrize("has_own_input", [True, False])
def test_the_charge_for_rounding_reaches_the_statement(office, has_own_input):
    """The grant fills A-B. 10.001 MW from C need 5.0005 MW of the offer, so 5.001 are sold at $4,000."""
    if not has_own_input:
        office.edit("      rounding: rights_rounding\n", "")
    office.bid(ANNUAL, f"BUY,C04,buy,,C,B,10.001,5000,{PEAK}", f"SELL,C03,sell,ETR3,,,30,4000,{PEAK}")
    office.at().rights.grant("C02", source="C", sink="B", mw=30, reference="fills A-B", **SEPTEMBER)
    cleared = office.clear(ANNUAL)
    assert rows(cleared.awards(), "bid", "rounding", "amount") == [("BUY", "2", "20004"), ("SELL", "0", "-20004")]
    assert "Its amount includes $2.00" in cleared.why("BUY")
    workspace = office.at("2025-06-24 06:00")
    workspace.settle("2025-06-09")
    bought = [("C04", "RCS-CHG", "20004")] if has_own_input else [("C04", "RCS-CHG", "20002"), ("C04", "RCS-PAY", "2")]
    billed = workspace.statement("2025-06-09").summary().filter(pl.col("amount") != 0)
    assert rows(billed, "customer", "charge_type", "amount") == [("C03", "RCS-PAY", "-20004"), *bought]


def test_postings_read_back_and_name_nobody(office):
    office.at().rights.add_network(office.folder({**NETWORK, "points.csv": "point\nA\nB\n"}))
    office.at().rights.open(*ANNUAL)
    office.bid(ANNUAL, f"BUY,C04,buy,,A,B,50,20,{PEAK}", f"AWAY,C04,buy,,A,C,50,20,{PEAK}")
    assert reasons(office.clear(ANNUAL)) == {"AWAY": "C is an unknown bus or hub"}
    files = posted(office, "2025-06-09")
    assert sorted(files) == ["annual-1-message.csv", "annual-1-systemdata.csv", "annual-2-systemdata.csv"]
    assert not [word for text in files.values() for word in (b"C0", b"ETR", b"BUY", b"IWR", b"of C") if word in text]
    figures = {
        (element, attribute, note): value
        for name in ("annual-1-systemdata.csv", "annual-2-systemdata.csv")
        for element, attribute, note, value in read_posting(name, files[name])
        .rows["SYSTEM_ELEMENT", "SYSTEM_ATTRIBUTE", "ANNOTATION", "ATTRIBUTE_VALUE"]
        .rows()
    }
    assert figures["A-B", "AFC forward", "2025-09 peak"] == 10
    assert figures["A-C", "PUF of A", "2025-09 off_peak to 2026-08 peak"] == Decimal("0.666666667")
    assert figures["A-B", "Price forward", "2025-09 peak"] == 30
    assert figures["B", "Price", "2025-09 peak"] - figures["A", "Price", "2025-09 peak"] == 20
    assert figures["annual", "Total bought", "2025-09 peak"] == 15


def test_each_product_is_posted_for_the_points_of_its_own_base_case(office):
    """September's base case gains bus D, which hangs off B, and has no scheduling point at C."""
    expanded = NETWORK | {"branches.csv": NETWORK["branches.csv"] + "BD,B,D,0.05\n", "points.csv": "point\nA\nB\nD\n"}
    office.at().rights.add_network(office.folder(expanded), **SEPTEMBER)
    office.bid(ANNUAL, f"NEW,C04,buy,,A,D,50,20,{PEAK}", "OLD,C04,buy,,C,B,50,7,2025-10-01,2025-10-31,peak")
    prices = office.clear(ANNUAL).point_prices()
    # A-B is priced at 20 / (2/3) in September, and at 7 / (1/3) in October. The last bus is the reference.
    assert rows(prices.filter(product="2025-09 peak"), "point", "price") == [("A", "-20"), ("B", "0"), ("D", "0")]
    assert rows(prices.filter(product="2025-10 peak"), "point", "price") == [("A", "-7"), ("B", "7"), ("C", "0")]
    ((name, text),) = posted(office, "2025-06-09").items()
    figures = read_posting(name, text).rows["SYSTEM_ELEMENT", "SYSTEM_ATTRIBUTE", "ANNOTATION"].rows()
    for month, points in (("2025-09", "ABD"), ("2025-10", "ABC")):
        own = [(element, attribute) for element, attribute, product in figures if product.startswith(month)]
        assert {attribute for _, attribute in own if "PUF" in attribute} == {f"PUF of {point}" for point in points}
        assert {element for element, attribute in own if attribute == "Price"} == set(points)


def test_a_strip_wins_the_same_mw_in_every_product_and_can_be_resold(office):
    """A-B has room for 15 MW. The strip's 24 x $2 beat $40 for one product, which then prices that product."""
    office.bid(ANNUAL, "STRIP,C01,buy,,A,B,10,2", f"ONE,C02,buy,,A,B,15,40,{PEAK}")
    awards = office.clear(ANNUAL).awards()
    assert set(rows(awards, "bid", "mw")) == {("STRIP", "10"), ("ONE", "5")}
    assert (len(awards), awards.filter(bid="STRIP")["amount"].sum()) == (25, 400)
    right = office.at().rights.history(customer="C01")["right"][-1]
    office.bid(MONTHLY, f"BACK,C01,sell,{right},,,6,0,{PEAK}", f"MORE,C04,buy,,A,B,15,7,{PEAK}")
    assert rows(office.clear(MONTHLY).awards(), "bid", "mw", "amount") == [("BACK", "6", "-42"), ("MORE", "6", "42")]
    table = office.at().rights.holdings("2025-09-02", customer="C01").filter(kind="IWR")
    assert rows(table, "hours", "mw") == [("off_peak", "10"), ("peak", "4")]
    paid = rows(office.at().rights.patterns(*SEPTEMBER.values()).filter(customer="C01"), "resold", "paid", "received")
    assert paid == [("2400", "400", "42")]


def test_each_validation_rejects_its_bid_alone(office):
    office.bid(
        ANNUAL,
        f"SOUND,C04,buy,,A,B,5,20,{PEAK}",
        f"UNAUTHORIZED,BARRED,buy,,A,B,5,20,{PEAK}",
        f"ACCOUNT,R3A,buy,,A,B,5,20,{PEAK}",
        f"STRANGER,C99,buy,,A,B,5,20,{PEAK}",
        f"CREDIT-1,THIN,buy,,B,A,30,20,{PEAK}",
        f"CREDIT-2,THIN,buy,,B,A,30,20,{PEAK}",
        f"VALUE,C03,sell,ETR3,,,61,0,{PEAK}",
        f"UNTRANSLATED,C01,sell,ETR1,,,5,0,{PEAK}",
        f"OWNER,C04,sell,ETR3,,,5,0,{PEAK}",
        f"UNKNOWN,C04,sell,ETR9,,,5,0,{PEAK}",
        "PART,C04,buy,,A,B,5,20,2025-09-01,2025-09-15,peak",
        "HOURS,C04,buy,,A,B,5,20,2025-09-01,2025-09-30,HE17",
        "EARLY,C04,buy,,A,B,5,20,2025-08-01,2025-09-30",
        f"SYNTAX,C04,buy,,A,B,five,20,{PEAK}",
        "DATE,C04,buy,,A,B,5,20,9/1/2025",
        f"FINE,C04,buy,,A,B,5.0000001,20,{PEAK}",
    )
    cleared = office.clear(ANNUAL)
    expected = {
        "UNAUTHORIZED": "not authorized",
        "ACCOUNT": "only a transmission customer",
        "STRANGER": "unknown customer C99",
        "CREDIT-2": "it could cost $600.00, but only $400.00 of credit is left",
        "VALUE": "only 60 MW of ETR3 is left",
        "UNTRANSLATED": "must first be translated",
        "OWNER": "C04 holds no right ETR3",
        "UNKNOWN": "C04 holds no right ETR9",
        "PART": "only part of the product 2025-09 peak",
        "HOURS": "only part of the product",
        "EARLY": "this auction sells 2025-09-01..2026-08-31",
        "SYNTAX": "mw",
        "DATE": "not a date",
        "FINE": "not a multiple of 0.001",
    }
    found = reasons(cleared)
    assert {bid: text if text in found.get(bid, "") else found.get(bid) for bid, text in expected.items()} == expected
    assert found.keys() == expected.keys()
    assert [bid for bid, mw in rows(cleared.awards(), "bid", "mw") if mw != "0"] == ["CREDIT-1", "SOUND"]
    assert all("was rejected" in cleared.why(bid) for bid in expected)
    assert "ETR1" not in office.at().notices("C04")["text"][-1]
    with pytest.raises(Refusal, match="C01 has no bid SOUND"):
        cleared.why("SOUND", customer="C01")


def test_collateral_adds_to_credit_and_unbilled_awards_use_it_up(office):
    office.at().billing.deposit_collateral("THIN", 500, reference="L/C")
    office.bid(ANNUAL, f"FIRST,THIN,buy,,A,B,70,20,{PEAK}")
    assert rows(office.clear(ANNUAL).awards(), "amount") == [("300",)]
    office.bid(MONTHLY, f"NEXT,THIN,buy,,A,B,70,20,{PEAK}")
    assert "only $1,200.00 of credit" in reasons(office.clear(MONTHLY))["NEXT"]


def test_caps_on_price_and_holding(office):
    office.edit("# price_cap: 5000", "price_cap: 50")
    office.edit("# holding_cap: 2000", "holding_cap: 25")
    rights = office.at().rights
    rights.transfer("ETR3", seller="C03", buyer="C04", mw=20, **SEPTEMBER)
    with pytest.raises(Refusal, match="C04 would be over the holding cap of 25 MW"):
        rights.transfer("ETR3", seller="C03", buyer="C04", mw=6, **SEPTEMBER)
    office.bid(
        ANNUAL, f"DEAR,C01,buy,,B,A,1,50.01,{PEAK}", f"BIG,C04,buy,,B,A,6,1,{PEAK}", f"FITS,C03,buy,,B,A,25,50,{PEAK}"
    )
    found = reasons(office.clear(ANNUAL))
    assert found.keys() == {"DEAR", "BIG"} and "cap of 50" in found["DEAR"] and "only 5 MW more" in found["BIG"]


def test_a_bid_can_be_corrected_or_withdrawn_until_the_close(office):
    office.bid(ANNUAL, f"ONE,C01,buy,,A,B,5,1,{PEAK}", f"TWO,C02,buy,,A,B,5,1,{PEAK}")
    office.bid(ANNUAL, f"ONE,C01,buy,,A,B,7,1,{PEAK}", f"TWO,C02,buy,,A,B,0,1,{PEAK}")
    office.bid(ANNUAL, f"ONE,C04,buy,,A,B,9,1,{PEAK}")
    office.bid(ANNUAL, f"ONE,C01,buy,,A,B,8,1,{PEAK}", when="2025-06-09 09:00")
    cleared = office.clear(ANNUAL)
    assert rows(cleared.awards(), "bid", "customer", "mw") == [("ONE", "C01", "7")]
    assert cleared.why("ONE", customer="C04").endswith("this bid id is in use for another customer")
    assert cleared.why("ONE", customer="C01").startswith("ONE bought 7 of 7 MW")


def test_a_bid_for_no_auction_is_turned_away_at_once(office):
    imported = office.bid(("monthly", "2025-06-09"), "LOST,C01,buy,,A,B,5,1")
    assert "no monthly auction is held on 2025-06-09. The next is on 2025-06-23." in imported.notices[0]
    assert "bid LOST" in office.at().notices("C01")["text"].item()


def test_awards_are_final_and_a_dry_run_stores_nothing(office):
    office.bid(ANNUAL, f"BUY,C04,buy,,A,B,50,20,{PEAK}")
    early = office.at("2025-06-01 09:00")
    assert rows(early.rights.clear(*ANNUAL, dry_run=True).awards(), "mw") == [("15",)]
    with pytest.raises(Refusal, match="takes bids until 2025-06-08 14:00 PDT"):
        early.rights.clear(*ANNUAL)
    assert early.auctions.list().is_empty() and early.rights.holdings("2025-09-02", customer="C04").is_empty()
    assert office.clear(ANNUAL).number == office.clear(ANNUAL).number == 1
    with pytest.raises(Refusal, match="the awards of auction 1, which are final"):
        early.withdraw(early.imports()["import"][-1])
    with pytest.raises(Refusal, match="gridsettle rights results annual 2025-06-09"):
        early.auctions.show(1)
    assert rows(early.rights.holdings("2025-09-02", customer="C04"), "mw") == [("15",)]


def test_a_result_that_fails_its_check_stores_nothing(office, monkeypatch):
    from engine.problems import refuse

    def fail(*_):
        raise refuse("the result overloads a flowgate")

    monkeypatch.setattr("engine.markets.rights.auction.check_result", fail)
    office.bid(ANNUAL, f"BUY,C04,buy,,A,B,50,20,{PEAK}")
    workspace = office.at("2025-06-09 14:00")
    before = len(workspace.imports())
    assert [done.job for done in workspace.run_due() if not done.succeeded] == ["auction annual 2025-06-09"]
    assert len(workspace.imports()) == before and set(workspace.rights.history()["event"]) == {"listed"}


@pytest.fixture
def appendix_b(office):
    flowgates = "flowgate,branch,capacity,x_factor\nA-B,AB,300,0.9\nA-C,AC,300,1\nB-C,BC,300,1\n"
    branches = NETWORK["branches.csv"].replace("CB,C,B", "BC,B,C")
    rights = office.at().rights
    rights.add_network(office.folder({"branches.csv": branches, "flowgates.csv": flowgates}))
    office.give(
        transmission_rights="right,customer,certified,translated,source,sink\nETR1,C01,300,100,B,C\nETR2,C02,0,,C,B\nETR3,C03,0,,A,B\n",
        flexibility="flexible_range,right,point,min_mw,max_mw\n1,ETR1,A,0,300\n2,ETR1,B,0,300\n3,ETR1,C,-300,0\n",
    )
    rights.grant("C02", source="B", sink="C", mw=150, reference="IWR1", **SEPTEMBER)
    office.bid(DAY_AHEAD, "IWR2,C04,buy,,B,C,100,10,,,HE17")
    return office


def retain(office, *lines):
    office.bid(DAY_AHEAD, *lines, header=RETAINED, table="retained_rights")


def test_a_stated_retained_right_is_paid_as_in_appendix_b(appendix_b):
    retain(appendix_b, "1,C01,ETR1,A,150,300,,HE17", "2,C01,ETR1,B,0,150,,HE17", "3,C01,ETR1,C,-300,0,,HE17")
    cleared = appendix_b.clear(DAY_AHEAD)
    assert afc(cleared, "2025-09-03 HE17") == [("A-B", "225", "135"), ("A-C", "50", "300"), ("B-C", "0", "300")]
    assert rows(cleared.awards(), "mw", "amount") == [("75", "750")]
    assert rows(cleared.releases(customer="C01"), "right", "product", "amount") == [("ETR1", "2025-09-03 HE17", "-750")]
    assert cleared.net_revenue == 0


def test_the_operator_can_be_left_to_choose(appendix_b):
    retain(appendix_b, "1,C01,ETR1,,,,yes,HE17")
    cleared = appendix_b.clear(DAY_AHEAD)
    assert cleared.awards()["mw"].item() >= 75  # what the holder's own choice freed
    assert set(cleared.retained(customer="C01")["point"]) == {"A", "B", "C"}


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (["1,C01,ETR1,A,0,301", "3,C01,ETR1,C,-300,0"], "outside 0"),
        (["1,C01,ETR1,A,0,many", "2,C01,ETR1,B,0,9", "3,C01,ETR1,C,-300,0"], "one of its rows was rejected"),
        (["1,C02,ETR1,,,,yes"], "C02 holds no flexible right ETR1"),
        (["1,C01,ETR1,A,0,9,yes"], "both states a retained right and lets the operator choose"),
    ],
)
def test_a_faulty_retained_right_releases_nothing(appendix_b, lines, reason):
    retain(appendix_b, *lines)
    cleared = appendix_b.clear(DAY_AHEAD)
    assert reason in " ".join(cleared.rejections().filter(id="ETR1")["reason"])
    assert cleared.releases().is_empty() and rows(cleared.awards(), "mw") == [("0",)]


def test_traded_mw_leave_a_flexible_right(appendix_b):
    """200 MW stay flexible. At worst they put 133 1/3 on A-C, and the 250 MW of IWRs from B put 83 1/3."""
    rights = appendix_b.at().rights
    rights.transfer("ETR1", seller="C01", buyer="C03", mw=100, hours="HE17", **SEPTEMBER)
    opened = rights.open(*DAY_AHEAD)
    assert [afc(opened, f"2025-09-03 {hour}")[1][1] for hour in ("HE16", "HE17")] == ["50", "83.333333"]
    retain(appendix_b, "1,C01,ETR1,B,0,250,,HE17", "3,C01,ETR1,C,-200,0,,HE17")
    assert "outside 0" in reasons(appendix_b.clear(DAY_AHEAD))["ETR1"]


def test_released_mw_cannot_also_be_transferred(appendix_b):
    """Of 300 MW from B to C, 100 are translated and 40 are retained, so 260 are released."""
    retain(appendix_b, "1,C01,ETR1,B,0,40,,HE16-18", "3,C01,ETR1,C,-300,0,,HE16-18")
    appendix_b.clear(DAY_AHEAD)
    rights = appendix_b.at("2025-09-02 10:00").rights
    trade = {"seller": "C01", "buyer": "C03", "first": "2025-09-03", "last": "2025-09-03"}
    assert rows(rights.history("ETR1").filter(event="released"), "hours", "mw") == [("HE16-18", "-260")]
    with pytest.raises(Refusal, match="only 40 MW of ETR1 is left to C01 on 2025-09-03 HE16"):
        rights.transfer("ETR1", mw=41, **trade)
    rights.transfer("ETR1", mw=40, **trade)
    rights.transfer("ETR1", mw=60, hours="HE19-24", **trade)
    with pytest.raises(Refusal, match="only 0 MW of ETR1"):
        rights.transfer("ETR1", mw=1, hours="HE18", **trade)


def test_a_sunday_that_was_released_on_friday_cannot_be_sold_two_hours_later(appendix_b):
    friday = "2025-09-05"
    lines = "1,C01,ETR1,B,0,40,,HE17", "3,C01,ETR1,C,-300,0,,HE17"
    appendix_b.bid(("day-ahead", friday), *lines, header=RETAINED, table="retained_rights")
    appendix_b.bid(("intra-monthly", friday), "S,C01,sell,ETR1,,,100,0,2025-09-07,2025-09-07")
    appendix_b.clear(("day-ahead", friday))
    assert reasons(appendix_b.clear(("intra-monthly", friday))) == {"S": "only 40 MW of ETR1 is left to sell"}


@pytest.mark.parametrize("is_opened", [False, True])
def test_afc_and_pufs_are_posted_once_whether_or_not_the_auction_was_opened(office, is_opened):
    if is_opened:
        office.at().rights.open(*MONTHLY)
    office.bid(MONTHLY, f"BUY,C04,buy,,A,B,50,20,{PEAK}")
    office.clear(MONTHLY)
    text = b"".join(posted(office, MONTHLY[1]).values())
    assert text.count(b"AFC forward") == 3 * 24  # flowgates and products
    assert text.count(b"PUF of A") == 3


def test_mw_that_were_offered_stay_out_of_a_flexible_right_though_they_did_not_sell(appendix_b):
    """With 100 MW out, 200 stay flexible and put at worst 133 1/3 on A-C. The 250 MW of IWRs from B put 83 1/3."""
    appendix_b.bid(MONTHLY, f"S1,C01,sell,ETR1,,,70,9999,{PEAK}", f"S2,C01,sell,ETR1,,,30,9999,{PEAK}")
    assert rows(appendix_b.clear(MONTHLY).awards(), "mw") == [("0",), ("0",)]
    rights = appendix_b.at("2025-08-26 09:00").rights

    def on_a_c():
        opened = rights.open(*DAY_AHEAD)
        return [afc(opened, f"2025-09-03 {hour}")[1][1] for hour in ("HE01", "HE17")]

    assert on_a_c() == ["50", "83.333333"]
    assert rows(rights.history("ETR1").filter(event="left unsold"), "mw") == [("70",), ("30",)]
    rights.transfer("ETR1", seller="C01", buyer="C03", mw=60, hours="peak", **SEPTEMBER)  # of those same 100
    assert on_a_c() == ["50", "83.333333"]
    appendix_b.bid(DAY_AHEAD, "AGAIN,C01,sell,ETR1,,,40,9999,,,HE17")
    cleared = appendix_b.clear(DAY_AHEAD)
    assert not reasons(cleared) and afc(cleared, "2025-09-03 HE17")[1][1] == "83.333333"


def test_mw_that_were_offered_no_longer_net_against_existing_rights(office):
    """ETR1 and ETR2 net to 20 MW on A-C, which leaves 90. As an IWR, ETR3 takes 20 of that, with no X-factor."""
    office.bid(ANNUAL, f"SELL,C03,sell,ETR3,,,60,9999,{PEAK}")
    office.clear(ANNUAL)
    opened = office.at("2025-08-20 09:00").rights.open(*MONTHLY)
    assert [afc(opened, f"2025-09 {kind}")[1][1] for kind in ("peak", "off_peak")] == ["70", "72"]
