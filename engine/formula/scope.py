"""What a formula can name."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from engine.formula.nodes import Node
from engine.formula.types import Type
from engine.grains import Grain
from engine.local_time import LocalTime
from engine.problems import Place

NOW = "now"


class Scope(Protocol):
    """A method raises a Refusal with no problems for something whose fault has been reported already."""

    @property
    def local_time(self) -> LocalTime: ...

    def names(self) -> Iterable[str]: ...

    def value(self, name: str, place: Place) -> Node | None:
        """An input, parameter, determinant or dimension."""

    def attributes(self, dimension: str) -> Mapping[str, Type]: ...

    def event_time(self, dimension: str) -> str:
        """The attribute that holds an event's time, or "" if the dimension is not an event list."""

    def closing_lead(self, series: str) -> int | None:
        """How many seconds before each interval an input closes, if it does."""

    def billed(self, code: str, place: Place) -> Node: ...

    def calendar(self, name: str, place: Place) -> Node: ...

    def grain(self, text: str, place: Place) -> Grain: ...
