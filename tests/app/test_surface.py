"""What is released stays, so the commands and the Python API are held to their conventions."""

import inspect
import re
from functools import cached_property
from pathlib import Path

import pytest
from typer.main import get_command

import gridsettle
from gridsettle.cli.commands import app
from gridsettle.cli.contents import SECTIONS, Command

DOCS = "".join(page.read_text(encoding="utf-8") for page in (Path(__file__).parents[2] / "docs").glob("*.md"))
PARTS = ("auctions", "authoring", "billing", "cases", "dispatch", "meters", "oasis", "rights", "rules")


def commands(group=None, lead=""):
    for name, each in (group or get_command(app)).commands.items():
        yield from commands(each, f"{lead}{name} ") if hasattr(each, "commands") else [(f"{lead}{name}", each)]


def public(workspace):
    """Each public name of each class that a caller can reach, with what it holds."""
    exported = [each for name in gridsettle.__all__ if inspect.isclass(each := getattr(gridsettle, name))]
    for its in (*exported, *(type(getattr(workspace, part)) for part in PARTS)):
        for name, member in inspect.getmembers_static(its):
            if not name.startswith("_") and (callable(member) or isinstance(member, property | cached_property)):
                yield f"{its.__name__}.{name}", member


def test_the_help_lists_every_command_once():
    assert sorted(name for names in SECTIONS.values() for name in names) == sorted(get_command(app).commands)


def test_every_argument_and_option_has_help():
    assert [(name, each.name) for name, command in commands() for each in command.params if not each.help] == []


def test_arguments_are_shown_as_the_manual_writes_them(printed):
    assert "case open [OPTIONS] PROTOCOL [FIELD=VALUE...]\n" in printed("case", "open", "--help")
    assert "\n  PATH...  Files or folders." in printed("import", "--help")
    assert [name for name, command in commands() if not isinstance(command, Command)] == []
    assert [name for name, command in commands() if "None" in command.collect_usage_pieces(None)] == []


def test_a_result_that_has_formats_can_go_to_a_file():
    flags = {name: {flag for each in command.params for flag in each.opts} for name, command in commands()}
    assert [name for name, its in flags.items() if "--format" in its and "--out" not in its] == []
    assert [name for name, its in flags.items() if name.endswith(" list") and "--format" not in its] == []


@pytest.mark.parametrize("words", ["runs", "imports", "invoice list", "ledger", "case list", "user list", "audit"])
def test_an_empty_list_is_a_sentence_for_people_and_a_table_for_programs(empty, printed, tmp_path, words):
    asked, file = ("-w", empty.path, *words.split()), tmp_path / "result"
    assert printed(*asked, "--out", file) == ""
    assert re.fullmatch(r"There are no \w+\.\n", file.read_text())
    assert re.fullmatch(r"\w+(,\w+)+\r?\n", printed(*asked, "--format", "csv"))


def test_every_public_name_is_in_the_docs(empty):
    assert [name for name in gridsettle.__all__ if not re.search(rf"`{name}[`(]", DOCS)] == []
    names = [name for name, _ in public(empty.workspace)]
    assert [name for name in names if not re.search(rf"`[\w.()]*\b{name.partition('.')[2]}[`(]", DOCS)] == []


def test_like_arguments_are_named_and_passed_alike(empty):
    for name, member in public(empty.workspace):
        arguments = inspect.signature(member).parameters if inspect.isfunction(member) else {}
        assert ("first" in arguments) == ("last" in arguments), name
        if (customer := arguments.get("customer")) and customer.default is None:
            assert customer.kind is customer.KEYWORD_ONLY, name
