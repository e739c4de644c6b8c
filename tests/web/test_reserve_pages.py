"""Reserve auctions and their postings. In the second hour, 35 MW are offered for the 50 that are needed."""

import shutil

import pytest
from sqlmodel import delete

import gridsettle
from adapters.oasis.postings import read_posting
from gridsettle.operations.auctions import posting
from gridsettle.store.auction_tables import PostedRow
from tests.markets.books import DAY, HOUR, LATER
from tests.markets.test_workspace import ENOUGH, offers
from tests.markets.test_workspace import Office as Market
from tests.web.office import Office
from tests.web.picking import picked

CUSTOMERS = ("CITY", "HYDRO", "THERMAL")
NOW = "2025-06-02T13:30"
AUCTION = f"/auctions/reserves/{DAY}"
OTHERS = ("HYDRO", "THERMAL", "DAM", "GAS", "R1", "S1")


@pytest.fixture(scope="module")
def cleared(tmp_path_factory):
    """For the tests that change nothing."""
    market = Market(tmp_path_factory.mktemp("reserves"))
    own = f"OWN,PEAKER,spinning,{LATER},5,1", f"DEAR/<b>,PEAKER,spinning,{HOUR},5,9"
    market.take("10:00", offers(*ENOUGH[:3], f"S2,GAS,spinning,{LATER},30,3", *own))
    market.jobs("13:00")
    return Office(market.root, CUSTOMERS, NOW)


@pytest.fixture
def office(cleared, tmp_path):
    return Office(shutil.copytree(cleared.path, tmp_path / "office"), now=NOW)


def test_staff_see_the_state_the_totals_and_the_shortage(cleared):
    staff = cleared.person("settlement")
    assert picked(staff.open("/auctions").table("Auctions"), "Operating day", "State", "Offers close") == [
        ("2025-06-04", "Open", "2025-06-03 13:00 PDT"),
        ("2025-06-03", "Short", "2025-06-02 13:00 PDT"),
    ]
    prices = staff.open(f"{AUCTION}?hour=14").table("Prices")
    assert ("spinning", "82", "50", "3") in picked(prices, "Product", "Offered MW", "Awarded MW", "Cleared at $/MWh")
    short = staff.open(f"{AUCTION}?view=shortages").table("Requirements that were not met")
    assert picked(short, "From", "Product", "Shortfall MW") == [("14:00 PDT", "non_spinning", "15")]


def test_a_customer_sees_prices_and_its_own_offers_with_their_reasons(cleared):
    city = cleared.person("city")
    page = city.open(f"{AUCTION}?view=offers")
    rows = picked(page.table("Offers and awards"), "Offer", "Awarded MW", "Outcome")
    assert rows == [("DEAR/<b>", "0", "Lost"), ("OWN", "5", "Won")]
    assert "more than any winner of this product, whose price is 3 USD/MWh" in city.open(page.link("DEAR/<b>")).text
    assert list(city.open(AUCTION).table("Prices")[0]) == [
        *("From", "Region", "Product", "Requirement MW", "Cleared at $/MWh", "Short")
    ]
    calls = city.open(f"{AUCTION}?view=shortages").table("Calls for more offers")
    assert ("spinning", "25", "20") in picked(calls, "Product", "Obligation MW", "Gap MW")


def test_a_customer_gets_nothing_of_another(cleared):
    city, program = cleared.person("city"), cleared.program("city")
    views = ("prices", "offers", "shortages")
    for address in (f"{AUCTION}?view={view}{csv}" for view in views for csv in ("", "&csv=rows")):
        text = city.get(address).text if "csv" in address else city.open(address).text
        assert not [name for name in OTHERS if name in text], address
    assert city.open(f"{AUCTION}/offer?id=S1", 404).text == city.open(f"{AUCTION}/offer?id=S9", 404).text
    city.open(f"{AUCTION}?view=offers&customer=HYDRO", 404)
    assert [program.get(f"{AUCTION}/{name}?customer=HYDRO").status_code for name in ("offers", "calls")] == [404, 404]
    assert program.json(f"{AUCTION}/offers", offer="S1")["total"] == 0
    assert set(picked(program.json(f"{AUCTION}/prices")["items"], "offered", "awarded", "shortfall")) == {(None,) * 3}
    assert cleared.program("hydro").json(f"{AUCTION}/calls")["items"] == []


def test_a_page_of_offers_has_the_reasons_that_the_whole_auction_gives(cleared):
    expected = gridsettle.Workspace(cleared.path).auctions.show(DAY).offers().select("offer", "reason").rows()
    program = cleared.program("agent")
    one_by_one = [program.json(f"{AUCTION}/offers", limit=1, offset=place)["items"][0] for place in range(6)]
    assert picked(one_by_one, "offer", "reason") == expected


