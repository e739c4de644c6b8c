"""Which rules differ between two sets of rule files, and on which operating days."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from engine.local_time import ONE_DAY, Days
from engine.problems import Problems
from engine.tariff.entry import Entry
from engine.tariff.rule_files import RuleFiles
from engine.tariff.sections import SECTIONS

Key = tuple[str, str]  # a section and a name
HEAD: Key = ("tariff", "tariff.yaml")
ADDED, REMOVED, CHANGED, REWORDED = "added", "removed", "changed", "reworded"

_WORDS = ("title", "description", "source")  # which no calculation reads
_LAYOUT = ("from", "through", "versions", "include")
_LONGEST_VALUE = 120  # characters shown


@dataclass(frozen=True)
class RuleTexts:
    """A tariff's rule files by path, which were sound when they were taken."""

    tariff: str
    files: Mapping[str, str]

    @cached_property
    def entries(self) -> dict[Key, Entry[Any]]:
        if not self.files:
            return {}
        read = RuleFiles(self.tariff, self.files, SECTIONS, Problems())
        named = {(section, name): entry for section in SECTIONS for name, entry in read.readable(section).items()}
        return {HEAD: read.head, **named}


@dataclass(frozen=True)
class RuleChange:
    section: str
    name: str
    kind: str
    spans: tuple[Days, ...]  # the days on which it says something else, in order
    before: Entry[Any] | None
    after: Entry[Any] | None

    @property
    def key(self) -> Key:
        return self.section, self.name

    def touches(self, days: Days) -> bool:
        return any(span.first <= days.last and days.first <= span.last for span in self.spans)

    def described(self, day: date | None = None) -> str:
        """What differs on a day; by default, on the first day that anything does."""
        if self.kind != CHANGED:
            return self.kind
        day = day if day and self.touches(Days(day, day)) else self.spans[0].first
        old, new = _terms_on(self.before, day), _terms_on(self.after, day)
        if old is None or new is None:
            return "comes into force" if old is None else "goes out of force"
        old, new = _flat(old), _flat(new)
        keys = [key for key in old | new if old.get(key) != new.get(key)]
        return "; ".join(f"{key}: {_shown(old.get(key))} → {_shown(new.get(key))}" for key in keys)

    def place(self, day: date | None = None) -> str:
        """The file and line of the version for that day, or else of the rule."""
        entry = self.after or self.before
        assert entry
        on_day = (version for days, version in _versions(entry) if day and days.first <= day <= days.last)
        return next(on_day, entry).place().file_and_line


def rule_changes(before: RuleTexts, after: RuleTexts) -> list[RuleChange]:
    """In the order of the sections. A rule that has only moved to another file or line has not changed."""
    changes = []
    order = [HEAD[0], *SECTIONS]
    for key in sorted(before.entries | after.entries, key=lambda each: (order.index(each[0]), each[1])):
        old, new = before.entries.get(key), after.entries.get(key)
        if old and new and written(old) == written(new):
            continue
        spans = _differing(old, new)
        kind = ADDED if old is None else REMOVED if new is None else CHANGED if spans else REWORDED
        changes.append(RuleChange(*key, kind, spans, old, new))
    return changes


def written(entry: Entry[Any]) -> dict[str, Any]:
    """The rule as plain data, less the list of included files, whose rules are compared for themselves."""
    data = entry.file.data
    for step in entry.path:
        data = data[step]
    return {key: value for key, value in (data or {}).items() if key != "include"}


def _versions(entry: Entry[Any]) -> list[tuple[Days, Entry[Any]]]:
    listed = enumerate(getattr(entry.fields, "versions", ()))
    versions = [entry.child(entry.name, fields, "versions", index) for index, fields in listed] or [entry]
    return [(Days(each.get("first") or date.min, each.get("last") or date.max), each) for each in versions]


def _terms_on(entry: Entry[Any] | None, day: date) -> dict[str, Any] | None:
    for days, version in _versions(entry) if entry else ():
        if entry and days.first <= day <= days.last:
            terms = written(entry) | written(version)
            return {key: value for key, value in terms.items() if key not in (*_WORDS, *_LAYOUT)}
    return None


def _differing(old: Entry[Any] | None, new: Entry[Any] | None) -> tuple[Days, ...]:
    dated = [days for entry in (old, new) if entry for days, _ in _versions(entry)]
    starts = sorted(
        {date.min, *(days.first for days in dated), *(days.last + ONE_DAY for days in dated if days.last < date.max)}
    )
    spans: list[Days] = []
    for first, last in zip(starts, [*(start - ONE_DAY for start in starts[1:]), date.max], strict=True):
        if _terms_on(old, first) != _terms_on(new, first):
            joins = spans and spans[-1].last + ONE_DAY == first
            spans.append(Days(spans.pop().first if joins else first, last))
    return tuple(spans)


def _flat(terms: Mapping[str, Any], lead: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in terms.items():
        flat |= _flat(value, f"{lead}{key}.") if isinstance(value, dict) and value else {lead + key: value}
    return flat


def _shown(value: object) -> str:
    text = "nothing" if value is None else " ".join(str(value).split())
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"
