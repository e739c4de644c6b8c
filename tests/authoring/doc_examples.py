"""Making a whole tariff of an example from the docs, by adding the rules that it names."""

import json
import re
from functools import cache
from pathlib import Path

from engine.problems import Problems, Refusal
from engine.tariff.loader import load_tariff
from engine.tariff.rule_files import RULE_FOLDERS, RuleFiles
from engine.tariff.sections import SECTIONS
from engine.yaml_source import YamlSource
from gridsettle.manual.catalogue import written
from gridsettle.operations.rule_sources import read_yaml_files, tariff_names

ROOT = Path(__file__).parents[2]
HEAD = "title: Example\ntime_zone: America/Los_Angeles\nfiscal_year_starts: 10\n"
PROSE = ("title", "description", "source")


@cache
def shipped_texts():
    return read_yaml_files(ROOT, *RULE_FOLDERS)


@cache
def shipped_rules(tariff):
    files = RuleFiles(tariff, shipped_texts(), SECTIONS, Problems())
    return {(section, name): written(entry) for section in SECTIONS for name, entry in files.readable(section).items()}


def rules_in(text):
    data = YamlSource("example.yaml", text).data
    if "title" in data:
        return {} if "time_zone" in data else {("charge_types", "EXAMPLE"): data}
    return {
        (section, name): rule for section, rules in data.items() if section in SECTIONS for name, rule in rules.items()
    }


def words_in(value):
    if isinstance(value, dict):
        return set().union(value.keys(), *(words_in(each) for key, each in value.items() if key not in PROSE))
    if isinstance(value, list):
        return set().union(*map(words_in, value))
    return {*re.findall(r"\w+", value or ""), *re.findall(r"[\w.-]+", value or "")}


def named_by(own, others):
    """The rules among the others that these name, directly or not."""
    found, words = {}, {"customer", "business_days"} | words_in(list(own.values()))
    while more := {
        key: rule
        for key, rule in others.items()
        if key not in own and key not in found and (key[1] in words or (key[0] == "lists" and rule["id"] in words))
    }:
        found |= more
        words |= words_in(list(more.values()))
    return found


def loaded(text, neighbours):
    """Under the first shipped tariff that has what it names. `neighbours` are the other examples on its page."""
    data, refusals = YamlSource("example.yaml", text).data, []
    kind = "rules/example/tariff" if "time_zone" in data else "charge_types/example/EXAMPLE"
    path = f"{kind if 'title' in data else 'rules/example/example'}.yaml"
    nearby = {key: rule for other in neighbours for key, rule in rules_in(other).items()}
    for tariff in tariff_names(ROOT):
        context = {}
        for (section, name), rule in named_by(rules_in(text), nearby | shipped_rules(tariff)).items():
            if "time_zone" not in data or section == "lists":
                context.setdefault(section, {})[name] = rule
        texts = {"rules/example/tariff.yaml": HEAD, "rules/example/context.yaml": json.dumps(context, indent=1)}
        try:
            return load_tariff("example", {**shipped_texts(), **texts, path: text})
        except Refusal as refusal:
            refusals.append(f"With the rules of {tariff}:\n{refusal}")
    raise AssertionError("\n\n".join(refusals))
