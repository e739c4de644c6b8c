"""Dispatch. At 13:00, 30 MW must move from ALDER's generator at A, at $20, to BIRCH's at C, at $50."""

import pytest

from tests.dispatch.test_workspace import EVE, Market
from tests.intake.area import DAY, at, table
from tests.web.office import Office
from tests.web.picking import picked

STAGE = f"/dispatch/{DAY}/stages/day-ahead"
REPORTS = f"/dispatch/{DAY}/reports"


@pytest.fixture(scope="module")
def dispatched(tmp_path_factory):
    """Staff have cleared the day from its page."""
    market = Market(tmp_path_factory.mktemp("dispatch"))
    market.congest()
    market.take(
        "09:30", EVE, legs=table("leg,customer,bundle,resource,interval_start,mw", f"L1,CEDAR,B,GEN_BB,{at('13:00')},5")
    )
    office = Office(market.path, ("ALDER", "BIRCH", "CEDAR"), f"{EVE}T12:30")
    staff = office.person("settlement")
    page = staff.open(staff.open("/dispatch").link(str(DAY)))
    assert ("Day-ahead market", "Waiting") in picked(page.table("Stages"), "Stage", "State")
    assert "The dispatch has run" in staff.submit(*page.form("Clear now")).text
    return office


def test_staff_see_the_blocks_and_the_flowgate_that_binds(dispatched):
    staff, program = dispatched.person("settlement"), dispatched.program("settlement")
    page = staff.open(staff.open(f"/dispatch/{DAY}").link("Day-ahead market"))
    accepted = set(picked(page.table("Schedules and bids"), "Id", "Accepted MW"))
    assert accepted >= {("S1", "180"), ("DOWN", "30"), ("UP", "30")}
    # Two thirds of what moves from A to C takes the line, so relieving it costs (50 - 20) * 3 / 2.
    binding = staff.open(page.link("Binding flowgates")).table("Binding flowgates")
    assert picked(binding, "From", "Flowgate", "Shadow price $/MWh") == [("13:00 PDT", "AC", "45")]
    assert picked(program.json(f"{STAGE}/flowgates")["items"], "flow", "shadow_price") == [("100", "45")]
    assert program.json(f"{STAGE}/intervals")["total"] == 24
    assert "Did you mean GEN_B?" in page.text


def test_a_customer_sees_prices_and_only_its_own_awards(dispatched):
    alder, program = dispatched.person("alder"), dispatched.program("alder")
    assert picked(alder.open(STAGE).table("Schedules and bids"), "Id", "Accepted MW") == [("DOWN", "30")]
    prices = alder.open(f"{REPORTS}/day_ahead_prices?hour=14").table("Day-ahead nodal prices")
    assert picked(prices, "Node", "Price $/MWh") == [("A", "20"), ("B", "35"), ("C", "50")]
    assert set(picked(program.json(f"{REPORTS}/redispatch")["items"], "resource")) == {("GEN_A",)}
    assert program.json(f"{REPORTS}/schedules")["total"] == 0
    assert picked(program.json(f"{STAGE}/blocks")["items"], "id") == [("DOWN",)]
    for address in (f"{STAGE}?customer=BIRCH", f"{STAGE}?view=flowgates", f"{REPORTS}/schedules?customer=CEDAR"):
        alder.open(address, 404)
    assert program.get(f"{STAGE}/blocks?customer=BIRCH").status_code == 404
    assert "merit-order" not in [each["stage"] for each in program.json(f"/dispatch/{DAY}/stages")["items"]]


def test_a_rejection_suggests_no_name_to_a_customer(dispatched):
    rows = dispatched.program("cedar").json(f"{STAGE}/blocks")["items"]
    assert [row["rejection"] for row in rows if row["id"] == "L1"] == ["unknown resource GEN_BB."]


def test_an_agent_gets_each_public_row_once(dispatched):
    agent = dispatched.program("agent")
    assert agent.json(f"{REPORTS}/day_ahead_prices")["total"] == 3 * 24
    assert {row["id"] for row in agent.json(f"{STAGE}/blocks")["items"]} == {"S1", "L1", "DOWN", "UP"}


def test_a_day_with_nothing_to_clear_is_refused(dispatched):
    program = dispatched.program("settlement")
    job = program.finished(program.post("/dispatch", json={"day": "2024-07-01"}))
    assert (job["state"], job["problems"][0]["cause"]) == ("failed", "there is nothing to clear for 2024-07-01")
    assert program.post("/dispatch", json={"day": str(DAY), "stage": "none"}).status_code == 422


def test_a_tariff_with_no_markets_says_so(office):
    staff = office.person("settlement")
    said = {"/auctions": "auctions no reserves", "/rights": "no registry", "/dispatch": "no nodal market"}
    for address, words in said.items():
        page = staff.open(address)
        assert words in page.text
        assert not page.root.xpath("//nav[@id='menu']//a[@href=$address]", address=address)
    page = office.person().open("/oasis")
    assert "holds no auctions" in page.text
    assert page.root.xpath("//nav[@id='menu']//a[@href='/oasis']")
