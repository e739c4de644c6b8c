"""The tutorial, followed as a reader would: only what the page shows goes into the workspace."""

import re
import shlex
import shutil
from pathlib import Path

from typer.testing import CliRunner

from gridsettle.cli.commands import app

EXAMPLE = Path(__file__).parents[2] / "examples/pro-forma-imbalance"
BLOCK = r"(?:`(?P<path>\S+)`:\n\n)?```(?P<language>\w+)\n(?P<text>.*?)```"


def test_the_tutorial_works_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown, printed = set(), {}
    for block in re.finditer(BLOCK, (EXAMPLE / "README.md").read_text("utf-8"), re.DOTALL):
        if block["language"] != "console":
            assert block["text"] == (EXAMPLE / block["path"]).read_text("utf-8")
            Path(block["path"]).write_text(block["text"], "utf-8")
            shown.add(EXAMPLE / block["path"])
            continue
        for command, *expected in (each.splitlines() for each in re.split(r"(?m)^\$ ", block["text"])[1:]):
            program, *words = shlex.split(command)
            if program == "cd":
                monkeypatch.chdir(*words)
                shutil.copytree(EXAMPLE / "data", "data")
                continue
            result = CliRunner().invoke(app, words, catch_exceptions=False)
            assert result.exit_code == ("--coverage" in words), result.output
            assert [line for line in expected if line not in result.stdout.splitlines()] == [], result.stdout
            printed[words[0]] = result.stdout
    kept = {path for folder in ("rules", "charge_types", "features") for path in (EXAMPLE / folder).rglob("*.*")}
    assert shown == kept
    assert len(printed["statement"].splitlines()) == 4
    assert set(re.findall(r"(?m)^  \w+/([\w-]+)/", printed["test"])) == {"common"}
