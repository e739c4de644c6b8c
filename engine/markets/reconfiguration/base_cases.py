"""The networks that auctions are held on."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.markets.network.records import Flowgate, Hub, Network
from engine.markets.reconfiguration.hours import Block, Products
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights.records import Period
from engine.problems import refuse


@dataclass(frozen=True, eq=False)
class BaseCase:
    network: Network
    outages: tuple[str, ...]
    flowgates: Sequence[Flowgate]
    hubs: Sequence[Hub]
    points: Collection[str]  # the scheduling points


@dataclass(frozen=True)
class Filed:
    """A base case, and what it is for. It is read only if it is used."""

    number: int
    block: Block
    auction: str  # empty for all
    read: Callable[[], BaseCase]


@dataclass(frozen=True, eq=False)
class Grid:
    """The base cases of one auction, in the form that it takes them."""

    numbers: Mapping[str, int]  # by product, like `points`
    periods: Sequence[Period]
    flowgates: Sequence[Flowgate]
    hubs: Sequence[Hub]
    points: Mapping[str, Collection[str]]

    @property
    def common_points(self) -> list[str]:
        return sorted(
            set.intersection(*(set(each) for each in {id(its): its for its in self.points.values()}.values()))
        )


def grid_for(sitting: Sitting, products: Products, filed: Sequence[Filed]) -> Grid:
    """Each product gets the latest base case that is for all of its hours."""
    chosen: dict[str, Filed] = {}
    for each in sorted(filed, key=lambda its: its.number):
        if each.auction in ("", sitting.name):
            covered = products.covered_by(each.block)
            chosen |= {label: each for label, is_in in zip(products.labels, covered, strict=True) if is_in}
    if lacking := [label for label in products.labels if label not in chosen]:
        hint = "Add one with: gridsettle rights add-network FOLDER"
        raise refuse(f"no base case is for all of {lacking[0]}, which {sitting} sells", hint=hint)
    cases = {each.number: each.read() for each in set(chosen.values())}
    by_product = {label: cases[chosen[label].number] for label in products.labels}
    first, *others = sorted(cases)
    if differing := [number for number in others if set(cases[number].hubs) != set(cases[first].hubs)]:
        raise refuse(f"base cases {first} and {differing[0]} define different hubs, and {sitting} needs both")
    flowgates = cases[first].flowgates
    if others:
        flowgates = [replace(gate, period=label) for label, case in by_product.items() for gate in case.flowgates]
    return Grid(
        {label: chosen[label].number for label in products.labels},
        [Period(label, case.network, case.outages) for label, case in by_product.items()],
        flowgates,
        cases[first].hubs,
        {label: case.points for label, case in by_product.items()},
    )
