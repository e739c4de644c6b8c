"""The rules of a tariff while they are being checked. Each is built when first named, which also finds cycles."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, cast

from engine.deadlines import BUSINESS_DAYS, Recurrence, Span, parse_recurrence, parse_span
from engine.formula.checker import check_formula
from engine.formula.nodes import Billed, Derived, During, Member, Node, Present, Reading, Setting
from engine.formula.operators import need
from engine.formula.scope import NOW
from engine.formula.types import Kind, Type
from engine.grains import DAY, HOUR, Grain, parse_grain
from engine.local_time import LocalTime
from engine.problems import Place, Problems, Refusal, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import Dimension, Input, ListTable
from engine.tariff.rule_files import RuleFiles

Builder = Callable[[Entry[Any], "Rulebook"], Any]
Counted = TypeVar("Counted", Span, Recurrence)
Key = tuple[str, str]  # a section and a name

_NODES = {"inputs": Reading, "parameters": Setting, "determinants": Derived}
_WITH_A_CLOCK = ("reports", "watches")  # a charge must come out the same whenever it is worked out


class Rulebook:
    def __init__(
        self,
        files: RuleFiles,
        local_time: LocalTime,
        dimensions: Mapping[str, Dimension],
        builders: Mapping[str, Builder],
        problems: Problems,
    ) -> None:
        self.files, self.local_time, self.dimensions = files, local_time, dimensions
        self._builders, self._problems = builders, problems
        self._built: dict[Key, Any] = {}
        self._uses: dict[Key, set[Key]] = {}
        self._open: list[Key] = []
        self.named: dict[Key, set[Key]] = {}  # what each rule names itself

    def section(self, section: str) -> dict[str, Any]:
        """Every rule of the section that has no fault."""
        rules = {}
        for name in self.files.sections[section]:
            with self._problems.gathering():
                rules[name] = self.rule(section, name, None)
        return rules

    def rule(self, section: str, name: str, place: Place | None) -> Any:
        key, entries = (section, name), self.files.sections[section]
        if name not in entries:
            raise refuse(
                f"unknown {section.removesuffix('s').replace('_', ' ')} {name}", place, did_you_mean(name, entries)
            )
        if key in self._open:
            loop = " → ".join(step for _, step in [*self._open[self._open.index(key) :], key])
            hint = "To carry a value forward in time, use balance(...)."
            raise refuse(f"{name} depends on itself: {loop}", place, hint)
        if key not in self._built:
            self._built[key], self._uses[key] = None, {key}
            self._open.append(key)
            with self._problems.gathering():
                if entry := entries[name]:
                    self._built[key] = self._builders[section](entry, self)
            self._open.pop()
        if self._open:
            self._uses[self._open[-1]] |= self._uses[key]
            self.named.setdefault(self._open[-1], set()).add(key)
        if self._built[key] is None:
            raise Refusal
        return self._built[key]

    def used_so_far(self, section: str) -> frozenset[str]:
        """What the rule being built depends on in this section, directly or not."""
        return frozenset(name for its, name in self._uses[self._open[-1]] - {self._open[-1]} if its == section)

    def check(self, entry: Entry[Any], key: str, *kinds: Kind) -> Node:
        return need(check_formula(entry.formula(key), self), *(kinds or Kind))

    def every(self, entry: Entry[Any]) -> Grain:
        return self.grain(entry.required("every"), entry.place("every"))

    def span(self, text: str, place: Place) -> Span:
        """A length of time such as `10 business days`."""
        return self._counted(parse_span, text, place)

    def recurrence(self, text: str, place: Place) -> Recurrence:
        """A repeating date such as `every Monday`."""
        return self._counted(parse_recurrence, text, place)

    def _counted(self, parse: Callable[[str], Counted], text: str, place: Place) -> Counted:
        try:
            counted = parse(text)
        except ValueError as error:
            raise refuse(str(error), place) from None
        if counted.unit == "business day":
            self.rule("calendars", BUSINESS_DAYS, place)
        return counted

    # What formulas see.

    def names(self) -> Iterable[str]:
        return [*self.dimensions, *(name for section in _NODES for name in self.files.sections[section])]

    def value(self, name: str, place: Place) -> Node | None:
        if dimension := self.dimensions.get(name):
            return Member(Type(Kind.TEXT, dimensions=(name,), refers_to=name, choices=dimension.members), name)
        for section, node in _NODES.items():
            if name in self.files.sections[section]:
                return node(self.rule(section, name, place).type, name)
        if name == NOW and self._open and self._open[-1][0] in _WITH_A_CLOCK:
            return Present(Type(Kind.TIME), name)
        return None

    def attributes(self, dimension: str) -> Mapping[str, Type]:
        table = self._list(dimension)
        return {name: column.type for name, column in table.attributes.items()} if table else {}

    def event_time(self, dimension: str) -> str:
        table = self._list(dimension)
        return table.event_time if table else ""

    def closing_lead(self, series: str) -> int | None:
        return cast(Input, self.rule("inputs", series, None)).closes_seconds

    def billed(self, code: str, place: Place) -> Node:
        return Billed(self.rule("charge_types", code, place).type, code)

    def calendar(self, name: str, place: Place) -> Node:
        whole_days = len(self.rule("calendars", name, place).hours_ending) == 24
        return During(Type(Kind.TRUTH, grain=DAY if whole_days else HOUR), name)

    def grain(self, text: str, place: Place) -> Grain:
        try:
            return parse_grain(text, self.files.head.fields.fiscal_year_starts)
        except ValueError as error:
            raise refuse(str(error), place) from None

    def _list(self, dimension: str) -> ListTable | None:
        name = self.dimensions[dimension].list_name if dimension in self.dimensions else ""
        return cast(ListTable, self.rule("lists", name, None)) if name else None
