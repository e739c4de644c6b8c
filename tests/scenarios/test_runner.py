import io
import re
import shutil
from pathlib import Path

import pytest

from engine.problems import Refusal
from gridsettle.scenarios.runner import Outcome, run_features

REPO = Path(__file__).parents[2]
OPENING = """\
Feature: A generator
  Scenario: {name}
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And in hour ending 14:
      | input                    | for   | value      |
      | generation_base_schedule | GEN_1 | 100 MW     |
      | generation_meter         | GEN_1 | 105 MWh    |
      | rtd_price                | HUB   | 24 USD/MWh |
"""
WHEN = 'When charge type "64750" is settled\n'
THEN = 'Then "C01" is credited $120.00\n'
UNPRICED = "And in hour ending 15:\n| input | for | value |\n| generation_meter | GEN_1 | 1 MWh |\n"
REPORT = (
    'And the rules:\n"""\nreports:\n  output: {title: Output, source: S, by: [resource], every: hour,\n'
    '           where: generation_base_schedule > 0, columns: {metered: generation_meter}}\n"""\n'
)

# What follows the opening, from line 9, and what the report must then say.
FAILING = {
    "wrong_amount": (
        WHEN + 'Then "C01" is charged $120.00',
        [
            'features/wrong_amount.feature:10: Then "C01" is charged $120.00',
            "expected: charged $120.00\n  actual:   credited $120.00",
            "C01 · 64750 · GEN_1 · 2024-06-03 13:00 PDT  -$10.00",
            "features/wrong_amount.feature, row 7, spread evenly",
        ],
    ),
    "no_line": (WHEN + 'Then "C02" is charged $1.00', ["actual:   owes nothing", "no line: the quantity is zero"]),
    "unlisted_amount": (
        WHEN + "Then the amounts are:\n| customer | amount |\n| C02 | $0.00 |",
        ["expected: C01  $0.00\n  actual:   C01  -$120.00"],
    ),
    "wrong_quantity": (WHEN + 'Then "C01" has a quantity of 5 MWh', ["actual:   -5 MWh"]),
    "wrong_mark": (WHEN + 'Then "C01" has no marks', ["actual:   generation_meter spread evenly"]),
    "wrong_value": (
        "Then the values are:\n| formula | for | value |\n| generator_imbalance | GEN_1 | 5 MWh |",
        ["wrong_value.feature:11: | generator_imbalance", "actual:   -5 MWh", "generation_base_schedule"],
    ),
    "level_changes": (
        'Then the value of "generation_base_schedule" for "GEN_1" in hours ending 14 to 15 is 100 MW',
        ["actual:   0 MW", "GEN_1 · 2024-06-03 14:00 PDT"],
    ),
    "wrong_report_row": (
        REPORT + 'Then the report "output" shows:\n| resource | metered |\n| GEN_1 | 100 MWh |',
        ["expected: GEN_1 | 100 MWh\n  actual:   GEN_1 | 105 MWh"],
    ),
    "unlisted_report_row": (
        REPORT + 'Then the report "output" at 13:30 is empty',
        ["actual:   GEN_1 | 2024-06-03 13:00 PDT | 105 MWh"],
    ),
    "report_of_another_day": (REPORT + 'Then the report "output" on 2024-06-04 is empty', ["is for 2024-06-03"]),
    "misspelt_report": (REPORT + 'Then the report "outptu" is empty', ["Did you mean output?"]),
    "unknown_step": (
        'When charge code "64750" is run\n' + THEN,
        ["unknown_step.feature:9:", 'The nearest is:\n    When charge type "CODE" is settled'],
    ),
    "no_then": (WHEN, ["no_then.feature:2: the scenario has no Then step"]),
    "no_when": (THEN, ["nothing is settled yet"]),
    "stale_run": (WHEN + "Given unstated inputs are missing\n" + THEN, ["nothing is settled yet"]),
    "refused": (UNPRICED + WHEN + THEN, ["actual:   the run is refused", "rtd_price is missing for node HUB"]),
    "refused_last": (WHEN + THEN + UNPRICED.replace("And", "Given") + WHEN, ["the run is refused"]),
    "not_refused": (WHEN + 'Then the run is refused with "price"', ["actual:   the run is settled"]),
    "refused_otherwise": (UNPRICED + WHEN + 'Then the run is refused with "meter"', ['a refusal with "meter"']),
    "misspelt_customer": (WHEN + 'Then "C1" owes nothing', ["unknown customer C1. Did you mean C01?"]),
    "misspelt_id": (WHEN + 'Then "C01" owes nothing on "GEN1"', ["could be on GEN1"]),
    "unsettled_code": (WHEN + 'Then "C01" owes nothing for charge type "701"', ["701 was not settled"]),
    "other_day": (WHEN + 'Then "C01" owes nothing on 2024-06-04', ["only 2024-06-03 was settled"]),
    "part_of_a_line": (WHEN + 'Then "C01" owes nothing from 13:00 until 13:01', ["is for a whole 5min"]),
    "misspelt_input": (
        UNPRICED.replace("generation_meter", "generaton_meter") + WHEN + 'Then the run is refused with "input"',
        ["misspelt_input.feature:11:", "Did you mean generation_meter?"],
    ),
    "wrong_unit": (UNPRICED.replace("MWh", "MW") + WHEN + THEN, ["1 MW is in MW, but MWh is needed"]),
    "misspelt_column": (UNPRICED.replace("value", "valeu") + WHEN + THEN, ['no column "valeu". Did you mean value?']),
    "faulty_rules": (
        'And the rules:\n# A note\n"""\ndeterminants:\n  x: {title: X, source: S, formula: lod_meter}\n"""\n'
        + WHEN
        + THEN,
        ["features/faulty_rules.feature:13:37: unknown name lod_meter"],
    ),
    "bad_gherkin": ("Whn the day is settled\n", ["features/bad_gherkin.feature:9: this is not Gherkin"]),
    "ragged_table": ("| one cell |\n", ["features/ragged_table.feature:9:", "as many cells"]),
    "same_name": (WHEN + THEN + "Scenario: same_name\n" + THEN, ["the scenario at line 2 has the same name"]),
}


