import io
from datetime import date

import pytest

import gridsettle
from gridsettle.authoring.new_tariff import new_tariff
from gridsettle.operations.rule_sources import read_tariff


def contents(root):
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_drafts_pass_their_own_scenarios_and_reach_all_that_they_add(own, printed):
    at = "-w", own.path, "--now", "2024-06-20T12:00-07:00", "new"
    assert "Wrote charge_types/own/0701.yaml" in printed(*at, "charge-type", "0701", "--title", 'Fee: "A" #1 @day $5')
    printed(*at, "protocol", "capacity-request", "--from", "2024-08-01")
    tariff = read_tariff(own.path, "own")
    assert tariff.first_day == date(2024, 6, 1)
    assert tariff.charge_types["0701"].title == 'Fee: "A" #1 @day $5'
    assert tariff.charge_types["0701"].versions[0].first == date(2024, 7, 1)
    assert tariff.protocols["capacity-request"].versions[0].first == date(2024, 8, 1)
    assert any("charge_0701_rate is a placeholder" in notice for notice in own.check().notices)
    # The scenario of a pool is finished by stating its weights.
    (own.path / "rules/own/use.yaml").write_text(
        "methods: {by_use: {title: Use, source: S, weight: charge_0701_quantity}}"
    )
    *_, feature = own.authoring.new_charge_type("STUDY", method="by_use")
    weights = "And in hour ending 1:\n| input | for | value |\n| charge_0701_quantity | C01 | 5 MWh |\nWhen "
    feature.write_text(feature.read_text().replace("When ", weights))
    own.test(own.path / "features/own", out=(out := io.StringIO()), coverage=True)
    assert "\n5 passed\n" in out.getvalue()
    assert "/own/" not in out.getvalue().partition("Coverage of")[2]


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        ("eim1t", {}, "has EIM1T already"),
        ("MISC-ADJ", {}, "has MISC-ADJ already"),
        ("../x", {}, "cannot name a charge type"),
        ("inputs", {}, "inputs.yaml is there already"),
        ("outages", {}, "outages.feature is there already"),
        ("administrative", {}, "administrative_rate is defined twice"),
        ("X", {"method": "meterd"}, "Did you mean metered?"),
        ("X", {"title": "One\nsource: two"}, "one line"),
        ("X", {"first_day": "2020-01-01"}, "not in force on 2020-01-01"),
    ],
)
def test_a_refused_draft_changes_nothing(eim, code, options, message):
    before = contents(eim.path)
    with pytest.raises(gridsettle.Refusal, match=message):
        eim.authoring.new_charge_type(code, **options)
    assert contents(eim.path) == before


def test_drafts_are_added_to_the_folders_rules_where_none_are_approved_yet(own):
    with (own.path / "gridsettle.toml").open("a") as settings:
        settings.write("\n[rules]\napproval = true\n")
    gridsettle.Workspace(own.path).authoring.new_charge_type("FEE")
    assert "FEE" in read_tariff(own.path, "own").charge_types


def test_a_protocol_replaces_no_other_and_no_file(eim):
    before = contents(eim.path)
    for name, message in (("billing-dispute", "has billing-dispute already"), ("disputes", "is there already")):
        with pytest.raises(gridsettle.Refusal, match=message):
            eim.authoring.new_protocol(name)
    assert contents(eim.path) == before


@pytest.mark.parametrize(("name", "message"), [("other", "workspace already"), ("common", "share"), ('a"b', "cannot")])
def test_a_tariff_needs_a_sound_name_and_a_folder_of_its_own(own, name, message):
    before = contents(own.path)
    with pytest.raises(gridsettle.Refusal, match=message):
        new_tariff(own.path, name, title=None, first_day=None, database="", now=None)
    assert contents(own.path) == before
