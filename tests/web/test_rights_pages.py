"""Transmission rights. C03 offers 30 MW of ETR3, and with the capacity that this frees, 45 MW fit at $20."""

import shutil

import pytest

from adapters.oasis.postings import read_posting
from tests.registry.conftest import ANNUAL, PROTOCOL, new_office
from tests.registry.conftest import Office as Registry
from tests.web.office import Office
from tests.web.picking import picked

PEAK = "2025-09-01,2025-09-30,peak"
AUCTION = "/rights/auctions/annual/2025-06-09"
BEFORE, AFTER = "2025-06-02T09:00", "2025-06-09T15:00"
TRANSFER = {"right": "ETR3", "buyer": "C01", "mw": "10", "first_day": "2025-10-01", "last_day": "2025-10-31"}


@pytest.fixture(scope="module")
def with_bids(tmp_path_factory):
    registry = new_office(tmp_path_factory.mktemp("rights") / "office")
    registry.bid(
        ANNUAL, f"BUY,C04,buy,,A,B,50,20,{PEAK}", f"SELL,C03,sell,ETR3,,,30,5,{PEAK}", f"ODD,C04,buy,,A,B,much,1,{PEAK}"
    )
    return Office(registry.root, ("C01", "C03", "C04"), BEFORE)


@pytest.fixture(scope="module")
def cleared(with_bids, tmp_path_factory):
    """For the tests that change nothing."""
    root = shutil.copytree(with_bids.path, tmp_path_factory.mktemp("cleared") / "office")
    Registry(root).clear(ANNUAL)
    return Office(root, now=AFTER)


@pytest.fixture
def office(with_bids, tmp_path):
    return Office(shutil.copytree(with_bids.path, tmp_path / "office"), now=BEFORE)


def test_staff_open_try_out_and_clear_an_auction(office):
    staff, program = office.person("settlement"), office.program("settlement")
    page = staff.open(AUCTION)
    assert "Bids close 2025-06-08 14:00 PDT" in page.text
    assert "posted for 24 products" in staff.submit(*page.form("Open and post AFC")).text
    assert office.program("c01").json(f"{AUCTION}/afc")["total"] == 24 * 3
    assert "2 of 2 bids won. Net revenue is $300.00" in staff.submit(*page.form("Try it out")).text
    assert "takes bids until" in program.finished(program.post(f"{AUCTION}/clear", json={}))["problems"][0]["cause"]
    assert program.get(f"{AUCTION}/awards").status_code == 404
    office.now = AFTER
    page = staff.open(staff.submit(*staff.open(AUCTION).form("Clear")).link("See the auction"))
    assert picked(page.table("Awards"), "Bid", "Customer", "Won MW", "Amount $") == [
        ("BUY", "C04", "45", "900.00"),
        ("SELL", "C03", "30", "\N{MINUS SIGN}600.00"),
    ]
    public = office.person()
    parts = [read_posting("part", public.get(f"/oasis/postings/{n}/systemdata/file").content).rows for n in (1, 2)]
    whole = read_posting("day", public.get("/oasis/days/2025-06-09/systemdata").content).rows
    assert whole.rows() == [*parts[0].rows(), *parts[1].rows()]


def test_a_customer_sees_its_award_its_reasons_its_right_and_its_credit(cleared):
    buyer = cleared.person("c04")
    why = buyer.open(buyer.open(AUCTION).link("BUY"))
    assert "BUY bought 45 of 50 MW from A to B" in why.text
    assert picked(why.table("The flowgates that priced it"), "Flowgate", "Shadow price $/MW") == [("A-B", "30")]
    assert "ODD was rejected: mw" in buyer.open(buyer.open(f"{AUCTION}?view=rejections").link("ODD")).text
    later = buyer.open("/rights").table("Starting later, as first registered")
    assert picked(later, "First day", "Hours", "MW") == [("2025-09-01", "peak", "45")]
    assert picked(buyer.open("/rights?day=2025-09-02").table("Held on 2025-09-02"), "Hours", "MW") == [("peak", "45")]
    assert "Available to bid $999,100.00" in buyer.open("/rights/credit").text
    calendar = buyer.open("/rights/auctions?first=2025-06-09&last=2025-06-09").table("Auctions")
    assert ("Annual rights auction", "Cleared", "2025-06-08 14:00 PDT") in picked(
        calendar, "Auction", "State", "Bids close"
    )


