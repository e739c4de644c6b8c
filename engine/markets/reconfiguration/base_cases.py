"""The networks that auctions are held on."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from engine.intake.pieces import Table
from engine.markets.network.records import Flowgate, Hub, Network
from engine.markets.network.rows import Row, each_of, rows_of
from engine.markets.network.soundness import points_of
from engine.markets.reconfiguration.hours import Block, Products
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights import Settings, prepare
from engine.markets.rights.intake import auction_of
from engine.markets.rights.records import Period
from engine.problems import Place, did_you_mean, refuse


@dataclass(frozen=True, eq=False)
class BaseCase:
    network: Network
    outages: tuple[str, ...]
    flowgates: Sequence[Flowgate]
    hubs: Sequence[Hub]
    points: Collection[str]  # the scheduling points


# A base case has no bids, so nothing reads these.
_ANY_SETTINGS = Settings(Decimal(1), 2, "path")


def base_case_of(
    network: Network, tables: Mapping[str, Table], notices: list[str], checked_under: Settings | None = None
) -> BaseCase:
    """`checked_under` checks it as a rights auction with those settings would."""
    for table in (table for table in tables.values() if "period" in table.rows):
        hint = "Add a base case for each period, with its days and hours."
        raise refuse("a base case has no column period", Place(table.file, 1), hint)
    others = {name: table for name, table in tables.items() if name != "points"}
    auction = auction_of(others, lambda _: network, checked_under or _ANY_SETTINGS, notices)
    if checked_under:
        prepare(auction)
    known = set(points_of(network, auction.hubs))

    def point(row: Row) -> str:
        if (its := row.text("point")) not in known:
            raise refuse(f"there is no bus or hub {its}", row.place, did_you_mean(its, known))
        return its

    if "points" in tables:
        listed = each_of(rows_of(tables["points"], ("point",), (), notices), point)
        known = {*listed, *(hub.name for hub in auction.hubs)}
    return BaseCase(network, auction.periods[0].outages, auction.flowgates, auction.hubs, known)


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
    def all_points(self) -> list[str]:
        """The scheduling points of any product."""
        return sorted(set().union(*{self.numbers[label]: its for label, its in self.points.items()}.values()))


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
