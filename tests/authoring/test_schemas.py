"""The schemas, against YAML as an editor reads it."""

import copy
import json
import zipfile
from fnmatch import fnmatch
from functools import cache

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor

import gridsettle
from engine.tariff.schema import Described, Names
from engine.tariff.sections import SECTIONS
from gridsettle.authoring.schemas import schemas
from tests.authoring.doc_examples import ROOT, shipped_texts


class Core(SafeConstructor):
    """YAML 1.2 has no dates."""


class Unmerged(Core):
    """Nor has it merges, though most editors follow them."""

    def flatten_mapping(self, node):
        for key, _ in node.value:
            if key.value == "<<":
                key.tag = "tag:yaml.org,2002:str"


Core.add_constructor("tag:yaml.org,2002:timestamp", SafeConstructor.construct_yaml_str)


@cache
def as_edited(text, constructor=Core):
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = constructor
    return json.loads(json.dumps(yaml.load(text)))


def faults(name, data):
    return [error.message for error in Draft7Validator(schemas()[name]).iter_errors(data)]


def schema_for(path):
    return "charge-type" if path.startswith("charge_types/") else "rules"


def test_the_editor_types_what_gridsettle_reads_as_text():
    assert as_edited("[yes, true, 701, 0.5, 2024-06-03, 13:00]") == ["yes", True, 701, 0.5, "2024-06-03", "13:00"]


@pytest.mark.parametrize("name", ["rules", "charge-type", "eide-profile"])
def test_each_is_a_sound_schema(name):
    Draft7Validator.check_schema(schemas()[name])
    assert "$defs" not in json.dumps(schemas()[name])


def test_every_shipped_file_is_accepted():
    found = {
        path: faults(schema_for(path), as_edited(text, constructor))
        for path, text in shipped_texts().items()
        for constructor in (Core, Unmerged)[: 1 + ("<<" in text)]
    }
    assert len(found) > 100
    assert {path: its for path, its in found.items() if its} == {}
    assert faults("eide-profile", as_edited((ROOT / "adapters/eide/default.yaml").read_text("utf-8"))) == []


def test_a_misspelt_key_is_refused_in_every_section():
    tried = {}
    for path, text in shipped_texts().items():
        for section, rules in as_edited(text).items() if schema_for(path) == "rules" else ():
            if section in SECTIONS and section not in tried:
                name, rule = copy.deepcopy(next(iter(rules.items())))
                tried[section] = faults("rules", {section: {name: {**rule, "descripton": "x"}}})
    assert len(tried) > 15
    assert [section for section, found in tried.items() if "descripton" not in str(found)] == []


@pytest.mark.parametrize(
    ("name", "text", "word"),
    [
        ("rules", "parameter: {}", "parameter"),
        ("rules", "{title: T, time_zone: UTC, includes: [a]}", "includes"),
        ("rules", "{title: T, timezone: UTC}", "time_zone"),
        ("rules", "inputs: {x: {title: T}}", "every"),
        ("rules", "inputs: {x: {title: T, every: hour, missing: nought}}", "nought"),
        ("rules", "inputs: {x: {title: T, every: hour, sampled: maybe}}", "maybe"),
        ("rules", "inputs: {x: {title: T, every: hour, fed_by: [{kind: A, kyes: [b]}]}}", "kyes"),
        ("rules", "lists: {x: {title: T, id: x, attributes: {a: {optinal: yes}}}}", "optinal"),
        ("rules", "protocols: {p: {title: T, events: {e: {title: T, by: a, effects: [{notfy: a}]}}}}", "notfy"),
        ("charge-type", "{title: T, versions: [{form: 2024-06-03}]}", "form"),
        ("charge-type", "{title: T, from: 6/3/2024}", "6/3/2024"),
        ("charge-type", "{title: T, parts: {a: {quantiy: x}}}", "quantiy"),
        ("eide-profile", "methods: {PutMeter: {minuets: 15}}", "minuets"),
    ],
)
def test_a_mistake_is_refused(name, text, word):
    assert word in "".join(faults(name, as_edited(text)))


@pytest.mark.parametrize(
    "text",
    [
        "# nothing yet",
        "inputs:",
        "inputs: {x: {title: 2024, every: hour, by: resource, sampled: true, fed_by: PutMeter, must_arrive: {}}}",
        "parameters: {x: {title: T, value: 0.5, placeholder: no}, y: {title: T, by: a, values: {701: 1}}}",
    ],
)
def test_shorthands_and_typed_values_are_accepted(text):
    assert faults("rules", as_edited(text)) == []


def test_a_new_section_needs_no_edit(monkeypatch):
    class TollRule(Described):
        lanes: Names = ()

    monkeypatch.setitem(SECTIONS, "tolls", TollRule)
    validator = Draft7Validator(schemas.__wrapped__()["rules"])
    assert validator.is_valid({"tolls": {"a": {"title": "T", "lanes": "one"}}})
    assert not validator.is_valid({"tolls": {"a": {"title": "T", "lane": "one"}}})


def associations(workspace):
    return json.loads((workspace.path / ".vscode/settings.json").read_text("utf-8"))["yaml.schemas"]


def test_a_new_workspace_points_each_rule_file_at_its_schema(eim, own):
    for workspace in (eim, own):
        for path in workspace.path.rglob("*.yaml"):
            name = path.relative_to(workspace.path).as_posix()
            (file,) = [file for file, globs in associations(workspace).items() if any(fnmatch(name, g) for g in globs)]
            assert (workspace.path / file).name == f"{schema_for(name)}.json"
        assert json.loads((workspace.path / ".schemas/rules.json").read_text("utf-8")) == schemas()["rules"]


def test_an_earlier_workspace_gets_them_and_keeps_its_editor_settings(tmp_path, printed):
    zipfile.ZipFile(ROOT / "tests/app/workspace-format-1.zip").extractall(tmp_path)
    root = next(tmp_path.rglob("gridsettle.toml")).parent
    (root / ".vscode").mkdir()
    (root / ".vscode/settings.json").write_text('{"editor.tabSize": 2, "yaml.schemas": {"mine.json": "*.yml"}}')
    assert "Wrote .schemas/rules.json" in printed("-w", root, "schemas")
    settings = json.loads((root / ".vscode/settings.json").read_text())
    assert (settings["editor.tabSize"], settings["yaml.schemas"]["mine.json"]) == (2, "*.yml")
    assert "./.schemas/rules.json" in settings["yaml.schemas"]
    assert "settings.json" not in printed("-w", root, "schemas")
    assert "no problems" in printed("-w", root, "check")
    assert 'id="charge_types.64750"' in gridsettle.Workspace(root).authoring.manual()


def test_settings_with_comments_are_left_alone(own):
    (path := own.path / ".vscode/settings.json").write_text(mine := "// mine\n{}")
    with pytest.raises(gridsettle.Refusal, match=r"Copy the setting in \.schemas/settings\.json"):
        own.authoring.schemas()
    assert path.read_text() == mine
    path.write_text("// mine\n" + (own.path / ".schemas/settings.json").read_text())
    assert path not in own.authoring.schemas()