def test_a_customer_gets_nothing_of_another(cleared):
    seller, program = cleared.person("c03"), cleared.program("c03")
    views = ("awards", "rejections", "flowgate_prices", "point_prices", "totals", "afc")
    pages = ["/rights?day=2025-09-02", "/rights", *(f"/rights/{name}" for name in ("history", "transfers", "credit"))]
    texts = [seller.open(each).text for each in (*pages, *(f"{AUCTION}?view={view}" for view in views))]
    lists = ["/rights/holdings", "/rights/history", "/rights/transfers", "/rights/credit"]
    lists += [f"{AUCTION}/{name}" for name in ("awards", "rejections", "releases")]
    texts += [str(program.json(each)) for each in (*lists, "/rights/holdings?day=2025-09-02")]
    assert not [name for name in ("C01", "C04", "BUY", "ODD", "ETR1", "IWR-0", "900.00") if name in " ".join(texts)]
    assert {program.get(f"{each}?customer=C04").status_code for each in lists} == {404}
    for address, (theirs, nobodys) in {
        f"{AUCTION}/bid?id=": ("BUY", "BUZ"),
        "/rights/history?right=": ("ETR1", "E"),
    }.items():
        assert seller.open(address + theirs, 404).text == seller.open(address + nobodys, 404).text
    assert program.get(f"{AUCTION}/why?bid=ODD").status_code == 404
    assert list(seller.open(f"{AUCTION}?view=totals").table("Totals")[0]) == ["Product", "Bought MW", "Sold MW"]
    assert set(picked(program.json(f"{AUCTION}/flowgate-prices")["items"], "released_mw")) == {(None,)}


def test_staff_and_agents_see_all_that_is_theirs(cleared):
    staff, agent = cleared.program("settlement"), cleared.program("agent")
    holders = [
        {row["customer"] for row in its.json("/rights/holdings", day="2025-09-02")["items"]} for its in (staff, agent)
    ]
    assert holders == [{"C01", "C02", "C03", "C04"}, {"C01", "C03", "C04"}]
    assert agent.json(f"{AUCTION}/why", bid="SELL")["pricing"][0]["price"] == "20"
    assert ("annual", "cleared") in picked(agent.json("/rights/auctions")["items"], "auction", "state")
    assert agent.json(f"{AUCTION}/point-prices")["total"] == 24 * 3
    # September 2025 has 25 peak days of 16 hours.
    days = {"first": "2025-09-01", "last": "2025-09-30"}
    assert picked(staff.json("/rights/concentration", **days)["items"], "customer", "mwh", "hhi")[0] == (
        "C04",
        "18000",
        10000,
    )
    assert picked(staff.json("/rights/patterns", **days)["items"], "sold", "received")[0] == ("12000", "600.00")
    page = cleared.person("settlement").open("/rights/monitoring?first=2025-09-01")
    assert picked(page.table("Trading patterns"), "Customer", "Paid $") == [("C03", "0.00"), ("C04", "900.00")]


def test_a_seller_registers_a_transfer_from_its_holdings(office):
    seller = office.person("c03")
    address, fields = seller.open(seller.open("/rights").link("Transfer").partition("#")[0]).form(
        "Register the transfer"
    )
    fields |= {"buyer": "C01", "mw": "61", "first": "2025-10-01", "last": "2025-10-31"}
    refused = seller.submit(address, fields, status=422)
    assert "Only 60 MW of ETR3 is left" in refused.text
    address, kept = refused.form("Register the transfer")
    assert "10 MW of ETR3" in seller.submit(address, kept | {"mw": "10"}).text
    got = office.person("c01").open("/rights/transfers").table("Transfers")
    assert picked(got, "Seller", "Buyer", "First day", "MW") == [("C03", "C01", "2025-10-01", "10")]
    other = office.person("c04")
    assert "No transfer has been registered" in other.open("/rights/transfers").text
    _, own = other.open("/rights/transfers").form("Register the transfer")
    other.submit(address, fields | {"customer": "C03", "mw": "1", "csrf": own["csrf"], "once": own["once"]}, status=404)


def test_a_refused_transfer_says_nothing_of_the_buyer_or_of_others(office):
    Registry(office.path).edit("# holding_cap: 2000 MW", "holding_cap: 5 MW", PROTOCOL)

    def cause(user, **changes):
        response = office.program(user).post("/rights/transfers", json=TRANSFER | changes)
        assert response.status_code == 422
        return response.json()["problems"][0]["cause"]

    buyers = ("BARRED", "NOBODY", "C01")
    assert {cause("c03", buyer=each).replace(each, "X") for each in buyers} == {
        "the buyer X cannot receive this transfer"
    }
    assert "over the holding cap" in cause("settlement", seller="C03")
    assert cause("c04").replace("ETR3", "ETR9") == cause("c04", right="ETR9")
    Registry(office.path).give(transmission_rights="right,customer,certified,source,sink\nSECRET,C02,2000000,A,B\n")
    assert "SECRET" in cause("settlement", seller="C03")
    assert "SECRET" not in cause("c03") + office.person("c03").open("/rights", 422).text


def test_each_seller_has_references_of_its_own(office):
    terms = TRANSFER | {"reference": "T-1"}
    first = office.program("c03").post("/rights/transfers", json=terms)
    assert (first.status_code, first.json()["mw"]) == (201, "10")
    onward = terms | {"right": first.json()["new_right"], "buyer": "C04", "mw": "4"}
    assert office.program("c01").post("/rights/transfers", json=onward).status_code == 201
    assert office.program("c03").post("/rights/transfers", json=terms).json() == first.json()
    assert picked(office.program("settlement").json("/rights/transfers")["items"], "seller", "buyer", "mw") == [
        ("C01", "C04", "4"),
        ("C03", "C01", "10"),
    ]
