"""The manual's first chapter, followed as a reader would. In its output, `...` stands for what is left out."""

import re
import shlex
from pathlib import Path

from typer.testing import CliRunner

from gridsettle import demo
from gridsettle.cli.commands import app
from tests.test_docs import blocks

PAGE = "docs/first-invoice.md"


def has_line(output, shown):
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("..."))
    return any(re.fullmatch(pattern, " ".join(line.split())) for line in output.splitlines())


def test_the_first_chapter_works_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("samples", "corrections"):
        Path("gridsettle-demo", folder).mkdir(parents=True)
    made = demo.generate(Path("gridsettle-demo/samples"), "wapa-dsw-eim")
    [(name, rows)] = [file for scene in made.sequel for file in scene.files.items()]
    [correction] = blocks(PAGE, "csv")
    assert [line.split(",") for line in correction.splitlines()] == rows
    Path("gridsettle-demo/corrections", name).write_text(correction, encoding="utf-8")
    for step in re.split(r"(?m)^\$ ", "".join(blocks(PAGE, "console")))[1:]:
        command, *shown = step.splitlines()
        program, *words = shlex.split(command)
        if program == "cd":
            monkeypatch.chdir(*words)
            continue
        result = CliRunner().invoke(app, words, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        assert [line for line in shown if not has_line(result.stdout, line)] == [], result.stdout
    assert Path("INV-000009.pdf").read_bytes().startswith(b"%PDF")
