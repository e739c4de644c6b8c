"""Editing and running scenarios in the portal."""

import subprocess

from tests.intake.area import TARIFF
from tests.web.drafting import FEATURE, SCENARIO, configure, edit, editor_of, marked_lines, press, text_in


def test_an_analyst_writes_a_feature_and_sees_each_failure_at_its_line(office):
    person = office.person("analyst")
    assert "There are no scenarios yet" in person.open("/scenarios").text
    page = person.open(f"/scenarios/new?folder=features/{TARIFF}&name=generator")
    assert f'Given the tariff "{TARIFF}" on 2024-06-18' in text_in(page)
    assert 'When charge type "CODE" is settled' in page.text
    again = SCENARIO.partition("\n\n")[2]  # of nine lines
    wrong = again.replace("is credited\n", "pays\n").replace("$120.00", "$121.00")
    misspelt = again.replace("is credited\n", "is unread\n").replace("generation_meter ", "generation_metre ")
    ran = press(person, page, "Save and run", text=SCENARIO + wrong + misspelt)
    assert "1 scenario passed, and 2 failed." in ran.text
    assert marked_lines(ran) == [20, 26]
    assert "Did you mean generation_meter?" in ran.text
    assert person.open("/scenarios").table("Feature files") == [
        {"File": FEATURE, "Feature": "Generator imbalance", "Scenarios": "3"}
    ]
    job = person.open(f"/jobs/{ran.address.rpartition('=')[2]}")
    assert job.link(f"{FEATURE}, line 20") == f"{ran.address}#L20"
    edit(person, FEATURE, "Feature:", "# Moved down\nFeature:", "Save")
    assert marked_lines(person.open(ran.address)) == []
    press(person, ran, "Remove the file", 422)
    press(person, person.open(editor_of(FEATURE)), "Remove the file")
    assert not (office.path / FEATURE).exists()


def test_no_step_reads_a_file_outside_the_rules_or_runs_code(office, tmp_path):
    (outside := tmp_path / "outside.yaml").write_text("unseen: 1\n")
    made = tmp_path / "made"
    code = f"__import__('pathlib').Path('{made}').touch()"
    blank = "Given a blank tariff on 2024-06-03"
    tag = f"parameters: !!python/object/apply:os.mkdir ['{made}']"
    attempts = [
        [f'Given the tariff "{tmp_path}" on 2024-06-03'],
        [blank, f'And the tariff includes "{outside}"'],
        [blank, 'And the tariff includes "rules/../../outside.yaml"'],
        [blank, 'And the tariff includes "rules/../gridsettle.toml"'],
        [blank, "And the rules:", '"""', f"include: ['{outside}']", '"""'],
        [blank, "And the rules:", '"""', tag, '"""'],
        [blank, f'Then the value of "{code}" is 1'],
    ]
    lines = [
        line
        for number, steps in enumerate(attempts)
        for line in (f"Scenario: {number} {code}", *steps, 'Then the value of "1" is 1')
    ]
    (office.path / "features/attempts.feature").write_text("\n".join(["Feature: Attempts", *lines]))
    (office.path / "features/path.feature").write_text(str(outside))  # some Gherkin parsers take text for a path
    (office.path / "features/linked.feature").symlink_to(outside)
    program = office.program("analyst")
    job = program.finished(program.post("/scenario-runs", json={}))
    assert (job["state"], job["result"]["passed"], job["result"]["failed"]) == ("failed", 0, len(attempts) + 1)
    assert not any(words in str(job) for words in ("unseen", "format = 1", "which is a bug"))
    assert not made.exists()
    for name in (str(outside), "features/linked.feature"):
        assert program.post("/scenario-runs", json={"features": [name]}).status_code == 422


def test_a_run_is_ended_at_the_time_limit(office, monkeypatch):
    (office.path / FEATURE).write_text(SCENARIO)
    configure(office.path, "[portal]\nscenario_seconds = 1")
    children, start = [], subprocess.Popen

    def endless(command, **options):
        children.append(start([command[0], "-c", "import time; time.sleep(600)"], **options))
        return children[-1]

    monkeypatch.setattr(subprocess, "Popen", endless)
    program = office.program("analyst")
    job = program.finished(program.post("/scenario-runs", json={"features": [FEATURE]}))
    assert job["problems"][0]["cause"] == f"the scenarios were stopped in {FEATURE}, at the limit of 1 s"
    assert children[0].returncode < 0
