from datetime import date

import pytest

from engine.comparison.blending import blend
from engine.comparison.rule_changes import RuleTexts, rule_changes, written
from engine.tariff.loader import load_tariff
from engine.tariff.sections import SECTIONS
from gridsettle.operations.rule_sources import read_tariff, shipped_folder, tariff_names
from tests.comparing.conftest import RATE, add_fee, rows, run
from tests.engine.small_tariff import BASE
from tests.intake.area import DAY, METER, PRICE, RESOURCES, at, refusal, starts, table

STEP = ("kind", "cause", "customer", "charge_type", "amount")


def test_each_cause_has_its_dollars_and_they_sum_to_the_statement(loaded):
    add_fee(loaded)
    loaded.settled()
    loaded.take({"load_meter-fix.csv": table(METER, f"LOAD_A,{at('10:00')},130")})
    loaded.take({"lap_price-fix.csv": table(PRICE, f"LAP,{at('10:00')},30")})
    loaded.edit(RATE, "0.10", "0.20")
    loaded.workspace.adjust("BIRCH", "-5.00", "Goodwill")
    statement = loaded.settled(run="final").summary()
    found = loaded.workspace.diff(DAY)
    # At 10:00 the loads were 3 and 7 MWh over. They are now 110 over, shared 130 to 70: 71.5 and 38.5 MWh.
    assert rows(found, *STEP) == [
        ("input", "lap_price", "ALDER", "64750", "30.00"),
        ("input", "lap_price", "BIRCH", "64750", "70.00"),
        ("input", "load_meter", "ALDER", "64750", "2055.00"),
        ("input", "load_meter", "ALDER", "64770", "35.00"),
        ("input", "load_meter", "ALDER", "FEE", "10.00"),
        ("input", "load_meter", "BIRCH", "64750", "945.00"),
        ("input", "load_meter", "BIRCH", "64770", "-35.00"),
        ("rule", "fee_rate", "ALDER", "FEE", "82.00"),
        ("rule", "fee_rate", "BIRCH", "FEE", "168.00"),
        ("adjustment", "1", "BIRCH", "MISC-ADJ", "-5.00"),
    ]
    assert found["amount"].sum() == statement["amount"].sum()
    assert found["change"].unique(maintain_order=True).to_list() == [
        "with lap_price-fix.csv (import 4)",
        "with load_meter-fix.csv (import 3)",
        f"value: 0.10 USD/MWh → 0.20 USD/MWh ({RATE}:6)",
        "Goodwill",
    ]
    text = run(loaded, "diff", DAY, "final", "initial", "--customer", "BIRCH").stdout
    assert "without load_meter-fix.csv (import 3)" in text
    assert text.endswith("Whole difference: -$1,143.00\n")


def test_changes_that_cannot_be_settled_apart_share_a_step(settled):
    meter, schedule = (table(METER, *(f"GEN_B,{t},{n}" for t in starts(every))) for every, n in ((5, 0), (60, 1.2)))
    settled.take(
        {"generation_meter.csv": meter, "generation_base_schedule.csv": schedule}
        | {"resources.csv": table(RESOURCES, "GEN_B,BIRCH,generator,HUB,no,,,")}
    )
    add_fee(settled)
    settled.settled(run="final")
    assert rows(settled.workspace.diff(DAY), *STEP) == [
        ("input", "resources, generation_base_schedule, generation_meter", "BIRCH", "64750", "1152.00"),  # 28.8 MWh
        ("rule", "fee_rate", None, None, "0.00"),
        ("rule", "FEE", "ALDER", "FEE", "72.00"),
        ("rule", "FEE", "BIRCH", "FEE", "168.00"),
    ]


def test_a_version_for_other_days_is_no_cause(settled):
    add_fee(settled, since="2024-09-01")
    settled.settled(run="final")
    assert run(settled, "diff", DAY).stdout == "The two runs have the same input, rules and amounts.\n"
    assert "unknown customer ELM" in refusal(settled.workspace.diff, DAY, customer="ELM")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([DAY], "has no run before its initial run"),
        ([DAY, "initial"], "both runs are the initial run"),
        ([DAY, "initial", "final"], "has no run final"),
        (["2024-07-01"], "has not been settled"),
    ],
)
def test_two_runs_are_needed(two_days, arguments, message):
    assert message in refusal(two_days.workspace.diff, *arguments)


@pytest.mark.parametrize("name", tariff_names(shipped_folder()))
def test_blending_keeps_every_rule_of_a_shipped_tariff(name):
    rules = RuleTexts(name, read_tariff(shipped_folder(), name).files)
    blended = RuleTexts(name, load_tariff(name, blend(rules, rules, (), SECTIONS), charges_only=True).files)
    assert {key: written(each) for key, each in blended.entries.items()} == {
        key: written(each) for key, each in rules.entries.items()
    }


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ("{title: Rate, source: A, value: 1}", []),
        ("{title: Levy, source: B, versions: [{value: 1}]}", [("reworded", [])]),
        ("{title: Rate, source: A, value: 2}", [("changed", [(date.min, date.max)])]),
        ("{title: Rate, source: A, value: 1, through: 2024-05-31}", [("changed", [(date(2024, 6, 1), date.max)])]),
        (
            "{title: Rate, source: A, value: 1, versions: [{through: 2024-05-31},"
            " {from: 2024-06-01, through: 2024-06-09, value: 2}, {from: 2024-06-10, through: 2024-06-30, value: 3},"
            " {from: 2024-07-01}]}",
            [("changed", [(date(2024, 6, 1), date(2024, 6, 30))])],
        ),
    ],
)
def test_a_rule_changes_on_the_days_on_which_it_says_something_else(after, expected):
    old = RuleTexts("t", BASE | {"rules/t/a.yaml": "parameters:\n  rate: {title: Rate, source: A, value: 1}"})
    new = RuleTexts("t", BASE | {"rules/t/b.yaml": f"# Moved.\nparameters:\n  rate: {after}"})
    assert [(each.kind, list(each.spans)) for each in rule_changes(old, new)] == expected
