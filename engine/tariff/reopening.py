"""Rule files that have passed every check before, as a tariff that builds only the sections that a job asks for."""

from collections.abc import Mapping
from functools import partial
from threading import RLock
from typing import Any

from pydantic import BaseModel

from engine.lazy import LazyMapping
from engine.problems import Problems
from engine.tariff.entry import Entry
from engine.tariff.loader import load_tariff, open_book, tariff_of
from engine.tariff.model import Tariff
from engine.tariff.readers import AFTER_CHARGES, BUILT, SHAPES
from engine.tariff.rule_files import RuleFiles
from engine.tariff.rulebook import Key
from engine.yaml_source import YamlSource


def reopen_tariff(name: str, texts: Mapping[str, str]) -> Tariff:
    """The same as `load_tariff`. What is built is checked again, and a fault in it is refused when it is met."""
    sections = _Sections(name, texts)
    named = sections.book.files.sections
    lazy = {section: LazyMapping(named[section].keys, partial(sections.rule, section)) for section in BUILT}
    return tariff_of(name, sections.book, lazy, LazyMapping(sections.uses, lambda key: sections.uses()[key]))


class _Sections:
    def __init__(self, name: str, texts: Mapping[str, str]) -> None:
        self._name, self._texts, self._problems = name, dict(texts), Problems()
        self.book = open_book(_UnreadFiles(name, texts, self._problems), {}, self._problems, self._problems)
        self._built: dict[str, dict[str, Any]] = {}
        self._lock = RLock()  # a rulebook builds one rule at a time
        self._refuse_any()

    def rule(self, section: str, name: str) -> Any:
        return self._section(section)[name]

    def uses(self) -> Mapping[Key, set[Key]]:
        for section in BUILT:
            self._section(section)
        return self.book.named

    def _section(self, section: str) -> dict[str, Any]:
        with self._lock:
            if section not in self._built:
                # In the order of the full check, or a long chain of rules would be built by recursion from its end.
                for earlier in BUILT[: BUILT.index(section)]:
                    if earlier not in AFTER_CHARGES:
                        self._section(earlier)
                self._built[section] = self.book.section(section)
            self._refuse_any()
            return self._built[section]

    def _refuse_any(self) -> None:
        if self._problems.found:
            load_tariff(self._name, self._texts)  # which names every fault
            self._problems.raise_any()


class _UnreadFiles(RuleFiles):
    """A rule is held against its shape when it is first looked at."""

    def __init__(self, name: str, texts: Mapping[str, str], problems: Problems) -> None:
        self._homes: dict[str, dict[str, tuple[YamlSource, tuple[str, ...]]]] = {section: {} for section in SHAPES}
        super().__init__(name, texts, SHAPES, problems)
        self.sections = {
            section: LazyMapping(homes.keys, partial(self._entry, section)) for section, homes in self._homes.items()
        }

    def _add(self, section: str, name: str, file: YamlSource, path: tuple[str, ...]) -> None:
        self._homes[section][name] = file, path

    def _entry(self, section: str, name: str) -> Entry[BaseModel]:
        file, path = self._homes[section][name]
        return Entry(name, file.load(SHAPES[section], path), file, path)
