import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from gridsettle import Refusal
from tests.metering.metered_area import MONDAY, Area, day_of


def command(area, *words):
    program = Path(sys.executable).with_name("gridsettle")
    return subprocess.run([program, "-w", area.root, *words], capture_output=True, text=True, check=False)


def test_flagged_readings_are_used_and_negative_load_is_not(tmp_path):
    area = Area(tmp_path, "LOAD_1,C01,load,LAP,no,200\nLOAD_2,C02,load,LAP,no,\n")
    step = dict.fromkeys(range(18, 24), 210)  # a lasting rise, to the very edge of the tolerance
    area.read(day_of("LOAD_1", MONDAY, 100, {3: 151, 6: 150, 9: 40, 12: -5, **step, 20: 211}))
    area.read(day_of("LOAD_2", MONDAY, 1, {3: 9}))
    report = area.workspace.meters.report(MONDAY)
    assert [(start.hour, *rest) for start, *rest in report["interval_start", "finding", "check", "value"].rows()] == [
        (3, "flagged", "load_spike", 151),
        (9, "flagged", "load_spike", 40),
        (12, "flagged", "load_spike", -5),
        (12, "rejected", "negative_load", -5),
        (12, "estimated", "", 100),
        (20, "flagged", "load_above_capacity", 211),
    ]
    assert area.workspace.meters.report(MONDAY, customer="C02").is_empty()
    assert area.billed()["quantity"].gather([3, 9, 12, 20]).to_list() == [151, 40, 100, 211]
    assert "the rejected reading  -5 MWh" in area.explained("12:00")
    assert "Negative load" in area.explained("12:00")


def test_any_check_can_be_made_to_reject(area):
    area.edit("rules/common/meter_checks.yaml", "  load_spike:\n", "  load_spike:\n    reject: yes\n")
    area.read(day_of("LOAD_1", date(2024, 6, 2), 90) + day_of("LOAD_1", MONDAY, 100, {0: 900}))
    assert area.billed()["quantity"][0] == 95
    assert area.workspace.verify().runs == 1


def test_generation_is_checked_at_its_own_grain(tmp_path):
    area = Area(tmp_path, "GEN_1,C01,generator,HUB,no,60\n")
    area.read(day_of("GEN_1", MONDAY, 5, {7: 6, 9: -1}, minutes=5), "generation_meter")
    assert area.found("flagged", column="check") == ["generation_above_capacity", "generation_spike"]


def test_lateness_counts_from_a_readings_first_arrival(area):
    area.read(day_of("LOAD_1", MONDAY, 100, {1: None, 2: None, 3: None}), at="2024-06-05T23:59:59-07:00")
    area.read(day_of("LOAD_1", MONDAY, None, {0: 101, 1: 101}), at="2024-06-06T00:00-07:00")
    area.read(day_of("LOAD_1", MONDAY, None, {1: 102, 2: 102}), at="2024-06-09T08:00-07:00")
    assert area.found("late", column="detail") == [
        "Due by 2024-06-05. Came 2024-06-06 00:00 PDT",
        "Due by 2024-06-05. Came 2024-06-09 08:00 PDT",
    ]
    assert area.found("missing", column="detail") == ["Due by 2024-06-05"]


def test_rulings_are_pinned_reversible_and_spare_a_correction(tmp_path, database):
    area = Area(tmp_path, database=database)
    meters, reading = area.workspace.meters, ("load_meter", "LOAD_1", MONDAY)
    area.read(day_of("LOAD_1", MONDAY, 100, {5: 900}))
    assert area.billed()["quantity"][5] == 900

    assert meters.reject(*reading, at="05:30", reason='A "test" pulse, left in') == 1
    assert area.found("rejected", column="detail") == ['By staff, in import 3: A "test" pulse, left in']
    assert area.billed(run="final")["quantity"][5] == 100
    assert "meter_ruling.csv, row 2 (import 3)" in area.explained("05:00")

    meters.accept(*reading, at="05:00", reason="Confirmed on site")
    assert area.found("accepted") == [900]
    assert area.billed(run="resettlement")["quantity"][5] == 900

    meters.reject(*reading, at="05:30", reason='A "test" pulse, left in')
    area.read(day_of("LOAD_1", MONDAY, 101, {5: 900}))  # the same number again corrects nothing
    assert area.found("estimated") == [101]
    correction = area.read(day_of("LOAD_1", MONDAY, None, {5: 120}))
    assert area.billed(run="resettlement")["quantity"][5] == 120
    area.workspace.withdraw(correction)
    assert area.found("estimated") == [101]
    area.workspace.withdraw(5)
    assert area.found("accepted") == [900]
    assert area.workspace.verify().runs == 4