def make_workspace(root):
    for folder in ("rules", "charge_types", "protocols", "features/wapa-dsw-eim/cast"):
        shutil.copytree(REPO / folder, root / folder)
    return root


def write(root, name, text):
    path = root / f"features/{name}.feature"
    path.write_text(text, "utf-8")
    return path


@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    """One run of all the cases, in a workspace whose surroundings would upset a plain pytest."""
    root = make_workspace(tmp_path_factory.mktemp("surroundings") / "workspace")
    for folder in (root.parent, root, root / "features"):
        (folder / "conftest.py").write_text("raise SystemExit")
        (folder / "pytest.ini").write_text("[pytest]\naddopts = --no-such-option")
    for name, (steps, _) in FAILING.items():
        write(root, name, OPENING.format(name=name) + steps)
    write(root, "good", "\ufeff" + (OPENING.format(name="good") + WHEN + THEN).replace("\n", "\r\n"))
    write(root, "tagged", "@skip\n" + OPENING.format(name="tagged") + WHEN + 'Then "C01" owes nothing')
    write(root, "hidden", OPENING.format(name="hidden").replace("Scenario:", "Scenaro:") + WHEN + THEN)
    write(root, "empty", "# To be written\n")
    before, out = sorted(root.parent.rglob("*")), io.StringIO()
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(root)
        patch.setenv("PYTEST_ADDOPTS", "--no-such-option")
        outcome = run_features(Path(), out=out)
    return outcome, out.getvalue(), sorted(root.parent.rglob("*")) == before


def failure(ran, name):
    return re.search(rf"^FAILED  (features/)?{name}(\.feature)?\n.*?(?=^\S)", ran[1], re.MULTILINE | re.DOTALL)[0]


@pytest.mark.parametrize("name", FAILING)
def test_a_failure_is_reported_in_an_analysts_terms(ran, name):
    for words in FAILING[name][1]:
        assert words in failure(ran, name)


def test_a_tag_cannot_skip_a_scenario(ran):
    assert "expected: owes nothing" in failure(ran, "tagged")


def test_a_misspelt_heading_cannot_hide_a_scenario(ran):
    assert "hidden.feature:10: this step is in no scenario" in failure(ran, "hidden")


def test_the_report_counts_scenarios_and_shows_no_python(ran):
    outcome, report, _ = ran
    assert outcome == Outcome(passed=1, failed=len(FAILING) + 2)
    assert report.endswith(f"\n1 passed, {outcome.failed} failed\n")
    assert not re.search(r"Traceback|\.py\b|Error|itself failed", report)


def test_nothing_is_left_in_the_workspace(ran):
    assert ran[2]


def test_a_second_run_sees_an_edited_tariff(tmp_path):
    root = make_workspace(tmp_path)
    feature = write(root, "good", OPENING.format(name="good") + WHEN + THEN)
    write(root, "not_asked_for", "not Gherkin")
    assert run_features(root, [feature], out=io.StringIO()) == Outcome(1, 0)
    charge = root / "charge_types/wapa-dsw-eim/64750.yaml"
    charge.write_text(charge.read_text().replace("price: rtd_price", "price: 2 * rtd_price"))
    assert run_features(root, [feature], out=io.StringIO()) == Outcome(0, 1)


def test_a_missing_path_is_refused(tmp_path):
    with pytest.raises(Refusal, match=r"there is no file or folder .*absent"):
        run_features(REPO, [tmp_path / "absent"], out=io.StringIO())


def test_no_scenarios_at_all_are_refused(tmp_path):
    root = make_workspace(tmp_path)
    write(root, "bare", "Feature: Nothing yet\n")
    with pytest.raises(Refusal, match="there are no scenarios"):
        run_features(root, out=io.StringIO())


def test_broken_rules_are_refused_once(tmp_path):
    root = make_workspace(tmp_path)
    write(root, "good", OPENING.format(name="good") + WHEN + THEN)
    (root / "rules/wapa-dsw-eim/extra.yaml").write_text("determinats: {}\n")
    with pytest.raises(Refusal, match=r"extra\.yaml:1:1: unknown section"):
        run_features(root, out=io.StringIO())


def test_a_waterfall_is_explained_by_the_members_that_are_ahead():
    out = io.StringIO()
    run_features(REPO, [REPO / "tests/scenarios/language/waterfalls.feature"], out=out, explain=True)
    second_in_line = out.getvalue().split("C01 · FILL · C ·")[1].split("─ price  ")[0]
    assert re.findall(r"─ ([ABC])  ", second_in_line) == ["B"]
