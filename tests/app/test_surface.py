"""What is released stays, so the commands and the Python API are held to their conventions."""

import inspect
import re
from pathlib import Path

import pytest
from typer.main import get_command

import gridsettle
from gridsettle.cli.commands import app
from gridsettle.cli.contents import MODULES, SECTIONS, Command, commands_in
from tests.app import surface
from tests.app.surface import commands, public

DOCS = "".join(page.read_text(encoding="utf-8") for page in (Path(__file__).parents[2] / "docs").glob("*.md"))


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    return surface.kept_workspace(tmp_path_factory.mktemp("kept"))


@pytest.mark.parametrize("kind", surface.KINDS, ids=lambda kind: kind.__name__)
def test_what_was_released_stays(kept, kind):
    before, now = surface.promised(kind), surface.present(kind, kept)
    assert surface.broken(before, now) == []
    new = [owner for owner in now if owner not in before or set(now[owner]) - set(before[owner])]
    assert new == [], "If these additions are meant to stay for ever, run: python -m tests.app.surface"


def test_a_removal_or_a_new_demand_is_a_break_and_an_addition_is_not():
    before = {"f()": ["1:day", "!day", "run"], "g()": []}
    assert surface.broken(before, {"f()": ["1:day", "run", "more"], "g()": [], "h()": ["!day"]}) == []
    assert surface.broken(before, {"f()": ["2:day", "!day", "run", "!run"]}) == [
        "g() has gone",
        "f() has lost 1:day",
        "f() now needs run",
    ]


def test_the_help_lists_every_command_once():
    assert sorted(name for names in SECTIONS.values() for name in names) == sorted(get_command(app).commands)


def test_every_command_is_filed_under_its_module():
    assert {module: set(commands_in(module)) for module in MODULES} == {
        module: set(names) for module, names in MODULES.items()
    }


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
    assert [name for name in names if not re.search(rf"`[\w.()]*\b{name.rpartition('.')[2]}[`(]", DOCS)] == []


def test_like_arguments_are_named_and_passed_alike(empty):
    for name, member in public(empty.workspace):
        arguments = inspect.signature(member).parameters if inspect.isfunction(member) else {}
        assert ("first" in arguments) == ("last" in arguments), name
        if (customer := arguments.get("customer")) and customer.default is None:
            assert customer.kind is customer.KEYWORD_ONLY, name
