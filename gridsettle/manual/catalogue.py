"""A tariff's rules as they are written, and how they depend on each other."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from markupsafe import Markup

from engine.problems import Problems
from engine.tariff.entry import Entry
from engine.tariff.model import Tariff
from engine.tariff.rule_files import RuleFiles
from engine.tariff.rulebook import Key
from engine.tariff.sections import SECTIONS
from gridsettle.authoring.glossary import sections_in_reading_order
from gridsettle.manual.markup import tag
from gridsettle.manual.privacy import shown_to

Written = Mapping[str, Any]


def written(entry: Entry[Any]) -> Written:
    """With the keys and the text of its file."""
    data = entry.file.data
    for step in entry.path:
        data = data[step]
    return {key: value for key, value in (data or {}).items() if value is not None}


@dataclass(frozen=True)
class Period:
    """One version of a rule. `keys` has those that it takes from the rule too."""

    first: date
    last: date
    keys: Written


@dataclass(frozen=True, eq=False)
class Rule:
    section: str
    entry: Entry[Any]
    built: Any  # the engine's own form of it, if it has one
    customers: tuple[str, ...] | None = None  # whose private values the reader may see; None for all

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def key(self) -> Key:
        return self.section, self.name

    @property
    def anchor(self) -> str:
        return f"{self.section}.{self.name}"

    @cached_property
    def keys(self) -> Written:
        return self._shown(self.entry)

    @property
    def title(self) -> str:
        return str(self.keys.get("title", self.name))

    @cached_property
    def periods(self) -> list[Period]:
        shared = {key: value for key, value in self.keys.items() if key != "versions"}
        listed = getattr(self.entry.fields, "versions", ())
        versions = [self.entry.child(self.name, fields, "versions", place) for place, fields in enumerate(listed)]
        periods = [
            Period(each.get("first") or date.min, each.get("last") or date.max, {**shared, **self._shown(each)})
            for each in versions or [self.entry]
        ]
        return sorted(periods, key=lambda period: period.first)

    @property
    def link(self) -> Markup:
        return tag("a", tag("code", self.name), href=f"#{self.anchor}", title=self.title)

    def _shown(self, entry: Entry[Any]) -> Written:
        if self.section != "parameters" or self.customers is None:
            return written(entry)
        return shown_to(self.customers, written(entry), self.built.type.visible, self.entry.fields.by)


class Catalogue:
    def __init__(self, tariff: Tariff, day: date, customers: tuple[str, ...] | None = None) -> None:
        self.tariff, self.day = tariff, day
        files = RuleFiles(tariff.name, tariff.files, SECTIONS, Problems())
        self.head = written(files.head)
        self.sections = {
            section: [
                Rule(section, entry, getattr(tariff, section, {}).get(name), customers)
                for name, entry in entries.items()
            ]
            for section in sections_in_reading_order(list(SECTIONS))
            if (entries := files.readable(section))
        }
        for section in self.sections.keys() - {"runs", "stages"}:  # whose order has a meaning
            self.sections[section].sort(key=lambda rule: rule.entry.file.name.split("/")[1] != tariff.name)
        # The tariff's own rules now come first, in the order that their authors chose. These have only a folder's.
        self.sections.get("charge_types", []).sort(key=lambda rule: re.sub("[0-9]+", _padded, rule.name))
        self.rules = {rule.key: rule for rules in self.sections.values() for rule in rules}
        self._users: dict[Key, set[Key]] = {}
        for user, used in tariff.uses.items():
            for key in used:
                self._users.setdefault(key, set()).add(user)
        for name in tariff.meters:  # no formula names a meter's rules, but they decide what its input reads
            self._users.setdefault(("meters", name), set()).add(("inputs", name))
        for name, check in tariff.meter_checks.items():
            if any(version.rule.rejects for version in check.versions):
                self._users.setdefault(("meter_checks", name), set()).add(("inputs", check.meter))

    def uses(self, rule: Rule) -> list[Rule]:
        return self._in_order(self.tariff.uses.get(rule.key, ()))

    def used_by(self, rule: Rule) -> list[Rule]:
        return self._in_order(self._users.get(rule.key, ()))

    def rests_on(self, rule: Rule) -> list[Rule]:
        """All that it uses, directly or not, nearest first."""
        return [self.rules[key] for key in _reachable(rule.key, self.tariff.uses) if key in self.rules]

    def affects(self, rule: Rule) -> list[Rule]:
        return self._in_order(_reachable(rule.key, self._users))

    def _in_order(self, keys: Iterable[Key]) -> list[Rule]:
        wanted = set(keys)
        return [rule for key, rule in self.rules.items() if key in wanted]


def _padded(number: re.Match[str]) -> str:
    return number[0].zfill(12)


def _reachable(start: Key, following: Mapping[Key, set[Key]]) -> Iterator[Key]:
    found = [start]
    for key in found:
        found += sorted(following.get(key, set()).difference(found))
    yield from found[1:]
