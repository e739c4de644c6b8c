"""The steps for dates, terms and meter checks fail when they should. The shipped scenarios show them passing."""

import io

from gridsettle.scenarios.runner import Outcome, run_features
from tests.scenarios.shipped import REPO

NEGATIVE = "And in hour ending 14:\n| input | for | value |\n| load_meter | LOAD_1 | -1 MWh |\n"
WRONG = {
    "Then the timeline has:\n| event | date |\n| meter_data_due | 2024-06-06 |": "actual:   2024-06-05",
    "Then the timeline has:\n| event | date |\n| meter_date_due | 2024-06-05 |": "Did you mean meter_data_due?",
    "Then $36,500.00 due on 2025-01-10 and paid on 2025-01-20 bears $80.41 of interest": "actual:   $80.40",
    "Then $1.00 due on 2020-01-10 and paid on 2020-01-20 bears $0.00 of interest": "no interest rate for 2020-01-11",
    'Then an invoice that is 61 days overdue is aged "31 to 60 days"': "actual:   61 to 90 days",
    "Then a short payer's collateral is not drawn": "actual:   drawn",
    'Then the operator keeps "4564" as its own fee': "actual:   does not keep",
    'Then the operator does not keep "EIM1X" as its own fee': "has no charge type EIM1X",
    'Then the checks on "load_metre" find nothing': "Did you mean load_meter?",
    NEGATIVE
    + 'Then the checks on "load_meter" find nothing': "negative_load | LOAD_1 | 2024-06-03 13:00 PDT | rejected",
}


def test_each_wrong_expectation_fails_and_says_why(tmp_path):
    opening = 'Scenario: Number {}\nGiven the tariff "wapa-dsw-eim" on 2024-06-03\n{}\n'
    (path := tmp_path / "wrong.feature").write_text("Feature: Wrong\n" + "".join(map(opening.format, range(99), WRONG)))
    out = io.StringIO()
    assert run_features(REPO, [path], out=out) == Outcome(passed=0, failed=len(WRONG))
    failures = out.getvalue().split("FAILED")[1:]
    assert [failure for failure, why in zip(failures, WRONG.values(), strict=True) if why not in failure] == []
