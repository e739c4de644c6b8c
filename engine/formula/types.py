"""What is known about a value before any data is read."""

from dataclasses import dataclass
from enum import Enum, IntEnum

from engine.grains import TIMELESS, Grain
from engine.units import PURE, Unit

CUSTOMER = "customer"  # the dimension that every tariff has, since every line goes to one


class Kind(Enum):
    NUMBER = "a number"
    TRUTH = "yes or no"
    TEXT = "text"
    TIME = "a time"


class Timing(Enum):
    """How a value carries to another grain."""

    LEVEL = "level"  # a price or MW: holds through finer intervals
    FLOW = "flow"  # MWh or USD: sums upward, and never repeats downward
    STEADY = "steady"  # the energy of a level: sums upward, and divides evenly downward


class Visible(IntEnum):
    PUBLIC = 0
    OWNER = 1
    OPERATOR = 2


@dataclass(frozen=True)
class Type:
    kind: Kind = Kind.NUMBER
    unit: Unit = PURE
    dimensions: tuple[str, ...] = ()
    grain: Grain = TIMELESS
    timing: Timing = Timing.LEVEL
    visible: Visible = Visible.PUBLIC
    any_unit: bool = False  # a bare 0 is zero of anything
    refers_to: str = ""  # for text: the dimension whose member it names
    is_owner: bool = False  # for text: it names the customer who owns the row's member
    is_shared: bool = False  # for an attribute: a customer sees it on any member that its own rows name
    choices: tuple[str, ...] = ()  # for text: all that it can be, if that is known

    def __str__(self) -> str:
        return str(self.unit) if self.kind is Kind.NUMBER else self.kind.value

    @property
    def flows(self) -> bool:
        return self.timing is not Timing.LEVEL


def series_timing(unit: Unit, grain: Grain) -> Timing:
    return Timing.FLOW if unit.adds_up and grain != TIMELESS else Timing.LEVEL


def merged(*groups: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for group in groups for name in group))
