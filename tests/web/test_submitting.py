"""Offers and bids, typed into forms and sent as JSON."""

import shutil
from datetime import datetime
from decimal import Decimal

import pytest

import gridsettle
from engine.intake.owners import sent_by_owners
from tests.intake.area import ZONE, table
from tests.markets.books import write
from tests.web.office import Office

DAY, EVE = "2025-07-31", "2025-07-30"
HOUR, LATER = f"{DAY}T16:00:00-07:00", f"{DAY}T20:00:00-07:00"
LISTS = {
    "customers.csv": table("customer,name,kind", "ALDER,Alder,customer", "BIRCH,Birch,customer"),
    "resources.csv": table(
        "resource,customer,kind,node,region,capacity",
        "DAM,ALDER,generator,A,WEST,100",
        "GAS,BIRCH,generator,A,WEST,100",
    ),
}


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    root = tmp_path_factory.mktemp("markets")
    write(root / "lists", LISTS)
    for tariff in ("grid-west", "rto-west"):
        gridsettle.init(root / tariff, tariff=tariff).import_files(root / "lists")
    return root


@pytest.fixture
def market(request, originals, tmp_path):
    original = originals / getattr(request, "param", "grid-west")
    shutil.copytree(original, tmp_path / "office", ignore=shutil.ignore_patterns("*.feature"))
    made = Office(tmp_path / "office", now=f"{EVE}T09:00")
    yield made
    made.portal.jobs.close()


def offer(resource="DAM", mw="30", **more):
    return {
        "offer": "O1",
        "resource": resource,
        "product": "spinning",
        "interval_start": HOUR,
        "mw": mw,
        "price": "5",
    } | more


def send(office, user, name, *rows, **more):
    """The causes of a refusal, if there is one."""
    response = office.program(user).post(f"/submissions/{name}", json={"rows": rows, **more})
    assert response.status_code in (200, 422), response.text
    return [each["cause"] for each in response.json().get("problems", ())]


def standing(office, user, name, *columns, day=DAY):
    rows = office.program(user).json(f"/submissions/{name}", day=day)["items"]
    return [tuple(row["cells"][each] for each in columns) for row in rows]


def imported(office, files):
    write(office.path.parent / "more", files)
    now = datetime.fromisoformat(office.now).replace(tzinfo=ZONE)
    (workspace := gridsettle.Workspace(office.path, now=now)).import_files(office.path.parent / "more")
    return workspace


def test_an_offer_is_typed_changed_withdrawn_and_made_again(market):
    alder = market.person("alder")
    page = alder.open(alder.open("/submit").link("Offers"))
    assert f"{EVE} 13:00 PDT" in page.text and "GAS" not in page.source
    address, fields = page.form("Add a row")
    address, fields = alder.submit(address, fields | {"row": ["1", "2"]}).form("Submit")
    typed = fields | {"row": ["1", "2", "3"]} | {f"2.{name}": text for name, text in offer().items()}
    assert "Row 2 Product is blank" in alder.submit(address, typed | {"2.product": ""}, status=422).text
    page = alder.submit(address, typed)
    address, fields = alder.open(page.link("ALDER:O1")).form("Submit")
    (row,) = (page := alder.submit(address, fields | {"1.mw": "45"})).table(f"Standing for {DAY}")
    assert (row["Offer id"], row["MW"], row["Closes"], row["State"]) == ("ALDER:O1", "45", f"{EVE} 13:00 PDT", "Open")
    address, fields = page.form("Withdraw")
    page = alder.submit(address, fields | {"withdrawn": "ALDER:O1"})
    assert page.table(f"Standing for {DAY}")[0]["State"] == "Withdrawn"
    alder.submit(page.address, typed | {"once": "again"})
    assert standing(market, "alder", "offers", "offer", "mw") == [("ALDER:O1", "30")]


