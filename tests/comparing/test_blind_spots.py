"""An impact says what it has not worked out."""

from engine.comparison.blind_spots import blind_spots
from gridsettle.operations.rule_sources import read_tariff, shipped_folder
from tests.comparing.conftest import RATE, add_fee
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


def test_a_proposal_names_what_its_impact_leaves_out(settled, passing):
    """The fee starts in September, and its rate rises in October. Only June is settled."""
    add_fee(settled, since="2024-09-01")
    settled.at("2024-06-21").settle(DAY, run="final")
    later = "through: 2024-09-30, value: 0.10 USD/MWh}\n      - {from: 2024-10-01, value: 0.20"
    for name, old, new in ((RATE, "value: 0.10", later), ("protocols/common/rule_changes.yaml", "> 0", ">= 1")):
        (settled.path / name).write_text((settled.path / name).read_text().replace(old, new))
    rules = settled.at("2024-06-22").rules
    case = rules.propose("A rise", by="author-1", first=DAY)
    assert rules.impact(case.id).notices == (
        CASES.format("rule-change"),
        f"FEE is not in force on {DAY}, so what the change to fee_rate does to it is not shown",
    )
    assert "leaves out some of its effects" in case.fields["impact"]


def test_a_day_before_the_tariff_has_no_rules_to_take(two_days):
    message = refusal(two_days.workspace.whatif, DAY, as_of="2015-09-01")
    assert f"{TARIFF} is not in force on 2015-09-01" in message