def test_staff_can_overrule_a_check(area):
    area.read(day_of("LOAD_1", MONDAY, 1, {5: -2}))
    area.workspace.meters.accept("load_meter", "LOAD_1", MONDAY, at="05:00", reason="Rooftop solar")
    assert area.found("flagged", column="check") == ["negative_load"]
    assert area.billed()["quantity"][5] == -2


def test_a_rejected_reading_that_was_not_required_is_not_zero(tmp_path):
    area = Area(tmp_path, "GEN_1,C01,generator,HUB,yes,\n")
    area.read(day_of("GEN_1", MONDAY, 100), "generation_meter")  # hourly, so each reading is a twelfth
    assert area.workspace.meters.reject("generation_meter", "GEN_1", MONDAY, through="00:55", reason="Wrong") == 12
    with pytest.raises(Refusal, match="generation_meter is rejected for resource GEN_1 at 2024-06-03 00:00 PDT"):
        area.workspace.settle(MONDAY)
    assert area.found("rejected", column="detail")[0].endswith("Wrong. Nothing to estimate from")


def test_a_bad_ruling_or_report_is_refused_and_stores_nothing(area):
    area.read(day_of("LOAD_1", MONDAY, 100, {5: None}))
    sound = {"meter": "load_meter", "member": "LOAD_1", "day": MONDAY, "reason": "Wrong"}
    for change, message in [
        ({"meter": "load_metre"}, "Did you mean load_meter"),
        ({"member": "LOAD_I"}, "unknown resource LOAD_I"),
        ({"reason": " "}, "needs a reason"),
        ({"reason": "a\0b"}, "needs a reason"),
        ({"at": "05:00"}, "no reading for resource LOAD_1 at 2024-06-03 05:00 PDT"),
        ({"day": "2024-06-04"}, "no reading for resource LOAD_1 on 2024-06-04"),
        ({"at": "07:00", "through": "06:00"}, "06:00 is before 07:00"),
    ]:
        with pytest.raises(Refusal, match=message):
            area.workspace.meters.reject(**sound | change)
    assert area.workspace.imports()["import"].max() == 2
    for days, message in [((MONDAY, "2024-06-02"), "is before the first"), (("2020-01-01",), "not in force")]:
        with pytest.raises(Refusal, match=message):
            area.workspace.meters.report(*days)
    with pytest.raises(Refusal, match="unknown customer C09"):
        area.workspace.meters.report(MONDAY, customer="C09")


def test_the_commands(area):
    area.read(day_of("LOAD_1", MONDAY, 100))
    words = ("load_meter", "LOAD_1", "2024-06-03", "--at", "05:00", "--through", "06:00", "--reason", "Meter test")
    assert command(area, "meters", "reject", *words).stdout == "Rejected 2 readings of LOAD_1 on 2024-06-03.\n"
    table = command(area, "meters", "report", "2024-06-03..2024-06-04").stdout.splitlines()
    assert " ".join(table[1].split()).endswith("05:00 PDT 2 rejected 200.000 MWh By staff, in import 3: Meter test")
    rows = json.loads(command(area, "meters", "report", "2024-06-03", "--customer", "C01", "--format", "json").stdout)
    assert (rows[1]["interval_start"], rows[1]["value"]) == ("2024-06-03T05:00:00-07:00", "100.000000000")


def test_faulty_rules_are_all_reported(area):
    faults = [
        (
            "common/metered_resources",
            "formula: site_output",
            "formula: generation_meter",
            "generation_meter depends on itself",
        ),
        ("common/metered_resources", "senders: may_submit_site", "senders: yes", "senders must be by meter_point"),
        ("common/meter_points", "within: like_day_search", "within: 2 h", "within must be in day"),
        ("common/meter_points", "rulings: meter_ruling", "rulings: site_meter", "site_meter cannot hold rulings"),
        ("common/meter_points", "meter: bus_meter", "meter: meter_ruling", "unknown meter meter_ruling"),
        ("common/metered_resources", "formula: zone_load", 'formula: sum(amount("ENERGY"))', "cannot use an amount"),
    ]
    for name, old, new, _ in faults:
        area.edit(f"rules/{name}.yaml", old, new)
    with pytest.raises(Refusal) as refusal:
        area.workspace.check()
    assert [message for *_, message in faults if message not in str(refusal.value)] == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("value: 3", "value: 2.5", "must be a whole number"), ("7 days", "9000 days", "must be from 0 to 366")],
)
def test_a_senseless_limit_is_refused(area, old, new, message):
    area.edit("rules/common/meters.yaml", old, new)
    with pytest.raises(Refusal, match=message):
        area.workspace.meters.report(MONDAY)


def test_a_report_with_no_findings_says_so(area):
    assert command(area, "meters", "report", "2024-06-03", "--customer", "C03").stdout == (
        "Nothing is missing, late, flagged, rejected or estimated.\n"
    )