def test_nobody_can_touch_or_detect_another_s_offer_by_its_id(market):
    workspace = imported(
        market,
        {
            "offers.csv": table("offer,resource,product,interval_start,mw,price", f"O1,DAM,spinning,{HOUR},30,9"),
            "certifications.csv": table("certification,resource,product", "1,DAM,spinning", "2,GAS,spinning"),
            "reserve_requirement.csv": table("region,product,interval_start,value", f"WEST,spinning,{HOUR},40"),
        },
    )
    birch = market.program("birch")
    used, unused = (
        birch.post("/submissions/offers", json={"rows": [offer("GAS", offer=id_)], "dry_run": True}).text
        for id_ in ("O1", "O2")
    )
    assert used == unused.replace("O2", "O1")
    assert send(market, "birch", "offers", offer("DAM", "0")) == ["resource DAM is not one of yours"]
    assert birch.post("/submissions/offers/withdraw", json={"day": DAY, "ids": ["O1"]}).status_code == 422
    assert birch.get("/submissions/offers", params={"day": DAY, "customer": "ALDER"}).status_code == 404
    assert birch.post("/submissions/offers", json={"rows": [offer()], "customer": "ALDER"}).status_code == 404
    market.person("birch").open("/submit/offers?customer=ALDER", 404)
    assert (
        send(market, "birch", "offers", offer("GAS", "25")) == send(market, "alder", "offers", offer(price="8")) == []
    )
    assert standing(market, "alder", "offers", "offer", "price") == [("O1", "8")]
    # 40 MW are needed: all 25 at $5, and 15 at $8.
    awards = workspace.auctions.run(DAY).offers().select("offer", "award")
    assert dict(awards.rows()) == {"BIRCH:O1": Decimal(25), "O1": Decimal(15)}


def test_between_the_rounds_an_offer_can_be_added_but_not_changed(market):
    assert send(market, "alder", "offers", offer()) == []
    market.now = f"{EVE}T13:00"
    closed = f"it is too late to change offer ALDER:O1: it closed at {EVE} 13:00 PDT"
    assert send(market, "alder", "offers", offer(), offer(offer="O2")) == []
    assert send(market, "alder", "offers", offer(offer="ALDER:O1", mw="0")) == [closed]
    assert send(market, "alder", "offers", offer(offer="O2", mw="7")) == []
    market.now = f"{EVE}T15:00"
    assert send(market, "alder", "offers", offer(offer="O3")) == [
        f"it is too late for offer O3: it closed at {EVE} 15:00 PDT"
    ]
    assert standing(market, "alder", "offers", "mw") == [("30",), ("7",)]


def test_a_bid_for_rights_is_for_its_sender_and_closes_with_its_auction(market):
    bid = {"bid": "B1", "auction": "day-ahead", "auction_day": DAY, "customer": "ALDER", "side": "buy"}
    bid |= {"source": "A", "sink": "B", "mw": "10", "price": "2"}
    assert send(market, "birch", "rights_bids", bid) == ["customer ALDER is not one of yours"]
    assert send(market, "alder", "rights_bids", bid | {"auction": "annual"})[0].startswith("no annual auction is held")
    market.now = f"{DAY}T05:59:59"
    assert send(market, "alder", "rights_bids", bid) == []
    market.now = f"{DAY}T06:00"
    assert send(market, "alder", "rights_bids", bid | {"mw": "0"})[0].endswith(f"it closed at {DAY} 06:00 PDT")
    assert standing(market, "alder", "rights_bids", "bid", "mw") == [("ALDER:B1", "10")]
    assert standing(market, "birch", "rights_bids", "bid") == []


def test_a_run_of_hours_is_typed_as_one_row_and_closes_as_each_begins(market):
    alder = market.person("alder")
    address, fields = alder.open(f"/submit/balancing_offer?day={DAY}").form("Submit")
    fields |= {"1.resource": "DAM", "1.interval_start": HOUR, "1.#through": LATER, "1.value": "10"}
    assert [row["Value (MW)"] for row in alder.submit(address, fields).table(f"Standing for {DAY}")] == ["10"] * 5
    market.now = f"{DAY}T16:00"
    page = alder.submit(address, fields | {"1.value": "20", "once": "again"}, status=422)
    assert f"Row 1 It is too late for resource DAM at {DAY} 16:00 PDT" in page.text


