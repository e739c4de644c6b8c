"""A checked formula: a tree of typed steps, each of which works on whole columns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from engine.formula.types import Type
from engine.grains import Grain
from engine.problems import Place


@dataclass(frozen=True)
class Wording:
    """How the rule's author wrote a step, and where."""

    text: str
    locate: Callable[[], Place]


@dataclass(frozen=True, eq=False)
class Node:
    type: Type
    wording: Wording | None = field(default=None, kw_only=True)  # None for a step that the checker added

    @property
    def text(self) -> str:
        return self.wording.text if self.wording else "this value"

    @property
    def place(self) -> Place | None:
        return self.wording.locate() if self.wording else None


@dataclass(frozen=True, eq=False)
class Constant(Node):
    value: Fraction | bool | str | None


@dataclass(frozen=True, eq=False)
class Named(Node):
    name: str


class Reading(Named):
    """An input, with its rule for missing rows applied."""


class Arrived(Named):
    """Whether an input has a row."""


class SentLate(Named):
    """When a value of an input was first sent after its interval had closed."""


class Present(Named):
    """The moment at which a report or a watch is worked out."""


class Setting(Named):
    """A parameter."""


class Derived(Named):
    """A determinant."""


class Member(Named):
    """The row's own key in a dimension."""


class Billed(Named):
    """The rounded lines of a charge type."""


class During(Named):
    """Whether the interval is in a calendar."""


class ClockPart(Named):
    """The hour ending, day or month on the local clock."""


@dataclass(frozen=True, eq=False)
class Attribute(Node):
    member: Node
    name: str


@dataclass(frozen=True, eq=False)
class Operation(Node):
    operator: str
    operands: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Choice(Node):
    """Each row evaluates one branch only, so the other may lack data or divide by zero."""

    condition: Node
    then: Node
    otherwise: Node


class Where(Choice):
    """A choice whose other rows are zero, and are left out of a mean, least or greatest."""


@dataclass(frozen=True, eq=False)
class Fallback(Node):
    first: Node
    second: Node


@dataclass(frozen=True, eq=False)
class At(Node):
    operand: Node
    dimension: str
    key: Node


@dataclass(frozen=True, eq=False)
class Total(Node):
    """Many rows of the operand to one: per group, and per interval of this node's grain or over a window."""

    operator: str
    operand: Node
    groups: tuple[tuple[str, Node], ...]
    window: tuple[Node, Node] | None = None


@dataclass(frozen=True, eq=False)
class Length(Node):
    """The hours in the row's interval of this node's grain."""


@dataclass(frozen=True, eq=False)
class Edge(Node):
    """The start or end of the interval that holds `instant`, or the row's own time."""

    grain: Grain
    end: bool = False
    instant: Node | None = None


@dataclass(frozen=True, eq=False)
class CalendarShift(Node):
    """The same time on the local clock, some months and days away."""

    instant: Node
    months: int
    days: int


@dataclass(frozen=True, eq=False)
class AsOf(Node):
    operand: Node
    instant: Node


@dataclass(frozen=True, eq=False)
class Ahead(Node):
    """The sum of the operand over the members of the row's group that come before it."""

    operand: Node
    order: tuple[Node, ...]
    groups: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Balance(Node):
    """A running sum that starts on a date or with each period, kept within bounds after every interval."""

    operand: Node
    start: date | Grain
    floor: Node | None = None
    cap: Node | None = None
