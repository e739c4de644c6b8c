"""A stage whose rules have been checked."""

from dataclasses import dataclass
from fractions import Fraction

from engine.formula.nodes import Node
from engine.grains import Grain
from engine.markets.rules import Check, Market
from engine.tariff.model import Dated, Input

PRICES, ENERGY_PRICES = "prices", "energy_prices"
POINTS, INTERVALS = "points", "intervals"


@dataclass(frozen=True)
class Blocks:
    """One kind of schedule, bid or withdrawal. Every formula is by `dimension`."""

    name: str
    dimension: str
    where: Node
    quantity: Node
    customer: Node | None  # None for the operator's own, whose faults stop the stage
    source: Node | None
    sink: Node | None
    price: Node | None
    firm: Node | None
    whole: Node | None
    fill_or_kill: Node | None
    last_resort: Node | None
    seller: Node | None
    most: Node | None  # that all the seller's blocks of this kind can win
    balanced_by: Node | None
    checks: tuple[Check, ...]
    trial: Input | None  # holds what each block with a price won in the pass before


@dataclass(frozen=True)
class Admission:
    """An input that a stage fills before it clears."""

    series: Input
    of: Input | str  # the input that customers hand in, or POINTS or INTERVALS
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class StageResult:
    series: Input
    of: tuple[str, ...]  # kinds of block, or one result of the network
    where: Node
    keys: tuple[Node, ...]


@dataclass(frozen=True)
class Redispatch:
    step: Fraction
    shortage_price: Node
    surplus_price: Node
    overload_price: Node | None
    blocks: tuple[Blocks, ...]
    results: tuple[StageResult, ...]


@dataclass(frozen=True)
class StageTerms:
    grain: Grain
    needs: tuple[str, ...]  # inputs and daily lists, of which a day must have one
    when: Node
    takes: tuple[str, ...]  # those that close
    closes: Node | None
    clears: Node
    work: Redispatch | Market
    fills: tuple[Input, ...]
    notify: bool
    admits: tuple[Admission, ...]

    @property
    def own_inputs(self) -> tuple[Input, ...]:
        """Those that nothing else may fill. Stages share the input that holds the network's points."""
        return *self.fills, *(each.series for each in self.admits if each.of != POINTS)


Stage = Dated[StageTerms]