def test_a_long_day_is_shown_an_hour_at_a_time(cleared, monkeypatch):
    monkeypatch.setattr("gridsettle.web.markets.showing.MOST_ROWS", 5)
    staff = cleared.person("settlement")
    assert "The whole day" not in staff.open(f"{AUCTION}?view=offers").text
    assert picked(staff.open(f"{AUCTION}?view=offers&hour=15").table("Offers and awards"), "Offer") == [
        *(("OWN",), ("R2",), ("S2",))
    ]
    assert "has the hours 1 to 24" in staff.open(f"{AUCTION}?hour=25", 422).text


def test_clearing_again_replaces_the_results_and_their_postings(office):
    (more := office.path / "offers.csv").write_text(offers(f"MORE,PEAKER,non_spinning,{LATER},20,9")["offers.csv"])
    gridsettle.Workspace(office.path, now=office.site.clock()).import_files(more)
    staff = office.person("settlement")
    assert "is not a day" in staff.submit("/auctions", {"day": "soon"}, status=422).text
    assert "no offers for 2025-06-09" in staff.submit("/auctions", {"day": "2025-06-09"}).text
    done = staff.submit("/auctions", {"day": DAY})
    assert "Auction 2 had 7 offers" in done.text
    page = staff.open(done.link("See the results"))
    assert "A later clearing replaced this one" in staff.open(page.link("auction 1")).text
    public = office.person()
    assert set(picked(public.open("/oasis").table(f"Postings for {DAY}"), "Reference", "State")) == {
        *(("1", "Replaced"), ("2", "Current"))
    }
    whole_day = read_posting("day", public.get(f"/oasis/days/{DAY}/systemdata").content)
    assert set(whole_day.rows["POSTING_REF"]) == {"2"}
    program = office.program("settlement")
    assert program.finished(program.post("/auctions", json={"day": DAY}))["result"] == {"number": 2}


def test_a_price_that_the_rules_keep_private_is_named_nowhere(cleared, monkeypatch):
    monkeypatch.setattr("gridsettle.operations.auctions.showing.public_results", lambda *_: set())
    program = cleared.program("city")
    assert picked(program.json(f"{AUCTION}/offers")["items"], "clearing_price", "reason") == [
        (None, "it asks more than any winner of this product"),
        (None, "it asks less than the dearest winner"),
    ]
    assert set(picked(program.json(f"{AUCTION}/prices")["items"], "clearing_price", "requirement", "short")) == {
        (None,) * 3
    }
    cleared.person("city").open(f"{AUCTION}?view=prices", 404)


def test_the_public_reads_and_downloads_just_what_was_posted(cleared):
    public = cleared.person()
    listed = public.open("/oasis?template=ancoffering")
    page = public.open(listed.link("Day-ahead reserve market"))
    assert ("2025-06-03 13:00 PDT", "Spinning reserve", "25", "3") in picked(
        page.table("Rows"), "Start time", "Service", "Capacity", "Offer price"
    )
    assert not [name for name in (*OTHERS, "CITY") if name in page.text]
    response = public.get(page.link("Download the template file"))
    assert response.headers["content-type"].startswith("text/x-oasis-csv")
    assert response.content == (cleared.path / f"postings/{DAY}/reserves-1-ancoffering.csv").read_bytes()
    program = cleared.program("arbitrator")
    assert program.get("/oasis/postings/1/ancoffering/file").content == response.content
    assert program.json("/oasis/postings")["total"] == 3
    row = program.json("/oasis/postings/1/ancoffering/rows", limit=1)["items"][0]
    assert (row["START_TIME"], row["AS_TYPE"], row["CAPACITY"]) == ("2025-06-03T13:00:00-07:00", "SU", "25")
    for missing in ("postings/2/message", "postings/1/transoffering/file", f"days/{DAY}/gridsettle.toml"):
        public.open(f"/oasis/{missing}", 404)
    public.open(f"/oasis/postings/{10**20}/message", 422)


def test_the_public_is_told_of_no_fault_in_the_workspace(office):
    (office.path / "rules/grid-west/market.yaml").write_text("markets: [secret")
    public = office.person()
    assert "Day-ahead reserve market" in public.open("/oasis").text
    for path in (office.path / "store/objects").rglob("*"):
        if path.is_file() and path.read_bytes().startswith(b"REQUEST_STATUS"):
            path.unlink()
    assert "objects" not in public.open("/oasis/postings/1/message/file", 503).text


def test_a_posting_that_has_not_gone_out_is_not_shown(office):
    with office.site.database.writing() as session:
        session.exec(delete(PostedRow))
    assert "Nothing has been posted yet" in office.person().open("/oasis").text
    office.person().open("/oasis/postings/1/message", 404)
    posting.post(office.site, *posting.unposted(office.site))
    assert "has cleared" in office.person().open("/oasis/postings/1/message").text
