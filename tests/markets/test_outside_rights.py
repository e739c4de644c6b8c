"""An outside resource delivers by what the registry of rights says that its customer holds, hour by hour."""

import pytest

import gridsettle
from tests.markets.books import OFFERS, PRODUCTS, awards_of, table
from tests.registry.conftest import new_office

DAY, EVE = "2025-09-03", "2025-09-02 13:00"
ON_THE_DAY = {"first": DAY, "last": DAY}
NO_RIGHT = "an outside resource needs its customer's right"
# Bus B is inside the area, and A and C are not. C03 has 60 MW of ETR3, from A to B, and C01 has no translated right.
RESOURCES = table(
    "resource,customer,kind,node,region,capacity,outside,right",
    "OLD,C03,generator,A,WEST,100,yes,ETR3",
    "NEW,C01,generator,A,WEST,100,yes,",
    "HOME,C02,generator,B,WEST,500,no,",
)


def offer_all(office, hours, resources=RESOURCES):
    """Outside resources are cheapest, so each wins all that it can deliver. An offer's id ends in its hour's place."""
    names = [line.split(",")[0] for line in resources.splitlines()[1:]]
    offers = (
        f"{name}-{place},{name},spinning,{hour},300,{9 if name == 'HOME' else 1}"
        for name in names
        for place, hour in enumerate(hours)
    )
    office.give(
        resources=resources,
        certifications=table(
            "certification,resource,product", *(f"{name}-{its},{name},{its}" for name in names for its in PRODUCTS)
        ),
        offers=table(OFFERS, *offers),
        reserve_requirement=table(
            "region,product,interval_start,value", *(f"WEST,spinning,{hour},200" for hour in hours)
        ),
    )


@pytest.fixture
def office(tmp_path):
    office = new_office(tmp_path / "office")
    offer_all(office, [f"{DAY}T03:00-07:00", f"{DAY}T13:00-07:00"])
    return office


def test_a_transfer_moves_the_right_to_deliver_in_its_own_hours(office):
    assert awards_of(office.at(EVE).auctions.run(DAY)) == {"OLD-0": 60, "HOME-0": 140, "OLD-1": 60, "HOME-1": 140}
    office.at().rights.transfer("ETR3", seller="C03", buyer="C01", mw="25.5", hours="peak", **ON_THE_DAY)
    auction = office.at(EVE).auctions.run(DAY)
    assert awards_of(auction) == {"OLD-0": 60, "HOME-0": 140, "OLD-1": 34.5, "NEW-1": 25.5, "HOME-1": 140}
    assert NO_RIGHT in auction.why("NEW-0")
    assert office.at(EVE).auctions.run(DAY).notices == ("Nothing has changed since auction 2.",)


def test_a_right_sold_at_auction_serves_its_buyer_and_no_longer_its_seller(office):
    monthly, term = ("monthly", "2025-08-25"), "2025-09-01,2025-09-30,peak"
    office.bid(monthly, f"S,C03,sell,ETR3,A,B,60,0,{term}", f"B,C01,buy,,A,B,70,5,{term}")
    office.at().rights.add_network(
        office.folder(
            {
                "branches.csv": "branch,from_bus,to_bus,reactance\nAB,A,B,0.05\nCB,C,B,0.05\n",
                "flowgates.csv": "flowgate,branch,capacity,x_factor\nA-B,AB,130,1\n",
            }
        )
    )
    office.clear(monthly)  # ETR1 takes 60 of the 130 MW, so the buyer's 70 need all that the seller has
    auction = office.at(EVE).auctions.run(DAY)
    assert awards_of(auction) == {"OLD-0": 60, "HOME-0": 140, "NEW-1": 70, "HOME-1": 130}
    assert NO_RIGHT in auction.why("OLD-1")


def test_rights_add_up_if_they_run_from_the_resource_to_a_point_inside(office):
    rights = office.at().rights
    granted = rights.grant("C03", source="A", sink="B", mw=30, reference="first", **ON_THE_DAY)
    rights.retire(granted, customer="C03", mw=10, hours="HE14", reference="mistake", **ON_THE_DAY)
    rights.grant("C01", source="A", sink="C", mw=40, reference="ends outside", **ON_THE_DAY)
    rights.grant("C01", source="C", sink="B", mw=40, reference="starts elsewhere", **ON_THE_DAY)
    rights.grant("C01", source="A", sink="B", mw=40, reference="another day", first="2025-09-04", last="2025-09-04")
    assert awards_of(office.at(EVE).auctions.run(DAY)) == {"OLD-0": 90, "HOME-0": 110, "OLD-1": 80, "HOME-1": 120}


def test_resources_share_what_was_acquired_in_both_of_the_repeated_hours(tmp_path):
    office, day = new_office(tmp_path / "office"), "2025-11-02"
    hours = [f"{day}T01:00-07:00", f"{day}T01:00-08:00", f"{day}T02:00-08:00"]
    offer_all(office, hours, RESOURCES + "SMALL,C01,generator,A,WEST,50,yes,\n")
    office.at().rights.transfer("ETR3", seller="C03", buyer="C01", mw=60, first=day, last=day, hours="HE2")
    awards = awards_of(office.at(EVE).auctions.run(day))
    outside = {offer: mw for offer, mw in awards.items() if not offer.startswith("HOME")}
    assert outside == {"NEW-0": 40, "SMALL-0": 20, "NEW-1": 40, "SMALL-1": 20, "OLD-2": 60}


def test_no_more_is_delivered_than_is_certified(office):
    office.give(transmission_rights=table("right,customer,certified,translated,source,sink", "ETR3,C03,45,60,A,B"))
    assert awards_of(office.at(EVE).auctions.run(DAY))["OLD-0"] == 45


def test_a_fault_in_a_right_that_no_offer_uses_stops_nothing(office):
    office.at().rights.transfer("ETR3", seller="C03", buyer="C01", mw=10, **ON_THE_DAY)
    office.give(transmission_rights=table("right,customer,certified,source,sink", "ETR2,C02,-60,C,B"))
    assert awards_of(office.at(EVE).auctions.run(DAY))["NEW-0"] == 10


def test_a_file_cannot_stand_in_for_the_registry(office):
    header = "customer,node,withdrawal_point,interval_start,value"
    office.give(rights_acquired=table(header, f"C01,A,B,{DAY}T13:00-07:00,50"))
    with pytest.raises(gridsettle.Refusal, match=f"rights_acquired for {DAY} has been imported"):
        office.at(EVE).auctions.run(DAY)


def test_an_input_that_cannot_hold_the_registry_is_refused(office):
    office.edit("acquired: rights_acquired", "acquired: reserve_award", "rules/grid-west/market.yaml")
    with pytest.raises(gridsettle.Refusal, match=r"reserve_award must be MW by \[customer, SOURCE, SINK\] every hour"):
        office.at().check()
