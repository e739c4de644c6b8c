"""An impact says what it has not worked out."""

from engine.comparison.blind_spots import blind_spots
from gridsettle.operations.rule_sources import read_tariff, shipped_folder
from tests.comparing.test_rule_history import passing
from tests.intake.area import DAY, TARIFF, refusal

__all__ = ["passing"]

CASES = "Cases are not decided again, so what the change to {} does to them is not shown"


def test_what_an_auction_reads_is_named_however_indirectly():
    """The share sets the requirement that the auction buys. The fee is only billed."""
    changed = [("parameters", name) for name in ("regulation_share", "least_offer_price", "scheduling_fee")]
    assert list(blind_spots(read_tariff(shipped_folder(), "grid-west"), changed)) == [
        "Auctions and dispatch are not cleared again, so what the change to least_offer_price, regulation_share does "
        "to them is not shown"
    ]


def test_whatif_does_not_pass_off_a_deposit_as_having_no_effect(two_days):
    impact = two_days.workspace.whatif(DAY, parameters={"certification_deposit": "9000"})
    assert impact.notices == (CASES.format("certification_deposit"),)


def test_a_reviewer_is_told_too(settled, passing):
    path = settled.path / "protocols/common/rule_changes.yaml"
    path.write_text(path.read_text().replace("scenarios_passed > 0", "scenarios_passed >= 1"))
    rules = settled.workspace.rules
    case = rules.propose("Wording", by="author-1")
    assert CASES.format("rule-change") in rules.impact(case.id).notices
    assert "leaves out its effect" in case.fields["impact"]


def test_a_day_before_the_tariff_has_no_rules_to_take(two_days):
    message = refusal(two_days.workspace.whatif, DAY, as_of="2015-09-01")
    assert f"{TARIFF} is not in force on 2015-09-01" in message