@pytest.mark.parametrize("market", ["rto-west"], indirect=True)
def test_a_dispatch_bid_closes_with_the_first_stage_that_it_was_in_time_for(market):
    bid = {"bid": "B1", "resource": "DAM", "side": "increment", "interval_start": HOUR, "mw": "10", "price": "20"}
    leg = {"leg": "L1", "customer": "ALDER", "bundle": "X", "resource": "GAS", "interval_start": HOUR, "mw": "5"}
    assert send(market, "alder", "legs", leg) == ["resource GAS is not one of yours"]
    assert send(market, "alder", "bids", bid) == []
    market.now = f"{DAY}T15:29"
    assert send(market, "alder", "bids", bid | {"interval_start": LATER})[0].endswith(f"closed at {EVE} 12:00 PDT")
    assert send(market, "alder", "bids", bid | {"bid": "B2", "market": "real_time"}) == []
    market.now = f"{DAY}T15:30"
    moved = bid | {"bid": "B2", "market": "real_time", "interval_start": LATER}
    assert send(market, "alder", "bids", moved)[0].endswith(f"closed at {DAY} 15:30 PDT")


@pytest.mark.parametrize("market", ["rto-west"], indirect=True)
def test_each_congestion_cap_closes_with_its_own_market(market):
    town = table("resource,customer,kind,node,region", "TOWN,ALDER,load,A,WEST")
    imported(
        market, {"resources.csv": town, "schedules.csv": table("schedule,customer,source,sink", "OWN,ALDER,DAM,TOWN")}
    )
    cap, market.now = {"schedule": "OWN", "interval_start": HOUR, "value": "5"}, f"{DAY}T15:29"
    assert send(market, "alder", "congestion_cap", cap)[0].endswith(f"closed at {EVE} 12:00 PDT")
    assert send(market, "alder", "rt_congestion_cap", cap) == []
    assert "15:30 PDT (Real-time dispatch)" in market.person("alder").open(f"/submit/rt_congestion_cap?day={DAY}").text


@pytest.mark.parametrize("market", ["grid-west", "rto-west"], indirect=True)
def test_everything_that_can_be_sent_has_a_form_that_names_nothing_of_another_s(market):
    alder = market.person("alder")
    for name in sent_by_owners(market.site.tariff()):
        page = alder.open(f"/submit/{name}")
        assert page.form("Submit") and "GAS" not in page.source and "BIRCH" not in page.source


def test_rows_that_are_no_table_are_refused_in_words(market):
    assert send(market, "alder", "offers", offer(mws="1")) == ["offers has no column mws"]
    assert send(market, "alder", "offers", offer(offer="a\nb")) == [
        "a value holds a line end or another control character"
    ]
    assert send(market, "alder", "offers", {"resource": "DAM"})[0].startswith("interval_start '' is not a time")
    assert send(market, "alder", "offers", offer(), offer(offer="ALDER:O1", mw="1"))[0].startswith(
        "two rows that differ"
    )
    assert market.program("alder").post("/submissions/reserve_award", json={"rows": [offer()]}).status_code == 404


@pytest.mark.parametrize("market", ["grid-west", "rto-west"], indirect=True)
def test_a_schedule_from_anothers_generator_is_for_staff_to_enter(market):
    town = table("resource,customer,kind,node,region,capacity", "TOWN,ALDER,load,A,WEST,100")
    schedules = table("schedule,customer,source,sink,firm", "OWN,ALDER,DAM,TOWN,yes", "BOUGHT,ALDER,GAS,TOWN,yes")
    imported(market, {"resources.csv": town, "schedules.csv": schedules})
    own, bought = ({"schedule": name, "interval_start": HOUR, "value": "50"} for name in ("OWN", "BOUGHT"))
    assert send(market, "alder", "scheduled_energy", own) == []
    (cause,) = send(market, "alder", "scheduled_energy", bought)
    assert "BOUGHT" in cause and cause.endswith("only the operator can enter it")


def test_an_obligation_that_would_stop_the_auction_is_refused(market):
    for mw in ("-1", "1e30"):
        row = {"customer": "ALDER", "region": "WEST", "interval_start": HOUR, "value": mw}
        (cause,) = send(market, "alder", "on_demand_obligation", row)
        assert cause.endswith("it must be from 0 MW to 20,000 MW")
