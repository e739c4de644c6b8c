"""A tariff part of the way from one set of rules to another."""

import json
from collections.abc import Collection

from engine.comparison.rule_changes import HEAD, Key, RuleTexts, written
from engine.tariff.rule_files import tariff_path


def blend(before: RuleTexts, after: RuleTexts, taken: Collection[Key], sections: Collection[str]) -> dict[str, str]:
    """Rule files for `after.tariff` with these sections, in which only the rules `taken` are the later ones."""
    chosen = {key: (after if key in taken else before).entries.get(key) for key in before.entries | after.entries}
    rules = {key: written(entry) for key, entry in chosen.items() if entry}
    files = {tariff_path(after.tariff): _flow(rules[HEAD])}
    for section in sections:
        named = {name: rule for (its, name), rule in rules.items() if its == section}
        files[f"rules/{after.tariff}/{section}.yaml"] = _flow({section: named})
    return files


def _flow(data: object) -> str:
    """As JSON, but for a blank value, which rule files would read as the text `null`."""
    if isinstance(data, dict):
        return "{" + ",\n".join(f"{_flow(key)}: {_flow(value)}" for key, value in data.items()) + "}"
    if isinstance(data, list):
        return "[" + ", ".join(map(_flow, data)) + "]"
    return "" if data is None else json.dumps(data, ensure_ascii=False)
