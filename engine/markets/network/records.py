"""A network as plain records. Each keeps its `place` in a file, if it has one, for messages."""

from dataclasses import dataclass, field
from decimal import Decimal

from engine.problems import Place


@dataclass(frozen=True)
class Located:
    place: Place | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Bus(Located):
    name: str
    load_mw: Decimal | None = None  # None where the format has no loads
    in_service: bool = True


@dataclass(frozen=True)
class Branch(Located):
    """A line or transformer. Forward is from `from_bus` to `to_bus`, and susceptance is 1 / (reactance x tap)."""

    name: str
    from_bus: str
    to_bus: str
    reactance: Decimal
    tap: Decimal = Decimal(1)
    rating_mw: Decimal | None = None  # None is unlimited
    in_service: bool = True
    shift_degrees: Decimal = Decimal(0)


@dataclass(frozen=True)
class Cost:
    """USD an hour: a polynomial in MW, the constant first, or else straight lines through `points` of MW and cost."""

    polynomial: tuple[Decimal, ...] = ()
    points: tuple[tuple[Decimal, Decimal], ...] = ()
    start_up: Decimal = Decimal(0)
    shut_down: Decimal = Decimal(0)


@dataclass(frozen=True)
class Generator(Located):
    name: str
    bus: str
    output_mw: Decimal
    min_mw: Decimal | None  # None is unlimited
    max_mw: Decimal | None
    in_service: bool = True
    cost: Cost | None = None


@dataclass(frozen=True)
class Network(Located):
    """`reference` is the bus that takes up every injection. `notices` say what a file held that is not modelled."""

    buses: tuple[Bus, ...]
    branches: tuple[Branch, ...]
    reference: str
    generators: tuple[Generator, ...] = ()
    base_mva: Decimal | None = None
    notices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Flowgate(Located):
    """A limit, both ways, on the sum of some branches' flows, each times its coefficient."""

    name: str
    branches: tuple[tuple[str, Decimal], ...]
    capacity: Decimal
    x_factor: Decimal = Decimal(1)
    trm: Decimal = Decimal(0)
    contingency: str | None = None  # the limit is on the flow after this branch is lost
    period: str | None = None  # None is every period that has no flowgate of this name to itself


@dataclass(frozen=True)
class Hub(Located):
    """Buses that share an injection in proportion to their weights."""

    name: str
    weights: tuple[tuple[str, Decimal], ...]
