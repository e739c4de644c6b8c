"""Which files make up a tariff, and the named rules in them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from pydantic import BaseModel

from engine.formula.parser import KEYWORDS
from engine.problems import Place, Problems, Refusal, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.schema import TariffFile
from engine.yaml_source import YamlSource

RULE_FOLDERS = ("rules", "charge_types", "protocols")
SUFFIXES = (".yaml", ".yml")
_IN_FORMULAS = ("dimensions", "lists", "inputs", "parameters", "determinants")


def tariff_path(name: str) -> str:
    return f"rules/{name}/tariff.yaml"


@lru_cache(maxsize=1024)
def parsed_file(path: str, text: str) -> YamlSource:
    """Snapshots and scenarios differ in a file or two, so they share the rest. Nobody may change its `data`."""
    return YamlSource(path, text)


class RuleFiles:
    """Every rule that could be read. One that could not is None, so that its users are not blamed as well."""

    def __init__(
        self, name: str, texts: Mapping[str, str], models: Mapping[str, type[BaseModel]], problems: Problems
    ) -> None:
        if tariff_path(name) not in texts:
            raise refuse(f"there is no {tariff_path(name)}")
        self._models, self._problems = models, problems
        head = parsed_file(tariff_path(name), texts[tariff_path(name)])
        self.head = Entry(name, head.load(TariffFile), head, ())
        self._entries: dict[str, dict[str, Entry[Any] | None]] = {section: {} for section in self._models}
        self.sections: Mapping[str, Mapping[str, Entry[Any] | None]] = self._entries
        self.unreadable = False
        self._places: dict[tuple[str, str], Place] = {}
        own = sorted(path for path in texts if path.split("/")[:2] in ([folder, name] for folder in RULE_FOLDERS))
        self.texts = {path: texts[path] for path in (*self._included(texts), *own)}
        for path, text in self.texts.items():
            try:
                if path != head.name:
                    self._read(parsed_file(path, text))
            except Refusal as refusal:
                problems.found.extend(refusal.problems)
                if path.startswith("charge_types/"):
                    self._entries["charge_types"].setdefault(PurePosixPath(path).stem, None)
                else:
                    self.unreadable = True

    def readable(self, section: str) -> dict[str, Entry[Any]]:
        return {name: entry for name, entry in self.sections[section].items() if entry}

    def _included(self, texts: Mapping[str, str]) -> list[str]:
        for index, path in enumerate(self.head.fields.include):
            if path not in texts:
                self._problems.add(f"there is no {path}", self.head.place("include", index), did_you_mean(path, texts))
                self.unreadable = True
        return [path for path in self.head.fields.include if path in texts]

    def _read(self, file: YamlSource) -> None:
        if file.name.startswith("charge_types/"):
            self._add("charge_types", PurePosixPath(file.name).stem, file, ())
            return
        if not isinstance(file.data or {}, dict):
            raise refuse("a rule file is a mapping of sections, such as `determinants:`", file.place())
        for section, rules in (file.data or {}).items():
            if section not in self._models:
                hint = did_you_mean(section, self._models, list_up_to=30)
                self._problems.add(f"unknown section {section}", file.place([section], key=True), hint)
                self.unreadable = True
            elif not isinstance(rules or {}, dict):
                raise refuse(f"{section} must be a mapping of names to rules", file.place([section]))
            else:
                for name in rules or {}:
                    self._add(section, name, file, (section, name))

    def _add(self, section: str, name: str, file: YamlSource, path: tuple[str, ...]) -> None:
        place = file.place(path, key=True)
        space = "formulas" if section in _IN_FORMULAS else section
        if first := self._places.get((space, name)):
            self._problems.add(f"{name} is defined twice", place, f"The other is at {first.file_and_line}.")
            return
        self._places[space, name] = place
        self._entries[section][name] = None
        with self._problems.gathering():
            if space == "formulas" or section in ("calendars", "runs", "timeline"):
                check_name(name, place)
            elif not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]*", name):
                raise refuse(f"{name} cannot be a code", place, "Use letters, digits, hyphens, points and underscores.")
            self._entries[section][name] = Entry(name, file.load(self._models[section], path), file, path)


def check_name(name: str, place: Place) -> None:
    if name in KEYWORDS:
        raise refuse(f"{name} is a word of the formula language, so it cannot be a name", place)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise refuse(f"{name} cannot be a name", place, "Use letters, digits and underscores, and start with a letter.")
