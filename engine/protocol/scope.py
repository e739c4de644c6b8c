"""What the formulas of a protocol or a rule set can name: its own terms first, and then the tariff's."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from engine.formula.checker import check_formula
from engine.formula.nodes import Named, Node
from engine.formula.operators import need
from engine.formula.parser import Formula
from engine.formula.scope import NOW
from engine.formula.types import Kind, Type
from engine.grains import Grain
from engine.local_time import LocalTime
from engine.problems import Place, Problems, Refusal, all_of, refuse
from engine.protocol.fields import BILL, BILL_ATTRIBUTES, Field, read_field
from engine.protocol.layers import Layers
from engine.tariff.entry import Entry
from engine.tariff.model import CUSTOMER
from engine.tariff.rule_files import check_name
from engine.tariff.rulebook import Rulebook

OPENED_AT, CASE, UNMET = "opened_at", "case", "unmet"
_BUILT_IN = {NOW: Kind.TIME, OPENED_AT: Kind.TIME, CASE: Kind.TEXT, UNMET: Kind.TEXT}
_SECTIONS = ("fields", "values", "conditions", "criteria", "states", "events", "deadlines")
_DEFINING_KEY = {"values": "formula", "conditions": "holds", "criteria": "holds", "deadlines": "after"}
_KINDS = {"conditions": Kind.TRUTH, "criteria": Kind.TRUTH} | dict.fromkeys(_SECTIONS[-3:], Kind.TIME)


class Fact(Named):
    """One value of the case in hand."""


class CaseScope:
    def __init__(self, layers: Layers, book: Rulebook, *, has_customer: bool) -> None:
        self.book, self.has_customer = book, has_customer
        self.entries = {section: layers.named(section) for section in _SECTIONS}
        self._section_of: dict[str, str] = {}
        self._formulas: dict[str, Node | None] = {}
        self._open: list[str] = []
        fields = self.entries["fields"]
        _, *built = all_of(self._claim_names, *(partial(read_field, entry, book) for entry in fields.values()))
        self.fields: dict[str, Field] = dict(zip(fields, built, strict=True))
        self._keys = set(keys_among(self.fields)) | ({CUSTOMER} if has_customer else set())

    def checked(self, formula: Formula, *kinds: Kind) -> Node:
        """A formula that has one value in a case."""
        node = need(check_formula(formula, self), *(kinds or Kind))
        if loose := [name for name in node.type.dimensions if name not in self._keys]:
            hint = f"Total it, look it up with `at`, or add a field {loose[0]} with `refers_to: {loose[0]}`."
            raise refuse(f"{node.text} has a value for each {loose[0]}, but a case needs one", node.place, hint)
        return node

    def among_customers(self, formula: Formula) -> tuple[Node, str]:
        """A condition that has a value for each customer, with the dimension by which it names them."""
        node, dimensions = need(check_formula(formula, self), Kind.TRUTH), self.book.dimensions
        loose = [name for name in node.type.dimensions if name not in self._keys]
        if len(loose) != 1 or dimensions[loose[0]].list_name != dimensions[CUSTOMER].list_name:
            hint = "Declare a dimension with `members_of` the customers, and write the condition about that."
            raise refuse(f"{node.text} must have one value for each customer", node.place, hint)
        return node, loose[0]

    def at(self, entry: Entry[Any], *path: str, kind: Kind | None = None) -> Node:
        """The formula that the file has there."""
        text: Any = entry.file.data
        for step in (*entry.path, *path):
            text = text[step]
        formula = Formula(text, partial(entry.file.place_within, (*entry.path, *path)))
        return self.checked(formula, *([kind] if kind else []))

    def definition(self, name: str, place: Place | None = None) -> Node:
        """The formula of a value, a condition or a deadline's start. Building it on demand finds cycles."""
        if name in self._open:
            raise refuse(
                f"{name} depends on itself: {' → '.join([*self._open[self._open.index(name) :], name])}", place
            )
        if name not in self._formulas:
            section = self._section_of[name]
            self._formulas[name] = None
            self._open.append(name)
            try:
                entry = self.entries[section][name]
                self._formulas[name] = self.at(entry, _DEFINING_KEY[section], kind=_KINDS.get(section))
            finally:
                self._open.pop()
        if not (node := self._formulas[name]):
            raise Refusal
        return node

    def _claim_names(self) -> None:
        problems = Problems()
        for section, entries in self.entries.items():
            for name, entry in entries.items():
                with problems.gathering():
                    check_name(name, entry.place())
                    if name in _BUILT_IN or name == CUSTOMER:
                        raise refuse(f"every case has a value {name}, so the name is taken", entry.place())
                    if other := self._section_of.get(name):
                        hint = f"The other is at {self.entries[other][name].place().file_and_line}."
                        raise refuse(f"{name} is in both {other} and {section}", entry.place(), hint)
                    self._section_of[name] = section
        problems.raise_any()

    # What formulas see.

    @property
    def local_time(self) -> LocalTime:
        return self.book.local_time

    def names(self) -> Iterable[str]:
        return [*_BUILT_IN, *self._section_of, *self.book.names()]

    def value(self, name: str, place: Place) -> Node | None:
        if name in _BUILT_IN:
            return Fact(Type(_BUILT_IN[name]), name)
        if name in self._keys or not (section := self._section_of.get(name)):
            return self.book.value(name, place)
        if section == "fields":
            return Fact(self.fields[name].type, name)
        if getattr(self.entries[section][name].fields, _DEFINING_KEY.get(section, ""), None) is None:
            return Fact(Type(_KINDS[section]), name)
        its = self.definition(name, place).type
        return Fact(replace(Type(its.kind, its.unit), refers_to=its.refers_to, choices=its.choices), name)

    def attributes(self, dimension: str) -> Mapping[str, Type]:
        return BILL_ATTRIBUTES if dimension == BILL else self.book.attributes(dimension)

    def event_time(self, dimension: str) -> str:
        return self.book.event_time(dimension)

    def closing_lead(self, series: str) -> int | None:
        return self.book.closing_lead(series)

    def billed(self, code: str, place: Place) -> Node:
        raise refuse("a case cannot read the amounts of a charge type", place)

    def calendar(self, name: str, place: Place) -> Node:
        return self.book.calendar(name, place)

    def grain(self, text: str, place: Place) -> Grain:
        return self.book.grain(text, place)


def keys_among(fields: Mapping[str, Field]) -> list[str]:
    """A field named after the dimension that it refers to picks that member of every series, as `customer` does."""
    return [name for name, field in fields.items() if field.type.refers_to == name]
