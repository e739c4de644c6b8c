from decimal import Decimal

import pytest

from tests.intake.area import DAY, USUAL, amounts, refusal, series

NEXT = "2024-06-04"


def test_an_adjustment_is_billed_once_on_the_next_statement(area):
    workspace = area.workspace
    area.take(series(NEXT))
    workspace.settle(DAY)
    assert workspace.adjust("BIRCH", "-12.34", "Meter seal replaced twice") == 1
    assert not workspace.settle(DAY).new
    assert amounts(area.settled(NEXT)) == USUAL | {("BIRCH", "MISC-ADJ"): "-12.34"}
    final = area.settled(NEXT, "final")
    assert (amounts(final, "current")["BIRCH", "MISC-ADJ"], amounts(final)["BIRCH", "MISC-ADJ"]) == ("-12.34", "0.00")
    assert ("BIRCH", "MISC-ADJ") not in amounts(area.settled(DAY, "final"))
    assert workspace.adjustments()["statement"].to_list() == [f"{NEXT}/initial/BIRCH"]
    assert "Meter seal replaced twice" in str(final.explain("BIRCH", "MISC-ADJ"))
    assert "Meter seal" not in str(final.explain("ALDER", "MISC-ADJ"))
    assert workspace.verify().runs == 4


def test_an_adjustment_for_a_day_waits_for_that_day_and_makes_it_a_changed_one(area):
    workspace = area.workspace
    workspace.settle(DAY, "final")
    workspace.adjust("PDP", 5, "Share of a refund", day=DAY)
    area.take(series(NEXT))
    assert amounts(area.settled(NEXT)) == USUAL
    assert workspace.changes().select("changed", "amount").rows() == [("Share of a refund", Decimal("5.00"))]
    assert workspace.settle(DAY, "resettlement").amount == 5
    assert workspace.changes().is_empty()


def test_a_reference_makes_a_retry_harmless(area):
    adjust = area.workspace.adjust
    assert adjust("BIRCH", "-12.34", "Seal", reference="T-1") == 1
    area.workspace.settle(DAY)
    assert adjust("BIRCH", "-12.34", "Seal", reference=" T-1 ") == 1
    assert adjust("ALDER", "-12.34", "Seal", reference="T-1") == 2
    assert "BIRCH's adjustment 1, which differs" in refusal(adjust, "BIRCH", "-12.35", "Seal", reference="T-1")
    assert "which differs" in refusal(adjust, "BIRCH", "-12.34", "Seal", day=NEXT, reference="T-1")
    assert [adjust("BIRCH", "1", "Fee") for _ in range(2)] == [3, 4]


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("ALDER", "1.005", "Why"), {}, "not an amount of dollars and cents"),
        (("ALDER", 1.5, "Why"), {}, "is a float"),
        (("ALDER", "0", "Why"), {}, "at least a cent"),
        (("ALDER", "1", " "), {}, "needs a reason"),
        (("ALDER", "1", "Why"), {"reference": " "}, "a reference is one line"),
        (("ALDR", "1", "Why"), {}, "unknown customer ALDR"),
        (("ALDER", "1", "Why"), {"charge_type": "64750"}, "not a code for adjustments"),
    ],
)
def test_a_bad_adjustment_is_refused(bare, arguments, options, words):
    bare.take({"customers.csv": "customer,name,kind\nALDER,Alder,customer\n"})
    assert words in refusal(bare.workspace.adjust, *arguments, **options)
    assert bare.workspace.adjustments().is_empty()


def test_a_credit_with_no_run_to_come_is_shown_and_a_resettlement_bills_it(area):
    workspace = area.at("2024-09-03")
    workspace.settle(DAY, "final")
    workspace.adjust("BIRCH", "-412.07", "Dispute granted")
    (row,) = workspace.status().filter(state="unbilled").rows(named=True)
    assert (row["job"], row["detail"]) == ("adjustment 1", "-$412.07 for BIRCH waits for the next run of any day")
    settled = workspace.settle(DAY, "resettlement")
    assert (settled.run, settled.amount) == ("resettlement-1", Decimal("-412.07"))
    assert not workspace.settle(DAY, "resettlement").new
    assert workspace.status().filter(state="unbilled").is_empty()
    assert workspace.verify().runs == 2
