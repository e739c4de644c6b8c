"""Exit statuses and streams, mostly of the real command."""

import os
import re
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from gridsettle.cli.commands import app
from tests.app.two_ways import compare_replays
from tests.intake.area import DAY, METER, TARIFF, at, lists, refusal, series, table, whole_day


def test_refused_input_exits_1_with_every_problem_on_standard_error(listed, command):
    folder = listed.write({"load_meter.csv": table(METER, f"\x1b[2J,{at('10:00')},1"), "tags.csv": ""})
    result = command("-w", listed.path, "import", folder)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.endswith(
        "tags.csv: the file is empty\nload_meter.csv:2: unknown resource ?[2J\n  Add it to resources.\n2 problems.\n"
    )


def test_a_range_settles_the_days_that_it_can(listed, command):
    listed.take(series(DAY, "2024-06-05"))
    result = command("settle", f"{DAY}..2024-06-05", cwd=listed.path)
    assert result.returncode == 1
    assert result.stdout == table(*(f"{day} initial: 51 lines, $4,920.00 billed." for day in (DAY, "2024-06-05")))
    assert "2024-06-04 was not settled.\n" in result.stderr


def test_calc_keeps_notes_out_of_its_result(empty, command):
    folder = empty.write(whole_day() | {"README.md": "Notes"})
    result = command("calc", folder, "--tariff", TARIFF, "--day", DAY, "--only", "64770, 5024", "--format", "csv")
    assert (result.returncode, result.stdout.splitlines()[1:]) == (
        0,
        ["2024-06-03,calc,ALDER,64770,30.00,0.00,30.00", "2024-06-03,calc,BIRCH,64770,70.00,0.00,70.00"],
    )
    assert "README.md is not input" in result.stderr


def test_what_the_commands_say(tmp_path, empty, printed):
    folder, new = empty.write(whole_day()), tmp_path / "new"
    assert printed("init", new, "--tariff", TARIFF).startswith(f"Made the workspace {new}")
    assert printed("-w", new, "check").startswith("wapa-dsw-eim: no problems in")
    assert printed("-w", empty.path, "import", folder) == "Import 1: 10 files, for 2024-06-03.\n"
    assert printed("-w", empty.path, "import", folder / "tags.csv") == "Nothing new in tags.csv.\n"
    empty.settled()
    assert printed("-w", empty.path, "settle", DAY) == "2024-06-03 initial: settled before, and nothing has changed.\n"
    assert printed("-w", empty.path, "verify") == "22 stored files intact; 1 run replayed to the same lines.\n"
    assert printed("-w", empty.path, "import", "--withdraw", folder / "tags.csv") == "Withdrew tags.csv (import 1).\n"


@pytest.mark.parametrize(
    "words",
    [
        "nonsense",
        "import",
        "import --withdraw 1 --as tags",
        "settle June",
        "settle 2024-06-03..",
        "settle 2024-06-03..2024-06-02",
        "statement 2024-02-30",
        "statement 2024-06-03 --format docx",
        "explain 2024-06-03 --customer ALDER",
        "--now 2024-06-03T10:00 runs",
        "calc x --tariff y --day 2024-06-03 --only ,",
    ],
)
def test_usage_errors_exit_2(words):
    result = CliRunner().invoke(app, words.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Error: " in result.stderr


def test_help_does_not_wait_for_heavy_libraries(command):
    result = command("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert (result.returncode, "statement" in result.stdout, "typer" in result.stderr) == (0, True, True)
    assert not [name for name in ("polars", "sqlalchemy", "pydantic") if name in result.stderr]


EVERY_HELP = """
import sys
from gridsettle.cli.main import app
from typer.main import get_command

def show(command, *words):
    assert not root.main([*words, "--help"], prog_name="gridsettle", standalone_mode=False)
    for name, each in getattr(command, "commands", {}).items():
        show(each, *words, name)

root = get_command(app)
show(root)
print(*sys.modules, file=sys.stderr)
"""


def test_nor_does_the_help_of_any_command():
    result = subprocess.run([sys.executable, "-c", EVERY_HELP], capture_output=True, encoding="utf-8", check=True)
    assert {"settle", "explain", "auction reserves"} <= set(
        re.findall(r"Usage: gridsettle ([a-z ]+) \[", result.stdout)
    )
    loaded = set(result.stderr.split())
    assert "typer" in loaded
    assert not loaded & {"polars", "ortools", "numpy", "sqlalchemy"}  # Typer itself needs pydantic by now


def test_an_explanation_imports_no_other_command_or_job(loaded, command):
    loaded.settled()
    words = "-w", loaded.path, "explain", DAY, "--customer", "ALDER", "--charge-type", "64770"
    result = command(*words, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert (result.returncode, "$30.00" in result.stdout, "sqlalchemy" in result.stderr) == (0, True, True)
    others = ("cli.rights_folder", "engine.protocol", "engine.comparison", "ledger_tables", "case_tables", "lxml")
    assert not [name for name in others if name in result.stderr]


def buffered():
    return {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}


@pytest.mark.parametrize("words", [("--version",), ("imports", "--format", "csv")])
def test_a_closed_pipe_is_quiet(listed, command, words):
    reading, writing = os.pipe()
    os.close(reading)
    result = command("-w", listed.path, *words, stdout=writing, env=buffered())
    os.close(writing)
    assert (result.returncode, result.stderr) == (1, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_reported(command):
    with Path("/dev/full").open("w") as full:
        result = command("--version", stdout=full, env=buffered())
    assert (result.returncode, result.stderr) == (1, "[Errno 28] No space left on device\n")


def test_the_demo_replaces_only_a_demo_that_was_not_worked_in(tmp_path, printed, monkeypatch):
    folder = tmp_path / "demo"
    story = printed("demo", folder)
    # The corrected reading is 1 MWh more, at $509.74213.
    assert re.search(r"billing-dispute.* granted.*final run.* -509\.74.*INV-[0-9]+ .* -509\.74", story, re.DOTALL)
    passwords = dict(re.findall(r"^  (\w+) +((?:\w{5}-){3}\w{5})", story, re.MULTILINE))
    assert len(set(passwords.values())) == 7 and " serve " in story
    printed("-w", folder, "runs")
    assert {"64750", "64750-residual", "64770"} < compare_replays(folder, "2025-07-31")

    def generate(samples, _tariff):  # the demo's own month is slow to settle twice
        samples.mkdir()
        for name, text in lists().items():
            (samples / name).write_text(text)
        line, received = {"customer": "ALDER", "charge_type": "64750"}, datetime.fromisoformat(at("23:00"))
        return SimpleNamespace(day=DAY, files=sorted(samples.iterdir()), received=received, sequel=(), **line)

    monkeypatch.setattr("gridsettle.demo.generate", generate)
    assert "3 files in" in printed("demo", folder)
    printed("-w", folder, "import", "--withdraw", 1)
    assert "has been worked in" in refusal(printed, "demo", folder)
    assert "is not empty" in refusal(printed, "demo", tmp_path)
