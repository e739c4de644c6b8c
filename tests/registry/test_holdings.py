"""Transfers, grants and corrections, and that no MW leaves a holder twice."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from gridsettle import Refusal
from tests.registry.conftest import ANNUAL, MONTHLY, NETWORK, SEPTEMBER, afc, new_office, reasons, rows

YEAR = {"first": "2025-09-01", "last": "2026-08-31"}


def held(office, day, customer=None):
    table = office.at().rights.holdings(day, customer=customer)
    return rows(table, "customer", "right", "hours", "mw", "tradable", "traded")


def test_translation_alone_gives_nothing_up(office):
    """The three rights net to 80 MW on A-B, and to 40 on each of the others."""
    opened = office.at().rights.open(*ANNUAL)
    assert afc(opened, "2025-09 peak") == [("A-B", "10", "90"), ("A-C", "72", "120"), ("C-B", "72", "120")]


def test_the_registry_gives_the_papers_table_a_b(office):
    rights = office.at().rights
    first = rights.transfer("ETR3", seller="C03", buyer="C04", mw=30, **YEAR)
    second = rights.grant("C02", source="C", sink="B", mw="30", reference="New line", **YEAR)
    assert afc(rights.open(*ANNUAL), "2026-08 off_peak") == [
        ("A-B", "0", "90"),
        ("A-C", "71", "110"),
        ("C-B", "51", "120"),
    ]
    assert held(office, "2025-09-02") == [
        ("C01", "ETR1", "all", "60", "0", "0"),
        ("C02", "ETR2", "all", "60", "0", "0"),
        ("C02", second, "all", "30", "30", "0"),
        ("C03", "ETR3", "all", "30", "30", "30"),
        ("C04", first, "all", "30", "30", "0"),
    ]
    assert held(office, "2025-08-31", "C03") == [("C03", "ETR3", "all", "60", "60", "0")]


def test_expected_use_is_what_counts_and_may_differ_off_peak(office):
    office.give(
        transmission_rights="right,customer,certified,source,sink,expected,expected_off_peak\nETR3,C03,60,A,B,30,0\n"
    )
    opened = office.at().rights.open(*ANNUAL)
    assert [afc(opened, f"2025-09 {kind}")[0][1] for kind in ("peak", "off_peak")] == ["30", "50"]


def test_a_right_that_changes_hands_inside_a_product_counts_once(office):
    rights = office.at().rights
    right = rights.grant("C01", source="B", sink="A", mw=30, reference="New line", **YEAR)
    rights.transfer(right, seller="C01", buyer="C02", mw=30, first="2025-09-10", last="2025-09-12")
    assert afc(rights.open(*ANNUAL), "2025-09 peak")[0] == ("A-B", "10", "70")


def test_hours_that_overlap_cannot_be_transferred_twice(office):
    rights = office.at().rights
    rights.transfer("ETR3", seller="C03", buyer="C04", mw=50, hours="peak", **SEPTEMBER)
    rights.transfer("ETR3", seller="C03", buyer="C01", mw=60, hours="HE1-6", **SEPTEMBER)
    with pytest.raises(Refusal, match="only 10 MW of ETR3 is left to C03 on 2025-09-02 HE22"):
        rights.transfer("ETR3", seller="C03", buyer="C02", mw="10.001", hours="HE22-24", **SEPTEMBER)
    assert held(office, "2025-09-02", "C03") == [
        ("C03", "ETR3", "HE01-06", "0", "0", "60"),
        ("C03", "ETR3", "peak", "10", "10", "50"),
        ("C03", "ETR3", "HE23-24", "60", "60", "0"),
    ]


def test_what_is_transferred_cannot_also_be_sold_and_the_reverse(office):
    office.bid(ANNUAL, "SELL,C03,sell,ETR3,,,40,0,2025-09-01,2025-09-30", "BUY,C04,buy,,A,B,99,5,2025-09-01,2025-09-30")
    assert rows(office.clear(ANNUAL).awards(customer="C03"), "mw") == [("40",), ("40",)]
    rights = office.at("2025-07-01 09:00").rights
    with pytest.raises(Refusal, match="only 20 MW of ETR3 is left"):
        rights.transfer("ETR3", seller="C03", buyer="C01", mw=21, **SEPTEMBER)
    office.bid(MONTHLY, "AGAIN,C03,sell,ETR3,,,20,0,2025-09-01,2025-09-30,peak")
    rights.transfer("ETR3", seller="C03", buyer="C01", mw=15, first="2025-09-15", last="2025-09-15", hours="HE12")
    assert reasons(office.clear(MONTHLY)) == {"AGAIN": "only 5 MW of ETR3 is left to sell"}


def test_of_many_transfers_at_once_only_those_that_fit_are_made(tmp_path, database):
    office = new_office(tmp_path / "office", database)

    def attempt(_):
        try:
            return office.at().rights.transfer("ETR3", seller="C03", buyer="C04", mw=25, **SEPTEMBER)
        except Refusal:
            return None

    with ThreadPoolExecutor(4) as pool:
        assert len(set(filter(None, pool.map(attempt, range(4))))) == 2
    assert held(office, "2025-09-02", "C03") == [("C03", "ETR3", "all", "10", "10", "50")]


def test_a_transfer_is_registered_before_noon_of_the_day_before(office):
    terms = {"seller": "C03", "buyer": "C04", "mw": 1, **SEPTEMBER}
    office.at("2025-08-31 11:59").rights.transfer("ETR3", **terms)
    with pytest.raises(Refusal, match="had to be registered before 2025-08-31 12:00 PDT"):
        office.at("2025-08-31 12:00").rights.transfer("ETR3", **terms)
    assert [len(office.at().notices(customer)) for customer in ("C03", "C04", "C01")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"right": "ETR1", "seller": "C01"}, "Only the translated part"),
        ({"seller": "C02"}, "C02 holds no right ETR3"),
        ({"buyer": "BARRED"}, "BARRED may not transfer rights: the customer is not authorized"),
        ({"buyer": "NOBODY"}, "NOBODY is not a customer"),
        ({"buyer": "C03"}, "to itself"),
        ({"mw": "0.0005"}, "in steps of 0.001"),
        ({"mw": -5}, "not a number of MW"),
        ({"mw": 1.5}, "not a number of MW"),
        ({"hours": "HE25"}, "is none of all, peak"),
        ({"first": "2025-09-07", "last": "2025-09-07", "hours": "peak"}, "there are no peak of 2025-09-07"),
        ({"last": "2025-08-01"}, "before the first"),
    ],
)
def test_a_faulty_transfer_changes_nothing(office, change, message):
    terms = {"right": "ETR3", "seller": "C03", "buyer": "C04", "mw": 5, **SEPTEMBER, **change}
    with pytest.raises(Refusal, match=message):
        office.at().rights.transfer(terms.pop("right"), **terms)
    assert set(office.at().rights.history()["event"]) == {"listed"}


def test_a_retry_is_harmless_and_a_reference_is_for_one_trade(office):
    rights, terms = office.at().rights, {"seller": "C03", "buyer": "C04", "reference": "T-1", **SEPTEMBER}
    assert rights.transfer("ETR3", mw=40, **terms) == rights.transfer("ETR3", mw=40, **terms)
    with pytest.raises(Refusal, match="T-1 is on record with other terms"):
        rights.transfer("ETR3", mw=10, **terms)
    assert held(office, "2025-09-02", "C03")[0][-1] == "40"


def test_a_grant_needs_known_points_and_can_be_retired(office):
    rights = office.at().rights
    with pytest.raises(Refusal, match="base case 1 has no scheduling point D"):
        rights.grant("C01", source="A", sink="D", mw=5, reference="New line", **SEPTEMBER)
    right = rights.grant("C01", source="A", sink="B", mw=50, reference="New line", **SEPTEMBER)
    rights.retire(right, customer="C01", mw=45, reference="It was 5 MW", **SEPTEMBER)
    with pytest.raises(Refusal, match="only 5 MW"):
        rights.retire(right, customer="C01", mw=6, reference="Too much", **SEPTEMBER)
    assert rows(rights.history(right), "event", "mw", "detail") == [
        ("granted", "50", "New line"),
        ("retired", "-45", "It was 5 MW"),
    ]


def test_a_granted_dispute_corrects_what_can_be_traded_and_stays_in_the_history(office):
    workspace = office.at("2025-05-02 09:00")
    workspace.rights.transfer("ETR3", seller="C03", buyer="C04", mw=30, **SEPTEMBER)
    workspace = office.at("2025-05-05 09:00")
    facts = {"right": "ETR3", "effective": "2025-09-15", "reasons": "a", "remedy": "b", "supporting_data": "c"}
    case = workspace.cases.open("translation-dispute", facts, role="customer", customer="C03").id
    workspace.cases.advance(case, "grant", {"corrected": "20 MW", "resolution": "Less"}, role="operator")
    listed = [
        rows(workspace.rights.holdings(day, customer="C03"), "tradable", "over_traded")
        for day in ("2025-09-14", "2025-09-15")
    ]
    assert listed == [[("30", "0")], [("0", "10")]]
    history = workspace.rights.history("ETR3")
    assert history["event"].to_list() == ["listed", "transferred out", "listed", "listed"]
    assert "translated 20" in history["detail"][-1] and case in history["detail"][-1]


def test_a_right_with_no_path_stops_the_auction(office):
    office.give(transmission_rights="right,customer,certified\nETR4,C01,10\n")
    with pytest.raises(Refusal, match=r"transmission_rights.csv:2: right ETR4 has no source and sink"):
        office.at().rights.open(*ANNUAL)


def test_the_monitor_sees_concentration_and_resale(office):
    """September has 720 hours, of which 400 are peak."""
    office.bid(
        ANNUAL, "ONE,C01,buy,,B,A,30,2,2025-09-01,2025-09-30", "TWO,C02,buy,,C,A,18,2,2025-09-01,2025-09-30,peak"
    )
    office.clear(ANNUAL)
    rights = office.at("2025-07-01 09:00").rights
    bought = rights.holdings("2025-09-02", customer="C01").filter(kind="IWR")["right"].item()
    rights.transfer(bought, seller="C01", buyer="C04", mw=10, **SEPTEMBER)
    assert rows(
        rights.concentration(*SEPTEMBER.values()).filter(sink="(all)"), "customer", "mwh", "share_percent", "hhi"
    ) == [
        ("C01", "14400", "50", 3750),
        ("C02", "7200", "25", 3750),
        ("C04", "7200", "25", 3750),
    ]
    assert rows(
        rights.patterns(*SEPTEMBER.values()), "customer", "bought", "transferred_in", "resold", "resold_percent"
    ) == [
        ("C01", "21600", "0", "7200", "33.3"),
        ("C02", "7200", "0", "0", "0"),
        ("C04", "0", "7200", "0", "0"),
    ]


def test_x_factors_are_proposed_from_past_flows_of_the_same_kind(office):
    """Existing rights put 40 MW on A-C, which leaves 80. A past flow of 60 left 60, and one of 20 left 100."""
    flows = office.folder({"flows.csv": "flowgate,period,mw\nA-C,peak,60\nA-C,peak,50\nA-C,off_peak,20\n"})
    table = office.at().rights.x_factors("monthly", "2025-07-21", flows / "flows.csv").filter(flowgate="A-C")
    assert rows(table, "product", "proposed") == [("2025-08 off_peak", "1.25"), ("2025-08 peak", "0.75")]


def test_a_counterflow_that_ends_inside_a_product_frees_nothing_in_it(office):
    """The others put 80 MW on A-B. 90 MW from B to A take 60 off that, but in October only until the 5th."""
    office.give(transmission_rights="right,customer,certified,source,sink,to\nBACK,C04,90,B,A,2025-10-05\n")
    opened = office.at().rights.open(*ANNUAL)
    assert [afc(opened, f"2025-{month} peak")[0] for month in ("09", "10", "11")] == [
        ("A-B", "70", "90"),
        ("A-B", "10", "90"),
        ("A-B", "10", "90"),
    ]


def test_a_right_that_ends_inside_a_product_uses_capacity_for_all_of_it(office):
    """Until the 5th, 180 MW from B to A put 120 on A-B against the others' 80. After it, the 80 stand alone."""
    office.give(transmission_rights="right,customer,certified,source,sink,to\nBACK,C04,180,B,A,2025-10-05\n")
    assert afc(office.at().rights.open(*ANNUAL), "2025-10 peak")[0] == ("A-B", "10", "50")


def test_a_grant_needs_its_points_in_every_base_case_of_its_days(office):
    rights = office.at().rights
    expanded = NETWORK | {"branches.csv": NETWORK["branches.csv"] + "BD,B,D,0.05\n"}
    rights.add_network(office.folder(expanded), **SEPTEMBER)
    with pytest.raises(Refusal, match="base case 1 has no scheduling point D"):
        rights.grant("C01", source="A", sink="D", mw=6, reference="New line", **YEAR)
    rights.grant("C01", source="A", sink="D", mw=6, reference="New line", **SEPTEMBER)
    assert afc(rights.open(*ANNUAL), "2025-09 peak")[0] == ("A-B", "6", "90")  # 10 less two thirds of 6
